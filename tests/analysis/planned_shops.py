"""Random shops with random orders under every variant, and the slow way to time those orders again.

Set RONDO_CASES to a count for a longer campaign.
"""

import math
import os
import random
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import accumulate, count
from pathlib import Path

from engine import Instance, Job, Operation, Result, Variant, solve
from engine.analysis.ideas import deep_cuts, ideas
from engine.analysis.improvements import Trials
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.graph import ArcTable, Network, cycle_ratio
from engine.model import Plan, Sequencing
from engine.model.problem import Problem
from engine.solvers.solve import result_of_plan

sys.path.append(str(Path(__file__).parents[1] / "solvers"))
from tiny_shops import real_shop, tiny_shop

BATCH = int(os.environ.get("RONDO_CASES", "160").rpartition("-")[2]) // 4


def line(times, **rules):
    """One job that visits machines A, B, ... in turn, in its best schedule."""
    machines = tuple("ABCDEF"[: len(times)])
    steps = tuple(Operation({machine: Fraction(time)}) for machine, time in zip(machines, times, strict=True))
    return with_plan(Instance(machines, (Job("J", steps),), time_unit="min"), Variant(**rules))


def trials_for(result, share=Fraction(1, 5)):
    orders = KeptOrders(result)
    asked = orders, sensitivities(orders), share
    return Trials(result, ideas(*asked), 60, deep_cuts(*asked))


def tried_out(result, **limits):
    """With every idea solved."""
    trials = trials_for(result)
    while cases := trials.next_round():
        trials.take([solve(c.instance, c.variant, workers=1, warm_start=c.warm_start, **limits) for c in cases])
        trials.level()
    return trials


def without_search(result):
    """With every idea tried by a search that finds nothing."""
    trials = trials_for(result)
    while cases := trials.next_round():
        trials.take([Result("unknown", case.instance, case.variant, "auto") for case in cases])
    return trials


def with_plan(instance, variant):
    """Each step takes its first machine, and every machine serves the parts in the order of the file."""
    shop = Problem(instance, variant)
    orders = [[use for use in uses if min(shop.times[use]) == m] for m, uses in enumerate(shop.candidates)]
    plan = Plan(tuple(map(Sequencing.in_one_lap, orders)), Sequencing.in_one_lap(range(len(shop.move_part))))
    return result_of_plan(instance, variant, plan, "auto")


@cache
def planned_shops(batch):
    """Seeds and results, for a batch from 0 to 5. Batches 2 and 3 are tightly packed, and the last two are real."""
    if batch > 3:
        return real_shops(batch - 4)
    make = _tiny if batch < 2 else _interlocked
    results = ((seed, make(seed)) for seed in range(batch * BATCH, (batch + 1) * BATCH))
    return [(seed, result) for seed, result in results if result and result.schedule]


@cache
def real_shops(batch):
    """Seeds and results of shops with units, stores, pools, lots or a cap, for a batch of 0 or 1."""
    seeds = range(batch * BATCH, (batch + 1) * BATCH)
    results = ((seed, solve(*real_shop(seed, seed % 3), workers=1, iterations=200)) for seed in seeds)
    return [(seed, result) for seed, result in results if result.schedule]


def _tiny(seed):
    """Any variant, with the best of some random plans."""
    instance, variant = tiny_shop(seed, extra_operations=seed % 3)
    shop, rng = Problem(instance, variant), random.Random(seed)
    if not all(shop.times):
        return None
    network, plans = Network(shop), [_random_plan(shop, rng) for _ in range(15)]
    timed = [(value, plan) for plan in plans if (value := _least(network, plan)) is not None]
    return result_of_plan(instance, variant, min(timed, key=lambda pair: pair[0])[1], "auto") if timed else None


