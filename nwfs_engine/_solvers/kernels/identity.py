"""Describes what a kernel is compiled from, whatever file, line or folder it stands in."""

from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

import numpy as np
from numba import types

_OURS = __name__.partition(".")[0]


def describe_function(function: FunctionType) -> str:
    """Its code, with the code of every function and the value of every constant that it reaches."""
    return "\n".join(_describe(function, (), set()))


def describe_type(kind: types.Type) -> str:
    """numba's own name for a named tuple leaves out its module and its fields."""
    if not isinstance(kind, types.BaseTuple):
        return str(kind)
    named = getattr(kind, "instance_class", tuple)
    members = ", ".join(map(describe_type, kind.types))
    return f"{_name(named)}{getattr(named, '_fields', '')}({members})"


def _describe(value: object, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """`names` are those that the code in hand mentions, and so may look up in a module."""
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType) and not value.__module__.startswith(("numba", "numpy")):
        yield _name(value)
        if value not in seen:
            seen.add(value)
            yield from _describe_body(value, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.startswith(_OURS) and (value, names) not in seen:
            seen.add((value, names))
            yield from _describe_globals(vars(value), names, seen)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names} {value.co_varnames} {value.co_argcount}"
        yield from _describe(value.co_consts, names, seen)
    elif isinstance(value, tuple):
        yield f"{_name(type(value))}{getattr(value, '_fields', '')} of {len(value)}"
        for member in value:
            yield from _describe(member, names, seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, type):
        members = getattr(value, "_fields", None) or dict(getattr(value, "__members__", {}))
        yield f"{_name(value)} {members} {getattr(value, '_field_defaults', '')}"
    else:
        yield _name(value) if hasattr(value, "__name__") else repr(value)


def _describe_body(function: FunctionType, seen: set[object]) -> Iterator[str]:
    names = tuple(_mentioned(function.__code__))
    enclosed = tuple(cell.cell_contents for cell in function.__closure__ or ())
    yield from _describe((function.__code__, function.__defaults__, enclosed), names, seen)
    yield from _describe_globals(function.__globals__, names, seen)


def _describe_globals(
    scope: dict[str, object], names: tuple[str, ...], seen: set[object]
) -> Iterator[str]:
    for name in names:
        if name in scope:
            yield name
            yield from _describe(scope[name], names, seen)


def _mentioned(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _mentioned(constant)


def _name(value: object) -> str:
    return f"{getattr(value, '__module__', '')}.{getattr(value, '__name__', '')}"
