"""Groenemeyer: the cycle time of a cell with one robot and no storage."""

from engine.graph import Network
from engine.graph.rules import PLAIN, Rule, Support
from engine.solvers.core.entry import BACKEND, Option, Solver
from engine.solvers.core.gaps import least_gaps
from engine.solvers.core.scope import too_large_for_milp

_CYCLES = {Rule.ONE_CYCLE, Rule.SHOP_HEIGHT, Rule.JOB_HEIGHT, Rule.NO_HEIGHT}
CELLS = Support(PLAIN | _CYCLES | {Rule.ROBOT, Rule.BLOCKING, Rule.NO_SWAP})
MOST_MOVES = 1_000

_THESIS = "Groenemeyer 2012, Novel Approaches to Cyclic Job-Shop Problems with Transportation"


def _moves(network: Network) -> str | None:
    if not network.moves:
        return "it needs a robot"
    if not all(move.least for move in network.moves):
        return "it needs every loaded move to take some time"
    if len(network.moves) > MOST_MOVES:
        return f"the robot has {len(network.moves):,} moves, and it takes at most {MOST_MOVES:,}"
    return None


def _detour(network: Network) -> str | None:
    """The model charges the empty trip between any two moves, which is too much if a detour is quicker."""
    robot, places = network.resources[network.moves[0].resources[0]], network.problem.places
    least = least_gaps(robot)
    for here in sorted({end.state for move in network.moves for end in robot.exits(move)}):
        for there in sorted({end.state for move in network.moves for end in robot.entries(move)}):
            if least[here, there] < robot.gap(here, there):
                trip = f"from {places[here]} to {places[there]}"
                return f"it needs the triangle inequality, and the robot is quicker {trip} by way of other moves"
    return None


OVERLAP_MILP = Solver(
    "overlap-milp",
    "published.groenemeyer.overlap_milp",
    True,
    "Groenemeyer's robot model: one cycle, with a binary for each operation that overlaps into the next.",
    CELLS,
    [_moves, too_large_for_milp, _detour],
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
    CELLS,
    [_moves],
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
    CELLS,
    [_moves],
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
