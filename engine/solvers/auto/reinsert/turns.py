"""New successors for a resource of several units, places or members, under which the present times still hold.

Putting uses into gaps never changes which unit passes on to which. Dealing the rings anew does. *First come* gives each
take the unit that has been free the longest, which leaves the most slack for pushing. *Best fit* gives it the one that
was freed last, which gathers the idle time into the longest gaps.
"""

from engine.arrays import Int64s
from engine.jit import inner, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.rings import draw, join, serves
from engine.solvers.auto.reinsert.state import Graph, Rings, State

KEY, CODE, LAP = range(3)
"""Columns of `Search.moments`. A code is twice a use, plus 1 for its give."""


@inner
def _cycle(graph: Graph, period: int) -> int:
    return -s.UNBOUNDED if graph.number[s.OPEN_RINGS] else period


@inner
def _sort(moments: Int64s, count: int) -> None:
    """Shell's sort, by key and then by code."""
    step = count
    while step > 1:
        step = max(1, step * 5 // 14)
        for place in range(step, count):
            key, code, lap, at = moments[place, KEY], moments[place, CODE], moments[place, LAP], place
            while at >= step and (moments[at - step, KEY], moments[at - step, CODE]) > (key, code):
                for column in range(3):
                    moments[at, column] = moments[at - step, column]
                at -= step
            moments[at, KEY], moments[at, CODE], moments[at, LAP] = key, code, lap


@inner
def _list_moments(graph: Graph, rings: Rings, moments: Int64s, resource: int) -> tuple[int, int]:
    """Sort the takes and gives as `graph.turns` does. Returns their number, and how many units are free before all."""
    count, free, cycle = 0, rings.resources[resource, s.CAPACITY], _cycle(graph, graph.number[s.PERIOD])
    for at in range(rings.resources[resource, s.FIRST], rings.resources[resource, s.END]):
        use = rings.members[at]
        if serves(rings, resource, use):
            take, give = graph.label[rings.uses[use, s.OUTER_TAKE]], graph.label[rings.uses[use, s.OUTER_GIVE]]
            for is_give in range(2):
                time, row = give if is_give else take, moments[count + is_give]
                row[LAP], row[CODE] = time // cycle, 2 * use + is_give
                row[KEY] = 3 * (time - row[LAP] * cycle) + (1 if take == give else 2 - 2 * is_give)
            free += moments[count, LAP] - moments[count + 1, LAP]
            count += 2
    _sort(moments, count)
    graph.number[s.WORK] += 2 * count
    return count, free


@inner
def _pass_on(graph: Graph, rings: Rings, give: Int64s, take: Int64s, cycles: int) -> None:
    rings.ring[give[CODE] >> 1, s.RISE] = give[LAP] - take[LAP] + cycles
    join(graph, rings, give[CODE] >> 1, take[CODE] >> 1)


@inner
def _first_come(state: State, count: int, free: int) -> None:
    moments, takes, listed = state.search.moments, state.search.stack, 0
    for at in range(count):
        if not moments[at, CODE] & 1:
            takes[listed] = at
            listed += 1
    for at in range(count):
        if moments[at, CODE] & 1:
            _pass_on(state.graph, state.rings, moments[at], moments[takes[free % listed]], free // listed)
            free += 1


@inner
def _best_fit(state: State, count: int, free: int) -> int:
    """Go once round from the busiest moment. Returns the units that are never needed."""
    moments, freed, depth, start, spare = state.search.moments, state.search.stack, 0, 0, free
    for at in range(count):
        free += 2 * (moments[at, CODE] & 1) - 1
        if 0 <= free < spare:
            start, spare = at + 1, free
    at = start
    while at < start + count:
        if moments[at % count, CODE] & 1:
            freed[depth] = at
            depth += 1
        elif depth:
            depth -= 1
            give = freed[depth]
            _pass_on(state.graph, state.rings, moments[give % count], moments[at % count], at // count - give // count)
        else:  # it takes no time, while all are taken
            _pass_on(state.graph, state.rings, moments[(at + 1) % count], moments[at % count], 0)
            at += 1
        at += 1
    return spare


@shared
def deal(state: State, best_fit: float) -> None:
    """Deal the rings of each resource without setups anew, by best fit with that chance and else by first come."""
    resources = state.rings.resources
    for resource in range(len(resources)):
        if resources[resource, s.KIND] == s.DEALT:
            count, free = _list_moments(state.graph, state.rings, state.search.moments, resource)
            if count and draw(state.graph) < best_fit:
                resources[resource, s.SPARE] = _best_fit(state, count, free)
            elif count:
                _first_come(state, count, free)
                resources[resource, s.SPARE] = 0


@inner
def _ring_height(rings: Rings, start: int) -> int:
    height, use = rings.ring[start, s.RISE], rings.ring[start, s.NEXT]
    while use != start:
        height, use = height + rings.ring[use, s.RISE], rings.ring[use, s.NEXT]
    return height


@inner
def _trade(graph: Graph, rings: Rings, a: int, b: int, rise_of_a: int, rise_of_b: int) -> None:
    after_a, after_b = rings.ring[a, s.NEXT], rings.ring[b, s.NEXT]
    rings.ring[a, s.RISE], rings.ring[b, s.RISE] = rise_of_a, rise_of_b
    join(graph, rings, a, after_b)
    join(graph, rings, b, after_a)


@inner
def _cycles_between(state: State, before: int, after: int) -> int:
    times, uses = state.sweep.times, state.rings.uses
    cycle = _cycle(state.graph, state.graph.number[s.VALUE])
    return -((times[uses[after, s.TAKE]] - times[uses[before, s.GIVE]]) // cycle)


@shared
def cross(state: State) -> None:
    """On a machine with units and setups, let two operations trade successors, which splits a ring or joins two."""
    graph, rings, ring = state.graph, state.rings, state.rings.ring
    a = int(draw(graph) * graph.number[s.OPERATIONS])
    if ring[a, s.OPTION] < 0:
        return
    resource = rings.options[ring[a, s.OPTION], s.RESOURCE]
    row = rings.resources[resource]
    for _ in range(8 if row[s.KIND] == s.CROSSED else 0):
        b = rings.members[row[s.FIRST] + int(draw(graph) * (row[s.END] - row[s.FIRST]))]
        if a == b or not serves(rings, resource, b):
            continue
        rise_of_a, rise_of_b = ring[a, s.RISE], ring[b, s.RISE]
        room, needed = rise_of_a + rise_of_b + row[s.SPARE], _cycles_between(state, a, ring[b, s.NEXT])
        if needed + _cycles_between(state, b, ring[a, s.NEXT]) <= room:
            _trade(graph, rings, a, b, needed, room - needed)
            if min(_ring_height(rings, a), _ring_height(rings, b)) > 0:
                row[s.SPARE] = 0
                return
            _trade(graph, rings, a, b, rise_of_a, rise_of_b)
