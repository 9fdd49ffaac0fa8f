"""A planner types a real cell into a blank shop, solves it, and learns what holds it back."""

import json

from playwright.sync_api import expect
from serving import ROOT
from test_planner import add_scenario, cell, paste, scenario_row, type_in
from visitor import button, click, downloaded, downloaded_rows, go_to, metric, pick, press, reload, visit

MACHINES = ("Saw", "CNC", "Oven", "Grinder")
TIMES = {"Spindle": (9, 68, 90, 10), "Gear": (7, 16, 70, 8), "Bush": (5, 12, 60, 6)}
SETUPS = ("8", "8", "", "10")


def fill(tab, table, row, cells):
    """From the right, as a row's first cell must not be the selected one. Hidden columns do not count."""
    for column, text in sorted(cells.items(), reverse=True):
        type_in(tab, table, row, column, text)


def open_table(tab, title):
    click(tab.get_by_role("tab", name=title))


def type_the_cell(tab):
    open_table(tab, "Operators, stores, lots")
    click(tab.get_by_text("Add columns for lots"))
    open_table(tab, "Routes")
    steps = [(job, *step) for job, times in TIMES.items() for step in zip(MACHINES, times, SETUPS, strict=True)]
    paste(tab, "routes", 1, [(job, "", machine, str(time), "", "", setup) for job, machine, time, setup in steps])
    open_table(tab, "Machines")
    expect(cell(tab, "machines", 2, 1)).to_have_text("CNC")
    type_in(tab, "machines", 2, 2, "2")
    type_in(tab, "machines", 3, 2, "4")
    open_table(tab, "Operators, stores, lots")
    fill(tab, "pools", 1, {1: "Setter", 4: "all"})
    fill(tab, "stores", 1, {1: "Conveyor", 2: "2", 3: "cnc", 4: "Oven"})


def test_from_a_blank_shop_to_a_second_setter(tab, server):
    visit(tab, f"{server}/edit")
    press(tab, "Start a blank shop")
    type_the_cell(tab)
    press(tab, "Solve this shop")
    expect(metric(tab, "Cycle time")).to_have_text("70 min")
    expect(tab.get_by_text("Proved optimal")).to_be_visible()

    click(tab.get_by_role("link", name="See what limits it"))
    expect(
        tab.get_by_text("Setter sets the cycle time of 70 min: with the present orders, it is never idle.")
    ).to_be_visible()
    best = downloaded_rows(tab, "Improvements (CSV)")[0]
    assert (best["Change"], best["Gain (min)"], best["Proved"]) == ("One more Setter", "10", "yes")
    click(button(tab, "Make it a scenario").first)
    click(tab.get_by_role("link", name="Compare your scenarios"))
    pick(tab, "Change", "Add a second machine or unit")
    pick(tab, "Machine", "Oven")
    add_scenario(tab, "A larger oven")
    reload(tab)
    expect(scenario_row(tab, "One more Setter")).to_contain_text("60 min")
    expect(scenario_row(tab, "A larger oven")).to_contain_text("no gain")

    go_to(tab, "Edit")
    open_table(tab, "Quantities")
    type_in(tab, "jobs", 3, 4, "50")
    press(tab, "Solve this shop")
    go_to(tab, "Demand")
    press(tab, "When is a short run done?")
    expect(tab.get_by_text("356.57 pieces a shift")).to_be_visible()  # 52 pieces in 70 min, for 8 hours

    go_to(tab, "Shop")
    shop = json.loads(downloaded(tab, "Shop (JSON)").read_text(encoding="utf-8"))
    example = json.loads((ROOT / "data" / "examples" / "machining-cell.json").read_text(encoding="utf-8"))
    assert shop["jobs"][2].pop("lot") == 50
    assert all(shop[key] == example[key] for key in ("machines", "units", "stores", "jobs"))
    assert shop["pools"] == [{"name": "Setter", "count": 1, "sets_up": list(MACHINES)}]
