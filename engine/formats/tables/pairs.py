"""Setups, robot travel and links: the tables that lead from one thing to another."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from engine.formats.core.names import Names, folded, tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.routes import step_label
from engine.formats.tables.rows import Row, Rows
from engine.model import InputError, Link, Robot
from engine.model.limits import MAX_HEIGHT, MAX_SETUPS

Times = dict[str, dict[str, Fraction]]
INPUT_NAMES = ("in", "input", "inputstation", "load", "loading", "start", "entry", "source")
OUTPUT_NAMES = ("out", "output", "outputstation", "unload", "unloading", "end", "exit", "sink")
_JOB = "one of the shop's jobs"


def read_setups(tables: Sequence[Rows], jobs: Names, machines: Names) -> dict[str, Times]:
    """A table that names no machine holds for every machine without a table of its own."""
    setups: dict[str, Times] = {}
    common: Times = {}
    taken: dict[Hashable, Row] = {}
    for table in tables:
        for_all = "machine" not in table.table.places
        if for_all and table.rows:
            table.note("all", "it names no machine, so these setups hold on every machine that has none of its own")
        for row in table:
            machine = "every machine" if for_all else row.known("machine", machines, "one of the shop's machines")
            before, after = row.known("from", jobs, _JOB), row.known("to", jobs, _JOB)
            row.claim((machine, before, after), taken, f"the setup on {machine} from {before} to {after}")
            times = common if for_all else setups.setdefault(machine, {})
            times.setdefault(before, {})[after] = row.time("time") or Fraction(0)
    if len(machines) * sum(map(len, common.values())) > MAX_SETUPS:
        raise InputError(f"over all machines there are more than the limit of {MAX_SETUPS:,} setup times")
    return {machine: setups.get(machine, common) for machine in machines} if common else setups


def read_travel(tables: Sequence[Rows], machines: Names, stated: Mapping[str, str], robot: Robot) -> Robot:
    """`stated` has the stations that the settings name."""
    rows = [row for table in tables for row in table]
    named = dict.fromkeys(row.text(column) for row in rows for column in ("from", "to"))
    others = Names()
    for place in named:
        if not machines.find(place):
            others.add(place)
    found = _stations(list(others))
    robot = replace(robot, input=stated.get("input", found[0]), output=stated.get("output", found[1]))
    places = Names([*machines, robot.input, robot.output])
    travel: Times = {}
    taken: dict[Hashable, Row] = {}
    for row in rows:
        kind = "a machine or a station; name two stations In and Out"
        here, there = row.known("from", places, kind), row.known("to", places, kind)
        row.claim((here, there), taken, f"the travel from {here} to {there}")
        travel.setdefault(here, {})[there] = row.time("time") or Fraction(0)
    trips = [(here, there) for here, row in travel.items() for there in row if here != there]
    between_machines = sum(all(machines.find(place) for place in trip) for trip in trips)
    if not stated and between_machines and not any(here in travel.get(there, ()) for here, there in trips):
        tables[0].note("both", "no trip is given in both directions, so each takes as long back as there")
        for here, there in trips:
            travel.setdefault(there, {})[here] = travel[here][there]
    return replace(robot, empty=travel)


def read_links(tables: Sequence[Rows], jobs: Names, steps: Mapping[str, Mapping[str, int]]) -> tuple[Link, ...]:
    """A step goes by its label in the table of operations, or by its number if that table has none."""

    def end(row: Row, side: str) -> tuple[str, int]:
        job, text = row.known(side, jobs, _JOB), row.needed(f"{side}_step")
        labels = steps.get(job, {})
        step = parse_whole(text) if "" in labels or not labels else labels.get(step_label(text))
        if step is None and job and text:
            row.fault(f"{job} has no step {tidy(text)[:40]!r}")
        return job, step or 0

    return tuple(
        Link(
            end(row, "from"),
            end(row, "to"),
            row.time("lag", signed=True) or Fraction(0),
            row.whole("height", -MAX_HEIGHT) or 0,
        )
        for table in tables
        for row in table
    )


def _stations(places: list[str]) -> tuple[str, str]:
    """The input and the output, among the places that are no machine. A single station is both."""
    if len(places) == 1 and folded(places[0]) not in INPUT_NAMES[:2] + OUTPUT_NAMES[:2]:
        return places[0], places[0]
    return (
        next((place for place in places if folded(place) in INPUT_NAMES), "In"),
        next((place for place in places if folded(place) in OUTPUT_NAMES), "Out"),
    )
