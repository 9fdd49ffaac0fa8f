"""Cycle time against the height, or against a cap on work in progress: what more parts in the shop buy."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.analysis.handover import no_worse_than
from engine.analysis.levers import as_trade_off
from engine.graph import Network
from engine.model import InputError, Instance, Result, Variant
from engine.model.wording import duration
from engine.solvers.registry import solver_named
from engine.solvers.solve import solve, valid_problem

KNEE_SHARE = Fraction(9, 10)


def tradeoff(
    instance: Instance,
    variant: Variant,
    heights: Iterable[int] = (),
    *,
    wips: Iterable[int] = (),
    **solve_arguments: Any,
) -> Iterator[Result]:
    """One result for each height, or for each `max_wip` in `wips`, in rising order, and none worse than the one before.

    The kind of height is `variant.height_per`. Under a cap, the search goes on to the least work in progress at the
    shortest cycle, but the status speaks of that only under `variant.least_wip`. A takt is left out, with a note.
    `solve_arguments` go to each `solve`, so a time limit is per point. Setting their `stop` ends the curve with the
    point that is being solved.
    """
    heights, wips = sorted(set(heights)), sorted(set(wips))
    if heights and wips:
        raise InputError("a trade-off is over heights or over caps on work in progress: give only one of them")
    if not variant.cyclic:
        lacking = "cycle time to trade against work in progress" if wips else "height to trade against"
        raise InputError(f"a makespan has no {lacking}: choose the objective cycle-time")
    rules, notes = as_trade_off(variant), (takt_note(instance, variant),) if variant.takt else ()
    points = [replace(rules, height=height) for height in heights] + [replace(rules, max_wip=cap) for cap in wips]
    best: Result | None = solve_arguments.pop("warm_start", None)
    lower: Result | None = None
    stop = solve_arguments.get("stop")
    for point in points:
        aim = _leanest(instance, point, solve_arguments.get("solver", "auto")) if wips else point
        result = no_worse_than(lower, solve(instance, aim, warm_start=best, **solve_arguments))
        result = replace(result, variant=point, notes=result.notes + notes).judged()
        yield result
        if result.schedule:
            best = lower = result
        if stop and stop.is_set():
            return


def takt_note(instance: Instance, variant: Variant) -> str:
    takt = duration(variant.takt or 0, instance.time_unit)
    return f"the takt of {takt} is left out, as a trade-off looks for the shortest cycle at each point"


def knee(curve: Iterable[Result]) -> Result | None:
    """The lowest height that brings `KNEE_SHARE` of all that the curve can gain, by the bound at its greatest height.

    There is none on a curve of fewer than three cycle times, nor at its last height.
    """
    solved = sorted((result for result in curve if result.value), key=lambda result: result.variant.height or 0)
    if len({result.value for result in solved}) < 3:
        return None
    longest = max(result.value or 0 for result in solved)
    enough = longest - KNEE_SHARE * (longest - (solved[-1].lower_bound or 0))
    first = next((at for at, result in enumerate(solved) if (result.value or 0) <= enough), 0)
    return solved[first] if 0 < first < len(solved) - 1 else None


def _leanest(instance: Instance, variant: Variant, solver: str) -> Variant:
    """With the least work in progress as a goal, if the solver takes that."""
    lean = replace(variant, least_wip=True)
    return variant if solver_named(solver).declines(Network(valid_problem(instance, lean))) else lean
