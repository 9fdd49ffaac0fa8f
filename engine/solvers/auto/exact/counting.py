"""A capacity as counts: whenever a use begins, no more than so many have begun and not ended."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.solvers.auto.exact.distances import Distances
from engine.solvers.auto.exact.formula import Gap
from engine.solvers.auto.exact.state import FALSE, TRUE


class Spell(NamedTuple):
    """If `present`, a use holds a unit from `lead` ticks before the event `take` until the event `give`."""

    present: int
    take: int
    give: int
    lead: int = 0


def add_counts(
    distances: Distances, spells: Sequence[Spell], capacity: int, cyclic: bool
) -> Iterator[tuple[int, int, int]]:
    """Yields the literals "a has ended when b begins", each after the takes of a and b.

    Of spells that begin together, the first in the list counts as the earlier. One of no length holds nothing.
    """
    formula = distances.formula
    if sum(distances.sure_height(Gap(give, take, lead)) if cyclic else 1 for _, take, give, lead in spells) <= capacity:
        return
    for b, late in enumerate(spells):
        rivals = []
        for a, early in enumerate(spells):
            ended = Gap(early.give, late.take, late.lead)
            first = distances.least_height(Gap(early.take, late.take, late.lead - early.lead))
            heights = range(first, distances.sure_height(ended))
            rivals += [(a, ended, k) for k in heights if cyclic or k == 0]
        formula.check_size(len(rivals))
        if len(rivals) <= capacity:
            continue
        overlaps = []
        for a, ended, k in rivals:
            if (begun := _has_begun(distances, spells, a, b, k)) != FALSE:
                over = distances.holds(ended, k)
                overlaps.append(formula.all_of([spells[a].present, begun, over ^ 1]))
                if over > FALSE and a != b:
                    yield spells[a].take, late.take, over
        formula.at_most(capacity, overlaps)


def _has_begun(distances: Distances, spells: Sequence[Spell], a: int, b: int, k: int) -> int:
    """The literal that `a` begins before `b` does `k` cycles on, or is that very spell."""
    if a == b:
        return TRUE if k >= 0 else FALSE
    if a > b:
        return _has_begun(distances, spells, b, a, -k) ^ 1
    return distances.holds(Gap(spells[a].take, spells[b].take, spells[b].lead - spells[a].lead), k)
