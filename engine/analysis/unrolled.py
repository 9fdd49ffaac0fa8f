"""The event graph of kept orders as a shop that runs forwards in time, and cannot know how long work will take.

Times are counted from a timetable that keeps all arcs. In the timetable's own cycles, no arc of a delay of 0 or more
leads to an earlier cycle, whatever its height, so one cycle can be run after another. An arc of negative delay is a
*limit*: it asks an event to wait for the future. Arcs from past events, with the planned times, stand in for it.
"""

from fractions import Fraction
from graphlib import TopologicalSorter

import numpy as np

from engine.analysis.recurrence import lateness, look_ahead
from engine.analysis.retiming import KeptOrders
from engine.analysis.tight import groups_of
from engine.arrays import Floats, Int64s
from engine.graph import Kind, Timing
from engine.model import InputError

MOST_SEARCH = 1_000_000
"""Steps of all searches for the arcs that stand in for limits."""
MOST_REACH = 100
"""Cycles that such a search may look ahead, or back."""


class Unrolled:
    """`timetable` has the arcs of `orders`, and may have more after them. With a `pace`, in ticks, no part enters
    before its place in a timetable of that cycle time. Operations that are `timeless` never take any time.

    Event v of repetition r happens in the cycle `r + lap[v]`. `limits` are the arcs that a run may break.
    """

    def __init__(self, orders: KeptOrders, timetable: Timing, pace: Fraction | None, timeless: Int64s) -> None:
        self.orders, self.network = orders, timetable.graph.network
        self._period, self._finer = timetable.value.numerator, timetable.value.denominator
        table, self._times = timetable.table, timetable.times
        self.owner = np.full(len(table.delay), -1, np.int64)
        self.owner[orders.varying] = [orders.arcs[arc].owner for arc in orders.varying]
        self.planned = np.zeros(len(orders.work_of))
        work = orders.varying[orders.sign > 0]
        self.planned[self.owner[work]] = table.delay[work]
        self.owner[np.isin(self.owner, timeless)] = -1
        limit = table.delay < 0
        limit[[at for at, arc in enumerate(orders.arcs) if arc.kind == Kind.STAY and self.owner[at] >= 0]] = True
        self.limits, self._table = np.flatnonzero(limit), table

        rows = np.column_stack([table.tail, table.head, table.delay * self._finer, table.height, self.owner])
        rows = rows[~limit | (table.delay < 0)]
        if pace is not None:
            rows = self._with_clock(rows, pace)
        self.lap = self._times // self._period
        rows = np.concatenate([rows[rows[:, 2] >= 0], self._stand_ins(rows)])
        group = groups_of(len(self._times), rows[:, 0], rows[:, 1])
        self.closed = bool((group[self.network.first] == group[self.network.last]).all())
        """Whether each part's entry waits, by some chain, for earlier ones to leave. If not, stock may pile up."""
        self._put_in_order(rows)

    @property
    def period(self) -> float:
        return self._period / self._finer

    @property
    def size(self) -> tuple[int, int]:
        """The events and the arcs of one cycle."""
        return len(self._times), len(self._arcs[0])

    def run(self, times: Floats) -> Floats:
        """The lateness of each event in each cycle, if the operations that end in it take that row of `times`."""
        return lateness(len(self._times), *self._arcs, times - self.planned)

    def late_at(self, late: Floats, events: Int64s, sets: Int64s) -> Floats:
        """From a run, the lateness of `events` with a row for each of the repetitions `sets`."""
        return _cells(late, sets, self.lap[events], self._node[events])

    def times_at(self, late: Floats, events: Int64s, sets: Int64s) -> Floats:
        """The same as times."""
        return self.late_at(late, events, sets) + self._times[events] / self._finer + sets[:, None] * self.period

    def excess(self, late: Floats, times: Floats, sets: Int64s) -> Floats:
        """By how much each of the `limits` is broken in each of `sets`. It is kept at 0 or less."""
        table, arcs = self._table, self.limits
        tail, head, height, owner = table.tail[arcs], table.head[arcs], table.height[arcs], self.owner[arcs]
        slack = self._slack(tail, head, table.delay[arcs] * self._finer, height) / self._finer
        excess, works = self.late_at(late, tail, sets), np.flatnonzero(owner >= 0)
        excess[:, works] -= _cells(times, sets, self.lap[tail[works]], owner[works]) - self.planned[owner[works]]
        excess -= slack
        excess -= _cells(late, sets, height + self.lap[head], self._node[head])
        return excess

    def laps(self) -> tuple[int, int]:
        """The first and the last cycle that repetition 0 and its limits reach into."""
        laps = np.append(self.lap, self.lap[self._table.head[self.limits]] + self._table.height[self.limits])
        return int(laps.min()), int(laps.max())

    def _slack(self, tail: Int64s, head: Int64s, delay: Int64s, height: Int64s) -> Int64s:
        return self._times[head] + height * self._period - self._times[tail] - delay

    def _with_clock(self, rows: Int64s, pace: Fraction) -> Int64s:
        """One more event, which only waits for itself, and for which all entries wait."""
        clock, firsts = len(self._times), self.network.first
        self._times = np.append(self._times, self._times[firsts].min())
        entries = [(clock, first, self._times[first] - self._times[clock], 0, -1) for first in firsts]
        return np.concatenate([rows, np.array([(clock, clock, int(pace * self._finer), 1, -1), *entries], np.int64)])

    def _stand_ins(self, rows: Int64s) -> Int64s:
        """An event that must follow another at once is never held back: the one before it is."""
        rigid = (Kind.CARRY, Kind.SETUP, *([Kind.STAY] if self.orders.rigid else []))
        following = [arc.tail for arc in self.orders.arcs if arc.delay < 0 and arc.kind in rigid]
        held = np.setdiff1d(rows[rows[:, 2] < 0, 1], np.array(following, np.int64))
        if not len(held):
            return rows[:0]
        tail, head, delay, height, _ = np.ascontiguousarray(rows[np.argsort(rows[:, 1], kind="stable")].T)
        first = np.searchsorted(head, np.arange(len(self._times) + 1))
        back, slack = height + self.lap[head] - self.lap[tail], self._slack(tail, head, delay, height)
        reach = min(4 + 2 * int(np.ptp(self.lap)), MOST_REACH)
        found = look_ahead(held, first, tail, delay, back, slack, reach, MOST_SEARCH // len(held))
        found[:, 3] -= self.lap[found[:, 1]] - self.lap[found[:, 0]]
        return np.column_stack([found, np.full(len(found), -1)])

    def _put_in_order(self, rows: Int64s) -> None:
        """Events that wait for each other within an instant, as in a swap, become one."""
        tail, head, delay, height, owner = rows.T
        back, slack = height + self.lap[head] - self.lap[tail], self._slack(tail, head, delay, height) / self._finer
        self._node = groups_of(len(self._times), tail[back == 0], head[back == 0])
        tail, head = self._node[tail], self._node[head]
        within = (back == 0) & (tail == head)
        if len(stuck := owner[within & (owner >= 0)]):
            raise InputError(
                f"{self.orders.works[self.orders.work_of[stuck[0]]].label} takes no time in this schedule, and the "
                "orders deadlock once it takes longer: give it a time above 0, and solve again"
            )
        sorter, now = TopologicalSorter[int](), (back == 0) & ~within
        for before, after in zip(tail[now].tolist(), head[now].tolist(), strict=True):
            sorter.add(after, before)
        rank, ranked = np.zeros(len(self._times), np.int64), list(sorter.static_order())
        rank[ranked] = range(len(ranked))
        order = np.flatnonzero(~within)
        order = order[np.lexsort((slack[order], owner[order] < 0, head[order], rank[head[order]]))]
        self._arcs = tail[order], head[order], back[order], slack[order], owner[order]


def _cells(table: Floats, rows: Int64s, below: Int64s, columns: Int64s) -> Floats:
    """`table[rows[:, None] + below, columns]`, which is slower."""
    width = table.shape[1]
    return table.take(rows[:, None] * width + (below * width + columns))
