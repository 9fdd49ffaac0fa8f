"""Where every part is at every moment of repetition 0. The browser repeats it, so more cycles cost nothing here."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from engine.analysis.metrics import schedule_of, stays_of
from engine.charts import style
from engine.charts.gantt_view import MachineRows
from engine.charts.window import most_cycles
from engine.model import InputError, Result
from engine.model.wording import counted, part_names

MOST_OPERATIONS = 2500
MOST_MACHINES = 60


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
    uses, moves = {use.key: use for use in schedule.operations}, {move.key: move for move in schedule.moves}
    for (job, copy, step), use in uses.items():
        stretches = [("setup", use.arrive, use.start), ("processing", use.start, use.end)]
        stretches.append(("blocked", use.end, use.leave))
        if result.variant.setups == "anticipatory":
            stretches.append(("preparing", use.arrive - use.setup, use.arrive))
        if moves:
            stretches.append(("waiting", moves[use.key].end, use.arrive))
            stretches.append(("waiting", use.leave, moves[job, copy, step + 1].start))
        elif step > 1:
            stretches.append(("waiting", uses[job, copy, step - 1].leave, use.arrive))
        yield from (Leg((job, copy), state, use.machine, use.machine, begin, end) for state, begin, end in stretches)
    for move in schedule.moves:
        part = move.job, move.copy
        yield Leg(part, "fetching", move.approach_from, move.source, move.start - move.approach, move.start)
        yield Leg(part, "carried", move.source, move.target, move.start, move.end)
