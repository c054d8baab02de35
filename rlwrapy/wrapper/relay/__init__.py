"""This package decides what the child is sent and what the user sees.

It makes no system call and reads no clock: it is told what has happened, and returns the effects
that the loop must carry out. Start reading at `relay.py`.
"""
