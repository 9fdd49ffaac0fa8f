"""The search's arrays for a shop, with every part taken out."""

import threading
from copy import deepcopy
from itertools import accumulate, pairwise
from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network, Resource, Use
from engine.graph.rules import CLASSIC, GOALS, REAL, Rule, Support
from engine.model.problem import Problem
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.plans import all_uses
from engine.solvers.core.shortcuts import CYCLES_APART

REINSERTION = Support(CLASSIC | REAL | GOALS)

MAX_HEIGHT_SEARCHED = 256
"""Greater heights are cut to this, which only tightens them, so that times stay within 64 bits."""


def fine_ticks(problem: Problem) -> int:
    """The search's units in one tick. They let the period be nearly any fraction, and a swap take a moment."""
    return max(1, min(4096, 2**44 // (problem.horizon + 1)))


class _Slots:
    """Slots are numbered as they are asked for, and later sorted by node. Number 0 is no slot."""

    def __init__(self, events: int) -> None:
        self.events = events
        self.rows = [(-1, 0, s.OFF, 0, 0)]

    def arc(self, tail: int, head: int, delay: int, height: int = 0) -> int:
        slot = len(self.rows)
        self.rows.append((tail, head, delay, height, slot + 1))
        self.rows.append((self.events + head, self.events + tail, delay, height, slot))
        return slot

    def loose_ends(self, tail: int, head: int) -> tuple[int, int]:
        """Slots for an arc that leaves `tail`, and for another that enters `head`."""
        slot = self.arc(tail, head, s.OFF)
        return slot, slot + 1

    def graph(self, part_of: Int64s) -> tuple[s.Graph, Int64s]:
        """The graph, and the final number of each slot."""
        rows = np.array(self.rows, np.int64)
        order = np.argsort(rows[:, 0], kind="stable")
        final = np.argsort(order)
        owner, to, delay, height, twin = rows[order].T.copy()
        first = np.searchsorted(owner, np.arange(2 * self.events + 1)).astype(np.uint32)
        to, owner, twin = (column.astype(np.uint32) for column in (to, owner.clip(0), final[twin]))
        number, label = np.zeros(s.NUMBERS, np.int64), np.zeros(2 * self.events, np.int64)
        return s.Graph(number, label, first, to, delay.copy(), delay, height, owner, twin, part_of), final


class _Tables:
    """The rows of `Rings.uses` and `Rings.options`, and the gap tables of all resources end to end."""

    def __init__(self, network: Network) -> None:
        self.network, problem = network, network.problem
        self.unit, self.slots = fine_ticks(problem), _Slots(len(network.events))
        self.windows = not network.rules.isdisjoint({Rule.NO_WAIT, Rule.MAX_TIME})
        self.forward = not (self.windows or problem.links)
        # A limit on the length of a use matters only where something can push its end without its beginning.
        pushed = not self.forward or problem.has_setups or any(resource.span for resource in network.resources)
        self.limited = pushed and not problem.variant.buffered
        self.gaps = [resource.gap_table.ravel() for resource in network.resources]
        self.gaps_begin = [0, *accumulate(map(len, self.gaps))]
        self.options: list[list[int]] = []
        self.first_option: dict[tuple[int, int], int] = {}
        for arc in network.fixed:
            self.slots.arc(arc.tail, arc.head, self._fine(arc.delay), min(arc.height, MAX_HEIGHT_SEARCHED))
        self.uses = list(map(self._use, network.uses))
        self.uses += list(map(self._hold, all_uses(network)[len(network.uses) :]))

    def _fine(self, ticks: int) -> int:
        return max(ticks, -MAX_HEIGHT_SEARCHED * self.network.problem.horizon) * self.unit

    def _back(self, longest: int | None) -> int:
        return s.OFF if longest is None else self._fine(-longest)

    def _use(self, use: Use) -> list[int]:
        network, slots, row = self.network, self.slots, [0] * s.USE_COLUMNS
        resource, longest = network.resources[use.resources[0]], network.limits(use)[1]
        row[s.TAKE], row[s.GIVE], row[s.PART] = use.take, use.give, use.part
        row[s.OPTIONS], row[s.OPTION_COUNT] = self._options(use, shared=not resource.span), len(use.resources)
        if use.joins != (-1, -1) and len(exits := resource.exits(use)) * len(resource.entries(use)) > 1:
            row[s.STRIDE] = len(exits)
        row[s.SHORTEST], row[s.LONGEST] = use.least * self.unit, self._back(longest)
        row[s.BEFORE], row[s.AFTER] = use.joins
        row[s.OUTER_TAKE], row[s.OUTER_GIVE] = use.outer
        cleared_for = use.setup[0] if use.setup and not resource.loaded else use.take
        row[s.OUT], row[s.IN] = slots.loose_ends(use.give, cleared_for)
        row[s.RUN] = slots.arc(use.start, use.done, row[s.SHORTEST])
        if self.limited and longest is not None:
            row[s.RUN_BACK] = slots.arc(use.give, use.start, row[s.LONGEST])
        if use.setup:
            row[s.SETUP] = slots.arc(*use.setup, 0)
        if use.setup and resource.loaded and not self.forward:
            row[s.SETUP_BACK] = slots.arc(use.setup[1], use.setup[0], s.OFF)
            if use.setup[0] != use.take:
                row[s.NO_WAIT_TO_SET_UP] = slots.arc(use.setup[0], use.take, s.OFF)
        if use.ready != use.start and not self.forward:
            row[s.NO_WAIT_TO_START] = slots.arc(use.start, use.ready, s.OFF)
        if use.handled:
            row[s.BEFORE] = use.handled[0].row
            row[s.GRIP_OUT], row[s.GRIP_IN] = slots.loose_ends(use.outer[1], use.outer[0])
        return row

    def _hold(self, use: Use) -> list[int]:
        row = [0] * s.USE_COLUMNS
        row[s.TAKE], row[s.GIVE], row[s.PART] = use.take, use.give, use.part
        row[s.OUTER_TAKE], row[s.OUTER_GIVE] = use.outer
        row[s.OPTIONS], row[s.OPTION_COUNT], row[s.BEFORE], row[s.AFTER] = len(self.options), 1, -1, -1
        row[s.OUT], row[s.IN] = self.slots.loose_ends(use.give, use.take)
        row[s.LENGTH] = self.uses[use.joins[0]][s.SETUP] if use.purpose == "sets_up" else 0
        row[s.IF_OPERATION] = row[s.AND_OPERATION] = -1
        for column, (operation, machine) in zip((s.IF_OPERATION, s.AND_OPERATION), use.when, strict=False):
            option = self.uses[operation][s.OPTIONS] + self.network.operations[operation].resources.index(machine)
            row[column : column + 2] = operation, option
        holder = use.resources[0]
        self.options.append([holder, use.least * self.unit, s.OFF, self.gaps_begin[holder], 0, 0, 0, 0, 0])
        return row

    def _options(self, use: Use, shared: bool) -> int:
        """The first of the rows for the use's modes. They are `shared` with the same use of the job's other copies."""
        network, problem, first = self.network, self.network.problem, len(self.options)
        key = problem.parts[use.part].job, use.give - network.first[use.part]
        if shared and self.first_option.setdefault(key, first) != first:
            return self.first_option[key]
        for resource, mode in network.modes(use):
            gap_row = self.gaps_begin[resource.number] + mode.exit.state * len(resource.gap_table)
            spans = [self.slots.arc(arc.tail, arc.head, s.OFF) for arc in resource.span_arcs(use)] or [0, 0]
            times = mode.time * self.unit, self._back(mode.longest)
            pools = [False, False]
            if use.row < len(network.operations) and network.holders:
                pools = [bool(problem.setters[resource.number]), bool(problem.hands(use.number, resource.number))]
            self.options.append([resource.number, *times, gap_row, mode.entry.state, *pools, *spans])
        return first


_BLANKS: WeakKeyDictionary[Network, tuple[s.Graph, s.Rings]] = WeakKeyDictionary()
_BUILDING = threading.Lock()


def allocate(network: Network, seed: int) -> s.State:
    """The tables of a network are worked out once, and copied for each search."""
    REINSERTION.require(network, "the reinsertion search")
    with _BUILDING:
        if network not in _BLANKS:
            _BLANKS[network] = _blank(network)
    events, (graph, rings) = len(network.events), deepcopy(_BLANKS[network])
    graph.number[s.RANDOM] = np.random.default_rng(seed).integers(2**62)
    return s.State(graph, rings, _sweep(events), _search(network))


def _blank(network: Network) -> tuple[s.Graph, s.Rings]:
    problem, tables, events = network.problem, _Tables(network), len(network.events)
    part_of = np.full(events, -1, np.int64)
    for part, (first, last) in enumerate(zip(network.first, network.last, strict=True)):
        part_of[first : last + 1] = part
    graph, final = tables.slots.graph(part_of)
    uses, options = np.array(tables.uses, np.int64), np.array(tables.options, np.int64)
    slots = [*range(s.OUT, s.SETUP_BACK + 1), s.NO_WAIT_TO_SET_UP, s.NO_WAIT_TO_START, s.LENGTH]
    uses[:, slots] = final[uses[:, slots]]
    options[:, s.SPAN_IN :] = final[options[:, s.SPAN_IN :]]
    ring, entry = np.full((len(uses), 6), -1, np.int64), np.full(len(network.resources), -1, np.int64)
    rings = s.Rings(uses, options, ring, entry, np.concatenate(tables.gaps) * tables.unit, *_resources(network))

    number, variant, apart = graph.number, problem.variant, CYCLES_APART.takes(network)
    number[[s.EVENTS, s.OPERATIONS, s.BEGIN, s.FINISH]] = events, len(network.operations), network.begin, network.finish
    number[s.WORKED], number[s.LOADED] = len(network.uses), network.resources[0].loaded
    number[s.SHARED] = (rings.resources[:, s.KIND] != s.SINGLE).any()
    forward = tables.forward and not number[s.SHARED]
    number[s.OPEN_RINGS], number[s.ONE_PASS] = apart, apart and forward
    number[s.LAZY] = forward and (apart or variant.height_of("shop") == 1)
    number[s.TIED] = network.begin >= 0 or bool(problem.links) or any(each.span for each in network.resources)
    number[s.DOMINANCE], number[s.STRICT] = not tables.windows, network.no_swaps
    number[s.GRAIN] = tables.unit if variant.whole_times and not network.no_swaps else 1
    number[s.BEST] = -s.UNBOUNDED
    return graph, rings


def _resources(network: Network) -> tuple[Int64s, Int64s]:
    """`Rings.resources` and `Rings.members`."""

    def kind(resource: Resource) -> int:
        if resource.capacity == 1 and resource.number < len(network.workers):
            return s.SINGLE
        return s.CROSSED if resource.has_gaps else s.DEALT

    members = [use.row for worker in network.workers for use in worker.uses.values()]
    members += range(len(network.uses), len(all_uses(network)))
    ends = pairwise(accumulate((len(resource.uses) for resource in network.resources), initial=0))
    rows = [(kind(each), each.capacity, each.capacity, *at) for each, at in zip(network.resources, ends, strict=True)]
    return np.array(rows, np.int64), np.array(members, np.int64)


def _longs(*shape: int) -> Int64s:
    return np.zeros(shape, np.int64)


def _sweep(events: int) -> s.Sweep:
    order = np.arange(events, dtype=np.uint32)
    rank, via = np.concatenate([order, order[::-1]]), np.zeros(2 * events, np.uint32)
    dirty, key = np.zeros(events, np.uint8), np.zeros(events)
    return s.Sweep(order, rank, dirty, key, _longs(events + 2), via, _longs(events), _longs(events))


def _stages(network: Network) -> list[tuple[int, int, int, int]]:
    """The part, place and row of each use, in the order of placing.

    A move is placed after the operation that it leads to, as that decides where it goes. What an operation holds
    follows it too, but a part's carriers come first, as they frame all the rest.
    """
    stages = []
    for row, use in enumerate(all_uses(network)):
        place = -1 if use.purpose == "carries" else (network.uses[use.joins[1]] if use.joins[1] >= 0 else use).give
        stages.append((use.part, place, use.give if use.purpose else -1, row))
    return sorted(stages)


def _search(network: Network) -> s.Search:
    stages = _stages(network)
    events, uses, most = len(network.events), len(stages), max(len(each.uses) for each in network.resources)
    first = np.searchsorted([stage[0] for stage in stages], np.arange(len(network.first) + 1))
    longest = int(np.diff(first).max())
    room = min(events * (longest + 8) * 4, 2**21) + 4 * events + 64
    return s.Search(
        first.astype(np.int64),
        np.array([stage[-1] for stage in stages], np.int64),
        frames=_longs(longest, s.FRAME_COLUMNS),
        found=_longs(longest, 4),
        found_times=_longs(events),
        log=_longs(room, 2),
        deferred=_longs(room, 2),
        dead_ends=_longs(2 ** (4 * uses).bit_length(), 3),
        taken=_longs(16),
        undo=_longs(2 * uses + 1, 4),
        best=_longs(uses, 4),
        current=_longs(uses, 4),
        moments=_longs(2 * most, 3),
        stack=_longs(most),
    )
