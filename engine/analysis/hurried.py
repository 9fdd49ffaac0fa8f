"""Cyclic orders, unrolled for a number of part sets in an empty shop, with every event as early as they allow.

Sets before the first and after the last drop out of the orders. That makes new neighbours, with setups and empty trips
of their own, and leaves the first use of each unit without one. Heights and links hold between the sets that are
there. Under a takt, set n enters n takts after the start or later.

Of a long run, only up to `MOST_ENDS` sets at each end are timed one by one. Those between follow a cycle time apart.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.production import Fold, Production
from engine.arrays import Int64s
from engine.graph import Arc, ArcTable, Kind, Network, Resource
from engine.graph.paths import positive_circuit, shorten_spans
from engine.model import Plan, Sequencing

MOST_ENDS, USUAL_EVENTS = 50, 40_000
"""So many sets are hurried at each end of a long run, or fewer if they have more events than this together."""
MOST_EVENTS = 3_000_000

Mask = NDArray[np.bool_]


class Turns(NamedTuple):
    """The uses of one resource in a run: one unit, place or member after another, each in the order of time."""

    member: Int64s
    use: Int64s
    part_set: Int64s


class Run(NamedTuple):
    """`times` has the rows of `fold` and a column for each event, in ticks x the denominator of `period`."""

    network: Network
    period: Fraction
    fold: Fold
    times: Int64s

    def production(self) -> Production:
        problem, ends = self.network.problem, (self.times[:, self.network.first], self.times[:, self.network.last])
        tick = problem.units(Fraction(1, self.period.denominator))
        return Production(problem.instance, self.fold, problem.units(self.period), tick, *ends)


class Timetable:
    """A plan of one part set. It `repeats` if it can keep the `period`, which is in ticks."""

    def __init__(self, network: Network, plan: Plan, period: Fraction) -> None:
        self.network, self.plan, self.period = network, plan, period
        graph, self._times = network.graph(plan), np.zeros(len(network.events), np.int64)
        table, self.machine_of = ArcTable.of(len(network.events), graph.arcs), graph.machine_of
        self.repeats = not len(positive_circuit(table.tail, table.head, table.weights(period), self._times))
        self._span = int(self._times.max()) // period.numerator + 1
        units = max((order.height for each, order in network.orders(plan) if each.has_gaps), default=0)
        self.ends = max(self._span + units + 1, min(MOST_ENDS, USUAL_EVENTS // (2 * len(self._times))))
        """Enough that no set between them has other neighbours or setups than in the cycle."""
        self._standing = ArcTable.of(table.events, list(self._standing_arcs()))

    def hurried(self, sets: int) -> Run | None:
        """None if the run is too large to work out, or if the new neighbours break a limit on waiting."""
        fold, events = Fold(sets, self.ends), len(self._times)
        if fold.rows * events > MOST_EVENTS:
            return None
        blocks = [*spread(self._standing, fold), *self._order_arcs(fold)[0]]
        timetable = self._times + np.arange(fold.rows)[:, None] * self.period.numerator
        times = earliest(self.network, self.period, np.concatenate(blocks, axis=1), timetable)
        return None if times is None else Run(self.network, self.period, fold, times)

    def turns(self, sets: int) -> list[Turns]:
        """Those of each resource, for all sets. A use that holds nothing has no turn."""
        fold = Fold(sets, self.ends)
        changing = self._order_arcs(fold)[1]
        return [self._turns(*each, fold, changing) for each in self.network.orders(self.plan)]

    def _standing_arcs(self) -> Iterator[Arc]:
        """All that do not depend on neighbours. A use without a turn takes no time, unless it is a setup."""
        yield from self.network.fixed
        for resource, order in self.network.orders(self.plan):
            for ring, height in order.stretches():
                for use in (resource.uses[order.uses[at]] for at in ring):
                    yield from resource.run_arcs(resource.mode(use.number, self.machine_of))
                    if not height and use.purpose != "sets_up":
                        yield Arc(use.give, use.take, 0, 0, resource.order)

    def _order_arcs(self, fold: Fold) -> tuple[list[Int64s], Mask]:
        """And the events at which a setup longer than 0 begins. The machines come before their setters."""
        blocks, changing = [], np.zeros((fold.rows, len(self._times)), np.bool_)
        for resource, order in self.network.orders(self.plan):
            if any(use.purpose == "sets_up" for use in resource.uses.values()):
                reach = resource.capacity + self._span
            else:
                reach = max((abs(height) for _, _, height in order.neighbours(True)), default=0)
            turns = self._turns(resource, order, short := fold.cut_to(reach), changing)
            arcs, is_setup = self._between(resource, turns, short)
            changing.flat[arcs[0, is_setup & (arcs[2] > 0)]] = True
            blocks.append(arcs)
        return blocks, changing

    def _turns(self, resource: Resource, order: Sequencing, fold: Fold, changing: Mask) -> Turns:
        """The members of a ring serve its passes in turn. A setup that the cycle lacks goes to the first member."""
        first, size, members = np.zeros(len(order.uses), np.int64), np.zeros(len(order.uses), np.int64), 0
        for ring, height in order.stretches():
            first[ring.start : ring.stop], size[ring.start : ring.stop] = members if height else 0, height
            members += height
        uses = [resource.uses[use] for use in order.uses]
        takes = np.array([use.take for use in uses], np.int64)
        sets_up = np.array([use.purpose == "sets_up" for use in uses], np.bool_)
        sets, at = np.nonzero(np.where(sets_up, changing[:, takes][fold.row_of(np.arange(fold.sets))], size > 0))
        passes = sets + np.array(order.laps, np.int64)[at]
        member = first[at] + passes % np.maximum(size[at], 1)
        cycle, time = np.divmod(self._times[takes[at]], self.period.numerator)
        ranked = np.lexsort((at, passes, time, cycle + sets, member))
        return Turns(member[ranked], np.array(order.uses, np.int64)[at[ranked]], sets[ranked])

    def _between(self, resource: Resource, turns: Turns, fold: Fold) -> tuple[Int64s, Mask]:
        """The arcs between neighbours, and which of them are setups. Each pair of uses is worked out once."""
        count, opens = len(self.network.events), np.diff(turns.member, prepend=-1) != 0
        before = np.where(opens, -1, np.roll(turns.use, 1))
        pairs, pair_of = np.unique(before * count + turns.use, return_inverse=True)
        found = [list(self._pair_arcs(resource, *divmod(pair, count))) for pair in pairs.tolist()]
        table = ArcTable.of(count, arcs := [arc for each in found for arc in each])
        sizes = np.array([len(each) for each in found], np.int64)
        turn = np.repeat(np.arange(len(pair_of)), sizes[pair_of])
        at = np.arange(len(turn)) + (sizes.cumsum()[pair_of] - sizes[pair_of].cumsum())[turn]
        sets = turns.part_set[turn - table.height[at]], turns.part_set[turn]
        return _in_rows(table, at, *sets, fold), np.array([arc.kind == Kind.SETUP for arc in arcs], np.bool_)[at]

    def _pair_arcs(self, resource: Resource, before: int, after: int) -> Iterator[Arc]:
        """An arc has a height of 1 if it comes from `before`, which is -1 where there is none."""
        exit = resource.mode(before, self.machine_of).exit if before >= 0 else None
        entry = resource.mode(after, self.machine_of).entry
        if exit:
            yield from resource.order_arcs(exit, entry, 1)
        yield from resource.setup_arcs(exit, entry)


def spread(table: ArcTable, fold: Fold) -> Iterator[Int64s]:
    """The arcs of one set between all sets of a run, as `earliest` takes them."""
    for height in np.unique(table.height).tolist():
        short, own = fold.cut_to(height), np.flatnonzero(table.height == height)
        sets = np.arange(max(-height, 0), short.sets - max(height, 0))
        tails = np.repeat(sets, len(own))
        yield _in_rows(table, np.tile(own, len(sets)), tails, tails + height, short)


def earliest(network: Network, period: Fraction, arcs: Int64s, guess: Int64s) -> Int64s | None:
    """The earliest times from 0 on, or None if there are none. They come quickly if `guess` keeps most arcs.

    `guess` has a row for each set. `arcs` has the rows tail, head, delay and height, and counts events row by row.
    """
    if network.problem.takt:
        rows = np.repeat(np.arange(len(guess)), len(network.first))
        entries = rows * guess.shape[1] + np.tile(network.first, len(guess))
        arcs = np.hstack([arcs, [np.full_like(rows, guess.size), entries, np.zeros_like(rows), -rows]])
    table, times = ArcTable(guess.size + 1, *np.ascontiguousarray(arcs)), np.append(guess, 0)
    weights, no_spans = table.weights(period), np.zeros(0, np.int64)
    if len(positive_circuit(table.tail, table.head, weights, times)):
        return None
    shorten_spans(table.tail, table.head, weights, times, no_spans, no_spans)
    return times[:-1].reshape(guess.shape)


def _in_rows(table: ArcTable, at: Int64s, tail_sets: Int64s, head_sets: Int64s, fold: Fold) -> Int64s:
    """What is left of an arc's height is the sets that the middle row hides between its ends."""
    tails, heads = fold.row_of(tail_sets), fold.row_of(head_sets)
    ends = table.tail[at] + tails * table.events, table.head[at] + heads * table.events
    return np.array([*ends, table.delay[at], (head_sets - heads) - (tail_sets - tails)], np.int64)
