"""Brute force among the schedules that keep an order, and seeded orders for tiny shops."""

import random
from functools import partial

from engine.orders import Order
from tests.solvers import brute_force


def best_value(instance, variant, order):
    """The least value that keeps `order`, or None."""
    return brute_force.optimum(instance, variant, partial(_Ordered, order))


def least_flow_time(instance, variant, order, cycle):
    return brute_force.least_flow_time(instance, variant, cycle, partial(_Ordered, order))


def random_order(instance, variant, seed):
    """Lists for some resources: mostly from one interleaving of the routes, and sometimes shuffled outright."""
    rng = random.Random(seed)
    routes = [
        [(job.name, copy, step) for step in range(1, len(job.operations) + 2)]
        for job in instance.jobs
        for copy in range(1, job.quantity + 1)
    ]
    moves = []
    while routes := [route for route in routes if route]:
        moves.append(rng.choice(routes).pop(0))
    if rng.random() < 0.4:
        rng.shuffle(moves)
    steps = {job.name: job.operations for job in instance.jobs}
    machine_of = {key: rng.choice(list(step.times)) for key in moves for step in steps[key[0]][key[2] - 1 : key[2]]}
    robot = variant.robot and rng.random() < 0.7
    listed = [name for name in instance.machines if rng.random() < (0.2 if robot else 0.85)]
    machines = {name: tuple(key for key in moves if machine_of.get(key) == name) for name in listed}
    machines = {name: keys for name, keys in machines.items() if name not in instance.units}
    return Order(machines, tuple(moves) if robot else ())


def _key(step):
    return step[0], step[1] + 1, step[2] + 1


class _Ordered(brute_force._Enumeration):
    """Neighbours that the order does not have get a rule that nothing can keep."""

    def __init__(self, order, *arguments):
        self.order = order
        super().__init__(*arguments)

    def run(self):
        on = {name: {_key(use.step) for use in self.operations if use.source == name} for name in self.order.machines}
        if all(on[name] == set(keys) for name, keys in self.order.machines.items()):
            return super().run()
        return self.best / self.scale

    def machine_rules(self, a, b, height):
        keys, rules = self.order.machines.get(b.source), super().machine_rules(a, b, height)
        if keys and a and self.variant.height_of("machine") == 1 and height != (_key(b.step) == keys[0]):
            return [(b.take, b.take, 1, 0)]
        return rules + self.out_of_turn(keys, a, b)

    def robot_rules(self, a, b, height):
        return super().robot_rules(a, b, height) + self.out_of_turn(self.order.robot, a, b)

    def out_of_turn(self, keys, a, b):
        if not keys or keys.index(_key(b.step)) == ((keys.index(_key(a.step)) + 1) % len(keys) if a else 0):
            return []
        return [(b.take, b.take, 1, 0)]
