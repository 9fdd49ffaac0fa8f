"""`scatter-search`: section 4. An iteration is one round of subsets, combination, improvement and update.

The defaults are those of section 6, except for the number of groups, which the paper does not give.
"""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Int64s
from engine.solvers.core.run import Run
from engine.solvers.published.naderi import SCATTER_SEARCH, insertion
from engine.solvers.published.naderi.breeding import breed
from engine.solvers.published.naderi.insertion import Counters, inserted, longest_first
from engine.solvers.published.naderi.sequences import makespan, plan_of, routes_of, sample_routes

_INSERTION_SHARE = 0.5
"""After this share of the time limit, the rest of the first set is random, so that a large shop is searched at all."""

_WORK_PER_CALL = 20_000_000


def search(run: Run) -> None:
    ScatterSearch(run).search()


def prepare() -> None:
    insertion.prepare()
    routes, one = sample_routes(), np.zeros((1, 1), np.int64)
    makespan(routes, one[0], 1)
    breed(routes, one, one.copy(), np.zeros((1, 1, 2), np.int64), True, one[0].copy(), one[0].copy())


class ScatterSearch:
    """`members` is the reference set, best first, and `values` their makespans."""

    def __init__(self, run: Run) -> None:
        self.run, self.routes, self.counters = run, routes_of(run.problem), Counters()
        options = SCATTER_SEARCH.checked_options(run.settings.options)
        self.size, self.swaps, self.theorems = options["population"], options["swaps"], options["theorems"]
        self.groups = min(options["groups"], self.size // 2)
        self.random = np.random.default_rng(run.settings.seed % 2**64)
        self.members = np.empty((0, len(self.routes.part)), np.int64)
        self.values = np.empty(0, np.int64)

    def search(self) -> None:
        run, rounds = self.run, 0
        for sequence in self._first_set():
            self._update(sequence[None], np.array([makespan(self.routes, sequence, len(sequence))]))
        while not run.over and rounds != run.settings.iterations:
            rounds += 1
            for group in self._groups():
                self._combine(group)
        run.statistics["iterations"] = rounds
        self.counters.report(run)

    def _first_set(self) -> Iterator[Int64s]:
        """Section 4.1."""
        run, routes = self.run, self.routes
        yield inserted(run, routes, longest_first(routes), self.theorems, self.counters)
        for number in range(1, self.size):
            if run.over:
                return
            entries = self.random.permutation(routes.part)
            by_insertion = number < self.size // 2 and run.seconds < _INSERTION_SHARE * run.settings.time_limit
            yield inserted(run, routes, entries, self.theorems, self.counters) if by_insertion else entries

    def _groups(self) -> list[Int64s]:
        """Section 4.2: the best members head one group each, and the others are dealt out at random."""
        dealt = np.concatenate([np.arange(self.groups), self.groups + self.random.permutation(self.size - self.groups)])
        return [self.members[np.sort(dealt[number :: self.groups])] for number in range(self.groups)]

    def _combine(self, group: Int64s) -> None:
        """The subsets of section 4.2. Each gives two children, one with either parent's middle."""
        if self.run.over:
            return
        worst, with_best, with_second = len(group) - 1, self.size // 4, self.size // 6
        of_the_best = self._offspring(group[[0, 1]], group[[1, 0]])[0]
        parents = np.vstack([group, of_the_best])
        heads = [0, 1, len(group), *[0] * with_best, *[1] * with_second]
        mates = [worst, worst, worst, *self.random.integers(len(group), size=with_best + with_second)]
        donors, fillers = heads + mates, mates + heads
        stride = max(_WORK_PER_CALL // ((self.swaps + 1) * group.shape[1]), 1)
        for start in range(0, len(donors), stride):
            if not self.run.over:
                self._offspring(parents[donors[start : start + stride]], parents[fillers[start : start + stride]])

    def _offspring(self, children: Int64s, fillers: Int64s) -> Int64s:
        count, length = children.shape
        pairs = np.sort(self.random.integers(length, size=(count, self.swaps + 1, 2)))
        values, machines = np.empty(count, np.int64), np.empty(length, np.int64)
        self.counters.skipped += breed(self.routes, children, fillers, pairs, self.theorems, values, machines)
        self.counters.tried += count * self.swaps
        self._update(children, values)
        return children

    def _update(self, sequences: Int64s, values: Int64s) -> None:
        """Section 4.5: the best survive. A newcomer wins a tie, which keeps the set moving on a plateau."""
        values = np.concatenate([values, self.values])
        kept = np.argsort(values, kind="stable")[: self.size]
        self.members, self.values = np.concatenate([sequences, self.members])[kept], values[kept]
        if self.run.best is None or int(self.values[0]) < self.run.best.value:
            self.run.offer(plan_of(self.routes, self.members[0]))
