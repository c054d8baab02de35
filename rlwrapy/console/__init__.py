"""This package holds the library's `Console`, which reads lines with an editor on a terminal."""
