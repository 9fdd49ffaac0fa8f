"""A shop as an exercise, in which a student rearranges its order by hand."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice

from engine.model import Instance, Variant
from engine.orders.edits import MOST_ENTRIES, lists_of, one_after_another, shifted, simplest
from engine.orders.order import Order

MOST_TRIED = 12


def why_no_exercise(instance: Instance, variant: Variant) -> str:
    """Why a student could not arrange this shop's order by hand, if there is a reason."""
    if instance.operation_count > MOST_ENTRIES:
        return f"an exercise can have up to {MOST_ENTRIES} operations"
    lists = lists_of(plain_order(instance, variant))
    if sum(map(len, lists.values())) > MOST_ENTRIES:
        return f"an exercise can have up to {MOST_ENTRIES} moves of the robot"
    if all(len(entries) < 2 for entries in lists.values()):
        return "no machine of a single unit has two operations, so an exercise would have no order to arrange"
    return ""


def first_order(
    instance: Instance, variant: Variant, best: Fraction | None, value_of: Callable[[Order], Fraction | None]
) -> Order | None:
    """An order that leaves something to improve: one part after another, or that with one entry moved.

    It is one that runs more slowly than `best` or another that was tried, or else one that does not run.
    None if all that were tried are as good as any that is known. `value_of` gives None for one that does not run.
    """
    running: dict[Fraction, Order] = {}
    stuck = []
    for order in islice(_near(plain_order(instance, variant)), MOST_TRIED):
        if (value := value_of(order)) is None:
            stuck.append(order)
        else:
            running.setdefault(value, order)
        if running and max(running) > min(best or max(running), *running):
            return running[max(running)]
    return next(iter(stuck), None)


def plain_order(instance: Instance, variant: Variant) -> Order:
    return simplest(one_after_another(instance, variant))


def _near(order: Order) -> Iterator[Order]:
    yield order
    lists = lists_of(order)
    for place in range(max(map(len, lists.values())) - 1):
        for resource, keys in lists.items():
            if place < len(keys) - 1:
                yield shifted(order, resource, keys[place], 1)
