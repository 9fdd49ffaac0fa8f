"""Quinton, Hamaz and Houssin (2020): the flexible cyclic job shop."""

from engine.graph.rules import HEIGHTS, LINKS, PLAIN, Rule, Support
from engine.solvers.core.entry import BACKEND, Option, Solver
from engine.solvers.core.scope import too_large_for_milp

_PAPER = (
    "Quinton, Hamaz and Houssin (2020), A mixed integer linear programming modelling for the flexible cyclic "
    "jobshop problem"
)
_LOAD_CUTS = Option(
    True, "Also state that no machine works for more than a cycle. The paper does not, and proofs then take far longer."
)
_FLEXIBLE = PLAIN | HEIGHTS | LINKS | {Rule.STORAGE, Rule.ALTERNATIVES}

MILP = Solver(
    "quinton-milp",
    "published.quinton.whole",
    True,
    "Quinton's model of a shop with storage in which steps have a choice of machines.",
    Support(_FLEXIBLE),
    [too_large_for_milp],
    method="Hanen's model with a yes-or-no variable for each step and machine. Two steps are kept apart only if they "
    "are given the same machine. The aim is the highest rate of output.",
    use="For about ten steps with a choice of machines. It is quickest where there are many machines.",
    source=f"{_PAPER}, model (6).",
    options={"load_cuts": _LOAD_CUTS, "backend": BACKEND},
    has_model=True,
)
BENDERS = Solver(
    "benders",
    "published.quinton.benders",
    True,
    "Quinton's model, split into choosing machines and orders and then timing them.",
    Support(_FLEXIBLE - {Rule.NEGATIVE_LAGS}),  # its cuts assume that a longer cycle never hurts
    [too_large_for_milp],
    method="A master problem chooses machines and orders that do not deadlock. A linear program times them, and its "
    "dual tells the master what holds that choice back. This repeats until the master can promise nothing better.",
    use="To study decomposition on small flexible shops. The model file is the first master problem.",
    source=f"{_PAPER}, algorithm 4.2 with cuts (8) and (11).",
    options={
        "cuts": Option(
            "magnanti-wong", "Take the strongest of the equally good cuts, or any one.", ("magnanti-wong", "plain")
        ),
        "tighten": Option(True, "Let cuts (8) demand a better cycle than the best so far, not just any cycle."),
        "load_cuts": _LOAD_CUTS,
        "backend": BACKEND,
    },
    has_model=True,
)
Q_FLEX = Solver(
    "q-flex",
    "published.quinton.q_flex",
    False,
    "Quinton's model with only q machines left for each step. Quicker, and often near the optimum.",
    Support(_FLEXIBLE),
    [too_large_for_milp],
    method="A small MILP first keeps q machines for each step, so that the machines' loads are even. "
    "Quinton's model is then solved with only these. It proves an optimum only if it meets a bound or drops nothing.",
    use="When steps can run on many machines and the full model is too slow.",
    source=f"{_PAPER}, section 4.3.",
    options={
        "q": Option(2, "How many machines each step keeps.", least=1, most=1000),
        "load_cuts": _LOAD_CUTS,
        "backend": BACKEND,
    },
    has_model=True,
)
SOLVERS = [MILP, BENDERS, Q_FLEX]
