"""A small population of schedules. Each new one starts between two others, and is improved by tabu search."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from engine.graph import Timing
from engine.model import Plan, Sequencing
from engine.model.shop import Shop
from engine.solvers.run import Run
from engine.solvers.shape import cycles_are_apart
from engine.solvers.tabu import state as s
from engine.solvers.tabu.moves import improve
from engine.solvers.tabu.orders import begin, dispatch

POPULATION = 10
PATIENCE = 10_000
WORK = 3_000_000
"""Moves times operations in one step."""
NEAR = 0.004
"""Two schedules count as one if their operations are, on average, this share of the order apart."""
TENURE = 3


def takes(shop: Shop) -> bool:
    variant = shop.variant
    return cycles_are_apart(shop) and variant.buffered and not (shop.has_setups or variant.robot or shop.links)


@dataclass(frozen=True)
class Member:
    """`place` numbers the operations by the time of their end."""

    makespan: int
    place: s.Longs
    option: s.Indices


class Breeder:
    """Breeders that are given the same `population` share it."""

    def __init__(self, run: Run, seed: int, population: list[Member]) -> None:
        self.run, self.random, self.population = run, np.random.default_rng(seed), population
        self.state = _allocate(run.shop)
        self.state.number[[s.RANDOM, s.TENURE]] = self.random.integers(2**62), TENURE
        self.part_of = np.array(run.shop.part_of)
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
            self._admit(_member(int(state.number[s.BEST]), state.best_order, state.best_done, state.best_option))

    def _start(self) -> tuple[s.Indices, s.Indices]:
        members, best, random = list(self.population), self.run.best, self.random
        order, option = self.state.best_order.copy(), self.state.best_option.copy()
        if best and best.value < min((member.makespan for member in members), default=self.run.warm_value + 1):
            found = self._member_of(best)
            self._admit(found)
            return np.argsort(found.place).astype(np.uint32), found.option
        if len(members) < POPULATION:
            dispatch(self.state, 100 if self.steps else 10, order, option)
            return order, option
        mother, father = (members[at] for at in random.choice(len(members), 2, replace=False))
        share = random.uniform(0.2, 0.8, self.part_of[-1] + 1)[self.part_of]
        order = np.argsort(share * mother.place + (1 - share) * father.place, kind="stable").astype(np.uint32)
        return order, np.where(random.random(len(share)) < share, mother.option, father.option)

    def _admit(self, new: Member) -> None:
        """The new schedule competes with those near it, or else with the worst."""
        members = list(self.population)
        apart = [np.abs(member.place - new.place).mean() / len(new.place) for member in members]
        near = [member for member, distance in zip(members, apart, strict=True) if distance < NEAR]
        if all(new.makespan <= member.makespan for member in near):
            others = [member for member, distance in zip(members, apart, strict=True) if distance >= NEAR]
            self.population[:] = sorted([new, *others], key=lambda member: member.makespan)[:POPULATION]

    def _member_of(self, timing: Timing) -> Member:
        routes, network = self.state.routes, self.run.network
        machine_of = np.repeat(timing.graph.machine_of, np.diff(routes.first))
        option = np.flatnonzero(routes.machine == machine_of).astype(np.uint32)
        order = np.argsort(timing.times[network.start], kind="stable").astype(np.uint32)
        return _member(int(timing.value), order, timing.times[network.leave], option)

    def _plan(self) -> Plan:
        orders: list[list[int]] = [[] for _ in range(self.run.shop.machine_count)]
        order = self.state.best_order
        for use, machine in zip(order.tolist(), self.state.routes.machine[self.state.best_option[order]], strict=True):
            orders[machine].append(use)
        return Plan(tuple(map(Sequencing.in_one_lap, orders)))


def _member(makespan: int, order: s.Indices, done: s.Longs, option: s.Indices) -> Member:
    return Member(makespan, np.argsort(order[np.argsort(done[order], kind="stable")]), option.copy())


def _allocate(shop: Shop) -> s.State:
    count = len(shop.times)
    before, after = np.arange(-1, count).astype(np.uint32), np.arange(1, count + 2, dtype=np.uint32)
    before[[count, *(part.operations[0] for part in shop.parts)]] = count
    after[[count, *(part.operations[-1] for part in shop.parts)]] = count
    options = np.array([way for times in shop.times for way in sorted(times.items(), key=lambda way: way[1])], np.int64)
    first = np.array([0, *accumulate(map(len, shop.times))], np.uint32)

    def indices(size: int = count + 1) -> s.Indices:
        return np.full(size, count, np.uint32)

    def longs(*shape: int) -> s.Longs:
        return np.zeros(shape, np.int64)

    return s.State(
        number=longs(7),
        routes=s.Routes(before, after, first, options[:, 0].astype(np.uint32), options[:, 1].copy()),
        orders=s.Orders(
            option=indices(),
            time=longs(count + 1),
            previous=indices(),
            next=indices(),
            leader=indices(shop.machine_count),
            order=indices(count),
            rank=indices(),
            done=longs(count + 1),
            rest=longs(count + 1),
        ),
        tabu=longs(2**14),
        move=longs(2, s.MOVE),
        path=indices(),
        scratch=longs(count + shop.machine_count),
        best_option=indices(count),
        best_order=indices(count),
        best_done=longs(count),
    )
