"""A small population of schedules. Each new one starts between two others, and is improved by tabu search."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from engine.arrays import Indices, Int64s
from engine.graph import Network, Timing
from engine.graph.rules import APART, GOALS, PLAIN, Rule, Support
from engine.model import Plan, Sequencing
from engine.solvers.auto.tabu import state as s
from engine.solvers.auto.tabu.moves import improve
from engine.solvers.auto.tabu.orders import begin, dispatch
from engine.solvers.core.run import Run

TABU_SEARCH = Support(PLAIN | GOALS | APART | {Rule.STORAGE, Rule.ALTERNATIVES})

POPULATION = 10
PATIENCE = 10_000
WORK = 3_000_000
"""Moves times operations in one step."""
NEAR = 0.004
"""Two schedules count as one if their operations are, on average, this share of the order apart."""
TENURE = 3


@dataclass(frozen=True)
class Individual:
    """`place` numbers the operations by the time of their end."""

    makespan: int
    place: Int64s
    option: Indices


class Breeder:
    """Breeders that are given the same `population` share it."""

    def __init__(self, run: Run, seed: int, population: list[Individual]) -> None:
        TABU_SEARCH.require(run.network, "the tabu search")
        self.run, self.random, self.population = run, np.random.default_rng(seed), population
        self.state = _allocate(run.network)
        self.state.number[[s.RANDOM, s.TENURE]] = self.random.integers(2**62), TENURE
        self.part_of = np.array(run.problem.part_of)
        self.searching, self.steps = False, 0

    def advance(self) -> None:
        state, run, operations = self.state, self.run, len(self.part_of)
        state.number[s.LEAST] = int(run.bound)
        if not self.searching:
            begin(state, *self._start())
        self.steps += 1
        self.searching = improve(state, min(WORK // operations, 200 * self.steps), PATIENCE)
        if run.wants(int(state.number[s.BEST])):
            run.offer(self._plan())
        if not self.searching:
            self._admit(_individual(int(state.number[s.BEST]), state.best_order, state.best_done, state.best_option))

    def _start(self) -> tuple[Indices, Indices]:
        members, best, random = list(self.population), self.run.best, self.random
        order, option = self.state.best_order.copy(), self.state.best_option.copy()
        if best and best.value < min((member.makespan for member in members), default=self.run.warm_value + 1):
            found = self._individual_of(best)
            self._admit(found)
            return np.argsort(found.place).astype(np.uint32), found.option
        if len(members) < POPULATION:
            dispatch(self.state, 100 if self.steps else 10, order, option)
            return order, option
        mother, father = (members[at] for at in random.choice(len(members), 2, replace=False))
        share = random.uniform(0.2, 0.8, self.part_of[-1] + 1)[self.part_of]
        order = np.argsort(share * mother.place + (1 - share) * father.place, kind="stable").astype(np.uint32)
        return order, np.where(random.random(len(share)) < share, mother.option, father.option)

    def _admit(self, new: Individual) -> None:
        """The new schedule competes with those near it, or else with the worst."""
        members = list(self.population)
        apart = [np.abs(member.place - new.place).mean() / len(new.place) for member in members]
        near = [member for member, distance in zip(members, apart, strict=True) if distance < NEAR]
        if all(new.makespan <= member.makespan for member in near):
            others = [member for member, distance in zip(members, apart, strict=True) if distance >= NEAR]
            self.population[:] = sorted([new, *others], key=lambda member: member.makespan)[:POPULATION]

    def _individual_of(self, timing: Timing) -> Individual:
        routes, uses = self.state.routes, self.run.network.uses
        machine_of = np.repeat(timing.graph.machine_of, np.diff(routes.first))
        option = np.flatnonzero(routes.machine == machine_of).astype(np.uint32)
        order = np.argsort(timing.times[[use.start for use in uses]], kind="stable").astype(np.uint32)
        return _individual(int(timing.value), order, timing.times[[use.give for use in uses]], option)

    def _plan(self) -> Plan:
        orders: list[list[int]] = [[] for _ in self.run.network.resources]
        order = self.state.best_order
        for use, machine in zip(order.tolist(), self.state.routes.machine[self.state.best_option[order]], strict=True):
            orders[machine].append(use)
        return self.run.network.plan_of(list(map(Sequencing.in_one_lap, orders)))


def _individual(makespan: int, order: Indices, done: Int64s, option: Indices) -> Individual:
    return Individual(makespan, np.argsort(order[np.argsort(done[order], kind="stable")]), option.copy())


def _allocate(network: Network) -> s.State:
    problem, count, resources = network.problem, len(network.uses), network.resources
    before, after = np.arange(-1, count).astype(np.uint32), np.arange(1, count + 2, dtype=np.uint32)
    before[[count, *(part.operations[0] for part in problem.parts)]] = count
    after[[count, *(part.operations[-1] for part in problem.parts)]] = count
    options = np.array([(r, resources[r].limits(use)[0]) for use in network.uses for r in use.resources], np.int64)
    first = np.array([0, *accumulate(len(use.resources) for use in network.uses)], np.uint32)

    def indices(size: int = count + 1) -> Indices:
        return np.full(size, count, np.uint32)

    def longs(*shape: int) -> Int64s:
        return np.zeros(shape, np.int64)

    return s.State(
        number=longs(7),
        routes=s.Routes(before, after, first, options[:, 0].astype(np.uint32), options[:, 1].copy()),
        orders=s.Orders(
            option=indices(),
            time=longs(count + 1),
            previous=indices(),
            next=indices(),
            leader=indices(len(resources)),
            order=indices(count),
            rank=indices(),
            done=longs(count + 1),
            rest=longs(count + 1),
        ),
        tabu=longs(2**14),
        move=longs(2, s.MOVE),
        path=indices(),
        scratch=longs(count + len(resources)),
        best_option=indices(count),
        best_order=indices(count),
        best_done=longs(count),
    )
