"""Names from `typing`, `enum`, `signal` and `importlib`, for the modules that every launch loads.

Importing the real things, and making their classes, would add a quarter to a launch. So the type
checker sees those, and the program gets these stand-ins.
"""

import sys
from collections import namedtuple
from itertools import count
from types import GenericAlias

__all__ = [
    "MAGIC_NUMBER", "TYPE_CHECKING", "Any", "Enum", "Generic", "IntEnum", "ModuleSpec",
    "NamedTuple", "NoReturn", "PathFinder", "Protocol", "SourceFileLoader", "TypeVar", "auto",
    "import_module", "overload", "public", "signal",
]  # fmt: skip

TYPE_CHECKING = False

if TYPE_CHECKING:
    import signal
    from enum import Enum, IntEnum, auto
    from importlib import import_module
    from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
    from importlib.util import MAGIC_NUMBER
    from typing import Any, Generic, NamedTuple, NoReturn, Protocol, TypeVar, overload

    T = TypeVar("T")

    def public(kind: T) -> T:
        """Make a real named tuple of a class that other programs may use."""

else:
    import _signal as signal  # the same, but with plain numbers for enums
    from _collections import _tuplegetter
    from _frozen_importlib import ModuleSpec
    from _frozen_importlib_external import MAGIC_NUMBER, PathFinder, SourceFileLoader

    Any = NoReturn = Protocol = object
    Enum = IntEnum = object
    auto = count(1).__next__  # so members are numbers, and no two are the same

    def import_module(name):
        __import__(name)
        return sys.modules[name]

    def TypeVar(name, bound=None):
        return object

    def overload(function):
        return function

    def public(kind):
        defaults = kind._defaults.values()
        real = namedtuple(kind.__name__, kind._fields, defaults=defaults, module=kind.__module__)
        real.__doc__, real.__annotations__ = kind.__doc__, kind.__annotations__
        return real

    class Generic:
        __class_getitem__ = classmethod(GenericAlias)

    class NamedTuple(tuple):
        """It has only what we use, and leaves checking calls to mypy."""

        def __init_subclass__(cls):
            cls._fields = cls.__match_args__ = tuple(cls.__annotations__)
            cls._defaults = {name: vars(cls)[name] for name in cls._fields if name in vars(cls)}
            for index, name in enumerate(cls._fields):
                setattr(cls, name, _tuplegetter(index, None))

        def __new__(cls, *values, **named):
            if len(values) < len(cls._fields):
                known = cls._defaults | named
                values += tuple([known[name] for name in cls._fields[len(values) :]])
            return tuple.__new__(cls, values)

        def __getnewargs__(self):  # for copy and pickle
            return tuple(self)

        def _replace(self, **changes):
            return tuple.__new__(type(self), map(changes.get, self._fields, self))

        def __repr__(self):
            return type(self).__name__ + tuple.__repr__(self)
