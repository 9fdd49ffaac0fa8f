"""What a Gantt chart is asked to show, and the row on which each span lies."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from engine.analysis.cycles import Activity, Span, resources_of, spans_of
from engine.analysis.metrics import schedule_of
from engine.charts import style
from engine.graph import Kind, Resource
from engine.model import Move, Result, Rotation, Schedule
from engine.model.schedule import StepKey
from engine.model.wording import numbered, part_names

FEW = 12
"""Of more units or members than this, those that are never used get no lane."""
MOST_LANES = (24, 120)
"""Of one machine or pool, and of all that have several. Beyond them, the largest are counted in one row each."""
MOST_LANES_IF_ASKED = (600, 600)


@dataclass(frozen=True)
class GanttView:
    """`by` is machine or job. `follow` is a repetition, beside which the others fade.

    `until` ends the time axis in place of `cycles`, so that several charts can share one. `width` is the chart's share
    of the page's width, which tells how much of a label fits. `every_lane` asks for lanes however many they are.
    `since` zooms in: the axis begins there, and parts that are wide enough have bars of their own.
    """

    cycles: int = 3
    by: str = "machine"
    start_up: bool = False
    follow: int | None = None
    critical: bool = False
    until: float | None = None
    width: float = 1
    every_lane: bool = False
    since: float | None = None


class Spot(NamedTuple):
    """The first row of a resource or station, and how its units or members take turns."""

    row: int
    turns: Rotation = Rotation()


class Row(NamedTuple):
    """A station has no resource. A `counted` row has no bars, and shows how much of its resource is taken."""

    name: str
    resource: Resource | None = None
    counted: bool = False


class MachineRows:
    """A lane for each unit of a machine, between the robot's stations, and a row for each store beside its machines.

    Then come the robot, a lane for each member of a pool, and the cap on work in progress.
    """

    def __init__(self, result: Result, every_lane: bool = False) -> None:
        resources, machines = _in_order(result), result.instance.machines
        self.schedule, self.cyclic = schedule_of(result), result.variant.cyclic
        self.lanes = _lanes(resources, self.schedule, *(MOST_LANES_IF_ASKED if every_lane else MOST_LANES))
        """Of each resource that has bars."""
        robot = result.instance.robot if result.variant.robot else None
        self.rows = [Row(robot.input)] if robot and robot.input not in machines else []
        self.first: dict[Resource, int] = {}
        for resource in resources:
            if robot and resource.order == Kind.ROBOT and robot.output not in (*machines, robot.input):
                self.rows.append(Row(robot.output))
            self.first[resource] = len(self.rows)
            numbers = range(1, self.lanes.get(resource, 0) + 1)
            lanes = [Row(numbered(resource.name, number, resource.capacity), resource) for number in numbers]
            self.rows += lanes or [Row(style.with_capacity(resource), resource, counted=True)]
        self.of_place = {row.name: at for at, row in enumerate(self.rows) if not row.resource}
        self.of_place |= {each.name: row for each, row in self.first.items() if each.order == Kind.MACHINE}
        self.with_bars, self.count = list(self.lanes), len(self.rows)
        self.axis = style.row_axis([row.name for row in self.rows])
        has_spares = any(lanes < resource.capacity for resource, lanes in self.lanes.items())
        self.note = "Units and members that are never used have no lane." if has_spares else ""

    def row(self, span: Span) -> int | None:
        return self.lane(Spot(self.first[span.resource], span.turns), span.repetition)

    def lane(self, spot: Spot, repetition: int) -> int:
        return spot.row if self.rows[spot.row].counted else spot.row + spot.turns.at(repetition) - 1

    @cached_property
    def units(self) -> dict[StepKey, Spot]:
        """Of each operation."""
        return {use.key: Spot(self.of_place[use.machine], use.unit) for use in self.schedule.operations}

    def way(self, move: Move, empty: bool = False) -> tuple[Spot, Spot]:
        """Where a move begins and ends, or the `empty` travel before it."""
        source = self.units.get((move.job, move.copy, move.step - 1)) or Spot(self.of_place[move.source])
        if not empty:
            return source, self.units.get(move.key) or Spot(self.of_place[move.target])
        before = self._moves_before[move.key]  # which may be of another repetition
        row, turns = self.way(before)[1]
        later = (move.start - move.approach - before.end) // self.schedule.value if self.cyclic else 0
        return Spot(row, replace(turns, phase=(turns.phase + later) % turns.size)), source

    @cached_property
    def _moves_before(self) -> dict[StepKey, Move]:
        moves, order = {move.key: move for move in self.schedule.moves}, self.schedule.robot_order
        return {key: moves[order[at - 1]] for at, key in enumerate(order)}


def has_more_lanes(result: Result) -> bool:
    """Whether `every_lane` changes the chart."""
    shop = result.instance
    if sum(shop.units.values()) + sum(pool.count for pool in shop.pools) <= min(MOST_LANES):
        return False
    return MachineRows(result, every_lane=True).count > MachineRows(result).count


def _in_order(result: Result) -> list[Resource]:
    """A store stands before the first machine that it feeds, or else after the last that feeds it."""
    number = {machine: at for at, machine in enumerate(result.instance.machines)}
    stores = {store.name: store for store in result.variant.stores_of(result.instance)}

    def rank(resource: Resource) -> float:
        if resource.order != Kind.STORE:
            return resource.number
        if (store := stores[resource.name]).before:
            return min(number[machine] for machine in store.before) - 0.3
        return max(number[machine] for machine in store.after or number) + 0.3

    return sorted(resources_of(result), key=rank)


def _lanes(resources: list[Resource], schedule: Schedule, most_each: int, most_in_all: int) -> dict[Resource, int]:
    lanes = {each: each.capacity for each in resources if each.order not in (Kind.STORE, Kind.WIP)}
    for resource in (resource for resource in lanes if resource.capacity > FEW):
        turns = (span.turns for span in spans_of(resource, schedule))
        lanes[resource] = max((turn.first + turn.size - 1 for turn in turns), default=1)
    several = sorted((resource for resource in lanes if lanes[resource] > 1), key=lanes.__getitem__)
    total = sum(lanes[resource] for resource in several)
    while several and (total > most_in_all or lanes[several[-1]] > most_each):
        total -= lanes.pop(several.pop())
    return lanes


class JobRows:
    """A row for each part, split into as many lanes as it has repetitions in the shop at once."""

    def __init__(self, result: Result) -> None:
        schedule, names = schedule_of(result), part_names(result.instance)
        self.lanes: dict[tuple[str, int], range] = {}
        self.count, self.note = 0, ""
        self.with_bars = [each for each in resources_of(result) if each.order not in (Kind.POOL, Kind.WIP)]
        for part, (begin, end) in schedule.stays.items():
            needed = math.ceil((end - begin) / schedule.value) if end > begin else 1
            self.lanes[part] = range(self.count, self.count + needed)
            self.count += needed
        middles = [(lanes[0] + lanes[-1]) / 2 for lanes in self.lanes.values()]
        self.axis = style.row_axis([names[part] for part in self.lanes], middles, self.count)

    def row(self, span: Span) -> int | None:
        """None for what happens without the part."""
        if span.activity in (Activity.EMPTY, Activity.SETUP) and not span.resource.loaded:
            return None
        lanes = self.lanes[span.of.job, span.of.copy]
        return lanes[span.repetition % len(lanes)]


Rows = MachineRows | JobRows
