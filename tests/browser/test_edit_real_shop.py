"""Units, a setter, a rack and a lot, typed into the editor."""

import json

from playwright.sync_api import expect
from test_planner import cell, type_in
from visitor import click, downloaded, go_to, press, visit


def fill(tab, table, row, cells):
    """From the right, as a row's first cell must not be the selected one. Hidden columns do not count."""
    for column, text in sorted(cells.items(), reverse=True):
        type_in(tab, table, row, column, text)


def test_what_is_typed_reaches_the_shop_file(tab, server):
    visit(tab, f"{server}/edit")
    press(tab, "Start a blank shop")
    fill(tab, "routes", 2, {1: "Job 1", 3: "CNC", 4: "10"})
    click(tab.get_by_role("tab", name="Machines"))
    type_in(tab, "machines", 2, 2, "2")

    click(tab.get_by_role("tab", name="Operators, stores, lots"))
    fill(tab, "pools", 1, {1: "Setter", 4: "all"})
    fill(tab, "stores", 1, {1: "Rack", 2: "2", 4: "cnc"})
    click(tab.get_by_text("Add columns for lots"))
    click(tab.get_by_role("tab", name="Routes"))
    fill(tab, "routes", 2, {5: "1.5", 7: "20"})
    expect(cell(tab, "routes", 2, 3)).to_have_text("CNC")
    click(tab.get_by_role("tab", name="Quantities"))
    type_in(tab, "jobs", 1, 4, "50")

    go_to(tab, "Shop")
    expect(tab.get_by_text("Rack (2 places, before CNC)")).to_be_visible()
    shop = json.loads(downloaded(tab, "Shop (JSON)").read_text(encoding="utf-8"))
    assert (shop["units"], shop["stores"]) == ({"CNC": 2}, [{"name": "Rack", "places": 2, "before": ["CNC"]}])
    assert shop["pools"] == [{"name": "Setter", "count": 1, "sets_up": ["Machine 1", "CNC"]}]
    (job,) = shop["jobs"]
    assert job["lot"] == 50
    assert job["operations"][1] == {"times": {"CNC": 10}, "per_piece": {"CNC": 1.5}, "setup": {"CNC": 20}}
