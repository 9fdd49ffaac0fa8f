"""The quick searches for blocking shops, robot cells and no-wait shops, each on its own."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from tiny_shops import seeds

from engine import Instance, Job, Operation, Robot, Variant, generate, solve
from engine.graph import Timing, time_plan
from engine.model.problem import Problem
from engine.solvers.auto.cell.aligner import Aligner
from engine.solvers.auto.rigid.nester import Nester
from engine.solvers.auto.specialist import Specialists
from engine.solvers.auto.weave.weaver import Weaver
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import RetireError, Run, Settings

HEIGHTS = [{"objective": "makespan"}, {}, {"height": 1}, {"height": 2}, {"height": 1, "height_per": "job"}]
RULES = {
    Weaver: [
        {"buffers": "blocking"},
        {"buffers": "blocking-no-swap"},
        {"buffers": "blocking", "setups": "anticipatory"},
        {"setups": "anticipatory"},
    ],
    Aligner: [{"buffers": "blocking", "robot": True}],
    Nester: [{"buffers": "no-wait"}],
}


def odd_shop(dice, kind):
    """With routes of any length that come back to a machine, idle machines, copies, and times of every size."""
    machines = [f"M{at}" for at in range(dice.randint(2, 6))]
    low, high = dice.choice([(1, 9), (1, 99), (0 if kind is not Nester else 1, 3), (1, 10**7)])

    def route():
        steps = [dice.choice(machines)]
        for _ in range(dice.randint(0, 6)):
            steps.append(dice.choice([at for at in machines if at != steps[-1] or kind is Nester]))
        return tuple(Operation({at: Fraction(dice.randint(low, high))}) for at in steps)

    jobs = tuple(Job(f"J{at}", route(), dice.choice([1, 1, 2])) for at in range(dice.randint(3, 8)))
    setups = {at: {a.name: {b.name: Fraction(dice.randint(0, high)) for b in jobs} for a in jobs} for at in machines}
    places = [*machines, "In", "Out"]
    empty = {a: {b: Fraction(dice.randint(0, high // 3)) for b in places if b != a} for a in places}
    return Instance(tuple(machines), jobs, setups=setups, robot=Robot("In", "Out", empty, Fraction(low)))


def begun(shop, variant):
    run = Run(Problem(shop, variant), Settings(600, iterations=1))
    run.offer(serial_plan(run.network))
    return run


def taken_run(kind, seed):
    dice = random.Random(seed)
    while True:
        run = begun(odd_shop(dice, kind), Variant(**dice.choice(RULES[kind]), **dice.choice(HEIGHTS)))
        if kind.takes(run.network) and run.best and run.best.value >= kind(run.network, 0).floor:
            return run


@pytest.mark.parametrize("seed", seeds(40))
@pytest.mark.parametrize("kind", RULES)
def test_each_schedule_runs_and_is_as_short_as_claimed(kind, seed):
    run = taken_run(kind, seed)
    walk, longest = kind(run.network, seed), max(use.least for use in run.network.operations)
    assert walk.take_over(run.best)
    for heat in (1, 0.3, 0.1):
        claimed = walk.anneal(heat * longest * float(walk.unit), 20_000, max(walk.floor, 1)) / walk.unit
        timing = time_plan(run.network, walk.best_plan())
        assert isinstance(timing, Timing)
        rounding = len(run.network.operations) / walk.unit if walk.unit < 1 else 0
        assert timing.value <= claimed + rounding
        walk.take_over(timing)


@pytest.mark.parametrize("height", [{"objective": "makespan"}, {}])
@pytest.mark.parametrize("rules", [rules[0] for rules in RULES.values()])
def test_alone_it_comes_close_to_the_optimum(rules, height):
    shop, variant = generate("groenemeyer", 1, jobs=6, machines=4), Variant(**rules, **height)
    run, proved = begun(shop, variant), solve(shop, variant, time_limit=600, workers=1)
    searcher = Specialists(run).make(0)
    for _ in range(24):
        searcher.advance()
    assert proved.status == "optimal"
    assert run.problem.units(run.best.value) <= proved.value * Fraction(104, 100)


def test_the_general_search_joins_in_where_parts_stay_for_most_of_a_cycle():
    def suffice(jobs, machines):
        run = begun(generate("groenemeyer", 1, jobs=jobs, machines=machines), Variant(buffers="blocking", robot=True))
        specialists = Specialists(run)
        searcher = specialists.make(0)
        for _ in range(8):
            searcher.advance()
        return specialists.suffice

    assert suffice(12, 4)
    assert not suffice(3, 12)


def test_a_search_that_can_go_no_lower_makes_way():
    specialists = Specialists(begun(generate("taillard", 1, jobs=3, machines=12), Variant(buffers="no-wait")))
    with pytest.raises(RetireError):
        searcher = specialists.make(0)
        for _ in range(20):
            searcher.advance()
    assert not specialists.suffice


@pytest.mark.parametrize(
    "change", [{"setups": "non-anticipatory"}, {"height": 1, "height_per": "machine"}, {"max_wip": 2}]
)
@pytest.mark.parametrize("rules", [rules[0] for rules in RULES.values()])
def test_other_rules_are_left_to_the_general_search(rules, change):
    shop, variant = replace(generate("elmi", 1, jobs=4, machines=4), robot=Robot()), Variant(**rules)
    assert Specialists(begun(shop, variant)).kind
    assert not Specialists(begun(shop, replace(variant, **change))).kind
