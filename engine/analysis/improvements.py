"""Changes that may shorten the cycle: what each gains with the present orders, and once the shop is solved again."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.analysis.carried_orders import carried_over
from engine.analysis.metrics import schedule_of
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.tradeoff import no_worse_than
from engine.graph import Kind, Network, Timing
from engine.graph.limiting import blocked_on, holders_on, loads_of
from engine.model import InputError, Instance, Plan, Result, Variant
from engine.model.instance import ZERO
from engine.model.limits import MAX_HEIGHT
from engine.model.problem import Problem
from engine.scenarios import (
    AddMembers,
    AddPlaces,
    AddStore,
    Change,
    ScaleMachine,
    ScaleRobot,
    ScaleSetups,
    Scenario,
    SetBuffers,
    SetHeight,
    SetWipCap,
    ShortenOperation,
    one_more_unit,
)

OPERATIONS, FASTER_MACHINES, SECOND_MACHINES, STORES, POOLS = 3, 3, 2, 3, 3
"""How many ideas of each kind are tried."""


@dataclass(frozen=True)
class Idea:
    """A changed shop. `plan` is the present orders in it, and `kept` their value, or None if they cannot run there."""

    change: Change
    instance: Instance
    variant: Variant
    plan: Plan
    kept: Fraction | None

    @property
    def name(self) -> str:
        """The change in words. One that ends in a time gets the shop's unit."""
        unit = self.instance.time_unit if isinstance(self.change, ShortenOperation) else ""
        return f"{self.change.describe()} {unit}".rstrip()


@dataclass(frozen=True)
class Improvement:
    """`solved` is what solving the idea gave, if that was done. `base` is the best value known without any change."""

    idea: Idea
    solved: Result | None
    base: Fraction

    @property
    def value(self) -> Fraction | None:
        known = (self.idea.kept, self.solved.value if self.solved else None)
        return min((value for value in known if value is not None), default=None)

    @property
    def gain(self) -> Fraction | None:
        return None if self.value is None else self.base - self.value

    @property
    def proved(self) -> bool:
        """Whether no schedule of the changed shop is shorter than `value`, or it has none at all."""
        if self.solved is None:
            return False
        return self.solved.status == "infeasible" or (self.value is not None and self.value == self.solved.lower_bound)

    def result(self) -> Result | None:
        """The solve's result, with the present orders in its place if they are better."""
        if self.solved is None or self.value == self.solved.value:
            return self.solved
        return no_worse_than(replace(self.solved, plan=self.idea.plan), self.solved)


def ideas(orders: KeptOrders, found: Sequence[Sensitivity], share: Fraction) -> list[Idea]:
    """The most promising changes, by their gain with the present orders. Each time that is cut loses `share` of it."""
    if not 0 < share <= 1:
        raise InputError("the share of time to save must be above 0, and at most 100%")
    changes = [*_more_members(orders.timing), *_more_places(orders.timing), *_shorter_operations(orders, found, share)]
    changes += [*_machines(orders, share), *_others(orders.problem, share)]
    tried = [idea for change in changes if (idea := _idea(orders, change))]
    return sorted(tried, key=lambda idea: math.inf if idea.kept is None else idea.kept)


def ranked(present: Result, tried: Sequence[Idea], solved: Sequence[Result]) -> list[Improvement]:
    """The greatest gain first. `solved` are results for some of the ideas, and perhaps for the unchanged shop.

    Gains count from the better result of the unchanged shop, so that more search alone is not taken for a gain.
    """

    def result_for(instance: Instance, variant: Variant) -> Result | None:
        return next((each for each in solved if each.variant == variant and each.instance == instance), None)

    base, again = schedule_of(present).value, result_for(present.instance, present.variant)
    if again and again.value is not None:
        base = min(base, again.value)
    rows = [Improvement(idea, result_for(idea.instance, idea.variant), base) for idea in tried]
    return sorted(rows, key=lambda row: math.inf if row.value is None else row.value)


