"""A whole robot cycle: whether it can run (section 3.2), its cycle time and its critical moves (section 3.5)."""

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.published.groenemeyer.arc_pairs import insert_pairs
from engine.solvers.published.groenemeyer.state import EMPTY, NO_PATH, Cell


@compiled
def positions(cycle: Int64s) -> Int64s:
    position = np.empty(len(cycle), np.int64)
    for place in range(len(cycle)):
        position[cycle[place]] = place
    return position


@compiled
def holders(cell: Cell, cycle: Int64s) -> Int64s:
    """The move whose part each machine holds between the end of `cycle` and its start, or EMPTY."""
    holder = np.full(len(cell.travel), EMPTY, np.int64)
    for move in cycle:
        holder[cell.source[move]] = EMPTY
        if cell.target[move] < cell.machines:
            holder[cell.target[move]] = move
    return holder


@compiled
def blocking_feasible(cell: Cell, cycle: Int64s) -> bool:
    """Definition 3.2.1: each move finds its part, and an empty machine to put it on."""
    holder = holders(cell, cycle)
    for move in cycle:
        source, target = cell.source[move], cell.target[move]
        if (source < cell.machines and holder[source] != move - 1) or holder[target] != EMPTY:
            return False
        holder[source] = EMPTY
        if target < cell.machines:
            holder[target] = move
    return True


@compiled
def opening(cell: Cell, cycle: Int64s) -> int:
    """A position from which the cycle keeps the height, or -1. The thesis would always open with the first job."""
    position, count, parts = positions(cycle), len(cycle), len(cell.first)
    span = np.zeros(parts, np.int64)
    for part in range(parts):
        for move in range(cell.first[part], cell.last[part]):
            step = position[move + 1] - position[move]
            span[part] += step if step > 0 else step + count
        if cell.job_height and span[part] >= cell.job_height * count:
            return -1
    for begin in range(count):
        if cell.source[cycle[begin]] >= cell.machines:
            fits = True
            for part in range(parts if cell.shop_height else 0):
                wait = position[cell.first[part]] - begin
                fits &= (wait if wait >= 0 else wait + count) + span[part] < cell.shop_height * count
            if fits:
                return begin
    return -1


@compiled
def cycle_time(cell: Cell, cycle: Int64s, critical: Int64s) -> tuple[int, int]:
    """The least cycle time of a blocking-feasible cycle, as a fraction. `critical`, unless empty, marks moves."""
    position, count = positions(cycle), len(cycle)
    onward, fetch, fetched = np.empty(count, np.int64), np.empty(count, np.int64), np.zeros(count, np.int64)
    into, out_of = np.zeros(cell.machines + 1, np.int64), np.full(cell.machines + 1, count - 1, np.int64)
    pairs = 1
    for place in range(count):
        move, following = cycle[place], cycle[place + 1 if place + 1 < count else 0]
        onward[place] = cell.carry[move] + cell.travel[cell.target[move], cell.source[following]]
        fetch[place] = cell.carry[move] + cell.stay[move]
        if cell.target[move] < cell.machines:
            if position[move + 1] > place:
                fetched[place] = position[move + 1]
            else:
                into[pairs], out_of[pairs] = position[move + 1], place
                pairs += 1

    depart, whole = np.full((pairs, count), NO_PATH, np.int64), np.empty(pairs, np.int64)
    for pair in range(pairs):
        whole[pair] = fetch[out_of[pair]] if pair else onward[count - 1]
        row = depart[pair]
        row[into[pair]] = 0
        for place in range(into[pair], count - 1):
            row[place + 1] = max(row[place + 1], row[place] + onward[place])
            if fetched[place]:
                row[fetched[place]] = row[place] + fetch[place]
    lengths, x = np.full((pairs, pairs), NO_PATH, np.int64), np.empty(pairs)
    for p in range(pairs):
        for q in range(pairs):
            if out_of[q] >= into[p]:
                lengths[p, q] = depart[p, out_of[q]] + whole[q]
    delay, height = insert_pairs(lengths, x)

    if len(critical):
        tail = np.full(count, -np.inf)
        for pair in range(pairs):
            tail[out_of[pair]] = max(tail[out_of[pair]], whole[pair] - x[pair])
        for place in range(count - 1, -1, -1):
            if place + 1 < count:
                tail[place] = max(tail[place], onward[place] + tail[place + 1])
            if fetched[place]:
                tail[place] = max(tail[place], fetch[place] + tail[fetched[place]])
            head = -np.inf
            for pair in range(pairs):
                head = max(head, x[pair] + depart[pair, place])
            critical[cycle[place]] = head + tail[place] >= delay / height * (1 - 1e-9)
    return ((delay + height - 1) // height, 1) if cell.whole else (delay, height)
