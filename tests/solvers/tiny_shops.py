"""Seeded shops that are small enough for brute force, under every combination of rules.

Set RONDO_CASES to a count (`2000`) or a range of seeds (`5000-6000`) for a longer campaign.
"""

import os
import random
from fractions import Fraction

from engine.model import Instance, Job, Link, Operation, Robot, Variant
from engine.model.settings import SETTINGS
from engine.model.validate import instance_faults, variant_faults

CHOICES = {name: tuple(setting.choices) for name, setting in SETTINGS.items() if setting.choices}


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


def _instance(rng, variant, extra_operations):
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
    room = extra_operations + rng.randint(4, most)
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
