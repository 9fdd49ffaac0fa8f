"""The second aim of a run: at its best cycle time, the least total flow time, which is the least work in progress."""

import math
import threading
from fractions import Fraction

from engine.graph import Conflict, Timing
from engine.graph.finish import settle
from engine.model import Plan, SolverError
from engine.solvers.core.run import Run


class WipRun:
    """Goes on from a run that has a schedule. Flow times and their bounds are in ticks.

    `best` is always settled. A plan with a shorter cycle than `cycle` goes to the run, and ends this one.
    """

    def __init__(self, run: Run) -> None:
        assert run.best
        self.run, self.network, self.settings = run, run.network, run.settings
        self.cycle, self.best = run.best.value, self._settled(run.best)
        self.deadline = math.inf
        self._lock = threading.RLock()
        run.keep_leaner(self.best)

    @property
    def seconds(self) -> float:
        return self.run.seconds

    @property
    def remaining(self) -> float:
        return min(self.run.remaining, self.deadline - self.seconds)

    @property
    def proved(self) -> bool:
        return self.best.flow_time <= self.run.flow_bound

    @property
    def outdated(self) -> bool:
        return self.run.best is not None and self.run.best.value < self.cycle

    @property
    def over(self) -> bool:
        return self.proved or self.outdated or self.run.stopped or self.remaining <= 0

    def end_within(self, seconds: float) -> None:
        self.deadline = min(self.deadline, self.seconds + seconds)

    def cancel(self) -> None:
        self.run.cancel()

    def offer(self, plan: Plan) -> Timing | Conflict:
        """Time a plan exactly. One that runs at `cycle` comes back settled, and is kept if it is the leanest so far."""
        timing = self.run.offer(plan)
        if not isinstance(timing, Timing) or timing.value != self.cycle:
            return timing
        timing = self._settled(timing)
        with self._lock:
            if timing.flow_time < self.best.flow_time and not self.outdated:
                if timing.flow_time < self.run.flow_bound:
                    raise SolverError("a schedule contradicts a bound on its flow time, which is a fault in Rondo")
                self.best = timing
                self.run.keep_leaner(timing)
        return timing

    def raise_bound(self, flow_time: Fraction | int) -> None:
        """Record a proof that no schedule at `cycle` has less. Some best timing is in steps of 1 / its denominator."""
        steps = self.cycle.denominator
        with self._lock:
            if (bound := Fraction(math.ceil(flow_time * steps), steps)) > self.best.flow_time:
                raise SolverError("a bound on the flow time contradicts a schedule, which is a fault in Rondo")
            self.run.raise_flow_bound(bound, self.cycle)

    def _settled(self, timing: Timing) -> Timing:
        """Dropping a wait of whole cycles can shorten the cycle too, where a link reaches across it."""
        if (settled := settle(timing)).value < timing.value:
            self.run.offer(settled.plan)
        return settled
