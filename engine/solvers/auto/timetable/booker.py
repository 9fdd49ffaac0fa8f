"""The timetable as a search: it is filled several times, each time with other parts preferred."""

import math

import numpy as np

from engine.graph.rules import CLASSIC, REAL, Support
from engine.solvers.auto.timetable import state as s
from engine.solvers.auto.timetable.fit import fill
from engine.solvers.auto.timetable.tables import Tables
from engine.solvers.core.plain_plans import balanced_machines, sources_first
from engine.solvers.core.run import Run

TIMETABLE = Support(CLASSIC | REAL)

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
    booker, settings = _Booker(run), run.settings
    best, failures = None, 0
    length, ambition = booker.tables.most_slots, 0.5
    while failures < PATIENCE and not run.over:
        state = booker.fill(
            length - math.ceil(ambition * (length - run.bound / booker.tables.grain)) if best else length
        )
        if state is None:
            failures, ambition = failures + 1, ambition * CAUTION
        else:
            if best is None:
                booker.offer(state)
            best, failures, length = state, 0, min(state.used.shape[1], state.number[s.SPAN] // booker.tables.grain + 1)
        if length * booker.tables.grain <= run.bound or (
            settings.iterations is None and run.seconds > SHARE * settings.time_limit
        ):
            break
    if best and not run.over:
        booker.offer(best)


class _Booker:
    def __init__(self, run: Run) -> None:
        self.run, self.random = run, np.random.default_rng(run.settings.seed)
        self.tables = Tables(run.network, balanced_machines(run.problem))
        self.work = np.bincount(run.problem.part_of, [use.least for use in run.network.operations])
        self.offered: s.State | None = None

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
        if state is not self.offered:
            self.offered, timing = state, self.run.offer(self.tables.plan_of(state))
            if timing is self.run.best:
                self.run.warm_value = timing.value
