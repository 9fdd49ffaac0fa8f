"""Kats and Levner's parametric critical path, as in Groenemeyer's Procedure 3.4.1."""

from fractions import Fraction

import numpy as np

from engine.jit import compiled
from engine.orders.methods.graph import OnePass
from engine.solvers.published.groenemeyer.state import NO_PATH


def parametric_path(graph: OnePass) -> Fraction:
    return Fraction(*_least_value(graph))


@compiled
def _least_value(graph: OnePass) -> tuple[int, int]:
    """A node's label is the greatest of `terms[b, node] - b x cycle time`.

    A round is one pass over the arcs into the next cycle and one over the others, and adds one term. The thesis makes
    a round for each node; as no path without a circuit has more terms than there are back arcs, that many will do.
    """
    rounds = min(len(graph.back), graph.nodes - 1)
    terms = np.full((rounds + 1, graph.nodes), NO_PATH, np.int64)
    terms[0, 0] = 0
    for b in range(rounds + 1):
        for arc in graph.back[: len(graph.back) if b else 0]:
            if terms[b - 1, graph.tail[arc]] != NO_PATH:
                length = terms[b - 1, graph.tail[arc]] + graph.delay[arc]
                terms[b, graph.head[arc]] = max(terms[b, graph.head[arc]], length)
        for arc in range(len(graph.tail)):
            if graph.height[arc] == 0 and terms[b, graph.tail[arc]] != NO_PATH:
                terms[b, graph.head[arc]] = max(terms[b, graph.head[arc]], terms[b, graph.tail[arc]] + graph.delay[arc])

    # (3.14): only a last term, taken along a back arc, can exceed a label. Some term of the head must cover it.
    delay, height = 0, 1
    for arc in graph.back:
        if terms[rounds, graph.tail[arc]] == NO_PATH:
            continue
        length, head = terms[rounds, graph.tail[arc]] + graph.delay[arc], graph.head[arc]
        excess, cycles = length - terms[0, head], rounds + 1
        for b in range(1, rounds + 1):
            if terms[b, head] != NO_PATH and (length - terms[b, head]) * cycles < excess * (rounds + 1 - b):
                excess, cycles = length - terms[b, head], rounds + 1 - b
        if excess * height > delay * cycles:
            delay, height = excess, cycles
    return delay, height
