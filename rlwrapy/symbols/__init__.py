"""This package tracks the names in a REPL's session and library, for completion and help.

It records their signatures and documentation too.
"""
