"""The timetable as a search: it is filled several times, each time with other parts preferred."""

import math

import numpy as np

from engine.graph import Timing
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.solvers.auto.timetable import state as s
from engine.solvers.auto.timetable.fit import fill
from engine.solvers.auto.timetable.tables import Tables
from engine.solvers.core.plain_plans import balanced_machines, sources_first
from engine.solvers.core.run import Run

TIMETABLE = Support(CLASSIC | REAL | GOALS)

STEP = 10_000_000
"""The work between two looks at the clock, in arcs followed: about 20 ms."""
WINDOW = 64
"""The next part is chosen among so many."""
BONUS = (1.0, 1.5)
"""A part is preferred by its own work, times a factor between these."""
PATIENCE, CAUTION = 8, 0.6
"""So many timetables in a row may fail, and each then asks for this share of the gain that the last did."""
SHARE = 0.15
"""No further timetable is begun after this share of the time limit."""


def book(run: Run) -> None:
    """Offer the shortest timetable as the start of the local searches. With upper limits on times there may be none."""
    TIMETABLE.require(run.network, "the timetable")
    settings = run.settings
    deadline = run.seconds + SHARE * settings.time_limit if settings.iterations is None else math.inf
    booker = _Booker(run)
    attempts = (booker.fill(booker.tables.most_slots) for _ in range(PATIENCE) if not run.over)
    if (first := next(filter(None, attempts), None)) is None:
        return
    booker.offer(first)
    best, failures, ambition = first, 0, 0.5
    while failures < PATIENCE and run.seconds < deadline and not run.over:
        slots = min(best.used.shape[1], int(best.number[s.SPAN]) // booker.tables.grain + 1)
        spare = slots - run.bound / booker.tables.grain
        if spare > 1 and (shorter := booker.fill(slots - math.ceil(ambition * spare))):
            best, failures = shorter, 0
        else:
            failures, ambition = failures + 1, ambition * CAUTION
    if best is not first and not run.over:
        booker.offer(best)


class _Booker:
    def __init__(self, run: Run) -> None:
        self.run, self.random = run, np.random.default_rng(run.settings.seed)
        self.tables = Tables(run.network, balanced_machines(run.problem))
        self.work = np.bincount(run.problem.part_of, [use.least for use in run.network.operations])

    def fill(self, slots: int) -> s.State | None:
        """A timetable with a cycle of so many slots, if one is found. It keeps a machine's height as the shop's."""
        run, tables, count, variant = self.run, self.tables, len(self.work), self.run.problem.variant
        queue = sources_first(run.problem, self.random.permutation(count).tolist())
        bonus = (self.work * self.random.uniform(*BONUS, count)).astype(np.int64).tolist()
        height = (variant.height_of("shop") or variant.height_of("machine")) if variant.cyclic else 1
        latest = tables.grain * min(slots * (height or tables.most_slots), tables.most_slots)
        state = tables.blank(queue, bonus, WINDOW, max(slots, 1))
        while fill(state, latest, STEP) and not run.over:
            if state.number[s.PLACED] == count:
                return state
        return None

    def offer(self, state: s.State) -> None:
        if isinstance(self.run.offer(self.tables.plan_of(state)), Timing) and self.run.best:
            self.run.warm_value = self.run.best.value
