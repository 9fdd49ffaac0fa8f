"""Cross tables as tables of operations, with a row for each filled cell."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.formats.core.names import Names, folded, tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.durations import read_duration
from engine.formats.tables.cells.grid import Grid, Line, UnsavedFormula, filled
from engine.formats.tables.cells.units import stated_unit, unit_named
from engine.formats.tables.meanings.titles import read_title, words_of
from engine.formats.tables.shapes.axes import ROUTE, are_steps
from engine.formats.tables.shapes.cross import Cross, Entry
from engine.formats.tables.shapes.cross_columns import heading, inner, timed
from engine.formats.tables.shapes.unshown import shows_no_value, why_unshown
from engine.model import InputError
from engine.model.limits import MAX_CELLS, MAX_COLUMNS
from engine.model.wording import some_of

_MACHINE_AND_TIME = re.compile(r"\(?\s*([^\W\d][^(),;:/=]*?)\s*[(,;:/= ]\s*(\d[\d.,:]*(?: ?[^\W\d]+)?)\s*\)?")
_BETWEEN_NAMES = (r"-*>|[,;→]| [-–] ", r"[-–,;→>/]+", r"[-–,;→>/ ]+", "")
_TWO_NUMBERS = re.compile(r"\s*\d[\d.,]{0,19} ?/ ?\d[\d.,]{0,19}\s*")
_PIECES = "pcs?|pieces?|parts?|units?|stück|stk|pièces?|piezas?"
_RATE = re.compile(
    rf"(?i)\b({_PIECES})\.? ?(/|per|pro|je|par|por) ?(h|hr|hour|min|minute|std|stunde|heure|hora|shift|day)\b"
)
_PER_PIECES = re.compile(rf"(?i)\b(?:per|pro|je|par|por) (?:(10+)|{_PIECES})\b")
LONG_FORM = "give a row for each step, with the columns job, step, machine and time"


class _Step(NamedTuple):
    """`job` is the place of its row in the cross table."""

    job: int
    machine: str
    time: Entry
    measure: str = ""
    setup: str = ""


def routes_by_machine(cross: Cross, setups: Cross | None, given: Container[str], notes: list[str]) -> Grid:
    """A column for each machine. With a column of steps, the machines of one row are alternatives.

    A column whose title is `given` a meaning by the user is no machine.
    """
    headings = {at: heading(cross.titles[at]) for at in timed(cross) if cross.titles[at].casefold() not in given}
    if "" in (own.name for own in headings.values()):
        raise InputError("it looks like a matrix of jobs and machines, but a column has no title: name its machine")
    machines = {at: own for at, own in headings.items() if own.role == "time"}
    if len(Names(own.name for own in machines.values())) < len(machines):
        raise InputError(f"it looks like a matrix with several times for each job and machine: {LONG_FORM}")
    numbering = [
        at for at, title in enumerate(cross.titles) if read_title(title).meaning == "step" and at not in headings
    ]
    # With one row for each job, a sequence or a position is that of the jobs.
    one_each = len(set(filled(cross.names))) == len(cross.names)
    ranks = [at for at in numbering if one_each and re.search("(?i)se[qc]|pos", cross.titles[at])]
    alternatives = numbering != ranks
    if not alternatives:
        _require_each_job_once(cross)
    before = _setups(cross, True) | (_setups(setups, False) if setups else {})
    steps = [
        _Step(job, own.name, row[at], own.measure, before.pop((folded(cross.names[job]), folded(own.name)), ""))
        for job, row in enumerate(cross.rows)
        for at, own in machines.items()
        if not row[at].is_gap
    ]
    if stray := [place for place, text in before.items() if not _is_zero(text)]:
        raise InputError(f"there is a setup, but no time, for the job and machine {' and '.join(stray[0][:2])}")
    listed = [own.name for own in machines.values()]
    how = (
        "the machines that have a time in a row are that step's alternatives"
        if alternatives
        else f"each job visits the machines where it has a time, in the order {some_of(listed)}"
    )
    notes.append(f"{cross.grid.name} is read as a matrix of jobs and machines: {how}")
    if any(_is_zero(step.time.text) for step in steps):
        notes.append(f"{cross.grid.name}: a time of 0 is taken to mean that the job does not use the machine")
    kept = [step for step in steps if not _is_zero(step.time.text) or (step.setup and not _is_zero(step.setup))]
    return _grid(cross, kept, [*headings, *ranks], notes)


def routes_in_cells(cross: Cross, notes: list[str]) -> Grid:
    """A column for each step, with cells such as `Saw (5)`."""
    _require_each_job_once(cross)
    columns, steps = inner(cross), []
    for job, row in enumerate(cross.rows):
        for entry in (row[at] for at in columns if not row[at].is_gap):
            if not (pair := machine_and_time(entry.text)):
                found = f"row {entry.row} has {tidy(entry.text)[:40]!r}"
                raise InputError(f"it looks like a machine and a time in each cell, as in 'Saw (5)', but {found}")
            steps.append(_Step(job, pair[0], Entry(entry.row, pair[1])))
    return _grid(cross, steps, columns, notes)


def machine_and_time(text: str) -> tuple[str, str] | None:
    """`Press 2` is only a machine."""
    pair = _MACHINE_AND_TIME.fullmatch(tidy(text)[:200])
    return (pair[1], pair[2]) if pair and re.search(r"[(,;:/=]", text) else None


def routes_of_pair(times: Cross, order: Cross, notes: list[str], by_machine: bool = False) -> Grid:
    """One table has each job's machines in order, and the other its times, by step or by machine."""
    for cross in (times, order):
        _require_each_job_once(cross)
    places, columns = {folded(name): at for at, name in enumerate(order.names)}, timed(times)
    if odd := sorted(places.keys() ^ set(map(folded, times.names))):
        name = next(name for name in (*times.names, *order.names) if folded(name) == odd[0])
        raise InputError(f"it looks like the times for {order.grid.name}, but only one of them has the job {name!r}")
    names = [heading(times.titles[at]).name for at in columns]
    by_step = not by_machine and (are_steps(names) or all(name.isdecimal() for name in names))
    routes = _routes(order, by_step)
    steps: list[_Step] = []
    for job, name in enumerate(times.names):
        route, entries = routes[places[folded(name)]], [times.rows[job][at] for at in columns]
        pairs = _by_step(route, len(entries)) if by_step else _by_machine(route, names, order)
        for machine, at in pairs:
            if not machine and (entries[at].is_gap or _is_zero(entries[at].text)):
                continue
            if not machine or entries[at].is_gap:
                what = f"no time on {machine}" if machine else f"no machine for the time under {names[at]}"
                raise InputError(f"it looks like the times for {order.grid.name}, but {tidy(name)} has {what}")
            steps.append(_Step(job, machine, entries[at], heading(times.titles[columns[at]]).measure))
    how = "step by step" if by_step else "machine by machine"
    notes.append(
        f"{order.grid.name} is read as each job's machines in order, and {times.grid.name} as its times, {how}"
    )
    further = [at for at in range(len(order.titles)) if at not in inner(order) and order.titles[at] not in times.titles]
    rows = [
        [*row, *(order.rows[places[folded(n)]][at] for at in further)]
        for n, row in zip(times.names, times.rows, strict=True)
    ]
    return _grid(
        replace(times, titles=[*times.titles, *(order.titles[at] for at in further)], rows=rows), steps, columns, notes
    )


