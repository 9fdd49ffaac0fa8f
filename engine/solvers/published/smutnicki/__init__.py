"""Smutnicki, Banaszak and Bocewicz: a cycle time by way of the makespan, for uncertain processing times."""

from engine.graph.rules import HEIGHTS, PLAIN, Rule, Support
from engine.solvers.core.entry import Option, Solver

TWO_PHASE = Solver(
    "two-phase",
    "published.smutnicki.two_phase",
    False,
    "A tabu search for the makespan on PERT times, and then the least cycle time of its order.",
    Support(PLAIN | HEIGHTS | {Rule.STORAGE}),
    method="The tabu search TSAB swaps operations at the ends of the critical path's blocks, and jumps back to good "
    "orders when it is stuck. Each machine then repeats its order, one repetition at a time, as fast as it can.",
    use="For a quick answer on a large job shop, under a makespan or a height of 1. It gains nothing from more height.",
    source="Smutnicki, Banaszak and Bocewicz, Cyclic scheduling with limited processing times, section 8. TSAB is "
    "Nowicki and Smutnicki's (1996); it starts here from a priority rule.",
    options={
        "patience": Option(2500, "Jump back after so many iterations without a better makespan.", least=1),
        "tabu_length": Option(8, "How many swaps may not be undone.", least=1, most=1000),
        "elite": Option(5, "How many good orders are kept to jump back to.", most=1000),
    },
)

SOLVERS = [TWO_PHASE]
