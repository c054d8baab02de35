"""This package holds the `rlwrapy` command.

The command runs a program (the child) in a pseudo-terminal, lets the user edit each line of input,
and relays input and output between the two.
"""