def listed_order(cross: Cross) -> tuple[Cross, Cross] | None:
    """The times and the machines in order, if a column lists each job's route, as in `Mill - Saw` or `2,1`."""
    machines = [heading(cross.titles[at]).name for at in timed(cross)]
    for at, title in enumerate(cross.titles):
        if not ROUTE.fullmatch(words_of(title)):
            continue
        routes = [[Entry(row, name) for name in _listed(text, machines)] for row, text in cross.column(at)]
        if (longest := max(map(len, routes), default=0)) > 1:
            rows = [route + [Entry(0, "")] * (longest - len(route)) for route in routes]
            grid = replace(cross.grid, name=f"the column {title!r}")
            order = Cross(grid, "", cross.names, [f"Step {step + 1}" for step in range(longest)], rows)
            others = [other for other in range(len(cross.titles)) if other != at]
            return cross.keeping(range(len(cross.names)), others), order
    return None


def _listed(text: str, machines: Sequence[str]) -> list[str]:
    """A hyphen or a space may also be part of a name, and names of one character may stand side by side."""
    known = {folded(name) for name in machines} | set(map(_number, machines))
    ways = [filled(re.split(marks, tidy(text)[:MAX_COLUMNS])) for marks in _BETWEEN_NAMES]
    return next((way for way in ways if all(folded(name) in known for name in way)), ways[1])


