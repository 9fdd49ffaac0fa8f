"""Titles in a table of operations whose meaning depends on the other columns, or on the cells below them."""

import re
from collections.abc import Sequence

from engine.formats.tables.meanings.context import Context, amount_of, filled_down, follows, grouped
from engine.formats.tables.meanings.repeats import read_repeats, repeats
from engine.formats.tables.meanings.suspects import is_plain_time
from engine.formats.tables.meanings.titles import (
    OTHER,
    Title,
    bare_words,
    is_bare_lot,
    is_harmless,
    names_orders,
    read_title,
    words_of,
)

_POSITION = re.compile(r"\b(pos|position|posicion)\b")
_BATH = re.compile(r"\b(tank|bath|bad|cuve|bain|cuba|tanque)")
_PER_CYCLE = re.compile(r"(pieces?|pcs?|parts?|units?|qty|quantity) (per )?cycle")
_LABOR = re.compile(r"\b(labou?r|lbr|man|operator|personal\w*|main d? ?(oe|œ)uvre|mano obra)\b")
_AIDS = {
    "operator": re.compile(r"(operator|worker|employee|bediener|mitarbeiter)( in)?$"),
    "tool": re.compile(r"(\btool|fixture|\bjig|\bmou?ld|werkzeug|vorrichtung)$"),
}
_NOT_NOW = re.compile(r"\b(last|prev\w*|next|spare|no|needs|has|letzte\w*)\b")
_MATERIAL = re.compile("material|reference|referencia")
LONGEST_LOT_BY_SIGHT = 1000
"""From here on, a number under `Lot` is likelier to be the lot's name than its size."""


def read_routing(table: Context) -> None:
    rules = (_numbers_beside_machines, _orders, _positions, _labor, read_repeats, _only_time, _aids)
    for rule in (*rules, _units, _quantities, _lots, _bare_lots, _families, _moves, Context.read_staff):
        rule(table)


def _numbers_beside_machines(table: Context) -> None:
    """Beside the work centers, numbers under `Machines` count them, and under `Machine` may be its time."""
    claims = table.claims("machine")
    for index in table.open("machine") if len(claims) > 1 else ():
        words = bare_words(table.titles[index])
        if not table.amounts(index) or len(table.claims("machine")) < 2:
            continue
        if words.endswith(("s", "maschinen")) or table.titles[index].startswith("#"):
            table.read[index] = Title("units")
        elif words in ("machine", "maschine", "maquina") and not table.claims("time"):
            table.read[index] = read_title("machine time")


def _orders(table: Context) -> None:
    """Beside a column of parts, `Order` numbers either the steps or the orders for a part."""
    guessed = table.guessed("job")
    orders = [index for index in sorted(table.open("job") + guessed) if names_orders(table.titles[index])]
    named = [index for index in orders if table.read[index].meaning]
    parts = [index for index in table.claims("job") if index not in orders]
    parts += [index for index in named if bare_words(table.titles[index]) == "job"]
    parts += [index for index in guessed if _MATERIAL.fullmatch(bare_words(table.titles[index]))]
    parts += named or guessed
    if not parts:
        return
    names = filled_down(table.cells(parts[0]))
    for index in (index for index in orders if index != parts[0]):
        cells = filled_down(table.cells(index))
        if index in guessed and not table.claims("step") and _numbers_steps(table, index, names):
            table.read[index] = Title("step")
        elif not table.read[parts[0]].meaning:
            if (index > parts[0] and index in guessed) or repeats(table, cells, names):
                table.read[index], table.read[parts[0]] = Title("order"), Title("job")
        elif index in guessed or not follows(cells, names) or not (table.read[index].exact or follows(names, cells)):
            table.read[index] = Title("order")


