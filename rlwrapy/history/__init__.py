"""This package does the work of GNU History: the history list, its file and `!` expansion."""
