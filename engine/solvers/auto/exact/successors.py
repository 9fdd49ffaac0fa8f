"""A machine with several units, where it matters which use follows which on one of them."""

from collections import defaultdict
from itertools import pairwise

from engine.arrays import Int8s
from engine.graph import Kind, Network, Resource, Use
from engine.model import Sequencing
from engine.solvers.auto.exact.distances import Distances
from engine.solvers.auto.exact.formula import Gap
from engine.solvers.auto.exact.state import TRUE


def needs_successors(network: Network, machine: Resource) -> bool:
    """Counting what a machine holds says nothing of setups or swaps, nor of a use that needs a unit for an instant."""
    instant = any(machine.limits(use)[0] == 0 for use in machine.uses.values())
    return machine.has_gaps or network.no_swaps or instant


class Successors:
    """`links[a, b, k]` is the literal that use b, k cycles on, is the next after a on its unit.

    `before[b]` has the literal of each use that may come directly before b, with the setup between them. Under
    makespan it also has that of none. With `strict`, the arcs rule out swaps.
    """

    def __init__(
        self, network: Network, machine: Resource, present: list[int], distances: Distances, origin: int, strict: bool
    ) -> None:
        self.network, self.machine, self.distances, self.strict = network, machine, distances, strict
        self.formula = formula = distances.formula
        self.present = dict(zip(machine.uses, present, strict=True))
        self.links: dict[tuple[int, int, int], int] = {}
        self.pairs: dict[tuple[int, int], int] = {}
        self.before: dict[int, list[tuple[int, int]]] = {use: [] for use in machine.uses}
        for use in machine.uses.values():
            self._add_successors(use)
        self.opens = {} if network.cyclic else {use: formula.literal() for use in machine.uses}
        for number, literal in self.opens.items():
            formula.require(literal ^ 1, self.present[number])
            self.before[number].append((literal, 0))
        for number, options in self.before.items():
            formula.require(self.present[number] ^ 1, *(literal for literal, _ in options))
            formula.at_most(1, [literal for literal, _ in options])
        formula.at_most(machine.capacity, self._wraps(origin) if network.cyclic else list(self.opens.values()))

    def gaps(self, before: Use, after: Use) -> list[Gap]:
        """The arcs between direct neighbours, that from give to take first."""
        machine, has_setter = self.machine, self.network.problem.setters[self.machine.number]
        return [
            Gap(arc.tail, arc.head, arc.delay, self.strict and arc.kind == Kind.MACHINE and arc.tail != arc.head)
            for arc in machine.order_arcs(machine.exits(before)[0], machine.entries(after)[0], 0)
            if has_setter or arc.kind != Kind.CLEAR
        ]

    def sequencing(self, value: Int8s) -> Sequencing:
        following = {a: (b, k) for (a, b, k), literal in self.links.items() if value[literal] > 0}
        ends = [use for use, literal in self.present.items() if value[literal] > 0 and use not in following]
        starts = [use for use, literal in self.opens.items() if value[literal] > 0]
        following |= {end: (start, 1) for end, start in zip(ends, starts, strict=True)}
        return Sequencing.from_successors(following, self.network.cyclic)

    def ring_without_unit(self, order: Sequencing) -> list[int]:
        """The literals of a ring that has no height, which uses at one instant can form."""
        arcs = list(order.neighbours(True))
        ring = next((ring for ring, height in order.stretches() if height < 1), ())
        return [self.links[arcs[at]] for at in ring]

    def _add_successors(self, before: Use) -> None:
        formula, machine, a, onward = self.formula, self.machine, before.number, []
        for b, after in machine.uses.items():
            gaps, idle = self.gaps(before, after), self._longest_idle(before, after)
            low, high = self.distances.least_height(*gaps), 1 - self.distances.least_height(idle)
            if a == b:
                low, high = max(low, 1), min(high, machine.capacity)
            heights = range(low, high + 1) if self.network.cyclic else range(max(low, 0), 1)
            if not heights:
                continue
            formula.check_size(len(heights))
            pair = self.pairs[a, b] = formula.literal()
            literals = [formula.literal() for _ in heights] if len(heights) > 1 else [pair]
            for k, literal in zip(heights, literals, strict=True):
                self.links[a, b, k] = literal
                for gap in gaps:
                    formula.arc(literal, gap, k)
                if self.network.cyclic:
                    formula.arc(literal, idle, 1 - k)
            if len(heights) > 1:
                formula.require(pair ^ 1, *literals)
                for literal in literals:
                    formula.require(literal ^ 1, pair)
            formula.require(pair ^ 1, self.present[a])
            formula.require(pair ^ 1, self.present[b])
            self.before[b].append((pair, self.network.problem.setup(machine.number, a, b)))
            onward += literals
        formula.at_most(1, onward)
        if self.network.cyclic:
            formula.require(self.present[a] ^ 1, *onward)

    def _longest_idle(self, before: Use, after: Use) -> Gap:
        """No unit need stand idle for more than a cycle: it could serve the repetition before."""
        machine, problem = self.machine, self.network.problem
        moves = (before.handled[1], after.handled[0]) if before.handled and after.handled else ()
        handling = sum(problem.carry_range[move.number][1] for move in moves)
        if after.setup and not machine.loaded and problem.setters[machine.number]:
            return Gap(after.setup[0], before.give, -handling)
        setup = 0 if machine.loaded else problem.setup(machine.number, before.number, after.number)
        return Gap(after.take, before.give, -max(setup, handling))

    def _wraps(self, origin: int) -> list[int]:
        """A literal for each time that a unit passes the end of a cycle, between one take and the next.

        They add up to the same as the heights. None is negative, so some of them can already be too many.
        """
        formula, distances = self.formula, self.distances
        laps: dict[int, dict[int, int]] = {}  # the literal that a use is taken in this cycle or a later one
        for number, use in self.machine.uses.items():
            gap = Gap(origin, use.take, 0)
            first = -distances.sure_height(gap)
            later = range(first + 1, 1 - distances.least_height(gap))
            laps[number] = {first: TRUE} | {lap: distances.holds(gap, -lap) for lap in later}
        reaches: defaultdict[tuple[int, int], int] = defaultdict(lambda: formula.literal(decidable=False))
        for (a, b, k), link in self.links.items():
            formula.check_size(len(laps[b]))
            for lap, literal in laps[b].items():
                if k + lap > min(laps[a]):
                    formula.require(link ^ 1, literal ^ 1, reaches[a, k + lap])
        wraps: defaultdict[int, list[int]] = defaultdict(list)
        for (a, target), literal in reaches.items():
            for lap in (lap for lap in laps[a] if lap < target):
                count = min(target - lap, self.machine.capacity + 1)
                wraps[a] += [formula.literal(decidable=False) for _ in range(count - len(wraps[a]))]
                formula.require(literal ^ 1, *([laps[a][lap + 1]] if lap + 1 in laps[a] else []), wraps[a][count - 1])
        for literals in wraps.values():
            for fewer, more in pairwise(literals):
                formula.require(more ^ 1, fewer)
        return [literal for literals in wraps.values() for literal in literals]
