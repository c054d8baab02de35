"""This module holds the factors by which a score is multiplied to raise it, or divided to lower it.

An ordinary column that is in scope scores 1, and a likelier match scores more.
"""

DECISIVELY = 16
MUCH = 4
SOMEWHAT = 1.5
A_LITTLE = 1.2
SLIGHTLY = 1.1
