import re

import networkx as nx
from playwright.sync_api import expect
from visitor import (
    button,
    chart,
    click,
    downloaded,
    downloaded_rows,
    enter,
    expect_page,
    go_to,
    metric,
    pick,
    press,
    schedule_upload,
    shop_file,
    unfold,
    upload,
    visit,
)

from engine.examples import DATA


def test_a_deep_link_is_the_first_visit_to_a_server(tab, fresh_server):
    visit(tab, f"{fresh_server}/gantt")
    expect(chart(tab, "gantt")).to_contain_text("Panel saw")
    expect_page(tab, fresh_server, "gantt")
    go_to(tab, "Event graph")
    expect_page(tab, fresh_server, "graph")


def test_a_newcomer_lands_on_a_solved_example(tab, server):
    visit(tab, server)
    expect(metric(tab, "Cycle time")).to_contain_text("min")
    expect(chart(tab, "overview")).to_contain_text("Cycle 1")
    expect_page(tab, server, "schedule")
    purpose = tab.get_by_text("Rondo finds the shortest repeating schedule")
    expect(purpose).to_be_visible()
    expect(chart(tab, "overview")).to_be_in_viewport(ratio=1)

    for step, page in ("Teachers:", "learn"), ("Analysts:", "export"):
        press(tab, step)
        expect_page(tab, server, page)
        go_to(tab, "Schedule")
    press(tab, "Planners:")
    expect(tab.get_by_text("The simplest file is a table")).to_be_visible()

    press(tab, "Blank")
    press(tab, "Start a blank shop")
    expect(tab.get_by_role("heading", name="Edit: New shop")).to_be_visible()
    click(tab.get_by_test_id("stHeaderLogo"))
    expect(tab.get_by_role("heading", name="Schedule: New shop")).to_be_visible()
    expect(purpose).to_have_count(0)


def test_a_solver_that_does_not_apply_says_why(tab, server):
    visit(tab, f"{server}/schedule")
    expect(chart(tab, "overview")).to_be_visible()
    unfold(tab, "Solver and time limit")
    limit, declined = tab.get_by_role("spinbutton", name="Time limit"), tab.get_by_text("does not apply").first
    assert limit.bounding_box()["y"] < declined.bounding_box()["y"]
    pick(tab, "Solver", "cp-sat")
    expect(tab.get_by_test_id("stAlert").filter(has_text="cp-sat does not apply")).to_contain_text("height of 1")
    expect(button(tab, "Solve")).to_be_disabled()


def test_from_a_file_to_a_drawn_and_exported_schedule(tab, server):
    schedule_upload(tab, server, (DATA / "examples" / "heights.json").read_bytes())
    expect(tab.get_by_text("Proved optimal, exactly 26/3")).to_be_visible()

    pick(tab, "The height applies to", "Each part")
    expect(tab.get_by_text("This result is stale")).to_be_visible()
    press(tab, "Solve")
    expect(metric(tab, "Cycle time")).to_have_text("8.5")
    expect(tab.get_by_text("This result is stale")).to_have_count(0)

    go_to(tab, "Gantt chart")
    enter(tab, "Cycles", 5)
    expect(chart(tab, "gantt")).to_contain_text("Cycle 5")
    rows = downloaded_rows(tab, "Schedule (CSV)")
    starts = [float(row["start"]) for row in rows if (row["job"], row["step"]) == (rows[0]["job"], "1")]
    assert [start - starts[0] for start in starts] == [0, 8.5, 17, 25.5, 34]

    go_to(tab, "Event graph")
    expect(tab.get_by_text(re.compile(r"over \d+ cycles = 8.5"))).to_be_visible()
    expect(chart(tab, "graph")).to_contain_text("Critical circuit")
    assert nx.read_graphml(downloaded(tab, "Graph (GraphML)")).graph["value"] == 8.5

    go_to(tab, "Schedule")
    expect(tab.get_by_role("spinbutton", name="Cycles", exact=True)).to_have_value("5")
    expect(metric(tab, "Cycle time")).to_have_text("8.5")

    go_to(tab, "Trade-offs")
    pick(tab, "What to vary", "Height")
    expect(tab.get_by_text("Height 2 per machine: enough for the shortest possible cycle, 7.")).to_be_visible()
    pick(tab, "Schedule of the point", "Height 2 per shop")
    expect(metric(tab, "Cycle time")).to_have_text("8.67")
    click(chart(tab, "curve-height").locator(".scatterlayer .point").first, force=True)
    expect(metric(tab, "Cycle time")).not_to_have_text("8.67")
    chosen = metric(tab, "Cycle time").inner_text()
    press(tab, "Use this schedule")
    expect(tab.get_by_role("spinbutton", name="Height: cycles")).to_have_value("1")
    expect(metric(tab, "Cycle time")).to_have_text(chosen)


