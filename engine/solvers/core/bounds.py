"""Lower bounds on the value, in ticks."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.model.problem import Problem
from engine.solvers.core.gaps import direct_setups, empties_first

MOST_STOPS = 400
"""Setups and travel are left out of the load of a resource with more uses than this."""
MOST_GROUPS = 200


def plain_bound(problem: Problem) -> Fraction:
    """Machine load, robot load and job length over height, without setups or empty travel."""
    shortest = [min(times.values()) for times in problem.times]
    loads = [sum(shortest[use] for use in uses if len(problem.times[use]) == 1) for uses in problem.candidates]
    carries = [least for least, _ in problem.carry_range]
    bound = max(Fraction(max(*loads, *shortest, sum(carries))), Fraction(sum(shortest), problem.machine_count))
    variant = problem.variant
    if height := (variant.height_of("shop") or variant.height_of("job")) if variant.cyclic else 1:
        for part in problem.parts:
            length = sum(shortest[use] for use in part.operations) + sum(carries[move] for move in part.moves)
            bound = max(bound, Fraction(length, height))
    return bound


def strong_bound(problem: Problem) -> Fraction:
    """Loads with setups and travel, loads of groups of machines, and loads with the routes before and after."""
    return max([plain_bound(problem), *_machine_loads(problem), *_robot_load(problem), *_group_loads(problem)])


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


def _changeovers(problem: Problem, costs: Int64s) -> int:
    """The least that goes on setups or empty trips, if each use is served once. A makespan does not come round."""
    if not problem.variant.cyclic:
        costs = np.pad(costs, (0, 1))
    if len(costs) > 1:
        np.fill_diagonal(costs, costs.max() * len(costs))
    return min_cost_assignment(costs)


def _machine_loads(problem: Problem) -> Iterator[Fraction]:
    """With one gripper, a machine is also taken while it is loaded and emptied."""
    variant, stops = problem.variant, 0
    for machine, uses in enumerate(problem.candidates):
        certain = [use for use in uses if len(problem.times[use]) == 1]
        load = held = sum(problem.times[use][machine] for use in certain)
        if variant.robot and not variant.buffered:
            held += sum(problem.carry_range[problem.move_into(use) + side][0] for use in certain for side in (0, 1))
        if problem.has_setups and certain == uses and 0 < len(uses) <= MOST_STOPS and stops < 5 * MOST_STOPS:
            stops += len(uses)
            setups = _changeovers(problem, direct_setups(problem, machine))
            held = max(held, load + setups) if variant.setups == "anticipatory" else held + setups
        yield Fraction(held)


def _robot_load(problem: Problem) -> Iterator[Fraction]:
    if 0 < len(problem.move_part) <= MOST_STOPS:
        travel, places = (
            np.array(problem.travel, np.int64),
            list(map(problem.move_places, range(len(problem.move_part)))),
        )
        onward = np.array([travel[targets].min(axis=0) for _, targets in places])
        costs = np.array([onward[:, sources].min(axis=1) for sources, _ in places]).T.copy()
        for move in range(len(places) - 1):
            if (operation := problem.move_ends(move)[1]) is not None:  # the robot waits for the part that it brought
                wait = min(problem.times[operation].values())
                if not problem.variant.buffered and empties_first(problem, move + 1, move):
                    costs[move, move + 1] = max(costs[move, move + 1], wait)
        yield Fraction(sum(least for least, _ in problem.carry_range) + _changeovers(problem, costs))


def _group_loads(problem: Problem) -> Iterator[Fraction]:
    """The work that only a group of machines can do. Under a shop height, routes lead up to it and on from it."""
    shortest = [min(times.values()) for times in problem.times]
    heads, tails = _route_times(problem, shortest)
    height = problem.variant.height_of("shop") if problem.variant.cyclic else 1
    confined: defaultdict[frozenset[int], list[int]] = defaultdict(list)
    for use, times in enumerate(problem.times):
        confined[frozenset(times)].append(use)
    groups = sorted(confined, key=lambda group: (len(group), -len(confined[group])))
    for group in [*groups[: MOST_GROUPS + problem.machine_count], frozenset(range(problem.machine_count))]:
        parts = [group] if len(group) == 1 else [other for other in groups if other <= group]
        uses = [use for part in parts for use in confined[part]]
        work = sum(shortest[use] for use in uses)
        yield Fraction(work, len(group))
        if height and len(group) == 1:
            yield Fraction(_preemptive_span([(heads[use], shortest[use], tails[use]) for use in uses]), height)
        elif height:
            starts, ends = (sorted(times[use] for use in uses) for times in (heads, tails))
            busy = range(1, min(len(group), len(uses)) + 1)
            yield min(Fraction(work + sum(starts[:count]) + sum(ends[:count]), count * height) for count in busy)


def _route_times(problem: Problem, shortest: list[int]) -> tuple[list[int], list[int]]:
    """The least time that its part needs before each operation, and after it."""
    heads, tails = [0] * len(shortest), [0] * len(shortest)
    for part in problem.parts:
        carries = [problem.carry_range[move][0] for move in part.moves] or [0] * len(part.operations)
        time, length = 0, sum(carries) + sum(shortest[use] for use in part.operations)
        for use, carry in zip(part.operations, carries, strict=False):
            heads[use], time = time + carry, time + carry + shortest[use]
            tails[use] = length - time
    return heads, tails


def _preemptive_span(tasks: list[tuple[int, int, int]]) -> int:
    """Jackson's bound for (head, time, tail) on one machine: always work on the released task with the longest tail."""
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
