"""Lower bounds on the value, in ticks."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

import numpy as np

from engine.arrays import Int64s
from engine.graph import Kind, Network, Resource, Use
from engine.graph.rules import CLASSIC, GOALS, REAL, Rule, Support
from engine.solvers.core.gaps import between_uses, empties_first
from engine.solvers.core.rounds import Workload
from engine.solvers.core.tours import quick_tour
from engine.solvers.core.weighted_loads import weighted_load

LOADS = Support(CLASSIC | REAL | GOALS)
STRONG_LOADS = Support(CLASSIC | REAL | GOALS)
CHANGEOVERS = Support(CLASSIC | REAL | GOALS)

MOST_STOPS = 400
"""Gaps are left out of the load of a resource with more uses than this."""
MOST_REPEATS = 3
"""With more uses than this to a state, a round over states says as much as one over uses, and sooner."""
MOST_GROUPS = 200
MOST_ROUNDS = 12
"""Rounds over states are worked out for so many machines or groups of them, the busiest first."""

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
        bound = max(bound, Fraction(max(route_lengths(network)), height))
    return bound


def strong_bound(network: Network) -> Fraction:
    """Loads with their gaps and changeovers, of machines and their groups, and with the routes before and after."""
    stronger = [*_rounds(network), *_group_loads(network)] if STRONG_LOADS.takes(network) else []
    if Rule.COPIES in network.rules and CHANGEOVERS.takes(network):
        stronger.append(weighted_load(network))
    bound = max([plain_bound(network), *stronger])
    return _with_changeovers(network, bound) if network.problem.has_setups and CHANGEOVERS.takes(network) else bound


def least_flow_time(network: Network) -> int:
    """The total flow time if no part ever waits."""
    return sum(route_lengths(network)) if LOADS.takes(network) else 0


def min_cost_assignment(costs: Int64s) -> int:
    """The least cost of giving each row a column of its own: a bound on any round trip. The Hungarian method.

    On a large table with many equal costs, it is far quicker than `tours.cheapest_transport`.
    """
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
    stops, rounds, problem, setups = 0, 0, network.problem, Counter[str]()
    for resource in reversed(network.workers):
        certain = [use for use in resource.uses.values() if not resource.present(use)]
        load = held = sum(use.least for use in certain)
        held += sum(move.least for use in certain for move in use.handled or ())
        waits = [use for use in network.operations if use.handled] if resource.work == Kind.CARRY else []
        gaps, setters = 0, problem.setters[resource.number] if resource.work == Kind.PROCESS else []
        by_states = resource.work == Kind.PROCESS and resource.has_gaps and CHANGEOVERS.takes(network)
        if by_states and (setters or network.moves) and rounds < MOST_ROUNDS:
            workload = Workload.of(network, [resource.number], [use.number for use in certain], "free")
            gaps, rounds = workload.least_gaps(network.cyclic) if workload else 0, rounds + 1
        repeats = by_states and len(certain) > MOST_REPEATS * len(resource.gap_table)
        may_assign = 0 < len(certain) == len(resource.uses) <= MOST_STOPS and stops < 6 * MOST_STOPS
        if (resource.has_gaps or waits) and may_assign and not repeats:
            stops += len(certain)
            gaps = max(gaps, _least_gaps_of_a_round(network, resource, waits))
        for pool in setters:
            setups[problem.instance.pools[pool].name] += gaps
        yield Fraction(held + gaps if resource.loaded else max(held, load + gaps), resource.capacity)
    for holder in (holder for holder in network.holders if holder.order == Kind.POOL):
        yield holder.load + Fraction(setups[holder.name], holder.capacity)


def _with_changeovers(network: Network, bound: Fraction) -> Fraction:
    """What only one machine or a group can do, with its round over states. A makespan adds the ends of routes."""
    problem, tasks = network.problem, _tasks(network)

    def load(group: tuple[list[int], list[int]]) -> Fraction:
        return Fraction(sum(tasks[use][1] for use in group[1]), sum(problem.capacity[at] for at in group[0]))

    groups = [each for each in _groups(network) if each[1] and any(network.resources[at].has_gaps for at in each[0])]
    for machines, uses in sorted(groups, key=load, reverse=True)[:MOST_ROUNDS]:
        if workload := Workload.of(network, machines, uses, "timed"):
            ends = 0 if network.cyclic else sum(min(tasks[use][end] for use in uses) for end in (0, 2))
            if workload.cycle_of(workload.rings(quick_tour)) + ends > bound:
                bound = max(bound, workload.least_time(network.cyclic) + ends)
    return bound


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


def _groups(network: Network) -> Iterator[tuple[list[int], list[int]]]:
    """Machines among which some step has its choice, and all machines, with the operations that no other can do."""
    machines, confined = network.problem.machine_count, defaultdict[frozenset[int], list[int]](list)
    for use in network.operations:
        confined[frozenset(use.resources)].append(use.number)
    groups = sorted(confined, key=lambda group: (len(group), -len(confined[group])))
    for group in [*groups[: MOST_GROUPS + machines], frozenset(range(machines))]:
        parts = [group] if len(group) == 1 else [other for other in groups if other <= group]
        yield sorted(group), [use for part in parts for use in confined[part]]


def _tasks(network: Network) -> dict[int, _Task]:
    """Of each use, by its row."""
    lengths, reached, task_of = route_lengths(network), [0] * len(network.first), {}
    for use in sorted(network.uses, key=lambda use: use.give):
        head, reached[use.part] = reached[use.part], reached[use.part] + use.least
        task_of[use.row] = head, use.least, lengths[use.part] - reached[use.part]
    return task_of


def _group_loads(network: Network) -> Iterator[Fraction]:
    """The work that only a group of machines can do, or a pool. Under a shop height, routes lead up to it and on."""
    task_of, height = _tasks(network), network.problem.variant.height_of("shop") if network.cyclic else 1
    for machines, uses in _groups(network):
        units = sum(network.resources[machine].capacity for machine in machines)
        yield from _shared_work([task_of[use] for use in uses], units, height)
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


def route_lengths(network: Network) -> list[int]:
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
