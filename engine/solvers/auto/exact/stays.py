"""From a use's take to its give: the setup, the work, and waiting where it is allowed."""

from collections.abc import Callable, Iterator

from engine.graph import Arc, Kind, Network, Resource, Use
from engine.graph.resources import When
from engine.solvers.auto.exact.formula import Formula, Gap
from engine.solvers.auto.exact.nodes import staged_uses


class Stays:
    """`gaps_before[row]` has the setups that a use may begin with: a literal, the machine and the time. One holds.

    A setup and the work last no longer than they must, as nothing is gained by holding a pool's member for longer.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.problem, self.staged = network, network.problem, staged_uses(network)
        links = network.problem.links
        self.linked = {network.operations[end].start for link in links for end in (link.source, link.target)}
        self.gaps_before: list[list[tuple[int, Resource, int]]] = [[] for _ in network.uses]

    def is_set_up_ahead(self, machine: Resource, use: Use) -> bool:
        """Whether a pool does the setup, before the part arrives."""
        return use.setup is not None and not machine.loaded and bool(self.problem.setters[machine.number])

    def times_gap(self, machine: Resource, use: Use) -> bool:
        """Whether the setup lies between events of the use."""
        return machine.loaded or self.is_set_up_ahead(machine, use)

    def note_gaps(self, machine: Resource, use: Use, present: int, options: list[tuple[int, int]]) -> None:
        """If the use is `present` on the machine, one of the `options` holds, each a literal and a setup."""
        if use.setup:
            options = options if options and self.times_gap(machine, use) else [(present, 0)]
            self.gaps_before[use.row] += [(chosen, machine, gap) for chosen, gap in options]

    def certain_arcs(self) -> Iterator[Arc]:
        """What holds between the events of a staged use on any machine and after any other."""
        for use in (self.network.uses[row] for row in sorted(self.staged)):
            times = self.problem.times[use.row]
            yield Arc(use.start, use.done, use.least, 0, Kind.PROCESS)
            if self._works_exactly(use):
                yield Arc(use.done, use.start, -max(times.values()), 0, Kind.PROCESS)
            if use.setup:
                longest = max(self.problem.changeovers[machine].longest for machine in times)
                yield Arc(*use.setup, 0, 0, Kind.SETUP)
                yield Arc(use.setup[1], use.setup[0], -longest, 0, Kind.SETUP)

    def add(self, formula: Formula, use: Use, literal: Callable[[When], int]) -> None:
        if use.row in self.staged:
            self._add_setup(formula, use)
            self._add_work(formula, use, literal)
        elif formula.node[use.take] != formula.node[use.give]:
            self._add_in_one(formula, use, literal)

    def _works_exactly(self, use: Use) -> bool:
        return use.done != use.give or not self.problem.variant.blocking

    def _add_in_one(self, formula: Formula, use: Use, literal: Callable[[When], int]) -> None:
        options = [(chosen, gap, *resource.limits(use)) for chosen, resource, gap in self.gaps_before[use.row]]
        options = options or [(literal(mode.when), 0, mode.time, mode.longest) for _, mode in self.network.modes(use)]
        formula.at_least(use.take, use.give, [(chosen, gap + time) for chosen, gap, time, _ in options])
        if limits := [(chosen, -gap - longest) for chosen, gap, _, longest in options if longest is not None]:
            formula.at_least(use.give, use.take, limits)
        if use.start != use.take and use.start in self.linked:
            _exactly(formula, use.take, use.start, [(chosen, gap) for chosen, gap, _, _ in options])

    def _add_setup(self, formula: Formula, use: Use) -> None:
        if not use.setup:
            return
        options, begin = self.gaps_before[use.row], use.setup[0]
        _exactly(formula, *use.setup, [(chosen, gap) for chosen, _, gap in options])
        for chosen, machine, gap in options:
            if machine.loaded and begin != use.take and not (gap and self.problem.setters[machine.number]):
                formula.arc(chosen, Gap(begin, use.take, 0))

    def _add_work(self, formula: Formula, use: Use, literal: Callable[[When], int]) -> None:
        modes = [(literal(mode.when), machine, mode) for machine, mode in self.network.modes(use)]
        times = [(chosen, mode.time) for chosen, _, mode in modes]
        if self._works_exactly(use):
            _exactly(formula, use.start, use.done, times)
        else:
            formula.at_least(use.start, use.done, times)
        if (longest := self.problem.max_stay[use.row]) is not None:
            formula.arc(literal(()), Gap(use.give, use.start, -longest))
        for chosen, machine, _ in modes:
            if use.ready != use.start and not self.problem.hands(use.row, machine.number):
                formula.arc(chosen, Gap(use.start, use.ready, 0))


def _exactly(formula: Formula, tail: int, head: int, options: list[tuple[int, int]]) -> None:
    formula.at_least(tail, head, options)
    formula.at_least(head, tail, [(chosen, -time) for chosen, time in options])
