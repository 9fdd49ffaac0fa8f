"""The benchmark text formats: job shops, flexible job shops, Taillard's matrices, and files of several of them."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from pathlib import PurePath

from engine.formats.benchmark_setups import with_setups
from engine.formats.core.numbers import parse_number, parse_whole
from engine.formats.core.reading import Reading
from engine.model import InputError, Instance, Job, Operation
from engine.model.limits import MAX_CELLS, MAX_FAULTS, MAX_MACHINES, MAX_OPERATIONS, MAX_TEXT, first_faults
from engine.model.validate import instance_faults

Line = tuple[int, list[str]]
_NAMED = re.compile(r"(?im)^[ \t]*instance[ \t]+(\S{1,60})[ \t\r]*$")
_SIZE_AND_CAPTION = re.compile(r"(?im)^[ \t]*\d+[ \t][\d \t]+[\r\n]\s*(processing )?times[ :\r]*$")
_FLOW_CAPTION = re.compile(r"(?i)\s*processing times?\s*:?\s*")
_SIZE_IN_TWO_LINES = re.compile(
    r"(?i)\A\s*+(?:(?:[a-z#. ]{0,20}jobs|n) ?[:=]? *+)?(\d++)[ \t]*+[\r\n]\s*+"
    r"(?:(?:[a-z#. ]{0,20}machines|m) ?[:=]? *+)?(\d++)(?=[ \t]*+[\r\n])"
)
_NUMBERS = re.compile(r"(?m)^[ \t]*\d{1,12}(?:[ \t]+[\d.,]{1,20}){1,5}[ \t\r]*$")
_number = lru_cache(4096)(parse_number)
_whole = lru_cache(4096)(parse_whole)


@dataclass
class _Section:
    """One shop: its lines of numbers, of which the first holds its size, and the line of prose before them."""

    name: str = ""
    caption: str = ""
    lines: list[Line] = field(default_factory=list)
    matrices: bool = False
    flow: bool = False
    machines_first: bool = False


class _Words:
    """One job's numbers, taken from left to right. A wrong value is noted; a wrong count ends the line."""

    def __init__(self, words: list[str]) -> None:
        self.words = words[::-1]

    def take(self, what: str) -> str:
        if not self.words:
            raise InputError(f"it ends where {what} should follow")
        return self.words.pop()

    def count(self, things: str) -> int:
        word = self.take(f"the number of {things}")
        if (count := _whole(word)) is None or count < 1:
            raise InputError(f"the number of {things} is {word[:40]!r}; it must be a whole number, at least 1")
        return count

    def pairs(self, count: int) -> "Step":
        return [(self.take("a machine"), self.take("a time")) for _ in range(count)]


Step = list[tuple[str, str]]
Route = Callable[[_Words], Iterator[Step]]


def looks_like_benchmark(text: str) -> bool:
    """Somewhere near the top, a line holds only a few numbers."""
    return bool(_NUMBERS.search(_with_plain_size(text[:20_000]).replace("\r", "\n")))


def is_taillards(text: str) -> bool:
    """His first line would pass for the header of a table."""
    return bool(_SIZE_AND_CAPTION.search(_with_plain_size(text[:2000])))


def _with_plain_size(text: str) -> str:
    """The numbers of jobs and machines may have a line and a label each. Every line keeps its number."""
    if not (size := _SIZE_IN_TWO_LINES.match(text)):
        return text
    return "\n" * size[0].count("\n") + f"{size[1]} {size[2]}{text[size.end() :]}"


def read_benchmark(name: str, text: str, reading: Reading) -> Instance:
    """The layout is told from the numbers. The ending `.fjs` says flexible, and so does a third number in the size."""
    sections = {
        section.name or str(number): section for number, section in enumerate(_sections(_with_plain_size(text)), 1)
    }
    if not sections:
        raise InputError("no line holds the number of jobs and the number of machines")
    label, section = next(iter(sections.items()))
    if len(sections) > 1:
        sizes = {label: f"{label} ({' × '.join(section.lines[0][1][:2])})" for label, section in sections.items()}
        label = reading.choose_shop(sizes)
        section = sections[label]
    shop = _shop(section, PurePath(name).suffix.lower() in (".fjs", ".fjsp"), reading)
    own_name = section.name or (f"{PurePath(name).stem} {label}" if len(sections) > 1 else "")
    return replace(shop, name=own_name, source=section.caption[:MAX_TEXT] if section.name else "")


