"""All part sets of a run as one makespan, which the engine can search and check.

A makespan knows no sets, so it lacks the rules between them: heights, the takt, and links after the first set. Its
bound holds for the run, and its orders do once they are timed with these rules.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from engine.analysis.hurried import Run, Timetable, earliest, spread
from engine.analysis.production import Fold
from engine.arrays import Int64s
from engine.graph import ArcTable, Kind, Network, Resource, Timing
from engine.graph.finish import checked_schedule
from engine.model import Instance, Plan, Result, Sequencing, Variant
from engine.model.problem import Problem


def as_makespan(instance: Instance, variant: Variant, sets: int) -> tuple[Instance, Variant]:
    jobs = tuple(replace(job, quantity=job.quantity * sets) for job in instance.jobs)
    rules = replace(variant.without_goals(), objective="makespan", height=None, height_per="shop")
    return replace(instance, jobs=jobs), rules


class WholeRun:
    """`network` is that of the makespan, and `one` that of a single set in its cycle."""

    def __init__(self, one: Network, sets: int) -> None:
        self.one, self.sets = one, sets
        self.network = Network(Problem(*as_makespan(one.problem.instance, one.problem.variant, sets)))

    def plan_of(self, timetable: Timetable) -> Plan:
        """The orders of its hurried run. A job's copies are numbered set by set."""
        events, orders = self.events(self.in_sets()).tolist(), []
        chosen = list(zip(self.one.operations, timetable.machine_of, strict=True))
        machine_of = self._machines({row[use.start]: machine for row in events for use, machine in chosen})
        for old, new, turns in zip(self.one.resources, self.network.resources, timetable.turns(self.sets), strict=True):
            left = _served(new, machine_of)
            chains: dict[int, list[int]] = {}
            for member, number, part_set in np.array(turns).T.tolist():
                use = old.uses[number]
                chains.setdefault(member, []).append(left.pop((use.purpose, events[part_set][use.take])))
            orders.append(Sequencing.in_chains(list(chains.values())).with_idle(left.values()))
        return self.network.plan_of(orders)

    def cut_from(self, longer: "WholeRun", solved: Result) -> Plan:
        """The orders of a result for more sets, without the sets that enter last."""
        assert solved.plan
        kept = longer.events(longer.as_they_enter(solved)[: self.sets])
        event_of = dict(zip(kept.ravel().tolist(), self.events(self.in_sets()).ravel().tolist(), strict=True))
        chosen, orders = zip(longer.network.operations, solved.plan.assignment(), strict=True), []
        machine_of = self._machines({event_of[use.start]: machine for use, machine in chosen if use.start in event_of})
        for new, (old, order) in zip(self.network.resources, longer.network.orders(solved.plan), strict=True):
            own, uses = _served(new, machine_of), (old.uses[use] for use in order.uses)
            numbers = {use.number: own[use.purpose, event_of[use.take]] for use in uses if use.take in event_of}
            orders.append(order.renumbered(numbers))
        return self.network.plan_of(orders)

    def hurried(self, solved: Result, period: Fraction) -> Run | None:
        """The orders of a result for `network`, or None if the rules between the sets deadlock them."""
        assert solved.plan
        one, fold, count = self.one, Fold(self.sets, self.sets), len(self.one.events)
        events, graph = self.events(self.as_they_enter(solved)), self.network.graph(solved.plan)
        place = np.full(len(self.network.events), -1)
        place[events] = np.arange(self.sets)[:, None] * count + np.arange(events.shape[1])
        table = ArcTable.of(len(place), [arc for arc in graph.arcs if arc.kind not in (Kind.HEIGHT, Kind.SPAN)])
        finer = one.problem.scale // self.network.problem.scale
        blocks = [np.array([place[table.tail], place[table.head], table.delay * finer, np.zeros_like(table.delay)])]
        between = [arc for arc in one.fixed if arc.kind in (Kind.HEIGHT, Kind.SPAN, Kind.LINK)]
        blocks += spread(ArcTable.of(count, between), fold)
        for use, machine in zip(self.network.operations, graph.machine_of, strict=True):
            if span := one.resources[machine].span:
                take, give = place[use.take], place[use.give]
                begin, finish = take - take % count + span
                blocks.append(np.array([[begin, give], [take, finish], [0, 0], [0, 0]]))
        times = earliest(one, period, np.concatenate(blocks, axis=1), np.zeros((self.sets, count), np.int64))
        return None if times is None else Run(one, period, fold, times)

    def checked(self, run: Run, orders: Timetable | Result) -> Result:
        """The run at its own times, which have passed the schedule check. `orders` is what it was made from."""
        if isinstance(orders, Timetable):
            plan, parts = self.plan_of(orders), self.in_sets()
        else:
            assert orders.plan
            plan, parts = orders.plan, self.as_they_enter(orders)
        network, problem, sets = self.network, self.network.problem, np.arange(self.sets)
        rows, events, times = run.fold.row_of(sets), self.events(parts), np.zeros(len(network.events), np.int64)
        times[events] = run.times[rows, : events.shape[1]] + (sets - rows)[:, None] * run.period.numerator
        finer, graph = run.period.denominator * self.one.problem.scale // problem.scale, network.graph(plan)
        # A timing takes the unit of its times from its value's denominator, which the finish itself may not have.
        roomy = int(times.max()) // finer + 1 + Fraction(1, finer)
        schedule = checked_schedule(Timing(graph, ArcTable.of(len(times), graph.arcs), roomy, [], times))
        schedule = replace(schedule, value=run.production().finish)
        return Result("feasible", problem.instance, problem.variant, "auto", schedule=schedule, plan=plan)

    def in_sets(self) -> Int64s:
        """For each set, the makespan's number for each of its parts."""
        quantities = [job.quantity for job in self.one.problem.instance.jobs]
        jobs = np.split(np.arange(len(self.network.first)), self.sets * np.cumsum(quantities)[:-1])
        return np.hstack([parts.reshape(self.sets, -1) for parts in jobs])

    def as_they_enter(self, solved: Result) -> Int64s:
        """The same, if the copies of a job fill the sets as they enter. The copy that links bind stays the first."""
        assert solved.schedule
        problem, stays = self.network.problem, solved.schedule.stays
        linked = {problem.part_of[end] for link in problem.links for end in (link.source, link.target)}
        ranks = [
            (part.job, number not in linked, stays[problem.instance.jobs[part.job].name, part.copy])
            for number, part in enumerate(problem.parts)
        ]
        return np.array(sorted(range(len(ranks)), key=ranks.__getitem__))[self.in_sets()]

    def events(self, parts: Int64s) -> Int64s:
        """For each set with these `parts`, the makespan's number for each event on their routes."""
        first, last = np.array(self.one.first), np.array(self.one.last)
        part_of = np.repeat(np.arange(len(first)), last - first + 1)
        return np.array(self.network.first)[parts[:, part_of]] + np.arange(len(part_of)) - first[part_of]

    def _machines(self, by_start: dict[int, int]) -> list[int]:
        return [by_start[use.start] for use in self.network.operations]


def _served(resource: Resource, machine_of: list[int]) -> dict[tuple[str | None, int], int]:
    """The number of each use that is there, by its purpose and the event of its take."""
    return {(use.purpose, use.take): use.number for use in resource.uses.values() if resource.serves(use, machine_of)}
