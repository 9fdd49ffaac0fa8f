"""The weaving search's arrays for a shop, and the way between them and plans."""

from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from engine.arrays import Int32s
from engine.graph import Network, Timing
from engine.graph.rules import APART, GOALS, PLAIN, Rule, Support
from engine.model import Plan, Sequencing
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.anneal import anneal, take_over
from engine.solvers.core.shortcuts import CYCLES_APART

_ANY = PLAIN | GOALS | {Rule.BLOCKING, Rule.NO_SWAP}
WEAVING = Support(
    _ANY | APART,
    _ANY | {Rule.SETUPS, Rule.MAKESPAN, Rule.SHOP_HEIGHT, Rule.JOB_HEIGHT, Rule.NO_HEIGHT},
    PLAIN | GOALS | {Rule.STORAGE, Rule.SETUPS, Rule.MAKESPAN, Rule.JOB_HEIGHT},
)
MOST_IN_A_CYCLE, MOST_ENTRIES = 1200, 8_000_000
"""Above so many operations a makespan is the quicker way to a cycle, and above such a table the general search."""

EFFORT = 10
"""A part tries so many gaps at most, for each operation of the shop."""
LONGEST = 4096
"""The longest step with its setup is scaled to about this, so that the table holds delays of many steps."""


class Weaver:
    """A shop height of h counts as a height of h - 1 for each job, which keeps it once all parts start in one cycle."""

    heat, floor = (0.34, 0.15), 0

    @staticmethod
    def takes(network: Network) -> bool:
        count = len(network.operations)
        fits = count * _near(network) <= MOST_ENTRIES if CYCLES_APART.takes(network) else count <= MOST_IN_A_CYCLE
        return WEAVING.takes(network) and len(network.first) > 2 and fits

    def __init__(self, network: Network, seed: int) -> None:
        WEAVING.require(network, "the weaving search")
        self.network, problem = network, network.problem
        longest = max(use.least for use in network.operations) + max(each.longest for each in problem.changeovers)
        self.unit = Fraction(LONGEST // max(longest, 1) or Fraction(LONGEST, longest))
        self.is_open, self.blocking = CYCLES_APART.takes(network), int(problem.variant.blocking)
        lengths = (len(part.operations) + self.blocking for part in problem.parts)
        self.first = list(accumulate(lengths, initial=2 + 2 * problem.machine_count))
        self.event_of = np.array([at for a, b in pairwise(self.first) for at in range(a, b - self.blocking)])
        self.state = self._allocate(seed)
        self.number = self.state.number
        self.effort = EFFORT * len(self.event_of)
        self.reach = 1 / int(self.number[s.HEIGHT]) if Rule.SHOP_HEIGHT in network.rules else 0

    def anneal(self, temperature: float, work: int, least: int) -> int:
        self.number[s.LEAST] = least
        anneal(self.state, temperature, work, self.effort)
        return int(self.number[s.BEST])

    def take_over(self, timing: Timing) -> bool:
        orders, event_of, network = self.state.orders, self.event_of, self.network
        for machine, order in enumerate(timing.plan.machines):
            if self.is_open:
                chain = [2 + 2 * machine, *(event_of[use] for use, _ in sorted(order.turns(), key=lambda at: at[1]))]
                orders.next[chain] = np.roll(chain, -1)
            for use, after, height in () if self.is_open else order.neighbours(True):
                orders.next[event_of[use]], orders.rise[event_of[use]] = event_of[after], height
        times = (timing.times - timing.times[0]) * float(self.unit / timing.value.denominator)
        orders.at[event_of + self.blocking] = times[[use.give for use in network.operations]]
        orders.at[event_of] = times[[use.take for use in network.operations]]
        return take_over(self.state, int(timing.value * self.unit) + 1)

    def best_plan(self) -> Plan:
        orders, network = _orders(self.state.search.best), self.network
        following, rise = orders.next.tolist(), orders.rise.tolist()
        use_at = {event: use for use, event in enumerate(self.event_of.tolist())}
        if self.is_open:
            chains = [list[int]() for _ in network.resources]
            for machine, chain in enumerate(chains):
                event = 2 + 2 * machine
                while (event := following[event]) in use_at:
                    chain.append(use_at[event])
            return network.plan_of(list(map(Sequencing.in_one_lap, chains)))
        rings: list[dict[int, tuple[int, int]]] = [{} for _ in network.resources]
        for event, use in use_at.items():
            rings[network.operations[use].resources[0]][use] = use_at[following[event]], rise[event]
        plan = network.plan_of([Sequencing.from_successors(ring, True) for ring in rings])
        laps = orders.lap[self.first[:-1]].tolist()
        return network.shifted(plan, lambda use: -laps[use.part])

    def _allocate(self, seed: int) -> s.State:
        network, events = self.network, self.first[-1]
        steps = max(len(part.operations) for part in network.problem.parts)
        number, routes = np.zeros(s.NUMBERS, np.int64), self._routes()
        number[s.RANDOM], number[s.BEST] = np.random.default_rng(seed).integers(2**62), s.FAR
        number[[s.OPEN, s.BLOCKING, s.STRICT]] = self.is_open, self.blocking, network.no_swaps
        number[s.HEIGHT] = routes.height.max()
        number[s.REVISITS] = len({(use.part, use.resources) for use in network.operations}) < len(network.operations)
        number[s.BLOCKS] = -(-min(events, _near(network) if self.is_open else events) // s.LANES)
        number[s.PASSES] = 1 if self.is_open else 2
        width = int(number[s.BLOCKS]) * s.LANES
        table = np.zeros((events + 2) * (width * (1 + self.is_open) + s.LANES) + s.LANES, np.uint16)
        unit = np.zeros(2 * (width + events), np.uint16)
        unit[len(unit) // 2] = s.FULL
        table = table[-table.ctypes.data % 64 // 2 :]  # a row begins with a line of the processor's cache
        orders = _orders(np.zeros(12 * events, np.int32))
        orders.column[:] = np.arange(events)
        orders.column[: self.first[0]] = s.FAR
        orders.gap[s.NONE] = 0 if self.is_open else -s.FAR
        mark = np.zeros(events, np.int64)
        mark[: self.first[0]] = 2**62
        search = s.Search(
            frames=np.zeros((steps, s.FRAME_COLUMNS), np.int64),
            found=np.zeros((steps, s.FRAME_COLUMNS), np.int64),
            floats=np.zeros((steps, steps), np.int64),
            visits=np.zeros((events, 4), np.int64),
            taken=np.zeros(16, np.int64),
            mark=mark,
            stack=np.zeros(events + 2, np.uint32),
            spare=np.zeros(3 * events, np.uint32),
            current=orders.memory.copy(),
            best=orders.memory.copy(),
        )
        reach = s.Reach(table, unit, np.zeros(events, np.uint32), np.zeros(events, np.int32))
        return s.State(number, routes, orders, reach, search)

    def _routes(self) -> s.Routes:
        network, problem, events, event_of = self.network, self.network.problem, self.first[-1], self.event_of
        part_of, time, rest, height = (np.zeros(events, np.int32) for _ in range(4))
        machine, earlier, onward, row, column = (np.zeros(events, np.uint32) for _ in range(5))
        machine[event_of] = [use.resources[0] for use in network.operations]
        machine[2 : self.first[0] : 2] = range(problem.machine_count)
        time[event_of] = np.maximum(1, np.rint([use.least * float(self.unit) for use in network.operations]))
        variant = problem.variant
        cycles = 0 if self.is_open or not variant.height else min(variant.height - (variant.height_per == "shop"), 64)
        part_of[: self.first[0]] = -1
        for part, (first, end) in enumerate(pairwise(self.first)):
            part_of[first:end], rest[first:end] = part, np.cumsum(time[first:end][::-1])[::-1]
            onward[first : end - 1], earlier[first + 1 : end] = range(first + 1, end), range(first, end - 1)
            if cycles:
                onward[end - 1], earlier[first], height[end - 1] = first, end - 1, cycles
        delay = time.copy()
        delay[s.NONE] = 0 if self.is_open else -s.FAR
        tables = [np.pad(each.gap_table, (1, 0)) for each in network.resources]
        begins = list(accumulate((table.size for table in tables), initial=max(map(len, tables))))
        for use, event in zip(network.operations, event_of, strict=True):
            column[event] = problem.state(use.number, at := use.resources[0]) + 1
            row[event] = begins[at] + column[event] * len(tables[at])
        setups = np.concatenate([np.zeros(begins[0]), *(table.ravel() for table in tables)]) * float(self.unit)
        first_events = np.array(self.first, np.uint32)
        fixed = earlier, onward, delay, height, row, column, np.ceil(setups).astype(np.int32)
        return s.Routes(first_events, part_of, machine, time, rest, *fixed)


def _near(network: Network) -> int:
    """How many events of a makespan may fall within the stay of a part."""
    steps = max(len(part.operations) for part in network.problem.parts)
    return steps * min(network.problem.machine_count, len(network.first) + 1) // 2 + 2 * s.LANES


def _orders(memory: Int32s) -> s.Orders:
    rows = memory.reshape(12, -1)
    following, previous, entry, column, base = rows[:5].view(np.uint32)
    (gap, rise, at, lap), listed = rows[5:9], rows[9:].ravel().view(np.uint32)
    return s.Orders(following, previous, entry, gap, rise, at, lap, column, base, listed, memory)