def _sections(text: str) -> list[_Section]:
    """A shop begins at a line `instance NAME`, or at the size above Taillard's `Times` or `processing times`."""
    if len(text.split(maxsplit=MAX_CELLS)) > MAX_CELLS or text.count("\n") > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} numbers or lines")
    sections, named = [_Section()], bool(_NAMED.search(text))
    for number, line in enumerate(text.splitlines(), 1):
        section, words = sections[-1], line.partition("#")[0].split()
        if not words or words[0].startswith("+++"):
            continue
        if words[0].lower().rstrip(":") == "machines":
            section.machines_first |= len(section.lines) == 1 and not (section.matrices or section.flow)
        elif title := _NAMED.match(line):
            sections.append(_Section(title[1]))
        elif section.lines and (
            (flow := _FLOW_CAPTION.fullmatch(line[:100])) or line.strip().lower().rstrip(":") == "times"
        ):
            if section.machines_first and len(section.lines) > 1:
                section.matrices = True
                continue
            size = section.lines.pop()
            name, caption = ("", "") if section.lines else (section.name, section.caption if flow else "")
            sections.append(_Section(name, caption, [size], matrices=not flow, flow=bool(flow)))
        elif _number(words[0]) is not None and (section.lines or _NUMBERS.match(" ".join(words)) or len(words) == 1):
            section.lines.append((number, words))
        elif not section.lines:
            section.caption = " ".join(words)
        elif any(_number(word) is not None for word in words[1:2]):
            section.lines.append((number, words))
    return [section for section in sections if section.lines and (section.name or not named)]


def _shop(section: _Section, is_fjs: bool, reading: Reading) -> Instance:
    (first, size), *rows = section.lines
    jobs, machines = (_whole(word) or 0 for word in [*size, ""][:2])
    if jobs < 1 or machines < 1:
        raise InputError(f"line {first} must hold the number of jobs and the number of machines")
    if jobs > MAX_OPERATIONS or machines > MAX_MACHINES:
        raise InputError(f"line {first}: the limits are {MAX_OPERATIONS:,} operations and {MAX_MACHINES:,} machines")
    if section.matrices and section.machines_first:
        rows = rows[jobs:] + rows[:jobs]
    if section.matrices or (len(rows) == 2 * jobs and _are_orders(rows[jobs:], machines)):
        if section.flow:
            reading.notes.append("each job visits its machines in the order given; an open shop would leave that free")
        return _read(first, _interleaved(first, rows, jobs, machines), jobs, machines, _fixed_route, 1)
    if section.flow and (flow := _flow_shop(section, jobs, machines, reading)):
        return flow
    layouts = [(_flexible_route, 1)] if is_fjs else [(_fixed_route, 0), (_flexible_route, 1)]
    if marked := is_fjs or len(size) == 3:
        layouts.reverse()
    shops, errors = [], {}
    for route, base in layouts:
        try:
            shops.append(_read(first, _one_line_each(rows, jobs, machines, route), jobs, machines, route, base))
        except InputError as error:
            errors[route] = error
    if not shops:
        if other := _other_layout(section, jobs, machines, layouts, reading):
            return other
        likeliest = max(errors, key=lambda route: sum(_fits(words, route) for _, words in rows[:MAX_FAULTS]))
        raise errors[_flexible_route if marked else likeliest]
    if marked and errors.get(_flexible_route):
        reading.notes.append(f"the numbers are read as a job shop, and the third on line {first} is not used")
    elif len(shops) > 1 and not marked:
        reading.notes.append(
            "the numbers are read as a job shop; if it is a flexible one, give the file the ending .fjs"
        )
    return shops[0]


