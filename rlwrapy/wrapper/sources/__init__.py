"""This package holds the sources of the completions that TAB offers."""
