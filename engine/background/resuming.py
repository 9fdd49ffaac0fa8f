"""One account of a solve that was made in several turns."""

from dataclasses import replace
from fractions import Fraction

from engine.model import Progress, Result


def joined(earlier: Result | None, later: Result) -> Result:
    """The better schedule, the higher bounds and the time of both."""
    if earlier is None:
        return later
    history = (*earlier.history, *(replace(joined_progress(earlier, step), plan=None) for step in later.history))
    result = replace(later, seconds=earlier.seconds + later.seconds, history=history)
    if later.status == "infeasible":
        return result
    shortest = earlier.value if _beats(earlier.value, later.value) else later.value
    tied = [each for each in (later, earlier) if each.value == shortest]
    best = min(tied, key=lambda each: each.average_wip or 0)
    least_wip = max(filter(None, (each.wip_lower_bound for each in tied)), default=None)
    bound = max(earlier.lower_bound or Fraction(0), later.lower_bound or Fraction(0))
    result = replace(result, status=best.status, schedule=best.schedule, plan=best.plan, message=best.message)
    return replace(result, lower_bound=bound, wip_lower_bound=least_wip).judged()


def joined_progress(earlier: Result | None, later: Progress) -> Progress:
    if earlier is None:
        return later
    value, plan = (earlier.value, earlier.plan) if _beats(earlier.value, later.value) else (later.value, later.plan)
    return Progress(
        earlier.seconds + later.seconds, value, max(earlier.lower_bound or Fraction(0), later.lower_bound), plan
    )


def _beats(value: Fraction | None, other: Fraction | None) -> bool:
    return value is not None and (other is None or value < other)
