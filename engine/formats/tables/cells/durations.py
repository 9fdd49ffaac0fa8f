"""Numbers and durations as they are typed into cells: 1,5 and 1.234,5 and 0:45 and 1 h 30 min."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from engine.formats.core.numbers import parse_number
from engine.formats.tables.cells.grid import StoredNumber
from engine.formats.tables.cells.units import SECONDS, unit_named

DECIMALS_KEPT = 6
_ROUND_FRACTIONS = 25_200
"""A spreadsheet's 0.333333333 is looked for among the multiples of one in this many: thirds, sevenths, seconds."""

_EITHER = re.compile(r"(?<![\d.,:])[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{other} '’]\d{{3}})+(\{mark}\d*)?") for mark, other in (".,", ",.")
}
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,6})?))?")
_AMOUNT = re.compile(r"([\d.,/][\d.,/ ]*?) ?([^\W\d_]+)\.? ?")
_MIXED = re.compile(r"(\d{1,9}) (\d{1,4}/[1-9]\d{0,3})")


class Duration(NamedTuple):
    """`unit` is empty for a bare number. `clock` says how a time with one colon was read."""

    amount: Fraction
    unit: str = ""
    clock: str = ""
    rounded: bool = False


def could_be_thousands(text: str) -> bool:
    return not isinstance(text, StoredNumber) and len(text) < 100 and bool(_EITHER.search(text))


def as_typed(text: str) -> Duration | None:
    """A plain number with all its decimals. A point is a decimal point, and so is a comma unless it may be none."""
    number = None if "," in text and could_be_thousands(text) else parse_number(text.replace(",", "."))
    return None if number is None else Duration(number)


def evident_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks of those numbers that can be read in one way only."""
    marks: set[str] = set()
    for text in texts:
        if not isinstance(text, StoredNumber) and ("," in text or "." in text):
            readable = [mark for mark in ".," if _duration(_plain(text), mark, "") is not None]
            marks.update(readable if len(readable) == 1 else ())
    return marks


def read_duration(text: str, mark: str, column_unit: str = "") -> Duration | None:
    """`mark` is the decimal mark to try first. None if the text is no number and no duration."""
    if isinstance(text, StoredNumber):
        mark = "."
    text = _plain(text)
    return _duration(text, mark, column_unit) or _duration(text, "," if mark == "." else ".", column_unit)


def _plain(text: str) -> str:
    if len(text) > 100:
        return ""
    text = re.sub("(?<=\\d)(?=[¼-¾⅐-⅞])", " ", text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/").split())


def _duration(text: str, mark: str, column_unit: str) -> Duration | None:
    if number := _number(text, mark):
        return number
    if clock := _CLOCK.fullmatch(text.removesuffix("h").rstrip()):
        large, small = int(clock[1]), int(clock[2])
        if clock[3] is None:
            unit, form = ("s", "minutes:seconds") if column_unit == "s" else ("min", "hours:minutes")
            return Duration(Fraction(60 * large + small), unit, form)
        minutes, seconds = 60 * large + small, Fraction(clock[3].replace(",", "."))
        return Duration(60 * minutes + seconds, "s") if seconds else Duration(Fraction(minutes), "min")
    total, unit, at = Fraction(0), "", 0
    while at < len(text):
        part = _AMOUNT.match(text, at)
        if not part or not (number := _number(part[1].strip(), mark)) or not (unit := unit_named(part[2])):
            return None
        total, at = total + number.amount * SECONDS[unit], part.end()
    return Duration(total / SECONDS[unit], unit) if unit else None


def _number(text: str, mark: str) -> Duration | None:
    if mixed := _MIXED.fullmatch(text):
        return Duration(int(mixed[1]) + Fraction(mixed[2]))
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(f"[{other} '’]", "", text)
    if other in text or (number := parse_number(text.replace(mark, "."))) is None:
        return None
    if "/" in text or 10**DECIMALS_KEPT % number.denominator == 0:
        return Duration(number)
    near = Fraction(round(number * _ROUND_FRACTIONS), _ROUND_FRACTIONS)
    if abs(near - number) > Fraction(1, 10 ** (DECIMALS_KEPT + 1)):
        near = round(number, DECIMALS_KEPT)
    return Duration(near, rounded=True) if near else Duration(number)
