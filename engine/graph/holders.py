"""Resources that only count what they hold: a store, a pool, and the cap on work in progress."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from engine.arrays import Int64s
from engine.graph.arcs import Arc, Kind
from engine.graph.resources import End, Mode, Resource, Use, When
from engine.model import Hold, Schedule
from engine.model.problem import Problem
from engine.model.schedule import Purpose


class Holder(Resource):
    """Its uses last as long as other rules make them, and one of no length holds nothing: it is a ring of height 0.

    A use is there `when` certain machines are chosen, and its `least` is a length that it cannot fall below.
    """

    work = overrun = Kind.WAIT

    def __init__(self, problem: Problem, number: int, name: str, capacity: int, order: Kind) -> None:
        super().__init__(problem, number, name)
        self.capacity, self.order = capacity, order

    def add(self, purpose: Purpose, first: Use, last: Use, events: tuple[int, int], least: int, when: When) -> None:
        """A use that is taken with the operation or move `first` and given with `last`."""
        number, (take, give) = len(self.uses), events
        self.uses[number] = Use(
            -1, number, first.part, take, take, give, least, (), (first.row, last.row), None, purpose, when
        )

    def present(self, use: Use) -> When:
        return use.when

    def serves(self, use: Use, machine_of: Sequence[int]) -> bool:
        return all(machine_of[operation] == machine for operation, machine in use.when)

    @property
    def load(self) -> Fraction:
        return Fraction(sum(use.least for use in self.uses.values() if not use.when), self.capacity or 1)

    def entries(self, use: Use) -> list[End]:
        return [End(use, 0)]

    exits = entries

    def duration(self, entry: End, exit: End) -> tuple[int, None]:
        return self.limits(entry.use)

    def limits(self, use: Use) -> tuple[int, None]:
        return use.least, None

    def gap(self, exit: int, entry: int) -> int:
        return 0

    @cached_property
    def gap_table(self) -> Int64s:
        return np.zeros((1, 1), np.int64)

    def run_arcs(self, mode: Mode) -> Iterator[Arc]:
        return iter(())

    def rows(self, schedule: Schedule) -> list[Hold]:
        in_store = self.order == Kind.STORE
        named = (row for row in schedule.holds if row.resource == self.name and self.order != Kind.WIP)
        return [row for row in named if (row.purpose == "waits") == in_store]


def holders(problem: Problem, uses: Sequence[Use], first_number: int) -> list[Holder]:
    """The stores that have a limit, the pools and the cap, as far as they have uses. `uses` are all of the workers.

    Where a way has a store for some choices of machines only, the others lead through a store of no places.
    """
    found: list[Holder] = []

    def new(name: str, capacity: int, order: Kind) -> Holder:
        found.append(Holder(problem, -1, name, capacity, order))
        return found[-1]

    stores = {at: new(store.name, store.places, Kind.STORE) for at, store in enumerate(problem.stores) if store.places}
    for at, before, after, when in _ways(problem, uses):
        if at < 0 and at not in stores:
            stores[at] = new("No store", 0, Kind.STORE)
        if at in stores:
            stores[at].add("waits", before, after, (before.give, after.take), 0, when)
    pools = [new(pool.name, pool.count, Kind.POOL) for pool in problem.instance.pools]
    for use in uses[: len(problem.times)] if pools else ():
        _add_work(problem, use, pools)
    carriers = defaultdict(list)
    for pool, holder in zip(problem.instance.pools, pools, strict=True):
        for job in dict.fromkeys(pool.carries):
            carriers[job].append(holder)
    cap = [new("Work in progress", problem.variant.max_wip, Kind.WIP)] if problem.variant.max_wip else []
    for part in problem.parts if carriers or cap else ():
        moves = [uses[len(problem.times) + move] for move in part.moves]
        stages = [*moves[:1], *(uses[operation] for operation in part.operations), *moves[1:]]
        ends, least = (stages[0].take, stages[-1].give), sum(stage.least for stage in stages)
        for holder in [*carriers[problem.instance.jobs[part.job].name], *cap]:
            holder.add("carries", stages[0], stages[-1], ends, least, ())
    used = [holder for holder in found if holder.uses]
    for number, holder in enumerate(used, first_number):
        holder.number = number
        holder.uses = {at: use._replace(resources=(number,)) for at, use in holder.uses.items()}
    return used


def _ways(problem: Problem, uses: Sequence[Use]) -> Iterator[tuple[int, Use, Use, When]]:
    """Each store, or -1, that may serve a way on which a part can wait, and the choices that lead through it."""
    for part in problem.parts if problem.stores else ():
        for before, after in pairwise(uses[operation] for operation in part.operations):
            if before.give == after.take:
                continue
            pairs = defaultdict(list)
            for pair in product(before.resources, after.resources):
                pairs[problem.store_between(*pair)].append(pair)
            for store, served in pairs.items():
                sources, targets = ({pair[side] for pair in served} for side in (0, 1))
                if len(served) == len(sources) * len(targets):
                    choices = [a + b for a, b in product(_choices(before, sources), _choices(after, targets))]
                else:
                    choices = [((before.number, source), (after.number, target)) for source, target in served]
                yield from ((store, before, after, when) for when in choices)


def _choices(use: Use, machines: Mapping[int, object] | set[int]) -> list[When]:
    """The ways to run on one of `machines`. If these are all that can do it, there is nothing to choose."""
    return [()] if len(machines) == len(use.resources) else [((use.number, machine),) for machine in sorted(machines)]


def _add_work(problem: Problem, use: Use, pools: list[Holder]) -> None:
    runs: defaultdict[int, dict[int, int]] = defaultdict(dict)
    sets_up = defaultdict(set)
    for machine, time in problem.times[use.number].items():
        for pool in problem.hands(use.number, machine) if time else ():
            runs[pool][machine] = time
        for pool in problem.setters[machine]:
            sets_up[pool].add(machine)
    for pool, machines in sets_up.items():
        assert use.setup
        for when in _choices(use, machines):
            pools[pool].add("sets_up", use, use, use.setup, 0, when)
    for pool, times in runs.items():
        for when in _choices(use, times):
            pools[pool].add("runs", use, use, (use.start, use.done), times[when[0][1]] if when else use.least, when)
