"""Editing an entry of several lines as code: its lines, indentation, brackets and end."""
