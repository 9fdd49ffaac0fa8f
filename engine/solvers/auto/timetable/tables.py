"""A shop's arcs and holds for one choice of machines."""

import math
from collections.abc import Iterator, Sequence
from statistics import median

import numpy as np

from engine.graph import Arc, Kind, Network, Resource, Use
from engine.graph.resources import Mode
from engine.graph.rules import Rule
from engine.graph.turns import serve_in_turns
from engine.model import Plan
from engine.solvers.auto.timetable import state as s

SLOTS_IN_A_STEP = 100
MOST_SLOTS = 50_000_000
"""Of all resources together. Each takes two bytes, once it is touched."""
_TIMED = {Rule.NO_WAIT, Rule.MAX_TIME, Rule.NEGATIVE_LAGS}


class Tables:
    """`uses` has the resource and the use of each row of `holds`. A cycle of `most_slots` has room for any shop."""

    def __init__(self, network: Network, machine_of: Sequence[int]) -> None:
        self.network, horizon = network, 2 * network.problem.horizon
        arcs, holds = list(network.fixed), []
        for resource in network.resources:
            gaps = _expected_gaps(network, resource)
            uses = [use for use in resource.uses.values() if resource.serves(use, machine_of)]
            leaving, arriving = {use.give: use for use in uses}, {use.take for use in uses}
            for use in uses:
                mode = resource.mode(use.number, machine_of)
                gap, before = gaps[mode.entry.state], leaving.get(use.take, use)
                if before is not use and resource.capacity == 1:  # the part stays where it is
                    gap = resource.gap(resource.mode(before.number, machine_of).exit.state, mode.entry.state)
                arcs += [*resource.run_arcs(mode), *_setup(resource, use, gap)]
                row = _hold(resource, mode, gap, (network.no_swaps or not mode.time) and use.give not in arriving)
                holds.append(((use.give, -use.take), (resource.number, use.number), row))
        holds.sort()
        events = [*network.first, network.last[-1] + 1]
        within = sorted((arc for arc in arcs if max(arc.tail, arc.head) < events[-1]), key=lambda arc: arc.head)
        self.arcs = np.array([arc[:4] for arc in within], np.int64).reshape(-1, 4)
        self.uses = [use for _, use, _ in holds]
        self.holds = np.array([(use[0], *row, 0, 0) for _, use, row in holds], np.int64)
        firsts = (np.searchsorted(column, events) for column in (self.arcs[:, s.HEAD], [key[0] for key, _, _ in holds]))
        self.parts = np.column_stack([events, *firsts, events])
        typical = int(median([use.least for use in network.operations if use.least] or [0])) // SLOTS_IN_A_STEP
        self.grain = max(1, typical, horizon * len(network.resources) // MOST_SLOTS)
        self.most_slots = horizon // self.grain + 2 * len(network.uses)

    def blank(self, queue: Sequence[int], bonus: Sequence[int], window: int, slots: int) -> s.State:
        """An empty timetable for a cycle of so many slots."""
        network, parts, arcs = self.network, self.parts.copy(), self.arcs.copy()
        arcs[:, s.DELAY] -= np.minimum(arcs[:, s.HEIGHT], self.most_slots // slots + 1) * slots * self.grain
        parts[:-1, s.BONUS] = bonus
        times, saved = np.zeros((2, len(network.events)), np.int64)
        return s.State(
            np.array([self.grain, window, 0, 0, 0], np.int64),
            np.array(queue, np.int64),
            parts,
            arcs,
            self.holds.copy(),
            times,
            saved,
            np.array([resource.capacity for resource in network.resources], np.int64),
            np.zeros((len(network.resources), slots), np.int16),
        )

    def plan_of(self, state: s.State) -> Plan:
        takes = state.times[self.holds[:, s.TAKE]] - self.holds[:, s.LEAD]
        gives = state.times[self.holds[:, s.GIVE]] + self.holds[:, s.LAG]
        spans: list[dict[int, tuple[int, int]]] = [{} for _ in self.network.resources]
        for (resource, use), *span in zip(self.uses, takes.tolist(), gives.tolist(), strict=True):
            spans[resource][use] = tuple(span)
        cycle = state.used.shape[1] * self.grain
        return self.network.plan_of(
            [serve_in_turns(*each, cycle) for each in zip(self.network.resources, spans, strict=True)]
        )


def _expected_gaps(network: Network, resource: Resource) -> list[int]:
    """The gap that is booked before each state: the mean, or the longest where a delay could break a schedule."""
    table = resource.gap_table
    if not table.size:
        return []
    return list(map(math.ceil, table.max(axis=0) if network.rules & _TIMED else table.mean(axis=0)))


def _hold(resource: Resource, mode: Mode, gap: int, lingers: bool) -> tuple[int, int, int, int, int]:
    """The columns from TAKE to LEAST. Where an instant counts, a use `lingers` on its worker for a tick."""
    use = mode.entry.use
    if use.purpose:
        return use.take, use.give, 0, 0, use.least + (use.purpose == "sets_up")
    return *use.outer, 0 if resource.loaded else gap, lingers, mode.time + gap + lingers


def _setup(resource: Resource, use: Use, gap: int) -> Iterator[Arc]:
    """A setup that comes before the part ends just in time."""
    if use.setup:
        begin, end = use.setup
        yield Arc(begin, end, gap, 0, Kind.SETUP)
        yield Arc(end if resource.loaded else use.take, begin, -gap, 0, Kind.SETUP)
        if resource.loaded and not (gap and resource.problem.setters[resource.number]):
            yield Arc(begin, use.take, 0, 0, Kind.WAIT)
