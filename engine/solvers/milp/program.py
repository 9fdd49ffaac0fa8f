"""A mixed-integer program and its two back ends. Every call to PuLP is here."""

import math
import re
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, TypeAlias

import pulp

from engine.model import InputError
from engine.solvers.core.threaded import Interrupted, findings
from engine.solvers.milp import cbc, highs

Linear: TypeAlias = Any
"""A number, a variable, or a sum of them."""

BACKENDS = ("highs", "cbc")
_CBC_EARLY_SECONDS = 0.2  # CBC needs a moment to write its solution


@dataclass(frozen=True)
class Finding:
    """A solution, a floor under the objective, or both. An infinite floor says that there is no solution."""

    values: dict[str, float] | None = None
    floor: float = -math.inf

    def real(self, variable: Linear) -> float:
        assert self.values is not None
        return self.values.get(variable.name, 0.0)

    def whole(self, term: Linear) -> int:
        """The value of a sum of integer variables."""
        assert self.values is not None
        terms, value = pulp.LpAffineExpression(term), self.values.get  # a variable in no constraint has no value
        return round(terms.constant + sum(factor * round(value(v.name, v.lowBound)) for v, factor in terms.items()))


_Post = Callable[[Finding], None]


def total(terms: Iterable[Linear]) -> Linear:
    return pulp.lpSum(terms)


class Program:
    """A minimisation. Building raises `Interrupted`, and solving ends, as soon as `over()` holds.

    Variables are named by a stem and a running number, so that no text of the user's reaches a model file.
    `notes` become the comments at the top of that file.
    """

    def __init__(self, over: Callable[[], bool] = lambda: False) -> None:
        self._problem = pulp.LpProblem("rondo", pulp.LpMinimize)
        self._rows: list[pulp.LpConstraint] = []
        self._over = over
        self._stems: Counter[str] = Counter()
        self.notes: list[str] = []

    @property
    def size(self) -> dict[str, float]:
        return {"variables": len(self._problem.variables()), "constraints": len(self._rows)}

    def real(self, stem: str, low: float | None, high: float | None) -> Linear:
        return self._variable(stem, low, high, pulp.LpContinuous)

    def integer(self, stem: str, low: int, high: int) -> Linear:
        return self._variable(stem, low, high, pulp.LpInteger)

    def binary(self, stem: str) -> Linear:
        return self.integer(stem, 0, 1)

    def at_least(self, left: Linear, right: Linear) -> None:
        self._add(pulp.LpAffineExpression(left - right) >= 0)

    def equal(self, left: Linear, right: Linear) -> None:
        self._add(pulp.LpAffineExpression(left - right) == 0)

    def minimise(self, objective: Linear) -> None:
        self._problem.setObjective(objective)

    def text(self, kind: Literal["lp", "mps"]) -> str:
        """The program as a file that other solvers read."""
        with TemporaryDirectory() as folder:
            path = Path(folder, f"model.{kind}")
            (self._problem.writeLP if kind == "lp" else self._problem.writeMPS)(str(path))
            comments = "".join(("\\ " if kind == "lp" else "* ") + f"{note}\n" for note in self.notes)
            return comments + path.read_text(encoding="utf-8")

    def solve(self, backend: str, seconds: float, seed: int = 0) -> Iterator[Finding]:
        """Solutions and floors as they are found. Both are in floating point, so neither is a proof as it stands."""
        if backend not in BACKENDS:
            raise InputError(f"the back end is {backend!r}; it must be one of {', '.join(BACKENDS)}")
        halt, deadline = threading.Event(), time.perf_counter() + seconds
        run = {"highs": self._run_highs, "cbc": self._run_cbc}[backend]
        return findings(lambda post: run(post, halt, deadline, seed % 2**30), self._over, halt.set)

    def _variable(self, stem: str, low: float | None, high: float | None, category: str) -> Linear:
        self._stems[stem] += 1
        return self._problem.add_variable(f"{stem}_{self._stems[stem]}", low, high, category)

    def _add(self, constraint: pulp.LpConstraint) -> None:
        if self._over():
            raise Interrupted
        self._problem.addConstraint(constraint)
        self._rows.append(constraint)

    def _run_highs(self, post: _Post, halt: threading.Event, deadline: float, seed: int) -> None:
        variables, objective, rows = self._problem.variables(), self._problem.objective, self._rows
        column = {variable.name: number for number, variable in enumerate(variables)}
        costs = {variable.name: factor for variable, factor in (objective or {}).items()}
        program = {
            "num_col_": len(variables),
            "num_row_": len(rows),
            "offset_": 0 if objective is None else objective.constant,
            "col_cost_": [costs.get(name, 0) for name in column],
            "col_lower_": [-math.inf if v.lowBound is None else v.lowBound for v in variables],
            "col_upper_": [math.inf if v.upBound is None else v.upBound for v in variables],
            "row_lower_": [-row.constant for row in rows],
            "row_upper_": [-row.constant if row.sense == pulp.LpConstraintEQ else math.inf for row in rows],
        }
        matrix = (
            list(accumulate((len(row) for row in rows), initial=0)),
            [column[variable.name] for row in rows for variable, _ in row.items()],
            [factor for row in rows for _, factor in row.items()],
        )
        options = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "random_seed": seed, "mip_feasibility_tolerance": 1e-7}
        whole = [variable.cat == pulp.LpInteger for variable in variables]
        model = {"program": program, "matrix": matrix, "whole": whole, "options": options}
        for values, floor in highs.solve(model, halt, deadline):
            post(Finding(None if values is None else dict(zip(column, values, strict=True)), floor))

    def _run_cbc(self, post: _Post, halt: threading.Event, deadline: float, seed: int) -> None:
        """PuLP's own call cannot be stopped, and reads a time-out as "Optimal".

        CBC's preprocessing is off, as it calls some programs infeasible that have a solution.
        """
        adapter = pulp.COIN_CMD(path=cbc.find(pulp.PULP_CBC_CMD.pulp_cbc_path))
        with TemporaryDirectory() as folder:
            model, answer, log = (Path(folder, name) for name in ("model.mps", "answer.txt", "log.txt"))
            variables, columns, rows, _ = self._problem.writeMPS(str(model), rename=True)
            deadline -= _CBC_EARLY_SECONDS
            seconds = max(deadline - time.perf_counter(), 0.01)
            options = f"-sec {seconds} -timeMode elapsed -ratio 0 -allow 0 -increment 1e-6 -randomCbcSeed {seed + 1}"
            command = [adapter.path, str(model), *options.split(), "-preprocess", "off", "-solve"]
            if (verdict := cbc.verdict_of(command, answer, log, halt)) is None:
                return
            finished = not halt.is_set() and time.perf_counter() < deadline  # cut short, it may say "infeasible"
            if "infeasible" in verdict.lower():
                post(Finding(floor=math.inf if finished else -math.inf))
            elif "no integer solution" not in verdict:
                values = adapter.readsol_MPS(str(answer), self._problem, variables, columns, rows)[1]
                proved = finished and verdict.startswith("Optimal")
                post(Finding(values, float(verdict.split()[-1]) if proved else -math.inf))
            if verdict.startswith("Stopped") and (floor := re.search(r"Lower bound: +(-?[\d.]+)\s", log.read_text())):
                post(Finding(floor=float(floor[1]) - 0.001))  # printed to three decimals
