import json
import shutil
from datetime import datetime, timedelta

import openpyxl
from playwright.sync_api import expect
from visitor import button, click, downloaded, downloaded_rows, enter, pick, press, schedule_upload

SHOP = {
    "format": 1,
    "name": "Dip line",
    "time_unit": "h",
    "machines": ["Saw", "Bath"],
    "pools": [{"name": "Ann", "count": 1, "runs": ["Saw"]}],
    "jobs": [
        {"name": "Lid", "lot": 50, "operations": [{"times": {"Saw": 5}}, {"times": {"Bath": 5}, "max_time": 6}]},
    ],
}


def bath(tab):
    return [row for row in downloaded_rows(tab, "Dispatch (CSV)") if row["list"] == "Bath"]


def test_a_planner_hands_out_a_weeks_work(tab, server, tmp_path):
    schedule_upload(tab, server, json.dumps(SHOP).encode())
    click(tab.get_by_role("link", name="Dispatch lists"))
    expect(tab.get_by_text("It finishes 750 pieces; a full shop finishes 800 a week")).to_be_visible()
    expect(tab.get_by_text("the whole shop pauses, and then goes on")).to_be_visible()
    expect(tab.get_by_test_id("stAlert")).to_contain_text("Lid no. 3, step 2 on Bath (at most 6 h)")
    pick(tab, "List for", "Ann")
    expect(tab.get_by_test_id("stDataFrame")).to_contain_text("Machine")

    enter(tab, "Hours a shift", 13)
    expect(tab.get_by_test_id("stAlert")).to_contain_text("2 shifts of 13 hours do not fit into a day")
    enter(tab, "Shifts a day", 1)
    assert sum(int(row["pieces"]) for row in bath(tab)) == 12 * 50
    enter(tab, "Week no.", 2)
    assert bath(tab)[0]["lot_numbers"].startswith("13")
    book = openpyxl.load_workbook(shutil.copy(downloaded(tab, "Workbook (Excel)"), tmp_path / "results.xlsx"))
    assert book["Dispatch"].max_row == 1 + len(downloaded_rows(tab, "Dispatch (CSV)"))

    reader = tab.context.new_page()
    reader.goto(shutil.copy(downloaded(tab, "Lists to print (HTML)"), tmp_path / "lists.html").as_uri())
    expect(reader.get_by_role("heading")).to_have_text(["Saw", "Bath", "Ann"])
    assert reader.pdf().count(b"/Type /Page\n") >= 3

    press(tab, "Round the clock")
    press(tab, "Some cycles")
    enter(tab, "How many", 6)
    expect(tab.get_by_test_id("stAlert")).to_have_count(0)
    first, *_, last = bath(tab)
    assert datetime.fromisoformat(last["end_at"]) - datetime.fromisoformat(first["start_at"]) == timedelta(hours=30)


def test_a_shop_without_a_time_unit_gets_clock_times_on_request(tab, server):
    schedule_upload(tab, server, json.dumps(SHOP | {"time_unit": ""}).encode())
    click(tab.get_by_role("link", name="Dispatch lists"))
    assert "start_at" not in bath(tab)[0]
    click(tab.get_by_text("Clock times", exact=True))
    press(tab, "Hours")
    assert bath(tab)[0]["start_at"].endswith("11:00:00")
    expect(button(tab, "Clock times: a pause breaks a rule")).to_be_visible()
