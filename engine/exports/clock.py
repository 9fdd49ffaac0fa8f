"""Times of a schedule as dates and times of day."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cached_property

from engine.model import InputError
from engine.model.shifts import HOUR, ROUND_THE_CLOCK, Shifts
from engine.model.time_units import seconds_in

DAY = 24 * HOUR


@dataclass(frozen=True)
class Clock:
    """A clock that shows `start` at time 0. It knows no holidays or summer time, and without `shifts` it never stops.

    With them, each working day opens at the start's time of day, and a start on a day off is put off until Monday.
    """

    start: datetime
    seconds_per_unit: int
    shifts: Shifts | None = None

    @staticmethod
    def starting(start: datetime, unit: str, shifts: Shifts | None = None) -> "Clock":
        if (seconds := seconds_in(unit)) is None:
            has = f"its time unit is {unit!r}" if unit else "it names no time unit"
            raise InputError(f"clock times need a shop timed in s, min, h or d, and {has}")
        return Clock(start.replace(tzinfo=None, microsecond=0), seconds, shifts)

    @property
    def week(self) -> Shifts:
        return self.shifts or ROUND_THE_CLOCK

    @property
    def pauses(self) -> bool:
        return self.week.hours_in("week") < ROUND_THE_CLOCK.hours_in("week")

    def working_time(self, period: str) -> Fraction:
        """Of one of `PERIODS`, in the shop's unit."""
        return self.week.hours_in(period) * HOUR / self.seconds_per_unit

    def at(self, time: Fraction, since: Fraction | None = None) -> datetime:
        """To the nearest second. At the close of a day, what has gone on `since` an earlier time ends that evening.

        All else happens the next morning.
        """
        day, seconds = self._place(time, since)
        try:
            return self.start + timedelta(self._days_to(day), seconds)
        except OverflowError:
            raise InputError("the clock times run past the year 9999: choose an earlier start") from None

    def day_of(self, time: Fraction) -> date:
        """A night shift belongs to the day on which it begins."""
        return (self.at(time) - timedelta(seconds=self._place(time)[1] if self.pauses else 0)).date()

    def paused(self, begin: Fraction, end: Fraction, ends_then: bool = True) -> Fraction:
        """How long the shop stands still between two times, in its unit. Unless something `ends_then`, at `end` too."""
        first, last = self._place(begin)[0], self._place(end, begin if ends_then else None)[0]
        seconds = (self._days_to(last) - self._days_to(first)) * DAY - (last - first) * self._day
        return Fraction(seconds, self.seconds_per_unit)

    def next_pause(self, time: Fraction) -> Fraction:
        """The first time after this one at which the shop stops. It must be a clock that `pauses`."""
        day = self._place(time)[0] + 1
        if self._day == DAY:
            day += -(day + self._first_day) % self.week.days
        return Fraction(day * self._day, self.seconds_per_unit)

    @cached_property
    def _day(self) -> int:
        """The seconds of a working day."""
        return max(round(self.week.day_hours * HOUR), 1)

    @cached_property
    def _first_day(self) -> int:
        """The working days of the start's week that lie before it."""
        return min(self.start.weekday(), self.week.days)

    def _place(self, time: Fraction, since: Fraction | None = None) -> tuple[int, int]:
        """The working day, counted from 0, and the seconds since it opened."""
        day, seconds = divmod(whole := round(time * self.seconds_per_unit), self._day)
        if not seconds and since is not None and round(since * self.seconds_per_unit) < whole:
            return day - 1, self._day
        return day, seconds

    def _days_to(self, working_day: int) -> int:
        weeks, weekday = divmod(self._first_day + working_day, self.week.days)
        return 7 * weeks + weekday - self.start.weekday()
