"""Lot streaming, a small model of campaigns: a batch of copies has events for its first and last piece only.

The pieces between them follow at even intervals, so a batch flows on to the next machine while it is being made.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.graph.paths import positive_circuit
from engine.graph.timing import tightened
from engine.solvers.core.pacing import Campaigns, Pacer

USE, SIZE, KEY, TURN = range(4)
"""The rows of a table of batches, which has a column for each step of each batch, route after route.

`USE` is that step of a part with the same job and machines. A lane serves its columns in the order of
`KEY + TURN x cycle`, taken round its ring, and the whole cycles of a key make its lap.
"""


class Streamed(NamedTuple):
    """Batches with the start of each column's first and last piece. Keys lie midway between these."""

    table: Int64s
    first: Int64s
    last: Int64s
    flow_time: float
    following: Int64s
    """The next column on its lane."""


class Streaming:
    """Times are the pacer's. Units without campaigns count as one unit that is so many times as fast."""

    def __init__(self, pacer: Pacer, campaigns: Sequence[Campaigns | None]) -> None:
        self.pacer, self.campaigns, self.cycle, self.step = pacer, campaigns, pacer.cycle, pacer.copies.step
        self.time, self.loaded = pacer.time * pacer.scale, pacer.network.resources[0].loaded
        self.lane, self.height, self.busy, self._row, self._state = np.zeros((5, len(self.time)), np.int64)
        tables = [np.zeros(1, np.int64)]
        for number, (lane, own) in enumerate(zip(pacer.lanes, campaigns, strict=True)):
            self.lane[lane.uses], self.height[lane.uses] = number, lane.height if own else 1
            self.busy[lane.uses] = self.time[lane.uses] // (1 if own else lane.height)
            if own:
                states, self._state[lane.uses] = np.unique(pacer.state[lane.uses], return_inverse=True)
                self._row[lane.uses] = sum(map(len, tables)) + self._state[lane.uses] * len(states)
                tables.append(pacer.network.resources[lane.machine].gap_table[np.ix_(states, states)].ravel())
        self._gaps = np.concatenate(tables) * pacer.scale
        self.pitch = self.busy + self._gaps[self._row + self._state]
        self.streams: dict[int, list[int]] = {}
        """The first operations of all parts with one job and the same lanes, under that of the first."""
        names: dict[tuple[int, ...], int] = {}
        for part in pacer.network.problem.parts:
            name = names.setdefault((part.job, *self.lane[part.operations].tolist()), part.operations[0])
            self.streams.setdefault(name, []).append(part.operations[0])

    def batches(self, ready: Int64s) -> Int64s:
        """Parts that share all their campaigns, in the order of these. Each step may need more laps than it gets."""
        problem, cycle = self.pacer.network.problem, self.cycle
        number, laps, places = np.zeros_like(ready), np.zeros_like(ready), ready.copy()
        for lane, own in zip(self.pacer.lanes, self.campaigns, strict=True):
            if own:
                uses, own_laps = self.pacer.ordered(lane, own, ready)
                laps[uses] = own_laps
                number[uses], means = own.numbers, np.bincount(own.numbers, ready[uses] - laps[uses] * cycle)
                means = np.maximum.accumulate(means / np.bincount(own.numbers))
                means = means[0] + np.minimum(means - means[0], lane.height * cycle - 2 * len(uses))
                places[uses] = means[own.numbers].astype(np.int64) + 2 * np.arange(len(uses))
        columns = []
        for name, firsts in self.streams.items():
            steps, alike = np.arange(len(problem.parts[problem.part_of[name]].operations)), defaultdict(list)
            for first in firsts:
                alike[number[first + steps].tobytes()].append(first)
            for own_firsts in alike.values():
                uses = own_firsts[len(own_firsts) // 2] + steps
                sizes = np.full(len(steps), len(own_firsts))
                columns.append([name + steps, sizes, places[uses] + laps[uses] * cycle, -laps[uses]])
        return np.concatenate(columns, axis=1)

    def timed(self, table: Int64s) -> Streamed | list[int]:
        """With short flow times. If its orders cannot run, the columns at which another lap might help."""
        use, size = table[USE], table[SIZE]
        count, busy, (order, laps) = len(use), self.busy[use], self._ordered(table)
        lanes, following = self.lane[use[order]], np.empty_like(order)
        ends = np.append(np.flatnonzero(lanes[1:] != lanes[:-1]), count - 1)
        following[order[:-1]] = order[1:]
        following[order[ends]] = order[np.append(0, ends[:-1] + 1)]
        heights = laps - laps[following]
        heights[order[ends]] += self.height[use[order[ends]]]
        gaps, span = self._gaps[self._row[use] + self._state[use[following]]], (size - 1) * self.pitch[use]
        columns, opens = np.arange(count), self.step[use] == 0
        later, begins = np.flatnonzero(~opens), np.flatnonzero(opens)
        handover = lead = self.time[use[later - 1]]
        if self.loaded:
            lead = handover + gaps[np.argsort(following)][later]
        tail = np.concatenate((columns, columns + count, later - 1, later - 1 + count))
        head = np.concatenate((columns + count, following, later, later + count))
        weight = np.concatenate((span, busy + gaps - heights * self.cycle, lead, handover))
        times = np.zeros(2 * count, np.int64)
        if len(circuit := positive_circuit(tail, head, weight, times)):
            return list(head[circuit[circuit >= 2 * count]] % count)
        closes = np.append(begins[1:], count) - 1
        firsts, lasts = np.concatenate((begins, begins + count)), np.concatenate((closes, closes + count))
        times = tightened(tail, head, weight, times, firsts, lasts)
        first, last, table = times[:count], times[count:], table.copy()
        table[KEY] = middle = (first + last) // 2
        flow_times = middle[closes] - middle[begins] + self.time[use[closes]]
        return Streamed(table, first, last, float(flow_times @ size[begins].astype(float)), following)

    def spelt_out(self, streamed: Streamed) -> tuple[Int64s, list[Campaigns | None]]:
        """When each operation starts, and each lane's campaigns."""
        use, size = streamed.table[USE], streamed.table[SIZE]
        ready, dealt, pieces = np.zeros_like(self.time), defaultdict[int, int](int), []
        for column, (name, step) in enumerate(zip(use - self.step[use], self.step[use], strict=True)):
            dealt[name] += 0 if step else size[column]
            pieces.append(np.array(self.streams[name][dealt[name] - size[column] : dealt[name]]) + step)
            ready[pieces[-1]] = np.linspace(streamed.first[column], streamed.last[column], size[column])
        order, laps = self._ordered(streamed.table)
        found: list[Campaigns | None] = []
        for number, own in enumerate(self.campaigns):
            columns = order[self.lane[use[order]] == number]
            uses = np.concatenate([pieces[column] for column in columns])
            numbers = np.append(0, (np.diff(self._state[uses]) != 0).cumsum())
            found.append(own and Campaigns(uses, numbers, np.repeat(laps[columns], size[columns])))
        return ready, found

    def _ordered(self, table: Int64s) -> tuple[Int64s, Int64s]:
        """The columns lane by lane, and the lap of each."""
        places = (table[KEY] + table[TURN] * self.cycle) % (self.height[table[USE]] * self.cycle)
        return np.lexsort((places, self.lane[table[USE]])), (table[KEY] - places) // self.cycle
