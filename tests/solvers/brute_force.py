"""The optimum of a tiny shop, by trying every machine, order and height. It uses only the engine's data classes.

A rule is `(u, v, delay, height)`, for `time[v] + height x cycle >= time[u] + delay`. Stores, pools and the cap on work
in progress come last: wherever the earliest times crowd one, every way to part two of those stays is tried.

At a given cycle time the same enumeration finds the least total flow time, with the leanest times for the earliest.
"""

import math
from fractions import Fraction
from itertools import pairwise, permutations, product
from typing import NamedTuple

LAPS = 6
"""How many cycles apart two events are tried, where no rule bounds it: ample for the shops of `tiny_shops`."""


def optimum(instance, variant, kind=None):
    """The least cycle time or makespan, or the takt. None if there is no such schedule."""
    if variant.takt:
        return None if least_flow_time(instance, variant, variant.takt, kind) is None else variant.takt
    return _least(instance, variant, None, kind)


def least_flow_time(instance, variant, cycle, kind=None):
    """Of all parts together at this cycle time, or None if no schedule has it."""
    return _least(instance, variant, cycle, kind)


def _least(instance, variant, cycle, kind):
    """`kind` stands in for `_Enumeration`, and may add rules."""
    parts = [(job, copy) for job in instance.jobs for copy in range(job.quantity)]
    steps = [(job.name, copy, number) for job, copy in parts for number in range(len(job.operations))]
    best = math.inf
    for machines in product(*(step.times for job, _ in parts for step in job.operations)):
        machine_of = dict(zip(steps, machines, strict=True))
        best = (kind or _Enumeration)(instance, variant, parts, machine_of, best, cycle).run()
    return None if best == math.inf else best


def least_cycle(rules, cycle=Fraction(0), whole=False):
    """The least cycle time from `cycle` on at which all rules hold, or None."""
    while circuit := _earliest(rules, cycle)[1]:
        delay, height = sum(rule[2] for rule in circuit), sum(rule[3] for rule in circuit)
        if height <= 0:
            return None
        cycle = Fraction(math.ceil(Fraction(delay, height))) if whole else Fraction(delay, height)
    return cycle


def _earliest(rules, cycle):
    """The earliest times, times the cycle's denominator, or a circuit that does not fit (Bellman and Ford)."""
    top, bottom = cycle.numerator, cycle.denominator
    weighted = [(rule[0], rule[1], rule[2] * bottom - rule[3] * top, rule) for rule in rules]
    time, cause = {event: 0 for rule in rules for event in rule[:2]}, {}
    while True:
        late = None
        for u, v, weight, rule in weighted:
            if time[u] + weight > time[v]:
                time[v], cause[v], late = time[u] + weight, rule, v
        if late is None:
            return time, []
        trail = []
        while late in cause and late not in trail:
            trail.append(late)
            late = cause[late][0]
        if late in trail:
            return None, [cause[event] for event in trail[trail.index(late) :]]


def _leanest(rules, cycle, spans):
    """The least sum of the spans at a cycle time that the rules allow, and more rules that only such times keep.

    Match each span's beginning with the end of any span: the longest paths between them add up to no more than the
    spans do. By duality, the best matching reaches the least sum.
    """
    top, bottom = cycle.numerator, cycle.denominator
    weighted = [(u, v, delay * bottom - height * top) for u, v, delay, height in rules]
    longest = []
    for first, _ in spans:
        reach, changed = {first: 0}, True
        while changed:
            changed = False
            for u, v, weight in weighted:
                if u in reach and reach[u] + weight > reach.get(v, -math.inf):
                    reach[v], changed = reach[u] + weight, True
        longest.append({last: reach.get(last, -math.inf) for _, last in spans})
    ends = max(permutations(longest[0]), key=lambda ends: sum(map(dict.get, longest, ends)))
    paths = [Fraction(reach[end], bottom) for reach, end in zip(longest, ends, strict=True)]
    return sum(paths), [(end, first, -path, 0) for (first, _), end, path in zip(spans, ends, paths, strict=True)]


