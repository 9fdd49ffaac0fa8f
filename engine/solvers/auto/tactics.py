"""The default solver: plain plans and bounds at once, then local and exact searches side by side."""

from collections.abc import Callable
from functools import partial

from engine.graph import Network
from engine.graph.rules import REAL, Rule
from engine.solvers.auto import machine_choice
from engine.solvers.auto.lean import lower_wip, seconds_to_leave
from engine.solvers.auto.portfolio import Portfolio, Tactic
from engine.solvers.auto.quantities.starts import (
    lean_starts,
    seconds_for_lean_starts,
    start_from_quantities,
)
from engine.solvers.auto.rehearsals import prepare as prepare
from engine.solvers.auto.shares import by_size
from engine.solvers.auto.timetable.booker import TIMETABLE, book
from engine.solvers.auto.warm import start_warm
from engine.solvers.core.bounds import strong_bound
from engine.solvers.core.plain_plans import pipelined_plan, serial_plan
from engine.solvers.core.run import Run

BOOKED_EVENTS = 150


def search(run: Run) -> None:
    run.reserve = max(seconds_to_leave(run), seconds_for_lean_starts(run))
    portfolio = _portfolio(run, partial(start_from_quantities, search=search))
    if machine_choice.takes(run.network):
        portfolio.tactics.append(
            Tactic(partial(machine_choice.CpSatSearcher, run), lambda: 0.8 * machine_choice.is_due(run))
        )
    portfolio.play()
    run.statistics["iterations"], run.reserve = portfolio.turns, 0
    lower_wip(run, partial(lean_starts, search=search))


def _portfolio(run: Run, starts: Callable[[Run], None] = lambda run: None) -> Portfolio:
    """`starts` may take its time over further plans to begin from."""
    if run.warm_start:
        start_warm(run, run.warm_start)
    loose = {Rule.NO_HEIGHT, Rule.STORAGE} <= run.network.rules and not run.network.holders
    if loose:
        run.offer(pipelined_plan(run.network))
    if run.best is None:
        run.offer(serial_plan(run.network))
    if not (run.proved or run.stopped) and run.remaining + run.reserve > 0:  # a proof is worth the lean stage's time
        run.raise_bound(strong_bound(run.network))
    if not run.over and not loose:
        starts(run)
    if not run.over and _needs_timetable(run.network):
        book(run)
    return Portfolio(run, []) if run.over else by_size(run, _portfolio)


def _needs_timetable(network: Network) -> bool:
    """With shared resources and many events, the reinsertion search takes long to build its first schedule."""
    return len(network.events) > BOOKED_EVENTS and bool(network.rules & REAL) and TIMETABLE.takes(network)
