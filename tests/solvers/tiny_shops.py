"""Seeded shops that are small enough for brute force, under every combination of rules.

Set RONDO_CASES to a count (`2000`) or a range of seeds (`5000-6000`) for a longer campaign.
"""

import math
import os
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

from engine.model import Instance, Job, Link, Operation, Robot, Variant
from engine.model.instance import Pool, Store
from engine.model.settings import SETTINGS
from engine.model.validate import instance_faults, variant_faults
from tests.solvers.brute_force import optimum

CHOICES = {name: tuple(setting.choices) for name, setting in SETTINGS.items() if setting.choices}
REAL_KINDS = ("units", "stores", "operators", "setters", "units", "tools", "pallets", "max_wip", "lots", "families")


def seeds(default):
    first, _, last = os.environ.get("RONDO_CASES", str(default)).rpartition("-")
    return range(int(first or 0), int(last))


def tiny_shop(seed, extra_operations=0):
    """A valid instance and variant, which may have no schedule. `extra_operations` takes it beyond brute force."""
    rng = random.Random(seed)
    while True:
        variant = _variant(rng)
        instance = _instance(rng, variant, extra_operations)
        if not instance_faults(instance) and not variant_faults(instance, variant):
            return instance, variant


def real_shop(seed, extra_operations=0):
    """Like `tiny_shop`, with one or more of units, stores, pools, a cap, lots, families and steps' own setups."""
    rng = random.Random(f"real {seed}")
    kinds = {REAL_KINDS[seed % len(REAL_KINDS)], *rng.sample(REAL_KINDS, rng.choice([0, 1, 1, 2, 3]))}
    while True:
        variant = _real_variant(rng, kinds)
        instance = _instance(rng, variant, extra_operations, 5 if "units" in kinds else 6)
        if rng.random() < 0.5:  # links leave many shops without a schedule
            instance = replace(instance, links=())
        instance = _with_resources(rng, kinds, _with_lots_and_families(rng, kinds, instance))
        if not instance_faults(instance) and not variant_faults(instance, variant):
            return instance, variant


@cache
def goal_shop(seed):
    """A cyclic shop of either kind with a takt, `least_wip` or both. Takts lie at, below and above the shortest cycle.

    Every fifth is of a kind in which a longer cycle can fail where a shorter one works.
    """
    rng = random.Random(f"goal {seed}")
    instance, variant = quick_cyclic_shop(rng) if seed % 5 else _rigid_shop(rng)
    if seed % 5 and rng.random() < 0.5:
        return instance, replace(variant, least_wip=True)
    return instance, with_takt(rng, variant, optimum(instance, variant))


def with_takt(rng, variant, shortest):
    """A takt near `shortest`, which may be None, and mostly `least_wip`."""
    shortest = shortest or Fraction(rng.randint(5, 30))
    steps = [Fraction(-1, 7), Fraction(-1), 0, 0, Fraction(1, 3), Fraction(1, 2), 1, 2, 3, shortest / 4, shortest / 2]
    takt = max(shortest + rng.choice(steps), Fraction(1, 2))
    return replace(variant, takt=math.ceil(takt) if variant.whole_times else takt, least_wip=rng.random() < 0.75)


def quick_cyclic_shop(rng, extra_operations=0):
    """Of either kind. Where one machine or pool may serve everything, there are too many orders to try."""
    while True:
        instance, variant = rng.choice([tiny_shop, real_shop])(rng.randrange(10**9), extra_operations)
        steps = [step for job in instance.jobs for step in job.operations * job.quantity]
        busiest = max(sum(machine in step.times for step in steps) for machine in instance.machines)
        if variant.cyclic and busiest + len(instance.pools) + bool(instance.units) <= 4:
            # A low height leaves little choice of flow times.
            return instance, replace(variant, height=rng.choice([variant.height, None]))


