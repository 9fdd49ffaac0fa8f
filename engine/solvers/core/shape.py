"""What kind of problem a shop and variant make, as far as it decides how to search."""

from engine.model.problem import Problem


def cycles_are_apart(problem: Problem) -> bool:
    """Whether nothing reaches from one cycle into the next, so that the value is a makespan."""
    variant = problem.variant
    reaches_over = problem.has_setups or variant.robot or any(link.height for link in problem.links)
    return not variant.cyclic or (variant.height_of("shop") == 1 and not reaches_over)
