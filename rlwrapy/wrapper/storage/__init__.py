"""This package holds the code that writes a session to disk: the history file and the log."""
