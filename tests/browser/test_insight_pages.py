"""What limits my cycle?, Uncertain times and Demand, on shops whose figures can be worked out by hand."""

import json

from playwright.sync_api import expect
from visitor import (
    button,
    causing_a_run,
    chart,
    click,
    downloaded_rows,
    enter,
    go_to,
    metric,
    press,
    schedule_upload,
    unfold,
)

JOB = "=1+1 <b>x</b>"


def open_line(tab, server, *steps, **rules):
    """One job with these steps, solved."""
    machines = [machine for step in steps for machine in step["times"]]
    shop = {"format": 1, "name": "Line", "time_unit": "min", "machines": machines, "variant": rules}
    schedule_upload(tab, server, json.dumps(shop | {"jobs": [{"name": JOB, "operations": steps}]}).encode())
    expect(tab.get_by_role("heading", name="Schedule: Line")).to_be_visible()
    expect(metric(tab, "Cycle time")).to_be_visible()


def test_a_planner_finds_the_bottleneck_and_makes_its_cure_a_scenario(tab, server):
    open_line(tab, server, {"times": {"Saw": 10}}, {"times": {"Drill": 7}})
    go_to(tab, "What limits my cycle?")
    expect(tab.get_by_text("Saw sets the cycle time of 10 min: it is never idle.")).to_be_visible()
    expect(tab.get_by_text(f"gain is 3 min, by saving 3 min on {JOB} step 1 (Saw)")).to_be_visible()
    expect(button(tab, "Improvements (CSV)")).to_be_visible()
    twin, best, *_, last = downloaded_rows(tab, "Improvements (CSV)")
    assert (twin["Change"], twin["Cycle time solved again (min)"]) == ("A second Saw", "7")
    assert (best["Cycle time solved again (min)"], best["Gain (min)"], best["Proved"]) == ("8", "2", "yes")
    assert last["Gain (min)"] == "0"
    click(button(tab, "Make it a scenario").nth(1))
    expect(button(tab, "Scenario made")).to_be_disabled()

    click(tab.get_by_role("tab", name="Each operation"))
    rows = downloaded_rows(tab, "Operations (CSV)")
    assert [(row["Slack (min)"], row["Gain per min saved"]) for row in rows] == [("0", "1"), ("3", "0")]
    assert not rows[0]["Job"].startswith("=")
    go_to(tab, "Scenarios")
    expect(tab.get_by_text("step 1 on Saw is shorter by 2").locator("visible=true").first).to_be_visible()


def test_twins_take_turns_at_one_click_and_undo_parts_them_again(tab, server):
    open_line(tab, server, {"times": {"Saw": 3}}, {"times": {"Mill A": 10, "Mill B": 10}}, {"times": {"Pack": 3}})
    expect(tab.get_by_text("a part set takes 5 min instead of 10 min")).to_be_visible()
    press(tab, "Let them take turns")
    expect(metric(tab, "Cycle time")).to_have_text("5 min")
    expect(button(tab, "Let them take turns")).to_have_count(0)
    press(tab, "Undo")
    expect(metric(tab, "Cycle time")).to_have_text("10 min")
    expect(button(tab, "Let them take turns")).to_be_visible()


def test_under_a_takt_the_limits_are_those_of_the_shortest_cycle(tab, server):
    open_line(tab, server, {"times": {"Saw": 10}}, {"times": {"Drill": 6}}, takt=16)
    go_to(tab, "What limits my cycle?")
    expect(tab.get_by_text("could run at 10 min, which leaves 6 min")).to_be_visible()
    assert [row["Gain (min)"] for row in downloaded_rows(tab, "Improvements (CSV)")[:2]] == ["4", "2"]
    click(button(tab, "Make it a scenario").nth(1))
    go_to(tab, "Scenarios")
    expect(tab.get_by_test_id("stTable")).to_contain_text("same output, 12.5% less work in progress")


def test_samples_that_cannot_run_are_counted(tab, server):
    open_line(
        tab, server, {"times": {"Bath": 6}, "optimistic": {"Bath": 4}, "pessimistic": {"Bath": 14}, "max_time": 9}
    )
    go_to(tab, "Uncertain times")
    press(tab, "My estimates may be off")
    for label, value in {"Optimistic": "4 min", "PERT": "7 min", "Pessimistic": "Cannot run"}.items():
        expect(metric(tab, label)).to_have_text(value)
    failed = sum(not row["Cycle time (min)"] for row in downloaded_rows(tab, "Samples (CSV)"))
    expect(tab.get_by_text(f"cannot run in {failed} of 1000 samples")).to_be_visible()
    assert 0 < failed < 300
    expect(chart(tab, "criticality")).to_contain_text(f"{JOB} step 1, Bath")
    unfold(tab, "Would other orders do better?")
    press(tab, "Solve at each estimate")
    expect(button(tab, "Estimates (CSV)")).to_be_visible()
    rows = downloaded_rows(tab, "Estimates (CSV)")
    assert [row["Solved again (min)"] for row in rows] == ["4", "6", "7", ""] and rows[-1]["Status"] == "infeasible"


def test_a_plain_shop_gets_a_spread_and_a_finish_time(tab, server):
    open_line(tab, server, {"times": {"Saw": 20}}, {"times": {"Drill": 8}})
    go_to(tab, "Uncertain times")
    press(tab, "My estimates may be off")
    expect(metric(tab, "Pessimistic")).to_have_text("25 min")
    with causing_a_run(tab):
        tab.get_by_role("slider", name="At worst longer by").press("ArrowRight")
    expect(metric(tab, "Pessimistic")).to_have_text("25.2 min")
    expect(chart(tab, "distribution")).to_contain_text("Planned: 20 min")

    go_to(tab, "Demand")
    press(tab, "When is a short run done?")
    enter(tab, "Part sets", 30)
    expect(metric(tab, "30 parts finished after")).to_have_text("608 min")  # 28 + 29 x 20
    expect(metric(tab, "Parts per shift")).to_have_text("23.68")
    expect(tab.get_by_text("10.13 hours: day 1, shift 2")).to_be_visible()
    expect(tab.get_by_text("a set every 20 min, or 24 parts a shift")).to_be_visible()
    assert [row["Parts finished"] for row in downloaded_rows(tab, "Shifts (CSV)")] == ["23", "7"]
