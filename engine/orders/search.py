"""The exact search for what an order leaves open: laps, machines and the other resources' orders."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise, product

from engine.orders.given import Given
from engine.solvers.auto.exact.encode import Encoding, TooLargeError
from engine.solvers.auto.exact.formula import Formula, Ordering
from engine.solvers.auto.exact.prover import Prover
from engine.solvers.auto.exact.state import FALSE
from engine.solvers.core.run import Run

MOST_OPERATIONS = 600
MOST_CLAUSES = 1_000_000
CONFLICTS_AT_A_TIME = 100


def search(run: Run, given: Given) -> bool:
    """Search until the run is over. False if the shop is too large to be searched."""
    problem = run.problem
    if len(problem.times) > MOST_OPERATIONS:
        return False
    try:
        most = run.best.value if run.best else Fraction(problem.horizon + 1)
        encoding = Encoding(run.network, run.bound, most, lambda: run.over, named_copies=True)
        _require_order(run, encoding, given)
    except TooLargeError:
        return run.over
    prover = Prover(run, encoding, run.settings.seed)
    while not run.over:
        prover.advance(CONFLICTS_AT_A_TIME)
    run.statistics["conflicts"] = prover.solver.conflicts
    return True


def _require_order(run: Run, encoding: Encoding, given: Given) -> None:
    formula = encoding.formula
    for runs_on, allowed in zip(encoding.runs_on, given.allowed, strict=True):
        for machine in runs_on.keys() - set(allowed):
            formula.require(runs_on[machine] ^ 1)
    for resource, uses, first_to_last in given.lists(run.network):
        instants = any(resource.limits(resource.uses[use])[0] == 0 for use in uses)
        _Heights(run, formula, encoding.orderings[resource.number]).require(uses, first_to_last, instants)


class _Heights:
    """Clauses on the heights between the uses of one resource."""

    def __init__(self, run: Run, formula: Formula, ordering: Ordering) -> None:
        self.run, self.formula = run, formula
        self.literals: dict[tuple[int, int], dict[int, int]] = {}
        for a, b, height, literal in ordering.heights:
            if max(a, b) < len(ordering.uses):
                self.literals.setdefault((ordering.uses[a], ordering.uses[b]), {})[height] = literal

    def require(self, uses: Sequence[int], first_to_last: bool, instants: bool) -> None:
        """Time carries the order on from neighbour to neighbour, except among `instants`, which take none."""
        if first_to_last:
            for a, b in combinations(uses, 2):
                self.formula.require(self._at_most(a, b, 0))
                self.formula.require(self._at_most(b, a, 1))
        elif uses:
            first = uses.index(min(uses))
            opener, *others = *uses[first:], *uses[:first]
            for b, c in combinations(others, 2) if instants else pairwise(others):
                self._forbid_turn(opener, c, b)

    def _forbid_turn(self, a: int, b: int, c: int) -> None:
        """Three uses come round as a, b, c exactly if the heights from each to the next add up to 1."""
        onward, back = self.literals.get((a, b), {}), self.literals.get((c, a), {})
        for (first, opening), (last, closing) in product(onward.items(), back.items()):
            self.formula.require(opening ^ 1, closing ^ 1, self._at_most(b, c, 1 - first - last) ^ 1)
        if len(self.formula.clauses) > MOST_CLAUSES or self.run.over:
            raise TooLargeError

    def _at_most(self, a: int, b: int, height: int) -> int:
        literals = self.literals.get((a, b), {})
        return literals.get(min(height, max(literals, default=0)), FALSE)
