"""Titles in a table of operations whose meaning depends on the other columns, or on the cells below them."""

import re
from collections.abc import Sequence

from engine.formats.tables.meanings.context import Context, amount_of, filled_down, follows, grouped
from engine.formats.tables.meanings.titles import Title, bare_words, names_orders, read_title, words_of

_POSITION = re.compile(r"\b(pos|position|posicion)\b")
_BATH = re.compile(r"\b(tank|bath|bad|cuve|bain|cuba|tanque)")
_PER_CYCLE = re.compile(r"(pieces?|pcs?|parts?|units?|qty|quantity) (per )?cycle")
_LABOR = re.compile(r"\b(labou?r|lbr|man|operator|personal\w*|main oeuvre|mano obra)\b")
_ROUTING = re.compile(r"rout(e|ing)( type)?|(process |arbeits)?plan|plangruppe|gamme|ruta|recipe|method|bom")
_PLACE_OR_DATE = re.compile(r"\b(plant|site|werk|usine|planta|valid|effective|gultig|status)\b")
_MATERIAL = re.compile("material|reference|referencia")
_LOT_NAME = re.compile(r"lot|batch|serial|los|charg(e|en)?|lote")
LONGEST_LOT_BY_SIGHT = 1000
"""From here on, a number under `Lot` is likelier to be the lot's name than its size."""


def read_routing(table: Context) -> None:
    rules = (_numbers_beside_machines, _orders, _positions, _labor, _alternatives, _repeated_routes)
    for rule in (*rules, _quantities, _lots, _bare_lots, _families, _moves, Context.read_staff):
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
    guessed = [index for index, title in table.read.items() if "job" in title.guesses and index not in table.given]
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
            if (index > parts[0] and index in guessed) or _repeats(table, cells, names):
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
        if not (times := table.claims("time")):
            table.read[index] = Title("time", title.measure._replace(basis=title.measure.basis or "run"))
        elif table.read[times[0]].measure[:3] == title.measure[:3] and not _exceeds(table, index, times[0]):
            table.read[index] = Title("labor time")
        elif any(table.amounts(index)):
            table.doubt(index, "labor")


def _exceeds(table: Context, index: int, other: int) -> bool:
    pairs = set(zip(table.cells(index), table.cells(other), strict=True))
    return any((amount_of(own) or 0) > (amount_of(time) or 0) for own, time in pairs)


def _alternatives(table: Context) -> None:
    """Under a bare `Alternative`, names are machines. Numbers tell apart rows of one step, or whole routings."""
    for index, title in list(table.read.items()):
        is_bare = re.fullmatch(r"alt|alternat(e|ive?|iva)s?|backup|ausweich", bare_words(table.titles[index]))
        if title.meaning or index in table.given or not is_bare:
            continue
        steps = table.cells([*table.claims("step"), -1][0])
        if any(len(cell) > 1 and amount_of(cell) is None for cell in set(table.cells(index))):
            table.read[index] = Title("alternative")
        elif follows(table.jobs, table.cells(index)) or (any(steps) and not _has_whole_routings(table, index)):
            table.read[index] = Title("option")
        else:
            table.doubt(index, "version")


def _has_whole_routings(table: Context, index: int) -> bool:
    """Whether some job's rows come as blocks of several steps, one block for each value."""
    return any(
        len(set(cells)) > 1 and cells == sorted(cells, key=cells.index) and len(cells) >= 2 * len(set(cells))
        for cells in grouped(table.jobs, table.cells(index))
        if len(cells) < 1000
    )


def _routes(table: Context) -> list[tuple[str, ...]]:
    """Each row's job, order and version."""
    further = (filled_down(table.cells(index)) for index in table.claims("order", "version"))
    return list(zip(table.jobs, *further, strict=True))


def _bases(table: Context) -> set[str]:
    return {table.read[index].measure.basis for index in table.claims("time")}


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
        is_bare = words_of(table.titles[index]) in ("lot", "batch", "los", "lote") and "#" not in table.titles[index]
        if not is_bare or title.meaning or index in table.given or table.claims("lot"):
            continue
        sizes_seen = table.amounts(index)
        if sizes_seen and all(size < LONGEST_LOT_BY_SIGHT or size % 50 == 0 for size in sizes_seen):
            if "piece" in _bases(table) and follows(table.jobs, table.cells(index)):
                table.read[index] = Title("lot")
            elif set(sizes_seen) != {1}:
                table.doubt(index, "lot", "batch")


def _repeated_routes(table: Context) -> None:
    """A column under which a job's route comes again tells its versions or its orders apart."""
    for index, title in list(table.read.items()):
        if title.meaning or index in table.given or index in table.doubts:
            continue
        words = bare_words(table.titles[index])
        meaning = "version" if _ROUTING.fullmatch(words) else "order" if _LOT_NAME.fullmatch(words) else ""
        if meaning == "order" and words == words_of(table.titles[index]) and table.amounts(index):
            continue
        if (meaning or _PLACE_OR_DATE.search(words)) and _repeats(table, table.jobs, table.cells(index)):
            if meaning:
                table.read[index] = Title(meaning)
            else:
                table.doubt(index, "version", like="the routing's version, as steps come again under it")


def _repeats(table: Context, jobs: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether some job has one step under two different cells, or else several rows under each of two."""
    cells = filled_down(cells)
    if steps := table.claims("step"):
        return not follows(zip(jobs, table.cells(steps[0]), strict=True), cells)
    return any(1 < len(set(own)) <= len(own) / 2 for own in grouped(jobs, cells))


def _families(table: Context) -> None:
    for index in (index for index in table.open("family") if not table.read[index].exact):
        if set(table.jobs) & set(table.cells(index)):
            table.read[index] = Title()
        elif not follows(table.jobs, table.cells(index)):
            table.doubt(index, like="a family, but differs between the steps of one job")


def _moves(table: Context) -> None:
    """In an ERP system's routing, `Move time` is an allowance, and no robot's."""
    for index in table.open("transport"):
        in_erp = table.claims("setup", "lot", "demand", "order_qty") and not table.claims("max_time")
        if in_erp and words_of(table.titles[index]).startswith("move"):
            if any(table.amounts(index)):
                table.doubt(index, "transport", "extra", like="a move between machines, which only a robot makes")
            else:
                table.read[index] = Title()
