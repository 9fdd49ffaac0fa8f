"""Exact numbers from text, and back."""

from fractions import Fraction

from engine.model.numerals import parse_number as parse_number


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
