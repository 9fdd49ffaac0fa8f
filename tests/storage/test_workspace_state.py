"""The dashboard's workspace, with solves that run at once in this process."""

from dataclasses import asdict, replace
from fractions import Fraction as F

import pytest

from engine import variant_of
from engine.analysis.levers import CAP, HEIGHT, Lever
from engine.analysis.sweep import Sweep
from engine.background import Solve, Ticket, Tradeoff
from engine.editing import blank_shop
from engine.examples import load_example
from engine.graph import timing_of
from engine.scenarios import AddMachine, SetHeight
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.registry import SOLVERS
from engine.solvers.solve import result_of_plan
from engine.storage import Database, read_workspace, write_workspace
from engine.storage.autosave import Autosave
from pages.shared import state
from pages.shared.grids import rows_after
from pages.shared.waiting import POOL


@pytest.fixture
def workspace(monkeypatch):
    def submit(task):
        ticket = Ticket(task)
        ticket.results = tuple(task.run(None, None))
        ticket.finish()
        return ticket

    monkeypatch.setattr(POOL, "submit", submit)
    shop = load_example("heights")
    workspace = state.Workspace(shop, asdict(variant_of(shop)))
    workspace.solve()
    workspace.collect()
    return workspace


def retype_first_time(workspace, text):
    first, *rest = workspace.tables.tables["routes"]
    workspace.edit(workspace.tables.edited({"routes": ((*first[:3], text, *first[4:]), *rest)}))


def test_a_solve_after_an_edit_or_another_height_starts_from_the_last_result(workspace):
    for change in (lambda: retype_first_time(workspace, "1"), lambda: workspace.rules.update(height=3)):
        last = workspace.answer.result
        change()
        assert workspace.stale
        workspace.solve()
        assert workspace.solving.case.warm_start is last
        workspace.collect()
        assert not workspace.stale


def test_a_second_search_that_is_stopped_at_once_keeps_the_schedule(workspace):
    workspace.solve()
    workspace.solving.results = ()
    workspace.collect()
    assert workspace.answer.result.value == F(26, 3)


def test_a_faulty_edit_is_kept_but_not_used_and_undo_makes_the_result_fresh(workspace):
    shop = workspace.instance
    retype_first_time(workspace, "soon")
    assert (workspace.instance, len(workspace.reading.faults)) == (shop, 1)
    retype_first_time(workspace, "11")
    assert workspace.stale
    workspace.undo()
    workspace.undo()
    assert (workspace.instance, workspace.stale) == (shop, False)


def test_scenarios_get_names_of_their_own_and_follow_an_edit(workspace):
    names = [workspace.add_scenario(name, SetHeight(height)).name for name, height in [("", 1), ("X", 2), ("X", 3)]]
    assert names == ["Height 1 per shop", "X", "X (2)"]
    workspace.solve_scenarios(workspace.outcomes()[1:])
    workspace.collect()
    assert [outcome.value for outcome in workspace.outcomes()[:3]] == [F(26, 3), 17, F(26, 3)]
    retype_first_time(workspace, "11")
    assert all(outcome.unsolved for outcome in workspace.outcomes())


def test_another_shop_never_loses_the_one_before(workspace):
    shop = workspace.instance
    workspace.add_scenario("Twin", AddMachine("M1"))
    retype_first_time(workspace, "soon")
    for other in blank_shop(), shop, blank_shop(), shop, blank_shop():
        workspace.open_shop(other)
    assert [len(earlier.scenarios) for earlier in workspace.earlier] == [0, 0, 1]  # untouched repeats do not pile up
    workspace = state.Workspace.restored(read_workspace(write_workspace(workspace.saved())))
    workspace.return_to(workspace.earlier[-1])
    assert (workspace.instance, workspace.answer.result.value, workspace.stale) == (shop, F(26, 3), False)
    assert (workspace.scenarios[0].name, len(workspace.reading.faults)) == ("Twin", 1)


def test_an_opened_file_joins_the_work_that_is_there(workspace):
    workspace.add_scenario("Twin", AddMachine("M1"))
    document = write_workspace(workspace.saved())
    workspace.take_in(read_workspace(document))
    assert workspace.earlier == ()
    workspace.add_scenario("Later", SetHeight(1))
    workspace.take_in(read_workspace(document))
    assert [len(shop.scenarios) for shop in workspace.saved().shops] == [1, 2]


def sweep(workspace, lever, *values):
    case = workspace.sweep_case(60)
    workspace.start_sweep(Tradeoff(case, ("shop",), 2) if lever == HEIGHT else Sweep(case, lever, values))
    workspace.collect()
    return workspace.curves[lever].results


