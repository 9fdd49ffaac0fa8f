"""What a Gantt chart is asked to show, and the row on which each span lies."""

import math
from dataclasses import dataclass

from engine.analysis.cycles import Activity, Span, resources_of
from engine.analysis.metrics import schedule_of, stays_of
from engine.charts import style
from engine.model import Result
from engine.model.wording import part_names


@dataclass(frozen=True)
class GanttView:
    """`by` is machine or job. `follow` is a repetition, beside which the others fade.

    `until` ends the time axis in place of `cycles`, so that several charts can share one. `width` is the chart's share
    of the page's width, which tells how much of a label fits.
    """

    cycles: int = 3
    by: str = "machine"
    start_up: bool = False
    follow: int | None = None
    critical: bool = False
    until: float | None = None
    width: float = 1


class MachineRows:
    """A row for each machine, between the robot's stations, and then one for each other resource."""

    def __init__(self, result: Result) -> None:
        places, others = list(result.instance.machines), resources_of(result)[len(result.instance.machines) :]
        if robot := result.instance.robot if result.variant.robot else None:
            places = list(dict.fromkeys([*([] if robot.input in places else [robot.input]), *places, robot.output]))
        self.of_place, self.count = {place: row for row, place in enumerate(places)}, len(places) + len(others)
        self.of_resource = [*map(self.of_place.get, result.instance.machines), *range(len(places), self.count)]
        self.axis = style.row_axis([*places, *(resource.name for resource in others)])

    def row(self, span: Span) -> int | None:
        return self.of_resource[span.resource.number]


class JobRows:
    """A row for each part, split into as many lanes as it has repetitions in the shop at once."""

    def __init__(self, result: Result) -> None:
        schedule, names = schedule_of(result), part_names(result.instance)
        self.lanes: dict[tuple[str, int], range] = {}
        self.count = 0
        for part, (begin, end) in stays_of(schedule).items():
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
