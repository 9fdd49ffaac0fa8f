"""The order of a resource that holds several things at once, as integer variables."""

from collections.abc import Callable, Mapping
from itertools import product

from engine.graph import Resource
from engine.model import Sequencing
from engine.solvers.milp.program import Finding, Linear, Program, total


class Rings:
    """Each use that is `present` has a successor, and the heights of these arcs add up to at most the capacity.

    `lap(event)` is the cycle in which an event lies. So a height is a difference of laps, plus the `wraps`: how often
    the cycle ends between a use's give and its successor's take. A makespan has chains, each opened by a `first`.
    """

    def __init__(
        self, program: Program, resource: Resource, present: Mapping[int, Linear], lap: Callable[[int], Linear]
    ) -> None:
        self.program, self.resource, self.present, self.lap = program, resource, present, lap
        self.uses, self.cyclic = resource.uses, resource.problem.variant.cyclic
        uses, capacity = self.uses, resource.capacity
        self.follows = {pair: program.binary("follows") for pair in product(uses, repeat=2)}
        self.first = {number: 0 if self.cyclic else program.binary("first") for number in uses}
        self.wraps = {number: program.integer("wraps", 0, capacity) if self.cyclic else 0 for number in uses}
        for a in uses:
            program.equal(total(self.follows[b, a] for b in uses) + self.first[a], present[a])
            (program.equal if self.cyclic else program.at_least)(present[a], total(self.follows[a, b] for b in uses))
        program.at_least(capacity, total(self.first[a] + self.wraps[a] + self._crossings(a) for a in uses))

    def height(self, a: int, b: int) -> Linear:
        """Of the arc from a to b, if b is its successor."""
        return self.lap(self.uses[a].give) - self.lap(self.uses[b].take) + self.wraps[a]

    def forbid_empty_rings(self) -> None:
        """Operations that take no time could form a ring of height 0, which takes no unit."""
        instant = [number for number, use in self.uses.items() if self.resource.limits(use)[0] == 0]
        position = {number: self.program.real("position", 0, len(instant) - 1) for number in instant}
        for a, b in product(instant, repeat=2):
            waived = 1 - self.follows[a, b] + self.height(a, a)
            self.program.at_least(position[b] + len(instant) * waived, position[a] + 1)

    def sequencing(self, solution: Finding) -> Sequencing:
        chosen = [pair for pair, follows in self.follows.items() if solution.whole(follows)]
        following = {a: (b, solution.whole(self.height(a, b))) for a, b in chosen}
        firsts = [number for number, first in self.first.items() if solution.whole(first)]
        lasts = [number for number in self.uses if solution.whole(self.present[number]) and number not in following]
        following |= {last: (first, 1) for last, first in zip(lasts, firsts, strict=True)}
        return Sequencing.from_successors(following, self.cyclic)

    def _crossings(self, number: int) -> Linear:
        """How often the cycle ends during a use, if it is there."""
        if not self.cyclic:
            return 0
        take, give = self.lap(self.uses[number].take), self.lap(self.uses[number].give)
        self.program.at_least(give, take)
        if isinstance(self.present[number], int):
            return give - take
        crossings = self.program.real("crossings", 0, None)
        self.program.at_least(crossings + (give.upBound - take.lowBound) * (1 - self.present[number]), give - take)
        return crossings