class _Use(NamedTuple):
    """An operation or a move: its step, its first and last event, and the places where it begins and ends."""

    step: tuple
    take: int
    free: int
    source: str
    target: str


class _Hold(NamedTuple):
    """A stay in a store, a pool or the shop, from one event until `extra` after another."""

    begin: int
    end: int
    extra: int = 0


class _Enumeration:
    """All orders, once the machines are chosen. An order is dropped as soon as its beginning cannot beat `best`.

    With a `cycle`, that is the cycle time, and `best` is a total flow time.
    """

    def __init__(self, instance, variant, parts, machine_of, best, cycle):
        self.instance, self.variant, self.machine_of = instance, variant, machine_of
        self.scale = 1 if variant.whole_times else 120  # halves, tenths and PERT's sixths of them
        self.best, self.cycle = best * self.scale, cycle and cycle * self.scale
        self.events, self.rules, self.loads = {}, [], dict.fromkeys(instance.machines, 0)
        self.operations, self.moves, self.handovers, self.carried = [], [], [], 0
        self.jobs, self.stores = {job.name: job for job in instance.jobs}, variant.stores_of(instance)
        self.holds = {each: [] for each in (*instance.pools, *self.stores)}
        self.spans = spans = [self.add_route(job, copy) for job, copy in parts]
        self.route_rules = list(self.rules)
        self.add_heights(spans)
        for link in instance.links:
            if variant.cyclic or link.height == 0:
                source, target = (self.at("start", (job, 0, step - 1)) for job, step in (link.source, link.target))
                self.rules.append(self.rule(source, target, link.lag, link.height))
        if not variant.height_of("machine"):
            self.skip_idle_cycles(parts, spans)

    def run(self):
        machines = [[use for use in self.operations if use.source == name] for name in self.instance.machines]
        resources = [(uses, self.machine_rules, self.units(uses[0])) for uses in sorted(machines, key=len) if uses]
        resources += [(self.moves, self.robot_rules, 1)] if self.moves else []
        loads = [self.carried, *(Fraction(self.loads[use.source], self.units(use)) for use in self.operations)]
        loads = [load * self.scale for load in loads]
        for count, holds in self.counted([]):
            loads += [Fraction(sum(map(self.shortest, holds)), count)] if count else []
            self.rules += [(hold.end, hold.begin, hold.extra, count) for hold in holds]
        load = Fraction(math.ceil(max(loads))) if self.variant.whole_times else Fraction(max(loads))
        if not self.cycle or load <= self.cycle:
            self.laps = self.lap_table(self.cycle or load)
            self.order_all(resources, self.rules, self.cycle or load, [])
        return self.best / self.scale

    def units(self, use):
        return self.instance.units.get(use.source, 1)

    def shortest(self, hold):
        """Events are numbered along each route."""
        forward = {u: delay for u, v, delay, _ in self.route_rules if v == u + 1}
        return hold.extra + sum(forward[event] for event in range(hold.begin, hold.end))

    def lap_table(self, load):
        """`table[u][v]` is the most cycles by which event u can be later than event v (Floyd and Warshall)."""
        events = range(len(self.events))
        stays = [(use.free, use.take, 0, self.units(use)) for use in self.operations]
        stays += [(use.free, use.take, 0, 1) for use in self.moves]
        table = [[0 if u == v else math.inf for v in events] for u in events]
        for u, v, delay, height in self.rules + stays:
            table[u][v] = min(table[u][v], height + max(0, math.ceil(-delay / load)))
        for via, u, v in product(events, repeat=3):
            table[u][v] = min(table[u][v], table[u][via] + table[via][v])
        lags = sum(abs(link.lag) * self.scale / load for link in self.instance.links)
        most = LAPS + min(math.ceil(lags), 3 * LAPS) + sum(count - 1 for count in self.instance.units.values())
        if self.variant.cyclic and (self.instance.pools or self.counted([])):
            ends = product(self.spans, repeat=2)
            self.rules += [(last, first, 0, most) for (first, _), (_, last) in ends if table[last][first] == math.inf]
        return [[most if laps == math.inf else laps for laps in row] for row in table]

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
            batches = math.ceil(Fraction(job.lot, step.batch))
            time = step.time_on(machine, variant.estimate) + batches * step.per_piece.get(machine, 0)
            for pool in self.hands(key) if time else []:
                self.holds[pool].append(_Hold(start, start, math.ceil(time * self.scale)))
            self.loads[machine] += time
            self.rules += [self.rule(arrive, start, 0), self.rule(start, leave, time)]
            if variant.setups != "non-anticipatory" and not self.may_wait(key):
                self.rules.append(self.rule(start, arrive, 0))
            if (longest := step.max_time if variant.blocking else time) is not None:
                self.rules.append(self.rule(leave, start, -longest))
            stages.append(_Use(key, arrive, leave, machine, machine))
            self.operations.append(stages[-1])
        if variant.robot:
            carry(len(job.operations), stages[-1].target, robot.output, job.transport_out)
        for a, b in pairwise(stages):
            self.handovers.append((a.free, b.take))
            store = next((store for store in self.stores if store.serves(a.target, b.source)), None)
            self.rules += self.exactly(a.free, b.take, 0)[: 1 if variant.buffered or store else 2]
            if store and store.places is not None:
                self.holds[store].append(_Hold(a.free, b.take))
        for pool in self.instance.pools:
            if job.name in pool.carries:
                self.holds[pool].append(_Hold(stages[0].take, stages[-1].free))
        return stages[0].take, stages[-1].free

    def step(self, key):
        return self.jobs[key[0]].operations[key[2]]

    def hands(self, key):
        machine, needs = self.machine_of[key], self.step(key).needs
        return [pool for pool in self.instance.pools if machine in pool.runs or pool.name in needs]

    def may_wait(self, key):
        return self.variant.buffers != "no-wait" and bool(self.hands(key))

    def setters(self, use):
        return [pool for pool in self.instance.pools if use.source in pool.sets_up]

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
            if not (linked and self.variant.height_of("shop")):
                self.rules += [(first, anchor, 0, 1), (anchor, first, 0, 1)]
            self.rules += [(begin, end, 0, 1) for end, begin in self.handovers if first <= end < last]

    def setup(self, a, b):
        variant, tables = self.variant, self.instance.setups
        if variant.setups == "none" or a is None:
            return 0
        if variant.setup_times != "sequence" and (listed := self.instance.listed_setups()):
            return {"min": min, "max": max}[variant.setup_times](listed)
        names = [(job.name, job.family) for job in (self.jobs[a.step[0]], self.jobs[b.step[0]])]
        entries = [tables.get(b.source, {}).get(old, {}).get(new) for old, new in product(*names)]
        own = 0 if a.step[::2] == b.step[::2] else self.step(b.step).setup.get(b.source, 0)
        return next((entry for entry in entries if entry is not None), own)

    def machine_rules(self, a, b, height):
        """`b` directly follows `a` on one unit. `a` is None at the beginning of a makespan."""
        loaded, setup = self.variant.setups == "non-anticipatory", self.setup(a, b)
        attended = setup and self.setters(b)
        begin = self.at("setup", b.step) if attended else b.take
        if loaded:
            rules = self.exactly(begin, self.at("start", b.step), setup)[: 1 if self.may_wait(b.step) else 2]
            if attended:
                rules += self.exactly(b.take, begin, 0)[: 2 if self.variant.buffers == "no-wait" else 1]
            rules += [self.rule(a.free, b.take, 0, height)] if a else []
        elif attended:
            rules = [self.rule(a.free, begin, 0, height), self.rule(begin, b.take, setup)]
        else:
            rules = [self.rule(a.free, b.take, setup, height)] if a else []
        if a and self.variant.robot and not self.variant.buffered:
            rules.append((self.at("drop", _next(a.step)), self.at("lift", b.step), 0, height))
        return rules

    def robot_rules(self, a, b, height):
        return [self.rule(a.free, b.take, self.instance.robot.travel(a.target, b.source), height)] if a else []

    def promising(self, rules, value):
        """The least value from `value` on that keeps the rules, if it beats the best."""
        value = least_cycle(rules, value, self.variant.whole_times)
        if self.cycle:
            return value if value == self.cycle and _leanest(rules, value, self.spans)[0] < self.best else None
        return value if value is not None and value < self.best else None

    def order_all(self, resources, rules, value, neighbours):
        """Put the first resource's uses in rings. A ring that takes `size` cycles to go round needs as many units."""
        if (value := self.promising(rules, value)) is None:
            return
        if not resources:
            if not self.swaps(neighbours):
                self.thin_out(self.counted(neighbours), rules, value)
            return
        (uses, between, units), cyclic = resources[0], self.variant.cyclic

        def extend(first, last, turned, left, rules, value, neighbours):
            for size in [units] if not left else range(1, units if cyclic else min(units, 2)):
                if left and uses[0] in left:
                    break
                closing = between(last, first, size - turned) if cyclic else []
                wrap = [(last, first, size - turned)] if cyclic else []
                others = [(left, between, units - size)] if left else []
                self.order_all(others + resources[1:], rules + closing, value, neighbours + wrap)
            for use in left:
                lowest, highest = -self.laps[use.take][last.free], units - turned + self.laps[first.take][use.free]
                for height in sorted(range(lowest, highest + 1), key=abs) if cyclic else [0]:
                    more = rules + between(last, use, height)
                    if cyclic:
                        more.append((use.free, first.take, 0, units - turned - height))
                    if (needed := self.promising(more, value)) is not None:
                        rest = [other for other in left if other != use]
                        extend(first, use, turned + height, rest, more, needed, [*neighbours, (last, use, height)])

        for first in uses[:1] if cyclic else uses:
            opening = [] if cyclic else between(None, first, 0)
            extend(first, first, 0, [use for use in uses if use != first], rules + opening, value, neighbours)

    def counted(self, neighbours):
        """The count and the holds of each pool, store and cap, the scarcest first."""
        holds = {each: list(own) for each, own in self.holds.items()}
        for a, b, _ in neighbours:
            for pool in self.setters(b) if b in self.operations and (setup := self.setup(a, b)) else []:
                holds[pool].append(_Hold(*[self.at("setup", b.step)] * 2, math.ceil(setup * self.scale)))
        counted = [(each.places if each in self.stores else each.count, own) for each, own in holds.items() if own]
        if self.variant.max_wip:
            counted.append((self.variant.max_wip, [_Hold(*span) for span in self.spans]))
        return sorted(counted)

    def thin_out(self, counted, rules, value):
        """Of stays that all cover one instant and are too many, one must end before one of them begins."""
        score, tight = _leanest(rules, value, self.spans) if self.cycle else (value, [])
        time, _ = _earliest(rules + tight, value)
        crowd = next((crowd for count, holds in counted if (crowd := self.crowd(count, holds, time, value))), None)
        if crowd is None:
            self.best = min(self.best, score)
            return
        for (a, early), (b, late) in product(crowd, repeat=2):
            height = max(late) - min(early)
            parted = [*rules, (a.end, b.begin, a.extra, height)]
            if (needed := self.promising(parted, value)) is not None:
                self.thin_out(counted, parted, needed)
                rules = [*rules, (b.begin, a.end, -a.extra, -height)]

    def crowd(self, count, holds, time, value):
        """`count` + 1 stays at one instant, as holds with their repetitions, if there are so many."""
        stays = [(hold, time[hold.begin], time[hold.end] + hold.extra * value.denominator) for hold in holds]
        for _, now, _ in stays:
            crowd, room = [], count + 1
            for hold, begin, end in stays:
                if self.variant.cyclic:
                    present = range((now - end) // value.numerator + 1, (now - begin) // value.numerator + 1)[:room]
                else:
                    present = range(begin <= now < end)
                crowd += [(hold, present)] if present else []
                room -= len(present)
                if not room:
                    return crowd
        return None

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
