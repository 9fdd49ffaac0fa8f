"""A start from the result of a similar shop: its orders for the parts that are unchanged, and the others put in."""

from fractions import Fraction

from engine.graph import Timing
from engine.model import Plan, Result, Sequencing
from engine.model.problem import Problem
from engine.model.schedule import StepKey
from engine.solvers.auto.reinsert.annealer import Inserter
from engine.solvers.auto.reinsert.tables import REINSERTION
from engine.solvers.core.run import Run


def start_warm(run: Run, earlier: Result) -> None:
    """Offer what can be made of `earlier`, which may be nothing."""
    if earlier.plan is None or earlier.value is None or not REINSERTION.takes(run.network):
        return
    plan, missing = _carried_over(Problem(earlier.instance, earlier.variant), earlier.plan, run.problem)
    if len(missing) == len(run.problem.parts):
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

    def kept(order: Sequencing, keys: list[StepKey], numbers: dict[StepKey, int]) -> Sequencing:
        turns = [(numbers[key], lap) for key, lap in zip(keys, order.laps, strict=True) if key in numbers]
        if not new.variant.cyclic:
            return Sequencing.in_one_lap([use for use, _ in sorted(turns, key=lambda turn: turn[1])])
        return Sequencing(tuple(use for use, _ in turns), tuple(lap for _, lap in turns))

    orders = {
        name: kept(order, list(map(old.key, order.uses)), operations)
        for name, order in zip(old.instance.machines, plan.machines, strict=True)
    }
    robot = kept(plan.robot, list(map(old.move_key, plan.robot.uses)), moves)
    return Plan(tuple(orders.get(name, Sequencing()) for name in new.instance.machines), robot), missing
