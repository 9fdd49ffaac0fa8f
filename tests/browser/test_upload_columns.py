"""The upload asks about a planner's columns in plain words, and shows how it read them."""

from playwright.sync_api import expect
from visitor import button, pick, press, upload

ROUTING = (
    "Part No,Version,Op,Work Center,Setup (h),Run (min),Scrap %,Queue time,Weekly Qty\n"
    "Lid,A,10,M1/M2,0.5,4,20,480,250\nLid,B,10,Laser,1,2,0,480,250\nPot,A,10,M1,0.25,3,0,60,100\n"
)


def test_doubtful_columns_and_versions_are_asked_about(tab, server):
    upload(tab, server, "export.csv", ROUTING.encode())
    expect(button(tab, "Use this shop")).to_have_count(0)
    pick(tab, "looks like the share of scrap", "scrap")
    pick(tab, "looks like a wait", "not used")
    pick(tab, "several routing versions of Lid", "Version A")
    expect(tab.get_by_text("2 jobs on 2 machines, with setups")).to_be_visible()
    notes = tab.get_by_test_id("stAlert")
    expect(notes).to_contain_text("'Weekly Qty' is read as the demand, in pieces a week")
    expect(notes).to_contain_text("'M1/M2' is read as a choice of machines")
    press(tab, "Use this shop")
    expect(tab.get_by_role("heading", name="Shop: export")).to_be_visible()
