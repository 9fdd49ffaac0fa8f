"""What one solve has found holds for another: a schedule under looser rules, and a bound under tighter ones."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from engine.analysis.carried_orders import as_result, carried_over
from engine.analysis.levers import CAP, HEIGHT, Lever, same_rules
from engine.analysis.metrics import peak_wip
from engine.graph import timing_of
from engine.model import Result
from engine.solvers.registry import SOLVERS

Sweeps = Mapping[Lever, tuple[Result, ...]]


def rank(result: Result) -> tuple[Fraction | float, Fraction]:
    """The shorter cycle is the better, and then the one with less work in progress."""
    return math.inf if result.value is None else result.value, result.average_wip or Fraction(0)


def no_worse_than(lower: Result | None, result: Result) -> Result:
    """`result`, or the orders of `lower` if they do as well under its rules: what keeps a limit keeps a looser one."""
    if lower is None or lower.plan is None or result.status == "infeasible":
        return result
    if (timing := carried_over(timing_of(lower), (result.instance, result.variant), lean=True)) is None:
        return result
    carried = replace(as_result(timing, result), solver=result.solver, history=result.history)
    return result if rank(result) < rank(carried) else carried


def with_bounds_of(looser: Result, result: Result) -> Result:
    """`result` with what was proved for `looser`, whose rules allow all of its schedules."""
    bound, least_wip = result.lower_bound, result.wip_lower_bound
    if bound is not None and not looser.variant.takt:
        bound = max(bound, looser.lower_bound or bound)
    if least_wip is not None and looser.value == result.value:
        least_wip = max(least_wip, looser.wip_lower_bound or least_wip)
    if (bound, least_wip) == (result.lower_bound, result.wip_lower_bound):
        return result
    return replace(result, lower_bound=bound, wip_lower_bound=least_wip).judged()


def pooled(present: Result | None, sweeps: Sweeps) -> tuple[Result | None, Sweeps]:
    """The present result and the points of all sweeps, each with the best that any of them knows for its rules."""
    for _ in range(2):  # what one sweep gains by evening goes to the others
        known = [*filter(None, [present]), *chain.from_iterable(sweeps.values())]
        sweeps = {
            lever: evened(lever, [best_of_same_rules(point, known) for point in points])
            for lever, points in sweeps.items()
        }
    return present and best_of_same_rules(present, chain.from_iterable(sweeps.values())), sweeps


def best_of_same_rules(result: Result, others: Iterable[Result]) -> Result:
    """With the best schedule and bounds that any of `others` has for the same shop and rules."""
    for other in others:
        if other is not result and same_rules(other.variant, result.variant) and other.instance == result.instance:
            if result.variant.takt in (None, other.value):
                result = improved(other, result)
            if other.solver in SOLVERS:  # the bounds of a given order hold for that order alone
                result = with_bounds_of(other, result)
    return result


def evened(lever: Lever, points: Sequence[Result]) -> tuple[Result, ...]:
    """The points of a sweep, with none worse than a tighter one, nor than a looser one that keeps its limit."""
    even = list(points)
    values = [math.inf if (value := lever.value_of(point)) is None else value for point in points]
    rising = sorted(range(len(points)), key=values.__getitem__) if lever.loosens else []
    pairs = [
        (tight, loose)
        for place, loose in enumerate(rising)
        for tight in rising[:place]
        if lever != HEIGHT or values[loose] == math.inf or _same_kind(points[tight], points[loose])
    ]
    for tight, loose in pairs:
        if points[loose].variant.takt in (None, even[tight].value):
            even[loose] = improved(even[tight], even[loose])
    tried = set()
    for tight, loose in reversed(pairs):
        if points[tight].variant.takt in (None, even[loose].value):
            if lever == CAP:
                may_fit = rank(even[loose]) < rank(even[tight]) and keeps_cap(even[loose], values[tight])
            else:
                may_fit = even[loose].value == even[tight].value and (tight, rank(even[loose])) not in tried
                tried.add((tight, rank(even[loose])))
            if may_fit:
                even[tight] = improved(even[loose], even[tight])
            even[tight] = with_bounds_of(even[loose], even[tight])
    return tuple(even)


def keeps_cap(result: Result, cap: float) -> bool:
    """The average is at hand, and the peak is not."""
    return result.average_wip is not None and result.average_wip <= cap and peak_wip(result) <= cap


def _same_kind(one: Result, other: Result) -> bool:
    return one.variant.height_per == other.variant.height_per


def improved(other: Result, result: Result) -> Result:
    """With the orders of `other` if that is the better, and they still are under the rules of `result`."""
    if rank(other) >= rank(result):
        return result
    same_case = replace(other.variant, least_wip=result.variant.least_wip) == result.variant
    if same_case and other.instance == result.instance and other.solver in SOLVERS:  # it needs no timing and no check
        found = replace(result, schedule=other.schedule, plan=other.plan, wip_lower_bound=other.wip_lower_bound)
        return with_bounds_of(result, replace(found, message="").judged())
    better = no_worse_than(other, result)
    return better if rank(better) < rank(result) else result
