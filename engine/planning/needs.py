"""The time that each resource needs in a cycle, whatever the orders. It never falls as lots or quantities grow."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from engine.graph import Network, Use
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Variant
from engine.model.instance import ZERO
from engine.planning.sizes import Demand, Sizes
from engine.solvers.core.bounds import MOST_GROUPS
from engine.solvers.core.rounds import MOST_STATES, Workload
from engine.solvers.core.tours import with_detours
from engine.solvers.core.weighted_loads import balancing_weights, cells_of
from engine.solvers.solve import valid_problem

NEEDS = Support(CLASSIC | REAL | GOALS)


class Way(NamedTuple):
    """One way to do a step: its time for each part, and for each `batch` of the part's pieces."""

    fixed: Fraction
    per_batch: Fraction = ZERO
    batch: int = 1

    def time(self, lot: int) -> Fraction:
        return self.fixed + self.per_batch * -(-lot // self.batch)

    def scaled(self, factor: Fraction | int) -> "Way":
        return Way(self.fixed * factor, self.per_batch * factor, self.batch)


Term = tuple[int, tuple[Way, ...]]
"""A job, and the ways among which one of its steps takes the quickest."""


@dataclass(frozen=True)
class Need:
    """`capacity` units share the `terms` and the `changeovers`. A route is one part's, and the others count all."""

    name: str
    kind: Literal["machine", "group", "robot", "pool", "cap", "route"]
    demand: Demand
    capacity: int
    terms: Sequence[Term]
    changeovers: Fraction = ZERO

    def cycle(self, sizes: Sizes) -> Fraction:
        """No cycle with these sizes, or larger ones, is shorter."""
        jobs, in_lots, work = self.demand.shop.jobs, self.demand.in_lots, self.changeovers
        for job, ways in self.terms:
            parts, lot = (jobs[job].quantity, sizes[job]) if in_lots[job] else (sizes[job], 1)
            work += min(way.time(lot) for way in ways) * (1 if self.kind == "route" else parts)
        return work / self.capacity

    @cached_property
    def line(self) -> tuple[Fraction, Fraction]:
        """A cycle that meets the demand has this share of itself taken, and this much time on top."""
        share, on_top, demand = ZERO, self.changeovers, self.demand
        for job, ways in self.terms:
            rate, each = demand.rates[job], demand.shop.jobs[job]
            parts = 1 if self.kind == "route" else each.quantity
            if rate and demand.in_lots[job]:
                share += parts * rate * min(way.per_batch / way.batch for way in ways)
                on_top += parts * min(way.fixed for way in ways)
            elif rate and self.kind != "route":
                share += rate * min(way.fixed for way in ways)
            else:
                on_top += parts * min(way.time(each.lot) for way in ways)
        return share / self.capacity, on_top / self.capacity

    @property
    def shortest(self) -> Fraction | None:
        """The least cycle if sizes could be fractions. None if no cycle is long enough."""
        share, on_top = self.line
        return on_top / (1 - share) if share < 1 else ZERO if (share, on_top) == (1, 0) else None

    @property
    def in_long_run(self) -> Fraction:
        """The working time in a period that even the largest lots need."""
        return self.line[0] * self.demand.available

    def in_period(self, sizes: Sizes) -> Fraction:
        return self.cycle(sizes) * self.demand.available / self.demand.covered(sizes)


def loose_network(demand: Demand, variant: Variant) -> Network:
    """Of the least sizes. Whole times are left out, as a machine that they bar may serve a larger lot."""
    return Network(valid_problem(demand.shop, replace(variant.without_goals(), whole_times=False)))


def needs_of(demand: Demand, network: Network) -> list[Need]:
    """`network` is the `loose_network`, and has a machine for each step."""
    NEEDS.require(network, "plan")
    shop = _Shop(demand, network)
    every = [*shop.machines(), *shop.groups(), *shop.robot(), *shop.pools(), *shop.stays()]
    return [need for need in every if need.terms or need.changeovers]


def route_times(demand: Demand, network: Network) -> list[Need]:
    """For each job, how long a part takes if it never waits."""
    shop = _Shop(demand, network)
    return [Need(job.name, "route", demand, 1, shop.routes[at]) for at, job in enumerate(demand.shop.jobs)]


class _Shop:
    """The steps of each job's first copy stand for all copies."""

    def __init__(self, demand: Demand, network: Network) -> None:
        self.demand, self.network, self.problem = demand, network, network.problem
        first = [part for part in self.problem.parts if part.copy == 1]
        self.steps = [network.operations[use] for part in first for use in part.operations]
        self.moves: list[Term] = [
            (part.job, (Way(self.problem.units(network.moves[move].least)),)) for part in first for move in part.moves
        ]

    def machines(self) -> Iterator[Need]:
        """With one gripper, a machine is also taken while its part is brought and fetched."""
        for machine, name in enumerate(self.problem.instance.machines):
            need = self._weighted(name, {machine: 1})
            yield replace(need, kind="machine", changeovers=self._changeovers[machine])
            if own := [use for use in self._confined({machine}) if use.handled]:
                yield replace(need, terms=self._terms(own, self._handled))

    def groups(self) -> Iterator[Need]:
        """Machines that share steps, and with the weights that even out their speeds."""
        choices = [self.problem.times[use.number] for use in self.steps if len(self.problem.times[use.number]) > 1]
        cells, groups = cells_of(choices), sorted({tuple(sorted(times)) for times in choices}, key=len)
        for group in dict.fromkeys([*groups[:MOST_GROUPS], *map(tuple, cells)]):
            yield self._weighted(self._names(group), dict.fromkeys(group, 1))
        for cell in cells:
            yield self._weighted(self._names(cell), self._balance(cell))

    def robot(self) -> Iterator[Need]:
        yield Need("the robot", "robot", self.demand, 1, self.moves)

    def pools(self) -> Iterator[Need]:
        return (self._pool(number) for number in range(len(self.problem.instance.pools)))

    def stays(self) -> Iterator[Need]:
        """A cap on work in progress holds all stays, and a height holds each."""
        variant, jobs = self.problem.variant, self.demand.shop.jobs
        if variant.max_wip:
            terms = [term for route in self.routes.values() for term in route]
            yield Need(f"the cap of {variant.max_wip} on work in progress", "cap", self.demand, variant.max_wip, terms)
        if height := variant.height_of("shop") or variant.height_of("job"):
            for job, route in self.routes.items():
                yield Need(
                    f"the route of {jobs[job].name}, at a height of {height},", "route", self.demand, height, route
                )

    @cached_property
    def routes(self) -> dict[int, list[Term]]:
        routes = defaultdict(list)
        for term in (*self._terms(self.steps, self._run), *self.moves):
            routes[term[0]].append(term)
        return routes

    def _pool(self, number: int) -> Need:
        problem, pool = self.problem, self.problem.instance.pools[number]

        def held(use: Use, machine: int) -> Way:
            way = self._run(use, machine).scaled(number in problem.hands(use.number, machine))
            return way._replace(fixed=way.fixed + self._setup(use, machine) * (number in problem.setters[machine]))

        terms = [term for term in self._terms(self.steps, held) if all(way.time(1) for way in term[1])]
        carried = (route for job, route in self.routes.items() if self.demand.shop.jobs[job].name in pool.carries)
        terms += [term for route in carried for term in route]
        setups = (time for time, setters in zip(self._changeovers, problem.setters, strict=True) if number in setters)
        return Need(pool.name, "pool", self.demand, pool.count, terms, sum(setups, ZERO))

    def _weighted(self, name: str, weights: Mapping[int, int]) -> Need:
        """No weighted mean of the machines' loads is above the cycle."""
        terms = self._terms(self._confined(weights), lambda use, at: self._with_setup(use, at).scaled(weights[at]))
        capacity = sum(weight * self.problem.capacity[machine] for machine, weight in weights.items())
        return Need(name, "group", self.demand, capacity, terms)

    def _balance(self, cell: list[int]) -> dict[int, int]:
        def load(use: Use, machine: int) -> float:
            if machine not in self.problem.times[use.number]:
                return np.inf
            term = self.problem.job_of[use.number], (self._with_setup(use, machine),)
            return float(Need("", "machine", self.demand, 1, [term]).in_long_run)

        costs = np.array([[load(use, machine) for machine in cell] for use in self._confined(cell)])
        units = np.array(self.problem.capacity)[cell]
        return dict(zip(cell, balancing_weights(costs, np.zeros_like(units), units), strict=True))

    def _confined(self, machines: Iterable[int]) -> list[Use]:
        group = set(machines)
        return [use for use in self.steps if group.issuperset(self.problem.times[use.number])]

    def _names(self, machines: Iterable[int]) -> str:
        *first, last = (self.problem.places[machine] for machine in machines)
        return f"each of {', '.join(first)} and {last}"

    def _terms(self, uses: Iterable[Use], way: Callable[[Use, int], Way]) -> list[Term]:
        times, job_of = self.problem.times, self.problem.job_of
        return [(job_of[use.number], tuple(way(use, machine) for machine in times[use.number])) for use in uses]

    def _run(self, use: Use, machine: int) -> Way:
        step, name = self.problem.step(use.number), self.problem.places[machine]
        time = Fraction(step.time_on(name, self.problem.variant.estimate))
        return Way(time, Fraction(step.per_piece.get(name, 0)), step.batch)

    def _handled(self, use: Use, machine: int) -> Way:
        way = self._run(use, machine)
        return way._replace(fixed=way.fixed + self.problem.units(sum(move.least for move in use.handled or ())))

    def _with_setup(self, use: Use, machine: int) -> Way:
        way = self._run(use, machine)
        return way._replace(fixed=way.fixed + self._setup(use, machine))

    def _setup(self, use: Use, machine: int) -> Fraction:
        """What every part pays, whichever comes before it."""
        return self.problem.units(self._least_setups[machine][self.problem.state(use.number, machine)])

    @cached_property
    def _least_setups(self) -> list[list[int]]:
        tables = (
            self.network.resources[at].gap_table[self._states(at) or [0]] for at in range(self.problem.machine_count)
        )
        return [table.min(axis=0).tolist() for table in tables]

    def _states(self, machine: int) -> list[int]:
        return sorted({self.problem.state(use, machine) for use in self.problem.candidates[machine]})

    @cached_property
    def _changeovers(self) -> list[Fraction]:
        return [self.problem.units(self._least_round(machine)) for machine in range(self.problem.machine_count)]

    def _least_round(self, machine: int) -> int:
        """Through the states that the machine must take. With more copies, it may pass through any other on the way."""
        states = sorted({self.problem.state(use.number, machine) for use in self._confined({machine})})
        resource = self.network.resources[machine]
        if len(states) < 2 or not resource.has_gaps:
            return 0
        gaps, passed = np.maximum(resource.gap_table - self._least_setups[machine], 0), self._states(machine)
        if len(passed) > MOST_STATES:
            entries = (gaps + np.diag(gaps.max(axis=0)))[np.ix_(passed, states)].min(axis=0)
            return int(np.sort(entries)[: max(len(states) - resource.capacity + 1, 0)].sum())
        ways = with_detours(gaps, dict.fromkeys(passed, 0))[0][np.ix_(states, states)]
        np.fill_diagonal(ways, 0)
        return Workload([[state] for state in states], [], ways, resource.capacity).least_gaps(cyclic=True)
