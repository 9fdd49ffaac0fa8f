"""Groenemeyer's arc-pair algorithm (3.5) on any graph: reduce it to its back arcs, and insert them one by one."""

from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.orders.methods.graph import OnePass
from engine.solvers.published.groenemeyer.arc_pairs import insert_pairs
from engine.solvers.published.groenemeyer.state import NO_PATH


def arc_pairs(graph: OnePass) -> Fraction:
    return Fraction(*insert_pairs(between_back_arcs(graph), np.empty(len(graph.back))))


@compiled
def between_back_arcs(graph: OnePass) -> Int64s:
    """For each two back arcs, the longest path within one cycle from the first one to the second, and over it."""
    count = len(graph.back)
    lengths, reached = np.full((count, count), NO_PATH, np.int64), np.empty(graph.nodes, np.int64)
    for p in range(count):
        reached[:] = NO_PATH
        reached[graph.head[graph.back[p]]] = 0
        for arc in range(len(graph.tail)):
            if graph.height[arc] == 0 and reached[graph.tail[arc]] != NO_PATH:
                reached[graph.head[arc]] = max(reached[graph.head[arc]], reached[graph.tail[arc]] + graph.delay[arc])
        for q in range(count):
            if reached[graph.tail[graph.back[q]]] != NO_PATH:
                lengths[p, q] = reached[graph.tail[graph.back[q]]] + graph.delay[graph.back[q]]
    return lengths
