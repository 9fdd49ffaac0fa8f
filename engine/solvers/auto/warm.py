"""A start from the result of a similar shop: its orders for the parts that are unchanged, and the others put in."""

import math
from collections.abc import Callable
from fractions import Fraction

from engine.graph import Network, Timing
from engine.graph.rules import REAL
from engine.graph.timing import rings_fit
from engine.graph.turns import serve_in_turns
from engine.model import Plan, Result, Schedule, Sequencing
from engine.model.problem import Problem
from engine.model.schedule import StepKey
from engine.solvers.auto.reinsert.annealer import Inserter
from engine.solvers.auto.reinsert.tables import REINSERTION
from engine.solvers.core.run import Run


def start_warm(run: Run, earlier: Result) -> None:
    """Offer what can be made of `earlier`, which may be nothing."""
    if earlier.plan is None or earlier.schedule is None or not REINSERTION.takes(run.network):
        return
    plan, missing = _carried_over(Problem(earlier.instance, earlier.variant), earlier.plan, run.problem)
    if run.network.rules & REAL or any(order.height > 1 for order in plan.machines):
        plan = _with_capacities(run.network, plan, missing, earlier.schedule)
    if len(missing) == len(run.problem.parts) or not all(
        rings_fit(run.network, *each) for each in run.network.orders(plan)
    ):
        return
    if missing:
        inserter = Inserter(run.network, run.settings.seed)
        inserter.begin(plan, missing, Fraction(run.problem.horizon))
        while (complete := inserter.fill()) is None and not run.over:
            pass
        if not complete:
            return
        plan = inserter.best_plan()
    if isinstance(timing := run.offer(plan), Timing):
        run.warm_value = timing.value


def _carried_over(old: Problem, plan: Plan, new: Problem) -> tuple[Plan, list[int]]:
    """The plan in the new shop's numbers, and the parts that it lacks as they are new or their routes have changed."""
    machine = {name: number for number, name in enumerate(new.instance.machines)}
    was_on = {old.key(use): machine.get(old.places[place]) for use, place in enumerate(plan.assignment())}
    operations: dict[StepKey, int] = {}
    moves: dict[StepKey, int] = {}
    missing = []
    for number, part in enumerate(new.parts):
        job, copy, steps = new.key(part.operations[-1])
        same_route = (job, copy, steps + 1) not in was_on and (old.variant.robot or not part.moves)
        if same_route and all(was_on.get(new.key(use)) in new.times[use] for use in part.operations):
            operations |= {new.key(use): use for use in part.operations}
            moves |= {new.move_key(move): move for move in part.moves}
        else:
            missing.append(number)

    def kept(order: Sequencing, key: Callable[[int], StepKey], numbers: dict[StepKey, int]) -> Sequencing:
        order = order.renumbered({use: numbers[key(use)] for use in order.uses if key(use) in numbers})
        return order if new.variant.cyclic else _as_chains(order)

    orders = {
        name: kept(order, old.key, operations) for name, order in zip(old.instance.machines, plan.machines, strict=True)
    }
    robot = kept(plan.robot, old.move_key, moves)
    return Plan(tuple(orders.get(name, Sequencing()) for name in new.instance.machines), robot), missing


def _as_chains(order: Sequencing) -> Sequencing:
    """For a makespan: each ring on one unit, in the order in which it serves repetition 0."""
    rings = (sorted(ring, key=order.laps.__getitem__) for ring, _ in order.stretches())
    return Sequencing.in_chains([[order.uses[at] for at in ring] for ring in rings])


def _with_capacities(network: Network, plan: Plan, missing: list[int], schedule: Schedule) -> Plan:
    """Holders serve in turn at the times of `schedule`, and so may machines with another number of units."""
    times, cycle = _event_times(network, schedule)
    machine_of = [-1] * len(network.operations)
    for machine, order in enumerate(plan.machines):
        for operation in order.uses:
            machine_of[operation] = machine
    orders, left_out = [order for _, order in network.orders(plan)], set(missing)
    for resource in network.resources:
        if resource.number < len(orders):
            spare = resource.capacity - orders[resource.number].height
            if spare == 0 or (spare > 0 and (resource.has_gaps or network.no_swaps)):
                continue
        uses = (use for use in resource.uses.values() if use.part not in left_out and resource.serves(use, machine_of))
        spans = {use.number: (times[use.outer[0]], times[use.outer[1]]) for use in uses}
        orders[resource.number : resource.number + 1] = [serve_in_turns(resource, spans, cycle)]
    return network.plan_of(orders)


def _event_times(network: Network, schedule: Schedule) -> tuple[list[int], int]:
    """The times that `schedule` gives the events of this network, as far as it has them, and its value in that unit."""
    problem, times = network.problem, [Fraction(0)] * len(network.events)
    rows, moves = {row.key: row for row in schedule.operations}, {move.key: move for move in schedule.moves}
    for use in network.moves:
        if move := moves.get(problem.move_key(use.number)):
            times[use.take], times[use.give] = move.start, move.end
    for use in network.operations:
        if row := rows.get(problem.key(use.number)):
            if use.setup:
                begin = row.arrive if row.setup_start is None else row.setup_start
                times[use.setup[0]], times[use.setup[1]] = begin, begin + row.setup
            times[use.start], times[use.done], times[use.take], times[use.give] = (
                row.start,
                row.end,
                row.arrive,
                row.leave,
            )
    unit = math.lcm(schedule.value.denominator, *(time.denominator for time in times))
    return [int(time * unit) for time in times], max(int(schedule.value * unit), 1)
