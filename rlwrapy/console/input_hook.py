"""Python's `PyOS_InputHook`, by which Tk, Qt and others keep their windows alive at a prompt."""

from collections.abc import Callable
from functools import cache


def input_hook() -> Callable[[], object] | None:
    """The hook that is set now. It may not return until there is input."""
    return _hook_variable()()


@cache
def _hook_variable() -> Callable[[], Callable[[], object] | None]:
    try:
        import ctypes

        address = ctypes.c_void_p.in_dll(ctypes.pythonapi, "PyOS_InputHook")
    except (ImportError, AttributeError, ValueError):  # a Python that gives no way to reach it
        return lambda: None
    # CFUNCTYPE releases the interpreter's lock for the call, as these hooks expect.
    return lambda: ctypes.CFUNCTYPE(ctypes.c_int)(address.value) if address.value else None
