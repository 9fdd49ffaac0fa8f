"""Plans that keep an order and take no search. Where the order leaves something open, they are only a start."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from engine.graph import Arc, ArcTable, Conflict, Kind, Network, Resource, cycle_ratio
from engine.graph.turns import in_turns
from engine.model import Plan, Sequencing
from engine.orders.given import Given
from engine.solvers.core.robot_cycle import plan_of_cycle


def as_written(network: Network, given: Given) -> Plan | Conflict:
    """Each list is read within one repetition, and the other resources serve parts as they come.

    The conflict, if there is one, lies among the given lists and the shop's rules alone.
    """
    problem = network.problem
    machine_of = [min(machines, key=problem.times[use].__getitem__) for use, machines in enumerate(given.allowed)]
    if given.robot:
        plan = _after_robot(given, plan_of_cycle(problem, given.robot, machine_of))
        settled = {worker.number for worker in network.workers if worker.capacity == 1}
    else:
        uses = [[use for use in uses if machine_of[use] == machine] for machine, uses in enumerate(problem.candidates)]
        machines = [Sequencing.in_one_lap(given.machines.get(machine, own)) for machine, own in enumerate(uses)]
        plan = Plan(tuple(machines), Sequencing.in_one_lap(range(len(problem.move_part))))
        settled = set(given.machines)
    if len(settled) == len(network.resources):
        return plan

    def is_open(arc: Arc) -> bool:
        return arc.kind in (Kind.MACHINE, Kind.CLEAR, Kind.GRIPPER, Kind.ROBOT) and arc.resource not in settled

    graph = network.graph(plan)
    arcs = [arc for arc in graph.arcs if not is_open(arc)]
    ratio = cycle_ratio(ArcTable.of(len(network.events), arcs))
    if ratio.value is None:
        return Conflict(graph, [arcs[arc] for arc in ratio.circuit], [arcs[arc] for arc in ratio.opposed])
    unhurried = cycle_ratio(ArcTable.of(len(network.events), arcs), Fraction(problem.horizon))
    timed = ratio if unhurried.value is None else unhurried
    times, cycle = timed.times.tolist(), (timed.value or Fraction(1)).numerator
    orders = [
        order if worker.number in settled else _as_they_come(worker, order.uses, times)
        for worker, order in network.orders(plan)
    ]
    return network.plan_of([*orders, *(in_turns(holder, machine_of, times, cycle) for holder in network.holders)])


def _as_they_come(worker: Resource, uses: Sequence[int], times: Sequence[int]) -> Sequencing:
    """The units get the uses in turn."""
    uses = sorted(uses, key=lambda use: times[worker.uses[use].take])
    return Sequencing.in_chains([uses[unit :: worker.capacity] for unit in range(min(worker.capacity, len(uses)))])


def _after_robot(given: Given, plan: Plan) -> Plan:
    """Put in the machine lists that differ from the order in which the robot brings the parts."""
    machines = list(plan.machines)
    for machine, uses in given.machines.items():
        if not given.kept_on(machine, machines[machine]):
            lap = dict(zip(machines[machine].uses, machines[machine].laps, strict=True))
            machines[machine] = Sequencing(uses, tuple(0 if given.first_to_last else lap[use] for use in uses))
    return replace(plan, machines=tuple(machines))
