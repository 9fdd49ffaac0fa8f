"""Cycle time against height: what more work in progress buys."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.model import InputError, Instance, Result, Variant
from engine.solvers.solve import result_of_plan, solve

KNEE_SHARE = Fraction(9, 10)


def tradeoff(instance: Instance, variant: Variant, heights: Iterable[int], **solve_arguments: Any) -> Iterator[Result]:
    """One result for each height, in rising order, and none worse than the one before.

    The kind of height is `variant.height_per`. `solve_arguments` go to each `solve`, so a time limit is per height.
    Setting their `stop` ends the curve with the height that is being solved.
    """
    if not variant.cyclic:
        raise InputError("a makespan has no height to trade against: choose the objective cycle-time")
    variants = [replace(variant, height=height) for height in sorted(set(heights))]
    best: Result | None = solve_arguments.pop("warm_start", None)
    lower: Result | None = None
    stop = solve_arguments.get("stop")
    for point in variants:
        result = no_worse_than(lower, solve(instance, point, warm_start=best, **solve_arguments))
        yield result
        if result.schedule:
            best = lower = result
        if stop and stop.is_set():
            return


def no_worse_than(lower: Result | None, result: Result) -> Result:
    """`result` if it beats the orders of a lower height, and else those: what keeps a limit keeps a looser one.

    They also win a tie, so that a greater height adds no work in progress for nothing.
    """
    if lower is None or lower.plan is None:
        return result
    bound = result.lower_bound or Fraction(0)
    carried = result_of_plan(result.instance, result.variant, lower.plan, result.solver, bound)
    if carried.value is None or (result.value is not None and result.value < carried.value):
        return result
    return replace(carried, seconds=result.seconds, history=result.history, statistics=result.statistics)


def knee(curve: Iterable[Result]) -> Result | None:
    """The lowest height that brings `KNEE_SHARE` of the gain from the curve's longest cycle to its shortest."""
    solved = [(result.value, result) for result in curve if result.value is not None]
    if not solved:
        return None
    values = [value for value, _ in solved]
    enough = max(values) - KNEE_SHARE * (max(values) - min(values))
    return min((result for value, result in solved if value <= enough), key=lambda result: result.variant.height or 0)
