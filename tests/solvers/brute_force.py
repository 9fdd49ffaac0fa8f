"""The optimum of a tiny shop, by trying every machine, order and height. It uses only the engine's data classes.

A rule is `(u, v, delay, height)`, for `time[v] + height x cycle >= time[u] + delay`.
"""

import math
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

HEIGHTS = sorted(range(-5, 7), key=abs)
"""The heights tried between two neighbours on a machine or the robot: ample for the shops of `tiny_shops`."""


def optimum(instance, variant):
    """The least cycle time or makespan, or None if there is no schedule."""
    parts = [(job, copy) for job in instance.jobs for copy in range(job.quantity)]
    steps = [(job.name, copy, number) for job, copy in parts for number in range(len(job.operations))]
    best = math.inf
    for machines in product(*(step.times for job, _ in parts for step in job.operations)):
        best = _Enumeration(instance, variant, parts, dict(zip(steps, machines, strict=True)), best).run()
    return None if best == math.inf else best


def least_cycle(rules, cycle=Fraction(0), whole=False):
    """The least cycle time from `cycle` on at which all rules hold, or None."""
    while circuit := _too_long(rules, cycle):
        delay, height = sum(rule[2] for rule in circuit), sum(rule[3] for rule in circuit)
        if height <= 0:
            return None
        cycle = Fraction(math.ceil(Fraction(delay, height))) if whole else Fraction(delay, height)
    return cycle


def _too_long(rules, cycle):
    """A circuit that does not fit `cycle`, if there is one (Bellman and Ford)."""
    top, bottom = cycle.numerator, cycle.denominator
    weighted = [(rule[0], rule[1], rule[2] * bottom - rule[3] * top, rule) for rule in rules]
    time, cause = {event: 0 for rule in rules for event in rule[:2]}, {}
    while True:
        late = None
        for u, v, weight, rule in weighted:
            if time[u] + weight > time[v]:
                time[v], cause[v], late = time[u] + weight, rule, v
        if late is None:
            return []
        trail = []
        while late in cause and late not in trail:
            trail.append(late)
            late = cause[late][0]
        if late in trail:
            return [cause[event] for event in trail[trail.index(late) :]]


class _Use(NamedTuple):
    """An operation or a move: its step, its first and last event, and the places where it begins and ends."""

    step: tuple
    take: int
    free: int
    source: str
    target: str


