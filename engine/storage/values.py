"""Frozen dataclasses as JSON values and back. Reading goes by their annotations, and builds nothing else."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

_hints = cache(get_type_hints)


def to_json(value: Any) -> Any:
    """Fractions become text such as "26/3"."""
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, np.generic):
        return value.item()
    if is_dataclass(value):
        return {field.name: to_json(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: to_json(entry) for key, entry in value.items()}
    return [to_json(entry) for entry in value] if isinstance(value, tuple | list) else value


def from_json(kind: Any, value: Any) -> Any:
    """Raises `TypeError`, `ValueError`, `KeyError` or `ZeroDivisionError` if `value` is not of that kind."""
    origin, parts = get_origin(kind), get_args(kind)
    if kind is Any:
        return value
    if origin is UnionType:
        return None if value is None and NoneType in parts else from_json(parts[0], value)
    if origin is Mapping:
        return {key: from_json(parts[1], entry) for key, entry in _exactly(dict, value).items()}
    if origin is tuple:
        kinds = parts[:1] * len(value) if parts[-1] is ... else parts
        return tuple(from_json(*pair) for pair in zip(kinds, _exactly(list, value), strict=True))
    if is_dataclass(kind) and isinstance(kind, type):
        return kind(**{name: from_json(_hints(kind)[name], entry) for name, entry in _exactly(dict, value).items()})
    if issubclass(kind, tuple):  # a named one
        return kind(*(from_json(*pair) for pair in zip(_hints(kind).values(), _exactly(list, value), strict=True)))
    if kind is Fraction:
        return Fraction(*map(int, str(value).split("/")))
    if kind is float and type(value) in (int, float) and math.isfinite(value):
        return value
    return _exactly(kind, value)


def _exactly(kind: type, value: Any) -> Any:
    if type(value) is not kind or kind is float:
        raise TypeError(f"{str(value)[:40]!r} is no {kind.__name__}")
    return value
