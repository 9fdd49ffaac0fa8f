"""The dual (10) of the timing problem, and Magnanti and Wong's choice (11) among its optima."""

import math
from collections import defaultdict
from collections.abc import Sequence

from engine.solvers.core.run import Run
from engine.solvers.milp.program import Linear, Program, total
from engine.solvers.published.quinton.formulation import RATE, Key, Row, Terms

_NOISE = 1e-9


def optimality_cut(run: Run, rows: Sequence[Row], choice: Terms, core: Terms | None) -> Terms | None:
    """A limit (7c) on the rate of every choice, which `choice` meets exactly. None if the run ended first.

    Given a `core` point, it is the one among all such limits that is lowest there.
    """
    program = Program(lambda: run.over)
    prices = [program.real("pi", None if row.equation else 0, None) for row in rows]
    columns: dict[Key, list[Linear]] = defaultdict(list)
    for row, price in zip(rows, prices, strict=True):
        for key, factor in row.terms.items():
            columns[key].append(factor * price)
    for key, column in columns.items():  # (10a) to (10c). Only differences of times count, so the times are free
        require = program.equal if key[0] == "u" else program.at_least
        require(total(column), int(key == RATE))

    def cost(point: Terms) -> Linear:
        return total(value_at(row.limit, point) * price for row, price in zip(rows, prices, strict=True))

    def lowest_at(point: Terms) -> Terms | None:
        program.minimise(cost(point))
        for finding in list(program.solve("highs", run.remaining)):
            if finding.values is not None and math.isfinite(finding.floor):
                cut: Terms = defaultdict(float)
                for row, price in zip(rows, prices, strict=True):
                    for key, factor in row.limit.items():
                        cut[key] += factor * finding.real(price)
                return {key: factor for key, factor in cut.items() if abs(factor) > _NOISE}
        return None

    if (cut := lowest_at(choice)) is None or core is None:
        return cut
    program.at_least(value_at(cut, choice) + _NOISE, cost(choice))  # (11a)
    return lowest_at(core) or cut


def value_at(terms: Terms, point: Terms) -> float:
    return sum(factor * point[key] for key, factor in terms.items())
