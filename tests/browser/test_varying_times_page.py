"""Uncertain times, on lines whose mean cycle under varying times is known."""

from statistics import fmean

import pytest
from playwright.sync_api import expect
from test_insight_pages import open_line
from visitor import chart, downloaded_rows, enter, go_to, metric, press


def step(machine):
    return {"times": {machine: 10}, "optimistic": {machine: 5}, "pessimistic": {machine: 15}}


def minutes(tab, label):
    return float(metric(tab, label).inner_text().removesuffix(" min"))


def test_a_balanced_line_has_two_answers(tab, server):
    open_line(tab, server, step("Saw"), step("Drill"))
    go_to(tab, "Uncertain times")
    assert minutes(tab, "Mean cycle time") == pytest.approx(10, abs=0.1)
    expect(metric(tab, "Average WIP")).to_have_text("No limit")
    expect(chart(tab, "gaps")).to_contain_text("Planned: 10 min")

    enter(tab, "Part sets in the shop at most", 1)
    expect(metric(tab, "Average WIP")).to_have_text("1")
    gaps = [float(row["Time between finished sets (min)"]) for row in downloaded_rows(tab, "Part sets (CSV)")]
    assert len(gaps) == 10_000 and fmean(gaps) == pytest.approx(20, abs=0.1)
    assert minutes(tab, "Mean cycle time") == pytest.approx(fmean(gaps), abs=0.01)

    press(tab, "My estimates may be off")
    samples = [float(row["Cycle time (min)"]) for row in downloaded_rows(tab, "Samples (CSV)")]
    assert fmean(samples) == pytest.approx(11.08, abs=0.2)  # the longer of two such times


def test_a_takt_that_only_the_plan_keeps(tab, server):
    open_line(tab, server, step("Saw"), step("Drill"), buffers="no-wait", takt=10.5)
    go_to(tab, "Uncertain times")
    assert minutes(tab, "The orders need") == pytest.approx(11.08, abs=0.1)
    expect(tab.get_by_text("The orders cannot keep the takt of 10.5 min")).to_be_visible()
    expect(tab.get_by_text("of the parts break a limit on waiting")).to_be_visible()
    press(tab, "My estimates may be off")
    expect(metric(tab, "Likely")).to_have_text("10 min")
    expect(tab.get_by_text("all times at their longest: the takt is missed")).to_be_visible()
