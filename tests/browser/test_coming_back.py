"""A browser goes on where it left off, and its history has one step for each page."""

import re

from playwright.sync_api import expect
from serving import serving
from visitor import add_file, chart, enter, expect_page, go_to, new_tab, pick, press, reload, settled, visit

from engine import Variant
from engine.editing import blank_shop
from engine.storage import Database, SavedShop, SavedWorkspace, write_workspace

SHOP = "Two jobs under a height limit"


def heading(tab, text):
    return tab.get_by_role("heading", name=text)


def test_a_browser_finds_its_work_again_and_a_mere_look_stores_nothing(chromium, tab, tmp_path):
    with serving(tmp_path) as server:
        visit(tab, f"{server}/schedule")
        for title in "Trade-offs", "Export", "Event graph", "Learn":
            go_to(tab, title)
        expect_page(tab, server, "learn")
        for name in "graph", "export":
            tab.go_back()
            settled(tab)
            expect_page(tab, server, name)
        reload(tab)
        expect(tab.get_by_test_id("stToast")).to_have_count(0)
        first = tab.url.partition("w=")[2]
        assert Database(tmp_path).load(first) is None

        go_to(tab, "Shop")
        pick(tab, "Example", SHOP)
        context = tab.context
        tab.close()
        tab = new_tab(context)
        visit(tab, server)
        expect(heading(tab, f"Schedule: {SHOP}")).to_be_visible()
        expect(tab).to_have_url(f"{server}/schedule?w={first}")

        with chromium.new_context() as stranger:
            visit(other := new_tab(stranger), f"{server}/workspace")
            expect(other.get_by_text(SHOP)).to_have_count(0)

        go_to(tab, "Workspace")
        press(tab, "Start afresh")
        expect(tab).not_to_have_url(re.compile(first))
        visit(tab, f"{server}/gantt")  # as a link of the menu opens in a new tab
        expect(heading(tab, "Gantt chart: Furniture cell")).to_be_visible()
        enter(tab, "Cycles", 5)
        expect(chart(tab, "gantt")).to_contain_text("Cycle 4")
        go_to(tab, "Workspace")
        press(tab, "Go back to it")
        expect(tab).to_have_url(f"{server}/workspace?w={first}")
        press(tab, "Forget")
        press(tab, "Forget it here")
        reload(tab)
        expect(tab.get_by_text(SHOP).first).to_be_visible()
        expect(tab.get_by_text("Other workspaces of this browser")).to_have_count(0)


def test_a_file_with_an_impossible_setting_opens_with_the_usual_one(tab, server):
    view = {"clock": True, "clock-start": "soon", "separator": 5, "cycles": "many"}
    document = write_workspace(SavedWorkspace((SavedShop(blank_shop(), Variant()),), view=view))
    visit(tab, f"{server}/workspace")
    add_file(tab, "workspace.json", document.encode() + b" " * 21 * 2**20)  # larger than a shop file may be
    expect(tab.get_by_test_id("stToast")).to_contain_text("'clock-start', 'separator', 'cycles'")
    visit(tab, f"{server}/export")
    expect(tab.get_by_role("spinbutton", name="Cycles", exact=True)).to_have_value("3")
