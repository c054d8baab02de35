"""This package holds the commands and key bindings that the wrapper adds to its editor."""
