"""NamedTuple as in `typing`, but several times as quick to define: a small search defines forty before it can start.

No annotation is examined, methods are inherited, and a constructor is compiled only once for each number of fields.
Type checkers see the original. There is no `_make` or `_field_defaults`, and such a class cannot be a base.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:
    from collections import namedtuple
    from functools import cache
    from types import FunctionType

    _Field = type(namedtuple("Sample", "field").field)  # reads one item of a tuple, faster than a property would

    @cache
    def _constructor_code(count):
        names = "".join(f"field{index}, " for index in range(count))
        return eval(f"lambda _class, {names}: new(_class, ({names}))").__code__

    class _Slotted(type):
        def __new__(cls, name, bases, namespace):
            return super().__new__(cls, name, bases, {"__slots__": (), **namespace})

    class NamedTuple(tuple, metaclass=_Slotted):
        def __init_subclass__(cls):
            if cls.__bases__ != (NamedTuple,):
                raise TypeError(f"{cls.__name__} must derive from NamedTuple alone")
            cls._fields = cls.__match_args__ = fields = tuple(cls.__annotations__)
            defaults = tuple(vars(cls)[name] for name in fields if name in vars(cls))
            if any(name in vars(cls) for name in fields[: len(fields) - len(defaults)]):
                raise TypeError(f"a field of {cls.__name__} without a default follows one that has one")
            code = _constructor_code(len(fields)).replace(co_varnames=("_class", *fields))
            constructor = FunctionType(code, {"new": tuple.__new__}, argdefs=defaults)
            constructor.__qualname__ = cls.__name__
            cls.__new__ = staticmethod(constructor)
            for index, name in enumerate(fields):
                setattr(cls, name, _Field(index, None))

        def __repr__(self):
            return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"

        def __getnewargs__(self):
            return tuple(self)

        def _asdict(self):
            return dict(zip(self._fields, self, strict=True))

        def _replace(self, /, **changes):
            changed = tuple.__new__(type(self), map(changes.pop, self._fields, self))
            if changes:
                raise TypeError(f"{type(self).__name__} has no field {', '.join(changes)}")
            return changed