def _routes(order: Cross, times_by_step: bool) -> list[list[str]]:
    """Each job's machines, with an empty name for a gap. Under the names of machines, numbers are their turns."""
    columns = inner(order)
    titles = [order.titles[at] for at in columns]
    entries = [[row[at] for at in columns] for row in order.rows]
    if broken := next((entry for row in entries for entry in row if shows_no_value(entry.text)), None):
        raise InputError(f"in row {broken.row} of {order.grid.name}, a machine is {why_unshown(broken.text)}")
    routes = [["" if entry.is_gap and entry.text != "X" else tidy(entry.text) for entry in row] for row in entries]
    numbers = all(parse_whole(text) is not None for route in routes for text in filled(route))
    counted = all(title[-1:].isdecimal() for title in titles)
    if not numbers or are_steps(titles) or all(title.isdecimal() for title in titles) or (counted and times_by_step):
        return routes
    turns = [sorted((parse_whole(t) or 0, name) for t, name in zip(row, titles, strict=True) if t) for row in routes]
    if counted and any(
        [_number(name) for _, name in own] != [number for text in route if (number := _number(text))]
        for own, route in zip(turns, routes, strict=True)
    ):
        raise InputError(
            f"the numbers in {order.grid.name} could be each step's machine, or each machine's turn: "
            "title its columns Step 1, Step 2 and so on, with the machines under them"
        )
    from_zero = all([turn for turn, _ in own] == list(range(len(titles))) for own in turns)
    turns = [[(turn, name) for turn, name in own if turn or from_zero] for own in turns]
    if any(len(dict(own)) < len(own) for own in turns):
        raise InputError(f"{order.grid.name} looks like each machine's turn in a route, but a job has one turn twice")
    return [[name for _, name in own] for own in turns]


def _by_step(route: Sequence[str], count: int) -> Iterator[tuple[str, int]]:
    if any(route[count:]):
        raise InputError(f"it looks like the times for a table of machines, but has only {count} of its steps")
    return ((route[at] if at < len(route) else "", at) for at in range(count))


def _by_machine(route: Sequence[str], names: Sequence[str], order: Cross) -> list[tuple[str, int]]:
    """A machine goes by its name, or by the number at the end of it. Those off the route follow, without a name."""
    places = {_number(name): at for at, name in enumerate(names)} if len(set(map(_number, names))) == len(names) else {}
    places |= {folded(name): at for at, name in enumerate(names)}
    if unknown := [machine for machine in filled(route) if folded(machine) not in places]:
        raise InputError(
            f"it looks like times by machine, but has no column for {unknown[0]!r} of {order.grid.name}; "
            "if the times go by step, title the columns Step 1, Step 2 and so on"
        )
    visited = [places[folded(machine)] for machine in filled(route)]
    return [(names[at], at) for at in visited] + [("", at) for at in range(len(names)) if at not in visited]


def _number(name: str) -> str:
    return found[1] if (found := re.search(r"0*(\d+)$", name)) else ""


