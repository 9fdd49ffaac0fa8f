"""The plainest plans, which give a solver a ceiling and an answer to fall back on."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from engine.graph import Kind, Network
from engine.graph.rules import Rule
from engine.graph.turns import plan_in_turns
from engine.model import Plan, Sequencing
from engine.model.problem import Problem
from engine.solvers.core.loading import copies_together
from engine.solvers.core.pacing import Pacer


def serial_plan(network: Network) -> Plan:
    """One part after another, each step on its fastest machine, and units and members in turn.

    Links, whole times and a pool that a part needs twice at once can rule it out.
    """
    problem = network.problem
    fastest = [next(iter(times)) for times in problem.times]
    if _must_move_on(problem):
        fastest = [machine for part in problem.parts for machine in _ever_onward(problem, part.operations)]
    times, now = [0] * len(network.events), 0
    for part in sources_first(problem, range(len(problem.parts))):
        for event in range(network.first[part], network.last[part] + 1):
            times[event] = now = now + 3
    for use in () if network.resources[0].loaded else network.operations:
        if use.setup:
            times[use.setup[0]], times[use.setup[1]] = times[use.take] - 2, times[use.take] - 1
    for wait in (arc for arc in network.fixed if problem.stores and arc.kind == Kind.ROUTE):
        times[wait.tail] = times[wait.head]
    return plan_in_turns(network, fastest, times, now + 3, {})


def _must_move_on(problem: Problem) -> bool:
    """Whether to shun one machine twice in a row, as neither a robot nor a setup could come between."""
    variant = problem.variant
    return problem.flexible and not variant.buffered and (variant.robot or variant.setups == "anticipatory")


def _ever_onward(problem: Problem, route: range) -> list[int]:
    """The fastest machines for a route that never stays on one."""
    ways: list[tuple[int, tuple[int, ...]]] = [(0, (-1,))]
    for use in route:
        ways = sorted(
            min((cost + time + problem.horizon * (way[-1] == machine), (*way, machine)) for cost, way in ways)
            for machine, time in problem.times[use].items()
        )[:2]
    return list(ways[0][1][1:])


def sources_first(problem: Problem, parts: Iterable[int]) -> list[int]:
    """The parts in their given order, except that each follows those that a link makes it wait for."""
    awaits = defaultdict(list)
    for source, target, lag, height in problem.links:
        if height <= 0 <= lag:
            awaits[problem.part_of[target]].append(problem.part_of[source])
    ordered, seen, stack = [], set(), [(part, False) for part in reversed(list(parts))]
    while stack:
        part, is_ready = stack.pop()
        if is_ready:
            ordered.append(part)
        elif part not in seen:
            seen.add(part)
            stack += [(part, True), *((source, False) for source in awaits[part])]
    return ordered


def balanced_machines(problem: Problem) -> list[int]:
    """The least flexible and longest operations go first, each to the machine where it adds least to the cubed load."""
    load, machine_of = [0] * problem.machine_count, [-1] * len(problem.times)
    for use, times in sorted(enumerate(problem.times), key=lambda item: (len(item[1]) > 1, -min(item[1].values()))):
        costs = {at: ((load[at] + time) ** 3 - load[at] ** 3) / problem.capacity[at] ** 2 for at, time in times.items()}
        machine_of[use] = machine = min(costs, key=costs.__getitem__)
        load[machine] += times[machine]
    for route in (part.operations for part in problem.parts) if _must_move_on(problem) else ():
        if any(machine_of[use] == machine_of[use + 1] for use in route[:-1]):
            machine_of[route.start : route.stop] = _ever_onward(problem, route)
    return machine_of


def pipelined_plan(network: Network) -> Plan:
    """With buffers and no height, each step can wait for a later cycle, so that only the loads count."""
    machine_of = balanced_machines(network.problem)
    if Rule.COPIES in network.rules and network.problem.flexible:
        machine_of = copies_together(network, machine_of)
    pacer = Pacer(network, machine_of)
    plan = pacer.plan(pacer.dispatch(*pacer.release(pacer.most_rounds)))
    if not network.moves:
        return plan
    machines = tuple(replace(order, laps=(0,) * len(order.uses)) for order in plan.machines)
    return with_long_waits(network, Plan(machines, Sequencing.in_one_lap(range(len(network.moves)))))


def with_long_waits(network: Network, plan: Plan) -> Plan:
    """The same cyclic orders with every stage cycles after the one before, so that no route limits the cycle time."""
    units = max(resource.capacity for resource in network.workers)
    return network.shifted(plan, lambda use: (2 * units - 1) * (use.take - network.first[use.part]))
