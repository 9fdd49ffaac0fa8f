"""Times of a schedule as dates and times of day."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from engine.model import InputError

_NAMES = {
    1: ("s", "sec", "secs", "second", "seconds"),
    60: ("min", "mins", "minute", "minutes"),
    3600: ("h", "hr", "hrs", "hour", "hours"),
    86_400: ("d", "day", "days"),
}


def seconds_in(unit: str) -> int | None:
    """None for a unit that is no known length of time."""
    name = unit.strip().rstrip(".").lower()
    return next((seconds for seconds, names in _NAMES.items() if name in names), None)


@dataclass(frozen=True)
class Clock:
    """A clock that shows `start` at time 0 and never stops: it knows no breaks, shifts or summer time."""

    start: datetime
    seconds_per_unit: int

    @staticmethod
    def starting(start: datetime, unit: str) -> "Clock":
        if (seconds := seconds_in(unit)) is None:
            has = f"its time unit is {unit!r}" if unit else "it names no time unit"
            raise InputError(f"clock times need a shop timed in s, min, h or d, and {has}")
        return Clock(start.replace(tzinfo=None, microsecond=0), seconds)

    def at(self, time: Fraction) -> datetime:
        """To the nearest second."""
        try:
            return self.start + timedelta(seconds=round(time * self.seconds_per_unit))
        except OverflowError:
            raise InputError("the clock times run past the year 9999: choose an earlier start") from None