class _Enumeration:
    """All orders, once the machines are chosen. An order is dropped as soon as its beginning cannot beat `best`."""

    def __init__(self, instance, variant, parts, machine_of, best):
        self.instance, self.variant, self.machine_of = instance, variant, machine_of
        self.scale = 1 if variant.whole_times else 120  # halves, tenths and PERT's sixths of them
        self.best = best * self.scale
        self.events, self.rules, self.loads = {}, [], dict.fromkeys(instance.machines, 0)
        self.operations, self.moves, self.handovers, self.carried = [], [], [], 0
        spans = [self.add_route(job, copy) for job, copy in parts]
        self.add_heights(spans)
        for link in instance.links:
            if variant.cyclic or link.height == 0:
                source, target = (self.at("start", (job, 0, step - 1)) for job, step in (link.source, link.target))
                self.rules.append(self.rule(source, target, link.lag, link.height))
        if not variant.height_of("machine"):
            self.skip_idle_cycles(parts, spans)

    def run(self):
        machines = [[use for use in self.operations if use.source == name] for name in self.instance.machines]
        machines.sort(key=len)
        resources = [*((uses, self.machine_rules) for uses in machines), (self.moves, self.robot_rules)]
        load = Fraction(math.ceil(max(self.carried, *self.loads.values()) * self.scale))
        self.order_all([resource for resource in resources if resource[0]], self.rules, load, [])
        return self.best / self.scale

    def at(self, role, step):
        return self.events.setdefault((role, step), len(self.events))

    def rule(self, u, v, delay, height=0):
        assert self.variant.whole_times or (delay * self.scale) % 1 == 0
        return u, v, math.ceil(delay * self.scale), height

    def exactly(self, u, v, delay):
        return [self.rule(u, v, delay), self.rule(v, u, -delay)]

    def add_route(self, job, copy):
        variant, robot, stages = self.variant, self.instance.robot, []

        def carry(number, source, target, stated):
            key = (job.name, copy, number)
            move = _Use(key, self.at("lift", key), self.at("drop", key), source, target)
            time = robot.travel(source, target) + robot.handling if stated is None else stated
            self.rules += self.exactly(move.take, move.free, time)
            self.carried += time
            self.moves.append(move)
            stages.append(move)

        for number, step in enumerate(job.operations):
            key = (job.name, copy, number)
            machine = self.machine_of[key]
            if variant.robot:
                carry(number, stages[-1].target if stages else robot.input, machine, step.transport)
            arrive, start, leave = (self.at(role, key) for role in ("arrive", "start", "leave"))
            time = step.time_on(machine, variant.estimate)
            self.loads[machine] += time
            self.rules += [self.rule(arrive, start, 0), self.rule(start, leave, time)]
            if variant.setups != "non-anticipatory":
                self.rules.append(self.rule(start, arrive, 0))
            if (longest := step.max_time if variant.blocking else time) is not None:
                self.rules.append(self.rule(leave, start, -longest))
            stages.append(_Use(key, arrive, leave, machine, machine))
            self.operations.append(stages[-1])
        if variant.robot:
            carry(len(job.operations), stages[-1].target, robot.output, job.transport_out)
        for a, b in pairwise(stages):
            self.handovers.append((a.free, b.take))
            self.rules += self.exactly(a.free, b.take, 0)[: 1 if variant.buffered else 2]
        return stages[0].take, stages[-1].free

    def add_heights(self, spans):
        kind, height = (self.variant.height_per, self.variant.height) if self.variant.cyclic else ("shop", 1)
        groups = {
            "shop": [spans],
            "job": [[span] for span in spans],
            "machine": [[(u.take, u.free) for u in self.operations if u.source == name] for name in self.loads],
        }
        for group in groups[kind] if height else []:
            self.rules += [(last, first, 0, height) for first, _ in group for _, last in group]

    def skip_idle_cycles(self, parts, spans):
        """A part that no link holds need not begin a whole cycle from the first part, nor wait for one."""
        linked = {(job, 0) for link in self.instance.links for job, _ in (link.source, link.target)}
        free = [span for (job, copy), span in zip(parts, spans, strict=True) if (job.name, copy) not in linked]
        anchor, _ = next((span for span in spans if span not in free), spans[0])
        for first, last in free:
            self.rules += [(first, anchor, 0, 1), (anchor, first, 0, 1)]
            self.rules += [(begin, end, 0, 1) for end, begin in self.handovers if first <= end < last]

    def setup(self, a, b):
        variant, tables = self.variant, self.instance.setups
        if variant.setups == "none" or a is None:
            return 0
        if variant.setup_times == "sequence":
            return tables.get(b.source, {}).get(a.step[0], {}).get(b.step[0], 0)
        return {"min": min, "max": max}[variant.setup_times](self.instance.listed_setups(), default=0)

    def machine_rules(self, a, b, height):
        """`b` directly follows `a`, which is None at the beginning of a makespan."""
        loaded, setup = self.variant.setups == "non-anticipatory", self.setup(a, b)
        rules = self.exactly(b.take, self.at("start", b.step), setup) if loaded else []
        if a:
            rules.append(self.rule(a.free, b.take, 0 if loaded else setup, height))
        if a and self.variant.robot and not self.variant.buffered:
            rules.append((self.at("drop", _next(a.step)), self.at("lift", b.step), 0, height))
        return rules

    def robot_rules(self, a, b, height):
        return [self.rule(a.free, b.take, self.instance.robot.travel(a.target, b.source), height)] if a else []

    def order_all(self, resources, rules, value, neighbours):
        value = least_cycle(rules, value, self.variant.whole_times)
        if value is None or value >= self.best:
            return
        if not resources:
            if not self.swaps(neighbours):
                self.best = value
            return
        (uses, between), cyclic = resources[0], self.variant.cyclic

        def extend(first, last, turned, left, rules, value, neighbours):
            if not left:
                closing = between(last, first, 1 - turned) if cyclic else []
                wrap = [(last, first, 1 - turned)] if cyclic else []
                self.order_all(resources[1:], rules + closing, value, neighbours + wrap)
            for use, height in product(left, HEIGHTS if cyclic else [0]):
                more = rules + between(last, use, height)
                if cyclic:
                    more.append((use.free, first.take, 0, 1 - turned - height))
                needed = least_cycle(more, value, self.variant.whole_times)
                if needed is not None and needed < self.best:
                    rest = [other for other in left if other != use]
                    extend(first, use, turned + height, rest, more, needed, [*neighbours, (last, use, height)])

        for first in uses[:1] if cyclic else uses:
            opening = [] if cyclic else between(None, first, 0)
            extend(first, first, 0, [use for use in uses if use != first], rules + opening, value, neighbours)

    def swaps(self, neighbours):
        """Whether the orders deadlock once a machine needs a moment between one part and another."""
        if self.variant.buffers != "blocking-no-swap" or self.variant.robot:
            return False
        rules = [(use.take, use.free, 0, 0) for use in self.operations]
        rules += [rule for end, begin in self.handovers for rule in self.exactly(end, begin, 0)]
        rules += [(a.free, b.take, int(b.step != _next(a.step)), height) for a, b, height in neighbours]
        return least_cycle(rules) is None


def _next(step):
    job, copy, number = step
    return job, copy, number + 1
