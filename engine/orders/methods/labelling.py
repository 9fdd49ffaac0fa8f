"""Smutnicki's way (sections 5 and 6): lower bounds from paths, and a labelling that tries one cycle time."""

from bisect import bisect_left
from fractions import Fraction

import numpy as np

from engine.jit import compiled
from engine.orders.methods.graph import OnePass
from engine.orders.methods.pairs import between_back_arcs


def labelling(graph: OnePass) -> Fraction:
    """The bound is tried first, and mostly holds. If not, bisection goes over whole numbers and then fractions."""

    def holds(cycle: Fraction | int) -> bool:
        return _labels_settle(graph, cycle.numerator, cycle.denominator)

    bound = lower_bounds(graph)[1]
    if holds(bound):
        return bound
    wholes = range(bound // 1, int(graph.delay[graph.delay > 0].sum()) + 1)
    whole = wholes[bisect_left(wholes, True, key=holds)]
    value = Fraction(whole)
    for height in range(2, len(graph.back) + 1):  # the height of the critical circuit
        delays = range((whole - 1) * height + 1, -(-value * height // 1))
        if delays and holds(Fraction(delays[-1], height)):
            least = bisect_left([Fraction(delay, height) for delay in delays], True, key=holds)
            value = Fraction(delays[least], height)
    return value


def lower_bounds(graph: OnePass) -> tuple[Fraction, Fraction]:
    """(16) and (17), for sequences of one back arc and of two."""
    lengths = between_back_arcs(graph)
    return Fraction(max(int(lengths.diagonal().max()), 0)), Fraction(max(int((lengths + lengths.T).max()), 0), 2)


@compiled
def _labels_settle(graph: OnePass, delay: int, height: int) -> bool:
    """Whether H has no circuit of positive length at this cycle time: one pass for each back arc must do."""
    start = np.zeros(graph.nodes, np.int64)
    for _ in range(len(graph.back) + 2):
        changed = False
        for arc in range(len(graph.tail)):
            length = start[graph.tail[arc]] + graph.delay[arc] * height - graph.height[arc] * delay
            if length > start[graph.head[arc]]:
                start[graph.head[arc]], changed = length, True
        if not changed:
            return True
    return False
