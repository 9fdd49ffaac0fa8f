"""An exact number from text."""

import re
from fractions import Fraction

# The lengths are bounded because 1e999999999 is short to write and endless to compute.
_NUMBER = re.compile(r"[-+]?(\d{1,40}/0{0,40}[1-9]\d{0,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][-+]?\d{1,2})?)", re.A)


def parse_number(text: str) -> Fraction | None:
    """A whole number, a decimal or a fraction such as 1/3. None for anything else."""
    return Fraction(text) if _NUMBER.fullmatch(text := text.strip()) else None
