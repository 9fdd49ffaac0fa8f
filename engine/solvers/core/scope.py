"""Why a solver does not take a shop. Kept apart from the solvers, so that asking loads none of their libraries."""

from engine.model.problem import Problem

MILP_MOST_PAIRS = 10_000
CP_SAT_MOST_PAIRS = 50_000


def milp_declines(problem: Problem) -> str | None:
    return _too_large(_machine_pairs(problem) + _robot_pairs(problem), MILP_MOST_PAIRS)


def cp_sat_declines(problem: Problem) -> str | None:
    variant = problem.variant
    if variant.cyclic and variant.height_of("shop") != 1:
        return "it takes only a makespan or a shop height of 1, where cycles do not overlap"
    if variant.cyclic and (problem.has_setups or variant.robot or any(link.height for link in problem.links)):
        return "setups, the robot and links with a height reach into the next cycle; it takes them only for a makespan"
    needs_neighbours = problem.has_setups or (variant.buffers == "blocking-no-swap" and not variant.robot)
    return _too_large((_machine_pairs(problem) if needs_neighbours else 0) + _robot_pairs(problem), CP_SAT_MOST_PAIRS)


def _machine_pairs(problem: Problem) -> int:
    return sum(len(uses) * (len(uses) - 1) // 2 for uses in problem.candidates)


def _robot_pairs(problem: Problem) -> int:
    """A move counts once for each place where it may end."""
    ends = sum(len(problem.move_places(move)[1]) for move in range(len(problem.move_part)))
    return ends * (ends - 1) // 2


def _too_large(pairs: int, most: int) -> str | None:
    if pairs > most:
        return f"the shop has {pairs:,} pairs of operations or moves to put in order, and it takes at most {most:,}"
    return None


def first_reason(*cases: tuple[object, str]) -> str | None:
    """The reason of the first case that holds."""
    return next((reason for holds, reason in cases if holds), None)
