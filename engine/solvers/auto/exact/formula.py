"""A formula: literals, the arcs that they put in force, and clauses between them."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Int8s, Int64s
from engine.solvers.auto.exact.state import FALSE, NO_HEIGHT, TRUE

MAX_ARCS = 600_000
MAX_CLAUSES = 150_000
"""Only counts and successors are held to this."""


class TooLargeError(Exception):
    """The formula would be too large to be of use, or the time ran out while it was built."""


class Gap(NamedTuple):
    """An arc without its height. A `strict` one may not lie on a circuit of no delay and no height: that is a swap."""

    tail: int
    head: int
    delay: int
    strict: bool = False


class Load(NamedTuple):
    """`fixed` and the weights of the true literals add up to at most `periods` periods."""

    terms: list[tuple[int, int]]
    fixed: int
    periods: int


@dataclass
class Ordering:
    """The order of a resource's uses, which are numbered by their place in `uses`.

    A row (a, b, k, literal) of `heights` says that the arc from a to b has a height of at most k. `follows` has the
    literal "b directly follows a" where that matters. Under makespan, number `len(uses)` stands for the beginning.
    Uses with high `weights` are put in order sooner.
    """

    uses: list[int]
    present: list[int]
    take: list[int]
    heights: list[tuple[int, int, int, int]] = field(default_factory=list)
    follows: dict[tuple[int, int], int] = field(default_factory=dict)
    weights: list[float] = field(default_factory=list)

    @cached_property
    def table(self) -> Int64s:
        return np.array(self.heights, np.int64).reshape(-1, 4)

    def chosen_heights(self, value: Int8s) -> Int64s:
        """The height between each two uses in a full assignment."""
        side, true = len(self.uses) + 1, self.table[value[self.table[:, 3]] > 0]
        heights = np.full((side, side), NO_HEIGHT, np.int64)
        np.minimum.at(heights, (true[:, 0], true[:, 1]), true[:, 2])
        return heights


class Formula:
    """Arcs are given between events and kept between nodes: events a fixed time apart share one node.

    `flows` has the first and the last event of each part, if their total flow time is to be limited.
    """

    def __init__(self, node: list[int], offset: list[int], give_up: Callable[[], bool] = lambda: False) -> None:
        self.node, self.offset, self.give_up = node, offset, give_up
        self.nodes = max(node) + 1
        self.decidable: list[bool] = [False]
        self.arcs: list[tuple[int, int, int, int, int, bool]] = []
        self.clauses: list[list[int]] = []
        self.orderings: list[Ordering] = []
        self.loads: list[Load] = []
        self.flows: list[tuple[int, int]] = []

    @property
    def spread(self) -> int:
        """Into so many steps the finest time is cut, so that strict arcs of one step each never add up to it."""
        return self.nodes * max(len(self.flows), 1) + 1

    def check_size(self, more: int) -> None:
        """Called before about so many `more` clauses are added."""
        if len(self.arcs) > MAX_ARCS or len(self.clauses) + more > MAX_CLAUSES or self.give_up():
            raise TooLargeError

    def literal(self, decidable: bool = True) -> int:
        """A new literal. One that is not decidable follows from the others, and is false if it is left open."""
        self.decidable.append(decidable)
        return 2 * len(self.decidable) - 2

    def require(self, *literals: int) -> None:
        if TRUE not in literals:
            self.clauses.append([literal for literal in dict.fromkeys(literals) if literal != FALSE] or [FALSE])

    def all_of(self, conditions: Iterable[int]) -> int:
        """A literal that is true whenever all `conditions` are."""
        needed = [literal for literal in dict.fromkeys(conditions) if literal != TRUE]
        if len(needed) <= 1 or FALSE in needed:
            return FALSE if FALSE in needed else needed[0] if needed else TRUE
        literal = self.literal(decidable=False)
        self.require(literal, *(condition ^ 1 for condition in needed))
        return literal

    def just_if(self, conditions: Sequence[int]) -> int:
        """As `all_of`, and false otherwise."""
        literal = self.all_of(conditions)
        for condition in () if literal in conditions else conditions:
            self.require(literal ^ 1, condition)
        return literal

    def at_most(self, count: int, literals: Iterable[int]) -> None:
        weights = Counter(literal for literal in literals if literal != FALSE)
        if weights.total() > count:
            certain = weights.pop(TRUE, 0)
            self.loads.append(Load(list(weights.items()), certain - count, 0))

    def one_of(self, count: int) -> list[int]:
        """Literals of which exactly one is true."""
        if count <= 2:
            first = TRUE if count == 1 else self.literal()
            return [first, first ^ 1][:count]
        literals = [self.literal() for _ in range(count)]
        self.require(*literals)
        for a, b in combinations(literals, 2):
            self.require(a ^ 1, b ^ 1)
        return literals

    def arc(self, literal: int, gap: Gap, height: int = 0) -> None:
        if literal != FALSE:
            tail, head, delay, strict = gap
            delay += self.offset[tail] - self.offset[head]
            self.arcs.append((self.node[tail], self.node[head], delay, height, literal, strict))

    def at_least(self, tail: int, head: int, options: Sequence[tuple[int, int]]) -> None:
        """An arc whose delay is that of the true option; `options` are (literal, delay), and one of them holds."""
        delays = sorted({delay for _, delay in options})
        self.arc(TRUE, Gap(tail, head, delays[0]))
        reached = {delay: self.literal(decidable=False) for delay in delays[1:]}
        for delay, literal in reached.items():
            self.arc(literal, Gap(tail, head, delay))
            self.require(literal, *(option for option, less in options if less < delay))
        for weaker, stronger in pairwise(reached.values()):
            self.require(stronger ^ 1, weaker)
        for option, delay in options:
            self.require(option ^ 1, reached.get(delay, TRUE))
