"""Faults of single values: names, lists, tables, counts and times. Any of them may be anything."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeGuard

from engine.model import limits
from engine.model.limits import MAX_NAME, MAX_TIME

_FINEST = 10**limits.MAX_DECIMALS
_HALF_A_LETTER = re.compile("[\ud800-\udfff]")

Faults = Iterator[str]


def matrix_faults(place: str, matrix: Any, names: Collection[str], kind: str) -> Faults:
    yield from key_faults(place, matrix, names, kind)
    for before, row in entries_of(matrix):
        yield from key_faults(f"{place} from {before}", row, names, kind)
        for after, time in entries_of(row):
            if not is_time(time):
                yield from time_faults(f"{place}: the time from {before} to {after}", time)


def key_faults(place: str, table: Any, names: Collection[str], kind: str) -> Faults:
    if not isinstance(table, Mapping):
        yield wrong(place, table, "a table by name")
    elif names:  # a missing list of names is one fault, not one for each use
        yield from (f"{place}: {shown(name)} is not {kind}" for name in table if name not in names)


def list_faults(place: str, items: Any, least: str = "") -> Faults:
    if not isinstance(items, list | tuple) or (least and not items):
        yield wrong(place, items, f"a list of at least one {least}" if least else "a list")


def member_faults(place: str, members: Any, names: Collection[str], kind: str) -> Faults:
    """Of a list in which each of `names` may stand once."""
    if not isinstance(members, list | tuple):
        yield wrong(place, members, "a list of names")
    for member in items_of(members):
        if not isinstance(member, str) or member not in names:
            yield f"{place}: {shown(member)} is not {kind}"
    for name, count in Counter(filter(is_name, items_of(members))).items():
        if count > 1:
            yield f"{place}: {shown(name)} is listed {count} times; it can count only once"


def count_faults(what: str, count: Any, least: int = 1, most: int = limits.MAX_COUNT) -> Faults:
    if type(count) is not int or not least <= count <= most:
        yield wrong(what, count, f"a whole number from {least} to {most:,}")


def name_faults(kind: str, names: Mapping[int, Any]) -> Faults:
    for number, name in names.items():
        if not is_name(name):
            yield wrong(f"the name of {kind} {number}", name, "text")
        else:
            yield from text_faults(f"the name of {kind} {number}", name, MAX_NAME)
    for name, count in Counter(filter(is_name, names.values())).items():
        if count > 1:
            yield f"{count} {kind}s are named {name!r}"


def text_faults(what: str, text: str, longest: int) -> Faults:
    if len(text) > longest:
        yield f"{what} has {len(text):,} characters; the limit is {longest:,}"
    elif _HALF_A_LETTER.search(text):
        yield wrong(what, text, "valid Unicode text")


def time_faults(what: str, time: Any, signed: bool = False) -> Faults:
    if is_time(time):
        return
    if isinstance(time, float) and math.isfinite(time):
        yield f"{what} is the float {time}, which is not exact; write Fraction('{time}')"
    elif not is_exact(time):
        yield wrong(what, time, "a number" if time is None or isinstance(time, str | float) else "an exact number")
    elif abs(time) > MAX_TIME:
        yield f"{what} is too large; the limit is {MAX_TIME:,}"
    elif time.denominator > _FINEST:
        yield f"{what} has more than the limit of {limits.MAX_DECIMALS} decimals"
    elif time < 0 and not signed:
        yield wrong(what, time, "0 or more")


def is_exact(value: Any) -> TypeGuard[Fraction]:
    return type(value) in (int, Fraction)


def is_time(value: Any) -> TypeGuard[Fraction]:
    return is_exact(value) and 0 <= value.numerator <= MAX_TIME * value.denominator and value.denominator <= _FINEST


def is_name(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def items_of(value: Any) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else ()


def size_of(value: Any) -> int:
    return len(value) if isinstance(value, Mapping) else 0


def entries_of(value: Any) -> Iterable[tuple[Any, Any]]:
    return value.items() if isinstance(value, Mapping) else ()


def wrong(what: str, value: Any, wanted: str) -> str:
    return f"{what} is {shown(value)}; it must be {wanted}"


def shown(value: Any) -> str:
    if value is None:
        return "missing"
    if isinstance(value, str | list | tuple | Mapping) and not value:
        return "empty"
    if is_exact(value):
        return f"{float(value):.12g}" if abs(value) <= MAX_TIME else "too large"
    return text if len(text := repr(value)) <= 40 else f"{text[:37]}..."
