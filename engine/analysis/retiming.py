"""The orders of a result, kept as they are while processing times change."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.graph import ArcTable, Kind, Network, Timing, cycle_ratio, time_plan
from engine.graph.limiting import at_its_fastest
from engine.graph.paths import FAR, positive_circuit
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import InputError, Operation, Result
from engine.model.instance import ZERO
from engine.model.problem import Problem

KEPT_ORDERS = Support(CLASSIC | REAL | GOALS)
TOO_LARGE = "the times are too large or too fine to be added exactly: round them"


@dataclass(frozen=True)
class Work:
    """One step of a route on one machine, for all the `copies` of its job that use that machine.

    `time` is the one that the result was solved with, for the whole lot. Of that, `for_pieces` comes from the time per
    piece. A step that needs a pool but takes no time is `unattended`: the orders give it no turn with the pool.
    """

    job: str
    step: int
    machine: str
    copies: int
    time: Fraction
    operation: Operation = field(compare=False, repr=False)
    for_pieces: Fraction = ZERO
    unattended: bool = False

    @property
    def label(self) -> str:
        return f"{self.job} step {self.step}"

    def time_at(self, estimate: str) -> Fraction:
        return self.operation.time_on(self.machine, estimate) + self.for_pieces


class KeptOrders:
    """An event graph in which the delay of arc `varying[i]` is `sign[i]` times the time of `works[owner[i]]`.

    The sign is negative for the arcs that forbid waiting, so under no-wait a shorter time can cost.

    `timing` and `value_at` give what the orders need. A `takt`, in the shop's unit, may be above that.
    """

    def __init__(self, result: Result) -> None:
        if result.plan is None:
            raise ValueError("the result has no schedule")
        self.result, self.takt = result, result.variant.takt
        self.problem = problem = Problem(result.instance, result.variant)
        KEPT_ORDERS.require(network := Network(problem), "the analysis of other times")
        timing = time_plan(network, result.plan)
        assert isinstance(timing, Timing)
        self.timing, self.whole = at_its_fastest(timing), result.variant.whole_times
        self.takes_turns = any(resource.capacity > 1 for resource in network.resources) or bool(network.holders)
        self.rigid = result.variant.buffers == "no-wait"
        # With storage, nothing but its own start holds back an operation's end, so the arc back decides nothing.
        arcs = [arc for arc in timing.graph.arcs if not (arc.kind == Kind.STAY and result.variant.buffered)]
        self.arcs, self.table = arcs, ArcTable.of(timing.table.events, arcs)

        uses: dict[tuple[int, int, int], list[int]] = {}
        for use, machine in enumerate(timing.graph.machine_of):
            uses.setdefault((problem.job_of[use], problem.key(use)[2], machine), []).append(use)
        self.works: list[Work] = []
        self.work_of = [0] * len(problem.times)
        for (number, step, machine), copies in sorted(uses.items()):
            job, name = problem.instance.jobs[number], problem.places[machine]
            operation = job.operations[step - 1]
            for use in copies:
                self.work_of[use] = len(self.works)
            time = job.time_of(operation, name, result.variant.estimate)
            for_pieces = time - operation.time_on(name, result.variant.estimate)
            unattended = not time and bool(problem.hands(copies[0], machine))
            self.works.append(Work(job.name, step, name, len(copies), time, operation, for_pieces, unattended))

        signs = {Kind.PROCESS: 1, Kind.STAY: -1 if self.rigid else 0}
        varying = [(index, arc) for index, arc in enumerate(arcs) if signs.get(arc.kind)]
        self.varying = np.array([index for index, _ in varying], np.int64)
        self.sign = np.array([signs[arc.kind] for _, arc in varying], np.int64)
        self.owner = np.array([self.work_of[arc.owner] for _, arc in varying], np.int64)

    def with_ticks(self, ticks: Int64s, finer: int = 1) -> ArcTable:
        """The graph in which each work takes `ticks`, counted in ticks that are `finer` times the shop's."""
        delay = self.table.delay * finer
        delay[self.varying] = self.sign * ticks[self.owner]
        return self.table._replace(delay=delay)

    def value_at(self, times: Sequence[Fraction]) -> Fraction | None:
        """The least value if each work takes its entry of `times`, or None if the orders cannot run.

        Under whole times, they are rounded up.
        """
        table, finer = self._with_times(times)
        value = cycle_ratio(table, whole=self.whole).value
        return None if value is None else self.problem.units(value) / finer

    def keeps_takt(self, times: Sequence[Fraction]) -> bool:
        """Whether the orders run at exactly the takt. Where waiting is limited, needing less is not enough."""
        return self.runs_at_takt(*self._with_times(times))

    def runs_at_takt(self, table: ArcTable, finer: int) -> bool:
        """The same for a graph from `with_ticks`."""
        weights = table.weights(Fraction(self.problem.takt * finer))
        return not len(positive_circuit(table.tail, table.head, weights, np.zeros(table.events, np.int64)))

    def _with_times(self, times: Sequence[Fraction]) -> tuple[ArcTable, int]:
        self.require_turns(times)
        scaled = [time * self.problem.scale for time in times]
        finer = 1 if self.whole else math.lcm(*(time.denominator for time in scaled))
        ticks = [math.ceil(time * finer) for time in scaled]
        self.require_room(max(ticks), finer)
        return self.with_ticks(np.array(ticks, np.int64), finer), finer

    def require_turns(self, times: Sequence[Fraction]) -> None:
        """Refuse times at which a step would run without the pool that it needs."""
        for work, time in zip(self.works, times, strict=True):
            if work.unattended and time:
                raise InputError(
                    f"{work.label} takes no time in this schedule, so it has no turn with the operator or tool that it "
                    "needs once it takes longer: give it a time above 0, and solve again"
                )

    def require_room(self, longest: int, finer: int) -> None:
        """Refuse times that `with_ticks` could not hold in 64 bits."""
        if max(longest, finer * int(np.abs(self.table.delay).max()), finer) * len(self.table.delay) > FAR:
            raise InputError(TOO_LARGE)
