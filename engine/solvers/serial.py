"""The plainest plans, which give a solver a ceiling and an answer to fall back on."""

from collections import defaultdict
from collections.abc import Iterable

from engine.model import Plan, Sequencing
from engine.model.shop import Shop

MOST_SETUPS = 1_000_000
"""The most setups that are looked up for a plain plan."""


def serial_plan(shop: Shop) -> Plan:
    """One part after another, each step on its fastest machine. Links and whole times can rule it out."""
    fastest = [min(times, key=times.__getitem__) for times in shop.times]
    variant = shop.variant
    if shop.flexible and not variant.buffered and (variant.robot or variant.setups == "anticipatory"):
        fastest = [machine for part in shop.parts for machine in _ever_onward(shop, part.operations)]
    parts = [shop.parts[part] for part in sources_first(shop, range(len(shop.parts)))]
    orders = [list[int]() for _ in range(shop.machine_count)]
    for use in (use for part in parts for use in part.operations):
        orders[fastest[use]].append(use)
    robot = Sequencing.in_one_lap([move for part in parts for move in part.moves])
    return Plan(tuple(map(Sequencing.in_one_lap, orders)), robot)


def _ever_onward(shop: Shop, route: range) -> list[int]:
    """The fastest machines for a route that never stays on one, as neither a robot nor a setup could come between."""
    ways: list[tuple[int, tuple[int, ...]]] = [(0, (-1,))]
    for use in route:
        ways = sorted(
            min((cost + time + shop.horizon * (way[-1] == machine), (*way, machine)) for cost, way in ways)
            for machine, time in shop.times[use].items()
        )[:2]
    return list(ways[0][1][1:])


def sources_first(shop: Shop, parts: Iterable[int]) -> list[int]:
    """The parts in their given order, except that each follows those that a link makes it wait for."""
    awaits = defaultdict(list)
    for source, target, lag, height in shop.links:
        if height <= 0 <= lag:
            awaits[shop.part_of[target]].append(shop.part_of[source])
    ordered, seen, stack = [], set(), [(part, False) for part in reversed(list(parts))]
    while stack:
        part, is_ready = stack.pop()
        if is_ready:
            ordered.append(part)
        elif part not in seen:
            seen.add(part)
            stack += [(part, True), *((source, False) for source in awaits[part])]
    return ordered


def pipelined_plan(shop: Shop) -> Plan:
    """With buffers and no height, each step can wait for a later cycle, so that only the loads count.

    The least flexible and longest operations go first, each to the machine where it adds least to the cubed load.
    """
    load, orders = [0] * shop.machine_count, [list[int]() for _ in range(shop.machine_count)]
    for use, times in sorted(enumerate(shop.times), key=lambda item: (len(item[1]) > 1, -min(item[1].values()))):
        machine = min(times, key=lambda option: (load[option] + times[option]) ** 3 - load[option] ** 3)
        load[machine] += times[machine]
        orders[machine].append(use)

    def by_step(uses: list[int], steps: list[int], lap: int) -> Sequencing:
        return Sequencing(tuple(uses), tuple(4 * steps[use] + lap for use in uses))

    steps = [step for part in shop.parts for step in range(len(part.operations))]
    move_steps = [step for part in shop.parts for step in range(len(part.moves))]
    robot = by_step(list(range(len(move_steps))), move_steps, 0)
    return Plan(tuple(by_step(_nearest_first(shop, *order), steps, 2) for order in enumerate(orders)), robot)


def _nearest_first(shop: Shop, machine: int, uses: list[int]) -> list[int]:
    """A round of a machine's operations in which each is followed by the one with the shortest setup."""
    left, ordered = sorted(uses), list[int]()
    if not shop.setups[machine] or len(uses) * len(shop.times) > MOST_SETUPS:
        return left
    while left:
        setups = [shop.setup(machine, ordered[-1], use) for use in left] if ordered else [0]
        ordered.append(left.pop(setups.index(min(setups))))
    return ordered
