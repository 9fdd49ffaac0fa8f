"""Units of time that a clock knows."""

from fractions import Fraction

from engine.model.shifts import HOUR
from engine.model.wording import duration

_NAMES = {
    1: ("s", "sec", "secs", "second", "seconds"),
    60: ("min", "mins", "minute", "minutes"),
    HOUR: ("h", "hr", "hrs", "hour", "hours"),
    86_400: ("d", "day", "days"),
}


def seconds_in(unit: str) -> int | None:
    """None for a unit that is no known length of time."""
    name = unit.strip().rstrip(".").lower()
    return next((seconds for seconds, names in _NAMES.items() if name in names), None)


def hours_per(unit: str) -> tuple[Fraction, str]:
    """What turns a time into hours, and their unit. Times in an unknown unit stay as they are."""
    return (Fraction(seconds, HOUR), "h") if (seconds := seconds_in(unit)) else (Fraction(1), unit)


def in_hours(time: Fraction, unit: str) -> str:
    """A time of less than an hour keeps its own unit."""
    factor, hours = hours_per(unit)
    return duration(time * factor, hours) if time * factor >= 1 else duration(time, unit)
