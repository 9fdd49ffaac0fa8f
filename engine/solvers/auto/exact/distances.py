"""How many cycles apart two events can be, and literals that compare their times."""

import math
from fractions import Fraction

import numpy as np

from engine.solvers.auto.exact.formula import Formula, Gap
from engine.solvers.auto.exact.state import FALSE, TRUE


class Distances:
    """What the formula's certain arcs imply at every period from `least` to `most`. `span` is the widest distance.

    Where all times are `whole` ticks, "later" means a tick later, which tells the search more than a strict arc.
    `comparisons` has a row for each literal of `holds`: the tail, head, delay and height of its arc, and itself.
    """

    def __init__(self, formula: Formula, least: Fraction, most: Fraction, whole: bool) -> None:
        self.formula, self.least, self.most, self.whole = formula, float(least), float(most), whole
        self.comparisons: list[tuple[int, int, int, int, int]] = []
        self._literals: dict[tuple[int, int, int, int], int] = {}
        longest = np.full((formula.nodes, formula.nodes), -np.inf)
        np.fill_diagonal(longest, 0)
        for tail, head, delay, height, literal, _ in formula.arcs:
            if literal == TRUE and tail != head:
                longest[tail, head] = max(longest[tail, head], self._in_cycles(delay) - height)
        for via in range(len(longest)):
            np.maximum(longest, longest[:, via, None] + longest[via], out=longest)
            np.minimum(longest, 1e6, out=longest)  # a positive circuit, which the search will find for itself
        self.span = float(np.abs(longest[np.isfinite(longest)]).max()) if longest.diagonal().max() < 1e-6 else 0.0
        self._longest: list[list[float]] = longest.tolist()

    def least_height(self, *gaps: Gap) -> int:
        """Below this height, one of the arcs cannot hold."""
        node, offset = self.formula.node, self.formula.offset
        circuit = max(
            self._longest[node[head]][node[tail]] + self._in_cycles(delay + offset[tail] - offset[head])
            for tail, head, delay, _ in gaps
        )
        return math.ceil(circuit - 1e-7)

    def sure_height(self, gap: Gap) -> int:
        """From this height on, the arc holds anyway."""
        node, offset, (tail, head, delay, _) = self.formula.node, self.formula.offset, gap
        return math.ceil(-self._longest[node[tail]][node[head]] - self._in_cycles(offset[head] - offset[tail] - delay))

    def holds(self, gap: Gap, height: int) -> int:
        """The literal that is true exactly if the times keep to this arc."""
        formula, (tail, head, delay, _) = self.formula, gap
        key = formula.node[tail], formula.node[head], delay + formula.offset[tail] - formula.offset[head], height
        if (literal := self._literals.get(key)) is not None:
            return literal
        if height >= self.sure_height(gap):
            return TRUE
        if height < self.least_height(gap):
            return FALSE
        literal = self._literals[key] = formula.literal()
        formula.arc(literal, gap, height)
        formula.arc(literal ^ 1, Gap(head, tail, self.whole - delay, not self.whole), -height)
        self.comparisons.append((tail, head, delay, height, literal))
        return literal

    def _in_cycles(self, delay: int) -> float:
        return delay / (self.most if delay > 0 else self.least)
