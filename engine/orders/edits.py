"""Rearranging an order. A resource is a machine's name, or `ROBOT`."""

from collections.abc import Collection
from dataclasses import replace

from engine.graph import Network
from engine.model import Instance, StepKey, Variant
from engine.model.wording import part_names
from engine.orders.order import Order, order_of_plan
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.solve import valid_problem

ROBOT = ""
"""No machine has this name."""
MOST_ENTRIES = 500
"""Of an order that is rearranged by hand."""


def lists_of(order: Order) -> dict[str, tuple[StepKey, ...]]:
    return ({ROBOT: order.robot} if order.robot else {}) | dict(order.machines)


def _order(lists: dict[str, tuple[StepKey, ...]]) -> Order:
    return Order({name: keys for name, keys in lists.items() if name != ROBOT}, lists.get(ROBOT, ()))


def one_after_another(instance: Instance, variant: Variant) -> Order:
    """The order in which each part is finished before the next begins."""
    problem = valid_problem(
        instance, replace(variant, buffers="unlimited", whole_times=False)
    )  # these rule machines out
    return order_of_plan(problem, serial_plan(Network(problem)))


def simplest(order: Order) -> Order:
    """The robot cycle alone, if there is one: the machines can then follow it as it is rearranged."""
    return replace(order, machines={}) if order.robot else order


def with_lists(order: Order, resources: Collection[str], source: Order) -> Order:
    """Keep the lists of `resources` only, and take those that `order` lacks from `source`."""
    own = lists_of(order)
    return _order({name: own.get(name, keys) for name, keys in lists_of(source).items() if name in resources})


def shifted(order: Order, resource: str, key: StepKey, places: int) -> Order:
    """Move an entry later, or earlier for negative `places`. Past one end of its list it comes in at the other."""
    lists = lists_of(order)
    keys = list(lists[resource])
    place = (keys.index(key) + places) % len(keys)
    keys.remove(key)
    keys.insert(place, key)
    return _order(lists | {resource: tuple(keys)})


def reassigned(order: Order, key: StepKey, machine: str) -> Order:
    """Put an operation at the end of another machine's list."""
    machines = {name: tuple(other for other in keys if other != key) for name, keys in order.machines.items()}
    return replace(order, machines=machines | {machine: (*machines[machine], key)})


def entry_names(instance: Instance) -> dict[StepKey, str]:
    """A short name for every step of every part, and for its move to the output."""
    parts = part_names(instance)
    return {
        (job.name, copy, step): f"{parts[job.name, copy]} {f'step {step}' if step <= len(job.operations) else 'out'}"
        for job in instance.jobs
        for copy in range(1, job.quantity + 1)
        for step in range(1, len(job.operations) + 2)
    }
