"""A planner watches shops with twin machines, a store and pools, and takes a schedule away."""

from playwright.sync_api import expect
from visitor import chart, click, downloaded_rows, go_to, schedule_upload, shop_file

from engine.examples import load_example
from engine.formats import instance_to_json

MEMBERS_UNDER = """(floor) => [...floor.querySelectorAll(".member:not([data-state=free])")].map((member) => {
  const { left, right } = member.getBoundingClientRect(), middle = (left + right) / 2;
  const within = (box) => box.getBoundingClientRect().left < middle && middle < box.getBoundingClientRect().right;
  return [member, [...floor.querySelectorAll(".machine")].find(within)].map((e) => e.firstChild.textContent);
})"""


def test_the_floor_shows_units_the_store_and_the_setter_where_the_files_have_them(tab, server):
    schedule_upload(tab, server, instance_to_json(load_example("machining-cell")).encode())
    for row in ("CNC 2", "Conveyor (2 places)", "Oven 4", "Setter"):
        expect(chart(tab, "overview")).to_contain_text(row)
    rows, holds = downloaded_rows(tab, "Schedule (CSV)"), downloaded_rows(tab, "Stores and pools (CSV)")

    go_to(tab, "Shop floor")
    expect(tab.locator(".floor .machine")).to_have_count(8)
    slider = tab.locator(".floor .slider")
    end = float(slider.get_attribute("max"))
    setups = [row for row in rows if row["set_up_by"] and 0 <= float(row["setup_start"]) < end]
    assert setups
    for row in setups:
        slider.fill(row["setup_start"])
        unit = f"CNC {row['unit']}" if row["machine"] == "CNC" else row["machine"]
        assert tab.locator(".floor").evaluate(MEMBERS_UNDER) == [["Setter", unit]]
    waits = [(float(hold["start"]), float(hold["end"])) for hold in holds if hold["purpose"] == "waits"]
    for time in [0, *(time for wait in waits for time in wait if time < end)]:
        slider.fill(f"{time:g}")
        # Earlier repetitions are not in the file, and wait whole cycles of 70 earlier.
        held = len(
            {begin - laps * 70 for begin, stop in waits for laps in range(9) if begin <= time + laps * 70 < stop}
        )
        expect(tab.locator(".floor .store .word")).to_contain_text(f"{held} of 2" if held else "Empty")


def test_hundreds_of_units_are_counted_until_their_lanes_are_asked_for(tab, server):
    schedule_upload(tab, server, shop_file("Kiln", "Tile", {"times": {"Kiln": 300}}, units={"Kiln": 300}))
    go_to(tab, "Gantt chart")
    expect(chart(tab, "gantt")).to_contain_text("300 × Kiln")
    click(tab.get_by_text("A lane for every unit and member"))
    expect(chart(tab, "gantt")).to_contain_text("Kiln 299")
    go_to(tab, "Shop floor")
    expect(tab.locator(".floor .units .word")).to_have_text("300 of 300 in use")
    expect(tab.locator(".floor .count")).to_contain_text("In the shop: 300")


def test_a_chart_follows_a_change_of_theme(tab, server):
    """`ahead.js` hides the template from Plotly's comparison of old and new."""
    schedule_upload(tab, server, instance_to_json(load_example("machining-cell")).encode())
    label = chart(tab, "overview").locator(".ytick text").first
    light = label.evaluate("(text) => getComputedStyle(text).fill")
    tab.emulate_media(color_scheme="dark")
    expect(label).not_to_have_css("fill", light)
