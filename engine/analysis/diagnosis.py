"""What limits the cycle, in a few plain sentences that are read off the critical circuit."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import Sensitivity
from engine.graph import Arc, Kind, Resource
from engine.graph.explain import arc_sentence
from engine.graph.limiting import blocked_on, filled, holders_on, loads_of
from engine.model.wording import counted, duration, value_name
from engine.solvers.core.bounds import plain_bound

MOST_NAMED = 4
NEARLY_FULL = Fraction(3, 4)
SPENT_ON = {
    Kind.PROCESS: "processing",
    Kind.STAY: "processing",
    Kind.SETUP: "setups",
    Kind.MACHINE: "setups",
    Kind.CARRY: "loaded moves",
    Kind.ROBOT: "empty travel",
    Kind.LINK: "link lags",
}
WAITS = {
    Kind.STORE: "finished parts wait for a place in it",
    Kind.POOL: "work waits for it, and it is busy {busy} of the time",
    Kind.WIP: "new parts wait for others to leave",
}


def diagnosis(orders: KeptOrders, found: Sequence[Sensitivity], shortest: bool = False) -> list[str]:
    """The first sentence names the limit, and the others explain it. `found` are the orders' sensitivities, if any.

    The value is called the `shortest` cycle where the shop is planned to run at another.
    """
    chain = _Chain(orders, "shortest cycle" if shortest else value_name(orders.problem.variant).lower())
    return [chain.headline(), chain.make_up(), *chain.causes(), *(chain.prospects(found) if found else ())]


def in_a_row(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], f"{len(names) - MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


class _Chain:
    def __init__(self, orders: KeptOrders, name: str) -> None:
        self.problem, self.variant, timing = orders.problem, orders.problem.variant, orders.timing
        self.arcs, self.value, self.graph = timing.circuit, timing.value, timing.graph
        self.name, self.rigid = name, orders.rigid
        self.operations = [arc.owner for arc in self.of(Kind.PROCESS)]
        self.work: Counter[str] = Counter()
        for arc in self.of(Kind.PROCESS):
            self.work[self.machine(arc.owner)] += arc.delay
        self.blocked = list(dict.fromkeys(map(self.machine, blocked_on(timing))))
        self.holders, self.filled, self.loads = holders_on(self.graph, self.arcs), filled(timing), loads_of(self.graph)
        self.height = sum(arc.height for arc in self.arcs)
        self.kinds = {arc.kind for arc in self.arcs} - {Kind.SPAN, Kind.WAIT}
        if not self.variant.cyclic:
            self.kinds.discard(Kind.HEIGHT)
        self.own_round = next(filter(self.is_round_of, self.graph.network.workers), None)

    @cached_property
    def as_chosen(self) -> str:
        """The words for a limit that other orders or machines might move, which one that the loads demand is not."""
        bound = plain_bound(self.graph.network)
        return (
            ""
            if self.value == (math.ceil(bound) if self.variant.whole_times else bound)
            else "with the present orders, "
        )

    def is_round_of(self, worker: Resource) -> bool:
        own = (arc for arc in self.arcs if arc.kind in self.kinds)
        busy = all(arc.resource == worker.number and arc.delay >= 0 and arc.kind != Kind.GRIPPER for arc in own)
        return busy and bool(self.of(worker.work)) and not self.blocked

    def of(self, *kinds: Kind) -> list[Arc]:
        return [arc for arc in self.arcs if arc.kind in kinds]

    def machine(self, operation: int) -> str:
        return self.problem.places[self.graph.machine_of[operation]]

    def time(self, ticks: Fraction | int) -> str:
        return duration(self.problem.units(ticks), self.problem.instance.time_unit)

    def headline(self) -> str:
        problem, sets = self.problem, f"sets the {self.name} of {self.time(self.value)}"
        if len(self.holders) > 1:
            names = _opening(in_a_row([_title(holder) for holder in self.holders]))
            together = f"together set the {self.name} of {self.time(self.value)}"
            return f"{names} {together}: with the present orders, work waits for each of them."
        if limit := next(iter(self.holders), self.own_round):
            return f"{_opening(_title(limit))} {sets}: {self.state_of(limit)}."
        parts = {problem.part_of[use] for use in self.operations}
        if self.kinds <= {Kind.PROCESS, Kind.SETUP, Kind.CARRY, Kind.ROUTE, Kind.HEIGHT} and len(parts) == 1:
            return f"The route of {problem.part_label(parts.pop())} {sets}: {self.as_chosen}that part never waits."
        moves = [arc for arc in self.of(Kind.CARRY) if arc.head > arc.tail]
        counts = {"operation": len(self.operations), "robot move": len(moves), "link": len(self.of(Kind.LINK))}
        listed = [counted(count, noun) for noun, count in counts.items() if count] or ["setups and handovers"]
        return f"A chain of {in_a_row(listed)} {sets}: with the present orders, each waits for the one before."

    def state_of(self, limit: Resource) -> str:
        if limit in self.holders and limit not in self.filled:
            return "with the present orders, " + WAITS[limit.order].format(busy=self.share_of(limit))
        if limit.order == Kind.WIP:
            return f"{self.as_chosen}the shop always holds {counted(limit.capacity, 'part')}, and no part waits"
        if limit.capacity == 1:
            return f"{self.as_chosen}it is never idle"
        if limit in self.filled:
            return (
                f"{self.as_chosen}its {limit.capacity} {'members' if limit in self.holders else 'units'} are never idle"
            )
        busy = f"{self.height} of its {limit.capacity} units {'is' if self.height == 1 else 'are'} never idle"
        return f"with the present orders, {busy}"

    def make_up(self) -> str:
        spent: Counter[str] = Counter()
        for arc in self.arcs:
            if arc.delay > 0:
                spent[SPENT_ON[arc.kind]] += arc.delay
        total, height = sum(arc.delay for arc in self.arcs), self.height
        words = "That is " + " + ".join(f"{self.time(ticks)} of {what}" for what, ticks in spent.most_common())
        if overlap := spent.total() - total:
            words += f", less {self.time(overlap)} that may run side by side"
        if height > 1:
            words += (
                f", shared by {height} units that take turns" if self.own_round else f", spread over {height} cycles"
            )
        if Fraction(total, height) != self.value:
            words += f", and {self.time(Fraction(total, height))} is rounded up to a whole {self.name}"
        return words + "."

    def holding(self) -> Iterator[str]:
        """How the stores, the pools and the cap stand beside the machines."""
        network, machines = self.graph.network, self.graph.network.resources[: self.problem.machine_count]
        if self.holders:
            busiest = max(machines, key=lambda machine: self.loads[machine.number])
            work = f"{self.time(self.loads[busiest.number])} of work{' and setups' * busiest.has_gaps}"
            chosen = "With the present orders, the" if self.problem.flexible or busiest.has_gaps else "The"
            yield f"{chosen} busiest machine, {busiest.name}, has {work}{' for each unit' * (busiest.capacity > 1)}."
        named = [*self.holders, self.own_round]
        if network.holders and (others := [_title(each) for each in self.filled if each not in named]):
            verb = "is" if len(others) == 1 else "are"
            too = f"{in_a_row(others)} {verb} at the limit too, so relieving one alone may gain nothing."
            yield (
                f"With the present orders, {too}" if self.problem.flexible or self.problem.has_setups else _opening(too)
            )
        fullest = max(network.resources, key=lambda resource: self.loads[resource.number])
        nearly_full = NEARLY_FULL * self.value <= self.loads[fullest.number] and fullest not in self.filled
        if nearly_full and fullest in network.holders and fullest not in named:
            yield (
                f"{_opening(_title(fullest))} is not on this chain, but is in use {self.share_of(fullest)} of the time "
                "even if no part waits. That is more than any machine, so it may be what rules out better orders."
            )

    def share_of(self, resource: Resource) -> str:
        """Of one that is not filled."""
        return f"{min(float(self.loads[resource.number] / self.value), 0.99):.0%}"

    def causes(self) -> Iterator[str]:
        problem, variant = self.problem, self.variant
        if len(self.work) > 1:
            shares = [f"{machine} ({self.time(ticks)})" for machine, ticks in self.work.most_common()]
            yield f"In this chain, the processing is on {in_a_row(shares)}."
        if variant.cyclic and (heights := self.of(Kind.HEIGHT)):
            yield f"{arc_sentence(self.graph.network, heights[0], self.graph.machine_of)}, which holds back new work."
        if self.blocked:
            why = "No store has a place for them" if problem.stores else "There is no storage"
            yield f"{why}, so in this chain finished parts hold {in_a_row(self.blocked)} until they can move on."
        yield from self.holding()
        if emptied := list(dict.fromkeys(self.machine(arc.owner) for arc in self.of(Kind.GRIPPER))):
            yield f"The robot has one gripper, so it must empty {in_a_row(emptied)} before it fetches the next part."
        if stays := [problem.label(arc.owner) for arc in self.of(Kind.STAY)]:
            rule = "The longest stay (max_time)" if variant.blocking else "The ban on waiting"
            yield f"{rule} keeps {in_a_row(stays)} from starting earlier in this chain."
        if links := [f"{problem.label(arc.other)} behind {problem.label(arc.owner)}" for arc in self.of(Kind.LINK)]:
            yield f"{'A link holds' if len(links) == 1 else 'Links hold'} {in_a_row(links)}."

    def prospects(self, found: Sequence[Sensitivity]) -> Iterator[str]:
        unit = self.problem.instance.time_unit
        best = max(found, key=lambda each: (each.most_gain, -each.needs))
        if best.most_gain:
            yield (
                f"With the present orders, the most that one operation can gain is {duration(best.most_gain, unit)}, "
                f"by saving {duration(best.needs, unit)} on {best.work.label} ({best.work.machine})."
            )
        else:
            yield "With the present orders, shortening one operation alone gains nothing."
        if tied := [each for each in found if each.critical and each.rate == 0 and each.work.time and not each.needs]:
            windows = self.rigid or self.problem.links or any(stay is not None for stay in self.problem.max_stay)
            causes = ["With the present orders, another chain is just as long"]
            causes += ["a time limit leaves no room"] if windows else []
            causes += ["rounding takes the gain"] if self.variant.whole_times else []
            yield (
                f"{', or '.join(causes)}: {in_a_row(_labels(tied))} may not take longer, "
                f"yet shortening {'it' if len(tied) == 1 else 'one of them'} alone gains nothing."
            )
        if costly := [each for each in found if each.rate is None or each.rate < 0]:
            yield (
                f"With the present orders, shortening {in_a_row(_labels(costly))} would lengthen the {self.name}, "
                "or could not run."
            )


def _title(resource: Resource) -> str:
    if resource.order == Kind.POOL and resource.capacity > 1:
        return f"the pool {resource.name}"
    titles = {
        Kind.ROBOT: "the robot",
        Kind.STORE: f"the store {resource.name}",
        Kind.WIP: "the cap on work in progress",
    }
    return titles.get(resource.order, resource.name)


def _opening(words: str) -> str:
    """A name at the beginning of a sentence keeps its spelling."""
    return "T" + words[1:] if words.startswith("the ") else words


def _labels(found: Sequence[Sensitivity]) -> list[str]:
    return list(dict.fromkeys(each.work.label for each in found))
