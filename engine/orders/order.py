"""An order as the user gives it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from engine.model import Plan, Result, Sequencing, StepKey
from engine.model.problem import Problem


@dataclass(frozen=True)
class Order:
    """What each listed machine does in turn, and the robot's moves in turn. What is not listed is left open.

    An entry is (job, copy, step). Move s brings a part to its step s, and the move after the last step goes to the
    output. `name` is the file that faults are blamed on.
    """

    machines: Mapping[str, tuple[StepKey, ...]] = field(default_factory=dict)
    robot: tuple[StepKey, ...] = ()
    name: str = field(default="", compare=False)


def order_of(result: Result) -> Order:
    """The orders that a schedule keeps. Each begins with the entry that comes first in a repetition.

    A machine with several units has no list.
    """
    if result.plan is None:
        raise ValueError("the result has no schedule")
    return order_of_plan(Problem(result.instance, result.variant), result.plan)


def order_of_plan(problem: Problem, plan: Plan) -> Order:
    def named(order: Sequencing, key: Callable[[int], StepKey], within: bool = False) -> tuple[StepKey, ...]:
        # A list that is read within one repetition may end with a step that takes no time, as the next one begins.
        return tuple(map(key, sorted(order.uses, key=dict(order.turns()).__getitem__) if within else from_first(order)))

    within = problem.variant.height_of("machine") == 1
    machines = zip(problem.instance.machines, plan.machines, problem.capacity, strict=True)
    lists = {name: named(order, problem.key, within) for name, order, units in machines if units == 1}
    return Order(lists, named(plan.robot, problem.move_key))


def from_first(order: Sequencing) -> tuple[int, ...]:
    """Once round the order, from the use whose repetition 0 is served first."""
    first = order.laps.index(min(order.laps)) if order.uses else 0
    return order.uses[first:] + order.uses[:first]