def _rigid_shop(rng):
    """A part comes back to its first machine within a window of time, and the next part must miss it there."""
    kind, slack = rng.choice(["no-wait", "blocking", "unlimited"]), rng.choice([0, 0, Fraction(1, 2)])

    def step(machine, time):
        return Operation({machine: Fraction(time)}, Fraction(time + slack) if kind == "blocking" else None)

    times = rng.randint(1, 3), rng.randint(3, 6), rng.randint(1, 4), rng.randint(1, 3)
    jobs = [Job("J1", tuple(map(step, ["M1", "M2", "M3", "M1"], times)))]
    jobs += [Job("J2", (step(rng.choice(["M1", "M3"]), 1),))] * (rng.random() < 0.4)
    links = (Link(("J1", 4), ("J1", 1), -Fraction(sum(times[:3]) + slack)),) * (kind == "unlimited")
    units = {"M2": 2} if rng.random() < 0.3 else {}
    return Instance(("M1", "M2", "M3"), tuple(jobs), links=links, units=units), Variant(buffers=kind)


def _real_variant(rng, kinds):
    variant = _variant(rng)
    if "stores" in kinds:
        variant = replace(variant, buffers="limited", robot=False, places=rng.choice([None] * 4 + [0, 1]))
    if kinds & {"setters", "families"}:
        variant = replace(variant, setups=rng.choice(["anticipatory", "non-anticipatory"]))
    if "units" in kinds and variant.height == 1 and rng.random() < 0.7:
        variant = replace(variant, height=None)
    return replace(variant, max_wip=rng.choice([1, 2, 2, 3]) if "max_wip" in kinds else None)


