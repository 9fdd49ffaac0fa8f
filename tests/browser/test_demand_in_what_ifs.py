"""A plan has little time to spare, so no page may offer a change without saying what becomes of the demand."""

import json

from playwright.sync_api import expect
from test_demand_journey import alert
from visitor import click, enter, go_to, pick, press, schedule_upload


def step(machine, **more):
    return {"times": {machine: 0}, "per_piece": {machine: 10}, "setup": {machine: 60}, **more}


def open_shop(tab, server, jobs, **more):
    shop = {"format": 1, "name": "S", "time_unit": "min", "demand_period": "week", "machines": ["Saw", "Mill"]}
    schedule_upload(tab, server, json.dumps(shop | {"jobs": jobs} | more).encode())


def test_each_what_if_says_whether_the_demand_is_still_met(tab, server):
    """Lots of 30 fill the 80 hours exactly."""
    jobs = [{"name": name, "demand": 200, "operations": [step("Saw"), step("Mill")]} for name in "AB"]
    open_shop(tab, server, jobs)
    go_to(tab, "What limits my cycle?")
    expect(alert(tab, "This schedule misses the demand")).to_be_visible()
    go_to(tab, "Demand")
    press(tab, "Make it the present shop")

    go_to(tab, "Scenarios")
    enter(tab, "Change of the times (%)", 30)
    press(tab, "Add the scenario")
    expect(tab.get_by_test_id("stTable")).to_contain_text("80 h of 80 h")
    expect(tab.get_by_test_id("stTable")).to_contain_text("100 h of 80 h: missed")

    go_to(tab, "Trade-offs")
    expect(tab.get_by_test_id("stDataFrame")).to_contain_text("Missed")
    expect(alert(tab, "misses the demand")).to_have_count(0)
    pick(tab, "Schedule of the point", "Cap 1")
    expect(alert(tab, "This schedule misses the demand")).to_be_visible()

    go_to(tab, "Uncertain times")
    expect(alert(tab, r"a week's demand takes 8\d.* h, and only 80 h are available")).to_be_visible()

    go_to(tab, "Export")
    expect(tab.get_by_test_id("stAlert")).to_have_count(0)
    press(tab, "Round the clock")
    expect(alert(tab, "These lists work 168 h a week, but the plan and its spare time count on 80 h")).to_be_visible()


def test_a_line_that_must_not_pause_is_pointed_to_the_lists_for_a_day(tab, server):
    route = [{"times": {"Saw": 70}, "max_time": 80}, {"times": {"Mill": 70}}]
    open_shop(tab, server, [{"name": "A", "demand": 50, "operations": route}], variant={"buffers": "blocking"})
    click(tab.get_by_role("link", name="Dispatch lists"))
    expect(alert(tab, "no part meets a pause")).to_be_visible()
    press(tab, "A working day")
    expect(tab.get_by_text("These lists make the day's demand of 10.")).to_be_visible()
    expect(tab.get_by_test_id("stAlert")).to_have_count(0)
