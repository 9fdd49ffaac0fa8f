"""Where no table of operations holds the jobs, cross tables may: one by machine, or a pair of them."""

import re
from collections.abc import Iterator, Mapping, Sequence

from engine.formats.core.names import folded
from engine.formats.core.numbers import parse_whole
from engine.formats.core.reading import Reading
from engine.formats.tables.cells.grid import HEAD, Grid, cell_at, filled
from engine.formats.tables.meanings.titles import read_title, words_of
from engine.formats.tables.own.layouts import JOBS, MACHINES, OPERATIONS
from engine.formats.tables.shapes.axes import (
    ORDERS,
    PERIODS,
    ROUTE,
    TIMES,
    TURNS,
    are_steps,
    axes_in,
    is_about_setups,
    is_from_to,
    like_a_machine,
)
from engine.formats.tables.shapes.cross import Cross, Entry, find_cross
from engine.formats.tables.shapes.cross_columns import (
    ask_about_amounts,
    heading,
    inner,
    is_further,
    jobs_are_rows,
    timed,
    turned,
    upright,
    without_sums,
)
from engine.formats.tables.shapes.cross_routes import (
    LONG_FORM,
    listed_order,
    machine_and_time,
    routes_by_machine,
    routes_in_cells,
    routes_of_pair,
)
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.matrix import Matrix
from engine.formats.tables.shapes.unshown import shows_no_value
from engine.model import InputError
from engine.model.limits import MAX_ROWS
from engine.model.wording import some_of

Part = Header | Matrix
_TWO_TABLES = f"add that table, or {LONG_FORM}"


def cross_of(part: Part) -> Cross | None:
    """The part as a cross table that may hold jobs. A plain table with a misspelt title is none."""
    if isinstance(part, Header) and (part.layout not in (OPERATIONS, JOBS, MACHINES) or has_routes(part)):
        return None
    if _is_too_large(part) or not (cross := find_cross(part.grid)) or is_from_to(cross.corner):
        return None
    if isinstance(part, Header) and any(part.given.get(t.casefold()) in ("machine", "time") for t in cross.titles):
        return None
    titles = [heading(cross.titles[at]).name for at in inner(cross)]
    if len(titles) < 2 or any(_is_plain_title(title) for title in titles):
        return None
    if isinstance(part, Header) and "step" in part.meanings and set(inner(cross)) - set(timed(cross)):
        return None  # beside a column of steps, names are likelier the machines than a remark
    counted = all(title[-1:].isdecimal() for title in titles)
    return cross if len(timed(cross)) > 1 or counted or _is_by_step(cross) or _says(ORDERS, cross) else None


def has_routes(part: Part) -> bool:
    return isinstance(part, Header) and part.layout == OPERATIONS and not part.missing


def is_order(cross: Cross, beside_times: bool = False) -> bool:
    """Whether it has each job's machines: as names, or as numbers of which two signs say that they are no times."""
    cross = _by_job(cross)
    rows = _filled_rows(cross)
    entries = [entry for row in rows for entry in row]
    if 2 * sum(entry.is_value for entry in entries) < len(entries):
        return not _has_pairs(cross)
    whole = all(parse_whole(entry.text) is not None or shows_no_value(entry.text) for entry in entries)
    if not whole or _says(TIMES, cross) or cross.holds_setups:
        return False
    numbers = [sorted(parse_whole(entry.text) or 0 for entry in row) for row in rows]
    each_once = any(all(row == list(range(base, base + len(row))) for row in numbers) for base in (0, 1))
    by_step = _is_by_step(cross) or (each_once and all(cross.titles[at].isdecimal() for at in inner(cross)))
    return sum([each_once and len(entries) > 2, by_step, _says(ORDERS, cross), beside_times]) > 1


def joins_another(cross: Cross) -> bool:
    return cross.holds_setups or is_order(cross, _says(TURNS, cross))


def holds_routes(cross: Cross) -> bool:
    """Whether it is a shop without another table."""
    if cross.bare or _is_between_equals(cross) or cross.holds_setups or is_order(cross):
        return False
    return _has_pairs(_by_job(cross)) if _is_by_step(cross) else len(timed(cross)) > 1


