"""Times and working weeks in words. Days and months are named in English, whatever the locale."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from fractions import Fraction

from engine.exports.clock import Clock
from engine.model.shifts import HOUR
from engine.model.wording import counted, duration, number

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def date_words(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]}"


def day_words(day: date) -> str:
    return f"{WEEKDAYS[day.weekday()]} {date_words(day)} {day.year}"


@dataclass(frozen=True)
class Moments:
    """Clock times to the nearest minute or `to_the_second`; without a clock, the schedule's own times."""

    clock: Clock | None
    unit: str
    to_the_second: bool = False

    def short(self, time: Fraction, since: Fraction | None = None) -> str:
        """Mon 06:15. `since` is as for `Clock.at`."""
        if self.clock is None:
            return number(time)
        moment = self._rounded(self.clock.at(time, since))
        return f"{WEEKDAYS[moment.weekday()][:3]} {self._time_of_day(moment)}"

    def dated(self, time: Fraction, since: Fraction | None = None) -> str:
        """Mon 4 Mar 06:15."""
        if self.clock is None:
            return f"at time {self.length(time)}"
        moment = self._rounded(self.clock.at(time, since))
        return f"{WEEKDAYS[moment.weekday()][:3]} {date_words(moment)} {self._time_of_day(moment)}"

    def until(self, time: Fraction, since: Fraction) -> str:
        """An end, with no more of its date than it needs beside its start."""
        if self.clock is None:
            return number(time)
        start, end = self._rounded(self.clock.at(since)), self._rounded(self.clock.at(time, since))
        days = (end.date() - start.date()).days
        return self.dated(time, since) if days > 6 else self.short(time, since) if days else self._time_of_day(end)

    def length(self, time: Fraction) -> str:
        return duration(time, self.unit)

    def _rounded(self, moment: datetime) -> datetime:
        return moment if self.to_the_second else min(moment, datetime.max - _HALF_MINUTE) + _HALF_MINUTE

    def _time_of_day(self, moment: datetime) -> str:
        return f"{moment:%H:%M:%S}" if self.to_the_second else f"{moment:%H:%M}"


_HALF_MINUTE = timedelta(seconds=30)


def week_words(clock: Clock) -> str:
    """When the shop works, and what happens in between."""
    if not clock.pauses:
        return "The shop works round the clock, on every day."
    week, first = clock.week, clock.at(Fraction(0))
    days = {1: "on Mondays", 7: "on every day"}.get(week.days, f"from Monday to {WEEKDAYS[week.days - 1]}")
    close = datetime.combine(date.min, first.time()) + timedelta(seconds=round(week.day_hours * HOUR))
    hours = f"{first:%H:%M} to {close:%H:%M}{' the next day' if close.date() > date.min else ''}"
    put_off = f" {WEEKDAYS[clock.start.weekday()]} is a day off, so work begins on {day_words(first)}."
    return (
        f"The shop works {counted(week.per_day, 'shift')} of {number(week.hours)} h {days}, {hours}. "
        "Outside these hours the whole shop pauses, and then goes on where it stopped."
    ) + put_off * (first > clock.start)
