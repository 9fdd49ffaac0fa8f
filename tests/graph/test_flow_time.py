import random
from fractions import Fraction

import highspy
import pytest

from engine import Instance, Job, Operation, Variant
from engine.generators import generate
from engine.graph import Network, time_plan
from engine.graph.finish import settle
from engine.model import Plan, Sequencing
from engine.model.problem import Problem

VARIANTS = [Variant(), Variant(height=1), Variant(height=2, height_per="job"), Variant(objective="makespan")]


def random_plan(shop, rng):
    """Parts take turns at random, which never deadlocks a shop with storage."""
    routes = [iter(part.operations) for part in shop.parts]
    turns = [next(routes[part]) for part in rng.sample(shop.part_of, len(shop.part_of))]
    return Plan(tuple(Sequencing.in_one_lap([use for use in turns if use in uses]) for uses in shop.candidates))


def flow_time(timing):
    network = timing.graph.network
    return sum(timing.times[network.last] - timing.times[network.first]) / timing.value.denominator


def least_flow_time_by_lp(timing):
    highs, network = highspy.Highs(), timing.graph.network
    highs.silent()
    at = [highs.addVariable() for _ in network.events]
    for arc in timing.graph.arcs:
        highs.addConstr(at[arc.head] - at[arc.tail] >= float(arc.delay - arc.height * timing.value))
    highs.minimize(sum(at[last] - at[first] for first, last in zip(network.first, network.last, strict=True)))
    return highs.getObjectiveValue()


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("seed", range(8))
def test_the_flow_time_is_that_of_a_linear_program(seed, variant):
    shop = Problem(generate("taillard", jobs=6, machines=4, time_seed=seed + 1, machine_seed=seed + 1), variant)
    timing = time_plan(Network(shop), random_plan(shop, random.Random(seed))).with_least_flow_time()
    table = timing.table
    assert all(timing.times[table.head] - timing.times[table.tail] >= table.weights(timing.value))
    assert flow_time(timing) == pytest.approx(least_flow_time_by_lp(timing))


def test_no_part_waits_in_storage_for_a_whole_cycle():
    # The orders hold A's second step back for five cycles of 2. B's steps tie the two machines' clocks together.
    route = (Operation({"M1": Fraction(1)}), Operation({"M2": Fraction(1)}))
    shop = Problem(Instance(("M1", "M2"), (Job("A", route), Job("B", route))), Variant())
    timing = time_plan(Network(shop), Plan((Sequencing((0, 2), (0, 0)), Sequencing((1, 3), (5, 0)))))
    assert flow_time(timing.with_least_flow_time()) == 14
    assert flow_time(settle(timing)) == 4
