"""Which way round a cross table stands, and which of its rows and columns are jobs and machines."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.formats.core.names import tidy
from engine.formats.core.reading import IGNORE, Question, Reading
from engine.formats.tables.cells.durations import read_duration
from engine.formats.tables.cells.grid import filled
from engine.formats.tables.meanings.titles import REMARK, read_title, words_of
from engine.formats.tables.shapes.axes import (
    FACTS,
    LOADS,
    OF_MACHINES,
    ROUTE,
    STEP,
    SUMS,
    are_steps,
    axes_in,
    like_a_machine,
    likeness_to_jobs,
)
from engine.formats.tables.shapes.cross import Cross, Entry
from engine.formats.tables.shapes.stacked import is_measure
from engine.model import InputError
from engine.model.wording import some_of

CORNER = "column A"
"""What a question calls a corner without a title."""
_OF_JOBS = ("quantity", "demand", "lot", "family", "order", "order_qty", "transport_out")
_AMOUNTS = re.compile(r"amount|units|batch(es)?|lots?|los|lote|parts|orders|required|output|unidades|stuck|stk")
_MEASURE = re.compile(r" ?(?:[(\[]([^()\[\]]*)[)\]]| in (\w+)|[ _](min|mins|minutes|sec|hrs|hours))$")
_RUN = r"(?:(?:run|processing|process|cycle)[ _])?(?:time|zeit|temps|tiempo)|run|duration|dauer"
_SETUP = r"set[- ]?up(?:[ _]time)?|changeover|rüst(?:zeit|en)|réglage|preparación"
_ROLES = [
    (role, re.compile(pattern, re.I))
    for role, words in (("setup", _SETUP), ("time", _RUN))
    for pattern in (rf"(?:{words})[ _:-]+(?:(?:on|at|auf|sur|en) )?(.+)", rf"(.+?)[ _:-]+(?:{words})")
]


class Heading(NamedTuple):
    """`Saw setup (min)` has the name Saw, the role setup and the measure min."""

    name: str
    role: str = "time"
    measure: str = ""


def heading(title: str) -> Heading:
    found = _MEASURE.search(title)
    measure = found[found.lastindex or 0] if found else ""
    name, measure = (title[: found.start()], measure) if found and is_measure(measure) else (title, "")
    if not STEP.fullmatch(words_of(name)) and read_title(name).meaning not in ("time", "setup"):
        for role, pattern in _ROLES:
            if named := pattern.fullmatch(name):
                return Heading(named[1], role, measure)
    return Heading(name, measure=measure)


def is_further(title: str) -> bool:
    """Whether it heads a column that a table of operations has too, or would leave out."""
    name = heading(title).name
    if ROUTE.fullmatch(words_of(name)):
        return True
    if re.search(r"\d$", name) and like_a_machine(name):
        return False
    known = read_title(title).meaning in (*_OF_JOBS, "job", "step", "batch", "base", REMARK)
    return known or any(words.fullmatch(words_of(name)) for words in (FACTS, _AMOUNTS))


def inner(cross: Cross) -> list[int]:
    """The columns of machines or steps."""
    return [at for at, title in enumerate(cross.titles) if STEP.fullmatch(words_of(title)) or not _is_aside(title)]


def timed(cross: Cross) -> list[int]:
    """Those of them that hold times, or nothing."""
    entries = {at: [entry for entry in cross.column(at) if not entry.is_gap] for at in inner(cross)}
    return [at for at, own in entries.items() if not own or any(entry.is_value for entry in own)]


def jobs_are_rows(cross: Cross) -> bool | None:
    """None if nothing tells."""
    names, titles = filled(cross.names), [heading(cross.titles[at]).name for at in inner(cross)]
    if are_steps(titles) != are_steps([name for name in names if not _is_aside(name)]):
        return are_steps(titles)
    axes, looks = axes_in(cross.corner), likeness_to_jobs(names) - likeness_to_jobs(titles)
    # A lone `Jobs` in the corner may also head the row beside it.
    if axes and abs(looks) < 1.5:
        by_rows = axes[0] == "job"
        return None if len(axes) == 1 and (-looks if by_rows else looks) > 0.75 else by_rows
    if top := axes_in(cross.over):
        return top[0] != "job"
    further = [any(read_title(text).meaning in _OF_JOBS for text in side) for side in (cross.titles, names)]
    return looks > 0 if abs(looks) >= 0.5 else further[0] if further[0] != further[1] else None


def upright(cross: Cross, reading: Reading) -> Cross:
    """With a row for each job. The user can overrule the guess, and is asked where there is none."""
    subject = cross.corner or CORNER
    given = {title.strip().casefold(): meaning for title, meaning in reading.hints.columns.items()}
    options = {"job": "the jobs", "machine": "the machines"}
    answer = given.get(subject.casefold())
    if answer not in options:
        answer = {True: "job", False: "machine", None: None}[jobs_are_rows(cross)]
    names = some_of([tidy(name)[:30] for name in filled(cross.names)], most=3)
    question = Question("column", f"What are {names} in {cross.grid.name}?", options, answer, subject)
    otherwise = (
        f"it looks like a matrix of jobs and machines, but does not say which of the two {names} are: "
        f'write Job or Machine above them, or give --column "{subject}=job" or --column "{subject}=machine"'
    )
    return cross if reading.ask(question, otherwise) == "job" else turned(cross)


def ask_about_amounts(cross: Cross, reading: Reading) -> None:
    """Beside a matrix, a vague title such as Amount or Units may well say how many to make."""
    given = {title.strip().casefold() for title in reading.hints.columns}
    options = {"quantity": "how many a cycle makes", "lot": "the lot size", "demand": "the demand", IGNORE: "not used"}
    for at, title in enumerate(cross.titles):
        is_vague = _AMOUNTS.fullmatch(words_of(title)) and read_title(title).meaning in ("", "unit", "units")
        if is_vague and title.casefold() not in given and any(entry.is_value for entry in cross.column(at)):
            question = Question(
                "column", f"What does the column “{title}” of {cross.grid.name} hold?", options, None, title
            )
            answers = " or ".join(f'--column "{title}={meaning}"' for meaning in options)
            reading.ask(question, f"the column {title!r} looks like a number of pieces; give {answers}")


def turned(cross: Cross) -> Cross:
    kept = [at for at, title in enumerate(cross.titles) if not is_further(title) or _is_of_machines(title)]
    return cross.keeping(range(len(cross.names)), kept).turned()


def without_sums(cross: Cross, notes: list[str]) -> Cross:
    """Also without the rows that hold only a name, such as a footer."""
    if said := next(filter(_is_of_machines, cross.names), None):
        raise InputError(
            f"it looks like a matrix of jobs and machines, in which {tidy(said)!r} is no job: give the numbers of "
            "like machines in a table with the columns machine and units, and setups in a matrix of their own"
        )
    rows = [at for at, name in enumerate(cross.names) if not _is_sum(name) and not _is_remark(name)]
    rows = [at for at in rows if not all(entry.is_gap for entry in cross.rows[at])]
    columns = [at for at, title in enumerate(cross.titles) if not _is_sum(title)]
    if times := [at for at in timed(cross) if at in columns]:
        if _adds_up([cross.titles[at] for at in times], [[cross.rows[r][c] for r in rows] for c in times]):
            columns.remove(times.pop())
        if _adds_up([cross.names[at] for at in rows], [[cross.rows[r][c] for c in times] for r in rows]):
            rows.pop()
    left = [cross.names[at] for at in sorted(set(range(len(cross.names))).difference(rows))]
    left += [title for at, title in enumerate(cross.titles) if at not in columns]
    if left:
        listed = some_of([repr(tidy(name)[:40]) if name else "a sum without a title" for name in left])
        notes.append(f"{cross.grid.name}: {listed} {'is' if len(left) == 1 else 'are'} left out, as no job or machine")
    return cross.keeping(rows, columns)


def _is_sum(title: str) -> bool:
    return bool(SUMS.fullmatch(words_of(heading(title).name)) or SUMS.fullmatch(words_of(title))) or title == "∑"


def _is_remark(name: str) -> bool:
    return read_title(name[:200]).meaning == REMARK or bool(LOADS.fullmatch(words_of(heading(name[:200]).name)))


def _is_aside(title: str) -> bool:
    return _is_sum(title) or is_further(title)


def _is_of_machines(name: str) -> bool:
    return bool(OF_MACHINES.fullmatch(words_of(name)))


def _adds_up(names: Sequence[str], lines: Sequence[Sequence[Entry]]) -> bool:
    """Whether the last line is the sum of the others. Few numbers may do so by chance, so then its name must fit."""
    if len(lines) < 3 or like_a_machine(names[-1]) or re.search(r"\d", names[-1]):
        return False
    amounts = [[found.amount if (found := read_duration(e.text, ".")) else 0 for e in line] for line in lines]
    sums = [sum(column) for column in zip(*amounts[:-1], strict=True)]
    telling = words_of(names[-1]) in ("", "load", "all", "time") or (len(sums) > 2 and len(lines) * len(sums) > 9)
    return telling and all(abs(total - last) < 1e-4 for total, last in zip(sums, amounts[-1], strict=True))
