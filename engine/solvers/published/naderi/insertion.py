"""`insertion`: the insertion heuristic IH of section 4.1."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.core.run import Run
from engine.solvers.published.naderi import INSERTION
from engine.solvers.published.naderi.sequences import (
    Routes,
    machines_along,
    makespan,
    plan_of,
    routes_of,
    sample_routes,
)

_WORK_PER_CALL = 5_000_000


@dataclass
class Counters:
    """How many sequences were `tried`, and how many of them were `skipped` as redundant."""

    tried: int = 0
    skipped: int = 0

    def report(self, run: Run) -> None:
        run.statistics.update(sequences=self.tried, skipped=self.skipped)


def search(run: Run) -> None:
    routes, counters = routes_of(run.problem), Counters()
    theorems = INSERTION.checked_options(run.settings.options)["theorems"]
    run.offer(plan_of(routes, inserted(run, routes, longest_first(routes), theorems, counters)))
    counters.report(run)


def prepare() -> None:
    routes = sample_routes()
    _insert(routes, routes.part.copy(), 0, 1, True, routes.part.copy())


def longest_first(routes: Routes) -> Int64s:
    """Steps 1 and 2. Of two equal times the later job goes first, as in the paper's example."""
    return routes.part[np.argsort(routes.time, kind="stable")[::-1]]


def inserted(run: Run, routes: Routes, entries: Int64s, theorems: bool, counters: Counters) -> Int64s:
    """Steps 3 to 6. If the run ends first, the entries that are left stay at the end."""
    sequence, machines, placed = entries.copy(), np.empty_like(entries), 1
    while placed < len(sequence) and not run.over:
        until = min(max(round((placed**3 + 3 * _WORK_PER_CALL) ** (1 / 3)), placed + 1), len(sequence))
        counters.skipped += _insert(routes, sequence, placed, until, theorems, machines)
        counters.tried += sum(range(placed + 1, until + 1))
        placed = until
    return sequence


@compiled
def _insert(routes: Routes, sequence: Int64s, placed: int, until: int, theorems: bool, machines: Int64s) -> int:
    """Move each entry from `placed` up to `until` to its first best place among those before it. Count the skips."""
    skipped = 0
    for last in range(placed, until):
        part = sequence[last]
        _move_back(sequence, last, 0)
        machines_along(routes, sequence, last + 1, machines)
        machine, best_place, best = machines[0], 0, makespan(routes, sequence, last + 1)
        for place in range(1, last + 1):
            passed = sequence[place]
            sequence[place - 1], sequence[place] = passed, part
            if passed == part:  # the same sequence, in which the new entry now stands for the part's next operation
                machine = machines[place]
            if theorems and (passed == part or machines[place] != machine):  # theorem 3.1
                skipped += 1
                continue
            value = makespan(routes, sequence, last + 1)
            if value < best:
                best_place, best = place, value
        _move_back(sequence, last, best_place)
    return skipped


@compiled
def _move_back(sequence: Int64s, source: int, target: int) -> None:
    entry = sequence[source]
    for place in range(source, target, -1):
        sequence[place] = sequence[place - 1]
    sequence[target] = entry
