"""Columns that lengthen or shorten a step's time or setup: a base quantity, efficiency, scrap, teardown and labor."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import lcm
from typing import Any

from engine.formats.core.names import tidy
from engine.formats.tables.cells.measures import BASES
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.meanings.context import amount_of
from engine.formats.tables.planners.sources import Sources, says_anything
from engine.model import Instance, Job, Operation

FINEST = 10**6
"""Quotients with no common denominator up to this one are rounded, or the shop's ticks would be too fine."""
_NOTES = {
    "base": "each time is divided by its base quantity, under {!r}",
    "efficiency": "each time, but no setup, is divided by its efficiency, under {!r}",
    "scrap": "each step takes longer by the pieces that it and later steps lose, under {!r}",
    "yield": "each step takes longer by the pieces that it and later steps lose, under {!r}",
    "teardown": "{!r} is added to the step's setup",
    "labor": "a step takes the longer of its time and {!r}",
}


def with_further_times(shop: Instance, sources: Sources) -> Instance:
    tables = [table for table in sources.machine_lists if "setup" in table.table.places]
    for column, note in _NOTES.items():
        for table in sources.having(column):
            table.note(column, note.format(table.details.title(column)))
            tables.append(table)
    for table in sources.routings:
        _note_measures(table)
        tables += [table] if any(row.measure("time").rate for row in table) else []
    if not tables:
        return shop
    times = _Times(sources)
    return _rounded(replace(shop, jobs=tuple(map(times.job, shop.jobs))), tables[0])


def _note_measures(table: Rows) -> None:
    details, unit = table.details, table.ledger.unit
    for row in table if details.titles else ():
        measure = row.measure("time")
        if (measure.rate or measure.scale != 1) and (amount := amount_of(row.text("time"))):
            kind = "a rate" if measure.rate else "converted"
            each = f"{float(measure.time(amount)):.4g} {measure.unit}".strip() + f" a {measure.basis}" * (
                measure.basis in ("piece", "cycle")
            )
            table.note("measure", f"{details.title('time')!r} is {kind}: {tidy(row.text('time'))} is read as {each}")
            break
    if unit and "setup" in table.table.places and details.title("setup") != "setup":
        found = ((row, table.duration(row.text("setup"), "setup")) for row in table)
        if any(time and time.amount and not (time.unit or row.measure("setup").unit) for row, time in found):
            table.note("setup unit", f"{details.title('setup')!r} states no unit, and is read in {unit}")


class _Times:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self._in_percent = cache(_in_percent)

    def job(self, job: Job) -> Job:
        """What a step loses, the steps before it must make as well."""
        steps, surplus = [], 1 / self._good_share(self.sources.listed(job))
        for step, rows in reversed(list(self.sources.steps(job))):
            surplus /= self._good_share(rows)
            steps.append(self._step(step, rows, surplus))
        return replace(job, operations=tuple(reversed(steps)))

    def _step(self, step: Operation, rows: list[Row], surplus: Fraction) -> Operation:
        times, setup, factors = dict(step.times), dict(step.setup), {}
        for row in rows:
            machine = self.sources.machine(row)
            if says_anything(row, "labor"):
                times[machine] = max(times[machine], row.time("labor") or Fraction(0))
            rated = self.sources.stating(row, "efficiency")
            factors[machine] = 1 / ((rated and self._share(rated, "efficiency")) or Fraction(1))
            if row.measure("time").basis not in ("lot", "load") or "per_piece" in row.rows.table.places:
                factors[machine] *= surplus / _base(row)
            if machine not in setup and (own := self.sources.stating(row, "setup")):
                setup[machine] = own.time("setup") or Fraction(0)
            if teardown := row.time("teardown"):
                setup[machine] = setup.get(machine, 0) + teardown

        def scaled(times: Mapping[str, Fraction]) -> dict[str, Fraction]:
            return {machine: time * factors[machine] for machine, time in times.items()}

        if step.per_piece:
            return replace(step, per_piece=scaled(step.per_piece), setup=setup)
        low, high = scaled(step.optimistic), scaled(step.pessimistic)
        return replace(step, times=scaled(times), setup=setup, optimistic=low, pessimistic=high)

    def _good_share(self, rows: Iterable[Row]) -> Fraction:
        for row in rows:
            scrap, good = self._share(row, "scrap"), self._share(row, "yield")
            if scrap >= 1 or good > 1:
                column = "scrap" if scrap >= 1 else "yield"
                row.fault(column, f"{column} is {tidy(row.text(column))}; a step cannot lose all, or gain pieces")
            elif scrap or good:
                return (1 - scrap) * (good or 1)
        return Fraction(1)

    def _share(self, row: Row, column: str) -> Fraction:
        if not says_anything(row, column):
            return Fraction(0)
        text = tidy(row.text(column))
        amount = row.saying(**{column: text.removesuffix("%")}).bare_number(column, "a percentage") or Fraction(0)
        return amount / 100 if text.endswith("%") or self._in_percent(row.rows, column) else amount


def _in_percent(table: Rows, column: str) -> bool:
    """85 is a percentage, and 0.85 a share. Scrap of 0.5 is a percentage too, as nobody plans to lose half."""
    most = max(amount_of(row.text(column)) or 0 for row in table)
    return most >= Fraction(1, 2) if column == "scrap" else most > 2


def _base(row: Row) -> Fraction:
    text = row.text("base").strip().casefold()
    return Fraction(BASES.get(text) or (text and row.bare_number("base", "a number of pieces")) or 1)


def _rounded(shop: Instance, table: Rows) -> Instance:
    steps = [step for job in shop.jobs for step in job.operations]
    common = 1
    for denominator in {
        time.denominator for step in steps for time in (*step.times.values(), *step.per_piece.values())
    }:
        if (common := lcm(common, denominator)) > FINEST:
            break
    else:
        return shop
    table.note("quotients", "the times that result are rounded to six decimals")

    def rounded(step: Operation) -> Operation:
        fields: dict[str, Any] = {
            name: {machine: round(time, 6) for machine, time in getattr(step, name).items()}
            for name in ("times", "per_piece", "optimistic", "pessimistic")
        }
        return replace(step, **fields)

    return replace(shop, jobs=tuple(replace(job, operations=tuple(map(rounded, job.operations))) for job in shop.jobs))
