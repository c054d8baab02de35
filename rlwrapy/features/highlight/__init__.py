"""Colouring an entry with Pygments."""
