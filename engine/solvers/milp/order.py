"""The order of one resource, as integer variables."""

from collections.abc import Mapping
from functools import cached_property
from itertools import combinations, permutations
from typing import NamedTuple

from engine.model import Sequencing
from engine.solvers.milp.program import Finding, Linear, Program, total


class Take(NamedTuple):
    """When a use takes the resource, in cycles. `present` is 1, or a binary if the use is optional."""

    begin: Linear
    earliest: int
    latest: int
    present: Linear = 1

    @property
    def certain(self) -> bool:
        return isinstance(self.present, int)


class Order:
    """Hanen's height K(a, b) = 1 - K(b, a) of each pair, written as `1 - before(a, b) + lap(a) - lap(b)`.

    So the cycle is cut open: `before` orders the uses within one pass, and a lap says which pass serves repetition
    0. The cut lies at a use that is sure to be there, or else at time 0, which gives each order one description.
    """

    def __init__(self, program: Program, uses: Mapping[int, Take], cyclic: bool) -> None:
        self.program, self.uses, self.cyclic = program, uses, cyclic
        self.opener = next((number for number, use in uses.items() if use.certain), None) if cyclic else None
        self.lap = {number: self._lap(use) if cyclic and number != self.opener else 0 for number, use in uses.items()}
        self.before: dict[tuple[int, int], Linear] = {}
        for a, b in combinations(uses, 2):
            self.before[a, b] = int(a == self.opener) if self.opener in (a, b) else program.binary("before")
            self.before[b, a] = 1 - self.before[a, b]

    def height(self, a: int, b: int) -> Linear:
        return 1 if a == b else 1 - self.before[a, b] + self.lap[a] - self.lap[b]

    def absent(self, a: int, b: int) -> Linear:
        """0 if both uses are there, and at least 1 if not."""
        return 2 - self.uses[a].present - self.uses[b].present

    def forbid_rings(self) -> None:
        """Times order the uses that take time; those that take none could each come before the next, in a ring."""
        count = len(self.uses)
        position = {number: self.program.real("position", 0, count - 1) for number in self.uses}
        for (a, b), before in self.before.items():
            self.program.at_least(position[b] + count * (1 - before), position[a] + 1)

    @cached_property
    def first(self) -> dict[int, Linear]:
        """Whether a use opens the pass."""
        if self.opener is not None:
            return {number: int(number == self.opener) for number in self.uses}
        first = {number: self.program.binary("first") for number in self.uses}
        self.program.at_least(1, total(first.values()))
        return first

    @cached_property
    def follows(self) -> dict[tuple[int, int], Linear]:
        """Whether b comes directly after a. In a cycle the first follows the last, and a lone use follows itself."""
        program, uses = self.program, self.uses
        follows = {pair: program.binary("follows") for pair in permutations(uses, 2)}
        for (a, b), variable in follows.items():
            program.at_least(self.before[a, b] + (self.first[b] if self.cyclic else 0), variable)
        for a in uses:
            follows[a, a] = program.binary("alone") if self.cyclic else 0
        for a, use in uses.items():
            inward, outward = total(follows[b, a] for b in uses), total(follows[a, b] for b in uses)
            if self.cyclic:
                program.at_least(self.first[a], follows[a, a])
                program.equal(inward, use.present)
                program.equal(outward, use.present)
            else:
                program.equal(inward + self.first[a], use.present)
                program.at_least(use.present, outward)
        return follows

    def sequencing(self, solution: Finding) -> Sequencing:
        present = [number for number, use in self.uses.items() if solution.whole(use.present)]
        return Sequencing.from_heights(present, lambda a, b: solution.whole(self.height(a, b)), self.cyclic)

    def _lap(self, use: Take) -> Linear:
        cut = Take(0, 0, 0) if self.opener is None else self.uses[self.opener]
        lap = self.program.integer("lap", use.earliest - cut.latest - 1, use.latest - cut.earliest)
        self.program.at_least(use.begin - lap, cut.begin)
        self.program.at_least(cut.begin + 1, use.begin - lap)
        return lap