def test_the_plating_line_reaches_its_published_optimum(public_dir, tab, server):
    schedule_upload(tab, server, (public_dir / "hoist" / "phillips-unger.json").read_bytes())
    expect(metric(tab, "Cycle time")).to_have_text("521 s")
    expect(tab.get_by_text("Proved optimal")).to_be_visible()
    go_to(tab, "Gantt chart")
    expect(chart(tab, "gantt")).to_contain_text("Robot, loaded")
    rows = downloaded_rows(tab, "Schedule (CSV)")
    assert len(rows) == 3 * 12
    assert float(rows[12]["start"]) - float(rows[0]["start"]) == 521
    assert len(downloaded_rows(tab, "Robot moves (CSV)")) == 3 * 13


def test_stop_keeps_the_best_schedule_so_far(tab, server):
    visit(tab, f"{server}/schedule")
    expect(metric(tab, "Cycle time")).to_be_visible()
    unfold(tab, "Solver and time limit")
    enter(tab, "Time limit", 3600)
    expect(tab.get_by_text("This result is stale")).to_be_visible()
    go_to(tab, "Shop")
    press(tab, "Generate")
    expect(tab.get_by_role("spinbutton", name="Seed")).to_be_visible()
    enter(tab, "Jobs", 15)  # far too many to prove
    click(button(tab, "Generate").last)
    expect(tab.get_by_role("heading", name="15 jobs")).to_be_visible()
    button(tab, "Schedule this shop").click()
    expect(metric(tab, "Best cycle time so far")).to_have_text(re.compile(r"\d"))
    expect(tab.get_by_text(re.compile("Gap .* The cycle time .*improved"))).to_be_visible()
    press(tab, "Stop")
    expect(tab.get_by_text(re.compile("Gap .* to bound"))).to_be_visible()
    expect(tab.get_by_text(re.compile("The cycle time .*improve.* search"))).to_be_visible()
    go_to(tab, "Event graph")
    expect(tab.get_by_text(re.compile(r"This is the circuit .*: \d+ of \d+ events"))).to_be_visible()


def test_a_bad_file_gets_every_fault_and_the_shop_is_kept(tab, server):
    upload(tab, server, "bad.csv", b"job,step,machine,time\nA,1,Saw,soon\nA,2,Drill,4\nB,1,Saw,-2\n")
    faults = tab.get_by_test_id("stAlert").get_by_role("listitem")
    expect(faults).to_contain_text(["row 2", "row 4"])
    expect(tab.get_by_role("heading", name="Shop: Furniture cell")).to_be_visible()


def test_an_infeasible_variant_is_not_called_bad_input(tab, server):
    loop = {"from": ["J", 1], "to": ["J", 1], "lag": 1, "height": 0}  # the step must start after itself
    schedule_upload(tab, server, shop_file("Knot", "J", {"times": {"M": 2}}, links=[loop]))
    expect(tab.get_by_test_id("stAlert")).to_contain_text("Infeasible. The shop's data is sound")


def test_names_stay_text(tab, server):
    name = "<b>x</b> *y* [z](w) $1$"
    schedule_upload(tab, server, shop_file(name, name, {"times": {"_M_": 2}}))
    expect(chart(tab, "overview")).to_contain_text(name)
    go_to(tab, "Event graph")
    expect(tab.get_by_text(f"{name} step 1 runs on _M_: 2")).to_be_visible()