def _other_layout(
    section: _Section, jobs: int, machines: int, layouts: Sequence[tuple[Route, int]], reading: Reading
) -> Instance | None:
    """For numbers that are no list of jobs. None if they are one with faults, which are then worth listing."""
    (first, _), *rows = section.lines
    for route, base in layouts:
        if len(rows) > jobs and not all(_is_job(words, machines, route) for _, words in rows[jobs:][:MAX_FAULTS]):
            try:
                shop = _read(first, rows[:jobs], jobs, machines, route, base)
            except InputError:
                continue
            return with_setups(shop, rows[jobs:], reading)
    head = [words for _, words in rows[:MAX_FAULTS]]
    # Small times pass for machines. With twice as many jobs as machines, half a job shop has this shape too.
    by_machine = len(rows) == machines and {len(words) for words in head} == {jobs} - {machines, 2 * machines}
    as_jobs = any(2 * sum(_is_job(words, machines, route) for words in head) >= len(head) for route, _ in layouts)
    if as_jobs and not (by_machine and len(layouts) > 1):
        return None
    if len(layouts) > 1 and (flow := _flow_shop(section, jobs, machines, reading)):
        return flow
    widths = {len(words) for _, words in rows}
    foreign = not any(_is_job(words, machines, route) for words in head for route, _ in layouts)
    if section.flow or (foreign and len(rows) > (1 if len(widths) == 1 else 3)):
        shape = f"a matrix of {len(rows)} × {min(widths)}" if len(widths) == 1 else f"{len(rows)} uneven lines of"
        raise InputError(
            f"it looks like {shape} numbers, which is no job shop, flexible shop or flow shop "
            f"of the {jobs} jobs and {machines} machines that line {first} announces"
        )
    return None


def _flow_shop(section: _Section, jobs: int, machines: int, reading: Reading) -> Instance | None:
    """Taillard gives a line of times for each machine, which may be wrapped. Others give one for each job."""
    (first, size), *rows = section.lines
    taillard = section.flow or len(size) == 5
    times = [(number, word) for number, words in rows for word in words]
    by_job, by_machine = (all(len(words) == width for _, words in rows) for width in (machines, jobs))
    if len(times) != jobs * machines or not (by_job or by_machine or section.flow):
        return None
    if by_job and by_machine and not taillard and jobs > 1:
        raise InputError(
            "it looks like a flow shop's times, but its lines could be the jobs or the machines: for machines, put the "
            "line 'processing times' above them; for jobs, save them as a table with a row of machine names"
        )
    by_job &= not by_machine
    own = [times[job * machines : (job + 1) * machines] if by_job else times[job::jobs] for job in range(jobs)]
    if wrong := [(number, word) for number, word in times if (time := _number(word)) is None or time < 0]:
        raise InputError(
            first_faults(f"line {n}: a time is {word[:40]!r}; it must be a number, 0 or more" for n, word in wrong)
        )
    lines = [(row[0][0], [word for at, (_, time) in enumerate(row, 1) for word in (str(at), time)]) for row in own]
    if by_job or not taillard:
        reading.notes.append(
            f"the numbers are read as a flow shop, with a line for each {'job' if by_job else 'machine'}"
        )
    return _read(first, lines, jobs, machines, _fixed_route, 1)


def _is_job(words: list[str], machines: int, route: Route) -> bool:
    """Whether the line is meant as one: it begins like a job, and most of its machines are the shop's."""
    steps: list[Step] = []
    with suppress(InputError):
        steps.extend(route(_Words(words)))
    named = [_whole(machine) for step in steps for machine, _ in step]
    return 2 * sum(number is not None and number <= machines for number in named) > len(named)


def _fits(words: list[str], route: Route) -> bool:
    try:
        return bool(list(route(_Words(words))))
    except InputError:
        return False


def _are_orders(rows: Sequence[Line], machines: int) -> bool:
    orders = ({str(number) for number in range(base, base + machines)} for base in (0, 1))
    return any(all(len(words) == machines and set(words) == order for _, words in rows) for order in orders)


