"""The plan that a robot cycle implies (Groenemeyer 2012, section 3.2)."""

from collections.abc import Sequence

import numpy as np

from engine.model import Plan, Sequencing
from engine.model.problem import Problem


def plan_of_cycle(problem: Problem, cycle: Sequence[int], machine_of: Sequence[int]) -> Plan:
    """Each machine serves its parts as the robot brings them, and each part takes its next move that comes round.

    The cycle is opened by the part that makes the shop height least: that need not be the first one listed.
    """
    count = len(cycle)
    reached = np.argsort(cycle).tolist()
    if problem.variant.cyclic:
        for part in problem.parts:
            for move in part.moves[1:]:
                reached[move] = reached[move - 1] + (reached[move] - reached[move - 1]) % count
        begins, ends = (np.array([reached[part.moves[end]] for part in problem.parts]) for end in (0, -1))
        opening = int(min(begins, key=lambda begin: (ends - begin + count * (begins < begin)).max()))
        reached = [
            place - opening + count * bool(begins[part] < opening)
            for place, part in zip(reached, problem.move_part, strict=True)
        ]
    moves = sorted(range(count), key=lambda move: reached[move] % count)
    loads: list[list[int]] = [[] for _ in range(problem.machine_count)]
    for move in moves:
        if (operation := problem.move_ends(move)[1]) is not None:
            loads[machine_of[operation]].append(operation)
    machines = (Sequencing(tuple(uses), tuple(reached[problem.move_into(u)] // count for u in uses)) for uses in loads)
    return Plan(tuple(machines), Sequencing(tuple(moves), tuple(reached[move] // count for move in moves)))
