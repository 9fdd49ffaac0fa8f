from pathlib import Path

from playwright.sync_api import expect
from visitor import add_file, chart, click, downloaded_rows, go_to, metric, pick, press, schedule_upload, visit

from engine.examples import DATA

FIXTURES = Path(__file__).parents[1] / "storage" / "fixtures"


def test_a_planner_reads_the_front_and_buys_a_unit(tab, server):
    schedule_upload(tab, server, (DATA / "examples" / "machining-cell.json").read_bytes())
    go_to(tab, "Trade-offs")
    expect(chart(tab, "curve-wip")).to_contain_text("Little's law")
    expect(metric(tab, "Cycle time")).to_have_text("70 min")
    wip = metric(tab, "Work in progress").inner_text()
    click(chart(tab, "curve-wip").locator(".scatterlayer .point").first, force=True)
    expect(metric(tab, "Cycle time")).to_have_text("361 min")
    go_to(tab, "Schedule")
    expect(metric(tab, "Work in progress")).to_have_text(wip)

    go_to(tab, "Trade-offs")
    pick(tab, "What to vary", "Units of CNC")
    rows = downloaded_rows(tab, "Trade-offs (CSV)")
    assert [(row["swept_name"], row["swept_value"], row["cycle_time"]) for row in rows[:2]] == [
        ("CNC", "1", "120"),
        ("CNC", "2", "70"),
    ]
    pick(tab, "Schedule of the point", "1 unit")
    press(tab, "Use this schedule")
    expect(tab.get_by_role("heading", name="Machining cell, Units of CNC: 1")).to_be_visible()
    expect(metric(tab, "Cycle time")).to_have_text("120 min")


def test_saved_curves_are_stale_only_once_the_rules_change(tab, server):
    visit(tab, f"{server}/workspace")
    add_file(tab, "saved.json", (FIXTURES / "version-1.json").read_bytes())
    go_to(tab, "Trade-offs")
    expect(chart(tab, "curve-height")).to_contain_text("Per shop")
    expect(tab.get_by_role("spinbutton", name="Up to height")).to_have_value("2")
    expect(tab.get_by_text("These curves are stale")).to_have_count(0)
    go_to(tab, "Schedule")
    pick(tab, "Storage between machines", "None, parts stay on the machine")
    go_to(tab, "Trade-offs")
    expect(tab.get_by_text("These curves are stale")).to_be_visible()