def _interlocked(seed):
    """Long routes, fitted into the shortest cycle in which no part waits. Their circuits span several cycles, tie, or
    run backwards through an operation, which tiny shops seldom do."""
    rng, machines = random.Random(seed), "ABCDE"
    routes = [[(machine, rng.randint(1, 7)) for machine in rng.sample(machines, 4)] for _ in range(rng.choice([2, 3]))]
    period, starts = next((period, starts) for period in count(7) if (starts := _fitted(routes, period)))
    buffers, window = rng.choice([("no-wait", None)] * 3 + [("blocking", 0), ("blocking", 1), ("unlimited", None)])
    longest = max(sum(time for _, time in route) for route in routes)
    variant = Variant(buffers=buffers, height=-(-longest // period), height_per="job", whole_times=rng.random() < 0.5)

    def step(machine, time):
        return Operation({machine: Fraction(time)}, None if window is None else Fraction(time + window))

    jobs = tuple(Job(f"J{n}", tuple(step(*each) for each in route)) for n, route in enumerate(routes))
    instance = Instance(tuple(machines), jobs)
    plan = Plan(tuple(_order(uses, starts, period) for uses in Problem(instance, variant).candidates))
    return result_of_plan(instance, variant, plan, "auto")


def _fitted(routes, period):
    """The start of each operation if every route takes the first place where it fits, or None."""
    taken, starts = set(), []
    for route in routes:
        for begin in range(period):
            times = list(accumulate((time for _, time in route), initial=begin))[:-1]
            needed = {
                (m, (at + tick) % period) for (m, time), at in zip(route, times, strict=True) for tick in range(time)
            }
            if not needed & taken:
                break
        else:
            return None
        taken, starts = taken | needed, starts + times
    return starts


def _order(uses, times, period):
    uses = sorted(uses, key=lambda use: times[use] % period)
    return Sequencing(tuple(uses), tuple(int(times[use] // period) for use in uses))


def retimed(result, times, at_least=0):
    """The least value of the result's orders, of at least `at_least`, in a shop where works take `times`."""
    jobs = {job.name: list(job.operations) for job in result.instance.jobs}
    for job in result.instance.jobs:
        for index, step in enumerate(job.operations):
            used = {machine: job.time_of(step, machine, result.variant.estimate) for machine in step.times}
            jobs[job.name][index] = replace(step, times=used, optimistic={}, pessimistic={}, per_piece={})
    for work, time in times.items():
        step = jobs[work.job][work.step - 1]
        time = Fraction(math.ceil(time) if result.variant.whole_times else time)
        jobs[work.job][work.step - 1] = replace(step, times={**step.times, work.machine: time})
    changed = tuple(replace(job, operations=tuple(jobs[job.name])) for job in result.instance.jobs)
    shop = Problem(replace(result.instance, jobs=changed), result.variant)
    if any(machine not in shop.times[use] for use, machine in enumerate(result.plan.assignment())):
        return None
    network = Network(shop)
    network.holders = Network(Problem(result.instance, result.variant)).holders  # a step of no time keeps its turn
    network.resources = network.workers + network.holders
    return _least(network, result.plan, at_least)


def _least(network, plan, at_least=0):
    shop = network.problem
    table = ArcTable.of(len(network.events), network.graph(plan).arcs)
    value = cycle_ratio(table, Fraction(at_least * shop.scale), shop.variant.whole_times).value
    return None if value is None else shop.units(value)


def _random_plan(shop, rng):
    """Orders read off a rough timetable, in which each part starts at random and runs straight through."""
    machine_of = [rng.choice(list(times)) for times in shop.times]
    period = shop.horizon * rng.uniform(0.2, 1.2) + 1 if shop.variant.cyclic else math.inf
    starts, departures = {}, {}
    for part in shop.parts:
        clock = rng.uniform(0, shop.horizon)
        for use in part.operations:
            departures[shop.move_into(use)], starts[use] = clock, clock + 0.01
            clock += shop.times[use][machine_of[use]] + 0.02
        departures[shop.move_into(part.operations[-1]) + 1] = clock
    machines = ([use for use in starts if machine_of[use] == machine] for machine in range(shop.machine_count))
    robot = _order(range(len(shop.move_part)), departures, period)
    return Plan(tuple(_order(uses, starts, period) for uses in machines), robot)
