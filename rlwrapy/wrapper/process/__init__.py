"""This package holds the parts of the wrapper that deal with the operating system.

They are the event loop, the child and its pty, signals, job control and process inspection.
"""
