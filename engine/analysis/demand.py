"""When a number of part sets is finished, if the shop starts empty and set up, and nothing waits without need.

Two kinds of run compete. `hurried` unrolls the schedule's orders, begun at up to `MOST_TIMETABLES` places in the cycle.
`whole_run` searches all sets as one makespan. `production` counts what the sooner of them has finished by any time.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from engine.analysis.carried_orders import sets_in
from engine.analysis.first_set import first_set
from engine.analysis.hurried import Run, Timetable
from engine.analysis.metrics import schedule_of
from engine.analysis.production import Fold, Production
from engine.analysis.repeating import repeated, repeating_plans
from engine.analysis.spare_turns import with_spare_turns
from engine.analysis.whole_run import WholeRun, as_makespan
from engine.graph import Network, Timing, time_plan, timing_of
from engine.model import InputError, Plan, Progress, Result
from engine.model.problem import Problem
from engine.solvers.case import Case
from engine.solvers.core.run import StopSignal
from engine.solvers.solve import result_of_plan

MOST_TIMETABLES, EVENTS_OF_TIMETABLES = 12, 3_000
"""So many ways to begin the cycle are tried, or fewer if they have more events than this together."""
MOST_SEARCHED = 10_000
"""Operations of a run that is solved as one makespan."""
SEARCH_SECONDS = 5.0


class Candidate(NamedTuple):
    """`orders` are those of one set in its cycle, or a result for all sets."""

    run: Run
    orders: Timetable | Result

    @property
    def finish(self) -> Fraction:
        return self.run.production().finish

    def checked(self) -> Result:
        """Every operation of the run, as a makespan. This takes as long as the run has operations."""
        return WholeRun(self.run.network, self.run.fold.sets).checked(*self)


@dataclass(frozen=True)
class ShortRun:
    """`made` has the `schedule`'s orders or those of a `search`. Where neither can be hurried, it is an estimate with
    the times and setups of the `cycle`. No run is finished before `bound`. `own` is the run with the schedule's
    orders, if they can be hurried."""

    made: Production
    source: Literal["schedule", "search", "cycle"]
    bound: Fraction
    candidate: Candidate | None = None
    own: Production | None = None

    @property
    def proved(self) -> bool:
        return self.source != "cycle" and self.made.finish <= self.bound


class ShortRuns:
    """The runs of any length that follow from one result. Raises `InputError` if a makespan cannot be repeated."""

    def __init__(self, result: Result) -> None:
        self.result, self._cyclic = result, repeated(result)
        timing = timing_of(self._cyclic)
        self._stays = first_set(self._cyclic)
        if not result.variant.cyclic:  # its sets may overlap
            network = Network(Problem(result.instance, replace(self._cyclic.variant, height=None)))
            overlapping = time_plan(network, timing.plan)
            assert isinstance(overlapping, Timing)
            timing = overlapping.with_least_flow_time()
        self.network, self.period = timing.graph.network, timing.value
        timetables = (Timetable(self.network, plan, self.period) for plan in self._plans(timing))
        count = min(max(EVENTS_OF_TIMETABLES // len(self.network.events), 1), MOST_TIMETABLES)
        self.timetables = list(islice((each for each in timetables if each.repeats), count))

    def best(self, sets: int, searched: Sequence[Result] = ()) -> ShortRun:
        """The soonest of the schedule's orders and of the results of `search`, which may be for any number of sets."""
        if sets < 1:
            raise InputError(f"the number of part sets is {sets}; it must be at least 1")
        searched = [*searched, *([] if self.result.variant.cyclic else [self.result])]
        bounds = [each.lower_bound for each in searched if each.lower_bound and self._sets_of(each) == sets]
        bound = max(bounds, default=Fraction(0))
        best = own = self.hurried(sets)
        for each in sorted(searched, key=lambda each: each.value or 0):
            if each.value and (best is None or each.value < best.finish):
                best = _soonest([best, *self.found(sets, each)])
        if best is None:
            return ShortRun(self.at_cycle_times(sets), "cycle", bound)
        made = best.run.production()
        return ShortRun(
            made, "schedule" if best is own else "search", bound, best, own.run.production() if own else None
        )

    def hurried(self, sets: int) -> Candidate | None:
        """The soonest run with the schedule's orders."""
        return _soonest(Candidate(run, each) for each in self.timetables if (run := each.hurried(sets)))

    def found(self, sets: int, searched: Result) -> Iterator[Candidate]:
        """The orders of a search of these sets or more, or under a takt those of one set for each."""
        if (count := self._sets_of(searched)) >= sets:
            whole = WholeRun(self.network, sets)
            if count > sets:
                plan, problem = whole.cut_from(WholeRun(self.network, count), searched), whole.network.problem
                searched = result_of_plan(problem.instance, problem.variant, plan, searched.solver)
            if searched.plan and (run := whole.hurried(searched, self.period)):
                yield Candidate(run, searched)
        elif count == 1 and searched.plan and self.result.variant.takt:
            for plan in dict.fromkeys(repeating_plans(searched, searched.plan)):
                keeps_takt = isinstance(timing := time_plan(self.network, plan), Timing) and timing.value == self.period
                if keeps_takt and (run := (timetable := Timetable(self.network, plan, self.period)).hurried(sets)):
                    yield Candidate(run, timetable)

    def at_cycle_times(self, sets: int) -> Production:
        """Every set keeps the schedule's times, from wherever in the cycle the first is finished soonest."""
        period, problem = schedule_of(self._cyclic).value, self.network.problem
        tick = Fraction(1, problem.scale * (period * problem.scale).denominator)
        entries, exits = np.array([[int(time / tick) for time in stay] for stay in self._stays.values()]).T
        return Production(problem.instance, Fold(sets, 0), period, tick, entries[None], exits[None])

    def search(self, sets: int, seconds: float = SEARCH_SECONDS) -> "RunSearch | None":
        """The task that looks for better orders, unless the run is too long for it or is the result itself."""
        shop, rules = self.result.instance, self.result.variant
        counts = [count for count in sorted({1 if rules.takt else sets, sets}) if count > 1 or rules.cyclic]
        shops = [as_makespan(shop, rules, count) for count in counts if count * shop.operation_count <= MOST_SEARCHED]
        cases = tuple(Case(*each, time_limit=seconds / len(shops)) for each in shops)
        return RunSearch(cases, self.result) if cases else None

    def as_start(self, case: Case) -> Result | None:
        """The soonest hurried run, as a result of a case of `search`."""
        own = self.hurried(sets_in(case.instance, self.result.instance))
        return own.checked() if own else None

    def _sets_of(self, searched: Result) -> int:
        return sets_in(searched.instance, self.result.instance)

    def _plans(self, timing: Timing) -> Iterator[Plan]:
        """The same orders with other repetitions of the parts in one set: first those that are finished soonest at the
        schedule's times, and then those that enter within a cycle of some part's entry."""
        schedule, cycle = schedule_of(self._cyclic), timing.value.numerator
        moved = [self._stays[part][0] - entry for part, (entry, _) in schedule.stays.items()]
        soonest = [(each - moved[0]) // schedule.value for each in moved]
        entries = timing.times[self.network.first]
        cuts = np.unique(entries % cycle)
        cuts = cuts[:: -(-len(cuts) // MOST_TIMETABLES)]
        choices = [soonest, [0] * len(entries), *(-((entries - cut) // cycle) for cut in cuts)]
        spare = with_spare_turns(timing)
        for laps in dict.fromkeys(tuple(int(lap - each[0]) for lap in each) for each in choices):
            yield from (self._shifted(plan, laps) for plan in dict.fromkeys([spare, timing.plan]))

    def _shifted(self, plan: Plan, laps: Sequence[int]) -> Plan:
        return self.network.shifted(plan, lambda use: laps[use.part])


@dataclass(frozen=True)
class RunSearch:
    """A task for the pool. Each case starts from the hurried orders of `result`."""

    cases: tuple[Case, ...]
    result: Result = field(compare=False, repr=False)

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        for case in self.cases:
            start = case.warm_start or ShortRuns(self.result).as_start(case)
            yield replace(case, warm_start=start).solve(on_progress, stop)

    def rest(self, done: Sequence[Result], cases: tuple[Case, ...]) -> "RunSearch":
        return replace(self, cases=cases)


def production(result: Result, sets: int) -> Production:
    """The run that follows from the result's own orders, without a search."""
    return ShortRuns(result).best(sets).made


def _soonest(candidates: Iterable[Candidate | None]) -> Candidate | None:
    return min(filter(None, candidates), key=lambda each: each.finish, default=None)
