import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from engine import Variant, solve, variant_of
from engine.background import Case
from engine.examples import load_example
from engine.orders import order_of, read_order
from engine.orders.exercise import first_order, why_no_exercise
from engine.orders.task import SolveOrder
from engine.storage import Database, read_workspace, write_workspace
from engine.storage.handouts import hand_out, handed_out
from pages.shared.state import Workspace

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture(scope="module")
def shop():
    """Solved, with scenarios, curves and edits."""
    return read_workspace((FIXTURES / "version-1.json").read_bytes()).shops[0]


def test_a_copy_has_the_shop_its_rules_and_the_note_and_none_of_the_teachers_other_work(shop, tmp_path):
    database = Database(tmp_path)
    link = hand_out(database, "teacher", shop, {}, " Beat 9. ", order_of(shop.answer.result))
    student = Workspace.restored(handed_out(database, link))
    assert (student.instance, student.variant, student.answer) == (shop.instance, shop.variant, shop.answer)
    assert (student.assignment.note, student.covered, student.stale) == ("Beat 9.", True, False)
    assert (student.scenarios, student.curves, student.draft, student.earlier) == ((), {}, None, ())
    assert read_order(student.assignment.first_order, "") == order_of(shop.answer.result)
    assert "teacher" not in database.load_handout(link)
    assert database.load(link) is None  # so the link's id opens nothing that can be changed

    student.uncover()
    student.open_shop(load_example("furniture-cell"))
    student = Workspace.restored(read_workspace(write_workspace(student.saved())))
    assert (student.assignment, student.resume("another"), student.resume(link)) == (None, False, True)
    assert (student.instance, student.covered) == (shop.instance, False)
    assert handed_out(database, link).shops[0].assignment.covered


def test_a_result_for_other_rules_is_not_handed_out(shop, tmp_path):
    link = hand_out(Database(tmp_path), "teacher", replace(shop, variant=Variant(height=1)), {}, "")
    assert handed_out(Database(tmp_path), link).shops[0].answer is None


def test_only_the_owner_ends_a_link_also_in_a_database_from_before_there_were_any(shop, tmp_path):
    shutil.copy(FIXTURES / "version-1.sqlite", tmp_path / "workspaces.sqlite")
    database = Database(tmp_path)
    assert (handed_out(database, "none"), database.handouts_of("teacher")) == (None, [])
    assert database.outline("version-1-sample-00000")[1][0] == shop.instance.name
    assert database.path.read_bytes() == (FIXTURES / "version-1.sqlite").read_bytes()
    first, second, others = (hand_out(database, owner, shop, {}, "") for owner in ("teacher", "teacher", "x"))
    database.withdraw(first, "x")
    assert [each.id for each in database.handouts_of("teacher")] == [second, first]
    database.withdraw(first, "teacher")
    assert (handed_out(database, first), bool(handed_out(database, second))) == (None, True)
    database.delete("teacher")
    assert (handed_out(database, second), bool(handed_out(database, others))) == (None, True)


def test_a_shop_without_an_order_to_arrange_by_hand_is_no_exercise(shop):
    instance = shop.instance
    twins = replace(instance, units=dict.fromkeys(instance.machines, 2))
    large = replace(instance, jobs=tuple(replace(job, quantity=200) for job in instance.jobs))
    assert why_no_exercise(instance, Variant()) == ""
    assert "no order to arrange" in why_no_exercise(twins, Variant())
    assert "up to 500 operations" in why_no_exercise(large, Variant())


@pytest.mark.parametrize("solved", [True, False])
@pytest.mark.parametrize("example", ["paint-shop", "furniture-cell"])
def test_an_exercise_begins_with_an_order_that_can_be_improved(example, solved):
    def value_of(order):
        return next(iter(SolveOrder(Case(instance, variant), order).run(None, None))).value

    variant = variant_of(instance := load_example(example))
    best = solve(instance, variant).value
    assert value_of(first_order(instance, variant, best if solved else None, value_of)) != best


def test_an_order_that_is_already_the_best_is_passed_over(shop):
    def choice(*values):
        given = iter(values)
        return first_order(shop.instance, shop.variant, 5, lambda order: next(given, 5))

    assert choice(6) != choice(5, 6) == choice(5, None)  # one that does not run can be mended
    assert choice(5, None, 6) not in (choice(5, 6), None)
    assert choice() is None
