"""Lower bounds on the value, in ticks."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

import numpy as np

from engine.arrays import Int64s
from engine.graph import Kind, Network, Resource, Use
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.solvers.core.gaps import between_uses, empties_first

LOADS = Support(CLASSIC | REAL | GOALS)
STRONG_LOADS = Support(CLASSIC | REAL | GOALS)

MOST_STOPS = 400
"""Gaps are left out of the load of a resource with more uses than this."""
MOST_GROUPS = 200

_Task = tuple[int, int, int]
"""The least time before it on its route, its own, and that after it."""


def plain_bound(network: Network) -> Fraction:
    """Each resource's load, and each route's length over the height, without gaps. 0 if the rules are declined."""
    if not LOADS.takes(network):
        return Fraction(0)
    problem, capacity = network.problem, [resource.capacity for resource in network.workers]
    shared = Fraction(sum(use.least for use in network.operations), sum(capacity[: problem.machine_count]))
    longest = Fraction(max(use.least for use in network.uses), max(capacity))
    bound = max(Fraction(problem.takt), shared, longest, *(resource.load for resource in network.resources))
    if height := (problem.variant.height_of("shop") or problem.variant.height_of("job")) if network.cyclic else 1:
        bound = max(bound, Fraction(max(_route_lengths(network)), height))
    return bound


def strong_bound(network: Network) -> Fraction:
    """Loads with their gaps, loads of groups of machines, and loads with the routes before and after."""
    stronger = [*_rounds(network), *_group_loads(network)] if STRONG_LOADS.takes(network) else []
    return max([plain_bound(network), *stronger])


def least_flow_time(network: Network) -> int:
    """The total flow time if no part ever waits."""
    return sum(_route_lengths(network)) if LOADS.takes(network) else 0


def min_cost_assignment(costs: Int64s) -> int:
    """The least cost of giving each row a column of its own: a bound on any round trip. The Hungarian method."""
    size = len(costs)
    price, owner = np.zeros(size, np.int64), np.full(size, -1)
    for row in range(size):
        distance, came_from, settled = costs[row] - price, np.full(size, -1), np.zeros(size, bool)
        while True:
            column = int((np.where(settled, 2**61, distance) * 2 + (owner >= 0)).argmin())
            if owner[column] < 0:
                break
            settled[column] = True
            reduced = costs[owner[column]] - price
            onward = distance[column] + reduced - reduced[column]
            shorter = onward < distance
            distance[shorter], came_from[shorter] = onward[shorter], column
        price[settled] += distance[settled] - distance[column]
        while (earlier := int(came_from[column])) >= 0:
            owner[column], column = owner[earlier], earlier
        owner[column] = row
    return int(costs[owner, np.arange(size)].sum())


def _rounds(network: Network) -> Iterator[Fraction]:
    """The time for each resource to serve all that it must. With one gripper, it is also taken during the handling.

    A pool also does the setups of its machines.
    """
    stops, problem, setups = 0, network.problem, Counter[str]()
    for resource in reversed(network.workers):
        certain = [use for use in resource.uses.values() if not resource.present(use)]
        load = held = sum(use.least for use in certain)
        held += sum(move.least for use in certain for move in use.handled or ())
        waits = [use for use in network.operations if use.handled] if resource.work == Kind.CARRY else []
        if (
            (resource.has_gaps or waits)
            and 0 < len(certain) == len(resource.uses) <= MOST_STOPS
            and stops < 6 * MOST_STOPS
        ):
            stops += len(certain)
            gaps = _least_gaps_of_a_round(network, resource, waits)
            held = held + gaps if resource.loaded else max(held, load + gaps)
            for pool in problem.setters[resource.number] if resource.work == Kind.PROCESS else ():
                setups[problem.instance.pools[pool].name] += gaps
        yield Fraction(held, resource.capacity)
    for holder in (holder for holder in network.holders if holder.order == Kind.POOL):
        yield holder.load + Fraction(setups[holder.name], holder.capacity)


def _least_gaps_of_a_round(network: Network, resource: Resource, waits: list[Use]) -> int:
    """The least that passes between uses, if each is served once. A makespan does not come round."""
    costs, place = between_uses(resource, resource.gap_table), {use: at for at, use in enumerate(resource.uses)}
    for use in waits:  # the robot waits for the part that it brought, unless another unit has one ready
        if use.handled and empties_first(*use.handled) and network.most_units(use) == 1:
            pair = place[use.handled[0].number], place[use.handled[1].number]
            costs[pair] = max(costs[pair], use.least)
    if network.cyclic and resource.capacity == 1:
        return _least_cover(costs, chains=0)
    cut_open = _least_cover(costs, chains=min(resource.capacity, len(costs)))
    return max(cut_open, min_cost_assignment(costs)) if network.cyclic else cut_open


def _least_cover(costs: Int64s, chains: int) -> int:
    """By rounds of two uses or more, and by so many chains, which begin without a gap."""
    padded = np.pad(costs, (0, chains))
    if len(padded) > 1:
        padded[np.diag_indices(len(costs))] = costs.max() * len(padded)
    return min_cost_assignment(padded)


def _group_loads(network: Network) -> Iterator[Fraction]:
    """The work that only a group of machines can do, or a pool. Under a shop height, routes lead up to it and on."""
    machines, height = network.problem.machine_count, network.problem.variant.height_of("shop") if network.cyclic else 1
    lengths, reached = _route_lengths(network), [0] * len(network.first)
    task_of, confined = {}, defaultdict[frozenset[int], list[_Task]](list)
    for use in sorted(network.uses, key=lambda use: use.give):
        head, reached[use.part] = reached[use.part], reached[use.part] + use.least
        task_of[use.row] = head, use.least, lengths[use.part] - reached[use.part]
        if use.resources[0] < machines:
            confined[frozenset(use.resources)].append(task_of[use.row])
    groups = sorted(confined, key=lambda group: (len(group), -len(confined[group])))
    for group in [*groups[: MOST_GROUPS + machines], frozenset(range(machines))]:
        parts = [group] if len(group) == 1 else [other for other in groups if other <= group]
        units = sum(network.resources[machine].capacity for machine in group)
        yield from _shared_work([task for part in parts for task in confined[part]], units, height)
    for holder in network.holders:
        if tasks := [task_of[use.joins[0]] for use in holder.uses.values() if use.purpose == "runs" and not use.when]:
            yield from _shared_work([task for task in tasks if task[1]], holder.capacity, height)


def _shared_work(tasks: list[_Task], units: int, height: int | None) -> Iterator[Fraction]:
    work = sum(time for _, time, _ in tasks)
    yield Fraction(work, units)
    if height and units == 1:
        yield Fraction(_preemptive_span(tasks), height)
    elif height and tasks:
        heads, tails = (accumulate(sorted(task[end] for task in tasks)[:units]) for end in (0, 2))
        busy = enumerate(zip(heads, tails, strict=True), start=1)
        yield min(Fraction(work + head + tail, count * height) for count, (head, tail) in busy)


def _route_lengths(network: Network) -> list[int]:
    lengths = [0] * len(network.first)
    for use in network.uses:
        lengths[use.part] += use.least
    return lengths


def _preemptive_span(tasks: list[_Task]) -> int:
    """Jackson's bound on one machine: always work on the released task with the longest tail."""
    tasks, waiting = sorted(tasks, reverse=True), list[tuple[int, int]]()
    now = span = 0
    while tasks or waiting:
        if not waiting:
            now = max(now, tasks[-1][0])
        while tasks and tasks[-1][0] <= now:
            _, time, tail = tasks.pop()
            heapq.heappush(waiting, (-tail, time))
        key, left = heapq.heappop(waiting)
        spell = min(left, tasks[-1][0] - now) if tasks else left
        now += spell
        if spell < left:
            heapq.heappush(waiting, (key, left - spell))
        else:
            span = max(span, now - key)
    return span
