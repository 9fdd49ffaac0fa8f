"""Elmi, Thiruvady and Ernst (2022): blocking cyclic job shops with sequence-dependent setups."""

from engine.graph import Network
from engine.graph.rules import PLAIN, SETUPS, Rule, Support
from engine.solvers.core.entry import BACKEND, Solver
from engine.solvers.core.scope import too_large_for_milp

_NO_STORAGE = PLAIN | {Rule.BLOCKING, Rule.NO_WAIT, Rule.MAX_TIME}
_CYCLES = {Rule.ONE_CYCLE, Rule.SHOP_HEIGHT, Rule.JOB_HEIGHT, Rule.NO_HEIGHT}


def _instant_step(network: Network) -> str | None:
    if network.begin >= 0 and any(0 in times.values() for times in network.problem.times):
        return "with a shop height or a makespan, it needs every step to take some time"
    return None


SOLVERS = [
    Solver(
        "elmi-milp",
        "published.elmi.single_cycle",
        True,
        "Elmi's model of one cycle of a shop without storage, with or without setups.",
        Support(_NO_STORAGE | _CYCLES | SETUPS, _NO_STORAGE | {Rule.MAKESPAN}),
        [_instant_step, too_large_for_milp],
        method="All departures are placed within a single cycle. Yes-or-no variables say which step directly follows "
        "which on each machine, which leaves it first, and which is still on it when the cycle begins. "
        "Setups come before the part arrives or with the part in place.",
        use="For blocking shops of three or four jobs, above all to study setups. Beyond that its bounds are weak.",
        source="Elmi, Thiruvady and Ernst (2022), Blocking Cyclic Job-Shop Scheduling Problems, sections 3 and 4.",
        options={"backend": BACKEND},
        has_model=True,
    )
]
