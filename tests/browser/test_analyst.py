import csv
import shutil
from datetime import datetime, timedelta
from xml.etree import ElementTree

import openpyxl
from playwright.sync_api import expect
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
    schedule_upload,
)

from engine.examples import DATA

NAME = "=1+1 <b>x</b>"


def choose(tab, control, sample):
    click(control)
    expect(tab.get_by_test_id("stCode")).to_contain_text(sample)


def rows(tab, label):
    return list(csv.DictReader(downloaded(tab, label).read_text(encoding="utf-8").splitlines(), delimiter=";"))


def expect_a_safe_table(tab, label, title):
    """The page's first table shows the name as it is, and its only download keeps it from being a formula."""
    table = tab.get_by_test_id("stDataFrame").first
    expect(table.locator("td").filter(has_text=NAME).first).to_have_text(NAME)
    table.hover()
    expect(tab.get_by_role("button", name="Search").first).to_be_visible()
    expect(tab.get_by_role("button", name="Download as CSV")).to_have_count(0)
    assert downloaded_rows(tab, label)[0][title] == f"'{NAME}"


def test_an_analyst_takes_the_results_away(tab, server, tmp_path):
    shop = (DATA / "examples" / "heights.json").read_text(encoding="utf-8").replace("J1", NAME)
    schedule_upload(tab, server, shop.encode())
    expect(metric(tab, "Cycle time")).to_have_text("8.67")
    expect_a_safe_table(tab, "Flow times (CSV)", "Part")
    go_to(tab, "Edit")
    expect_a_safe_table(tab, "Routes (CSV)", "Job")
    go_to(tab, "Trade-offs")
    expect(tab.get_by_text("Cap 4: enough for the shortest possible cycle")).to_be_visible()
    pick(tab, "What to vary", "Height")

    go_to(tab, "Export")
    enter(tab, "Cycles", 4)
    expect(chart(tab, "gantt")).to_contain_text("Cycle 4")
    choose(tab, button(tab, "Semicolon"), "job;copy;step")
    choose(tab, button(tab, "1,5"), "job;copy;step")
    choose(tab, tab.get_by_text("Clock times", exact=True), "start_at")
    firsts = [row for row in rows(tab, "Schedule (CSV)") if (row["job"], row["step"]) == (f"'{NAME}", "1")]
    assert [row["repetition"] for row in firsts] == ["0", "1", "2", "3"]
    assert any("," in row["start"] for row in firsts)
    first, *_, last = (datetime.fromisoformat(row["start_at"]) for row in firsts)
    assert last - first == timedelta(minutes=26)
    cycle_times = {
        (row["swept"], row["swept_value"]): row["cycle_time"] for row in reversed(rows(tab, "Trade-offs (CSV)"))
    }
    assert [cycle_times[point] for point in (("height", "1"), ("height", "2"), ("max_wip", "1"))] == [
        "17",
        "8,6666666667",
        "26",
    ]

    book = openpyxl.load_workbook(shutil.copy(downloaded(tab, "Workbook (Excel)"), tmp_path / "results.xlsx"))
    assert {"Summary", "Schedule", "Critical circuit", "Trade-offs"} <= set(book.sheetnames)
    assert (book["Schedule"]["A2"].value, book["Schedule"]["A2"].data_type) == (NAME, "s")
    assert book["Schedule"].max_row == 1 + 4 * 8

    assert downloaded(tab, "Save as PNG").read_bytes().startswith(b"\x89PNG")
    press(tab, "SVG")
    expect(button(tab, "Save as SVG")).to_be_visible()
    assert NAME in ElementTree.parse(downloaded(tab, "Save as SVG")).getroot().itertext()

    report = shutil.copy(downloaded(tab, "Report (HTML)"), tmp_path / "report.html")
    tab.context.set_offline(True)
    reader, fetched, complaints = tab.context.new_page(), [], []
    reader.on("request", lambda request: fetched.append(request.url))
    reader.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    reader.goto(report.as_uri())
    expect(reader.locator("#gantt")).to_contain_text(NAME)
    expect(reader.locator("#trade-offs")).to_contain_text("Little's law")
    expect(reader.get_by_role("heading", name="Trade-offs: Height")).to_be_visible()
    expect(reader.get_by_text("Proved optimal, exactly 26/3")).to_be_visible()
    assert (fetched, complaints) == ([report.as_uri()], [])
    reader.locator("#gantt").hover()
    with reader.expect_download() as event:
        reader.locator("#gantt [data-title='Save as PNG']").click()
    assert event.value.path().read_bytes().startswith(b"\x89PNG")
