"""New sequences from old: the combination of section 4.3 and the improvement of section 4.4."""

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.published.naderi.sequences import Routes, machines_along, makespan


@compiled
def cross(routes: Routes, donor: Int64s, filler: Int64s, start: int, stop: int, child: Int64s) -> None:
    """`child` has the donor's entries from `start` up to `stop`, and what is missing in the order of the filler."""
    taken = routes.upcoming
    for part in range(len(taken)):
        taken[part] = 0
    for place in range(start, stop):
        child[place] = donor[place]
        taken[donor[place]] += 1
    place = 0
    for part in filler:
        if taken[part]:
            taken[part] -= 1
        else:
            place = stop if place == start else place
            child[place] = part
            place += 1


@compiled
def redundant(sequence: Int64s, machines: Int64s, left: int, right: int) -> bool:
    """Whether swapping two entries, with `left <= right`, is sure to give the same schedule: theorems 3.1 and 3.2."""
    if sequence[left] == sequence[right]:
        return True
    for place in range(left + 1, right):
        if sequence[place] == sequence[left] or sequence[place] == sequence[right]:
            return False
        if machines[place] == machines[left] or machines[place] == machines[right]:
            return False
    return bool(machines[left] != machines[right])


@compiled
def breed(
    routes: Routes, children: Int64s, fillers: Int64s, pairs: Int64s, theorems: bool, values: Int64s, machines: Int64s
) -> int:
    """Cross each of `children`, in place, with its filler, improve it and write its makespan. Count the skips.

    `pairs[child]` holds ordered pairs of places: the cut points, and then the swaps to try.
    """
    length, skipped = children.shape[1], 0
    for number in range(len(children)):
        child = children[number]
        cross(routes, child, fillers[number], pairs[number, 0, 0], pairs[number, 0, 1] + 1, child)
        values[number], changed = makespan(routes, child, length), True
        for swap in range(1, pairs.shape[1]):
            left, right = pairs[number, swap, 0], pairs[number, swap, 1]
            if theorems and changed:
                machines_along(routes, child, length, machines)
                changed = False
            if theorems and redundant(child, machines, left, right):
                skipped += 1
                continue
            child[left], child[right] = child[right], child[left]
            value = makespan(routes, child, length)
            if value < values[number]:
                values[number], changed = value, True
            else:
                child[left], child[right] = child[right], child[left]
    return skipped
