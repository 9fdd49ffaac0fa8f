"""A value that the user chooses, be it for a solver or for the rules: what it may be, and how it is typed."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from engine.model.numerals import parse_number

_TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


@dataclass(frozen=True)
class Option:
    """One of `choices`, a switch, or a whole number from `least` to `most`: the type of `default` says which.

    A default of None stands for a whole number that may be left out, or for a positive time if it `is_time`.
    """

    default: bool | int | str | None
    help: str
    choices: Collection[str] = ()
    least: int = 0
    most: int = 1_000_000
    is_time: bool = False

    @property
    def allowed(self) -> str:
        if self.choices:
            return f"one of {', '.join(self.choices)}"
        if isinstance(self.default, bool):
            return "true or false"
        if self.is_time:
            return f"a time above 0 and up to {self.most:,}, or none"
        return f"a whole number from {self.least} to {self.most}{', or none' if self.default is None else ''}"

    def allows(self, value: object) -> bool:
        if self.choices:
            return isinstance(value, str) and value in self.choices
        if isinstance(self.default, bool):
            return isinstance(value, bool)
        if self.is_time and isinstance(value, int | float | Fraction):
            return not isinstance(value, bool) and 0 < value <= self.most
        return self.least <= value <= self.most if type(value) is int else value is None and self.default is None

    def read(self, given: object) -> Any:
        """The value that `given` stands for, be it the text of a flag or a cell. It may be one that is not allowed."""
        text = str(given).casefold()
        if self.choices:
            return text.replace(" ", "-").replace("_", "-")
        if isinstance(self.default, bool):
            return _TRUTH.get(text, given)
        if self.is_time and (time := parse_number(text)) is not None:
            return time
        try:
            return int(text)
        except ValueError:
            return None if text == "none" else given
