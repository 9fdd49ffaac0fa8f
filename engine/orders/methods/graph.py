"""An event graph in the form that the papers assume: one cycle without circuits, and arcs into the next cycle."""

from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from engine.arrays import Int64s
from engine.model import SolverError

MOST_BACK_ARCS = 1_000

Row = tuple[int, int, int, int]
"""Tail, head, delay and height."""

_UPPER_LIMIT = "these methods take no upper limit on a time, such as a max_time, no-wait or a link may set"


class OnePass(NamedTuple):
    """A strongly connected graph whose arcs are sorted by tail. An arc of height 0 leads to a higher node, and the
    `back` arcs have a height of 1. Node 0 has a path of height 0 to every other."""

    nodes: int
    tail: Int64s
    head: Int64s
    delay: Int64s
    height: Int64s
    back: Int64s


def one_pass(arcs: Sequence[Row]) -> OnePass:
    """A graph with the same least cycle time as `arcs`, which must have one."""
    rows = _in_single_cycles(_without_rigid_pairs(_retimed(arcs)))
    forward = nx.DiGraph((tail, head) for tail, head, _, height in rows if height == 0)
    forward.add_nodes_from(end for row in rows for end in row[:2])
    number = {node: place for place, node in enumerate(nx.topological_sort(forward), start=1)}
    sink, total = len(number) + 1, sum(abs(row[2]) for row in rows)
    if total * (sum(row[3] for row in rows) + 2) ** 2 > 2**60:
        raise SolverError("the times are too large or too fine for these methods")
    rows = [(number[tail], number[head], delay, height) for tail, head, delay, height in rows]
    rows += [(0, number[node], 0, 0) for node in forward if not forward.in_degree(node)]
    rows += [(number[node], sink, 0, 0) for node in forward if not forward.out_degree(node)]
    rows.append((sink, 0, -total, 1))  # it joins the graph up, and lies on no circuit that counts
    tail, head, delay, height = np.array(sorted(rows), np.int64).T.copy()
    return OnePass(sink + 1, tail, head, delay, height, np.flatnonzero(height).astype(np.int64))


def _retimed(arcs: Sequence[Row]) -> list[Row]:
    """The arcs on circuits, with the events' repetitions renumbered so that no height is negative."""
    graph: nx.MultiDiGraph = nx.MultiDiGraph((tail, head, {"weight": height}) for tail, head, _, height in arcs)
    laps: dict[int, tuple[int, int]] = {}
    for number, events in enumerate(nx.strongly_connected_components(graph)):
        try:
            reached = nx.single_source_bellman_ford_path_length(graph.subgraph(events).copy(), min(events))
        except nx.NetworkXUnbounded:
            raise SolverError(_UPPER_LIMIT) from None
        laps |= {event: (number, lap) for event, lap in reached.items()}
    return [(a, b, delay, height + laps[a][1] - laps[b][1]) for a, b, delay, height in arcs if laps[a][0] == laps[b][0]]


def _without_rigid_pairs(arcs: list[Row]) -> list[Row]:
    """Events that are a fixed time apart become one node. Of parallel arcs of one height, the longest stays."""
    graph = nx.DiGraph((tail, head, {"delay": delay}) for tail, head, delay, height in arcs if height == 0)
    graph.add_nodes_from(end for row in arcs for end in row[:2])
    node: dict[int, int] = {}
    offset = {}
    for events in nx.strongly_connected_components(graph):
        node |= dict.fromkeys(events, first := min(events))
        offset[first] = 0
        for tail, head in nx.bfs_edges(graph.subgraph(events), first) if len(events) > 1 else ():
            offset[head] = offset[tail] + graph[tail][head]["delay"]
    longest: dict[tuple[int, int, int], int] = {}
    for tail, head, delay, height in arcs:
        ends, delay = (node[tail], node[head], height), delay + offset[tail] - offset[head]
        if height or ends[0] != ends[1]:
            longest[ends] = max(delay, longest.get(ends, delay))
        elif delay:
            raise SolverError(_UPPER_LIMIT)
    return [(tail, head, delay, height) for (tail, head, height), delay in longest.items()]


def _in_single_cycles(arcs: list[Row]) -> list[Row]:
    """An arc that spans several cycles becomes a chain through new nodes."""
    if sum(row[3] for row in arcs) > MOST_BACK_ARCS:
        raise SolverError(f"these methods take at most {MOST_BACK_ARCS:,} arcs into the next cycle")
    rows: list[Row] = []
    for tail, head, delay, height in arcs:
        for _ in range(height - 1):
            rows.append((tail, -len(rows) - 1, 0, 1))
            tail = rows[-1][1]
        rows.append((tail, head, delay, min(height, 1)))
    return rows
