"""The `cp-sat` solver. OR-Tools is imported nowhere else."""

from engine.solvers.cpsat.solver import search, search_with
