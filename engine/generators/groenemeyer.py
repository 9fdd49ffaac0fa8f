"""Robot cells without storage, with travel times from a random floor plan."""

import math
from collections.abc import Sequence
from fractions import Fraction

from engine.generators.draws import Draws
from engine.generators.recipe import (
    LONGEST_TIME,
    Parameter,
    Recipe,
    job_count,
    machine_count,
    numbered,
    step_times,
    time_range,
)
from engine.model import InputError, Instance, Job, Operation, Robot

FLOOR_SIDE = 1000


def build(
    draws: Draws,
    jobs: int,
    machines: int,
    min_time: int,
    max_time: int,
    min_travel: int,
    max_travel: int,
    min_handling: int,
    max_handling: int,
    window: int,
    min_setup: int,
    max_setup: int,
) -> Instance:
    """Each job visits each machine once. A setup depends on the step that follows it, not on the one before."""
    if window > max_time - min_time:
        raise InputError(f"a pick-up window of {window} does not fit between steps of {min_time} and {max_time}")
    job_names, machine_names = numbered("J", jobs), numbered("M", machines)
    robot = Robot("In", "Out", travel_table(draws, ["In", *machine_names, "Out"], min_travel, max_travel))

    def carry(here: str, there: str) -> Fraction:
        return robot.travel(here, there) + draws.time(min_handling, max_handling)

    def step(before: str, machine: str) -> Operation:
        time = draws.between(min_time, max_time - window)
        longest_stay = draws.time(time + window, max_time) if window else None
        return Operation({machine: Fraction(time)}, longest_stay, carry(before, machine))

    def job(name: str) -> Job:
        route = draws.shuffled(machine_names)
        steps = tuple(map(step, [robot.input, *route], route))
        return Job(name, steps, transport_out=carry(route[-1], robot.output))

    def setup_table() -> dict[str, dict[str, Fraction]]:
        row = {after: draws.time(min_setup, max_setup) for after in job_names}
        return {before: dict(row) for before in job_names}

    routes = tuple(map(job, job_names))
    setups = {machine: setup_table() for machine in machine_names} if max_setup else {}
    return Instance(machine_names, routes, setups=setups, robot=robot)


def travel_table(draws: Draws, places: Sequence[str], shortest: int, longest: int) -> dict[str, dict[str, Fraction]]:
    """Scatter the places over a square whose diagonal takes `longest - shortest`, and add `shortest` to each trip.

    Times are rounded up, which keeps the triangle inequality.
    """
    spots = {place: (draws.between(0, FLOOR_SIDE), draws.between(0, FLOOR_SIDE)) for place in places}

    def trip(here: str, there: str) -> Fraction:
        squared = sum((a - b) ** 2 for a, b in zip(spots[here], spots[there], strict=True))
        share_of_diagonal = math.sqrt(squared / 2) / FLOOR_SIDE
        return Fraction(shortest + math.ceil(share_of_diagonal * (longest - shortest)))

    return {here: {there: trip(here, there) for there in places if there != here} for here in places}


RECIPE = Recipe(
    name="groenemeyer",
    title="Robot cell",
    help="One robot carries every part between machines that stand at random on the floor, with no storage.",
    source="Groenemeyer 2012, section 4.4",
    parameters=(
        job_count(5, high=50),
        machine_count(3),
        *step_times(10, 99),
        *time_range("travel", "empty trip", 1, 8, "The robot's time between two places, without a part."),
        *time_range("handling", "handling", 1, 4, "What a trip takes longer with a part.", low=0),
        Parameter(
            "window", "Pick-up window", 0, 0, LONGEST_TIME, "A finished part may wait at least this long; 0: no limit."
        ),
        *time_range("setup", "setup", 0, 0, "The time to get a machine ready for a step; 0: none.", low=0),
    ),
    settings={"buffers": "blocking", "robot": True, "height": 2},
    build=build,
)
