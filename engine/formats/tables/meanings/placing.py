"""Which column holds each meaning, where several could."""

from collections import defaultdict

from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.details import SEVERAL, HeadedTable
from engine.formats.tables.cells.grid import cell_at
from engine.formats.tables.cells.measures import Measure, measure_named
from engine.formats.tables.cells.units import unit_named
from engine.formats.tables.meanings.context import Context, follows, grouped
from engine.formats.tables.meanings.titles import words_of
from engine.formats.tables.own.layouts import MACHINES, OPERATIONS


def place(table: HeadedTable, context: Context) -> dict[str, list[int]]:
    """Fill in the table's places and details, and return the meanings that several columns claim equally well."""
    details, rivals = table.details, {}
    if table.layout == MACHINES:
        context.read_staff()
    claims = _claims(table, context)
    for meaning in table.layout.named:
        best = claims[meaning] if meaning in SEVERAL else _best(table, context, meaning, claims[meaning])
        if len(best) > 1 and meaning not in SEVERAL:
            rivals[meaning] = best
        elif best and meaning != "unit":
            table.places[meaning], details.columns[meaning] = best[0], best
    details.measures = {index: title.measure for index, title in context.read.items()}
    _take_units_row(table)
    table.units = {meaning: details.measures[index].unit for meaning, index in table.places.items()}
    if "demand" in table.places:
        details.period = context.read[table.places["demand"]].period
    if "unit" in table.layout.named:
        times = [name for name, column in table.layout.named.items() if column.kind == "time"]
        details.unit_columns = context.unit_columns(table.places, times)
        if found := [index for indexes in details.unit_columns.values() for index in indexes]:
            details.columns["unit"], details.coded = found, set(filter(context.is_coded, found))
    return rivals


def _claims(table: HeadedTable, context: Context) -> dict[str, list[int]]:
    claims = defaultdict(list)
    for index, title in context.read.items():
        claims["time" if title.meaning in table.layout.times else title.meaning].append(index)
    for index, title in context.read.items():
        if guess := next((meaning for meaning in title.guesses if not claims[meaning]), None):
            claims[guess].append(index)
    if table.layout == OPERATIONS:
        fixed = [index for index in claims["time"] if context.read[index].measure.basis in ("lot", "load")]
        each = [index for index in claims["time"] if context.read[index].measure.basis in ("run", "cycle", "piece")]
        if len(fixed) == len(each) == 1 and not claims["per_piece"] and each[0] not in context.given:
            claims["time"], claims["per_piece"] = fixed, each
        elif not claims["time"]:
            claims["time"] = claims.pop("per_piece", [])
            table.details.given = table.details.given | dict.fromkeys(claims["time"], "per_piece")
    return claims


def _best(table: HeadedTable, context: Context, meaning: str, indexes: list[int]) -> list[int]:
    if len(indexes) < 2:
        return indexes
    columns = {index: table.column(index) for index in indexes}
    merits = {
        index: (
            index in context.given,
            any(cells),
            meaning == "step" and _all_whole(cells),
            context.read[index].exact,
            meaning == "step" and not follows(context.jobs, context.cells(index)),
            not context.read[index].measure.rate,
            not unit_named(context.titles[index]),
        )
        for index, cells in columns.items()
    }
    top = max(merits.values())
    best = [index for index in indexes if merits[index] == top]
    if meaning == "step" and top[2] and len({_ranks(context, index) for index in best}) == 1:
        return best[:1]
    if meaning in ("job", "machine"):
        kinds = len(set(zip(*(columns[index] for index in best), strict=True)))
        finest = [index for index in best if len(set(columns[index])) == kinds]
        if finest and all(index in finest or "name" in words_of(context.titles[index]) for index in best):
            return finest[:1]
        best = [index for index in best if "group" not in words_of(context.titles[index])] or best
    return best[:1] if all(columns[index] == columns[best[0]] for index in best) else best


def _ranks(context: Context, index: int) -> tuple[int, ...]:
    """Each row's place in its route, if this column numbered the steps."""
    ranks: list[int] = []
    for steps in grouped(context.jobs, (parse_whole(cell) or 0 for cell in context.cells(index))):
        ranks += map({step: rank for rank, step in enumerate(sorted(set(steps)))}.__getitem__, steps)
    return tuple(ranks)


def _all_whole(cells: list[str]) -> bool:
    return all(parse_whole(cell) is not None for cell in set(cells))


def _take_units_row(table: HeadedTable) -> None:
    """A first row that holds only units and dashes belongs to the header."""
    cells = table.lines[0][1] if table.lines and "time" in table.places else ()
    if cells and all(measure_named(cell) or not words_of(cell) for cell in cells):
        for index, own in table.details.measures.items():
            if stated := measure_named(cell_at(cells, index)):
                stated = stated if index == table.places["time"] else Measure(stated.unit)
                table.details.measures[index] = stated.filled_from(own)
        table.lines = table.lines[1:]
