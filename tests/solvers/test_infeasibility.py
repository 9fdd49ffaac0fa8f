from fractions import Fraction

import pytest
from brute_force import optimum
from tiny_shops import seeds, tiny_shop

from engine import Instance, Job, Link, Operation, Robot, Variant
from engine.graph import Network
from engine.model.problem import Problem
from engine.solvers.core.infeasibility import conflicting_rules, evident_conflict

BLOCKING, NO_WAIT = Variant(buffers="blocking"), Variant(buffers="no-wait")


def line(*links, max_time=None):
    """A takes 3 on M1 and then 2 on M2; B takes 4 on M1."""
    a = Job("A", (Operation({"M1": Fraction(3)}, max_time), Operation({"M2": Fraction(2)})))
    b = Job("B", (Operation({"M1": Fraction(4)}),))
    return Instance(("M1", "M2"), (a, b), time_unit="min", robot=Robot(empty=Fraction(2)), links=links)


def link(source, target, lag, height=0):
    return Link((source[0], int(source[1])), (target[0], int(target[1])), Fraction(lag), height)


def has_schedule(instance, variant):
    return optimum(instance, variant) is not None


@pytest.mark.parametrize(
    ("instance", "variant", "phrases"),
    [
        (line(max_time=Fraction(2)), BLOCKING, ["A step 1 takes longer than its max_time"]),
        (line(link("A2", "A1", 1)), Variant(), ["4 min after itself", "a link holds A step 1", "runs on M1 (3 min)"]),
        (line(link("A1", "A2", 9), max_time=Fraction(5)), BLOCKING, ["4 min after itself", "max_time (5 min)"]),
        (line(link("A1", "A2", 9)), NO_WAIT, ["6 min after itself", "A step 1 leaves M1 as soon as it is done"]),
        (line(link("A2", "A1", -4)), Variant(robot=True), ["1 min after itself", "carries A from M1 to M2 (2 min)"]),
        (line(link("A1", "A1", -6, -1)), Variant(), ["at most 6 min", "busiest machine"]),
        # 9 + 2 must fit into one cycle, which the second link caps at 10.
        (
            line(link("A1", "A2", 9), link("B1", "B1", -10, -1)),
            Variant(height=1, height_per="job"),
            ["at most 10 min", "at least 11 min", "A must be over within 1 cycle (the height)"],
        ),
        (
            line(link("A1", "A1", 15, 2), link("B1", "B1", -15, -2)),
            Variant(whole_times=True),
            ["at most 7.5 min", "at least 7.5 min", "no whole number"],
        ),
    ],
)
def test_a_conflict_that_needs_no_search_is_named(instance, variant, phrases):
    sentence = evident_conflict(Network(Problem(instance, variant)))
    assert [phrase for phrase in phrases if phrase not in sentence] == []


def test_an_evident_conflict_is_never_claimed_for_a_shop_with_a_schedule():
    cases = [tiny_shop(seed) for seed in seeds(300)]
    claimed = [case for case in cases if evident_conflict(Network(Problem(*case)))]
    assert claimed
    assert not any(has_schedule(*case) for case in claimed)


def test_only_the_rules_that_conflict_are_named():
    # Links 2 and 3 start A and B together on one machine.
    instance = line(link("A1", "A2", 3), link("A1", "B1", 0), link("B1", "A1", 0), max_time=Fraction(5))
    shop = Problem(instance, Variant(buffers="blocking-no-swap", height=2, whole_times=True))
    assert evident_conflict(Network(shop)) is None
    assert conflicting_rules(shop, has_schedule) == (
        "no schedule keeps these rules together: link 2, from A step 1 to B step 1; link 3, from B step 1 to A step 1"
    )


def test_a_max_time_is_named_with_the_blocking_that_gives_it_force():
    shop = Problem(line(link("A1", "A2", 9), max_time=Fraction(5)), BLOCKING)
    assert conflicting_rules(shop, has_schedule).endswith(
        ": the max_time of A step 1; blocking; link 1, from A step 1 to A step 2"
    )


def test_a_rule_stays_where_the_search_cannot_tell():
    shop = Problem(line(link("A2", "A1", 1)), Variant(buffers="no-wait", height=2))
    assert conflicting_rules(shop, has_schedule) == "no schedule keeps this rule: link 1, from A step 2 to A step 1"
    assert "the shop height of 2; no-wait; link 1" in conflicting_rules(shop, lambda instance, variant: None)
