"""The finish of a short run, on a shop whose best run can be worked out by hand."""

import json
from datetime import datetime

from playwright.sync_api import expect
from visitor import click, downloaded_rows, enter, go_to, metric, press, schedule_upload


def open_press(tab, server, **more):
    """Two jobs of 60 on one press, and 120 to change between them."""
    jobs = [{"name": name, "operations": [{"times": {"Press": 60}, "setup": {"Press": 120}}]} for name in "AB"]
    schedule_upload(
        tab, server, json.dumps({"format": 1, "name": "P", "machines": ["Press"], "jobs": jobs} | more).encode()
    )
    go_to(tab, "Demand")
    press(tab, "When is a short run done?")


def test_a_short_run_changes_over_once_and_all_figures_are_of_that_run(tab, server):
    open_press(tab, server, time_unit="min")
    enter(tab, "Part sets", 8)
    expect(metric(tab, "16 parts finished after")).to_have_text("1080 min")
    expect(tab.get_by_text("18 hours: day 2, shift 1")).to_be_visible()
    expect(tab.get_by_text("Proved soonest.", exact=True)).to_be_visible()
    assert [row["Parts finished"] for row in downloaded_rows(tab, "Shifts (CSV)")] == ["8", "6", "2"]
    jobs = downloaded_rows(tab, "Jobs (CSV)")
    assert {row["Last done (min)"] for row in jobs} == {"480", "1080"}
    assert list(jobs[0])[:5] == ["Job", "Parts", "Per shift", "First done (min)", "Last done (min)"]
    assert [round(float(jobs[0][title]), 2) for title in ("Per shift", "Per shift in this run")] == [1.33, 3.56]
    expect(tab.get_by_text("In the schedule's sequence it takes 2760 min")).to_be_visible()
    assert sorted(int(row["end"]) for row in downloaded_rows(tab, "Run (CSV)")) == [
        *range(60, 481, 60),
        *range(660, 1081, 60),
    ]

    enter(tab, "Part sets", 1_000_000)
    expect(metric(tab, "2000000 parts finished after")).to_have_text("359999880 min")
    expect(tab.get_by_text("is not searched as a whole")).to_be_visible()

    enter(tab, "Hours a shift", 13)
    expect(tab.get_by_text("do not fit into a day").first).to_be_visible()


def test_the_runs_clock_times_follow_the_shifts_of_its_page(tab, server):
    open_press(tab, server, time_unit="h")
    go_to(tab, "Export")
    click(tab.get_by_text("Clock times", exact=True))
    press(tab, "Round the clock")
    go_to(tab, "Demand")
    enter(tab, "Part sets", 1)
    last = max(datetime.fromisoformat(row["end_at"]) for row in downloaded_rows(tab, "Run (CSV)"))
    expect(tab.get_by_text(f"that is {last:%a} {last.day} {last:%b}")).to_be_visible()


def test_a_shop_without_a_unit_counts_shifts_of_its_own_length(tab, server):
    open_press(tab, server, variant={"takt": 400})
    enter(tab, "Part sets", 3)
    enter(tab, "Shift (time units)", 300)
    expect(metric(tab, "6 parts finished after")).to_have_text("1040")
    expect(tab.get_by_text("in shift 4", exact=True)).to_be_visible()
