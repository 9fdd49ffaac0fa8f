"""Solving for a given order in a worker process."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.background import Case
from engine.model import Progress, Result
from engine.orders.order import Order
from engine.orders.solve import solve_order
from engine.solvers.core.run import StopSignal


@dataclass(frozen=True)
class SolveOrder:
    case: Case
    order: Order

    @property
    def cases(self) -> tuple[Case, ...]:
        return (self.case,)

    def run(self, on_progress: Callable[[Progress], None], stop: StopSignal) -> Iterator[Result]:
        case = self.case
        yield solve_order(
            case.instance,
            case.variant,
            self.order,
            time_limit=case.time_limit,
            warm_start=case.warm_start,
            on_progress=on_progress,
            stop=stop,
        )