def _shorter_operations(orders: KeptOrders, found: Sequence[Sensitivity], share: Fraction) -> Iterator[Change]:
    def saving(each: Sensitivity) -> Fraction:
        time = each.work.time_at("likely") * share
        time = Fraction(max(math.floor(time), 1)) if orders.whole else time
        return min(time, each.needs) if orders.rigid else time  # where parts cannot wait, more may cost

    def promise(each: Sensitivity) -> tuple[Fraction, Fraction]:
        at_most = each.most_gain if saving(each) >= each.needs else (each.rate or ZERO) * saving(each)
        return at_most, each.most_gain

    useful = sorted((each for each in found if each.most_gain and saving(each)), key=promise, reverse=True)
    for each in useful[:OPERATIONS]:
        yield ShortenOperation(each.work.job, each.work.step, saving(each), each.work.machine)


def _machines(orders: KeptOrders, share: Fraction) -> Iterator[Change]:
    """Those that gain most with the present orders; among equals, the busiest."""
    shop = orders.problem.instance
    loads = dict.fromkeys(shop.machines, ZERO)
    for work in orders.works:
        loads[work.machine] += work.copies * work.time / shop.units.get(work.machine, 1)

    timing, present = orders.timing, orders.problem.units(orders.timing.value)
    on_circuit = {orders.works[orders.work_of[arc.owner]].machine for arc in timing.circuit if arc.kind == Kind.PROCESS}

    def promise(machine: str) -> tuple[Fraction, Fraction]:
        times = (work.time * (1 - share) if work.machine == machine else work.time for work in orders.works)
        value = orders.value_at(list(times)) if machine in on_circuit else None
        return present if value is None else value, -loads[machine]

    best = sorted((machine for machine, load in loads.items() if load), key=promise)
    yield from (ScaleMachine(machine, 1 - share) for machine in best[:FASTER_MACHINES])
    yield from (one_more_unit(shop, machine) for machine in best[:SECOND_MACHINES])


def _more_members(timing: Timing) -> Iterator[Change]:
    """Pools on the critical circuit come first, and then the busiest: one that is off it may still force the orders."""
    loads, named = loads_of(timing.graph), holders_on(timing.graph, timing.circuit)
    pools = [each for each in timing.graph.network.holders if each.order == Kind.POOL]
    pools.sort(key=lambda pool: (pool not in named, -loads[pool.number]))
    yield from (AddMembers(pool.name) for pool in pools[:POOLS])


def _more_places(timing: Timing) -> list[Change]:
    """Where the critical circuit has parts blocked comes first, and then the smallest stores."""
    problem, machine_of = timing.graph.network.problem, timing.graph.machine_of
    variant, machines = problem.variant, problem.instance.machines
    if variant.buffers != "limited":
        return []
    if variant.places is not None:
        return [SetBuffers("limited", variant.places + 1)]
    changes: list[Change] = []
    for operation in blocked_on(timing):
        if operation + 1 in problem.parts[problem.part_of[operation]].operations:
            source, target = machines[machine_of[operation]], machines[machine_of[operation + 1]]
            store = next((store for store in problem.stores if store.serves(source, target)), None)
            changes.append(AddPlaces(store.name) if store else AddStore(target))
    limited = sorted(
        (store for store in problem.stores if store.places is not None), key=lambda store: store.places or 0
    )
    return list(dict.fromkeys([*changes, *(AddPlaces(store.name) for store in limited)]))[:STORES]


def _others(problem: Problem, share: Fraction) -> Iterator[Change]:
    variant = problem.variant
    if problem.has_setups:
        yield ScaleSetups(1 - share)
    if variant.robot:
        yield ScaleRobot(1 - share)
    if variant.cyclic and variant.height and variant.height < MAX_HEIGHT:
        yield SetHeight(variant.height + 1, variant.height_per)
    if variant.max_wip:
        yield SetWipCap(variant.max_wip + 1)
    # Storage would silently lift every max_time, which no planner could do.
    if not variant.buffered and all(stay is None for stay in problem.max_stay):
        yield SetBuffers("unlimited")


def _idea(orders: KeptOrders, change: Change) -> Idea | None:
    """None for a change that changes nothing, or that the rules refuse, such as a broken time under whole times."""
    before = orders.problem
    try:
        instance, variant = Scenario("", (change,)).apply(before.instance, before.variant)
        if (instance, variant) == (before.instance, before.variant):
            return None
        problem = Problem(instance, variant)
        if any(machine not in problem.times[use] for use, machine in enumerate(orders.timing.graph.machine_of)):
            return None
        plan, timing = carried_over(orders.timing, Network(problem))
    except InputError:
        return None
    return Idea(change, instance, variant, plan, problem.units(timing.value) if timing else None)
