"""A plan for a demand, for people to read in a terminal."""

from fractions import Fraction

from engine.cli import text
from engine.model import Result
from engine.model.wording import number
from engine.planning.outcome import Outcome
from engine.planning.tables import jobs_table, resources_table, verdict


def report(file: str, result: Result, outcome: Outcome | None) -> str:
    lines = [text.report(file, result, in_detail=False)]
    if outcome:
        lines += ["", " ".join(verdict(outcome))]
        for columns, rows in jobs_table(outcome), resources_table(outcome):
            cells = [[cell if isinstance(cell, str) else _rounded(cell) for cell in row] for row in rows]
            lines += ["", text.table(list(columns), cells)]
    return "\n".join(lines)


def _rounded(cell: Fraction | int) -> Fraction:
    return Fraction(number(cell))
