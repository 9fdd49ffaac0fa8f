"""Settings with several values each, as in `jobs=3-5 machines=9,12`."""

import math
import re
from itertools import product

from engine.model import InputError

MAX_RUNS = 100_000

Value = str | int | bool | None


def whole_numbers(text: str) -> list[int]:
    """The numbers of a list such as `1,2,5-8`, each once."""
    values = _values(text)
    if not all(type(value) is int for value in values):
        raise InputError(f"{text!r} must list whole numbers or rising ranges, such as 1,2,5-8")
    return [int(str(value)) for value in values]


def sweep(text: str) -> list[dict[str, Value]]:
    """Every combination of the values, the last setting varying fastest. No text is one empty combination."""
    settings: dict[str, list[Value]] = {}
    for word in re.sub(r"\s*([=,])\s*", r"\1", text).split():
        name, _, values = word.partition("=")
        name = name.replace("-", "_")
        if not name or not all(values.split(",")):
            raise InputError(f"{word!r} must be a setting and its values, such as height=2 or height=1-3,none")
        if name in settings:
            raise InputError(f"{text!r} names {name} twice; list its values with commas")
        settings[name] = _values(values)
    check_size(math.prod(map(len, settings.values())))
    return [dict(zip(settings, values, strict=True)) for values in product(*settings.values())]


def named_sweep(text: str) -> list[tuple[str, dict[str, Value]]]:
    """As `sweep`, after one name or several: `elmi jobs=3-5`, or `auto,milp`."""
    names, _, rest = " ".join(re.sub(r"\s*,\s*", ",", text).split()).partition(" ")
    return list(product(names.split(","), sweep(rest)))


def spelt(settings: dict[str, Value]) -> str:
    """One combination, as it is typed."""
    return " ".join(f"{name}={str(value).lower()}" for name, value in settings.items())


def check_size(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"the grid has at least {runs:,} runs; an experiment takes {MAX_RUNS:,} at most")


def _values(text: str) -> list[Value]:
    values: list[Value] = []
    for item in map(str.strip, text.split(",")):
        if match := re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", item):
            low, high = int(match[1]), int(match[2] or match[1])
            if low > high:
                raise InputError(f"the range {item} must rise")
            check_size(len(values) + high - low + 1)
            values += range(low, high + 1)
        else:
            values.append({"true": True, "false": False, "none": None}.get(item.lower(), item))
    return list({repr(value): value for value in values}.values())
