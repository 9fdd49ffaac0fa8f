"""The job shift, the robot swap and the machine swap (section 4.3.1). Each writes its cycle to `out`."""

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.published.groenemeyer.cycles import blocking_feasible, holders
from engine.solvers.published.groenemeyer.state import EMPTY, Cell


@compiled
def robot_swap(cell: Cell, cycle: Int64s, place: int, out: Int64s) -> bool:
    """Swap the move at `place` with the next. Corollary 4.3.1: they must not touch the same machine."""
    following = (place + 1) % len(cycle)
    a, b = cycle[place], cycle[following]
    for machine in (cell.source[a], cell.target[a]):
        if machine < cell.machines and machine in (cell.source[b], cell.target[b]):
            return False
    for at in range(len(cycle)):
        out[at] = cycle[at]
    out[place], out[following] = b, a
    return True


@compiled
def reinsert(cell: Cell, cycle: Int64s, part: int, place: int, out: Int64s) -> bool:
    """Take a part out, and run its whole route just before position `place`. False if that cannot be repaired.

    At position 0 this is the job shift, and right after another part leaves a shared machine it is the machine swap.
    A part that is in the way is moved on early, and so is any part that is in the way of that one.
    """
    count, first, last = len(cycle), cell.first[part], cell.last[part]
    others = np.empty(count - (last - first + 1), np.int64)
    kept = 0
    for step in range(count):
        move = cycle[place + step if place + step < count else place + step - count]
        if cell.part[move] != part:
            others[kept] = move
            kept += 1
    holder, made, stack = holders(cell, others), np.zeros(count, np.int64), np.empty(cell.machines + 1, np.int64)
    written = 0
    # First the route is cleared, in the order of the moves that do so; then the part runs; then all that is left.
    for turn in range(kept + count):
        if turn < kept:
            move, on_route = others[turn], False
            if cell.source[move] < cell.machines and holder[cell.source[move]] == move - 1:
                for own in range(first, last):
                    on_route |= cell.target[own] == cell.source[move]
            if not on_route:
                continue
        else:
            move = first + turn - kept if turn < count else others[turn - count]
        if made[move]:
            continue
        stack[0], height = move, 1
        while height:
            move = stack[height - 1]
            source, target = cell.source[move], cell.target[move]
            if made[move]:
                return False
            if holder[target] != EMPTY:
                if height > cell.machines:
                    return False
                stack[height] = holder[target] + 1
                height += 1
                continue
            holder[source], made[move], out[written] = EMPTY, 1, move
            if target < cell.machines:
                holder[target] = move
            written, height = written + 1, height - 1
    return blocking_feasible(cell, out)


@compiled
def overtake(cell: Cell, cycle: Int64s, passed: int, passing: int, out: Int64s) -> bool:
    """Hold back the part that move `passed` loads, until the part of move `passing` has been on that machine.

    This is not in the thesis. Its machine swap runs a whole route at once, so two parts that share all their
    machines take them all in the same order. Here the part waits as late on its route as it can.
    """
    held = passed
    while not _hold_back(cell, cycle, held, passing + 1, out):
        if cell.source[held] >= cell.machines:
            return False
        held -= 1
    return True


@compiled
def _hold_back(cell: Cell, cycle: Int64s, held: int, until: int, out: Int64s) -> bool:
    """Always make the first move that can be made, but `held` only after `until`."""
    count, begin = len(cycle), 0
    while cycle[begin] != held:
        begin += 1
    loads_left, made = np.zeros(len(cell.travel), np.int64), np.zeros(count, np.int64)
    for step in range(count):
        out[step] = cycle[(begin + step) % count]
        loads_left[cell.target[out[step]]] += 1
    holder = holders(cell, out)
    for written in range(count):
        for place in range(written, count + 1):
            if place == count:
                return False
            move = out[place]
            source, target = cell.source[move], cell.target[move]
            has_part = source >= cell.machines or holder[source] == move - 1
            has_room = target >= cell.machines or (
                holder[target] == EMPTY and (loads_left[target] == 1 or not made[move + 1])
            )
            if has_part and has_room and (move != held or made[until]):
                for later in range(place, written, -1):
                    out[later] = out[later - 1]
                holder[source], holder[target], made[move], out[written] = EMPTY, move, 1, move
                loads_left[target] -= 1
                break
    return blocking_feasible(cell, out)
