"""The values that flags take. Each reader turns text into one, or says what it should have been."""

import math
import re
from argparse import ArgumentTypeError
from contextlib import suppress
from datetime import datetime
from fractions import Fraction
from typing import Any

from engine.experiment.sweeps import whole_numbers
from engine.formats.core.numbers import parse_number
from engine.model import InputError
from engine.model.limits import MAX_COUNT, MAX_CYCLES, MAX_HEIGHT, MAX_TIME
from engine.model.settings import SETTINGS, Setting
from engine.model.shifts import Shifts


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


def time(text: str) -> Fraction:
    if (number := parse_number(text)) is None or not 0 < number <= MAX_TIME:
        raise ArgumentTypeError(f"{text!r} must be a positive number, in the shop's unit of time")
    return Fraction(number)


def of_setting(setting: Setting, text: str) -> Any:
    if not setting.allows(value := setting.read(text)):
        raise ArgumentTypeError(f"{text!r} must be {setting.allowed}")
    return value


def heights(text: str) -> list[int]:
    return _listed(text, SETTINGS["height"], f"heights from 1 to {MAX_HEIGHT}")


def wips(text: str) -> list[int]:
    return _listed(text, SETTINGS["max_wip"], f"caps from 1 to {MAX_COUNT}")


def _listed(text: str, setting: Setting, allowed: str) -> list[int]:
    with suppress(InputError):
        if all(map(setting.allows, listed := whole_numbers(text))):
            return listed
    raise ArgumentTypeError(f"{text!r} must list {allowed}, or rising ranges such as 1-4")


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


def shifts(text: str) -> Shifts:
    if not (found := re.fullmatch(r"(\d{1,3})x(\d{1,3}(?:\.\d{1,6})?)x(\d{1,3})", text)):
        raise ArgumentTypeError(f"{text!r} must be shifts a day, hours and days a week, such as 2x8x5")
    try:
        return Shifts(int(found[1]), Fraction(found[2]), int(found[3]))
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def moment(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} must be a date and time, such as 2030-03-04T06:00") from None
