"""This package holds the syntax of Prolog and the reader of its definitions."""
