"""The time that each resource needs in a cycle, whatever the orders. It never falls as lots or quantities grow."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from engine.graph import Network, Use
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Variant
from engine.model.instance import ZERO
from engine.planning.sizes import Demand, Sizes
from engine.planning.steps import Steps, Way
from engine.solvers.core.bounds import MOST_GROUPS
from engine.solvers.core.weighted_loads import balancing_weights, cells_of
from engine.solvers.solve import valid_problem

NEEDS = Support(CLASSIC | REAL | GOALS)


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
        jobs, in_lots, (scale, terms), work = self.demand.shop.jobs, self.demand.in_lots, self._in_ticks, 0
        for job, ways in terms:
            parts, lot = (jobs[job].quantity, sizes[job]) if in_lots[job] else (sizes[job], 1)
            time = min([fixed + each * -(-lot // batch) for fixed, each, batch in ways])
            work += time if self.kind == "route" else time * parts
        return (Fraction(work, scale) + self.changeovers) / self.capacity

    @cached_property
    def _in_ticks(self) -> tuple[int, list[tuple[int, list[tuple[int, int, int]]]]]:
        """Whole numbers add up many times as fast."""
        scale = math.lcm(*{time.denominator for _, ways in self.terms for way in ways for time in way[:2]})
        return scale, [
            (job, [(int(way.fixed * scale), int(way.per_batch * scale), way.batch) for way in ways])
            for job, ways in self.terms
        ]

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
    """Makes the needs of each kind of resource."""

    def __init__(self, demand: Demand, network: Network) -> None:
        self.demand, self.network, self.problem = demand, network, network.problem
        self.steps = Steps(network)
        self.moves: list[Term] = [
            (part.job, (Way(self.problem.units(network.moves[move].least)),))
            for part in self.steps.first
            for move in part.moves
        ]

    def machines(self) -> Iterator[Need]:
        """With one gripper, a machine is also taken while its part is brought and fetched."""
        for machine, name in enumerate(self.problem.instance.machines):
            need = self._weighted(name, {machine: 1})
            yield replace(need, kind="machine", changeovers=self.steps.changeovers[machine])
            if own := [use for use in self.steps.confined_to({machine}) if use.handled]:
                yield replace(need, terms=self._terms(own, self._handled))

    def groups(self) -> Iterator[Need]:
        """Machines that share steps, and with the weights that even out their speeds."""
        choices = [self.problem.times[use.number] for use in self.steps.uses if len(self.problem.times[use.number]) > 1]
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
        for term in (*self._terms(self.steps.uses, self.steps.run), *self.moves):
            routes[term[0]].append(term)
        return routes

    def _pool(self, number: int) -> Need:
        problem, pool = self.problem, self.problem.instance.pools[number]

        def held(use: Use, machine: int) -> Way:
            way = self.steps.run(use, machine).scaled(number in problem.hands(use.number, machine))
            return way.longer(self.steps.setup(use, machine) * (number in problem.setters[machine]))

        terms = [term for term in self._terms(self.steps.uses, held) if all(way.time(1) for way in term[1])]
        carried = (route for job, route in self.routes.items() if self.demand.shop.jobs[job].name in pool.carries)
        terms += [term for route in carried for term in route]
        setups = (
            time for time, setters in zip(self.steps.changeovers, problem.setters, strict=True) if number in setters
        )
        return Need(pool.name, "pool", self.demand, pool.count, terms, sum(setups, ZERO))

    def _weighted(self, name: str, weights: Mapping[int, int]) -> Need:
        """No weighted mean of the machines' loads is above the cycle."""
        terms = self._terms(
            self.steps.confined_to(weights), lambda use, at: self.steps.with_setup(use, at).scaled(weights[at])
        )
        capacity = sum(weight * self.problem.capacity[machine] for machine, weight in weights.items())
        return Need(name, "group", self.demand, capacity, terms)

    def _balance(self, cell: list[int]) -> dict[int, int]:
        def load(use: Use, machine: int) -> float:
            if machine not in self.problem.times[use.number]:
                return np.inf
            term = self.problem.job_of[use.number], (self.steps.with_setup(use, machine),)
            return float(Need("", "machine", self.demand, 1, [term]).in_long_run)

        costs = np.array([[load(use, machine) for machine in cell] for use in self.steps.confined_to(cell)])
        units = np.array(self.problem.capacity)[cell]
        return dict(zip(cell, balancing_weights(costs, np.zeros_like(units), units), strict=True))

    def _names(self, machines: Iterable[int]) -> str:
        *first, last = (self.problem.places[machine] for machine in machines)
        return f"each of {', '.join(first)} and {last}"

    def _terms(self, uses: Iterable[Use], way: Callable[[Use, int], Way]) -> list[Term]:
        times, job_of = self.problem.times, self.problem.job_of
        return [(job_of[use.number], tuple(way(use, machine) for machine in times[use.number])) for use in uses]

    def _handled(self, use: Use, machine: int) -> Way:
        return self.steps.run(use, machine).longer(self.problem.units(sum(move.least for move in use.handled or ())))
