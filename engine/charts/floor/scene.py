"""Where every part is at every moment of repetition 0. The browser repeats it, so more cycles cost nothing here."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from engine.analysis.cycles import Activity, Span, spans_of
from engine.analysis.metrics import counted_as, schedule_of
from engine.analysis.shares import KINDS
from engine.charts import style
from engine.charts.gantt_view import MachineRows, Row, Spot
from engine.charts.window import most_cycles
from engine.model import Hold, InputError, Move, Result
from engine.model.wording import counted, part_names

MOST_OPERATIONS = 2500
MOST_MACHINES = 60
MOST_HOLDERS = 80
STATES = {
    Activity.PROCESSING: "processing",
    Activity.SETUP: "setup",
    Activity.BLOCKED: "blocked",
    Activity.WAITING: "unattended",
    Activity.LOADED: "carried",
    Activity.EMPTY: "fetching",
}


class Leg(NamedTuple):
    """A stretch of time in one state, from `place` to `target`, which differ only for the robot and for a member.

    A part is `waiting` in a buffer, `stored`, or `carried`; on a machine it is `unattended`, in `setup`, `processing`
    or `blocked`. Without the part, its machine is `preparing` for it, or the robot is `fetching` it. A member of the
    pool at `place` `runs` or `sets_up` the machine at `target`, or `carries` the part, as the cap does.
    """

    part: tuple[str, int]
    state: str
    place: Spot
    target: Spot
    begin: Fraction
    end: Fraction


def floor_scene(result: Result, cycles: int = 3, start_up: bool = False) -> dict[str, Any]:
    """What `playFloor` takes. Parts and rows are numbered, and names are raw text."""
    shop, schedule, cyclic = result.instance, schedule_of(result), result.variant.cyclic
    if shop.operation_count > MOST_OPERATIONS or len(shop.machines) > MOST_MACHINES:
        raise InputError(
            f"the shop floor shows up to {MOST_OPERATIONS:,} operations on {MOST_MACHINES} machines, "
            f"and this shop has {shop.operation_count:,} on {len(shop.machines):,}"
        )
    if (holders := len(result.variant.stores_of(shop)) + len(shop.pools)) > MOST_HOLDERS:
        raise InputError(f"the shop floor shows up to {MOST_HOLDERS} stores and pools, and this shop has {holders:,}")
    if not schedule.value:
        raise InputError("nothing in this schedule takes any time, so there is nothing to play")
    asked = cycles if cyclic else 1
    shown = min(asked, most_cycles(result))
    rows, names, colours = MachineRows(result), part_names(shop), style.job_colours(shop)
    number, stays = {part: index for index, part in enumerate(names)}, schedule.stays
    cut = f"Playing {shown} of {counted(asked, 'cycle')}. More bars would be slow." if shown < asked else ""
    return {
        "period": float(schedule.value),
        "cyclic": cyclic,
        "cycles": shown,
        "startUp": start_up,
        "unit": shop.time_unit,
        "buffers": result.variant.buffered,
        "robot": result.variant.robot,
        "note": f"{cut} {rows.note and 'Units and members that are never used are left out.'}".strip(),
        "lots": "lot" in counted_as(shop),
        "rows": [_row(row) for row in rows.rows],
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
            [number[leg.part], leg.state, _spot(leg.place), _spot(leg.target), float(leg.begin), float(leg.end)]
            for leg in legs_of(result, rows)
        ],
    }


def legs_of(result: Result, rows: MachineRows) -> list[Leg]:
    """The robot's moves all count, as they say where it is. Other legs count only if they take time."""
    return [leg for leg in _legs(result, rows) if leg.end > leg.begin or leg.state == "carried"]


def _row(row: Row) -> dict[str, Any]:
    """`of` and `room` are the name and the capacity of its whole resource."""
    if (resource := row.resource) is None:
        return {"name": row.name, "kind": "station"}
    whole = {"of": resource.name, "room": resource.capacity}
    return {"name": row.name, "kind": KINDS[resource.order], "counted": row.counted, **whole}


def _spot(spot: Spot) -> list[int]:
    return [spot.row, spot.turns.first, spot.turns.size, spot.turns.phase]


def _legs(result: Result, rows: MachineRows) -> Iterator[Leg]:
    schedule = schedule_of(result)
    for resource in rows.first:
        yield from (_leg(span, rows) for span in spans_of(resource, schedule))
    uses, moves = {use.key: use for use in schedule.operations}, {move.key: move for move in schedule.moves}
    for (job, copy, step), use in uses.items() if result.variant.buffered else ():
        waits = [(uses[job, copy, step - 1].leave, use.arrive)] if step > 1 else []
        if moves:
            waits = [(moves[use.key].end, use.arrive), (use.leave, moves[job, copy, step + 1].start)]
        yield from (Leg((job, copy), "waiting", rows.units[use.key], rows.units[use.key], *wait) for wait in waits)


def _leg(span: Span, rows: MachineRows) -> Leg:
    row, place = span.of, Spot(rows.first[span.resource], span.turns)
    if isinstance(row, Move):
        state, (place, target) = STATES[span.activity], rows.way(row, empty=span.activity is Activity.EMPTY)
    elif isinstance(row, Hold):
        state = "stored" if row.purpose == "waits" else row.purpose
        target = rows.units[row.key] if row.purpose in ("runs", "sets_up") else place
    else:
        ahead = span.activity is Activity.SETUP and not span.resource.loaded
        state, target = "preparing" if ahead else STATES[span.activity], place
    return Leg((row.job, row.copy), state, place, target, span.begin, span.end)
