"""The event graph with all its choices, as a formula that holds for every period between two bounds."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from engine.graph import Arc, Network, Resource, Use
from engine.graph.resources import When
from engine.graph.rules import CLASSIC, Rule, Support
from engine.solvers.auto.exact.anchors import Anchors
from engine.solvers.auto.exact.formula import Formula, Gap, Load, Ordering
from engine.solvers.auto.exact.nodes import merge_events
from engine.solvers.auto.exact.state import TRUE
from engine.solvers.core.gaps import between_uses, empties_first, least_gaps
from engine.solvers.core.shortcuts import MONOTONE

EXACT_SEARCH = Support(CLASSIC)
MAX_ARCS = 600_000


class TooLargeError(Exception):
    """The formula would be too large to be of use, or the time ran out while it was built."""


class Encoding:
    """The formula has one ordering for each resource. With `named_copies`, copies of a job may not trade places."""

    def __init__(
        self, network: Network, least: Fraction, most: Fraction, give_up: Callable[[], bool], named_copies: bool = False
    ) -> None:
        EXACT_SEARCH.require(network, "the exact search")
        self.network, self.cyclic, problem = network, network.cyclic, network.problem
        self.least, self.most, self.give_up = least, most, give_up
        self.anchors = Anchors(network, least, named_copies)
        self.linked = {network.operations[end].start for link in problem.links for end in (link.source, link.target)}
        self.formula = formula = Formula(*merge_events(network, self.linked))
        untimed = MONOTONE.takes(network) and not {Rule.LINKS, Rule.MAX_TIME} & network.rules
        self.strict = network.no_swaps and untimed and all(use.least for use in network.uses)
        self.runs_on = [dict(zip(times, formula.one_of(len(times)), strict=True)) for times in problem.times]
        self.gaps_before: list[list[tuple[int, Resource, int]]] = [[] for _ in network.uses]
        self.least_gaps = list(map(least_gaps, network.resources))
        self.apart = [between_uses(*each).tolist() for each in zip(network.resources, self.least_gaps, strict=True)]

        for arc in self.anchors.arcs():
            self._add(TRUE, arc)
        for resource in network.resources:
            self._add_own_turn(resource)
        self.in_cycles = self._longest_paths_in_cycles()
        parts = range(1, len(problem.parts)) if self.anchors.floating_height else ()
        self.shifts = {part: self._add_shift(part) for part in parts}
        for resource in network.resources:
            self._add_resource(resource)
        for use in network.uses:
            self._add_stay(use)
        if problem.flexible:
            self._add_loads()

    def _add(self, literal: int, arc: Arc) -> None:
        self.formula.arc(literal, Gap(arc.tail, arc.head, arc.delay), arc.height)

    def _literal(self, when: When, *others: int) -> int:
        return self.formula.all_of([*(self.runs_on[operation][machine] for operation, machine in when), *others])

    def _add_own_turn(self, resource: Resource) -> None:
        """Each use must end in time for all the others and itself to come round again."""
        formula, horizon, uses = self.formula, self.network.problem.horizon, list(resource.uses.values())
        certain = [not resource.present(use) for use in uses]
        gaps = between_uses(resource, resource.gap_table)
        if sum(certain) > 1:
            np.fill_diagonal(gaps, horizon)
        entry = gaps.min(axis=0, initial=horizon).tolist()
        held = [resource.limits(use)[0] + gap for use, gap in zip(uses, entry, strict=True)]
        load = sum(time for time, sure in zip(held, certain, strict=True) if sure)
        for i, use in enumerate(uses):
            chosen, rest = self._literal(resource.present(use)), load - (held[i] if certain[i] else 0)
            if self.cyclic:
                formula.arc(TRUE, Gap(use.outer[1], use.outer[0], 0, self.strict), 1)
                formula.arc(chosen, Gap(use.give, use.take, rest + (0 if resource.loaded else entry[i])), 1)
            formula.arc(TRUE, Gap(use.take, use.give, use.least))
            if not resource.loaded and (longest := self.network.limits(use)[1]) is not None:
                formula.arc(TRUE, Gap(use.give, use.take, -longest))
            for arc in resource.span_arcs(use):
                self._add(chosen, arc)

    def _longest_paths_in_cycles(self) -> list[list[float]]:
        """Lower bounds on the distance between nodes, in cycles, that hold at every period in range."""
        longest = np.full((self.formula.nodes, self.formula.nodes), -np.inf)
        np.fill_diagonal(longest, 0)
        for tail, head, delay, height, literal, _ in self.formula.arcs:
            if literal == TRUE and tail != head:
                longest[tail, head] = max(longest[tail, head], self._in_cycles(delay) - height)
        for via in range(len(longest)):
            np.maximum(longest, longest[:, via, None] + longest[via], out=longest)
            np.minimum(longest, 1e6, out=longest)  # a positive circuit, which the search will find for itself
        self.span = float(np.abs(longest[np.isfinite(longest)]).max()) if longest.diagonal().max() < 1e-6 else 0.0
        return longest.tolist()

    def _in_cycles(self, delay: int) -> float:
        return delay / float(self.most if delay > 0 else self.least)

    def _least_height(self, gaps: list[Gap]) -> int:
        node, offset = self.formula.node, self.formula.offset
        circuit = max(
            self.in_cycles[node[head]][node[tail]] + self._in_cycles(delay + offset[tail] - offset[head])
            for tail, head, delay, _ in gaps
        )
        return math.ceil(circuit - 1e-7)

    def _add_shift(self, part: int) -> dict[int, int]:
        """For each k, the literal that `part` fits under the shop's height at most k cycles later."""
        formula, network = self.formula, self.network
        begins, ends = Gap(network.begin, network.first[part], 0), Gap(network.last[part], network.finish, 0)
        low, high = self._least_height([begins]), -self._least_height([ends])
        at_most = {k: formula.literal() for k in range(low, high)} | {high: TRUE}
        formula.arc(TRUE, ends, -low)
        for k, literal in at_most.items():
            formula.arc(literal, begins, k)
            formula.arc(literal ^ 1, ends, -k - 1)
        return at_most

    def _add_resource(self, resource: Resource) -> None:
        formula, uses = self.formula, list(resource.uses.values())
        present = [self._literal(resource.present(use)) for use in uses]
        formula.orderings.append(ordering := Ordering(list(resource.uses), present, [use.take for use in uses]))
        height = resource.height
        if height and sum(resource.limits(use)[0] == 0 for use in uses) > 1:
            height += 1  # two instants that are exactly `height` cycles apart may be served in either order
        for a, b in combinations(range(len(uses)), 2):
            if len(formula.arcs) > MAX_ARCS or (b == a + 1 and self.give_up()):
                raise TooLargeError
            self._add_pair(ordering, a, b, self._gaps(resource, uses, a, b), self._gaps(resource, uses, b, a), height)
        if resource.loaded:
            self._add_loaded_gaps(resource, ordering)
        elif resource.has_gaps:
            self._add_longer_gaps(resource, ordering)
        for b, literal in enumerate(() if self.cyclic else present):
            ordering.heights += [(len(uses), b, 0, literal), (b, len(uses), 1, literal)]

    def _gaps(self, resource: Resource, uses: list[Use], a: int, b: int) -> list[Gap]:
        """What holds from use `a` to a later `b`, whatever their modes and whoever comes between."""
        before, after, least = uses[a], uses[b], self.apart[resource.number][a][b]
        gaps = [
            Gap(before.give, after.take, 0 if resource.loaded else least, self.strict and before.give != after.take)
        ]
        if resource.loaded and least and self.network.problem.variant.blocking:
            gaps.append(Gap(before.give, after.give, least + resource.limits(after)[0]))
        if before.handled and after.handled:
            emptying, loading = before.handled[1], after.handled[0]
            travel = self.apart[loading.resources[0]][emptying.number][loading.number]
            gaps.append(Gap(emptying.give, loading.take, travel if empties_first(emptying, loading) else 0))
        return gaps

    def _add_longer_gaps(self, resource: Resource, ordering: Ordering) -> None:
        """What holds beyond `_gaps`: in some modes, or between direct neighbours."""
        formula, uses, apart = self.formula, resource.uses.values(), self.apart[resource.number]
        exits, entries = list(map(resource.exits, uses)), list(map(resource.entries, uses))
        least_gap, rows = self.least_gaps[resource.number].tolist(), list(ordering.heights)
        rows += [(b, b, 1, ordering.present[b]) for b in range(len(uses)) if b in self._predecessors(ordering, b)]
        for a, b, k, literal in rows:
            for exit, entry in product(exits[a], entries[b]) if self.cyclic or k == 0 else ():
                least, ends = least_gap[exit.state][entry.state] if a != b else 0, (exit.use.give, entry.use.take)
                if least > apart[a][b]:
                    formula.arc(self._literal(exit.when + entry.when, literal), Gap(*ends, least), k)
                if (direct := resource.gap(exit.state, entry.state)) > least:
                    self._track_neighbours(ordering, b)
                    formula.arc(
                        self._literal(exit.when + entry.when, literal, ordering.follows[a, b]), Gap(*ends, direct), k
                    )
            if len(formula.arcs) > MAX_ARCS or self.give_up():
                raise TooLargeError

    def _add_loaded_gaps(self, resource: Resource, ordering: Ordering) -> None:
        """List the gaps that each use may begin with. `_add_stay` adds them to its work."""
        direct = between_uses(resource, resource.gap_table).tolist()
        for b, use in enumerate(resource.uses.values()):
            options = {a: direct[a][b] if a < len(direct) else 0 for a in self._predecessors(ordering, b)}
            if len(set(options.values())) == 1:
                self.gaps_before[use.row].append((ordering.present[b], resource, min(options.values())))
            else:
                self._track_neighbours(ordering, b)
                self.gaps_before[use.row] += [(ordering.follows[a, b], resource, gap) for a, gap in options.items()]

    def _add_pair(
        self, ordering: Ordering, a: int, b: int, ahead: list[Gap], back: list[Gap], height: int | None
    ) -> None:
        """Hanen's choice: an arc of height K one way and 1 - K the other, as one literal for each "K <= k"."""
        formula = self.formula
        low, high = self._least_height(ahead), 1 - self._least_height(back)
        if not self.cyclic:
            low, high = int(low > 0), int(high > 0)
        elif height:
            low, high = max(low, 1 - height), min(high, height)
        needs = ordering.present[a], ordering.present[b]
        certain = needs == (TRUE, TRUE)
        if low > high:
            formula.require(needs[0] ^ 1, needs[1] ^ 1)
            return
        both = formula.all_of(needs)
        if not certain and both not in needs:
            for need in needs:
                formula.require(both ^ 1, need)
        sides = [(a, b, high, both, ahead), (b, a, 1 - low, both, back)]
        for k in range(low, high):
            at_most = formula.literal()
            above = at_most ^ 1 if certain else formula.literal()
            if not certain:
                for clause in [
                    (both ^ 1, at_most, above),
                    (at_most ^ 1, above ^ 1),
                    (at_most ^ 1, both),
                    (above ^ 1, both),
                ]:
                    formula.require(*clause)
            sides += [(a, b, k, at_most, ahead), (b, a, -k, above, back)]
        for before, after, k, literal, gaps in sides:
            ordering.heights.append((before, after, k, literal))
            for gap in gaps if self.cyclic or k == 0 else ():
                formula.arc(literal, gap, k)

    def _predecessors(self, ordering: Ordering, b: int) -> list[int]:
        """Who may come directly before use `b`: another, itself if it can be alone, or the beginning."""
        others = [a for a in range(len(ordering.uses)) if a != b]
        if not self.cyclic:
            return [*others, len(ordering.uses)]
        return others if any(ordering.present[a] == TRUE for a in others) else [*others, b]

    def _track_neighbours(self, ordering: Ordering, b: int) -> None:
        """Some use directly precedes `b`. The search rules out those that cannot, which leaves the true one."""
        formula, present = self.formula, [*ordering.present, TRUE]
        options = self._predecessors(ordering, b)
        if (options[0], b) in ordering.follows:
            return
        for a in options:
            follows = ordering.follows[a, b] = formula.literal(decidable=False)
            formula.require(follows ^ 1, present[a])
            formula.require(follows ^ 1, present[b])
        for a in options if b in options else ():
            formula.require(ordering.follows[b, b] ^ 1, TRUE if a == b else present[a] ^ 1)
        formula.require(present[b] ^ 1, *(ordering.follows[a, b] for a in options))

    def _add_stay(self, use: Use) -> None:
        """From take to give: the gap of a loaded resource, the work, and waiting where it is allowed."""
        formula = self.formula
        if formula.node[use.take] == formula.node[use.give]:
            return
        options = [(chosen, gap, *resource.limits(use)) for chosen, resource, gap in self.gaps_before[use.row]]
        options = options or [
            (self._literal(mode.when), 0, mode.time, mode.longest) for _, mode in self.network.modes(use)
        ]
        formula.at_least(use.take, use.give, [(chosen, gap + time) for chosen, gap, time, _ in options])
        if limits := [(chosen, -gap - longest) for chosen, gap, _, longest in options if longest is not None]:
            formula.at_least(use.give, use.take, limits)
        if use.start != use.take and use.start in self.linked:
            formula.at_least(use.take, use.start, [(chosen, gap) for chosen, gap, _, _ in options])
            formula.at_least(use.start, use.take, [(chosen, -gap) for chosen, gap, _, _ in options])

    def _add_loads(self) -> None:
        """The work that is given to each machine fits in the period, and so does that of all together."""
        machines, surplus = self.network.resources[: self.network.problem.machine_count], []
        for machine in machines:
            uses = machine.uses.values()
            terms = [(self._literal(machine.present(use)), machine.limits(use)[0]) for use in uses]
            self.formula.loads.append(Load(terms, 0, machine.capacity))
            surplus += [
                (chosen, time - use.least) for use, (chosen, time) in zip(uses, terms, strict=True) if time > use.least
            ]
        least = sum(use.least for use in self.network.operations)
        self.formula.loads.append(Load(surplus, least, sum(machine.capacity for machine in machines)))
