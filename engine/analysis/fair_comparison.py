"""Telling what a change gains from what more search gains."""

from collections.abc import Sequence
from functools import lru_cache

from engine.analysis.carried_orders import as_result, carried_over, rank_of, sets_in
from engine.graph import Timing, timing_of
from engine.model import Instance, Result, Variant
from engine.scenarios.scenario import minds_wip, rank

WITHIN_SEARCH = "within what more search could give"
MOST_ROUNDS = 3
"""Orders seldom gain again on a second journey, as only a changed capacity or their settling makes them others."""


def levelled(results: Sequence[Result]) -> list[Result]:
    """Each of the results, or in its place the orders of another if they do better in its shop.

    So no shop is behind only because another had more search or a better start. The latest answers are remembered.
    """
    return list(_levelled(tuple(map(_Same, results))))


def best_start(shop: tuple[Instance, Variant], results: Sequence[Result]) -> Result | None:
    """The best that the orders of any of the results give in `shop`."""
    fitting = (result for result in results if result.plan and sets_in(shop[0], result.instance))
    timed = (timing for result in fitting if (timing := carried_over(timing_of(result), shop)))
    return as_result(best) if (best := min(timed, key=rank_of, default=None)) else None


def _is_open(result: Result) -> bool:
    """Whether other orders may beat it."""
    settled = result.value_proved and (result.wip_proved or not minds_wip(result.variant))
    return not settled and result.status != "infeasible"


class _Same:
    """A result as a key, which equals only itself."""

    def __init__(self, result: Result) -> None:
        self.result = result

    def __hash__(self) -> int:
        return id(self.result)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.result is self.result


@lru_cache(maxsize=16)
def _levelled(given: tuple[_Same, ...]) -> tuple[Result, ...]:
    results = [each.result for each in given]
    fresh = {at for at, result in enumerate(results) if result.plan}
    for _ in range(MOST_ROUNDS):
        better: dict[int, Timing] = {}
        for source in sorted(fresh):
            open_ = [at for at, each in enumerate(results) if at != source and _is_open(each)]
            timing = timing_of(results[source]) if open_ else None
            for at in open_:
                carried = timing and carried_over(timing, (results[at].instance, results[at].variant))
                if carried and rank_of(carried) < rank(results[at]):
                    better[at] = min(better.get(at, carried), carried, key=rank_of)
        for at, timing in better.items():
            results[at] = as_result(timing, results[at])
        fresh = set(better)
    return tuple(results)
