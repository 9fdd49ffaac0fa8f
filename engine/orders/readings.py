"""Plans that keep an order and take no search. Where the order leaves something open, they are only a start."""

from dataclasses import replace
from fractions import Fraction

from engine.graph import Arc, ArcTable, Conflict, Kind, Network, cycle_ratio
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
        return _after_robot(given, plan_of_cycle(problem, given.robot, machine_of))
    uses = [[use for use in uses if machine_of[use] == machine] for machine, uses in enumerate(problem.candidates)]
    machines = [Sequencing.in_one_lap(given.machines.get(machine, own)) for machine, own in enumerate(uses)]
    plan = Plan(tuple(machines), Sequencing.in_one_lap(range(len(problem.move_part))))
    if not problem.variant.robot and len(given.machines) == problem.machine_count:
        return plan

    def is_open(arc: Arc) -> bool:
        return arc.kind in (Kind.MACHINE, Kind.GRIPPER, Kind.ROBOT) and arc.resource not in given.machines

    graph = network.graph(plan)
    arcs = [arc for arc in graph.arcs if not is_open(arc)]
    ratio = cycle_ratio(ArcTable.of(len(network.events), arcs))
    if ratio.value is None:
        return Conflict(graph, [arcs[arc] for arc in ratio.circuit], [arcs[arc] for arc in ratio.opposed])
    unhurried = cycle_ratio(ArcTable.of(len(network.events), arcs), Fraction(problem.horizon))
    times = (ratio if unhurried.value is None else unhurried).times.tolist()
    orders = [
        order.uses
        if resource.number in given.machines
        else sorted(order.uses, key=lambda use: times[resource.uses[use].take])
        for resource, order in network.orders(plan)
    ]
    return network.plan_of(list(map(Sequencing.in_one_lap, orders)))


def _after_robot(given: Given, plan: Plan) -> Plan:
    """Put in the machine lists that differ from the order in which the robot brings the parts."""
    machines = list(plan.machines)
    for machine, uses in given.machines.items():
        if not given.kept_on(machine, machines[machine]):
            lap = dict(zip(machines[machine].uses, machines[machine].laps, strict=True))
            machines[machine] = Sequencing(uses, tuple(0 if given.first_to_last else lap[use] for use in uses))
    return replace(plan, machines=tuple(machines))
