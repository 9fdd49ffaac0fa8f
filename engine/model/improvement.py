"""How long ago a search last improved its schedule, which tells a planner whether a wide gap is worth a wait."""

from collections.abc import Sequence
from fractions import Fraction

from engine.model.result import Progress, Result
from engine.model.variant import Variant
from engine.model.wording import value_name

WIDE_GAP = 0.02
SHORTEST_SEARCH = 0.5
"""Seconds. A search that was over sooner, such as a dispatching rule, shows no trend."""
LEANER_AT_THE_END = " The last part of a search for the least work in progress goes to that goal."


def last_improvement(result: Result) -> str:
    """A sentence for a result with a wide gap. It is empty unless the result's own search found the schedule."""
    gains = _gains(result.history)
    if not _worth_saying(gains, result.value, result.gap or 0, result.seconds):
        return ""
    subject, search = _subject(result.variant), f"this {_span(result.seconds)} search"
    since = max(result.seconds - gains[-1].seconds, 0)
    is_auto = result.solver == "auto"  # another method may have come to its end
    if len(gains) > 1:
        advice = ", so more time may help" if is_auto and since < result.seconds / 2 else ""
        words = f"{subject} last improved {_span(since)} before the end of {search}{advice}."
    elif _span(since) == _span(result.seconds):
        words = f"{subject} did not improve in {search}."
    else:
        words = f"{subject} did not improve in the last {_span(since)} of {search}."
    return words + LEANER_AT_THE_END * (result.variant.least_wip and is_auto)


def last_improvement_so_far(history: Sequence[Progress], seconds: float, variant: Variant) -> str:
    """The same for a search that has run for `seconds`, with its gap."""
    gains = _gains(history)
    value = gains[-1].value if gains else None
    gap = float(1 - history[-1].lower_bound / value) if value else 0
    if not _worth_saying(gains, value, gap, seconds):
        return ""
    since = _span(max(seconds - gains[-1].seconds, 0))
    when = f"last improved {since} ago" if len(gains) > 1 else f"has not improved for {since}"
    return f"Gap {gap:.1%}. {_subject(variant)} {when}."


def _gains(history: Sequence[Progress]) -> list[Progress]:
    """The steps to a better value. The first is no improvement: it may be an earlier search's schedule."""
    gains: list[Progress] = []
    for step in history:
        if step.value is not None and (not gains or step.value < (gains[-1].value or 0)):
            gains.append(step)
    return gains


def _worth_saying(gains: Sequence[Progress], value: Fraction | None, gap: float, seconds: float) -> bool:
    return bool(gains) and gains[-1].value == value and gap >= WIDE_GAP and seconds >= SHORTEST_SEARCH


def _subject(variant: Variant) -> str:
    return f"The {value_name(variant).lower()}"


def _span(seconds: float) -> str:
    if seconds < 0.95:
        return f"{max(seconds, 0.1):.1f} s"
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
