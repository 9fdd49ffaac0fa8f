"""Rearranging one's own order in the browser."""

import json
from pathlib import Path

from playwright.sync_api import expect
from visitor import button, chart, downloaded, go_to, metric, press, reload, schedule_upload, settled, unfold

from engine.orders import load_order

DATA = Path(__file__).resolve().parents[2] / "data"


def order_text(tab):
    return tab.get_by_role("textbox", name="The order as text")


def use_text(tab, text):
    order_text(tab).fill(text)
    order_text(tab).blur()
    settled(tab)
    press(tab, "Use this text")


def test_a_robot_cycle_is_entered_rearranged_into_a_deadlock_and_kept(tab, server):
    schedule_upload(tab, server, (DATA / "examples" / "robot-two-jobs.json").read_bytes())
    expect(metric(tab, "Cycle time")).to_have_text("24")
    go_to(tab, "My own order")
    expect(metric(tab, "My order: cycle time")).to_have_text("24")

    # One job after the other: 22 of processing, six moves of 2 and two returns of 1.
    unfold(tab, "Type, upload or download the order")
    use_text(tab, '{"robot": [["J1", 1], ["J1", 2], ["J1", 3], ["J2", 1], ["J2", 2], ["J2", 3]')
    expect(tab.get_by_text("this is not valid JSON")).to_be_visible()
    use_text(tab, order_text(tab).input_value() + "]}")
    expect(metric(tab, "My order: cycle time")).to_have_text("36")
    expect(metric(tab, "Best schedule: cycle time")).to_have_text("24")
    expect(chart(tab, "my-order")).to_be_visible()

    # J2 is put on M1 while J1 is still there.
    press(tab, "J2 step 1")
    expect(button(tab, "Earlier")).to_be_enabled()
    press(tab, "Earlier")
    expect(metric(tab, "My order: cycle time")).not_to_have_text("36")
    press(tab, "Earlier")
    expect(tab.get_by_text("This order cannot run.")).to_be_visible()
    expect(tab.get_by_role("listitem").filter(has_text="J2 step 1").first).to_be_visible()
    assert load_order(downloaded(tab, "Order (JSON)")).robot[:2] == (("J1", 1, 1), ("J2", 1, 1))

    reload(tab)
    expect(tab.get_by_text("This order cannot run.")).to_be_visible()
    press(tab, "Start again")
    expect(metric(tab, "My order: cycle time")).to_have_text("24")


def test_an_order_is_timed_at_the_takt_or_told_what_it_needs(tab, server):
    shop = json.loads((DATA / "examples" / "robot-two-jobs.json").read_text())
    shop["variant"] |= {"takt": 30, "least_wip": True}
    schedule_upload(tab, server, json.dumps(shop).encode())
    go_to(tab, "My own order")
    expect(metric(tab, "My order: cycle time")).to_have_text("30")
    expect(metric(tab, "My order: average WIP")).to_have_text(metric(tab, "Best schedule: average WIP").inner_text())

    unfold(tab, "Type, upload or download the order")
    use_text(tab, '{"robot": [["J1", 1], ["J1", 2], ["J1", 3], ["J2", 1], ["J2", 2], ["J2", 3]]}')
    expect(tab.get_by_text("This order needs a cycle time of 36, and the takt is 30.")).to_be_visible()
    press(tab, "Start again")
    expect(metric(tab, "My order: cycle time")).to_have_text("30")