def _interleaved(first: int, rows: Sequence[Line], jobs: int, machines: int) -> list[Line]:
    """Taillard's matrix of times and matrix of machines, as one line of pairs for each job."""
    if wrong := [
        f"line {number} has {len(words)} numbers, not {machines}" for number, words in rows if len(words) != machines
    ]:
        looks = f"it looks like Taillard's matrices, but no line has one number for each of the {machines} machines"
        raise InputError(looks if len(wrong) == len(rows) > 1 else first_faults(wrong))
    if len(rows) != 2 * jobs:
        raise InputError(f"line {first} announces {jobs} jobs, but the two matrices have {len(rows)} lines together")
    return [
        (number, [word for pair in zip(order, times, strict=True) for word in pair])
        for (number, times), (_, order) in zip(rows[:jobs], rows[jobs:], strict=True)
    ]


def _one_line_each(rows: list[Line], jobs: int, machines: int, route: Route) -> list[Line]:
    """Long lines may have been wrapped. If the numbers then make exactly the jobs announced, they are joined again."""
    if len(rows) <= jobs:
        return rows
    numbers = [number for number, words in rows for _ in words]
    flat = [word for _, words in rows for word in words]
    stream, joined = _Words(flat), []
    try:
        for _ in range(jobs):
            start = len(flat) - len(stream.words)
            for _ in _flexible_steps(stream) if route is _flexible_route else [stream.pairs(machines)]:
                pass
            joined.append((numbers[start], flat[start : len(flat) - len(stream.words)]))
    except InputError:
        return rows
    return rows if stream.words else joined


def _fixed_route(line: _Words) -> Iterator[Step]:
    while line.words and line.words != ["-1", "-1"]:
        yield line.pairs(1)


def _flexible_steps(line: _Words) -> Iterator[Step]:
    for step in range(1, line.count("steps") + 1):
        yield line.pairs(line.count(f"machines of step {step}"))


def _flexible_route(line: _Words) -> Iterator[Step]:
    yield from _flexible_steps(line)
    if line.words:
        raise InputError("it goes on after its last step")


def _read(first: int, rows: Sequence[Line], job_count: int, machine_count: int, route: Route, base: int) -> Instance:
    """Machines count from `base`, unless their numbers show otherwise."""
    faults = []
    if len(rows) != job_count:
        faults.append((0, f"line {first} announces {job_count} jobs, but the lines after it hold {len(rows)}"))
    routes: list[list[Step]] = []
    broken = []
    for job, (number, words) in enumerate(rows, 1):
        routes.append([])
        try:
            routes[-1].extend(route(_Words(words)))
        except InputError as error:
            broken.append((job, f"line {number} (J{job}): {error}"))
        if len(broken) > MAX_FAULTS:
            break
    used = {_whole(machine) for steps in routes for step in steps for machine, _ in step}
    base = 0 if 0 in used else 1 if machine_count in used else base
    machines = range(base, base + machine_count)
    wrong = (
        (job, f"line {rows[job - 1][0]} (J{job}): {fault}")
        for job, steps in enumerate(routes, 1)
        for step in steps
        for fault in _step_faults(step, machines)
    )
    if faults := [*faults, *islice(wrong, MAX_FAULTS + 1), *broken]:
        raise InputError(first_faults(text for _, text in sorted(faults, key=lambda fault: fault[0])))
    if sum(map(len, routes)) > MAX_OPERATIONS:
        raise InputError(f"it has more than the limit of {MAX_OPERATIONS:,} operations")
    jobs = (Job(f"J{job}", tuple(map(_operation, steps))) for job, steps in enumerate(routes, 1))
    instance = Instance(tuple(f"M{number}" for number in machines), tuple(jobs))
    if unsound := instance_faults(instance):
        raise InputError(unsound)
    return instance


def _step_faults(step: Step, machines: range) -> Iterator[str]:
    seen = set()
    for machine, word in step:
        number, time = _whole(machine), _number(word)
        if number is None or number not in machines:
            yield f"machine {machine[:40]} is not one of {machines[0]} to {machines[-1]}"
        elif number in seen:
            yield f"machine {machine} is listed twice for one step"
        if time is None or time.numerator < 0:
            yield f"the time on machine {machine[:40]} is {word[:40]!r}; it must be a number, 0 or more"
        seen.add(number)


def _operation(step: Step) -> Operation:
    return Operation({f"M{_whole(machine)}": _number(time) or Fraction(0) for machine, time in step})
