"""What paths cannot see: which uses of a resource are direct neighbours, and how much a resource takes."""

from engine.arrays import Int32s
from engine.jit import inner
from engine.solvers.auto.exact.state import BY_LOAD, BY_TRIPLE, FALSE, HEIGHTS, Loads, Orders, Trail
from engine.solvers.auto.exact.trail import assign, clash


@inner
def separate_neighbours(trail: Trail, orders: Orders, fact: int, clashing: Int32s) -> bool:
    """Note a pair's new height. Where heights round three uses a, b, c add up to 1, they come in that order, so c
    does not directly follow a, nor a b, nor b c. False on a conflict, whose three literals go to `clashing`."""
    slot, height, literal = orders.facts[fact, 0], orders.facts[fact, 1], orders.facts[fact, 2]
    tightest = orders.tightest
    if height >= tightest[slot, 0]:
        return True
    log = orders.log[trail.counters[HEIGHTS]]
    log[0], log[1], log[2] = slot, tightest[slot, 0], tightest[slot, 1]
    trail.counters[HEIGHTS] += 1
    tightest[slot, 0], tightest[slot, 1] = height, literal
    base, side, a, b = orders.slots[slot, 0], orders.slots[slot, 1], orders.slots[slot, 2], orders.slots[slot, 3]
    for c in range(side):
        onward, back = base + b * side + c, base + c * side + a
        if height + tightest[onward, 0] + tightest[back, 0] > 1:
            continue
        for skipping in (base + a * side + c, base + b * side + a, base + c * side + b):
            follows = orders.slots[skipping, 4]
            if follows == FALSE or trail.value[follows] < 0:
                continue
            if trail.value[follows] > 0:
                clashing[0], clashing[1], clashing[2] = literal, tightest[onward, 1], tightest[back, 1]
                return clash(trail, follows ^ 1, BY_TRIPLE, 0)
            assign(trail, follows ^ 1, BY_TRIPLE, 0)
            because = trail.because[follows >> 1]
            because[0], because[1], because[2], because[3] = 3, literal, tightest[onward, 1], tightest[back, 1]
            trail.floor[follows >> 1] = 0.0
    return True


@inner
def mark_loads(loads: Loads, literal: int) -> bool:
    """Make the loads due in which a true literal counts. False if there are none."""
    for at in range(loads.first_of[literal], loads.first_of[literal + 1]):
        loads.due[loads.counts_in[at]] = 1
    return loads.first_of[literal] < loads.first_of[literal + 1]


@inner
def limit_loads(trail: Trail, loads: Loads) -> bool:
    """Rule out each literal for which a load has no room left. False on a conflict."""
    for load in range(len(loads.room)):
        if not loads.due[load]:
            continue
        loads.due[load] = 0
        room, begin, end = loads.room[load], loads.first[load], loads.first[load + 1]
        for at in range(begin, end):
            if trail.value[loads.literal[at]] > 0:
                room -= loads.weight[at]
        if room < 0:
            return clash(trail, FALSE, BY_LOAD, load)
        for at in range(begin, end):
            if loads.weight[at] > room and trail.value[loads.literal[at]] == 0:
                assign(trail, loads.literal[at] ^ 1, BY_LOAD, load)
                mark_loads(loads, loads.literal[at] ^ 1)
    return True


@inner
def explain_load(trail: Trail, loads: Loads, load: int, before: int, out: Int32s) -> int:
    size = 0
    for at in range(loads.first[load], loads.first[load + 1]):
        literal = loads.literal[at]
        if trail.value[literal] > 0 and trail.position[literal >> 1] < before:
            out[size] = literal
            size += 1
    return size
