"""A few turns of each search on a small shop, which load or compile all the compiled code."""

from typing import Any

from engine.solvers.auto.exact.team import SharingProver, Team
from engine.solvers.auto.justify.justifier import Justifier
from engine.solvers.auto.portfolio import Searcher
from engine.solvers.auto.reinsert.annealer import Annealer
from engine.solvers.auto.reinsert.trimmer import Trimmer
from engine.solvers.auto.specialist import Specialists
from engine.solvers.auto.tabu.breeder import Breeder
from engine.solvers.auto.timetable.booker import book
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run, rehearsal
from engine.solvers.core.wip import WipRun


def prepare() -> None:
    for rehearse in REHEARSALS:
        rehearse()


def _begun() -> Run:
    run = rehearsal(height=1)
    run.raise_bound(1)
    run.offer(serial_plan(run.network))
    return run


def _advance(searcher: Searcher) -> None:
    for _ in range(3):
        searcher.advance()


def _reinsert() -> None:
    run = _begun()
    _advance(Annealer(run, 0))
    Trimmer(WipRun(run), 0, 1).advance()


def _specialise(**settings: Any) -> None:
    Specialists(rehearsal(**settings)).make(0).advance()


def _exact() -> None:
    member = SharingProver(Team(_begun()), 0)
    _advance(member)
    solver = member.prover.solver
    solver.receive([solver.latest(1)])
    solver.thin_out()


REHEARSALS = (
    _reinsert,
    lambda: _specialise(buffers="blocking"),
    lambda: _specialise(buffers="blocking", robot=True),
    lambda: _specialise(buffers="no-wait"),
    lambda: book(_begun()),
    lambda: _advance(Justifier(_begun(), 0)),
    lambda: _advance(Breeder(_begun(), 0, [])),
    _exact,
)
"""One for each folder. A second process compiles them from the end, so the two slowest come first and last."""
