"""Rearranging an order."""

from engine import variant_of
from engine.examples import load_example
from engine.orders import Order, solve_order
from engine.orders.edits import ROBOT, entry_names, one_after_another, reassigned, shifted, simplest, with_lists

A, B, C = ("A", 1, 1), ("B", 1, 1), ("C", 1, 1)
ORDER = Order({"M1": (A, B, C), "M2": ()}, (C, B, A))


def test_an_entry_moves_along_its_list_and_round_its_ends():
    assert shifted(ORDER, "M1", A, 1) == Order({"M1": (B, A, C), "M2": ()}, (C, B, A))
    assert shifted(ORDER, "M1", A, -1).machines["M1"] == (B, C, A)
    assert shifted(ORDER, ROBOT, A, 1).robot == (A, C, B)


def test_an_operation_moves_to_another_machine():
    assert reassigned(ORDER, B, "M2").machines == {"M1": (A, C), "M2": (B,)}


def test_lists_are_dropped_and_added_without_touching_the_others():
    mine = shifted(simplest(ORDER), ROBOT, C, 1)
    assert with_lists(mine, [ROBOT, "M1"], ORDER) == Order({"M1": (A, B, C)}, (B, C, A))
    assert with_lists(mine, ["M2"], ORDER) == Order({"M2": ()})


def test_one_part_after_another():
    # 22 of processing, six moves of 2 and two returns of 1.
    instance = load_example("robot-two-jobs")
    order = one_after_another(instance, variant_of(instance))
    assert [entry_names(instance)[key] for key in order.robot[:4]] == ["J1 step 1", "J1 step 2", "J1 out", "J2 step 1"]
    assert solve_order(instance, None, order).value == 36
