"""A planner asks for the least work in progress at the cycle time that the customer needs."""

from playwright.sync_api import expect
from visitor import enter, metric, pick, press, reload, schedule_upload, visit

from engine import Instance, Job, Operation
from engine.formats import instance_to_json
from pages.shared.navigation import PAGES


def test_least_work_in_progress_at_a_takt(tab, server):
    jobs = tuple(Job(f"J{saw}", (Operation({"Saw": saw}), Operation({"Drill": 3}))) for saw in (1, 5))
    schedule_upload(tab, server, instance_to_json(Instance(("Saw", "Drill"), jobs, "Pair", time_unit="min")).encode())
    expect(metric(tab, "Work in progress")).to_contain_text("2.33")  # 12 of work and 2 of waiting, in a cycle of 6

    pick(tab, "Goal", "Least work in progress")
    enter(tab, "At a cycle time of (min)", 5)
    press(tab, "Solve")
    expect(tab.get_by_text("Saw alone needs 6 min")).to_be_visible()

    enter(tab, "At a cycle time of (min)", 7.5)
    press(tab, "Solve")
    reload(tab)
    expect(metric(tab, "Cycle time")).to_contain_text("7.5 min")
    expect(metric(tab, "Work in progress")).to_contain_text("1.67")
    expect(tab.get_by_text("Proved least at this cycle time")).to_be_visible()

    workspace = tab.url.partition("?")[2]
    for page in PAGES:
        visit(tab, f"{server}/{page}?{workspace}")
        expect(tab.get_by_test_id("stException")).to_have_count(0)