def _is_between_equals(cross: Cross) -> bool:
    """As setups and travel are. Jobs and machines that both go by numbers have a time from 1 to 1."""
    axes = {*axes_in(cross.corner), *axes_in(cross.over)}
    if not cross.is_square or len(axes) > 1:
        return False
    own = [row[cross.titles.index(n)] for n, row in zip(cross.names, cross.rows, strict=True) if n in cross.titles]
    numbered = all(name.isdecimal() for name in cross.names)
    return not (axes and numbered and own) or any(entry.is_gap or parse_whole(entry.text) == 0 for entry in own)


def with_cross_tables(parts: Sequence[Part], reading: Reading) -> list[Part]:
    """The parts, with a table of operations in the place of the cross tables that make it."""
    crosses = {part: cross for part in parts if (cross := cross_of(part))}
    if not crosses and not reading.hints.columns:
        _refuse_unread(parts)
    if not crosses or any(_is_nearly_routes(part) for part in parts if part not in crosses):
        return list(parts)
    shops = dict(_shops(list(crosses.values())))
    if not shops:
        _refuse_halves(crosses)
        return list(parts)
    main, *others = shops[
        reading.choose_shop({label: label for label in shops}) if len(shops) > 1 else next(iter(shops))
    ]
    try:
        grid = _operations(main, others, reading)
    except InputError as error:
        raise type(error)(f"{main.grid.name}: {fault}" for fault in error.faults) from None
    rivals = {cross for own in shops.values() for cross in own if set(cross.titles) & set(main.titles) - {""}}
    kept = [part for part in parts if crosses.get(part) not in (main, *others, *rivals)]
    columns = {
        title: meaning for title, meaning in reading.hints.columns.items() if folded(title) != folded(main.corner)
    }
    return [Header(grid, columns), *kept]


def _shops(crosses: Sequence[Cross]) -> Iterator[tuple[str, list[Cross]]]:
    """Each way to make a shop, by a label. The table of times leads."""
    beside_times = any(_says(TIMES, cross) and not cross.holds_setups for cross in crosses)
    orders = [cross for cross in crosses if is_order(cross, beside_times)]
    times = [cross for cross in crosses if cross not in orders and not cross.holds_setups and len(timed(cross)) > 1]
    found = [[own, order] for own in times for order in orders if _are_alike(own, order)]
    if not found:
        whole = [cross for cross in crosses if holds_routes(cross)]
        whole = [cross for cross in whole if jobs_are_rows(cross) is not None] or whole
        setups = [cross for cross in crosses if cross.holds_setups and not cross.is_square]
        found = [[own, *[other for other in setups if _are_alike(own, other)][:1]] for own in whole]
    labels = [" and ".join(cross.grid.label for cross in own) for own in found]
    for label, own in zip(labels, found, strict=True):
        yield label if labels.count(label) == 1 else " and ".join(cross.grid.name for cross in own), own


def _operations(main: Cross, others: Sequence[Cross], reading: Reading) -> Grid:
    notes = reading.notes
    if others and not others[0].holds_setups:
        order = _by_job(others[0])
        times = main if _share_names(main.names, order.names) else turned(main)
        if main.bare and (len(main.rows), len(main.titles)) != (len(order.rows), len(order.titles)):
            raise InputError(
                f"it looks like the times for {order.grid.name}, but has another number of rows or columns"
            )
        return routes_of_pair(without_sums(times, notes), without_sums(order, notes), notes)
    if _is_by_step(main):
        return routes_in_cells(without_sums(_by_job(main), notes), notes)
    times = without_sums(upright(main, reading), notes)
    ask_about_amounts(times, reading)
    if listed := listed_order(times):
        if others or any(heading(title).role == "setup" for title in times.titles):
            raise InputError(f"it looks like a matrix with both routes and setups: {LONG_FORM}")
        return routes_of_pair(*listed, notes, by_machine=True)
    given = {title.strip().casefold() for title in reading.hints.columns}
    setups = [other if _share_names(other.names, times.names) else turned(other) for other in others]
    return routes_by_machine(times, without_sums(setups[0], notes) if setups else None, given, notes)


