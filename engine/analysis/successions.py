"""What each unit and the robot meet, one after another, in a shop that starts empty and runs for some cycles."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Generic, NamedTuple, TypeVar

from engine.analysis.metrics import schedule_of
from engine.model import Move, Result, Rotation, ScheduledOperation

Row = TypeVar("Row", ScheduledOperation, Move)


class Turn(NamedTuple, Generic[Row]):
    """One repetition of an operation or a move."""

    row: Row
    repetition: int


class Succession(NamedTuple, Generic[Row]):
    """`turn` is the next after `before`. In a running shop the `skipped` turns lie between, but their parts are of
    repetitions that are not made. Before a first turn they go back a whole round."""

    before: Turn[Row] | None
    skipped: Sequence[Turn[Row]]
    turn: Turn[Row]


def unit_successions(result: Result, cycles: int) -> Iterator[Succession[ScheduledOperation]]:
    """Unit by unit, in time order."""
    schedule = schedule_of(result)
    rows = {row.key: row for row in schedule.operations}
    for order in schedule.machine_orders.values():
        for (first, size), group in groupby((rows[key] for key in order), lambda row: (row.unit.first, row.unit.size)):
            ring = list(group)
            laps = _laps(result, [(row.arrive, row.leave, row.unit) for row in ring])
            for unit in range(first, first + size):
                ahead = unit - ring[0].unit.at(0)
                yield from _successions(result, ring, [lap + ahead for lap in laps], size, cycles)


def robot_successions(result: Result, cycles: int) -> Iterator[Succession[Move]]:
    schedule = schedule_of(result)
    moves = {move.key: move for move in schedule.moves}
    if ring := [moves[key] for key in schedule.robot_order]:
        laps = _laps(result, [(move.start, move.end, Rotation()) for move in ring])
        yield from _successions(result, ring, laps, 1, cycles)


def _laps(result: Result, stays: Sequence[tuple[Fraction, Fraction, Rotation]]) -> list[int]:
    """Which repetition of each stay one unit meets on its way round, from repetition 0 of the first."""
    if not result.variant.cyclic:
        return [0] * len(stays)
    laps, cycle = [0], schedule_of(result).value
    for (_, end, before), (begin, _, after) in pairwise(stays):
        earliest = laps[-1] - (begin - end) // cycle
        laps.append(earliest + (before.at(laps[-1]) - after.at(earliest)) % after.size)
    return laps


def _successions(
    result: Result, ring: Sequence[Row], laps: Sequence[int], size: int, cycles: int
) -> Iterator[Succession[Row]]:
    rounds = range(-max(laps) // size - 1, (cycles - min(laps)) // size + 1) if result.variant.cyclic else range(1)
    before: Turn[Row] | None = None
    skipped: list[Turn[Row]] = []
    for turn in (Turn(row, lap + each * size) for each in rounds for row, lap in zip(ring, laps, strict=True)):
        if 0 <= turn.repetition < cycles:
            yield Succession(before, skipped if before else skipped[-len(ring) :], turn)
            before, skipped = turn, []
        else:
            skipped.append(turn)
