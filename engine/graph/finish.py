"""From a timed plan to the checked schedule that users see."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise

from engine.graph.arcs import Kind
from engine.graph.limiting import with_limiting_circuit
from engine.graph.timing import Timing, flow_time_is_least, time_plan
from engine.model.check import violations
from engine.model.errors import SolverError
from engine.model.instance import ZERO
from engine.model.plan import Plan, Sequencing
from engine.model.schedule import Hold, Move, Rotation, Schedule, ScheduledOperation


def settle(timing: Timing) -> Timing:
    """The same cyclic orders with the least flow time, and no part in storage for a whole cycle."""
    timing = timing.with_least_flow_time()
    while (plan := _without_idle_laps(timing)) is not None:
        shorter = time_plan(timing.graph.network, plan)
        if not isinstance(shorter, Timing) or shorter.value > timing.value:
            break  # a link or a machine height needs that wait
        shorter = shorter.with_least_flow_time()
        if shorter.value == timing.value and shorter.flow_time > timing.flow_time:
            break  # a link lets the part go earlier only if others wait for it
        gained = shorter.flow_time < timing.flow_time
        timing = shorter
        if not gained or not flow_time_is_least(timing.graph.network):
            break
    return timing


def checked_schedule(timing: Timing) -> Schedule:
    schedule = _schedule(with_limiting_circuit(timing))
    problem = timing.graph.network.problem
    if broken := violations(problem.instance, problem.variant, schedule):
        raise SolverError(f"the schedule failed its check, which is a fault in Rondo: {broken[0]}")
    return schedule


def _without_idle_laps(timing: Timing) -> Plan | None:
    """Move each part, and each rest of a route, earlier by the whole cycles that it waits; None if none does."""
    network, cycle, times = timing.graph.network, timing.value.numerator, timing.times.tolist()
    variant = network.problem.variant
    if not variant.cyclic or variant.height_of("machine") == 1:
        return None
    waits = {arc.head for arc in network.fixed if arc.kind == Kind.ROUTE}
    spare = [0] * len(times)
    for first, last in zip(network.first, network.last, strict=True):
        spare[first] = times[first] // cycle
        for event in range(first + 1, last + 1):
            spare[event] = spare[event - 1] + ((times[event] - times[event - 1]) // cycle if event in waits else 0)
    return network.shifted(timing.plan, lambda use: -spare[use.take]) if any(spare) else None


def _listed(timing: Timing, order: Sequencing) -> Iterator[int]:
    """A machine's order. If all of a ring falls on one instant, times cannot show which leads, so that goes first."""
    network, cycle, times, uses = timing.graph.network, timing.value.numerator, timing.times, order.uses
    for ring, height in order.stretches():
        lead = ring[0]
        for before, after in pairwise(ring) if network.cyclic else ():
            idle = int(times[network.operations[uses[after]].take] - times[network.operations[uses[before]].give])
            if idle + (order.laps[before] - order.laps[after]) * cycle == height * cycle:
                lead = after
                break
        yield from uses[lead : ring.stop] + uses[ring.start : lead]


def _rotations(order: Sequencing) -> dict[int, Rotation]:
    """The units of a ring follow each other round it, one cycle apart. What is in a ring of height 0 has none."""
    rotations, first, made = {}, 1, cache(Rotation)
    for ring, height in order.stretches():
        for at in ring if height else ():
            rotations[order.uses[at]] = made(first, height, (order.laps[at] - order.laps[ring[0]]) % height)
        first += height
    return rotations


def _holds(timing: Timing, times: list[Fraction], operations: list[ScheduledOperation]) -> Iterator[Hold]:
    network, machine_of = timing.graph.network, timing.graph.machine_of
    problem = network.problem
    critical = {(arc.resource, use) for arc in timing.circuit for use in (arc.owner, arc.other)}
    for holder, order in zip(network.holders, timing.plan.holds, strict=True):
        for number, member in sorted(_rotations(order).items()) if holder.order != Kind.WIP else ():
            use = holder.uses[number]
            row = operations[problem.parts[use.part].operations[0] if use.purpose == "carries" else use.joins[1]]
            start, end = times[use.take], times[use.give]
            if use.purpose in ("runs", "sets_up"):
                end = row.end if use.purpose == "runs" else start + row.setup
            if use.purpose and end > start:
                yield Hold(*row.key, holder.name, use.purpose, start, end, member, (holder.number, number) in critical)
    for part in problem.parts if any(store.places is None for store in problem.stores) else ():
        for before, after in pairwise(part.operations):
            if (left := operations[before].leave) < (row := operations[after]).arrive:
                store = problem.stores[problem.store_between(machine_of[before], machine_of[after])]
                if store.places is None:
                    yield Hold(*row.key, store.name, "waits", left, row.arrive)


def _operations(timing: Timing, times: list[Fraction]) -> Iterator[ScheduledOperation]:
    network, plan, machine_of = timing.graph.network, timing.plan, timing.graph.machine_of
    problem, variant = network.problem, network.problem.variant
    critical = {arc.owner for arc in timing.circuit if arc.kind in (Kind.PROCESS, Kind.STAY)}
    setups = {
        after: problem.given_setup(machine, before, after)
        for machine, order in enumerate(plan.machines if problem.has_setups else ())
        for before, after, _ in order.neighbours(variant.cyclic)
    }
    units = {use: unit for order in plan.machines for use, unit in _rotations(order).items()}
    for use in network.operations:
        number, name = use.number, problem.places[machine_of[use.number]]
        arrive, start, leave, setup = times[use.take], times[use.start], times[use.give], setups.get(number, ZERO)
        job = problem.instance.jobs[problem.job_of[number]]
        end = start + job.time_of(problem.step(number), name, variant.estimate) if variant.blocking else leave
        setup_start = arrive
        if setup:
            timed = network.resources[0].loaded or problem.setters[machine_of[number]]
            setup_start = times[use.setup[0]] if use.setup and timed else arrive - setup
        yield ScheduledOperation(
            *problem.key(number), name, arrive, start, end, leave, setup, number in critical, units[number], setup_start
        )


def _schedule(timing: Timing) -> Schedule:
    network, plan, machine_of = timing.graph.network, timing.plan, timing.graph.machine_of
    problem, cyclic = network.problem, network.problem.variant.cyclic
    unit = problem.scale * timing.value.denominator
    times = list(map(cache(lambda time: Fraction(time, unit)), timing.times.tolist()))
    critical_moves = {arc.owner for arc in timing.circuit if arc.kind == Kind.CARRY}
    operations = list(_operations(timing, times))

    trips = [[problem.places[place] for place in problem.move_route(use.number, machine_of)] for use in network.moves]
    comes_from = {after: trips[before][1] for before, after, _ in plan.robot.neighbours(cyclic)}
    moves = []
    for use, (source, target) in zip(network.moves, trips, strict=True):
        key, origin = problem.move_key(use.number), comes_from.get(use.number, source)
        start, end, approach = times[use.take], times[use.give], problem.given_travel(origin, source)
        moves.append(Move(*key, source, target, start, end, origin, approach, use.number in critical_moves))

    orders = {
        name: tuple(operations[use].key for use in _listed(timing, order))
        for name, order in zip(problem.instance.machines, plan.machines, strict=True)
    }
    robot_order = tuple(moves[move].key for move in plan.robot.uses)
    holds = tuple(_holds(timing, times, operations))
    return Schedule(problem.units(timing.value), tuple(operations), tuple(moves), orders, robot_order, holds)
