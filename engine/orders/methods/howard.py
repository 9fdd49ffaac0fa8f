"""Howard's policy iteration, as in Groenemeyer's Procedure 3.3.1."""

from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.orders.methods.graph import OnePass


def howard(graph: OnePass) -> Fraction:
    into = np.argsort(graph.head, kind="stable")
    return Fraction(*_iterate(graph, into, np.searchsorted(graph.head[into], np.arange(graph.nodes + 1))))


@compiled
def _iterate(graph: OnePass, into: Int64s, first_into: Int64s) -> tuple[int, int]:
    """A policy is one arc out of each node. Labels are path lengths times the cycle time's denominator."""
    policy, label = np.full(graph.nodes, -1, np.int64), np.zeros(graph.nodes, np.int64)
    for arc in range(len(graph.tail)):
        if policy[graph.tail[arc]] < 0 or graph.delay[arc] > graph.delay[policy[graph.tail[arc]]]:
            policy[graph.tail[arc]] = arc
    delay, height, improved = -1, 0, True
    while improved:
        start, longer, taller = _best_circuit(graph, policy)
        if height == 0 or longer * height > delay * taller:
            delay, height = longer, taller
            _lead_to(graph, into, first_into, policy, label, start, delay, height)
        improved = False
        for arc in range(len(graph.tail) - 1, -1, -1):
            length = label[graph.head[arc]] + graph.delay[arc] * height - graph.height[arc] * delay
            if length > label[graph.tail[arc]]:
                label[graph.tail[arc]], policy[graph.tail[arc]], improved = length, arc, True
    return max(delay, 0), height


@compiled
def _best_circuit(graph: OnePass, policy: Int64s) -> tuple[int, int, int]:
    """A node of the policy's circuit of greatest value, and that circuit's delay and height."""
    seen_from = np.full(graph.nodes, -1, np.int64)
    best, best_delay, best_height = -1, 0, 1
    for start in range(graph.nodes):
        node = start
        while seen_from[node] < 0:
            seen_from[node], node = start, graph.head[policy[node]]
        if seen_from[node] == start:
            at, delay, height = graph.head[policy[node]], graph.delay[policy[node]], graph.height[policy[node]]
            while at != node:
                at, delay, height = (
                    graph.head[policy[at]],
                    delay + graph.delay[policy[at]],
                    height + graph.height[policy[at]],
                )
            if best < 0 or delay * best_height > best_delay * height:
                best, best_delay, best_height = node, delay, height
    return best, best_delay, best_height


@compiled
def _lead_to(
    graph: OnePass, into: Int64s, first_into: Int64s, policy: Int64s, label: Int64s, start: int, delay: int, height: int
) -> None:
    """Lines 14 to 23: nodes whose policy reaches `start` keep it, the others are led to them, and all get labels."""
    reached, queue = np.zeros(graph.nodes, np.int64), np.empty(graph.nodes, np.int64)
    reached[start], queue[0], label[start], queued = 1, start, 0, 1
    for any_arc in range(2):
        turn = 0
        while turn < queued:
            node = queue[turn]
            for arc in into[first_into[node] : first_into[node + 1]]:
                tail = graph.tail[arc]
                if not reached[tail] and (any_arc or policy[tail] == arc):
                    label[tail] = label[node] + graph.delay[arc] * height - graph.height[arc] * delay
                    reached[tail], policy[tail], queue[queued] = 1, arc, tail
                    queued += 1
            turn += 1
