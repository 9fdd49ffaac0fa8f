"""What limits the cycle, in a few plain sentences that are read off the critical circuit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import Sensitivity
from engine.graph import Arc, Kind
from engine.graph.explain import arc_sentence
from engine.model.wording import counted, duration, value_name

MOST_NAMED = 4
SPENT_ON = {
    Kind.PROCESS: "processing",
    Kind.STAY: "processing",
    Kind.SETUP: "setups",
    Kind.MACHINE: "setups",
    Kind.CARRY: "loaded moves",
    Kind.ROBOT: "empty travel",
    Kind.LINK: "link lags",
}


def diagnosis(orders: KeptOrders, found: Sequence[Sensitivity]) -> list[str]:
    """The first sentence names the limit, and the others explain it. `found` are the orders' sensitivities, if any."""
    chain = _Chain(orders)
    return [chain.headline(), chain.make_up(), *chain.causes(), *(chain.prospects(found) if found else ())]


def in_a_row(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], f"{len(names) - MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


class _Chain:
    def __init__(self, orders: KeptOrders) -> None:
        self.problem, self.variant, timing = orders.problem, orders.problem.variant, orders.timing
        self.arcs, self.value, self.graph = timing.circuit, timing.value, timing.graph
        self.name, self.rigid = value_name(self.variant).lower(), orders.rigid
        self.operations = [arc.owner for arc in self.of(Kind.PROCESS)]
        self.work: Counter[str] = Counter()
        for arc in self.of(Kind.PROCESS):
            self.work[self.machine(arc.owner)] += arc.delay

    def of(self, *kinds: Kind) -> list[Arc]:
        return [arc for arc in self.arcs if arc.kind in kinds]

    def machine(self, operation: int) -> str:
        return self.problem.places[self.graph.machine_of[operation]]

    def time(self, ticks: Fraction | int) -> str:
        return duration(self.problem.units(ticks), self.problem.instance.time_unit)

    def headline(self) -> str:
        problem, kinds = self.problem, {arc.kind for arc in self.arcs} - {Kind.SPAN}
        sets = f"sets the {self.name} of {self.time(self.value)}"
        if not self.variant.cyclic:
            kinds.discard(Kind.HEIGHT)
        parts = {problem.part_of[use] for use in self.operations}
        own = [arc for arc in self.arcs if arc.kind in kinds]
        for resource in self.graph.network.resources:
            busy = all(arc.resource == resource.number and arc.delay >= 0 and arc.kind != Kind.GRIPPER for arc in own)
            if busy and self.of(resource.work) and not self.blocked():
                return f"{'The robot' if resource.work == Kind.CARRY else resource.name} {sets}: it is never idle."
        if kinds <= {Kind.PROCESS, Kind.SETUP, Kind.CARRY, Kind.ROUTE, Kind.HEIGHT} and len(parts) == 1:
            return f"The route of {problem.part_label(parts.pop())} {sets}: that part never waits."
        moves = [arc for arc in self.of(Kind.CARRY) if arc.head > arc.tail]
        counts = {"operation": len(self.operations), "robot move": len(moves), "link": len(self.of(Kind.LINK))}
        listed = [counted(count, noun) for noun, count in counts.items() if count] or ["setups and handovers"]
        return f"A chain of {in_a_row(listed)} {sets}: each waits for the one before."

    def make_up(self) -> str:
        spent: Counter[str] = Counter()
        for arc in self.arcs:
            if arc.delay > 0:
                spent[SPENT_ON[arc.kind]] += arc.delay
        total, height = sum(arc.delay for arc in self.arcs), sum(arc.height for arc in self.arcs)
        words = "That is " + " + ".join(f"{self.time(ticks)} of {what}" for what, ticks in spent.most_common())
        if overlap := spent.total() - total:
            words += f", less {self.time(overlap)} that may run side by side"
        if height > 1:
            words += f", spread over {height} cycles"
        if Fraction(total, height) != self.value:
            words += f", and {self.time(Fraction(total, height))} is rounded up to a whole {self.name}"
        return words + "."

    def blocked(self) -> list[str]:
        """The machines that the chain enters through a part's leaving, and not through its processing."""
        if not self.variant.blocking:
            return []
        following = zip(self.arcs[-1:] + self.arcs[:-1], self.arcs, strict=True)
        held = (
            arc.owner
            for before, arc in following
            if arc.kind == Kind.MACHINE and (before.kind, before.owner) != (Kind.PROCESS, arc.owner)
        )
        return list(dict.fromkeys(map(self.machine, held)))

    def causes(self) -> Iterator[str]:
        problem, variant = self.problem, self.variant
        if len(self.work) > 1:
            shares = [f"{machine} ({self.time(ticks)})" for machine, ticks in self.work.most_common()]
            yield f"The processing is on {in_a_row(shares)}."
        if variant.cyclic and (heights := self.of(Kind.HEIGHT)):
            yield f"{arc_sentence(self.graph.network, heights[0], self.graph.machine_of)}, which holds back new work."
        if blocked := self.blocked():
            yield f"There is no storage, so finished parts hold {in_a_row(blocked)} until they can move on."
        if emptied := list(dict.fromkeys(self.machine(arc.owner) for arc in self.of(Kind.GRIPPER))):
            yield f"The robot has one gripper, so it must empty {in_a_row(emptied)} before it fetches the next part."
        if stays := [problem.label(arc.owner) for arc in self.of(Kind.STAY)]:
            rule = "The longest stay (max_time)" if variant.blocking else "The ban on waiting"
            yield f"{rule} keeps {in_a_row(stays)} from starting earlier."
        if links := [f"{problem.label(arc.other)} behind {problem.label(arc.owner)}" for arc in self.of(Kind.LINK)]:
            yield f"{'A link holds' if len(links) == 1 else 'Links hold'} {in_a_row(links)}."

    def prospects(self, found: Sequence[Sensitivity]) -> Iterator[str]:
        unit = self.problem.instance.time_unit
        best = max(found, key=lambda each: (each.most_gain, -each.needs))
        if best.most_gain:
            yield (
                f"The most that one operation can gain is {duration(best.most_gain, unit)}, by saving "
                f"{duration(best.needs, unit)} on {best.work.label} ({best.work.machine})."
            )
        else:
            yield "With these orders, shortening one operation alone gains nothing."
        if tied := [each for each in found if each.critical and each.rate == 0 and each.work.time and not each.needs]:
            windows = self.rigid or self.problem.links or any(stay is not None for stay in self.problem.max_stay)
            causes = ["Another chain is just as long"]
            causes += ["a time limit leaves no room"] if windows else []
            causes += ["rounding takes the gain"] if self.variant.whole_times else []
            yield (
                f"{', or '.join(causes)}: {in_a_row(_labels(tied))} may not take longer, "
                f"yet shortening {'it' if len(tied) == 1 else 'one of them'} alone gains nothing."
            )
        if costly := [each for each in found if each.rate is None or each.rate < 0]:
            yield f"Shortening {in_a_row(_labels(costly))} would lengthen the {self.name} or need other orders."


def _labels(found: Sequence[Sensitivity]) -> list[str]:
    return list(dict.fromkeys(each.work.label for each in found))
