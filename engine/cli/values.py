"""The values that flags take. Each reader turns text into one, or says what it should have been."""

import math
import re
from argparse import ArgumentTypeError
from datetime import datetime

from engine.experiment.sweeps import whole_numbers
from engine.model import InputError
from engine.model.limits import MAX_CYCLES, MAX_HEIGHT


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} must be a whole number, at least 1")
    return int(text)


def cycles(text: str) -> int:
    if count(text) > MAX_CYCLES:
        raise ArgumentTypeError(f"{text!r} must be {MAX_CYCLES} at most")
    return int(text)


def seconds(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise ArgumentTypeError(f"{text!r} must be a positive number of seconds")
    return number


def height(text: str) -> int | None:
    if text.lower() == "none":
        return None
    if not text.isdecimal() or not 1 <= int(text) <= MAX_HEIGHT:
        raise ArgumentTypeError(f"{text!r} must be a whole number from 1 to {MAX_HEIGHT}, or none")
    return int(text)


def heights(text: str) -> list[int]:
    listed: list[int] = []
    for item in text.split(","):
        match = re.fullmatch(r"(\d+)(?:-(\d+))?", item.strip())
        low, high = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= low <= high <= MAX_HEIGHT:
            raise ArgumentTypeError(f"{item!r} must be a height from 1 to {MAX_HEIGHT}, or a rising range such as 1-4")
        listed += range(low, high + 1)
    return listed


def seeds(text: str) -> list[int]:
    try:
        return whole_numbers(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def pair(text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name.strip() or not value.strip():
        raise ArgumentTypeError(f"{text!r} must be a name and a value with = between them")
    return name.strip(), value.strip()


def moment(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} must be a date and time, such as 2030-03-04T06:00") from None
