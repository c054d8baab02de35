"""This package reads the settings from the command line, the config file and the profiles."""
