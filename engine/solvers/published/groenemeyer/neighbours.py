"""The job shift, the robot swap and the machine swap (section 4.3.1). Each writes its cycle to `out`."""

import numpy as np

from engine.jit import compiled
from engine.solvers.published.groenemeyer.cycles import blocking_feasible, holders
from engine.solvers.published.groenemeyer.state import EMPTY, Cell, Ints


@compiled
def robot_swap(cell: Cell, cycle: Ints, place: int, out: Ints) -> bool:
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
def reinsert(cell: Cell, cycle: Ints, part: int, place: int, out: Ints) -> bool:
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