def _with_lots_and_families(rng, kinds, instance):
    def some(step, most):
        return {machine: Fraction(rng.randint(0, most)) for machine in step.times if rng.random() < 0.6}

    def step_of(step, lot):
        if "lots" in kinds:
            step = replace(step, per_piece=some(step, 2), batch=rng.choice([1, 2, 3]))
            if step.max_time is not None:
                step = replace(
                    step, max_time=step.max_time + max([0, *step.per_piece.values()]) * -(-lot // step.batch)
                )
        return replace(step, setup=some(step, 6)) if "families" in kinds else step

    def job_of(job):
        lot = rng.randint(1, 4) if "lots" in kinds else 1
        family = rng.choice(["F", "F", "G", None]) if "families" in kinds else None
        return replace(job, operations=tuple(step_of(step, lot) for step in job.operations), lot=lot, family=family)

    instance = replace(instance, jobs=tuple(map(job_of, instance.jobs)))
    if "families" not in kinds:
        return instance
    names = sorted({name for job in instance.jobs for name in (job.name, job.family) if name})
    tables = {
        machine: {a: {b: Fraction(rng.randint(0, 7)) for b in names if rng.random() < 0.3} for a in names}
        for machine in instance.machines
    }
    return replace(instance, setups=tables if rng.random() < 0.75 else {})


def _with_resources(rng, kinds, instance):
    machines, jobs = instance.machines, instance.jobs

    def some(names):
        return tuple(name for name in names if rng.random() < 0.7) or (rng.choice(names),)

    def store(name):
        after, before = (some(machines) if rng.random() < 0.4 else None for _ in range(2))
        return Store(name, rng.choice([0, 1, 1, 1, 1, 2, None]), after, before)

    duties = {
        "operators": {"runs": some(machines)},
        "setters": {"sets_up": some(machines)},
        "pallets": {"carries": some([job.name for job in jobs])},
        "tools": {},
    }
    pools = {}
    for kind, duty in duties.items():
        if kind in kinds:  # now and then, one pool has several duties
            name = rng.choice(list(pools)) if pools and rng.random() < 0.4 else kind
            count = rng.choice([1, 2, 2, 3] if kind == "pallets" else [1, 1, 1, 2])
            pools[name] = replace(pools.get(name, Pool(name)), count=count, **duty)
    if "tools" in kinds:
        routes = [[replace(step, needs=(name,) * (rng.random() < 0.6)) for step in job.operations] for job in jobs]
        jobs = tuple(replace(job, operations=tuple(route)) for job, route in zip(jobs, routes, strict=True))
    return replace(
        instance,
        jobs=jobs,
        units={machine: rng.choice([2, 2, 2, 3]) for machine in some(machines)} if "units" in kinds else {},
        stores=tuple(map(store, ["S1", "S2"][: rng.randint(1, 2)])) if "stores" in kinds else (),
        pools=tuple(pools.values()),
    )


def _variant(rng):
    return Variant(
        objective="makespan" if rng.random() < 0.25 else "cycle-time",
        buffers=rng.choice(CHOICES["buffers"][:4]),
        setups=rng.choice(["none", *CHOICES["setups"]]),
        setup_times=rng.choice(["sequence"] * 6 + ["min", "max"]),
        height=rng.choice([None, None, 1, 1, 2, 3]),
        height_per=rng.choice(CHOICES["height_per"]),
        robot=rng.random() < 0.3,
        estimate=rng.choice(["likely"] * 9 + ["optimistic", "pessimistic", "pert"]),
        whole_times=rng.random() < 0.15,
    )


def _instance(rng, variant, extra_operations, largest=6):
    machines = tuple(f"M{number}" for number in range(1, rng.choice([2, 2, 3]) + 1))
    unit = rng.choice([Fraction(1)] * 4 + [Fraction(1, 2), Fraction(3, 10)])
    zeros, alternatives, windows = rng.choice([0, 0, 0.3]), rng.choice([0, 0, 0.4]), rng.choice([0, 0.6])

    def time(most):
        return Fraction(0) if rng.random() < zeros else rng.randint(1, most) * unit

    def gap():
        """Mostly short and now and then long, which breaks the triangle inequality."""
        return time(rng.choice([2, 2, 14]))

    def transport():
        return time(3) if variant.robot and rng.random() < 0.3 else None

    def step():
        times = {machine: time(9) for machine in rng.sample(machines, 2 if rng.random() < alternatives else 1)}
        return Operation(
            times,
            max_time=max(times.values()) + rng.randint(0, 3) * unit if rng.random() < windows else None,
            transport=transport(),
            optimistic={machine: likely / 2 for machine, likely in times.items() if rng.random() < 0.3},
            pessimistic={machine: likely + unit for machine, likely in times.items() if rng.random() < 0.3},
        )

    jobs = []
    most = 6 - variant.robot - variant.buffered if variant.cyclic else 6  # each multiplies the cyclic orders
    room = extra_operations + rng.randint(4, min(most, largest))
    while room > variant.robot:  # with a robot, the room is for moves: one more than a part has steps
        length = min(rng.choice([1, 2, 2, 3]), room - variant.robot)
        size = length + variant.robot
        quantity = 2 if 2 * size <= room and rng.random() < 0.2 else 1
        jobs.append(Job(f"J{len(jobs) + 1}", tuple(step() for _ in range(length)), quantity, transport()))
        room -= quantity * size

    def link():
        source, target = ((job.name, rng.randint(1, len(job.operations))) for job in rng.choices(jobs, k=2))
        height = rng.choice([0, 0, 0, 0, 1, 1, 2, -1])
        return Link(source, target, rng.randint(-20, -3) * unit if height < 0 else rng.randint(-8, 10) * unit, height)

    def links():
        """A link, or one with its reverse, which holds two starts within a window."""
        one = link()
        back = Link(one.target, one.source, -one.lag - rng.randint(0, 3) * unit, -one.height)
        return [one, back] if rng.random() < 0.4 else [one]

    names, output = [job.name for job in jobs], rng.choice(["Out", "In"])
    places = dict.fromkeys([*machines, "In", output])
    table = {here: {there: gap() for there in places if there != here} for here in places}
    return Instance(
        machines,
        tuple(jobs),
        setups={machine: {a: {b: gap() for b in names if rng.random() < 0.8} for a in names} for machine in machines},
        robot=Robot("In", output, table if rng.random() < 0.6 else time(2), time(2)),
        links=tuple(each for _ in range(rng.choice([0, 0, 0, 1, 2])) for each in links()),
    )
