"""This package holds the editor's built-in commands, with one module for each family.

A command is a function of the editor and a `Call`. The `@commands` decorator registers it under its
inputrc name, so `kill_word` becomes `kill-word`. Its docstring is published in docs/commands.md.
"""