def test_every_sweep_is_saved_and_a_point_of_a_changed_shop_opens_as_a_new_one(workspace):
    units = Lever("units", "M1")
    for lever in HEIGHT, CAP, units:
        points = sweep(workspace, lever, 1, 2)
    restored = state.Workspace.restored(read_workspace(write_workspace(workspace.saved())))
    for lever, curves in workspace.curves.items():
        back = restored.curves[lever]
        assert (back.case, back.values) == (curves.case, curves.values)
        assert [(p.value, p.average_wip, p.status) for p in back.results] == [
            (p.value, p.average_wip, p.status) for p in curves.results
        ]
    workspace.use_point(points[-1], "two")
    assert (workspace.instance.units, workspace.answer.result.value) == ({"M1": 2}, points[-1].value)
    assert (workspace.stale, workspace.curves, len(workspace.earlier[0].sweeps)) == (False, {}, 2)


@pytest.mark.parametrize(("solver", "takes"), [("auto", True), ("milp", False)])
def test_only_an_answer_of_auto_takes_a_better_schedule_from_a_sweep(workspace, solver, takes):
    good = sweep(workspace, HEIGHT)[1]
    in_series = serial_plan(timing_of(good).graph.network)
    poor = result_of_plan(workspace.instance, workspace.variant, in_series, solver)
    assert poor.value > good.value
    workspace.answer = replace(workspace.answer, result=poor)
    workspace.collect()
    assert workspace.answer.result.schedule == (good if takes else poor).schedule


def test_a_grid_reports_cells_by_their_first_row_numbers():
    edits = {"edited_rows": {2: {"B": "z"}, 1: {"A": None}}, "deleted_rows": [0], "added_rows": [{"B": "0"}]}
    assert rows_after((("a", "1"), ("b", "2"), ("c", "3")), ("A", "B"), edits) == (("", "2"), ("c", "z"), ("", "0"))


def test_an_opened_file_leaves_the_own_orders_that_are_there(workspace):
    workspace.view["orders"] = {"Both": "older", "File": "its own"}
    document = write_workspace(workspace.saved())
    workspace.view["orders"] = {"Both": "newer", "Mine": "my own"}
    workspace.take_in(read_workspace(document))
    assert workspace.view["orders"] == {"Both": "newer", "File": "its own", "Mine": "my own"}


def test_a_comparison_of_solvers_is_saved_with_their_options(workspace):
    name, option = next(iter(SOLVERS["milp"].options.items()))
    task = Solve((workspace.case, replace(workspace.case, solver="milp", options={name: option.default})))
    workspace.compare_solvers(task)
    workspace.collect()
    back = state.Workspace.restored(read_workspace(write_workspace(workspace.saved()))).comparison
    assert (back.cases, back.stopped) == (task.cases, False)
    assert [(result.solver, result.value) for result in back.results] == [("auto", F(26, 3)), ("milp", F(26, 3))]


@pytest.mark.parametrize(
    "change",
    [
        lambda workspace: workspace.view.update(cycles=4),
        lambda workspace: workspace.rules.update(height=1),
        lambda workspace: workspace.effort.update(time_limit=3),
        lambda workspace: workspace.add_scenario("", SetHeight(1)),
        lambda workspace: workspace.open_shop(blank_shop()),
        lambda workspace: retype_first_time(workspace, "soon"),
        lambda workspace: sweep(workspace, CAP, 1, 2),
    ],
)
def test_a_new_workspace_is_stored_from_its_first_change_on(workspace, change, tmp_path):
    workspace.answer, workspace.autosave = None, Autosave(Database(tmp_path), "id")
    workspace.untouched = workspace.saved()
    sweep(workspace, HEIGHT)
    for _ in range(2):
        workspace.before_drawing()
        workspace.solve()
        workspace.view.setdefault("cycles", 3)
        workspace.after_drawing()
    assert list(tmp_path.iterdir()) == []
    change(workspace)
    workspace.before_drawing()
    workspace.after_drawing()
    assert write_workspace(workspace.saved()) == Database(tmp_path).load("id")


def test_a_file_that_brings_only_an_own_order_is_stored(workspace, tmp_path):
    workspace.autosave, workspace.untouched = Autosave(Database(tmp_path), "id"), workspace.saved()
    workspace.take_in(replace(workspace.saved(), view={"orders": {"Shop": "an order"}}))
    workspace.after_drawing()
    assert "an order" in Database(tmp_path).load("id")
