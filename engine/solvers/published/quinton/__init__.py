"""The methods of one paper."""

from engine.solvers.entry import Solver

SOLVERS: list[Solver] = []
