"""What each control in a workspace's `view` may hold. The pages rely on it, so a new control gets its key here."""

from collections.abc import Callable, Collection, Mapping
from datetime import datetime
from typing import Any

from engine.analysis.uncertainty import MOST_SAMPLES
from engine.analysis.variation import FEWEST_SETS, MOST_SETS
from engine.examples import list_examples
from engine.exports.csv_text import DECIMAL_MARKS, SEPARATORS
from engine.generators import RECIPES
from engine.model.limits import MAX_CYCLES, MAX_CYCLES_DRAWN, MAX_FILE_BYTES, MAX_TEXT

Check = Callable[[Any], bool]
EARLIEST_START, LATEST_START = datetime(1970, 1, 1), datetime(2200, 1, 1, 23, 59, 59)
MOST_KEYS = MOST_ENTRIES = 2_000
LARGEST_WHOLE = 2**53 - 1
"""That a browser can hold."""


def _switch(value: Any) -> bool:
    return type(value) is bool


def _text(value: Any) -> bool:
    return type(value) is str and len(value) <= 2 * MAX_TEXT


def _texts(value: Any) -> bool:
    return type(value) is list and len(value) <= MOST_ENTRIES and all(map(_text, value))


def _whole(least: int, most: int) -> Check:
    return lambda value: type(value) is int and least <= value <= most


def _amount(most: float) -> Check:
    return lambda value: type(value) in (int, float) and 0.01 <= value <= most


def _one_of(choices: Collection[str]) -> Check:
    return lambda value: type(value) is str and value in choices


def _optional(check: Check) -> Check:
    return lambda value: value is None or check(value)


def _named(check: Check) -> Check:
    return lambda value: type(value) is dict and len(value) <= MOST_ENTRIES and all(map(check, value.values()))


def _start(value: Any) -> bool:
    try:
        return EARLIEST_START <= datetime.fromisoformat(value) <= LATEST_START
    except (TypeError, ValueError):  # also for a time zone
        return False


def _hints(value: Any) -> bool:
    """The answers about an upload, which older workspaces hold."""
    return _named(lambda answer: _text(answer) or _named(_text)(answer))(value)


def _example(value: Any) -> bool:
    return any(value == example.key for example in list_examples())


def _unlisted(value: Any) -> bool:
    """The choice in a lesson and a solver's option, which their pages check, and controls that are no more."""
    return value is None or _switch(value) or _whole(0, LARGEST_WHOLE)(value) or _text(value) or _texts(value)


CHECKS: dict[str, Check] = {
    **dict.fromkeys(("clock", "critical", "every-lane", "only-critical", "all-ideas"), _switch),
    **dict.fromkeys(("new-sequence", "own-estimates", "rare-columns"), _switch),
    **dict.fromkeys(("source", "rows", "beginning", "follow", "pictured", "dispatch-list"), _text),
    **dict.fromkeys(("demand-question", "uncertain-question", "graph-extent"), _text),
    **dict.fromkeys(("compared", "solvers", "solvers-on-offer"), _texts),
    **dict.fromkeys(("seconds", "solver-seconds", "idea-seconds"), _whole(1, 3600)),
    **dict.fromkeys(("cycles", "compared-cycles"), _whole(1, MAX_CYCLES_DRAWN)),
    **dict.fromkeys(("shift", "shift-hours", "working-time"), _amount(1e12)),
    "example": _optional(_example),
    "hints": _hints,
    "orders": _named(lambda order: type(order) is str and len(order) <= MAX_FILE_BYTES),
    "recipe": _one_of(RECIPES),
    **{f"{name}-{size.name}": _whole(size.low, size.high) for name in RECIPES for size in RECIPES[name].parameters},
    "seed": _whole(0, LARGEST_WHOLE),
    "separator": _one_of(SEPARATORS),
    "decimal": _one_of(DECIMAL_MARKS),
    "picture": _one_of(("png", "svg")),
    "clock-start": _start,
    "clock-unit": _one_of(("s", "min", "h", "d")),
    "calendar": _one_of(("shifts", "always")),
    "shifts-per-day": _whole(1, 6),
    "working-days": _whole(1, 7),
    "plan-cycle": _optional(_amount(1e9)),
    "sets": _whole(1, 1_000_000),
    "dispatch-period": _one_of(("week", "day", "cycles")),
    "dispatch-cycles": _whole(1, MAX_CYCLES),
    "dispatch-number": _whole(1, LARGEST_WHOLE),
    "cut": _whole(1, 90),
    "shorter": _whole(0, 90),
    "longer": _whole(0, 200),
    "samples": _whole(10, MOST_SAMPLES),
    "simulated-sets": _whole(FEWEST_SETS, MOST_SETS),
    "sets-in-shop": _optional(_whole(1, 1000)),
    "sample-seed": _whole(0, 10**9),
}


def sound_view(view: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The values that their controls can take, and the keys of the others."""
    if len(view) > MOST_KEYS:
        raise ValueError(f"its view has more than {MOST_KEYS:,} settings")
    sound = {key: value for key, value in view.items() if _text(key) and CHECKS.get(key, _unlisted)(value)}
    return sound, [key for key in view if key not in sound]
