"""Longest paths between all events: adding an arc, ruling out arcs, and saying why."""

import numpy as np

from engine.arrays import Int32s
from engine.jit import inner
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.state import Arcs, Edges, Paths, Trail
from engine.solvers.auto.exact.trail import assign, clash


@inner
def add_arc(trail: Trail, arcs: Arcs, paths: Paths, edges: Edges, arc: int) -> bool:
    """Put an arc in force, by one pass over each row that it improves. False if it closes a positive circuit."""
    longest, counters = paths.longest, trail.counters
    tail, head, weight = arcs.tail[arc], arcs.head[arc], arcs.weight[arc]
    if longest[tail, head] >= weight:
        return True
    if longest[head, tail] + weight > 0:
        return clash(trail, arcs.literal[arc] ^ 1, s.BY_ARC, arc)
    edges.log[counters[s.EDGES], 0], edges.log[counters[s.EDGES], 1] = arc, edges.newest[tail]
    edges.newest[tail] = counters[s.EDGES]
    counters[s.EDGES] += 1
    onward, width = paths.onward, longest.shape[1]
    for j in range(width):  # a copy, as a row of the same array would keep the compiler from vectorising
        onward[j] = longest[head, j]
    for node in range(longest.shape[0]):
        row = longest[node]
        lead = np.int32(row[tail] + weight)
        if lead <= row[head]:
            continue
        if paths.saved_in[node] != counters[s.EPOCH] and counters[s.LEVEL]:
            saved = paths.row_log[counters[s.ROWS]]
            for j in range(width):
                saved[j] = row[j]
            paths.saved_in[node], paths.row_of[counters[s.ROWS]] = counters[s.EPOCH], node
            counters[s.ROWS] += 1
        for j in range(width):
            row[j] = max(row[j], np.int32(lead + onward[j]))
        paths.dirty[node] = 1
    return True


@inner
def rule_out_arcs(trail: Trail, arcs: Arcs, paths: Paths) -> None:
    """Make false the literal of each arc that would now close a positive circuit."""
    queue, counters, width = paths.queue, trail.counters, paths.longest.shape[1]
    for node in range(paths.longest.shape[0]):
        if not paths.dirty[node]:
            continue
        paths.dirty[node] = 0
        row, limit = paths.longest[node], paths.limit[node]
        passed = np.int32(0)
        for j in range(width):
            passed = np.int32(passed + np.int32(row[j] > limit[j]))
        j = -1
        for _ in range(passed):
            j += 1
            while row[j] <= limit[j]:
                j += 1
            old = new = paths.front[node, j]
            while queue[new] >= 0 and row[j] + arcs.weight[queue[new]] > 0:
                new += 1
            log = paths.front_log[counters[s.FRONTS]]
            log[0], log[1], log[2], log[3] = node, j, old, limit[j]
            counters[s.FRONTS] += 1
            paths.front[node, j] = new
            limit[j] = s.NO_LIMIT if queue[new] < 0 else -arcs.weight[queue[new]]
            for at in range(new - 1, old - 1, -1):  # the strongest conclusion first makes the others' arcs redundant
                if trail.value[arcs.literal[queue[at]]] == 0:
                    assign(trail, arcs.literal[queue[at]] ^ 1, s.BY_ARC, queue[at])


@inner
def explain_arc(trail: Trail, arcs: Arcs, paths: Paths, edges: Edges, arc: int, before: int, out: Int32s) -> int:
    """List the literals of a path that closes a positive circuit with `arc`, among those assigned before `before`.

    Sets `real[FLOOR]`: only a circuit of negative height stops being positive as the period shrinks.
    """
    source, node, delay, height = arcs.head[arc], arcs.tail[arc], arcs.delay[arc], arcs.height[arc]
    size = explain_path(trail, arcs, paths, edges, source, node, -arcs.weight[arc], before, out)
    while node != source:
        step = edges.via[node, 0]
        node, delay, height = arcs.tail[step], delay + arcs.delay[step], height + arcs.height[step]
    trail.real[s.FLOOR] = max(delay / height, 0.0) if height < 0 else 0.0
    return size


@inner
def explain_path(
    trail: Trail,
    arcs: Arcs,
    paths: Paths,
    edges: Edges,
    source: int,
    target: int,
    needed: int,
    before: int,
    out: Int32s,
) -> int:
    """List the literals of a path that is longer than `needed`, and leave it in `edges.via` and `edges.length`.

    Breadth first in the number of literals, pruned by the matrix.
    """
    deque, mask = edges.deque, len(edges.deque) - 1
    trail.counters[s.VISIT] += 1
    visit, front, back = trail.counters[s.VISIT], 0, 1
    deque[0], edges.reached[source], edges.length[source] = source, visit, 0
    while front != back and edges.reached[target] != visit:
        node = deque[front]
        front = (front + 1) & mask
        edges.via[node, 1] = 0
        edge = edges.newest[node]
        while edge >= 0:
            step, edge = edges.log[edge, 0], edges.log[edge, 1]
            head, length, variable = arcs.head[step], edges.length[node] + arcs.weight[step], arcs.literal[step] >> 1
            if length + paths.longest[head, target] <= needed or trail.position[variable] >= before:
                continue
            if edges.reached[head] != visit:
                edges.reached[head], edges.via[head, 1] = visit, 0
            elif length <= edges.length[head]:
                continue
            edges.length[head], edges.via[head, 0] = length, step
            if not edges.via[head, 1]:
                edges.via[head, 1] = 1
                if trail.level[variable]:
                    deque[back] = head
                    back = (back + 1) & mask
                else:
                    front = (front - 1) & mask
                    deque[front] = head
    size, node = 0, target
    while node != source:
        step = edges.via[node, 0]
        node = arcs.tail[step]
        if arcs.literal[step]:
            out[size] = arcs.literal[step]
            size += 1
    return size
