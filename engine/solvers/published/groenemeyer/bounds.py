"""The machine, robot and height bounds of a partial robot cycle (section 4.2.2), and its score (section 4.2.3).

The thesis credits an overlapping operation only with the time up to its earliest unloading, (4.49) and (4.53). The
robot may well unload it later at no cost, so that is no bound. Here such an operation closes a circuit instead: the
longest path from its unloading round to its loading, plus all of its processing.
"""

from engine.arrays import Int64s
from engine.jit import inner, shared
from engine.solvers.published.groenemeyer.partial import ready, wraps_left
from engine.solvers.published.groenemeyer.state import UNTOUCHED, Cell, Partial


@shared
def lower_bound(cell: Cell, partial: Partial, depth: int, work: Int64s) -> int:
    """(4.58), for a cycle that is done up to position `depth`. `work` has two rows with room for each place."""
    now = partial.landed[cell.machines, partial.cycle[depth]]
    back, robot = cell.approach[partial.cycle[0]], 0
    for machine in range(cell.machines):
        work[0, machine] = work[1, machine] = 0
    for move in range(len(cell.carry)):
        if partial.position[move] < 0:
            robot += cell.approach[move] + cell.carry[move]
            target = cell.target[move]
            if target < cell.machines:
                work[0, target] += cell.approach[move] + cell.carry[move] + cell.stay[move] + cell.carry[move + 1]
                work[1, target] = max(work[1, target], cell.stay[move])
    bound = now + robot + back
    for machine in range(cell.machines):
        bound = max(bound, _machine_bound(cell, partial, depth, machine, work[0, machine], work[1, machine]))
    for part in range(len(cell.first)):
        bound = max(bound, _height_bound(cell, partial, depth, part))
    return bound


@inner
def _earliest(cell: Cell, partial: Partial, depth: int, origin: int, move: int) -> int:
    """The earliest departure of a move that is still to do, counted from `origin`."""
    return max(partial.landed[origin, partial.cycle[depth]] + cell.approach[move], ready(cell, partial, origin, move))


@inner
def _machine_bound(cell: Cell, partial: Partial, depth: int, machine: int, rest: int, longest: int) -> int:
    """(4.56). `rest` is all that the machine has not begun, and `longest` the longest processing in it."""
    start, last, back = cell.machines, partial.cycle[depth], cell.approach[partial.cycle[0]]
    holder, overlap = partial.holder[machine], partial.overlap[machine]
    if holder == UNTOUCHED:
        return max(rest, partial.landed[start, last] + rest - longest + back)
    if overlap >= 0 and holder == overlap:
        return partial.landed[machine, overlap] + cell.stay[overlap]
    free = partial.landed[start, last]
    if holder >= 0:
        free = _earliest(cell, partial, depth, start, holder + 1) + cell.carry[holder + 1]
    if overlap < 0:
        return free + rest + back
    again = partial.landed[machine, last]
    if holder >= 0:
        again = _earliest(cell, partial, depth, machine, holder + 1) + cell.carry[holder + 1]
    return max(free - cell.stay[overlap] + back, again) + rest - cell.carry[overlap + 1]


@inner
def _height_bound(cell: Cell, partial: Partial, depth: int, part: int) -> int:
    """Procedure 4.2.2: moves whose operations can no longer overlap follow each other within this cycle."""
    bound, entry, length = 0, -1, 0
    may_wrap = wraps_left(cell, partial, part) > 0
    for move in range(cell.first[part], cell.last[part] + 1):
        if partial.position[move] >= 0:
            continue
        if entry < 0:
            entry, length = move, 0
        length += cell.carry[move]
        machine = cell.target[move]
        if machine < cell.machines:
            if partial.overlap[machine] == move:
                bound = max(bound, _earliest(cell, partial, depth, machine, entry) + length + cell.stay[move])
            elif not may_wrap or partial.holder[machine] != UNTOUCHED:
                length += cell.stay[move]
                continue
        end = _earliest(cell, partial, depth, cell.machines, entry) + length
        bound, entry = max(bound, end + cell.approach[partial.cycle[0]]), -1
    return bound


@shared
def waiting_share(cell: Cell, partial: Partial, depth: int) -> float:
    """The time that machines have stood idle or blocked so far, over the time that has passed."""
    landed = partial.landed[cell.machines]
    now, working = landed[partial.cycle[depth]], 0
    for place in range(depth + 1):
        move = partial.cycle[place]
        working += min(cell.stay[move], now - landed[move])
        if cell.source[move] < cell.machines and partial.overlap[cell.source[move]] == move - 1:
            working += min(cell.stay[move - 1], landed[move] - cell.carry[move])
    return cell.machines - working / now
