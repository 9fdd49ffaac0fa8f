"""One account of a solve that was made in several turns."""

from dataclasses import replace
from fractions import Fraction

from engine.model import Progress, Result


def joined(earlier: Result | None, later: Result) -> Result:
    """The better schedule, the higher bound and the time of both."""
    if earlier is None:
        return later
    history = (*earlier.history, *(replace(joined_progress(earlier, step), plan=None) for step in later.history))
    result = replace(later, seconds=earlier.seconds + later.seconds, history=history)
    if later.status == "infeasible":
        return result
    best = earlier if _beats(earlier.value, later.value) else later
    bound = max(earlier.lower_bound or Fraction(0), later.lower_bound or Fraction(0))
    status = "optimal" if best.value is not None and best.value <= bound else best.status
    return replace(
        result, status=status, schedule=best.schedule, plan=best.plan, lower_bound=bound, message=best.message
    )


def joined_progress(earlier: Result | None, later: Progress) -> Progress:
    if earlier is None:
        return later
    value, plan = (earlier.value, earlier.plan) if _beats(earlier.value, later.value) else (later.value, later.plan)
    return Progress(
        earlier.seconds + later.seconds, value, max(earlier.lower_bound or Fraction(0), later.lower_bound), plan
    )


def _beats(value: Fraction | None, other: Fraction | None) -> bool:
    return value is not None and (other is None or value < other)