def _refuse_halves(crosses: Mapping[Part, Cross]) -> None:
    for part, cross in crosses.items():
        if cross.bare:
            looks = "a matrix of numbers without names: title its rows with the jobs and its columns with the machines"
        elif isinstance(part, Matrix) and (cross.is_square or cross.holds_setups):
            continue
        elif cross.holds_setups:
            if not all(other.holds_setups for other in crosses.values()):
                continue
            looks = f"setups, as its name or caption says, without a table of the jobs' times: {_TWO_TABLES}"
        elif is_order(cross):
            looks = f"each job's machines, without a table of their times: {_TWO_TABLES}"
        else:
            looks = f"the times of each job's steps, without a table of their machines: {_TWO_TABLES}"
        raise InputError(f"{cross.grid.name}: it looks like {looks}")


def _refuse_unread(parts: Sequence[Part]) -> None:
    """Where asking for the columns of machines and times would lead nowhere."""
    for part in parts:
        if not isinstance(part, Header) or part.layout not in (OPERATIONS, JOBS) or "machine" in part.meanings:
            continue
        if not part.cells:
            continue
        columns = {title: [cell_at(cells, at) for _, cells in part.lines[:HEAD]] for at, title in part.titles.items()}
        routes = [
            cells for title, cells in columns.items() if ROUTE.fullmatch(words_of(title)) or axes_in(title) == ["step"]
        ]
        figures = [title for title, cells in columns.items() if not is_further(title) and _mostly(r"\s*\(?\d", cells)]
        if _is_too_large(part) and len(figures) > 1:
            raise InputError(
                f"{part.grid.name}: it looks like a matrix, with more than the limit of {MAX_ROWS:,} times"
            )
        if any(_mostly(r".+[-,;>→] ?[^\W\d]|\d+([-,>]\d+){2}", cells) for cells in routes):
            looks = "a whole route in each cell"
        elif sum(bool(PERIODS.fullmatch(words_of(title))) for title in columns) > 1 and "time" not in part.meanings:
            looks = "quantities by period, without the jobs' steps"
        elif len(figures) > 1 and not part.meanings & {"time", "step"}:
            looks = f"a matrix, but {some_of(figures)} are not all machines with one time in each cell"
        else:
            continue
        if not any(_is_nearly_routes(other) for other in parts if other is not part):
            raise InputError(f"{part.grid.name}: it looks like {looks}: {LONG_FORM}")


def _is_too_large(part: Part) -> bool:
    return sum(len(filled(cells)) for _, cells in part.grid.lines) > MAX_ROWS


def _mostly(pattern: str, cells: Sequence[str]) -> bool:
    return 2 * sum(bool(re.match(pattern, cell[:200])) for cell in cells) > len(filled(cells))


def _by_job(cross: Cross) -> Cross:
    return turned(cross) if jobs_are_rows(cross) is False else cross


def _is_by_step(cross: Cross) -> bool:
    cross = _by_job(cross)
    return are_steps([heading(cross.titles[at]).name for at in inner(cross)])


def _filled_rows(cross: Cross) -> list[list[Entry]]:
    columns = inner(cross)
    return [[row[at] for at in columns if not row[at].is_gap] for row in cross.rows]


def _has_pairs(cross: Cross) -> bool:
    texts = [entry.text for row in _filled_rows(cross) for entry in row]
    return 2 * sum(machine_and_time(text) is not None for text in texts) > len(texts)


def _says(words: re.Pattern[str], cross: Cross) -> bool:
    captions = [text for text in cross.captions if text != cross.corner or not axes_in(text)]
    return any(words.search(words_of(text)) for text in captions)


def _are_alike(one: Cross, other: Cross) -> bool:
    jobs = _by_job(other).names
    return _share_names(one.names, jobs) or _share_names(one.titles, jobs)


def _share_names(one: Sequence[str], other: Sequence[str]) -> bool:
    return 2 * len(set(map(folded, filled(one))) & set(map(folded, other))) >= min(len(one), len(other))


def _is_plain_title(title: str) -> bool:
    """Such as Machine or Time, but not Machine 2, nor a word that may as well name a machine."""
    if any(char.isdigit() for char in title):
        return False
    meaning = read_title(title).meaning
    is_machine = meaning == "machine" and not like_a_machine(title)
    return is_machine or meaning in ("time", "per_piece", "from", "to") or is_about_setups(title)


def _is_nearly_routes(part: Part) -> bool:
    return (
        isinstance(part, Header)
        and part.layout == OPERATIONS
        and len(part.meanings & {"job", "step", "machine", "time"}) > 1
    )
