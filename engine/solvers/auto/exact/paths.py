"""Longest paths between all events: adding an arc, ruling out arcs, and saying why."""

from engine.arrays import Int32s
from engine.jit import inner
from engine.jit_vectors import copy_lanes, lanes_above, raise_lanes, u32, u64, zeros_below
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.state import Arcs, Edges, Paths, Trail
from engine.solvers.auto.exact.trail import assign, clash


@inner
def add_arc(trail: Trail, arcs: Arcs, paths: Paths, edges: Edges, arc: int) -> bool:
    """Put an arc in force, in the rows and blocks that it improves. False if it closes a positive circuit."""
    longest, counters, width = paths.longest, trail.counters, paths.longest.shape[1]
    tail, head, weight = u32(arcs.tail[arc]), u32(arcs.head[arc]), arcs.weight[arc]
    if longest[tail, head] >= weight:
        return True
    if longest[head, tail] + weight > 0:
        return clash(trail, arcs.literal[arc] ^ 1, s.BY_ARC, arc)
    edge = edges.out[u32(edges.end[tail])]
    edge[0], edge[1], edge[2], edge[3] = head, weight, trail.position[u32(arcs.literal[arc] >> 1)], arc
    edges.log[counters[s.EDGES]] = tail
    edges.end[tail] += 1
    counters[s.EDGES] += 1
    blocks, count = 0, u64(0)
    for block in range(width // s.LANES):
        column = block * s.LANES
        blocks |= (lanes_above(longest, head * width + column, weight, longest, tail * width + column) != 0) << block
    for node in range(u64(longest.shape[0])):  # without a branch, which would be hard to predict
        lead = longest[node, tail] + weight
        paths.improved[count, 0], paths.improved[count, 1] = node, lead
        count += u64(lead > longest[node, head])
    for at in range(count):
        node = u32(paths.improved[at, 0])
        paths.dirty[node] |= blocks
        if paths.saved_in[node] != counters[s.EPOCH] and counters[s.LEVEL]:
            copy_row(paths.row_log, counters[s.ROWS], longest, node)
            paths.saved_in[node], paths.row_of[counters[s.ROWS]] = counters[s.EPOCH], node
            counters[s.ROWS] += 1
    while blocks:
        column = zeros_below(blocks) * s.LANES
        blocks &= blocks - 1
        for at in range(count):
            raise_lanes(longest, paths.improved[at, 0] * width + column, head * width + column, paths.improved[at, 1])
    return True


@inner
def copy_row(target: Int32s, to: int, source: Int32s, row: int) -> None:
    width = source.shape[1]
    for column in range(0, width, s.LANES):
        copy_lanes(target, to * width + column, source, row * width + column)


@inner
def rule_out_arcs(trail: Trail, arcs: Arcs, paths: Paths) -> None:
    """Make false the literal of each arc that would now close a positive circuit."""
    width, count = paths.longest.shape[1], u64(0)
    for node in range(paths.longest.shape[0]):
        blocks, paths.dirty[node] = paths.dirty[node], 0
        while blocks:
            cell = node * width + zeros_below(blocks) * s.LANES
            blocks &= blocks - 1
            passed = lanes_above(paths.longest, cell, 0, paths.limit, cell)
            paths.passed[count, 0], paths.passed[count, 1], paths.passed[count, 2] = node, cell - node * width, passed
            count += u64(passed != 0)
    for at in range(count):
        passed = paths.passed[at, 2]
        while passed:
            _move_front(
                trail,
                arcs,
                paths,
                u32(paths.passed[at, 0]),
                u32(paths.passed[at, 1] + zeros_below(passed)),
            )
            passed &= passed - 1


@inner
def _move_front(trail: Trail, arcs: Arcs, paths: Paths, row: int, column: int) -> None:
    queue, length = paths.queue, paths.longest[row, column]
    old = new = paths.front[row, column]
    while queue[new] >= 0 and length + arcs.weight[queue[new]] > 0:
        new += 1
    log = paths.front_log[trail.counters[s.FRONTS]]
    log[0], log[1], log[2], log[3] = row, column, old, paths.limit[row, column]
    trail.counters[s.FRONTS] += 1
    paths.front[row, column] = new
    paths.limit[row, column] = s.NO_LIMIT if queue[new] < 0 else -arcs.weight[queue[new]]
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
        node = u32(deque[front])
        front = (front + 1) & mask
        edges.via[node, 1], reached = 0, edges.length[node]
        for at in range(u32(edges.first[node]), u32(edges.end[node])):
            edge = edges.out[at]
            if edge[2] >= before:
                break
            head, length = u32(edge[0]), reached + edge[1]
            if length + paths.longest[head, u32(target)] <= needed:
                continue
            if edges.reached[head] != visit:
                edges.reached[head], edges.via[head, 1] = visit, 0
            elif length <= edges.length[head]:
                continue
            edges.length[head], edges.via[head, 0] = length, edge[3]
            if not edges.via[head, 1]:
                edges.via[head, 1] = 1
                if trail.level[u32(arcs.literal[u32(edge[3])] >> 1)]:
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
