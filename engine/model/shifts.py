"""The working week. Outside its shifts the whole shop pauses, and then goes on where it stopped."""

from dataclasses import dataclass
from fractions import Fraction

from engine.model.errors import InputError

_WEEKS = {"week": Fraction(1), "month": Fraction(52, 12), "quarter": Fraction(13), "year": Fraction(52)}
PERIODS = ("day", *_WEEKS)
"""What a demand may be given for."""
HOUR = 3600


@dataclass(frozen=True)
class Shifts:
    """`per_day` shifts of `hours` each, one straight after the other, on `days` days of the week from Monday on."""

    per_day: int = 2
    hours: Fraction = Fraction(8)
    days: int = 5

    def __post_init__(self) -> None:
        object.__setattr__(self, "hours", Fraction(str(self.hours)))
        if self.per_day < 1 or self.hours <= 0:
            raise InputError("a working day needs at least one shift that is longer than 0")
        if self.day_hours > 24:
            raise InputError(f"{self.per_day} shifts of {float(self.hours):g} hours do not fit into a day")
        if not 1 <= self.days <= 7:
            raise InputError(f"a week has 1 to 7 working days, not {self.days}")

    @property
    def day_hours(self) -> Fraction:
        return self.per_day * self.hours

    def hours_in(self, period: str) -> Fraction:
        """The working hours in one of `PERIODS`. A year is 52 weeks without holidays."""
        return self.day_hours * (1 if period == "day" else self.days * _WEEKS[period])


ROUND_THE_CLOCK = Shifts(3, Fraction(8), 7)
