"""What was asked for: the command line, the config file and the profiles."""
