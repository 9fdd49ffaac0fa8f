"""Groenemeyer: the cycle time of a cell with one robot and no storage."""

from engine.model.problem import Problem
from engine.solvers.core.entry import BACKEND, Option, Solver
from engine.solvers.core.scope import first_reason, milp_declines

MOST_MOVES = 1_000

_THESIS = "Groenemeyer 2012, Novel Approaches to Cyclic Job-Shop Problems with Transportation"


def declines(problem: Problem) -> str | None:
    variant, moves = problem.variant, len(problem.move_part)
    return first_reason(
        (not variant.robot, "it needs a robot"),
        (not variant.blocking, "it needs blocking: no storage, and parts that may wait on their machines"),
        (not variant.cyclic, "it takes only the cycle time, not a makespan"),
        (variant.height_of("machine"), "it takes a height for the shop or for each job, not for each machine"),
        (problem.has_setups, "it has no setups"),
        (problem.flexible, "it needs one machine for each step"),
        (any(stay is not None for stay in problem.max_stay), "it has no max_time"),
        (problem.links, "it has no links between steps"),
        (any(least == 0 for least, _ in problem.carry_range), "it needs every loaded move to take some time"),
        (moves > MOST_MOVES, f"the robot has {moves:,} moves, and it takes at most {MOST_MOVES:,}"),
    )


def model_declines(problem: Problem) -> str | None:
    return declines(problem) or milp_declines(problem) or _shortcut(problem)


def _shortcut(problem: Problem) -> str | None:
    """The model charges the empty trip between any two moves, which is too much if a detour is quicker."""
    from engine.solvers.core.gaps import least_travel

    least = least_travel(problem)
    routes = [problem.move_places(move) for move in range(len(problem.move_part))]
    for here in sorted({place for _, targets in routes for place in targets}):
        for there in sorted({place for sources, _ in routes for place in sources}):
            if least[here, there] < problem.travel[here][there]:
                trip = f"from {problem.places[here]} to {problem.places[there]}"
                return f"it needs the triangle inequality, and the robot is quicker {trip} by way of other moves"
    return None


OVERLAP_MILP = Solver(
    "overlap-milp",
    "published.groenemeyer.overlap_milp",
    True,
    "Groenemeyer's robot model: one cycle, with a binary for each operation that overlaps into the next.",
    model_declines,
    method="All moves are timed within one cycle, and ordered in pairs by binaries. An operation that is unloaded "
    "before it is loaded overlaps into the next cycle. The height limits how many operations of a part do so.",
    use="To compare with milp, which is the thesis's other model, on robot cells of up to about five jobs.",
    source=f"{_THESIS}, section 4.1.2, with any job free to open the cycle.",
    options={"backend": BACKEND},
    has_model=True,
)
BRANCH_AND_BOUND = Solver(
    "robot-branch-and-bound",
    "published.groenemeyer.branch_and_bound",
    True,
    "Builds robot cycles move by move, and drops those that block or cannot win.",
    declines,
    method="A depth-first search adds only moves that keep the cycle free of deadlock, and tries first the one that "
    "leaves the machines least idle. The work left for each machine, for the robot and for each part bounds the rest.",
    use="To prove small robot cells, and to show a tree search at work. On large cells its schedules are poor.",
    source=f"{_THESIS}, section 4.2.",
)
TABU = Solver(
    "robot-tabu",
    "published.groenemeyer.tabu",
    False,
    "Tabu search over robot cycles, with job shifts, robot swaps and machine swaps.",
    declines,
    method="It starts with one job after another. For each critical move it tries the job at the end of the cycle, "
    "a swap with the moves beside it, and a swap with the operations beside it on its machine. Each neighbour is "
    "repaired until nothing blocks, and timed by the arc-pair algorithm.",
    use="For good robot cycles quickly, on cells too large to prove.",
    source=f"{_THESIS}, section 4.3.",
    options={
        "tabu_percent": Option(15, "The tabu lists' lengths, as a percentage of jobs, steps and their pairs.", most=99),
        "patience": Option(20_000, "End after so many iterations without a better cycle.", least=1, most=10**9),
        "overtake": Option(True, "Also let a part pass another on one machine alone. The thesis has no such swap."),
        "shake": Option(True, "Break ties at random, and take a random neighbour when stuck. The thesis does neither."),
    },
)

SOLVERS = [OVERLAP_MILP, BRANCH_AND_BOUND, TABU]
