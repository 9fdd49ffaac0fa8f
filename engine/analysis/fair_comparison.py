"""Telling what a change gains from what more search gains."""

import weakref
from collections.abc import Callable, Sequence
from functools import cache, partial

from engine.analysis.carried_orders import as_result, carried_over, rank_of, sets_in
from engine.graph import Timing, timing_of
from engine.model import Instance, Result, Variant
from engine.scenarios.scenario import minds_wip, rank

WITHIN_SEARCH = "within what more search could give"
WITHIN_SEARCH_MEANS = (
    f"“{WITHIN_SEARCH.capitalize()}” says that no proof rules this out. "
    "A large difference is probably real, and a small one may be the search's luck."
)

_known: dict[tuple[int, int], Result | None] = {}
"""What the orders of one result made of another, by their ids, for as long as both live. Pages ask on every run."""


def levelled(results: Sequence[Result]) -> list[Result]:
    """Each of the results, or in its place the orders of another if they do better in its shop.

    So no shop is behind only because another had more search or a better start.
    """
    best, sources = list(results), [at for at, result in enumerate(results) if result.plan]
    while sources:
        source = best[sources.pop(0)]
        timing = cache(partial(timing_of, source))
        for at, target in enumerate(best):
            if target is not source and _is_open(target) and (better := _improved(target, source, timing)):
                best[at] = better
                sources += [at] * (at not in sources)
    return best


def best_start(shop: tuple[Instance, Variant], results: Sequence[Result]) -> Result | None:
    """The best that the orders of any of the results give in `shop`."""
    fitting = (result for result in results if result.plan and sets_in(shop[0], result.instance))
    timed = (timing for result in fitting if (timing := carried_over(timing_of(result), shop)))
    return as_result(best) if (best := min(timed, key=rank_of, default=None)) else None


def _is_open(result: Result) -> bool:
    """Whether other orders may beat it."""
    settled = result.value_proved and (result.wip_proved or not minds_wip(result.variant))
    return not settled and result.status != "infeasible"


def _improved(target: Result, source: Result, timing: Callable[[], Timing]) -> Result | None:
    if (key := (id(target), id(source))) not in _known:
        carried = carried_over(timing(), (target.instance, target.variant))
        better = as_result(carried, target) if carried and rank_of(carried) < rank(target) else None
        _known[key] = better if better and rank(better) < rank(target) else None
        for result in target, source:
            weakref.finalize(result, _known.pop, key, None)
    return _known[key]
