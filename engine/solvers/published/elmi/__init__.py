"""Elmi, Thiruvady and Ernst (2022): blocking cyclic job shops with sequence-dependent setups."""

from engine.model.problem import Problem
from engine.solvers.core.entry import BACKEND, Solver
from engine.solvers.core.scope import first_reason, milp_declines


def declines(problem: Problem) -> str | None:
    variant = problem.variant
    one_span = not variant.cyclic or variant.height_of("shop")
    return first_reason(
        (variant.buffered, "it is a model of shops without storage: choose blocking or no-wait"),
        (variant.robot, "it has no robot"),
        (variant.buffers == "blocking-no-swap", "it cannot forbid swaps"),
        (problem.flexible, "it needs one machine for each step"),
        (problem.links, "it has no links between steps"),
        (variant.height_of("machine"), "it takes a height per shop or per job, but not per machine"),
        (
            not variant.cyclic and problem.has_setups,
            "its setups reach into the next cycle, which a makespan does not have",
        ),
        (
            one_span and any(0 in times.values() for times in problem.times),
            "with a shop height or a makespan, it needs every step to take some time",
        ),
    ) or milp_declines(problem)


SOLVERS = [
    Solver(
        "elmi-milp",
        "published.elmi.single_cycle",
        True,
        "Elmi's model of one cycle of a shop without storage, with or without setups.",
        declines,
        method="All departures are placed within a single cycle. Yes-or-no variables say which step directly follows "
        "which on each machine, which leaves it first, and which is still on it when the cycle begins. "
        "Setups come before the part arrives or with the part in place.",
        use="For blocking shops of three or four jobs, above all to study setups. Beyond that its bounds are weak.",
        source="Elmi, Thiruvady and Ernst (2022), Blocking Cyclic Job-Shop Scheduling Problems, sections 3 and 4.",
        options={"backend": BACKEND},
        has_model=True,
    )
]