def _numbers_steps(table: Context, index: int, jobs: Sequence[str]) -> bool:
    """Steps are small, or start alike in each job. Rows of one order share their number."""
    if not (amounts := table.amounts(index)):
        return False
    routes = grouped(jobs, table.cells(index))
    is_plain = bare_words(table.titles[index]) == words_of(table.titles[index]) and "#" not in table.titles[index]
    if all(len(set(route)) == len(route) for route in routes) and is_plain and max(amounts) < 1000:
        return True
    alike = len({min(amount_of(cell) or 0 for cell in route) for route in routes}) == 1 and min(amounts) <= 100
    visits = grouped(zip(jobs, table.cells(index), strict=True), table.machines)
    repeated = all(len(machines) > 1 for machines in visits) and len(set(map(tuple, visits))) < len(visits)
    return alike and len(amounts) > 1 and not repeated


def _positions(table: Context) -> None:
    """`Position` may be where a tank stands, or the line of an order."""
    for index, title in list(table.read.items()):
        if index in table.given or not _POSITION.search(words_of(table.titles[index])):
            continue
        if "step" not in (title.meaning, *title.guesses):
            table.read[index] = Title("position") if follows(table.machines, table.cells(index)) else title
            continue
        cells = table.cells(index)
        is_line = table.claims("max_time") or any(_is_bath(table, own) for own in table.claims("machine"))
        routes = grouped(table.jobs, (amount_of(cell) or 0 for cell in cells))
        fixed = follows(table.machines, cells) and follows(cells, table.machines)
        in_order = all(route == sorted(set(route)) for route in routes)
        others = [other for other in table.claims("step") if other != index]
        if any(map(table.amounts, others)) or (follows(table.jobs, cells) and len(routes) < len(cells)):
            table.read[index] = Title("position")
        elif fixed and not in_order and (is_line or "(" in table.titles[index]):
            table.read[index] = Title("position")
            table.notes.append(f"{table.titles[index]!r} is where each machine stands, and is not read as the step")
        elif fixed and not in_order:
            table.doubt(index, "step")


def _is_bath(table: Context, index: int) -> bool:
    return bool(_BATH.search(words_of(table.titles[index])))


def _labor(table: Context) -> None:
    """Labor time is the step's time if there is no other. Beside one, it matters only where it is longer."""
    for index, title in list(table.read.items()):
        if title.meaning or index in table.given or not _LABOR.search(words := bare_words(table.titles[index])):
            continue
        rest = _LABOR.sub("", words).strip()
        is_time = "time" in (read_title(rest).meaning, rest and read_title(f"time {rest}").meaning)
        if not is_time and (rest or words in ("operator", "man")):
            continue
        if not rest and not any(amount_of(cell) is not None for cell in set(table.cells(index))):
            table.read[index] = title if "code" in words_of(table.titles[index]) else Title("operator")
        elif not (times := table.claims("time")):
            table.read[index] = Title("time", title.measure._replace(basis=title.measure.basis or "run"))
        elif table.read[times[0]].measure[:3] == title.measure[:3] and not _exceeds(table, index, times[0]):
            table.read[index] = Title("labor time")
        elif any(table.amounts(index)):
            table.doubt(index, "labor")


def _exceeds(table: Context, index: int, other: int) -> bool:
    pairs = set(zip(table.cells(index), table.cells(other), strict=True))
    return any((amount_of(own) or 0) > (amount_of(time) or 0) for own, time in pairs)


def _only_time(table: Context) -> None:
    """Where no other column could be the time, `Welding time` is."""
    timed = [index for index in table.unknown() if is_plain_time(table, index)]
    if len(timed) == 1 and not (table.claims("time", "per_piece") or table.guessed("time")):
        measure = table.read[timed[0]].measure
        table.read[timed[0]] = Title("time", measure)
        table.notes.append(f"{table.titles[timed[0]]!r} is read as the time")


