"""Solving in worker processes, so that the caller stays responsive and a solver can always be ended."""

from engine.background.pool import Pool
from engine.background.tasks import Planning, Solve, Sweeping, Task, Tradeoff
from engine.background.ticket import Phase, Ticket
from engine.solvers.case import Case
