"""The makespan as a constraint program: the network's arcs, with intervals on each resource."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, permutations
from typing import Literal

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from engine.graph import Arc, Kind, Network, Resource, Timing, Use
from engine.graph.resources import When
from engine.graph.turns import in_turns
from engine.model import Plan, Sequencing
from engine.solvers.core.scope import neighbours_matter, one_at_a_time
from engine.solvers.core.threaded import Interrupted

_IDLE = -1
"""Stands for a unit before its first use and after its last."""

_Follows = dict[tuple[int, int], IntVar]
"""Which use of a resource directly follows which. It is empty where that does not matter."""


class MakespanModel:
    """The schedules with a makespan from `least` to `most`. Building raises `Interrupted` once `over()` holds."""

    def __init__(self, network: Network, least: int, most: int, over: Callable[[], bool]) -> None:
        self.network, self.most, self.over = network, most, over
        self.model = model = CpModel()
        self.at = [model.new_int_var(0, most, "") for _ in network.events]
        self.on = [self._one_of(list(times)) for times in network.problem.times]
        self.lengths: dict[tuple[int, int], IntVar] = {}
        self.chosen: dict[When, IntVar] = {}
        self.beat = [model.new_int_var(0, len(self.at), "") for _ in self.at] if network.no_swaps else []
        model.add(self.at[network.begin] == 0)
        model.add(self.at[network.finish] >= least)
        model.minimize(self.at[network.finish])
        self._require(arc for arc in network.fixed if arc.kind != Kind.HEIGHT)
        for use in network.uses:
            self._add_use(use)
        self.follows = list(map(self._add_resource, network.resources))

    def plan(self, values: Sequence[int]) -> Plan:
        """`values` has the value of each variable, by its index."""
        machine_of = [next(m for m, on in machines.items() if on is True or values[on.index]) for machines in self.on]
        times, orders = [values[at.index] for at in self.at], []
        for resource, follows in zip(self.network.resources, self.follows, strict=True):
            if follows:
                orders.append(_chains([pair for pair, literal in follows.items() if values[literal.index]]))
            elif resource.capacity > 1 or resource.number >= len(self.network.workers):
                orders.append(in_turns(resource, machine_of, times, times[self.network.finish]))
            else:
                uses = [use for use in resource.uses.values() if resource.serves(use, machine_of)]
                uses.sort(key=lambda use: [times[event] for event in use.outer])
                orders.append(Sequencing.in_one_lap([use.number for use in uses]))
        return self.network.plan_of(orders)

    def hint(self, timing: Timing) -> None:
        model, times = self.model, (timing.times - timing.times[self.network.begin]).tolist()
        for at, time in zip(self.at, times, strict=True):
            model.add_hint(at, time)
        for (first, last), length in self.lengths.items():
            model.add_hint(length, times[last] - times[first])
        for machines, chosen in zip(self.on, timing.graph.machine_of, strict=True):
            for machine, literal in machines.items():
                if literal is not True:
                    model.add_hint(literal, machine == chosen)
        for when, literal in self.chosen.items():
            model.add_hint(literal, all(timing.graph.machine_of[operation] == machine for operation, machine in when))
        for follows, (_, order) in zip(self.follows, self.network.orders(timing.plan), strict=True):
            chains = [order.uses[chain.start : chain.stop] for chain, _ in order.stretches()] or [()]
            neighbours = {pair for chain in chains for pair in pairwise([_IDLE, *chain, _IDLE])}
            for pair, literal in follows.items():
                model.add_hint(literal, pair in neighbours)

    def _one_of(self, machines: list[int]) -> dict[int, IntVar | Literal[True]]:
        if len(machines) == 1:
            return {machines[0]: True}
        literals = [self.model.new_bool_var("") for _ in machines]
        self.model.add_exactly_one(literals)
        return dict(zip(machines, literals, strict=True))

    def _literals(self, when: When) -> list[IntVar]:
        return [literal for operation, machine in when if (literal := self.on[operation][machine]) is not True]

    def _present(self, resource: Resource, use: Use) -> IntVar | bool:
        literals = self._literals(when := resource.present(use))
        if len(literals) < 2:
            return next(iter(literals), True)
        if when not in self.chosen:
            self.chosen[when] = self.model.new_bool_var("")
            self.model.add_min_equality(self.chosen[when], literals)
        return self.chosen[when]

    def _require(self, arcs: Iterable[Arc], when: Sequence[IntVar] = ()) -> None:
        if self.over():
            raise Interrupted
        for arc in arcs:
            self.model.add(self.at[arc.head] >= self.at[arc.tail] + arc.delay).only_enforce_if(when)

    def _require_beat(self, tail: int, head: int, when: Sequence[IntVar] = ()) -> None:
        """Events at one instant still happen one after another, which rules out a swap."""
        if self.beat and tail != head:
            self.model.add(self.beat[head] > self.beat[tail]).only_enforce_if(when)

    def _add_use(self, use: Use) -> None:
        modes = self.network.modes(use)
        for resource, mode in modes:
            self._require(resource.run_arcs(mode), self._literals(mode.when))
        if len(use.resources) > 1:
            time = sum(mode.time * self._present(resource, use) for resource, mode in modes)
            self.model.add(self.at[use.give] >= self.at[use.start] + time)
        self._require_beat(use.take, use.give)

    def _add_resource(self, resource: Resource) -> _Follows:
        network, uses = self.network, resource.uses
        intervals = [self._interval(resource, use) for use in uses.values()]
        if one_at_a_time(resource):
            self.model.add_no_overlap(intervals)
        else:
            self.model.add_cumulative(intervals, [1] * len(intervals), resource.capacity)
        if network.problem.flexible:  # implied, but it steers the choice of machines and lifts the bound
            load = sum(resource.limits(use)[0] * self._present(resource, use) for use in uses.values())
            self.model.add(resource.capacity * self.at[network.finish] >= load)
        follows = self._add_tour(resource) if uses and neighbours_matter(network, resource) else {}
        for (a, b), literal in follows.items():
            for entry in resource.entries(uses[b]) if b != _IDLE else ():
                if a == _IDLE:
                    self._require(resource.setup_arcs(None, entry), [literal])
                    continue
                self._require_beat(uses[a].give, uses[b].take, [literal])
                for exit in resource.exits(uses[a]):
                    arcs = [*resource.setup_arcs(exit, entry), *resource.order_arcs(exit, entry, 0)]
                    self._require(arcs, [literal, *self._literals(exit.when + entry.when)])
        return follows

    def _interval(self, resource: Resource, use: Use) -> IntervalVar:
        (least, longest), (first, last) = resource.limits(use), use.outer
        if use.purpose == "runs":
            longest = least if use.when else max(self.network.problem.times[use.joins[0]].values())
        elif longest is None or use.start != use.take or use.handled:
            longest = self.most if resource.capacity else 0
        length: IntVar | int = least
        if least < longest and resource.present(use):
            length = self.model.new_int_var(least, longest, "")
        elif least < longest:
            if use.outer not in self.lengths:
                self.lengths[use.outer] = self.model.new_int_var(least, longest, "")
            length = self.lengths[use.outer]
        return self.model.new_optional_interval_var(
            self.at[first], length, self.at[last], self._present(resource, use), ""
        )

    def _add_tour(self, resource: Resource) -> _Follows:
        """Tours from idle through the uses that are present, and back: at most one for each unit."""
        optional = {number: on for number, use in resource.uses.items() for on in self._literals(resource.present(use))}
        pairs, follows = list(permutations([_IDLE, *resource.uses], 2)), {}
        may_idle = len(optional) == len(resource.uses) and resource.capacity == 1
        for pair in [*pairs, (_IDLE, _IDLE)] if may_idle else pairs:
            if self.over():
                raise Interrupted
            follows[pair] = self.model.new_bool_var("")
        node = {use: at for at, use in enumerate([_IDLE, *resource.uses])}
        skipped = [(node[use], node[use], ~literal) for use, literal in optional.items()]
        arcs = [*((node[a], node[b], literal) for (a, b), literal in follows.items()), *skipped]
        if resource.capacity == 1:
            self.model.add_circuit(arcs)
        else:
            self.model.add_multiple_circuit(arcs)
            self.model.add(sum(follows[_IDLE, use] for use in resource.uses) <= resource.capacity)
        for literal in optional.values() if may_idle else ():
            self.model.add_implication(follows[_IDLE, _IDLE], ~literal)
        return follows


def _chains(neighbours: list[tuple[int, int]]) -> Sequencing:
    """A chain for each tour."""
    following, chains = dict(neighbours), []
    for use in (first for before, first in neighbours if before == _IDLE != first):
        chains.append([use])
        while (use := following[use]) != _IDLE:
            chains[-1].append(use)
    return Sequencing.in_chains(chains)
