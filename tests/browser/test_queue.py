"""Two visitors and one core."""

import re

from playwright.sync_api import expect
from serving import serving
from visitor import metric, new_tab, press, wait_until

from engine import generate, variant_of
from engine.storage import Database, SavedShop, SavedWorkspace, new_id, read_workspace, write_workspace


def test_a_waiting_visitor_sees_their_place_and_a_closed_tabs_solve_ends(chromium, tmp_path, monkeypatch):
    monkeypatch.setenv("RONDO_CORES", "1")
    database, shop = Database(tmp_path), generate("elmi", jobs=12)
    endless = SavedWorkspace((SavedShop(shop, variant_of(shop)),), {"solver": "auto", "time_limit": 600})
    ids = new_id(), new_id()
    with serving(tmp_path) as server, chromium.new_context() as context:
        first, second = new_tab(context), new_tab(context)
        for tab, key in zip((first, second), ids, strict=True):
            database.save(key, write_workspace(endless))
            tab.goto(f"{server}/schedule?w={key}")
            expect(metric(tab, "Best cycle time so far")).to_have_text(re.compile(r"\d"))
        expect(first.get_by_text("You are next.")).to_be_visible()
        second.close()
        answer = wait_until(first, lambda: read_workspace(database.load(ids[1])).shops[0].answer)
        assert answer.stopped and answer.result.schedule
        expect(first.get_by_text("of at most 600 seconds")).to_be_visible()
        press(first, "Stop")
        expect(metric(first, "Cycle time")).to_be_visible()
