"""The arrays of the search for no-wait shops, and the way between them and plans."""

import math
from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network, Timing
from engine.graph.rules import APART, GOALS, PLAIN, Rule, Support
from engine.model import Plan, Sequencing
from engine.solvers.auto.rigid import state as s
from engine.solvers.auto.rigid.anneal import anneal, take_over

NESTING = Support(PLAIN | GOALS | APART | {Rule.NO_WAIT, Rule.SHOP_HEIGHT, Rule.JOB_HEIGHT, Rule.NO_HEIGHT})
MOST_PARTS, MOST_MEETINGS = 150, 2_000_000


class Nester:
    """Two parts meet in one cycle only, so no period is below `floor`. That keeps every height above 1 as well."""

    heat, unit = (1.4, 0.6), Fraction(1)

    @staticmethod
    def takes(network: Network) -> bool:
        meetings = sum(len(machine.uses) ** 2 for machine in network.resources)
        fits = meetings <= MOST_MEETINGS and network.problem.horizon < s.FAR // s.LAPS**2
        return (
            NESTING.takes(network)
            and 2 < len(network.first) <= MOST_PARTS
            and fits
            and all(use.least for use in network.operations)
        )

    def __init__(self, network: Network, seed: int) -> None:
        NESTING.require(network, "the search for no-wait shops")
        self.network, self.is_open = network, bool(network.rules & APART)
        uses, count = network.operations, len(network.first) + self.is_open
        self.part_of, time = np.array(network.problem.part_of), np.array([use.least for use in uses], np.int64)
        begins = np.cumsum(time) - time
        self.offset = begins - begins[np.searchsorted(self.part_of, self.part_of)]
        lengths = np.maximum.reduceat(self.offset + time, np.searchsorted(self.part_of, range(len(network.first))))
        windows = _windows(self._clashes(time, lengths), count)
        spans = windows.opens[windows.last] - windows.closes[windows.last]
        self.floor = int(max(lengths.max(), 0 if self.is_open else spans.max()))
        self.reach = 0 if self.is_open else 1.5
        self.number = number = np.zeros(s.NUMBERS, np.int64)
        number[s.RANDOM], number[s.BEST] = np.random.default_rng(seed).integers(2**62), s.FAR
        number[s.LEAST] = self.floor
        window, lap, low, high, spare, times = np.zeros((6, count), np.int64)
        back, found = np.zeros((count, -(-count // s.LANES) * s.LANES), np.int64), np.zeros((2, count), np.int64)
        sweep = s.Sweep(np.arange(count), back, window, lap, low, high, found, spare)
        arcs, current, best = np.zeros((3, 2, count, count), np.int64)
        self.state = s.State(number, windows, sweep, arcs, current, best, times)

    def anneal(self, temperature: float, work: int, least: int) -> int:
        self.number[s.LEAST] = least
        anneal(self.state, temperature, work)
        return int(self.number[s.BEST])

    def take_over(self, timing: Timing) -> bool:
        windows, arcs, period, fine = (
            self.state.windows,
            self.state.arcs,
            timing.value.numerator,
            timing.value.denominator,
        )
        if timing.value < self.floor:
            return False
        starts = timing.times[self.network.first]
        starts = np.append(starts, starts.min()) if self.is_open else starts % period
        for a, b in zip(*np.triu_indices(len(starts), 1), strict=True):
            opens = windows.opens[windows.first[a, b] : windows.last[a, b] + 1] * fine
            lap, within = divmod(starts[b] - starts[a] - opens[0], period)
            window = windows.first[a, b] + np.searchsorted(opens, opens[0] + within, "right") - 1
            arcs[:, a, b] = windows.opens[window], -lap
            arcs[:, b, a] = -windows.closes[window], lap + (window == windows.last[a, b])
        return take_over(self.state, math.ceil(timing.value))

    def best_plan(self) -> Plan:
        period, (delay, height) = int(self.number[s.BEST]), self.state.best
        starts = np.zeros(len(delay), np.int64)
        for _ in starts:
            starts = (starts[:, None] + delay - height * period).max(axis=0)
        starts = (starts - starts[-1]) % period
        laps, times = (each.tolist() for each in np.divmod(starts[self.part_of] + self.offset, period))
        orders = [sorted(machine.uses, key=times.__getitem__) for machine in self.network.resources]
        return Plan(tuple(Sequencing(tuple(order), tuple(laps[use] for use in order)) for order in orders))

    def _clashes(self, time: Int64s, lengths: Int64s) -> Int64s:
        """Rows of two parts a and b, and two distances between which b cannot start after a.

        Every pair also has an empty one, so that a pair without a common machine has a window too.
        """
        count, parts = len(lengths) + self.is_open, np.arange(len(lengths))
        a, b = np.indices((count, count)).reshape(2, -1)
        rows = [np.column_stack([a, b, 0 * a, 0 * a])]
        for machine in self.network.resources:
            a, b = (each.ravel() for each in np.meshgrid(*[np.array(list(machine.uses), np.int64)] * 2))
            apart = self.offset[a] - self.offset[b]
            clashes = np.column_stack([self.part_of[a], self.part_of[b], apart - time[b], apart + time[a]])
            rows.append(clashes[clashes[:, 0] != clashes[:, 1]])
        if self.is_open:
            rows.append(np.column_stack([parts, 0 * parts + count - 1, 0 * parts, lengths]))
            rows.append(np.column_stack([0 * parts + count - 1, parts, -lengths, 0 * parts]))
        return np.concatenate(rows)


def _windows(clashes: Int64s, count: int) -> s.Windows:
    """What lies between the clashes of each pair. Pairs are set far apart, so that one running maximum serves all."""
    pair, far = clashes[:, 0] * count + clashes[:, 1], 4 * int(np.abs(clashes[:, 2:]).max()) + 4
    order = np.lexsort((clashes[:, 3], clashes[:, 2], pair))
    pair = pair[order]
    low, high = clashes[order, 2] + pair * far, np.maximum.accumulate(clashes[order, 3] + pair * far)
    ends = np.flatnonzero(np.append(low[1:] >= high[:-1], True))
    first, last = (np.searchsorted(pair[ends], np.arange(count**2), side) for side in ("left", "right"))
    closes = np.append(low[1:], 0)[ends]
    closes[last - 1] = low[np.searchsorted(pair, np.arange(count**2))]
    shift = pair[ends] * far
    return s.Windows(first.reshape(count, count), last.reshape(count, count) - 1, high[ends] - shift, closes - shift)
