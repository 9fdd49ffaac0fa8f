"""The benchmark text formats: a line `jobs machines`, then one line for each job."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from engine.formats.numbers import parse_number, parse_whole
from engine.model import InputError, Instance, Job, Operation
from engine.model.validate import instance_faults

MAX_MACHINES = 100_000


class _Line:
    """One job's numbers, taken from left to right. A wrong value is noted; a wrong count ends the line."""

    def __init__(self, words: list[str], machines: range) -> None:
        self.words, self.machines = words[::-1], machines
        self.faults: list[str] = []

    def take(self, what: str) -> str:
        if not self.words:
            raise InputError(f"it ends where {what} should follow")
        return self.words.pop()

    def count(self, things: str) -> int:
        word = self.take(f"the number of {things}")
        if (count := parse_whole(word)) is None or count < 1:
            raise InputError(f"the number of {things} is {word!r}; it must be a whole number, at least 1")
        return count

    def step(self, alternatives: int) -> Operation:
        times: dict[str, Fraction] = {}
        for _ in range(alternatives):
            machine, word = self.take("a machine"), self.take("a time")
            number, time = parse_whole(machine), parse_number(word)
            if number is None or number not in self.machines:
                self.faults.append(f"machine {machine} is not one of {self.machines[0]} to {self.machines[-1]}")
            elif f"M{number}" in times:
                self.faults.append(f"machine {machine} is listed twice for one step")
            if time is None or time < 0:
                self.faults.append(f"the time on machine {machine} is {word!r}; it must be a number, 0 or more")
            times[f"M{number}"] = time or Fraction(0)
        return Operation(times)


def read_job_shop(text: str) -> Instance:
    """Each job is `machine time` pairs. Machines count from 0."""
    return _read(text, 0, _fixed_route)


def read_flexible_shop(text: str) -> Instance:
    """Each job is its number of steps, and for each step a count of `machine time` pairs. Machines count from 1."""
    return _read(text, 1, _flexible_route)


def looks_like_benchmark(text: str) -> bool:
    _, words = next(_lines(text), (0, [""]))
    return all(parse_number(word) is not None for word in words)


def _fixed_route(line: _Line) -> Iterator[Operation]:
    while line.words and line.words != ["-1", "-1"]:
        yield line.step(1)


def _flexible_route(line: _Line) -> Iterator[Operation]:
    for step in range(1, line.count("steps") + 1):
        yield line.step(line.count(f"machines of step {step}"))
    if line.words:
        raise InputError("it goes on after its last step")


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.splitlines(), 1):
        if words := line.partition("#")[0].split():
            yield number, words


def _read(text: str, first_machine: int, route: Callable[[_Line], Iterator[Operation]]) -> Instance:
    (first, header), *rows = list(_lines(text)) or [(1, [])]
    job_count, machine_count = (parse_whole(word) or 0 for word in [*header, "", ""][:2])
    if len(header) > 3 or job_count < 1 or not 1 <= machine_count <= MAX_MACHINES:
        raise InputError(f"line {first} must hold the number of jobs and the number of machines")
    machines = range(first_machine, first_machine + machine_count)
    jobs, faults = [], []
    if len(rows) != job_count:
        faults.append(f"line {first} announces {job_count} jobs, but the lines after it hold {len(rows)}")
    for job, (number, words) in enumerate(rows, 1):
        line = _Line(words, machines)
        try:
            jobs.append(Job(f"J{job}", tuple(route(line))))
        except InputError as error:
            line.faults += error.faults
        faults += [f"line {number} (J{job}): {fault}" for fault in line.faults]
    instance = Instance(tuple(f"M{number}" for number in machines), tuple(jobs))
    if faults := faults or instance_faults(instance):
        raise InputError(faults)
    return instance
