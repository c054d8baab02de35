"""This package holds the syntax of Tcl and the reader of its definitions."""
