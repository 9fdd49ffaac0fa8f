"""Where every part is at every moment of repetition 0. The browser repeats it, so more cycles cost nothing here."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from engine.analysis.cycles import Activity, resources_of, spans_of
from engine.analysis.metrics import schedule_of, stays_of
from engine.charts import style
from engine.charts.gantt_view import MachineRows
from engine.charts.window import most_cycles
from engine.model import InputError, Move, Result
from engine.model.wording import counted, part_names

MOST_OPERATIONS = 2500
MOST_MACHINES = 60
STATES = {Activity.LOADED: "carried", Activity.EMPTY: "fetching", Activity.SETUP: "preparing"}


class Leg(NamedTuple):
    """A stretch of time in one state, from `place` to `target`, which differ only for the robot.

    A part is `waiting` in a buffer, in `setup`, `processing` or `blocked` on a machine, or `carried`. Without the part,
    its machine is `preparing` for it, or the robot is `fetching` it.
    """

    part: tuple[str, int]
    state: str
    place: str
    target: str
    begin: Fraction
    end: Fraction


def floor_scene(result: Result, cycles: int = 3, start_up: bool = False) -> dict[str, Any]:
    """What `playFloor` takes. Parts and places are numbered, and names are raw text."""
    shop, schedule, cyclic = result.instance, schedule_of(result), result.variant.cyclic
    if shop.operation_count > MOST_OPERATIONS or len(shop.machines) > MOST_MACHINES:
        raise InputError(
            f"the shop floor shows up to {MOST_OPERATIONS:,} operations on {MOST_MACHINES} machines, "
            f"and this shop has {shop.operation_count:,} on {len(shop.machines):,}"
        )
    if not schedule.value:
        raise InputError("nothing in this schedule takes any time, so there is nothing to play")
    asked = cycles if cyclic else 1
    shown = min(asked, most_cycles(result))
    places, names, colours = MachineRows(result).of_place, part_names(shop), style.job_colours(shop)
    number, stays = {part: index for index, part in enumerate(names)}, stays_of(schedule)
    return {
        "period": float(schedule.value),
        "cyclic": cyclic,
        "cycles": shown,
        "startUp": start_up,
        "unit": shop.time_unit,
        "buffers": result.variant.buffered,
        "robot": result.variant.robot,
        "note": f"Playing {shown} of {counted(asked, 'cycle')}. More bars would be slow." if shown < asked else "",
        "places": [{"name": place, "station": place not in shop.machines} for place in places],
        "parts": [
            {
                "name": name,
                "job": job,
                "colour": colours[job],
                "ink": style.ink_on(colours[job]),
                "exit": float(stays[job, copy][1]),
            }
            for (job, copy), name in names.items()
        ],
        "legs": [
            [number[leg.part], leg.state, places[leg.place], places[leg.target], float(leg.begin), float(leg.end)]
            for leg in legs_of(result)
        ],
    }


def legs_of(result: Result) -> list[Leg]:
    """The robot's moves all count, as they say where it is. Other legs count only if they take time."""
    return [leg for leg in _legs(result) if leg.end > leg.begin or leg.state == "carried"]


def _legs(result: Result) -> Iterator[Leg]:
    schedule = schedule_of(result)
    for resource in resources_of(result):
        for activity, _, row, _, begin, end in spans_of(resource, schedule):
            state = activity.lower() if resource.loaded else STATES.get(activity, activity.lower())
            stops = (row.approach_from, row.source, row.target) if isinstance(row, Move) else (row.machine,) * 3
            place, target = stops[:2] if activity is Activity.EMPTY else stops[1:]
            yield Leg((row.job, row.copy), state, place, target, begin, end)
    uses, moves = {use.key: use for use in schedule.operations}, {move.key: move for move in schedule.moves}
    for (job, copy, step), use in uses.items():
        waits = [(uses[job, copy, step - 1].leave, use.arrive)] if step > 1 else []
        if moves:
            waits = [(moves[use.key].end, use.arrive), (use.leave, moves[job, copy, step + 1].start)]
        yield from (Leg((job, copy), "waiting", use.machine, use.machine, *wait) for wait in waits)
