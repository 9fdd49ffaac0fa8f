"""A shop as a robot cell, and a robot cycle as a plan."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.model import Plan
from engine.model.problem import Problem
from engine.solvers.core.robot_cycle import plan_of_cycle
from engine.solvers.published.groenemeyer.state import BEST_DELAY, BEST_HEIGHT, RANDOM, Cell


def cell_of(problem: Problem) -> Cell:
    machine_of, moves = _machine_of(problem), range(len(problem.move_part))
    source, target = np.array([problem.move_route(move, machine_of) for move in moves], np.int64).T.copy()
    loaded = [problem.move_ends(move)[1] for move in moves]
    stay = np.array([0 if use is None else problem.times[use][machine_of[use]] for use in loaded], np.int64)
    travel = np.array(problem.travel, np.int64)
    # A move that loads a machine is never directly followed by another part's move to or from that machine.
    gaps = travel[target[:, None], source]
    clash = (target[:, None] == source) | (target[:, None] == target)
    gaps[clash & (target < problem.machine_count)[:, None]] = problem.horizon
    inner = np.flatnonzero(target < problem.machine_count)
    gaps[inner, inner + 1] = stay[inner]
    most_wraps = min(problem.machine_count, max(len(part.operations) for part in problem.parts))
    heights = (problem.variant.height_of(kind) or 0 for kind in ("shop", "job"))
    shop_height, job_height = (height if height <= most_wraps else 0 for height in heights)
    return Cell(
        problem.machine_count,
        source,
        target,
        np.array([least for least, _ in problem.carry_range], np.int64),
        stay,
        gaps.min(axis=0),
        np.array(problem.move_part, np.int64),
        np.array([part.moves[0] for part in problem.parts], np.int64),
        np.array([part.moves[-1] for part in problem.parts], np.int64),
        travel,
        shop_height,
        job_height,
        problem.variant.whole_times,
    )


def plan_of(problem: Problem, cycle: Sequence[int]) -> Plan:
    return plan_of_cycle(problem, cycle, _machine_of(problem))


def new_counters(value: Fraction) -> Int64s:
    counters = np.zeros(RANDOM + 1, np.int64)
    counters[BEST_DELAY], counters[BEST_HEIGHT] = value.numerator, value.denominator
    return counters


def best_value(counters: Int64s) -> Fraction:
    return Fraction(int(counters[BEST_DELAY]), int(counters[BEST_HEIGHT]))


def _machine_of(problem: Problem) -> list[int]:
    return [next(iter(times)) for times in problem.times]
