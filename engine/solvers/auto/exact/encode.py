"""The event graph with all its choices, as a formula that holds for every period between two bounds."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product

import numpy as np

from engine.graph import Arc, Kind, Network
from engine.solvers.auto.exact.anchors import Anchors
from engine.solvers.auto.exact.formula import Formula, Gap, Load, Ordering
from engine.solvers.auto.exact.nodes import merge_events
from engine.solvers.auto.exact.state import TRUE
from engine.solvers.core.gaps import direct_setups, empties_first, least_setups, least_travel

MAX_ARCS = 600_000

Extra = tuple[tuple[int, ...], bool, Gap]
"""Machine choices, whether only direct neighbours need it, and a longer gap that holds then."""


class TooLargeError(Exception):
    """The formula would be too large to be of use, or the time ran out while it was built."""


class Encoding:
    def __init__(self, network: Network, least: Fraction, most: Fraction, give_up: Callable[[], bool]) -> None:
        self.network, self.problem, self.cyclic = network, network.problem, network.problem.variant.cyclic
        self.least, self.most, self.give_up = least, most, give_up
        problem = self.problem
        self.anchors = Anchors(network, least)
        self.linked = {end for link in problem.links for end in (link.source, link.target)}
        self.formula = formula = Formula(*merge_events(network))
        self.strict = network.no_swaps and problem.monotone and not problem.links and self._all_steps_take_time()
        self.runs_on = [dict(zip(times, formula.one_of(len(times)), strict=True)) for times in problem.times]
        self.setups_before: list[list[tuple[int, int, int]]] = [[] for _ in problem.times]
        self.travel = least_travel(problem).tolist() if problem.variant.robot else []

        for arc in self.anchors.arcs():
            self._add(TRUE, arc)
        for move in range(len(problem.move_part)):
            self._add_carry(move)
        for machine in range(problem.machine_count):
            self._add_own_turn(machine)
        self.in_cycles = self._longest_paths_in_cycles()
        self.shifts = {
            part: self._add_shift(part) for part in range(1, len(problem.parts)) if self.anchors.floating_height
        }
        for machine in range(problem.machine_count):
            self._add_machine(machine)
        if problem.variant.robot:
            self._add_robot()
        for operation in range(len(problem.times)):
            self._add_stay(operation)
        if problem.flexible:
            self._add_loads()

    def _all_steps_take_time(self) -> bool:
        windows = any(stay is not None for stay in self.problem.max_stay)
        return not windows and all(time > 0 for times in self.problem.times for time in times.values())

    def _add(self, literal: int, arc: Arc) -> None:
        self.formula.arc(literal, Gap(arc.tail, arc.head, arc.delay), arc.height)

    def _at(self, operation: int | None, place: int) -> int:
        return TRUE if operation is None else self.runs_on[operation][place]

    def _add_carry(self, move: int) -> None:
        (before, after), formula, network = self.problem.move_ends(move), self.formula, self.network
        least, most = self.problem.carry_range[move]
        if least < most:
            formula.arc(TRUE, Gap(network.depart[move], network.land[move], least))
            formula.arc(TRUE, Gap(network.land[move], network.depart[move], -most))
            for source, target in product(*self.problem.move_places(move)):
                chosen = formula.all_of([self._at(before, source), self._at(after, target)])
                for arc in network.carry_arcs(move, source, target):
                    self._add(chosen, arc)

    def _add_own_turn(self, machine: int) -> None:
        """Each operation must leave in time for all the others and itself to come round again."""
        problem, network, formula = self.problem, self.network, self.formula
        uses = problem.candidates[machine]
        certain = [len(problem.times[use]) == 1 for use in uses]
        setups = direct_setups(problem, machine)
        if sum(certain) > 1:
            np.fill_diagonal(setups, problem.horizon)
        entry = setups.min(axis=0, initial=problem.horizon).tolist()
        held = [problem.times[use][machine] + setup for use, setup in zip(uses, entry, strict=True)]
        load = sum(time for time, sure in zip(held, certain, strict=True) if sure)
        for i, use in enumerate(uses):
            chosen, rest = self.runs_on[use][machine], load - (held[i] if certain[i] else 0)
            arrive, leave = network.arrive[use], network.leave[use]
            if self.cyclic:
                formula.arc(TRUE, Gap(leave, arrive, 0), 1)
                formula.arc(chosen, Gap(leave, arrive, rest + (0 if network.loaded_setups else entry[i])), 1)
                for arc in network.machine_arcs(machine, use, use, 1):
                    if arc.kind == Kind.GRIPPER or arc.delay == 0:
                        formula.arc(chosen, Gap(arc.tail, arc.head, 0, self.strict), 1)
            formula.arc(TRUE, Gap(arrive, leave, min(problem.times[use].values())))
            for arc in network.run_arcs(use, machine):
                if arc.kind == Kind.SPAN:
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

    def _add_machine(self, machine: int) -> None:
        problem, network = self.problem, self.network
        uses = problem.candidates[machine]
        ordering = Ordering(uses, [self.runs_on[use][machine] for use in uses], [network.arrive[use] for use in uses])
        direct, least = direct_setups(problem, machine).tolist(), least_setups(problem, machine).tolist()

        def gaps(a: int, b: int) -> list[Gap]:
            leave, arrive = network.leave[uses[a]], network.arrive[uses[b]]
            strict = self.strict and leave != arrive
            found = [Gap(leave, arrive, 0 if network.loaded_setups else least[a][b], strict)]
            if network.loaded_setups and least[a][b] and problem.variant.blocking:
                found.append(Gap(leave, network.leave[uses[b]], least[a][b] + problem.times[uses[b]][machine]))
            if network.one_gripper:
                emptying, loading = problem.move_into(uses[a]) + 1, problem.move_into(uses[b])
                gap = self._robot_gap(emptying, loading)
                found.append(gap if empties_first(problem, emptying, loading) else gap._replace(delay=0))
            return found

        def extras(a: int, b: int) -> Iterator[Extra]:
            if not network.loaded_setups and direct[a][b] > (least[a][b] if a != b else 0):
                yield (), True, Gap(network.leave[uses[a]], network.arrive[uses[b]], direct[a][b])

        height = problem.variant.height_of("machine")
        if height and sum(problem.times[use][machine] == 0 for use in uses) > 1:
            height += 1  # two instants that are exactly `height` cycles apart may be served in either order
        self._add_ordering(ordering, gaps, extras if problem.has_setups else None, height)
        for b, use in enumerate(uses if network.loaded_setups else ()):
            options = {a: direct[a][b] if a < len(uses) else 0 for a in self._predecessors(ordering, b)}
            if len(set(options.values())) == 1:
                self.setups_before[use].append((ordering.present[b], machine, min(options.values())))
            else:
                self._track_neighbours(ordering, b)
                self.setups_before[use] += [(ordering.follows[a, b], machine, setup) for a, setup in options.items()]

    def _robot_gap(self, before: int, after: int) -> Gap:
        targets, sources = self.places[before][1], self.places[after][0]
        travel = min(self.travel[here][there] for here in targets for there in sources)
        return Gap(self.network.land[before], self.network.depart[after], travel)

    @cached_property
    def places(self) -> list[tuple[list[int], list[int]]]:
        return [self.problem.move_places(move) for move in range(len(self.problem.move_part))]

    def _add_robot(self) -> None:
        problem, moves = self.problem, list(range(len(self.problem.move_part)))

        def extras(a: int, b: int) -> Iterator[Extra]:
            targets, sources = self.places[a][1], self.places[b][0]
            for here, there in product(targets, sources):
                least, direct = self.travel[here][there], problem.travel[here][there]
                if direct > least or len(targets) + len(sources) > 2:
                    gap = self._robot_gap(a, b)
                    chosen = self._at(problem.move_ends(a)[1], here), self._at(problem.move_ends(b)[0], there)
                    if least > gap.delay:
                        yield chosen, False, gap._replace(delay=least)
                    if direct > least:
                        yield chosen, True, gap._replace(delay=direct)

        ordering = Ordering(moves, [TRUE] * len(moves), self.network.depart)
        self._add_ordering(ordering, lambda a, b: [self._robot_gap(a, b)], extras, None)

    def _add_ordering(
        self,
        ordering: Ordering,
        gaps: Callable[[int, int], list[Gap]],
        extras: Callable[[int, int], Iterator[Extra]] | None,
        height: int | None,
    ) -> None:
        formula, count = self.formula, len(ordering.uses)
        formula.orderings.append(ordering)
        for a, b in combinations(range(count), 2):
            if len(formula.arcs) > MAX_ARCS or (b == a + 1 and self.give_up()):
                raise TooLargeError
            self._add_pair(ordering, a, b, gaps(a, b), gaps(b, a), height)
        rows = list(ordering.heights)
        if self.cyclic:
            rows += [(b, b, 1, ordering.present[b]) for b in range(count) if b in self._predecessors(ordering, b)]
        for a, b, k, literal in rows if extras else ():
            for chosen, direct, gap in extras(a, b) if extras and (self.cyclic or k == 0) else ():
                if direct:
                    self._track_neighbours(ordering, b)
                formula.arc(formula.all_of([literal, *chosen, ordering.follows[a, b] if direct else TRUE]), gap, k)
            if len(formula.arcs) > MAX_ARCS:
                raise TooLargeError
        for b, present in enumerate(() if self.cyclic else ordering.present):
            ordering.heights += [(count, b, 0, present), (b, count, 1, present)]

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

    def _add_stay(self, operation: int) -> None:
        """From arrive to leave: a non-anticipatory setup, processing, and blocking where it is allowed."""
        problem, network, formula = self.problem, self.network, self.formula
        arrive, leave = network.arrive[operation], network.leave[operation]
        options = self.setups_before[operation] or [(chosen, m, 0) for m, chosen in self.runs_on[operation].items()]
        formula.at_least(arrive, leave, [(chosen, setup + problem.times[operation][m]) for chosen, m, setup in options])
        limits = [(chosen, setup, problem.longest_stay(operation, m)) for chosen, m, setup in options]
        if shortest := [(chosen, -setup - stay) for chosen, setup, stay in limits if stay is not None]:
            formula.at_least(leave, arrive, shortest)
        if network.loaded_setups and operation in self.linked:
            formula.at_least(arrive, network.start[operation], [(chosen, setup) for chosen, _, setup in options])
            formula.at_least(network.start[operation], arrive, [(chosen, -setup) for chosen, _, setup in options])

    def _add_loads(self) -> None:
        problem, least = self.problem, [min(times.values()) for times in self.problem.times]
        surplus = []
        for machine, uses in enumerate(problem.candidates):
            terms = [(self.runs_on[use][machine], problem.times[use][machine]) for use in uses]
            self.formula.loads.append(Load(terms, 0, 1))
            surplus += [(chosen, time - least[use]) for use, (chosen, time) in zip(uses, terms, strict=True)]
        self.formula.loads.append(Load([term for term in surplus if term[1]], sum(least), problem.machine_count))
