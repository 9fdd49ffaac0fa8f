"""Naderi and Gohari: the makespan of a shop whose routes may return to a machine."""

from engine.model.problem import Problem
from engine.solvers.core.entry import BACKEND, Option, Solver
from engine.solvers.core.scope import first_reason, milp_declines

MOST_INSERTIONS = 10_000

_PAPER = "Naderi and Gohari, The Cycle Shop Scheduling: Mathematical Model, Properties and Solution Algorithms"
_NAMED_ONLY = f"{_PAPER}, which names the rule but does not spell it out; this is its textbook form."
_THEOREMS = Option(True, "Skip the sequences that theorems 3.1 and 3.2 show to give the same schedule.")


def declines(problem: Problem) -> str | None:
    variant = problem.variant
    return first_reason(
        (
            variant.cyclic and variant.height_of("shop") != 1,
            "it takes only a makespan or a shop height of 1, where cycles do not overlap",
        ),
        (not variant.buffered, "it needs unlimited storage between the machines"),
        (variant.robot, "it has no robot"),
        (problem.has_setups, "it has no setups"),
        (problem.flexible, "it needs one machine for each step"),
        (problem.links, "it has no links between steps"),
    )


def model_declines(problem: Problem) -> str | None:
    return declines(problem) or milp_declines(problem)


def insertion_declines(problem: Problem) -> str | None:
    reason = f"the shop has {len(problem.times):,} operations, and it takes at most {MOST_INSERTIONS:,}"
    return declines(problem) or first_reason((len(problem.times) > MOST_INSERTIONS, reason))


SEQUENCE_MILP = Solver(
    "sequence-milp",
    "published.naderi.sequence_milp",
    True,
    "Naderi's first makespan model: which step directly follows which.",
    model_declines,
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
    model_declines,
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
    declines,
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
    declines,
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
    insertion_declines,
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
    insertion_declines,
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
