"""This package colours the syntax of an entry with Pygments."""
