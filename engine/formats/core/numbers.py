"""Exact numbers from text, and back."""

import re
from fractions import Fraction

# The lengths are bounded because 1e999999999 is short to write and endless to compute.
_NUMBER = re.compile(r"[-+]?(\d{1,40}/0{0,40}[1-9]\d{0,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][-+]?\d{1,2})?)", re.A)


def parse_number(text: str) -> Fraction | None:
    """A whole number, a decimal or a fraction such as 1/3. None for anything else."""
    return Fraction(text) if _NUMBER.fullmatch(text := text.strip()) else None


def parse_whole(text: str) -> int | None:
    number = parse_number(text)
    return number.numerator if number is not None and number.denominator == 1 else None


def exact_number(number: Fraction) -> int | float | str:
    """A plain number if that prints exactly, and otherwise text such as "1/3"."""
    if number.denominator == 1:
        return number.numerator
    return float(number) if Fraction(repr(float(number))) == number else str(number)


def plain_number(number: Fraction) -> int | float:
    """For readers that know no fractions: rounded to ten decimals."""
    return number.numerator if number.denominator == 1 else round(float(number), 10)