def _aids(table: Context) -> None:
    """A title that ends in a word for an operator or a tool, as `Press tool` does, names one."""
    for index in table.unknown():
        words = bare_words(table.titles[index])
        meaning = next((meaning for meaning, ending in _AIDS.items() if ending.search(words)), "")
        is_idle = is_harmless(words) or OTHER.search(words) or _NOT_NOW.search(words)
        if meaning and not (is_idle or table.amounts(index)):
            table.read[index] = Title(meaning)


def _routes(table: Context) -> list[tuple[str, ...]]:
    """Each row's job, order and version."""
    further = (filled_down(table.cells(index)) for index in table.claims("order", "version"))
    return list(zip(table.jobs, *further, strict=True))


def _bases(table: Context) -> set[str]:
    return {table.read[index].measure.basis for index in table.claims("time")}


def _units(table: Context) -> None:
    """A `Number of units` that does not go with the machine counts pieces."""
    for index in table.open("units"):
        is_vague = re.search(r"\bunit|unidades", words_of(table.titles[index]))
        if is_vague and not follows(table.machines, table.cells(index)):
            table.doubt(index, "order_qty", "demand", "lot", like="a number of pieces")


def _quantities(table: Context) -> None:
    """`Pieces per cycle` may be a mould's, and a count that goes with the machine is no job's."""
    for index in table.open("quantity"):
        words, cells = words_of(table.titles[index]), table.cells(index)
        if _PER_CYCLE.fullmatch(words):
            if "cycle" in _bases(table) or not follows(_routes(table), cells):
                table.read[index] = Title("batch")
            elif not words.startswith("q") and set(table.amounts(index)) - {1}:
                table.doubt(index, "batch", "quantity")
        elif words == "quantity" or not table.amounts(index):
            continue
        elif not follows(_routes(table), cells) and follows(table.machines, cells):
            table.doubt(index, "units", "capacity", "quantity")


def _lots(table: Context) -> None:
    """A batch size that is not one for the whole job is an oven's."""
    for index in table.open("lot"):
        if table.read[index].exact:
            continue
        cells, is_batch = table.cells(index), re.search("batch|charge", words_of(table.titles[index]))
        later = any(any(route) and not route[0] for route in grouped(table.jobs, cells))
        sizes = ["" if amount_of(cell) == 0 else cell for cell in cells]
        if is_batch and (later or len(table.claims("lot")) > 1 or not follows(_routes(table), sizes)):
            table.read[index] = Title("batch")
        elif not follows(_routes(table), sizes):
            table.doubt(index, "batch", "base", like="a lot size, but differs between the steps of one job")


def _bare_lots(table: Context) -> None:
    for index, title in list(table.read.items()):
        is_bare = is_bare_lot(table.titles[index])
        if not is_bare or title.meaning or index in table.given or table.claims("lot"):
            continue
        sizes_seen = table.amounts(index)
        if sizes_seen and all(size < LONGEST_LOT_BY_SIGHT or size % 50 == 0 for size in sizes_seen):
            is_round = _bases(table) & {"run", "cycle"} and all(size % 5 == 0 for size in sizes_seen)
            if (is_round or "piece" in _bases(table)) and follows(table.jobs, table.cells(index)):
                table.read[index] = Title("lot")
            elif set(sizes_seen) != {1}:
                table.doubt(index, "lot", "batch")


def _families(table: Context) -> None:
    for index in (index for index in table.open("family") if not table.read[index].exact):
        if set(table.jobs) & set(table.cells(index)) or not follows(table.jobs, table.cells(index)):
            table.read[index] = Title()


def _moves(table: Context) -> None:
    """In an ERP system's routing, `Move time` is an allowance, and no robot's."""
    for index in table.open("transport"):
        in_erp = table.claims("setup", "lot", "demand", "order_qty") and not table.claims("max_time")
        if in_erp and words_of(table.titles[index]).startswith("move"):
            if any(table.amounts(index)):
                table.doubt(index, "transport", "extra", like="a move between machines, which only a robot makes")
            else:
                table.read[index] = Title()
