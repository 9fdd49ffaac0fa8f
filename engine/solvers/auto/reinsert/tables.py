"""The search's arrays for a shop, with every part taken out."""

import threading
from copy import deepcopy
from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network
from engine.model.problem import Problem
from engine.solvers.auto.reinsert import state as s
from engine.solvers.core.shape import cycles_are_apart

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
    def __init__(self, network: Network) -> None:
        self.network, self.problem = network, network.problem
        problem = self.problem
        self.unit, self.slots = fine_ticks(problem), _Slots(len(network.events))
        self.windows = problem.variant.buffers == "no-wait" or any(stay is not None for stay in problem.max_stay)
        self.gaps: list[Int64s] = []
        self.gap_count = 0
        self.kinds = [self._setup_kinds(machine) for machine in range(problem.machine_count)]
        self.options: list[list[int]] = []
        for arc in network.fixed:
            self.slots.arc(arc.tail, arc.head, self._fine(arc.delay), min(arc.height, MAX_HEIGHT_SEARCHED))
        self.uses = [self._operation(use) for use in range(len(problem.times))]
        self.uses += [self._move(move) for move in range(len(problem.move_part))]
        self.gaps.append(np.array(problem.travel, np.int64).ravel())

    def _fine(self, ticks: int) -> int:
        return max(ticks, -MAX_HEIGHT_SEARCHED * self.problem.horizon) * self.unit

    def _setup_kinds(self, machine: int) -> tuple[int, dict[int, int]]:
        """Where the machine's setup table begins, and the row of each job. Jobs without setups share row 0."""
        problem, start = self.problem, self.gap_count
        listed = problem.setups[machine]
        kind = {job: row for row, job in enumerate(sorted({job for pair in listed for job in pair}), start=1)}
        table = np.zeros((len(kind) + 1, len(kind) + 1), np.int64)
        for (before, after), time in listed.items():
            table[kind[before], kind[after]] = time
        if not listed:
            table[0, 0] = problem.setup(machine, 0, 0)
        self.gaps.append(table.ravel())
        self.gap_count += table.size
        return start, kind

    def _operation(self, use: int) -> list[int]:
        network, problem, slots = self.network, self.problem, self.slots
        arrive, start, leave = network.arrive[use], network.start[use], network.leave[use]
        row = self._use(arrive, leave, problem.part_of[use])
        for machine, time in sorted(problem.times[use].items(), key=lambda option: option[1]):
            (table, kinds), stay = self.kinds[machine], problem.longest_stay(use, machine)
            kind, spans = kinds.get(problem.job_of[use], 0), [0, 0]
            if network.machine_span:
                begin, finish = network.machine_span[machine]
                spans = [slots.arc(begin, arrive, s.OFF), slots.arc(leave, finish, s.OFF)]
            back = s.OFF if stay is None else self._fine(-stay)
            self.options.append([machine, time * self.unit, back, table + kind * (len(kinds) + 1), kind, *spans])
        options = self.options[row[s.OPTIONS] :]
        row[s.OPTION_COUNT], row[s.SHORTEST] = len(options), options[0][s.TIME]
        row[s.LONGEST] = min(option[s.STAY] for option in options)
        row[s.RUN] = slots.arc(start, leave, row[s.SHORTEST])
        if self.windows:
            row[s.RUN_BACK] = slots.arc(leave, start, row[s.LONGEST])
        if network.loaded_setups:
            row[s.SETUP] = slots.arc(arrive, start, 0)
            if self.windows or problem.links:
                row[s.SETUP_BACK] = slots.arc(start, arrive, s.OFF)
        if network.one_gripper:
            move = problem.move_into(use)
            row[s.BEFORE] = len(problem.times) + move
            row[s.GRIP_OUT], row[s.GRIP_IN] = slots.loose_ends(network.land[move + 1], network.depart[move])
        return row

    def _move(self, move: int) -> list[int]:
        network, problem = self.network, self.problem
        depart, land, (least, most) = network.depart[move], network.land[move], problem.carry_range[move]
        row = self._use(depart, land, problem.move_part[move])
        row[s.SHORTEST], row[s.LONGEST], row[s.OPTION_COUNT] = least * self.unit, -most * self.unit, 1
        row[s.BEFORE], row[s.AFTER] = (-1 if end is None else end for end in problem.move_ends(move))
        row[s.RUN] = self.slots.arc(depart, land, row[s.SHORTEST])
        if network.one_gripper and (self.windows or problem.has_setups or problem.links or network.machine_span):
            row[s.RUN_BACK] = self.slots.arc(land, depart, row[s.LONGEST])
        self.options.append(
            [problem.machine_count, row[s.SHORTEST] if least == most else -1, 0, self.gap_count, 0, 0, 0]
        )
        return row

    def _use(self, take: int, give: int, part: int) -> list[int]:
        row = [0] * s.USE_COLUMNS
        row[s.TAKE], row[s.GIVE], row[s.PART], row[s.OPTIONS] = take, give, part, len(self.options)
        row[s.OUT], row[s.IN] = self.slots.loose_ends(give, take)
        return row

    def carries(self) -> Int64s:
        """The time of a loaded move between each two places, where it is not stated."""
        problem, robot = self.problem, self.problem.instance.robot
        if not (robot and problem.variant.robot and problem.flexible):
            return np.zeros(1, np.int64)
        times = [
            problem.ticks(problem.given_travel(a, b) + robot.handling) for a in problem.places for b in problem.places
        ]
        return np.array(times, np.int64) * self.unit


