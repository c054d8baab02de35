"""This package provides completion, signature hints and documentation for the sqlite3 shell.

`assistant` is the entry point. `shell` follows the session to learn which databases are open and
what they hold. `suggest` is the core: a pure function from an entry and a catalog to completions.
"""
