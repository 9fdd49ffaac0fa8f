"""The event graph with all its choices, as a formula that holds for every period between two bounds."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import combinations, product
from statistics import fmean

import numpy as np

from engine.graph import Arc, Network, Resource, Use
from engine.graph.resources import When
from engine.graph.rules import CLASSIC, GOALS, REAL, Rule, Support
from engine.solvers.auto.exact.anchors import Anchors
from engine.solvers.auto.exact.counting import Spell, add_counts
from engine.solvers.auto.exact.distances import Distances
from engine.solvers.auto.exact.formula import MAX_ARCS, Formula, Gap, Load, Ordering, TooLargeError
from engine.solvers.auto.exact.nodes import merge_events
from engine.solvers.auto.exact.state import MOST_NODES, TRUE
from engine.solvers.auto.exact.stays import Stays
from engine.solvers.auto.exact.successors import Successors, needs_successors
from engine.solvers.core.gaps import between_uses, empties_first, least_gaps
from engine.solvers.core.shortcuts import CYCLES_APART, MONOTONE

EXACT_SEARCH = Support(CLASSIC | REAL | GOALS)

MOST_EVENTS = 1000
MOST_PAIRS = 40_000


def pairs_to_order(network: Network) -> int:
    """Where uses are counted, each pair takes more literals, and more again if they can lie cycles apart."""
    counted = 2 if CYCLES_APART.takes(network) else 7
    return sum(len(each.uses) ** 2 // 2 * (1 if each.capacity <= 1 else counted) for each in network.resources)


def fits_exact_search(network: Network) -> bool:
    return len(network.events) <= MOST_EVENTS and pairs_to_order(network) <= MOST_PAIRS and EXACT_SEARCH.takes(network)


class Encoding:
    """With `named_copies`, copies of a job may not trade places. One `for_flow_time` is for a single period.

    A resource that holds one thing at a time has one of the `orderings`, and any other has counts, whose literals
    "a has ended when b begins" are the `precedences`. A machine may need `successors` as well.
    """

    def __init__(
        self,
        network: Network,
        least: Fraction,
        most: Fraction,
        give_up: Callable[[], bool],
        named_copies: bool = False,
        for_flow_time: bool = False,
        hub: int = 0,
    ) -> None:
        EXACT_SEARCH.require(network, "the exact search")
        self.network, self.cyclic, problem = network, network.cyclic, network.problem
        self.least, self.most, self.give_up = least, most, give_up
        self.anchors = Anchors(network, least, named_copies, for_flow_time, hub)
        self.stays = stays = Stays(network)
        self.formula = formula = Formula(*merge_events(network, stays.linked, stays.staged), give_up)
        if formula.nodes > MOST_NODES:
            raise TooLargeError
        untimed = MONOTONE.takes(network) and not {Rule.LINKS, Rule.MAX_TIME} & network.rules
        self.strict = network.no_swaps and untimed and all(use.least for use in network.uses) and not for_flow_time
        formula.flows = list(zip(network.first, network.last, strict=True)) if for_flow_time else []
        self.runs_on = [dict(zip(times, formula.one_of(len(times)), strict=True)) for times in problem.times]
        self.least_gaps = list(map(least_gaps, network.workers))
        self.apart = [between_uses(*each).tolist() for each in zip(network.workers, self.least_gaps, strict=True)]
        self.mean_time = fmean(use.least for use in network.operations) or 1
        self.orderings: dict[int, Ordering] = {}
        self.successors: dict[int, Successors] = {}
        self.precedences: list[tuple[int, int, int]] = []

        for arc in (*self.anchors.arcs(), *stays.certain_arcs()):
            self._add(TRUE, arc)
        for resource in network.workers:
            self._add_own_turn(resource)
        for holder in network.holders:
            self._add_own_hold(holder)
        whole = (problem.variant.whole_times or CYCLES_APART.takes(network)) and not self.strict
        self.distances = Distances(formula, least, most, whole)
        self.span = self.distances.span
        parts = range(1, len(problem.parts)) if self.anchors.floating_height else ()
        self.shifts = {part: self._add_shift(part) for part in parts}
        for resource in network.workers:
            (self._add_resource if resource.capacity == 1 else self._add_units)(resource)
        for use in network.uses:
            stays.add(formula, use, self._literal)
        for holder in network.holders:
            self._add_holder(holder)
        if problem.flexible:
            self._add_loads()
        self.comparisons = np.array(self.distances.comparisons, np.int64).reshape(-1, 5)

    def _add(self, literal: int, arc: Arc) -> None:
        self.formula.arc(literal, Gap(arc.tail, arc.head, arc.delay), arc.height)

    def _literal(self, when: When, *others: int) -> int:
        return self.formula.all_of([*self._choices(when), *others])

    def _choices(self, when: When) -> list[int]:
        return [self.runs_on[operation][machine] for operation, machine in when]

    def _add_own_turn(self, resource: Resource) -> None:
        """Each use must end in time for all the others and itself to come round again."""
        formula, horizon, uses = self.formula, self.network.problem.horizon, list(resource.uses.values())
        certain = [not resource.present(use) for use in uses]
        gaps = between_uses(resource, resource.gap_table)
        if sum(certain) > 1 and resource.capacity == 1:
            np.fill_diagonal(gaps, horizon)
        entry = gaps.min(axis=0, initial=horizon).tolist()
        held = [resource.limits(use)[0] + gap for use, gap in zip(uses, entry, strict=True)]
        load = sum(time for time, sure in zip(held, certain, strict=True) if sure)
        for i, use in enumerate(uses):
            chosen, rest = self._literal(resource.present(use)), load - (held[i] if certain[i] else 0)
            if self.cyclic:
                turn, most = Gap(use.outer[1], use.outer[0], 0, self.strict), self.network.most_units(use)
                formula.arc(TRUE, turn, most)
                if resource.capacity < most:
                    formula.arc(chosen, turn, resource.capacity)
                others = rest + (0 if resource.loaded else entry[i])
                formula.arc(chosen, Gap(use.give, use.take, others), resource.capacity)
                if self.stays.is_set_up_ahead(resource, use) and use.setup:
                    formula.arc(chosen, Gap(use.give, use.setup[0], rest), resource.capacity)
            formula.arc(TRUE, Gap(use.take, use.give, use.least))
            if use.start == use.take and (longest := self.network.limits(use)[1]) is not None:
                formula.arc(TRUE, Gap(use.give, use.take, -longest))
            for arc in resource.span_arcs(use):
                self._add(chosen, arc)

    def _add_own_hold(self, holder: Resource) -> None:
        """Each use leaves room for the least that the others take."""
        load = sum(use.least for use in holder.uses.values() if not use.when)
        for use in holder.uses.values() if self.cyclic or not holder.capacity else ():
            others = load - (0 if use.when else use.least)
            self.formula.arc(self._literal(use.when), Gap(use.give, use.take, others), holder.capacity)

    def _add_shift(self, part: int) -> dict[int, int]:
        """For each k, the literal that `part` fits under the shop's height at most k cycles later."""
        formula, network = self.formula, self.network
        begins, ends = Gap(network.begin, network.first[part], 0), Gap(network.last[part], network.finish, 0)
        low, high = self.distances.least_height(begins), -self.distances.least_height(ends)
        at_most = {k: formula.literal() for k in range(low, high)} | {high: TRUE}
        formula.arc(TRUE, ends, -low)
        for k, literal in at_most.items():
            formula.arc(literal, begins, k)
            formula.arc(literal ^ 1, ends, -k - 1)
        return at_most

    def _add_holder(self, holder: Resource) -> None:
        uses = list(holder.uses.values())
        if holder.capacity == 1:
            present = [self.formula.just_if([*self._choices(use.when), self._takes_time(use)]) for use in uses]
            ordering = self._new_ordering(holder, present)
            for a, b in self._pairs(len(uses)):
                ahead, back = Gap(uses[a].give, uses[b].take, 0), Gap(uses[b].give, uses[a].take, 0)
                self._add_pair(ordering, a, b, [ahead], [back], None)
        elif holder.capacity:
            self._add_counts(holder, [Spell(self._literal(use.when), use.take, use.give) for use in uses])
        work = [[(self._literal(use.when), use.least)] for use in uses if use.least]
        setups = {use.joins[0] for use in uses if use.purpose == "sets_up"}
        for row in sorted(setups):
            options = self.stays.gaps_before[row]
            setters = self.network.problem.setters
            pool = [pool.name for pool in self.network.problem.instance.pools].index(holder.name)
            work.append([(chosen, gap * (pool in setters[machine.number])) for chosen, machine, gap in options])
        self._add_energy(holder, work)

    def _takes_time(self, use: Use) -> int:
        return TRUE if use.least else self.distances.holds(Gap(use.give, use.take, 0), 0) ^ 1

    def _add_counts(self, resource: Resource, spells: list[Spell]) -> None:
        self.precedences += add_counts(self.distances, spells, resource.capacity, self.cyclic)

    def _add_energy(self, resource: Resource, work: Iterable[list[tuple[int, int]]]) -> None:
        """All work fits in the capacity. Each piece has options (literal, time): one if it may be missing, or else
        all that there are."""
        fixed, weights = 0, Counter[int]()
        for options in filter(None, work):
            least = min(time for _, time in options) if len(options) > 1 else 0
            fixed += least
            for chosen, time in options:
                weights[chosen] += time - least
        if terms := list((+weights).items()):
            self.formula.loads.append(Load(terms, fixed, resource.capacity))

    def _add_units(self, machine: Resource) -> None:
        uses = list(machine.uses.values())
        present = [self._literal(machine.present(use)) for use in uses]
        ahead = self.cyclic and not machine.loaded
        leads = between_uses(machine, machine.gap_table).min(axis=0, initial=2**62).tolist()
        spells = []
        for use, chosen, lead in zip(uses, present, leads, strict=True):
            if use.handled:
                spells.append(Spell(chosen, *use.outer))
            elif self.stays.is_set_up_ahead(machine, use) and use.setup:
                spells.append(Spell(chosen, use.setup[0], use.give))
            else:
                spells.append(Spell(chosen, use.take, use.give, lead * ahead))
        self._add_counts(machine, spells)
        before = {use.number: [(chosen, 0)] for use, chosen in zip(uses, present, strict=True)}
        if needs_successors(self.network, machine):
            successors = Successors(self.network, machine, present, self.distances, self.anchors.origin, self.strict)
            self.successors[machine.number], before = successors, successors.before
        work = []
        for use, chosen in zip(uses, present, strict=True):
            self.stays.note_gaps(machine, use, chosen, before[use.number])
            elsewhere = [] if chosen == TRUE else [(chosen ^ 1, 0)]
            work += [[(chosen, machine.limits(use)[0])], before[use.number] + elsewhere]
        self._add_energy(machine, work)

    def _new_ordering(self, resource: Resource, present: list[int]) -> Ordering:
        ordering = Ordering(list(resource.uses), present, [use.take for use in resource.uses.values()])
        self.formula.orderings.append(ordering)
        self.orderings[resource.number] = ordering
        return ordering

    def _pairs(self, count: int) -> Iterator[tuple[int, int]]:
        for a, b in combinations(range(count), 2):
            if len(self.formula.arcs) > MAX_ARCS or (b == a + 1 and self.give_up()):
                raise TooLargeError
            yield a, b

    def _add_resource(self, resource: Resource) -> None:
        uses = list(resource.uses.values())
        present = [self._literal(resource.present(use)) for use in uses]
        ordering = self._new_ordering(resource, present)
        typical_gap, height = float(np.mean(self.apart[resource.number] or 0)), resource.height
        ordering.weights = [(use.least + typical_gap) / (self.mean_time + typical_gap) + 0.1 for use in uses]
        if height and sum(resource.limits(use)[0] == 0 for use in uses) > 1:
            height += 1  # two instants that are exactly `height` cycles apart may be served in either order
        for a, b in self._pairs(len(uses)):
            self._add_pair(ordering, a, b, self._gaps(resource, uses, a, b), self._gaps(resource, uses, b, a), height)
        if any(use.setup for use in uses):
            self._note_gaps(resource, ordering)
        if resource.has_gaps and not resource.loaded:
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
        if self.stays.is_set_up_ahead(resource, after) and after.setup:
            gaps.append(Gap(before.give, after.setup[0], 0))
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

    def _note_gaps(self, resource: Resource, ordering: Ordering) -> None:
        """Tell the stays which gaps each use may begin with."""
        direct = between_uses(resource, resource.gap_table).tolist()
        for b, use in enumerate(resource.uses.values()):
            gaps = {a: direct[a][b] if a < len(direct) else 0 for a in self._predecessors(ordering, b)}
            if len(set(gaps.values())) > 1 and self.stays.times_gap(resource, use):
                self._track_neighbours(ordering, b)
                options = [(ordering.follows[a, b], gap) for a, gap in gaps.items()]
            else:
                options = [(ordering.present[b], min(gaps.values()))]
            self.stays.note_gaps(resource, use, ordering.present[b], options)

    def _add_pair(
        self, ordering: Ordering, a: int, b: int, ahead: list[Gap], back: list[Gap], height: int | None
    ) -> None:
        """Hanen's choice: an arc of height K one way and 1 - K the other, as one literal for each "K <= k"."""
        formula = self.formula
        low, high = self.distances.least_height(*ahead), 1 - self.distances.least_height(*back)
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