_BLANKS: WeakKeyDictionary[Network, tuple[s.Graph, s.Rings]] = WeakKeyDictionary()
_BUILDING = threading.Lock()


def allocate(network: Network, seed: int) -> s.State:
    """The tables of a network are worked out once, and copied for each search."""
    with _BUILDING:
        if network not in _BLANKS:
            _BLANKS[network] = _blank(network)
    events, (graph, rings) = len(network.events), deepcopy(_BLANKS[network])
    graph.number[s.RANDOM] = np.random.default_rng(seed).integers(2**62)
    return s.State(graph, rings, _sweep(events), _search(network.problem, events, len(rings.uses)))


def _blank(network: Network) -> tuple[s.Graph, s.Rings]:
    problem, tables, events = network.problem, _Tables(network), len(network.events)
    part_of = np.full(events, -1, np.int64)
    for part, (first, last) in enumerate(zip(network.first, network.last, strict=True)):
        part_of[first : last + 1] = part
    graph, final = tables.slots.graph(part_of)
    uses, options = np.array(tables.uses, np.int64), np.array(tables.options, np.int64)
    uses[:, s.OUT : s.SETUP_BACK + 1] = final[uses[:, s.OUT : s.SETUP_BACK + 1]]
    options[:, s.SPAN_IN :] = final[options[:, s.SPAN_IN :]]
    ring, entry = np.full((len(uses), 6), -1, np.int64), np.full(problem.machine_count + 1, -1, np.int64)
    rings = s.Rings(uses, options, ring, entry, np.concatenate(tables.gaps) * tables.unit, tables.carries())

    number, variant = graph.number, problem.variant
    forward = not (tables.windows or problem.links)
    number[[s.EVENTS, s.OPERATIONS, s.BEGIN, s.FINISH]] = events, len(problem.times), network.begin, network.finish
    number[s.OPEN_RINGS], number[s.ONE_PASS] = cycles_are_apart(problem), cycles_are_apart(problem) and forward
    number[s.LAZY] = forward and (cycles_are_apart(problem) or variant.height_of("shop") == 1)
    number[s.TIED] = network.begin >= 0 or bool(network.machine_span or problem.links)
    number[s.DOMINANCE], number[s.STRICT] = not tables.windows, network.no_swaps
    number[s.GRAIN] = tables.unit if variant.whole_times and not network.no_swaps else 1
    number[s.BEST] = -s.UNBOUNDED
    return graph, rings


def _longs(*shape: int) -> Int64s:
    return np.zeros(shape, np.int64)


def _sweep(events: int) -> s.Sweep:
    order = np.arange(events, dtype=np.uint32)
    rank, via = np.concatenate([order, order[::-1]]), np.zeros(2 * events, np.uint32)
    dirty, key = np.zeros(events, np.uint8), np.zeros(events)
    return s.Sweep(order, rank, dirty, key, _longs(events + 2), via, _longs(events), _longs(events))


def _search(problem: Problem, events: int, uses: int) -> s.Search:
    """A move is placed after the operation that it leads to, as that decides where it goes."""
    stages: list[int] = []
    first = [0]
    for part in problem.parts:
        moves = [len(problem.times) + move for move in part.moves]
        for step, operation in enumerate(part.operations):
            stages += [operation, *moves[step : step + 1]]
        stages += moves[-1:]
        first.append(len(stages))
    longest = int(np.diff(first).max())
    room = min(events * (longest + 8) * 4, 2**21) + 4 * events + 64
    return s.Search(
        np.array(first, np.int64),
        np.array(stages, np.int64),
        frames=_longs(longest, 10),
        found=_longs(longest, 4),
        found_times=_longs(events),
        log=_longs(room, 2),
        deferred=_longs(room, 2),
        dead_ends=_longs(2 ** (4 * uses).bit_length(), 3),
        taken=_longs(16),
        undo=_longs(2 * uses + 1, 4),
        best=_longs(uses, 4),
    )
