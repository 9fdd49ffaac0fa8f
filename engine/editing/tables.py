"""The tables and their columns, and a shop written into them."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from engine.formats.core.numbers import exact_number
from engine.model import Instance, Job, Operation

Row = tuple[str, ...]
Rows = tuple[Row, ...]
Tables = Mapping[str, Rows]


class Column(NamedTuple):
    """`names` is "job" or "machine" if the cells name one."""

    title: str
    help: str
    names: str = ""


class Table(NamedTuple):
    title: str
    columns: tuple[Column, ...]

    @property
    def header(self) -> tuple[str, ...]:
        return tuple(column.title for column in self.columns)


# Saved workspaces hold rows in this order of columns: a change here needs a new version of their format.
TABLES = {
    "shop": Table(
        "Name and unit",
        (
            Column("Name", "What the shop is called on every page."),
            Column("Time unit", "The unit of all times, such as min. Changing it converts nothing."),
            Column("Source", "Where the data comes from."),
        ),
    ),
    "routes": Table(
        "Routes",
        (
            Column("Job", "A kind of part. A new name makes a new job.", "job"),
            Column("Step", "The place in the route. Empty is the next step; 1.5 goes between 1 and 2."),
            Column("Machine", "A new name makes a new machine.", "machine"),
            Column("Time", "The processing time on this machine, such as 4, 2.5 or 1/3."),
            Column("Optimistic", "The time if all goes well."),
            Column("Pessimistic", "The time if it goes badly."),
            Column("Longest stay", "The most time from the start until the part leaves, in a shop without storage."),
            Column("Move here", "The robot's loaded move to this step. Empty is its travel plus handling."),
        ),
    ),
    "jobs": Table(
        "Quantities",
        (
            Column("Job", "A job of the routes.", "job"),
            Column("Quantity", "How many of it one cycle makes."),
            Column("Move out", "The robot's loaded move to the output. Empty is its travel plus handling."),
        ),
    ),
    "machines": Table("Machines", (Column("Machine", "Charts list the machines in this order.", "machine"),)),
    "setups": Table(
        "Setups",
        (
            Column("Machine", "The machine that is changed over.", "machine"),
            Column("From", "The job before.", "job"),
            Column("To", "The job after.", "job"),
            Column("Time", "How long the changeover takes."),
        ),
    ),
    "robot": Table(
        "Robot",
        (
            Column("Input", "The station where parts enter. Empty is In.", "machine"),
            Column("Output", "The station where parts leave. Empty is Out.", "machine"),
            Column("Travel", "The empty trip between any two places that the travel table leaves out."),
            Column("Handling", "What picking up and putting down add to a loaded move."),
        ),
    ),
    "travel": Table(
        "Robot travel",
        (
            Column("From", "A machine or a station.", "machine"),
            Column("To", "A machine or a station.", "machine"),
            Column("Time", "The empty trip in this direction."),
        ),
    ),
    "links": Table(
        "Links",
        (
            Column("From job", "The job that leads.", "job"),
            Column("From step", "Its step, as numbered in the routes."),
            Column("To job", "The job that follows.", "job"),
            Column("To step", "Its step, as numbered in the routes."),
            Column("Lag", "The least time from the one start to the other. It may be negative."),
            Column("Height", "How many cycles later the following step is. Empty is the same cycle."),
        ),
    ),
}


def blank_shop() -> Instance:
    """The least that is a shop: one row to type over."""
    return Instance(("Machine 1",), (Job("Job 1", (Operation({"Machine 1": Fraction(1)}),)),), "New shop", "", "min")


def tables_of(shop: Instance) -> dict[str, Rows]:
    robot = shop.robot
    travel = robot.empty if robot and isinstance(robot.empty, Mapping) else {}
    one_trip = None if robot is None or isinstance(robot.empty, Mapping) else robot.empty
    return {
        "shop": (_row(shop.name, shop.time_unit, shop.source),),
        "routes": tuple(row for job in shop.jobs for row in _route(job)),
        "jobs": tuple(_row(job.name, job.quantity, job.transport_out) for job in shop.jobs),
        "machines": tuple(_row(machine) for machine in shop.machines),
        "setups": tuple((machine, *row) for machine, table in shop.setups.items() for row in _pairs(table)),
        "robot": (_row(robot.input, robot.output, one_trip, robot.handling) if robot else ("",) * 4,),
        "travel": tuple(_pairs(travel)),
        "links": tuple(_row(*link.source, *link.target, link.lag, link.height) for link in shop.links),
    }


def _route(job: Job) -> Iterator[Row]:
    for number, step in enumerate(job.operations, 1):
        for index, (machine, time) in enumerate(step.times.items()):
            of_step = (None, None) if index else (step.max_time, step.transport)
            estimates = step.optimistic.get(machine), step.pessimistic.get(machine)
            yield _row(job.name, number, machine, time, *estimates, *of_step)


def _pairs(table: Mapping[str, Mapping[str, Fraction]]) -> Iterator[Row]:
    return (_row(before, after, time) for before, row in table.items() for after, time in row.items())


def _row(*values: str | int | Fraction | None) -> Row:
    return tuple(
        "" if value is None else str(exact_number(value) if isinstance(value, Fraction) else value) for value in values
    )
