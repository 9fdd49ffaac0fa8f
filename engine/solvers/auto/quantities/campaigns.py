"""Simulated annealing on batches of copies: their order on each machine, their laps, and their sizes."""

import math
import random
from collections.abc import Callable
from itertools import pairwise
from operator import attrgetter

import numpy as np

from engine.arrays import Int64s
from engine.solvers.auto.quantities.streaming import KEY, SIZE, TURN, USE, Streamed, Streaming

MOST_COLUMNS = 500
STAGES = (0, 0.15, 0.3, 0.45, 0.6)
"""The shares of the search at which the short ones begin and end."""
HOT, COLD = 0.08, 0.003
"""Temperatures, as shares of the mean flow time of a stream."""
BATCH_COST = 0.04
"""In the same unit. Each batch slows the search, so it has to earn its place."""


class CampaignSearch:
    def __init__(self, model: Streaming, seed: int) -> None:
        self.model, self.random = model, random.Random(seed)

    def best_from(self, table: Int64s, progress: Callable[[], float]) -> Streamed | None:
        """Several short searches, and a long one from the best. `progress` is asked before each move; 1 is the end."""
        if (start := self._with_laps(table, progress)) is None:
            return None
        ends = [self._annealed(start, progress, *stage) for stage in pairwise(STAGES)]
        return self._annealed(min(ends, key=attrgetter("flow_time")), progress, STAGES[-1], 1)

    def _annealed(self, present: Streamed, progress: Callable[[], float], begin: float, end: float) -> Streamed:
        best = present
        while (done := (progress() - begin) / (end - begin)) < 1:
            if (table := self._moved(present)) is not None and isinstance(trial := self.model.timed(table), Streamed):
                unit = best.flow_time / len(self.model.streams)
                loss = (
                    trial.flow_time
                    - present.flow_time
                    + BATCH_COST * unit * (self._count(trial) - self._count(present))
                )
                if loss <= -unit * HOT * (COLD / HOT) ** done * math.log(1 - self.random.random()):
                    present, best = trial, min(best, trial, key=attrgetter("flow_time"))
        return best

    def _with_laps(self, table: Int64s, progress: Callable[[], float]) -> Streamed | None:
        """As long as the orders cannot run, a small batch waits for one more cycle."""
        while not isinstance(timed := self.model.timed(table), Streamed):
            if not timed or progress() >= 1:
                return None
            column = min(timed, key=lambda column: table[SIZE, column] * (1 + self.random.random()))
            table[KEY:, column : self._batch(table, column).stop] += [[self.model.cycle], [-1]]
        return timed

    def _count(self, streamed: Streamed) -> int:
        return int(np.count_nonzero(self.model.step[streamed.table[USE]] == 0))

    def _moved(self, present: Streamed) -> Int64s | None:
        draw, table = self.random, present.table.copy()
        column, kind = draw.randrange(table.shape[1]), draw.random()
        batch = self._batch(table, column)
        if kind < 0.1:
            table[KEY, batch] += draw.randrange(self.model.cycle)
            return table
        if kind < 0.35:
            return self._closed_up(table)
        if kind < 0.47:
            return self._split(present, table, column)
        if kind < 0.6:
            return self._transferred(table, batch)
        if kind < 0.7 and (height := int(self.model.height[table[USE, column]])) > 1:
            table[TURN, column] += draw.randrange(1, height)
            return table
        return self._passing(present, table, column)

    def _closed_up(self, table: Int64s) -> Int64s | None:
        """Shorten a wait, more likely a long one: by a lap, or else by moving what lies before or after it."""
        draw, waits = self.random, np.diff(table[KEY], prepend=0) * (self.model.step[table[USE]] > 0)
        weights = (waits * table[SIZE].astype(float)).cumsum()
        if not weights[-1]:
            return None
        column = int(weights.searchsorted(draw.random() * weights[-1], side="right"))
        batch, wait = self._batch(table, column), int(waits[column])
        if wait > self.model.cycle * (1 + draw.random()) / 2:
            table[KEY:, column : batch.stop] += [[-self.model.cycle], [1]]
        elif draw.random() < 0.5:
            table[KEY, column : draw.randint(column + 1, batch.stop)] -= int(wait * draw.random() ** 0.5)
        else:
            table[KEY, draw.randrange(batch.start, column) : column] += int(wait * draw.random() ** 0.5)
        return table

    def _batch(self, table: Int64s, column: int) -> slice:
        use, problem = int(table[USE, column]), self.model.pacer.network.problem
        route = problem.parts[problem.part_of[use]].operations
        return slice(column - use + route.start, column - use + route.stop)

    def _passing(self, present: Streamed, table: Int64s, column: int) -> Int64s | None:
        """A column and the next on its lane trade places. Either may take along its route, before or after, or both."""
        draw, model, other = self.random, self.model, int(present.following[column])
        own, others = self._batch(table, column), self._batch(table, other)
        if other == column:
            return None
        apart = table[KEY, other] - table[KEY, column] + (table[TURN, other] - table[TURN, column]) * model.cycle
        apart = int(apart % (model.height[table[USE, column]] * model.cycle)) + 1
        later = draw.choice(
            (own, own, slice(column, own.stop), slice(column, column + 1), slice(own.start, column + 1))
        )
        earlier = draw.choice(
            (others, others, slice(others.start, other + 1), slice(other, other + 1), slice(other, others.stop))
        )
        delay, advance = draw.choice(((1, 0), (0, 1), (1, 1)))
        table[KEY, later] += int(apart * delay * (1 if advance else 1 + draw.random() ** 2))
        table[KEY, earlier] -= int(apart * advance * (1 if delay else 1 + draw.random() ** 2))
        return table

    def _split(self, present: Streamed, table: Int64s, column: int) -> Int64s | None:
        """Cut a batch in two. One piece may go elsewhere, or pass its neighbour."""
        draw, batch, size = self.random, self._batch(table, column), int(table[SIZE, column])
        if size < 2 or table.shape[1] > MOST_COLUMNS:
            return None
        cut, halves = draw.randrange(1, size), (table[:, batch], table[:, batch].copy())
        spans = present.last[batch] - present.first[batch]
        halves[0][SIZE], halves[1][SIZE] = cut, size - cut
        halves[0][KEY] -= (spans * ((size - cut) / size / 2)).astype(np.int64)
        halves[1][KEY] += (spans * (cut / size / 2)).astype(np.int64) + 1
        side, at, kind = draw.randrange(2), column - batch.start, draw.random()
        if kind < 0.4:
            halves[side][KEY] += draw.randrange(self.model.cycle)
        elif kind < 0.9:
            other = present.following[column] if side else int((present.following == column).argmax())
            apart = ((table[KEY, other] - halves[side][KEY, at]) * (2 * side - 1)) % self.model.cycle + 1
            reach = draw.choice((slice(None), slice(at, None) if side else slice(at + 1), slice(at, at + 1)))
            halves[side][KEY, reach] += apart * (2 * side - 1)
        return np.concatenate((table, halves[1]), axis=1)

    def _transferred(self, table: Int64s, batch: slice) -> Int64s | None:
        """Some copies, or all, go to another batch of their stream."""
        draw, size = self.random, int(table[SIZE, batch.start])
        others = [at for at in np.flatnonzero(table[USE] == table[USE, batch.start]).tolist() if at != batch.start]
        if not others:
            return None
        count = size if draw.random() < 0.3 else math.ceil(size * draw.random() ** 2)
        table[SIZE, self._batch(table, draw.choice(others))] += count
        table[SIZE, batch] -= count
        return table[:, table[SIZE] > 0]
