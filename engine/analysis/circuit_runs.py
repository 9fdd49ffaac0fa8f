"""A long critical circuit as a few stretches: runs of equal parts, patterns that repeat, and what lies between."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple

from engine.graph import Arc, EventGraph, Kind
from engine.graph.explain import arc_sentence
from engine.graph.limiting import holders_on
from engine.model.wording import counted, duration, some_of

MOST_LINES = 40
LEAST_REPEATS = 3
LONGEST_PATTERN = 48
"""In lines, once runs are folded."""
MOST_NAMED = 3
BESIDE_WORK = {Kind.SETUP: "setups", Kind.MACHINE: "setups", Kind.ROBOT: "empty travel", Kind.LINK: "link lags"}
WITHIN_A_RUN = (Kind.MACHINE, Kind.SETUP, Kind.CLEAR, Kind.WAIT, Kind.POOL, Kind.STORE, Kind.WIP)


class Stretch(NamedTuple):
    """Arcs in a row. They are one pattern so many `times` over, for other copies each time."""

    arcs: Sequence[Arc]
    times: int = 1


def stretches_of(graph: EventGraph, arcs: Sequence[Arc]) -> list[Stretch]:
    """Every arc is in one stretch, in the same order round the circuit. There are at most `MOST_LINES`."""
    stretches = list(_runs(graph, _without_a_split_run(graph, arcs)))
    if any(part.copy > 1 for part in graph.network.problem.parts):
        stretches = list(_patterns(stretches, _looks(graph, stretches)))
    if len(stretches) > MOST_LINES:
        stretches = list(_by_resource(stretches))
    return list(_in_equal_shares(stretches)) if len(stretches) > MOST_LINES else stretches


def stretch_words(graph: EventGraph, stretch: Stretch) -> str:
    problem, arcs = graph.network.problem, stretch.arcs
    if len(telling := [arc for arc in arcs if arc.delay or arc.kind == Kind.PROCESS] or arcs) == 1:
        return arc_sentence(graph.network, telling[0], graph.machine_of)
    beside: Counter[str] = Counter()
    for arc in arcs:
        if arc.kind in BESIDE_WORK and arc.delay > 0:
            beside[BESIDE_WORK[arc.kind]] += arc.delay
    times = {what: duration(problem.units(ticks), problem.instance.time_unit) for what, ticks in beside.items()}
    added = [f"{time} of {what}" for what, time in times.items()]
    moves = sum(arc.kind == Kind.CARRY and arc.head > arc.tail for arc in arcs)
    named = [*filter(None, [_work(graph, arcs), counted(moves, "robot move") if moves else ""]), *added]
    words, *rest = named or [f"{len(arcs)} handovers"]
    words += f", with {' and '.join(rest)}" if rest else ""
    if back := -sum(min(arc.delay, 0) for arc in arcs):
        words += f", less {duration(problem.units(back), problem.instance.time_unit)} that may run side by side"
    if holders := [holder.name for holder in holders_on(graph, arcs)]:
        words += f", by way of {some_of(holders, most=MOST_NAMED)}"
    return words + (f" (one pattern, {stretch.times} times over)" if stretch.times > 1 else "")


def _work(graph: EventGraph, arcs: Sequence[Arc]) -> str:
    """Such as "Lid step 2 on Mill, 120 parts". Empty if the arcs hold no processing."""
    problem = graph.network.problem
    works = Counter(_step(graph, arc) for arc in arcs if arc.kind == Kind.PROCESS)
    if not works:
        return ""
    jobs = [problem.instance.jobs[job] for job, _, _ in works]
    names = [f"{job.name} step {step}" for job, (_, step, _) in zip(jobs, works, strict=True)]
    machines = list(dict.fromkeys(problem.places[machine] for _, _, machine in works))
    if len(works) == 1:
        return f"{names[0]} on {machines[0]}, {counted(works.total(), 'lot' if jobs[0].lot > 1 else 'part')}"
    steps, places = (some_of(each, most=MOST_NAMED) for each in (list(dict.fromkeys(names)), machines))
    return f"{steps} on {places}, {counted(works.total(), 'operation')}"


def _step(graph: EventGraph, work: Arc) -> tuple[int, int, int]:
    """The job, the step and the machine."""
    problem = graph.network.problem
    return problem.job_of[work.owner], problem.key(work.owner)[2], work.resource


def _equal_work(graph: EventGraph, arcs: Sequence[Arc]) -> list[tuple[Hashable, list[int]]]:
    """Each step that parts take one after another, with the places of its arcs. What ends a run has no step."""
    marks = (at for at, arc in enumerate(arcs) if arc.kind not in WITHIN_A_RUN)
    alike = groupby(marks, lambda at: _step(graph, arcs[at]) if arcs[at].kind == Kind.PROCESS else None)
    return [(step, list(places)) for step, places in alike]


def _without_a_split_run(graph: EventGraph, arcs: Sequence[Arc]) -> Sequence[Arc]:
    runs = _equal_work(graph, arcs)
    begin = runs[-1][1][0] if len(runs) > 1 and runs[0][0] and runs[0][0] == runs[-1][0] else 0
    return [*arcs[begin:], *arcs[:begin]]


def _runs(graph: EventGraph, arcs: Sequence[Arc]) -> Iterator[Stretch]:
    """A run reaches from the processing of its first part to that of its last."""
    done = 0
    for step, run in _equal_work(graph, arcs):
        if step and len(run) >= LEAST_REPEATS:
            yield from (Stretch([arc]) for arc in arcs[done : run[0]])
            done = run[-1] + 1
            yield Stretch(arcs[run[0] : done])
    yield from (Stretch([arc]) for arc in arcs[done:])


def _looks(graph: EventGraph, stretches: list[Stretch]) -> list[int]:
    """A number for each, the same for those that differ only in their copies."""
    network, numbers = graph.network, dict[Hashable, int]()

    def place(event: int) -> tuple[int, int]:
        part = bisect_right(network.first, event) - 1
        return (
            (network.problem.parts[part].job, event - network.first[part]) if event <= network.last[part] else (-1, 0)
        )

    looks = (
        (arcs[0].kind, arcs[0].resource, place(arcs[0].tail), place(arcs[-1].head), len(arcs)) for arcs, _ in stretches
    )
    return [numbers.setdefault(look, len(numbers)) for look in looks]


def _patterns(stretches: list[Stretch], looks: list[int]) -> Iterator[Stretch]:
    at = 0
    while at < len(stretches):
        repeats = [(length, _repeats(looks, at, length)) for length in range(1, LONGEST_PATTERN + 1)]
        often = [(length, times) for length, times in repeats if times >= LEAST_REPEATS]
        length, times = max(often, key=lambda pair: pair[0] * pair[1], default=(1, 1))
        yield _joined(stretches[at : at + length * times])._replace(times=times)
        at += length * times


def _repeats(looks: list[int], begin: int, length: int) -> int:
    end = begin + length
    while end < len(looks) and looks[end] == looks[end - length]:
        end += 1
    return (end - begin) // length


def _by_resource(stretches: list[Stretch]) -> Iterator[Stretch]:
    """Neighbours on one resource are joined, but a large one stays as it is."""
    large = sum(map(_weight, stretches)) / MOST_LINES

    def group(at: int) -> tuple[int, int]:
        return stretches[at].arcs[0].resource, at if _weight(stretches[at]) > large and len(
            stretches[at].arcs
        ) > 1 else -1

    return (_joined([stretches[at] for at in alike]) for _, alike in groupby(range(len(stretches)), group))


def _in_equal_shares(stretches: list[Stretch]) -> Iterator[Stretch]:
    """Any two neighbours among these weigh more than a share, which bounds their number."""
    share, begin, weight = sum(map(_weight, stretches)) / (MOST_LINES // 2), 0, 0
    for at, stretch in enumerate(stretches):
        if weight + _weight(stretch) > share and at > begin:
            yield _joined(stretches[begin:at])
            begin, weight = at, 0
        weight += _weight(stretch)
    yield _joined(stretches[begin:])


def _weight(stretch: Stretch) -> int:
    return sum(abs(arc.delay) for arc in stretch.arcs)


def _joined(stretches: list[Stretch]) -> Stretch:
    return stretches[0] if len(stretches) == 1 else Stretch(list(chain.from_iterable(each.arcs for each in stretches)))
