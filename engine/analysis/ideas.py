"""The changes that may shorten the cycle, the most promising first. Listing them times and solves nothing."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product, zip_longest

from engine.analysis.retiming import KeptOrders, Work
from engine.analysis.sensitivity import Sensitivity
from engine.graph import Kind, Timing
from engine.graph.limiting import blocked_on, filled, holders_on, loads_of
from engine.model import InputError
from engine.model.instance import ZERO
from engine.model.limits import MAX_HEIGHT
from engine.model.problem import Problem
from engine.scenarios import (
    AddMembers,
    AddPlaces,
    AddStore,
    Change,
    ScaleMachine,
    ScaleRobot,
    ScaleSetups,
    SetBuffers,
    SetHeight,
    SetWipCap,
    ShortenOperation,
    one_more_unit,
)

OPERATIONS = 3
"""How many steps are tried for their promise, and how many for their length."""
DEEP_CUT = Fraction(1, 2)


def ideas(orders: KeptOrders, found: Sequence[Sensitivity], share: Fraction) -> list[Change]:
    """Every machine, store and pool, the rules and some steps. Each time that is cut loses `share` of it.

    The kinds of change take turns, so that the first few ideas hold the most promising one of each.
    """
    if not 0 < share <= 1:
        raise InputError("the share of time to save must be above 0, and at most 100%")
    timing, machines = orders.timing, _machines(orders.timing)
    steps_on = Counter[str | None](work.machine for work in orders.works)
    kinds: list[Sequence[Change]] = [
        _more_members(timing),
        *([change] for change in _others(orders.problem, share)),
        _more_places(timing, machines),
        _promising_steps(orders, found, share),
        [ScaleMachine(machine, 1 - share) for machine in machines],
        [one_more_unit(orders.problem.instance, machine) for machine in machines],
        [cut for cut in _long_steps(orders, found, share) if steps_on[cut.machine] > 1],  # or the machine's idea is it
    ]
    return list(dict.fromkeys(change for turn in zip_longest(*kinds) for change in turn if change))


def deep_cuts(orders: KeptOrders, found: Sequence[Sensitivity], share: Fraction) -> Sequence[Change]:
    """The longest steps at half their time, which may open orders that a cut of `share` does not."""
    return _long_steps(orders, found, DEEP_CUT) if share < DEEP_CUT else []


def _machines(timing: Timing) -> list[str]:
    """All that can do a step: by their work on the critical circuit, and then the busiest."""
    problem, loads, on_circuit = timing.graph.network.problem, loads_of(timing.graph), Counter[int]()
    for arc in timing.circuit:
        if arc.kind == Kind.PROCESS:
            on_circuit[timing.graph.machine_of[arc.owner]] += arc.delay
    usable = (machine for machine, operations in enumerate(problem.candidates) if operations)
    return [problem.places[at] for at in sorted(usable, key=lambda at: (-on_circuit[at], -loads[at]))]


def _saving(orders: KeptOrders, work: Work, share: Fraction) -> Fraction:
    time = work.time_at("likely") * share
    return Fraction(max(math.floor(time), 1)) if orders.whole else time


def _promising_steps(orders: KeptOrders, found: Sequence[Sensitivity], share: Fraction) -> list[Change]:
    """Those that gain most with the present orders."""

    def saving(each: Sensitivity) -> Fraction:
        time = _saving(orders, each.work, share)
        return min(time, each.needs) if orders.rigid else time  # where parts cannot wait, more may cost

    def promise(each: Sensitivity) -> tuple[Fraction, Fraction]:
        at_most = each.most_gain if saving(each) >= each.needs else (each.rate or ZERO) * saving(each)
        return at_most, each.most_gain

    useful = sorted((each for each in found if each.most_gain and saving(each)), key=promise, reverse=True)
    return [ShortenOperation(e.work.job, e.work.step, saving(e), e.work.machine) for e in useful[:OPERATIONS]]


def _long_steps(orders: KeptOrders, found: Sequence[Sensitivity], share: Fraction) -> list[ShortenOperation]:
    """Savings of which the present orders can make no full use, but new orders may.

    Where its work alone fills a resource, the orders are not what stands in the way.
    """
    longest = sorted((each for each in found if each.work.time), key=lambda each: -each.work.time * each.work.copies)
    savings = ((each.work, _saving(orders, each.work, share), each.needs) for each in longest[:OPERATIONS])
    cuts = [ShortenOperation(work.job, work.step, by, work.machine) for work, by, needs in savings if by > needs]
    return [] if filled(orders.timing) else cuts


def _more_members(timing: Timing) -> list[Change]:
    """Pools on the critical circuit come first, and then the busiest: one that is off it may still force the orders."""
    loads, named = loads_of(timing.graph), holders_on(timing.graph, timing.circuit)
    pools = [each for each in timing.graph.network.holders if each.order == Kind.POOL]
    pools.sort(key=lambda pool: (pool not in named, -loads[pool.number]))
    return [AddMembers(pool.name) for pool in pools]


def _more_places(timing: Timing, machines: Sequence[str]) -> list[Change]:
    """Where the critical circuit has parts blocked comes first, then the smallest stores, and then new ones."""
    problem, machine_of = timing.graph.network.problem, timing.graph.machine_of
    variant, names = problem.variant, problem.instance.machines
    if variant.buffers != "limited" and (variant.buffers != "blocking" or variant.robot or _has_windows(problem)):
        return []

    def room_on(source: int, target: int) -> Change | None:
        store = next((store for store in problem.stores if store.serves(names[source], names[target])), None)
        return AddStore(names[target]) if store is None else None if store.places is None else AddPlaces(store.name)

    routes = (part.operations for part in problem.parts if part.copy == 1)
    ways = {way for route in routes for a, b in pairwise(route) for way in product(problem.times[a], problem.times[b])}
    useful = {room_on(*way) for way in ways}
    onward = (use for use in blocked_on(timing) if use + 1 in problem.parts[problem.part_of[use]].operations)
    changes = [room_on(machine_of[use], machine_of[use + 1]) for use in onward]
    changes += [AddPlaces(store.name) for store in sorted(problem.stores, key=lambda store: store.places or 0)]
    changes += map(AddStore, machines)
    return [change for change in dict.fromkeys(changes) if change and change in useful]


def _others(problem: Problem, share: Fraction) -> Iterator[Change]:
    variant = problem.variant
    if variant.max_wip:
        yield SetWipCap(variant.max_wip + 1)
    if variant.cyclic and variant.height and variant.height < MAX_HEIGHT:
        yield SetHeight(variant.height + 1, variant.height_per)
    if problem.has_setups:
        yield ScaleSetups(1 - share)
    if variant.robot:
        yield ScaleRobot(1 - share)
    if variant.buffers == "limited" and variant.places is not None:
        yield SetBuffers("limited", variant.places + 1)
    # Storage would silently lift every max_time, which no planner could do.
    if not variant.buffered and not _has_windows(problem):
        yield SetBuffers("unlimited")


def _has_windows(problem: Problem) -> bool:
    return any(stay is not None for stay in problem.max_stay)
