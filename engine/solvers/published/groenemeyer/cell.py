"""A shop as a robot cell, and a robot cycle as a plan."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from engine.model import Instance, Job, Operation, Plan, Robot, Variant
from engine.model.shop import Shop
from engine.orders.robot_cycle import plan_of_cycle
from engine.solvers.published.groenemeyer.state import BEST_DELAY, BEST_HEIGHT, RANDOM, Cell, Ints
from engine.solvers.run import Run, Settings


def cell_of(shop: Shop) -> Cell:
    machine_of, moves = _machine_of(shop), range(len(shop.move_part))
    source, target = np.array([shop.move_route(move, machine_of) for move in moves], np.int64).T.copy()
    loaded = [shop.move_ends(move)[1] for move in moves]
    stay = np.array([0 if use is None else shop.times[use][machine_of[use]] for use in loaded], np.int64)
    travel = np.array(shop.travel, np.int64)
    # A move that loads a machine is never directly followed by another part's move to or from that machine.
    gaps = travel[target[:, None], source]
    clash = (target[:, None] == source) | (target[:, None] == target)
    gaps[clash & (target < shop.machine_count)[:, None]] = shop.horizon
    inner = np.flatnonzero(target < shop.machine_count)
    gaps[inner, inner + 1] = stay[inner]
    most_wraps = min(shop.machine_count, max(len(part.operations) for part in shop.parts))
    heights = (shop.variant.height_of(kind) or 0 for kind in ("shop", "job"))
    shop_height, job_height = (height if height <= most_wraps else 0 for height in heights)
    return Cell(
        shop.machine_count,
        source,
        target,
        np.array([least for least, _ in shop.carry_range], np.int64),
        stay,
        gaps.min(axis=0),
        np.array(shop.move_part, np.int64),
        np.array([part.moves[0] for part in shop.parts], np.int64),
        np.array([part.moves[-1] for part in shop.parts], np.int64),
        travel,
        shop_height,
        job_height,
        shop.variant.whole_times,
    )


def plan_of(shop: Shop, cycle: Sequence[int]) -> Plan:
    return plan_of_cycle(shop, cycle, _machine_of(shop))


def new_tally(value: Fraction) -> Ints:
    tally = np.zeros(RANDOM + 1, np.int64)
    tally[BEST_DELAY], tally[BEST_HEIGHT] = value.numerator, value.denominator
    return tally


def best_value(tally: Ints) -> Fraction:
    return Fraction(int(tally[BEST_DELAY]), int(tally[BEST_HEIGHT]))


def rehearsal() -> Run:
    """A run on a small cell, to load or compile a solver's code."""
    job = Job("J", tuple(Operation({machine: Fraction(5)}) for machine in "AB"), quantity=2)
    instance = Instance(("A", "B"), (job,), robot=Robot(empty=Fraction(1)))
    return Run(Shop(instance, Variant(buffers="blocking", robot=True)), Settings(time_limit=3600, iterations=1))


def _machine_of(shop: Shop) -> list[int]:
    return [next(iter(times)) for times in shop.times]
