"""From a planner's routing export, as it is, to a list for each machine."""

import csv
import re
import shutil
from collections import Counter
from datetime import datetime
from pathlib import Path

import openpyxl
from playwright.sync_api import expect
from test_planner import ROW, cell, grid, write
from visitor import (
    button,
    chart,
    click,
    downloaded,
    downloaded_rows,
    enter,
    go_to,
    metric,
    pick,
    press,
    reload,
    settled,
    upload,
    visit,
)

EXPORT = Path(__file__).parents[1] / "samples" / "routing-export.csv"
ROUTING = list(csv.DictReader(EXPORT.read_text(encoding="utf-8").splitlines()))


def alert(tab, words):
    return tab.get_by_test_id("stAlert").filter(has_text=re.compile(words))


def want(tab, row, text):
    """This grid has no column of row markers, so its cells count from 0."""
    place = {"x": 30, "y": ROW * row + ROW // 2}
    grid(tab, "jobs").hover(position=place)
    settled(tab)
    grid(tab, "jobs").click(position=place)
    expect(cell(tab, "jobs", row, 0)).to_be_focused()
    tab.keyboard.press("ArrowRight")
    expect(cell(tab, "jobs", row, 1)).to_be_focused()
    write(tab, text)


def follow(tab, name):
    click(tab.get_by_role("link", name=name))
    settled(tab)


def test_from_a_routing_export_to_the_lists_for_the_machines(tab, server, tmp_path):
    upload(tab, server, EXPORT.name, EXPORT.read_bytes())
    press(tab, "Use this shop")
    press(tab, "Schedule this shop")
    expect(alert(tab, "This schedule misses the demand")).to_be_visible()

    follow(tab, "Plan lots that meet the demand")
    expect(alert(tab, "Yes: the demand fits into 80 h a week")).to_contain_text("every 38.38 h")
    expect(tab.get_by_text("proved shortest", exact=True)).to_be_visible()
    expect(chart(tab, "lots")).to_contain_text("Available: 80 h")
    lots = {row["Job"]: int(row["Lot"]) for row in downloaded_rows(tab, "Lots (CSV)")}
    assert all(lots[row["Part No"]] * 80 / 38.38 >= int(row["Weekly Qty"]) for row in ROUTING) and len(lots) == 12
    spare = {row["Resource"]: float(row["Spare (h)"]) for row in downloaded_rows(tab, "Spare time in a week (CSV)")}
    assert len(spare) == 8 and 0 <= spare["Mill"] < 0.1 and spare["Lathe"] > 9

    enter(tab, "Shifts a day", 1)
    expect(alert(tab, "No. Mill needs at least 72.22 h of the 40 h available")).to_contain_text("32.22 h are missing")
    enter(tab, "Shifts a day", 2)
    press(tab, "Make it the present shop")
    expect(tab.get_by_text("This plan is the present shop")).to_be_visible()
    reload(tab)
    follow(tab, "Hand out the dispatch lists")
    expect(tab.get_by_text(re.compile("Cycle time 2302.6 min, proved optimal"))).to_be_visible()

    enter(tab, "Week no.", 2)
    rows = downloaded_rows(tab, "Dispatch (CSV)")
    steps = Counter()
    for row in ROUTING:
        steps[row["Part No"]] += 1
        own = [each for each in rows if (each["job"], each["step"]) == (row["Part No"], str(steps[row["Part No"]]))]
        minutes = {each["task"]: round(float(each["end"]) - float(each["start"]), 3) for each in own}
        run = round(lots[row["Part No"]] * float(row["Run (min)"]), 3)
        assert minutes == {"changeover": float(row["Setup (min)"]), "work": run}
        assert {each["list"] for each in own} == {row["Work Center"]}
    starts = [datetime.fromisoformat(row["start_at"]) for row in rows if row["list"] == "Mill"]
    assert starts == sorted(starts) and all(start.weekday() < 5 and 6 <= start.hour < 22 for start in starts)

    book = openpyxl.load_workbook(shutil.copy(downloaded(tab, "Workbook (Excel)"), tmp_path / "results.xlsx"))
    assert book["Dispatch"].max_row == 1 + len(rows) and book["Plan"]["A2"].value.startswith("Yes")
    reader = tab.context.new_page()
    reader.goto(shutil.copy(downloaded(tab, "Lists to print (HTML)"), tmp_path / "lists.html").as_uri())
    expect(reader.get_by_role("heading")).to_have_count(8)
    reader.goto(shutil.copy(downloaded(tab, "Report (HTML)"), tmp_path / "report.html").as_uri())
    expect(reader.locator(".answer").first).to_contain_text("Yes: the demand fits")
    assert reader.pdf().count(b"/Type /Page\n") <= 4


def test_a_demand_is_typed_and_a_longer_cycle_leaves_time_to_spare(tab, server):
    visit(tab, f"{server}/demand")
    expect(alert(tab, "Type how many pieces")).to_be_visible()
    want(tab, 1, "plenty")
    expect(alert(tab, "Your edits are kept")).to_contain_text("plenty")
    want(tab, 2, "0")
    want(tab, 1, "9000")
    expect(alert(tab, "No. ")).to_contain_text("are missing")
    expect(tab.get_by_text("The demand for Chair is 0, so none is made.")).to_be_visible()

    go_to(tab, "Shop")
    pick(tab, "Example", "Weekly demand")
    press(tab, "Plan for the demand")
    expect(metric(tab, "Cycle")).to_have_text("8.78 h")
    enter(tab, "Cycle (h)", 4)
    expect(alert(tab, "With a cycle of 4 h, Mill needs")).to_contain_text("Empty the cycle")
    enter(tab, "Cycle (h)", 16)
    expect(metric(tab, "Least spare time a week")).to_have_text("10.08 h")  # 80 less 58.67, less 5 x 2.25
    pick(tab, "Pieces wanted per", "day")
    expect(alert(tab, "of the 16 h available")).to_be_visible()
    expect(button(tab, "Make it the present shop")).to_have_count(0)
