"""Setups, robot travel and links: the tables that lead from one thing to another."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from engine.formats.core.names import Names, folded, tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.columns import Cell, Column
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.own.routes import Steps, agreed, step_label
from engine.model import InputError, Link, Robot
from engine.model.limits import MAX_SETUPS

Times = dict[str, dict[str, Fraction]]
INPUT_NAMES = ("in", "input", "inputstation", "load", "loading", "start", "entry", "source")
OUTPUT_NAMES = ("out", "output", "outputstation", "unload", "unloading", "end", "exit", "sink")
_JOB = "one of the shop's jobs"


class Known(NamedTuple):
    """What the further tables of a shop refer to. `robot` has those of its fields that are stated."""

    jobs: Names
    machines: Names
    steps: Mapping[str, Steps]
    robot: Mapping[str, Any]
    jobs_and_families: Names


def read_setups(tables: Sequence[Rows], known: Known) -> dict[str, Times]:
    """A table that names no machine holds for every machine without a table of its own."""
    jobs, machines = known.jobs_and_families, known.machines
    kind = _JOB if len(jobs) == len(known.jobs) else f"{_JOB} or families"
    setups: dict[str, Times] = {}
    common: Times = {}
    taken: dict[Hashable, Row] = {}
    for table in tables:
        for_all = not any(row.text("machine") for row in table)
        if for_all and table.rows:
            table.note("all", "it names no machine, so these setups hold on every machine that has none of its own")
        for row in table:
            machine = "every machine" if for_all else row.known("machine", machines, "one of the shop's machines")
            before, after = row.known("from", jobs, kind), row.known("to", jobs, kind)
            row.claim("to", (machine, before, after), taken, f"the setup on {machine} from {before} to {after}")
            times = common if for_all else setups.setdefault(machine, {})
            times.setdefault(before, {})[after] = row.time("time") or Fraction(0)
    if len(machines) * sum(map(len, common.values())) > MAX_SETUPS:
        raise InputError(f"over all machines there are more than the limit of {MAX_SETUPS:,} setup times")
    return {machine: setups.get(machine, common) for machine in machines} if common else setups


def read_travel(tables: Sequence[Rows], known: Known) -> Robot:
    """Stations that are not stated are told from the table. In the editor, it adds to the one time for all trips."""
    machines, typed = Names(known.machines), tables[0].ledger.typed
    stated = [known.robot[side] for side in ("input", "output") if side in known.robot]
    rows = [row for table in tables for row in table]
    others = Names()
    for place in dict.fromkeys(row.text(column) for row in rows for column in ("from", "to")):
        if not (typed and place in stated) and not machines.find(place):
            others.add(place)
    robot = replace(Robot(*_stations(list(others))), **known.robot)
    for station in {robot.input, robot.output}.difference(stated):
        if folded(station) not in INPUT_NAMES + OUTPUT_NAMES:
            tables[0].note("station", f"{station!r} is no machine, so it is read as the robot's station")
    places = Names([*machines, robot.input, robot.output])
    travel: Times = {}
    taken: dict[Hashable, Row] = {}
    for row in rows:
        kind = "a machine or a station; name two stations In and Out"
        here, there = row.known("from", places, kind), row.known("to", places, kind)
        row.claim("to", (here, there), taken, f"the travel from {here} to {there}")
        travel.setdefault(here, {})[there] = row.time("time") or Fraction(0)
    tables[0].ledger.reading.notes += places.notes("place") if typed else []
    if typed and (usual := known.robot.get("empty")) is not None:
        travel = {a: {b: usual for b in places if b != a} | travel.get(a, {}) for a in places}
    elif known.robot.get("empty"):
        tables[0].note("usual", "it takes the place of the setting robot_empty, which is not used")
    trips = [(here, there) for here, row in travel.items() for there in row if here != there]
    between_machines = sum(all(machines.find(place) for place in trip) for trip in trips)
    if not (stated or typed) and between_machines and not any(here in travel.get(there, ()) for here, there in trips):
        tables[0].note("both", "no trip is given in both directions, so each takes as long back as there")
        for here, there in trips:
            travel.setdefault(there, {})[here] = travel[here][there]
    return replace(robot, empty=travel)


def read_links(tables: Sequence[Rows], known: Known) -> tuple[Link, ...]:
    """A step goes by its label in the table of operations, or else by its number."""

    def end(row: Row, side: str) -> tuple[str, int]:
        job, text = row.known(side, known.jobs, _JOB), row.needed(column := f"{side}_step")
        if not (steps := known.steps.get(job)):
            step = parse_whole(text)
        elif (step := steps.get(step_label(text))) is None and (number := row.rows.duration(text, column)):
            step = None if number.unit else steps.get((number.amount,))
        if step is None and job and text:
            row.fault(column, f"{job} has no step {tidy(text)[:40]!r}")
        return job, step or 0

    rows = (row for table in tables for row in table)
    return tuple(Link(end(row, "from"), end(row, "to"), **agreed(("lag", "height"), "row", [row])) for row in rows)


def rows_of(times: object) -> Iterator[tuple[str, str, Fraction]]:
    """From, to and time, if `times` is a table at all."""
    for before, row in times.items() if isinstance(times, Mapping) else ():
        yield from ((before, after, time) for after, time in row.items())


def robot_row(robot: Robot | None, columns: Sequence[Column]) -> list[Cell]:
    values = (getattr(robot, column.name, None) for column in columns)
    return [None if isinstance(value, Mapping) else value for value in values]


def _stations(places: list[str]) -> tuple[str, str]:
    """The input and the output, among the places that are no machine. A single station is both."""
    if len(places) == 1 and folded(places[0]) not in INPUT_NAMES[:2] + OUTPUT_NAMES[:2]:
        return places[0], places[0]
    return (
        next((place for place in places if folded(place) in INPUT_NAMES), "In"),
        next((place for place in places if folded(place) in OUTPUT_NAMES), "Out"),
    )
