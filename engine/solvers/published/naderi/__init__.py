"""Naderi and Gohari: the makespan of a shop whose routes may return to a machine."""

from engine.graph import Network
from engine.graph.rules import APART, PLAIN, Rule, Support
from engine.solvers.core.entry import BACKEND, Option, Solver
from engine.solvers.core.scope import too_large_for_milp

JOB_SHOPS = Support(PLAIN | APART | {Rule.STORAGE})
MOST_INSERTIONS = 10_000

_PAPER = "Naderi and Gohari, The Cycle Shop Scheduling: Mathematical Model, Properties and Solution Algorithms"
_NAMED_ONLY = f"{_PAPER}, which names the rule but does not spell it out; this is its textbook form."
_THEOREMS = Option(True, "Skip the sequences that theorems 3.1 and 3.2 show to give the same schedule.")


def _too_long(network: Network) -> str | None:
    if len(network.operations) > MOST_INSERTIONS:
        return f"the shop has {len(network.operations):,} operations, and it takes at most {MOST_INSERTIONS:,}"
    return None


SEQUENCE_MILP = Solver(
    "sequence-milp",
    "published.naderi.sequence_milp",
    True,
    "Naderi's first makespan model: which step directly follows which.",
    JOB_SHOPS,
    [too_large_for_milp],
    method="Each step is given the one that comes directly before it on its machine: a step of another job, "
    "its own job's last visit, or a dummy that opens the machine.",
    use="To compare formulations on up to about six jobs. It is usually slower than precedence-milp.",
    source=f"{_PAPER}, model (2.1) to (2.10).",
    options={"backend": BACKEND},
    has_model=True,
)
PRECEDENCE_MILP = Solver(
    "precedence-milp",
    "published.naderi.precedence_milp",
    True,
    "Naderi's second makespan model: which of each two steps comes first.",
    JOB_SHOPS,
    [too_large_for_milp],
    method="Each two steps of different jobs on one machine get one yes-or-no variable, which says which comes first.",
    use="For the makespan of up to about six jobs, or as the plainest model to teach with.",
    source=f"{_PAPER}, model (2.11) to (2.17).",
    options={"backend": BACKEND},
    has_model=True,
)
SPT = Solver(
    "spt",
    "published.naderi.spt",
    False,
    "Shortest processing time first: one quick pass, for a makespan.",
    JOB_SHOPS,
    method="Of the next steps of all parts, the shortest is put at the end of its machine's queue, again and again. "
    "It does not look at when a part or machine is free.",
    use="As a baseline, to show what a plain priority rule costs.",
    source=_NAMED_ONLY,
)
NON_DELAY = Solver(
    "non-delay",
    "published.naderi.non_delay",
    False,
    "No machine stands idle while a part waits for it: one quick pass, for a makespan.",
    JOB_SHOPS,
    method="The step that can start earliest is scheduled next. A priority rule decides between those that tie.",
    use="For an instant and fair schedule of a shop of any size, much as a shop floor would run it.",
    source=_NAMED_ONLY,
    options={
        "rule": Option("most-work-left", "Which of the waiting parts goes first.", ("most-work-left", "shortest-step"))
    },
)
INSERTION = Solver(
    "insertion",
    "published.naderi.insertion",
    False,
    "Builds a sequence by inserting one step at a time where it lengthens the makespan least.",
    JOB_SHOPS,
    [_too_long],
    method="A schedule is a list of jobs, in which a job's third appearance is its third step. From the longest step "
    "down, each one's job is tried in every place of the list. Places that must give the same schedule are skipped.",
    use="For a good makespan of some hundreds of steps within a second.",
    source=f"{_PAPER}, section 4.1.",
    options={"theorems": _THEOREMS},
)
SCATTER_SEARCH = Solver(
    "scatter-search",
    "published.naderi.scatter_search",
    False,
    "Improves a set of good and varied sequences by combining them, until the time is up.",
    JOB_SHOPS,
    [_too_long],
    method="Half of the first sequences come from insertion and half are random. In each round they are split into "
    "groups, the best of each group are crossed with the others, the offspring try random swaps, and the best survive.",
    use="For the makespan of shops with many jobs on few machines.",
    source=f"{_PAPER}, section 4, with the settings of section 6.",
    options={
        "theorems": _THEOREMS,
        "population": Option(250, "How many sequences are kept.", least=4, most=2000),
        "groups": Option(5, "How many groups they are split into in each round.", least=1, most=100),
        "swaps": Option(15, "How many random swaps each new sequence tries.", most=100),
    },
)
SOLVERS = [SEQUENCE_MILP, PRECEDENCE_MILP, SPT, NON_DELAY, INSERTION, SCATTER_SEARCH]
