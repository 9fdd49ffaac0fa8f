"""What a run of some part sets has finished by any time."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.model import InputError, Instance


class Fold(NamedTuple):
    """The first and the last `ends` sets of a run have a row of times each. All between them share the middle row, and
    follow each other a period apart. The rows after it are written as if it stood for one set."""

    sets: int
    ends: int

    @property
    def rows(self) -> int:
        return min(self.sets, 2 * self.ends + 1)

    @property
    def hidden(self) -> int:
        """How often the middle row comes again."""
        return self.sets - self.rows

    def cut_to(self, height: int) -> "Fold":
        """The shortest run in which an arc of this height joins the same rows as in this one."""
        return Fold(min(self.sets, self.rows + abs(height)), self.ends)

    def row_of(self, sets: Int64s) -> Int64s:
        return np.where(sets < self.ends, sets, np.maximum(self.ends, sets - self.hidden))

    def first_sets(self) -> Int64s:
        """For each row, the first set that has its times."""
        rows = np.arange(self.rows)
        return rows + self.hidden * (rows > self.ends)


@dataclass(frozen=True, eq=False)
class Production:
    """`entries` and `exits` have the rows of `fold`, a column for each part of a set, and times in `tick`s.

    `period` is the time for a set in steady running. A part is a lot, and what is finished is counted in pieces.
    """

    shop: Instance
    fold: Fold
    period: Fraction
    tick: Fraction
    entries: Int64s
    exits: Int64s

    @property
    def sets(self) -> int:
        return self.fold.sets

    @property
    def parts(self) -> int:
        return self.sets * sum(job.quantity for job in self.shop.jobs)

    @property
    def pieces(self) -> int:
        return self.sets * sum(job.quantity * job.lot for job in self.shop.jobs)

    @property
    def noun(self) -> str:
        """What is counted. Without lots, a part is a piece."""
        return "part" if self.pieces == self.parts else "piece"

    @cached_property
    def finish(self) -> Fraction:
        return self._last(self.exits)

    @cached_property
    def start_up(self) -> Fraction:
        """Until the finished parts make up one set."""
        early = self.exits[: self.fold.ends + 1] if self.fold.hidden else self.exits
        ready = (np.sort(early[:, self._columns[job.name]], axis=None)[job.quantity - 1] for job in self.shop.jobs)
        return int(max(ready)) * self.tick

    @property
    def run_out(self) -> Fraction:
        """From the last part's entry to the finish."""
        return self.finish - self._last(self.entries)

    def first_and_last(self, job: str) -> tuple[Fraction, Fraction]:
        """When the first part of a job is finished, and when its last one is."""
        exits = self.exits[:, self._columns[job]]
        early = exits[: self.fold.ends + 1] if self.fold.hidden else exits
        return int(early.min()) * self.tick, self._last(exits)

    def finishes(self) -> list[tuple[Fraction, int]]:
        """When each part is finished, and its pieces, in the order of time."""
        lots, rows = [job.lot for job in self.shop.jobs for _ in range(job.quantity)], self.exits.tolist()
        return sorted(
            (exit * self.tick + (number - row) * self.period, lot)
            for number, row in enumerate(self.fold.row_of(np.arange(self.sets)).tolist())
            for exit, lot in zip(rows[row], lots, strict=True)
        )

    def finished_by(self, time: Fraction) -> dict[str, int]:
        """How many pieces of each job are finished at `time` or before."""
        fold, (laps, rests) = self.fold, self._exits_in_periods
        lap, rest = divmod(min(time, self.finish), self.period)
        repeats = 1 + fold.hidden * (np.arange(fold.rows) == fold.ends)
        counts = np.clip(lap - laps + (rests <= rest // self.tick), 0, repeats[:, None]).sum(axis=0)
        parts = np.add.reduceat(counts, [columns.start for columns in self._columns.values()]).tolist()
        return {job.name: count * job.lot for job, count in zip(self.shop.jobs, parts, strict=True)}

    def shifts(self, length: Fraction) -> int:
        """How many shifts are begun, if work goes on from one to the next."""
        return max(math.ceil(self.finish / _positive(length)), 1)

    def in_shift(self, number: int, length: Fraction) -> dict[str, int]:
        """The pieces of each job that are finished in a shift, counted from 1. Its last instant belongs to it."""
        before = self.finished_by((number - 1) * _positive(length) if number > 1 else -self.tick)
        return {job: count - before[job] for job, count in self.finished_by(number * length).items()}

    def per_shift(self, length: Fraction) -> Fraction:
        """The mean number of pieces in a shift of this run. One that takes less than a shift makes them all in it."""
        return self.pieces / max(self.finish / _positive(length), Fraction(1))

    def steady_per_shift(self, length: Fraction) -> Fraction:
        """The same for a shop that is full and has enough to do."""
        return self.pieces * _positive(length) / (self.sets * self.period)

    @cached_property
    def _columns(self) -> dict[str, slice]:
        ends = np.cumsum([job.quantity for job in self.shop.jobs]).tolist()
        return {job.name: slice(end - job.quantity, end) for job, end in zip(self.shop.jobs, ends, strict=True)}

    @cached_property
    def _exits_in_periods(self) -> tuple[Int64s, Int64s]:
        """Whole periods and the ticks that are left, as the ticks of a long run need not fit into 64 bits."""
        laps, rests = np.divmod(self.exits, int(self.period / self.tick))
        return laps + (self.fold.first_sets() - np.arange(self.fold.rows))[:, None], rests

    def _last(self, times: Int64s) -> Fraction:
        latest, late = int(times.max()) * self.tick, times[self.fold.ends :]
        return max(latest, int(late.max()) * self.tick + self.fold.hidden * self.period) if len(late) else latest


def _positive(shift: Fraction) -> Fraction:
    if shift <= 0:
        raise InputError("a shift must be longer than 0")
    return shift
