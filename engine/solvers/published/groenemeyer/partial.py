"""Partial robot cycles that stay blocking-feasible and within the height (section 4.2.1)."""

import numpy as np

from engine.jit import inner, shared
from engine.solvers.published.groenemeyer.state import EMPTY, NO_PATH, UNTOUCHED, Cell, Partial


def empty_partial(cell: Cell) -> Partial:
    moves, places = len(cell.carry), len(cell.travel)
    return Partial(
        np.zeros(moves, np.int64),
        np.full(moves, -1, np.int64),
        np.full(places, UNTOUCHED, np.int64),
        np.full(places, -1, np.int64),
        np.bincount(cell.target, minlength=places).astype(np.int64),
        np.zeros(len(cell.first), np.int64),
        np.zeros((cell.machines + 1, moves), np.int64),
        np.zeros((moves, 2), np.int64),
    )


@inner
def wraps_left(cell: Cell, partial: Partial, part: int) -> int:
    """How many more operations of a part may overlap (Theorems 3.1.1 and 3.1.2)."""
    if cell.shop_height:
        return cell.shop_height - 1 - partial.wraps[part]
    if not cell.job_height:
        return cell.machines
    first, last = partial.position[cell.first[part]], partial.position[cell.last[part]]
    enters_before_it_leaves = first >= 0 and (last < 0 or last > first)
    return cell.job_height - partial.wraps[part] - int(enters_before_it_leaves)


@inner
def may_follow(cell: Cell, partial: Partial, move: int) -> bool:
    """(4.45) and (4.46). An overlapping operation is the first to leave its machine and the last to come."""
    source, target = cell.source[move], cell.target[move]
    if partial.position[move] >= 0:
        return False
    if source < cell.machines and partial.holder[source] != move - 1 and partial.holder[source] != UNTOUCHED:
        return False
    if target >= cell.machines:
        return True
    return partial.holder[target] < 0 and (partial.overlap[target] != move or partial.loads_left[target] == 1)


@shared
def append(cell: Cell, partial: Partial, depth: int, move: int) -> None:
    """Make `move` number `depth` of the cycle, at its earliest (Procedure 4.2.1)."""
    source, target, position, landed = cell.source[move], cell.target[move], partial.position, partial.landed
    partial.cycle[depth], position[move] = move, depth
    partial.held[depth, 0], partial.held[depth, 1] = partial.holder[source], partial.holder[target]
    if source < cell.machines and partial.holder[source] == UNTOUCHED:
        partial.overlap[source] = move - 1
        partial.wraps[cell.part[move]] += 1
    partial.holder[source], partial.holder[target] = EMPTY, move
    partial.loads_left[target] -= 1
    for origin in range(cell.machines + 1):
        if origin < cell.machines and partial.overlap[origin] < 0:
            continue
        since = position[partial.overlap[origin] + 1] if origin < cell.machines else 0
        depart = 0
        if depth > since:
            before = partial.cycle[depth - 1]
            depart = landed[origin, before] + cell.travel[cell.target[before], source]
            depart = max(depart, ready(cell, partial, origin, move))
        landed[origin, move] = depart + cell.carry[move]


@inner
def ready(cell: Cell, partial: Partial, origin: int, move: int) -> int:
    """When the part of `move` is done on its machine, if it came there since `origin`."""
    since = partial.position[partial.overlap[origin] + 1] if origin < cell.machines else 0
    if cell.source[move] < cell.machines and partial.position[move - 1] >= since:
        return partial.landed[origin, move - 1] + cell.stay[move - 1]
    return NO_PATH


@shared
def take_back(cell: Cell, partial: Partial, depth: int) -> None:
    move = partial.cycle[depth]
    source, target = cell.source[move], cell.target[move]
    partial.position[move] = -1
    partial.holder[source], partial.holder[target] = partial.held[depth, 0], partial.held[depth, 1]
    partial.loads_left[target] += 1
    if source < cell.machines and partial.holder[source] == UNTOUCHED:
        partial.overlap[source] = -1
        partial.wraps[cell.part[move]] -= 1
