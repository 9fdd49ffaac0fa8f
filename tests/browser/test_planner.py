"""A planner's work from a blank shop to a saved workspace, and what a reload or a restart does to it."""

import json
import re
from contextlib import ExitStack
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect
from serving import serving
from visitor import (
    add_file,
    causing_a_run,
    chart,
    downloaded,
    downloaded_rows,
    enter,
    expect_page,
    go_to,
    metric,
    new_tab,
    pick,
    press,
    reload,
    settled,
    visit,
)

from engine.storage import Database, read_workspace

ROW = 35  # pixels


def grid(tab, table):
    return tab.locator(f".st-key-table-{table} .dvn-scroller")


def cell(tab, table, row, column):
    """Rows and columns count from 1. The grid is a canvas, with this copy of its cells for screen readers."""
    return tab.locator(f".st-key-table-{table}").get_by_test_id(f"glide-cell-{column}-{row - 1}")


def select(tab, table, row, column):
    """The row's first cell must not be selected already, as the click would open it.

    A grid ignores clicks until it has been drawn with the pointer over it, so the pointer goes there first.
    """
    first, place = cell(tab, table, row, 1), {"x": 55, "y": ROW * row + ROW // 2}
    expect(first).to_be_attached()
    grid(tab, table).hover(position=place)
    settled(tab)
    grid(tab, table).click(position=place)
    expect(first).to_be_focused()
    for passed in range(2, column + 1):
        tab.keyboard.press("ArrowRight")
        expect(cell(tab, table, row, passed)).to_be_focused()


def write(tab, text, confirm=True):
    tab.keyboard.press("Enter")
    field = tab.locator(".gdg-input")
    field.fill(text)
    if confirm:
        with causing_a_run(tab):
            field.press("Tab")
        expect(field).to_have_count(0)


def type_in(tab, table, row, column, text, confirm=True):
    select(tab, table, row, column)
    write(tab, text, confirm)


def paste(tab, table, row, lines):
    """As from a spreadsheet. Rows are added as needed."""
    tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.evaluate("text => navigator.clipboard.writeText(text)", "\n".join("\t".join(line) for line in lines))
    select(tab, table, row, 1)
    with causing_a_run(tab):
        tab.keyboard.press("ControlOrMeta+v")


def add_scenario(tab, name):
    tab.get_by_role("textbox", name="Name", exact=True).fill(name)
    press(tab, "Add the scenario")
    expect(scenario_row(tab, name)).to_contain_text("proved optimal")


def scenario_row(tab, name):
    return tab.get_by_test_id("stTable").get_by_role("row").filter(has=tab.get_by_text(name, exact=True))


def workspace_id(tab):
    expect(tab).to_have_url(re.compile(r"[?&]w="))
    return parse_qs(urlsplit(tab.url).query)["w"][0]


def test_from_a_blank_shop_to_scenarios_and_a_workspace_file(chromium, tab, server):
    visit(tab, f"{server}/edit")
    press(tab, "Start a blank shop")
    expect(tab.get_by_role("heading", name="Edit: New shop")).to_be_visible()
    routes = [("Chair", "1", "Saw", "7"), ("Chair", "2", "Drill", "6"), ("Table", "1", "Drill", "soon")]
    paste(tab, "routes", 1, [*routes, ("Table", "2", "Saw", "5")])
    expect(tab.get_by_text("Routes, row 3, Time: 'soon' is not a number")).to_be_visible()
    press(tab, "Solve this shop")
    expect(tab.get_by_text("Mend the marked cells first")).to_be_visible()

    type_in(tab, "routes", 3, 4, "3")
    expect(tab.get_by_text("2 jobs on 2 machines, with 4 operations")).to_be_visible()
    type_in(tab, "routes", 2, 4, "6o")
    expect(tab.get_by_text("'6o' is not a number")).to_be_visible()
    press(tab, "Undo")
    expect(cell(tab, "routes", 2, 4)).to_have_text("6")
    expect(cell(tab, "routes", 3, 4)).to_have_text("3")
    type_in(tab, "routes", 4, 4, "9", confirm=False)  # the click on the button must not lose it
    press(tab, "Solve this shop")
    expect(metric(tab, "Cycle time")).to_have_text("16 min")  # the saw's 7 + 9; the drill has 6 + 3

    go_to(tab, "Scenarios")
    enter(tab, "Change of the times", -25)
    add_scenario(tab, "=Sharp <b>blade</b>")
    expect(scenario_row(tab, "=Sharp <b>blade</b>")).to_contain_text(re.compile("12 min.*25% shorter"))
    pick(tab, "Change", "Add a second machine")
    expect(tab.get_by_text("A second Saw.")).to_be_visible()
    add_scenario(tab, "Twin")
    expect(chart(tab, "scenario-1")).to_contain_text(re.compile("Saw.*2"))
    axes = [chart(tab, f"scenario-{index}").evaluate("chart => chart.layout.xaxis.range") for index in (0, 1)]
    assert axes[0] == axes[1]
    rows = downloaded_rows(tab, "Scenarios (CSV)")
    assert [(row["cycle_time"], row["gain_percent"]) for row in rows] == [("16", "0"), ("12", "25"), ("9", "43.75")]

    go_to(tab, "Workspace")
    expect(tab.get_by_text("Furniture cell")).to_be_visible()
    content, address = downloaded(tab, "Download the workspace").read_bytes(), tab.url
    with chromium.new_context() as context:
        other = new_tab(context)
        visit(other, f"{server}/workspace")
        expect(other.get_by_text("Furniture cell")).to_be_visible()
        expect(other.get_by_text("New shop")).to_have_count(0)
        assert workspace_id(other) != workspace_id(tab)
        add_file(other, "w.json", json.dumps(json.loads(content) | {"version": 99}).encode())
        expect(other.get_by_text("the workspace has version 99")).to_be_visible()
        add_file(other, "w.json", content)
        expect(other.get_by_text("Cycle time 16 min · 2 scenarios")).to_be_visible()

    press(tab, "Delete the workspace")
    press(tab, "Delete it for good")
    expect(tab.get_by_text("New shop")).to_have_count(0)
    expect(tab).not_to_have_url(address)
    visit(tab, address)
    expect(tab.get_by_text("There is no workspace at that address")).to_be_visible()


def test_a_reload_and_a_killed_server_lose_nothing(tab, tmp_path):
    with serving(tmp_path) as server:
        visit(tab, f"{server}/scenarios")
        expect(scenario_row(tab, "As it is")).to_contain_text("51.5 min")
        add_scenario(tab, "Faster")
        known = workspace_id(tab)
        go_to(tab, "Edit")
        type_in(tab, "routes", 1, 4, "oops")
        expect(tab.get_by_text("'oops' is not a number")).to_be_visible()
        reload(tab)
        expect(cell(tab, "routes", 1, 4)).to_have_text("oops")
        go_to(tab, "Gantt chart")
        enter(tab, "Cycles", 5)
        expect(chart(tab, "gantt")).to_contain_text("Cycle 5")
    seconds = read_workspace(Database(tmp_path).load(known)).shops[0].answer.result.seconds

    with ExitStack() as restarted:
        with causing_a_run(tab):  # by itself, or else the tab's next input would be lost
            restarted.enter_context(serving(tmp_path, urlsplit(server).port))
        expect(chart(tab, "gantt")).to_contain_text("Cycle 5")
        enter(tab, "Cycles", 6)
        reload(tab)
        expect(chart(tab, "gantt")).to_contain_text("Cycle 6")
        expect(tab.get_by_text("your latest edits are not in use yet")).to_be_visible()
        go_to(tab, "Scenarios")
        expect(scenario_row(tab, "Faster")).to_contain_text("50 min")
        go_to(tab, "Edit")
        press(tab, "Undo")
        expect(cell(tab, "routes", 1, 4)).to_have_text("15")
        expect_page(tab, server, "edit")
        assert workspace_id(tab) == known
    shop = read_workspace(Database(tmp_path).load(known)).shops[0]
    assert shop.answer.result.seconds == seconds  # it was not solved again
    assert len(shop.draft.undone) == 1
