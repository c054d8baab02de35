"""This package holds the editing engine: the editor, its buffer, keymaps, settings and commands.

The engine is fed bytes and returns events; it never touches a terminal. Start with `editor.py`,
which explains how the parts work together.
"""