def _setups(cross: Cross, titled: bool) -> dict[tuple[str, str], str]:
    """By job and machine: the columns that are `titled` so, or else all."""
    found: dict[tuple[str, str], str] = {}
    for at in timed(cross):
        own = heading(cross.titles[at])
        if own.role == "setup" or not titled:
            _require_each_job_once(cross)
            measure = own.measure or _unit(cross).partition("/")[0]
            entries = (
                (name, entry) for name, entry in zip(cross.names, cross.column(at), strict=True) if not entry.is_gap
            )
            found |= {(folded(name), folded(own.name)): _measured(entry.text, measure) for name, entry in entries}
    return found


def _require_each_job_once(cross: Cross) -> None:
    counts = Counter(map(folded, cross.names))
    for name, row in zip(cross.names, cross.rows, strict=True):
        if counts[folded(name)] > 1 or not name:
            found = f"{tidy(name)!r} comes twice" if name else f"row {row[0].row} has a time without a job"
            raise InputError(f"it looks like a matrix with one line for each job, but {found}: {LONG_FORM}")


def _is_zero(text: str) -> bool:
    return (found := read_duration(text, ".")) is not None and not found.amount


def _unit(cross: Cross) -> str:
    stated = (
        heading(text).measure or stated_unit(text) or (len(text) > 1 and unit_named(text)) for text in cross.captions
    )
    return next(filter(None, stated), "") or ""


def _measure(cross: Cross) -> str:
    """What the captions say the numbers are, such as min, s per piece or pcs/h."""
    captions, unit = "\n".join(text[:200] for text in cross.captions), _unit(cross)
    if rate := _RATE.search(captions):
        return rate[0]
    per = _PER_PIECES.search(captions)
    return f"{unit} per {per[1] or 'piece'}".strip() if per and (not unit or unit_named(unit)) else unit


def _measured(text: str, measure: str) -> str:
    bare = not isinstance(text, UnsavedFormula) and re.fullmatch(r"[\d\s.,/]+", text)
    return type(text)(f"{text} {measure}") if bare and measure else text


def _grid(cross: Cross, steps: Sequence[_Step], taken: Iterable[int], notes: list[str]) -> Grid:
    """The other columns go with each of their job's steps, under their own titles."""
    further = sorted(set(range(len(cross.titles))).difference(taken))
    if not steps:
        raise InputError("it looks like a matrix of jobs and machines, but has no times: give one for each step")
    pairs = [step.time for step in steps if _TWO_NUMBERS.fullmatch(step.time.text)]
    if 2 * len(pairs) > len(steps):
        found = f"such as {tidy(pairs[0].text)!r} in row {pairs[0].row}"
        raise InputError(f"it looks like a matrix with two numbers in each cell, {found}: {LONG_FORM}")
    if len(steps) * len(further) > MAX_CELLS:
        raise InputError(f"with a row for each time, it passes the limit of {MAX_CELLS:,} cells")
    usual = _measure(cross)
    measures = {step.measure or usual for step in steps}
    common = measures.pop() if len(measures) == 1 else ""
    with_setups = any(step.setup for step in steps)
    header = ["job", "machine", f"time ({common})" if common else "time", *(cross.titles[at] for at in further)]
    lines: list[Line] = [(0, [*header, "setup"] if with_setups else header)]
    names: list[str] = []
    for name in cross.names:
        names.append(name or "".join(names[-1:]))
    for step in steps:
        time = step.time.text if common else _measured(step.time.text, step.measure or usual)
        cells = [names[step.job], step.machine, time, *(cross.rows[step.job][at].text for at in further)]
        lines.append((step.time.row, [*cells, step.setup] if with_setups else cells))
    if idle := sorted(set(names).difference(names[step.job] for step in steps)):
        notes.append(f"{cross.grid.name}: without a time, {some_of(idle)} {'is' if len(idle) == 1 else 'are'} left out")
    return replace(cross.grid, lines=lines, separator=cross.grid.separator.replace(",", ""))
