"""From a timed plan to the checked schedule that users see."""

from fractions import Fraction
from functools import cache

from engine.graph.arcs import Kind
from engine.graph.timing import Timing, flow_time_is_least, time_plan
from engine.model.check import violations
from engine.model.errors import SolverError
from engine.model.instance import ZERO
from engine.model.plan import Plan, Sequencing
from engine.model.schedule import Move, Schedule, ScheduledOperation


def settle(timing: Timing) -> Timing:
    """The same cyclic orders with the least flow time, and no part in storage for a whole cycle."""
    timing = timing.with_least_flow_time()
    while (plan := _without_idle_laps(timing)) is not None:
        shorter = time_plan(timing.graph.network, plan)
        if not isinstance(shorter, Timing) or shorter.value > timing.value:
            break  # a link or a machine height needs that wait
        shorter = shorter.with_least_flow_time()
        gained = _flow_time(shorter) < _flow_time(timing)
        timing = shorter
        if not gained or not flow_time_is_least(timing.graph.network):
            break
    return timing


def checked_schedule(timing: Timing) -> Schedule:
    schedule = _schedule(timing)
    problem = timing.graph.network.problem
    if broken := violations(problem.instance, problem.variant, schedule):
        raise SolverError(f"the schedule failed its check, which is a fault in Rondo: {broken[0]}")
    return schedule


def _flow_time(timing: Timing) -> Fraction:
    network = timing.graph.network
    return Fraction(sum((timing.times[network.last] - timing.times[network.first]).tolist()), timing.value.denominator)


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


def _listed(timing: Timing, order: Sequencing) -> tuple[int, ...]:
    """A machine's order. If all its uses fall on one instant, times cannot show which leads, so that one goes first."""
    network, cycle, times = timing.graph.network, timing.value.numerator, timing.times
    for place, (before, after, height) in enumerate(order.neighbours(cyclic=False), start=1):
        idle = int(times[network.operations[after].take] - times[network.operations[before].give]) + height * cycle
        if idle == cycle and network.cyclic:
            return order.uses[place:] + order.uses[:place]
    return order.uses


def _schedule(timing: Timing) -> Schedule:
    network, plan, machine_of = timing.graph.network, timing.plan, timing.graph.machine_of
    problem, cyclic = network.problem, network.problem.variant.cyclic
    unit = problem.scale * timing.value.denominator
    times = list(map(cache(lambda time: Fraction(time, unit)), timing.times.tolist()))
    critical = {arc.owner for arc in timing.circuit if arc.kind in (Kind.PROCESS, Kind.STAY)}
    critical_moves = {arc.owner for arc in timing.circuit if arc.kind == Kind.CARRY}
    setups = {
        after: problem.given_setup(machine, before, after)
        for machine, order in enumerate(plan.machines if problem.has_setups else ())
        for before, after, _ in order.neighbours(cyclic)
    }
    operations = []
    for use in network.operations:
        key, name = problem.key(use.number), problem.places[machine_of[use.number]]
        arrive, start, leave = times[use.take], times[use.start], times[use.give]
        step, setup = (
            problem.instance.jobs[problem.job_of[use.number]].operations[key[2] - 1],
            setups.get(use.number, ZERO),
        )
        end = start + step.time_on(name, problem.variant.estimate) if problem.variant.blocking else leave
        operations.append(ScheduledOperation(*key, name, arrive, start, end, leave, setup, use.number in critical))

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
    return Schedule(problem.units(timing.value), tuple(operations), tuple(moves), orders, robot_order)
