"""This package draws an editor on a terminal.

It holds the layout, the painter, the prompt parser and the use of optional terminal features. Start
with display.py, which explains how the parts work together.
"""
