"""This module finds Python's `PyOS_InputHook`.

GUI toolkits such as Tk and Qt set that hook to keep their windows responsive at a prompt.
"""

from collections.abc import Callable
from functools import cache


def input_hook() -> Callable[[], object] | None:
    """Return the current `PyOS_InputHook` as a callable, or None if none is set.

    Calling the hook may block until there is input.
    """
    return _hook_variable()()


@cache
def _hook_variable() -> Callable[[], Callable[[], object] | None]:
    """Return a function that reads the C variable `PyOS_InputHook` each time it is called."""
    try:
        import ctypes

        address = ctypes.c_void_p.in_dll(ctypes.pythonapi, "PyOS_InputHook")
    except (ImportError, AttributeError, ValueError):  # This Python has no access to it.
        return lambda: None
    # CFUNCTYPE releases the interpreter's lock for the call, as these hooks expect.
    return lambda: ctypes.CFUNCTYPE(ctypes.c_int)(address.value) if address.value else None
