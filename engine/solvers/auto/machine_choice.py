"""CP-SAT's part in a portfolio. Its linear relaxation proves choices of machines that the exact search cannot."""

from importlib import import_module

from engine.graph import Network
from engine.solvers.core.run import Run
from engine.solvers.core.scope import CP_SAT, too_large_for_cp_sat

AFTER = 1.0
"""Seconds before its first turn. Loading OR-Tools takes about half of that, and most shops are proved sooner."""
MOST_OPERATIONS = 500


def takes(network: Network) -> bool:
    worth_it = network.problem.flexible and len(network.operations) <= MOST_OPERATIONS
    return worth_it and CP_SAT.takes(network) and not too_large_for_cp_sat(network)


def is_due(run: Run) -> bool:
    """Its turns are measured in seconds, so a run that must repeat exactly has none."""
    return run.settings.iterations is None and run.seconds > AFTER and run.remaining > AFTER


class CpSatSearcher:
    """CP-SAT cannot pause. Each turn starts from the run's best schedule and bound, and lasts twice as long."""

    def __init__(self, run: Run) -> None:
        self.run, self.seconds = run, 1.0

    def advance(self) -> None:
        self.seconds *= 2
        import_module("engine.solvers.cpsat.solver").search_with(self.run, 1, self.seconds)
