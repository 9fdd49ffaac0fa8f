from fractions import Fraction

from engine import Instance, Job, Link, Operation, Robot, Variant
from engine.graph import Network, time_plan
from engine.graph.explain import MOST_NAMED, explain, listed
from engine.model import Plan, Sequencing
from engine.model.problem import Problem


def crossing(*links):
    """A (operations 0 and 1) goes from M1 to M2, and B (2 and 3) from M2 to M1."""
    a = Job("A", (Operation({"M1": Fraction(3)}), Operation({"M2": Fraction(2)})))
    b = Job("B", (Operation({"M2": Fraction("1.5")}), Operation({"M1": Fraction(4)})))
    return Instance(("M1", "M2"), (a, b), time_unit="min", robot=Robot(empty=Fraction(1)), links=links)


def why(instance, variant, first, second, robot=()):
    plan = Plan((Sequencing.in_one_lap(first), Sequencing.in_one_lap(second)), Sequencing.in_one_lap(robot))
    return explain(time_plan(Network(Problem(instance, variant)), plan))


def test_a_deadlock_names_its_circuit():
    sentence = why(crossing(), Variant(), [3, 0], [1, 2])
    assert sentence.startswith("deadlock") and "10.5 min after itself" in sentence  # 3 + 2 + 1.5 + 4
    assert "A step 2 must leave M2 before B step 1 arrives" in sentence
    assert "B step 2 must leave M1 before A step 1 arrives" in sentence


def test_a_swap_names_both_parts():
    sentence = why(crossing(), Variant(buffers="blocking-no-swap"), [0, 3], [2, 1])
    assert sentence.startswith("parts would have to swap machines")
    assert "A step 1 must leave M1 before B step 2 arrives" in sentence
    assert "B step 1 must leave M2 before A step 2 arrives" in sentence


def test_a_robot_deadlock_names_the_moves():
    sentence = why(crossing(), Variant(robot=True), [0, 3], [1, 2], robot=[1, 0, 2, 3, 4, 5])
    assert "travels empty from M2 to In, after the move to A step 2 and before the move to A step 1 (1 min)" in sentence


def test_a_cap_is_set_against_the_demand():
    cap = Link(("A", 1), ("A", 1), Fraction(-8), -1)
    sentence = why(crossing(cap), Variant(), [0, 3], [1, 2])
    assert sentence.startswith("the cycle time can be at most 8 min (a link limits how long A step 1 may start")
    assert "before A step 1 (8 min, 1 cycle earlier)" in sentence
    assert "but must be at least 10.5 min" in sentence


def test_a_long_list_is_cut_short():
    assert listed(["rule"] * (MOST_NAMED + 5)) == "rule; " * MOST_NAMED + "and 5 more"
