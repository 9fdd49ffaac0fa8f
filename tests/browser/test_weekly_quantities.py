"""A shop of thousands of operations, on screen and on paper."""

import json
import re
import shutil

from playwright.sync_api import expect
from visitor import causing_a_run, chart, downloaded, go_to, press, schedule_upload, settled


def weekly_shop():
    def route(times):
        return [{"times": {on: time}, "setup": {on: 30}} for on, time in zip(("Saw", "Mill"), times, strict=True)]

    routes = {"Lid": (2, 3), "Cup": (1, 4), "Pin": (2, 2)}
    jobs = [{"name": name, "quantity": 600, "operations": route(times)} for name, times in routes.items()]
    shop = {"format": 1, "name": "Weekly", "time_unit": "min", "machines": ["Saw", "Mill"], "jobs": jobs}
    return json.dumps(shop).encode()


def test_runs_fall_into_parts_when_zoomed_in_on_and_the_report_is_short(tab, server, tmp_path):
    schedule_upload(tab, server, weekly_shop())
    expect(chart(tab, "overview")).to_contain_text("Cup × 600")
    go_to(tab, "Gantt chart")
    for _ in range(2):
        box = chart(tab, "gantt").locator(".nsewdrag").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        with causing_a_run(tab):
            tab.mouse.move(x, y)
            tab.mouse.down()
            tab.mouse.move(x + box["width"] / 14, y, steps=5)
            tab.mouse.up()
        settled(tab)
    expect(chart(tab, "gantt")).not_to_contain_text("×")
    expect(chart(tab, "gantt").locator(".bartext").first).to_have_text(re.compile(r"\d+$"))
    press(tab, "Zoom out")
    expect(chart(tab, "gantt")).to_contain_text("Cup × 600")

    go_to(tab, "Export")
    report, reader = shutil.copy(downloaded(tab, "Report (HTML)"), tmp_path / "report.html"), tab.context.new_page()
    reader.goto(report.as_uri())
    expect(reader.locator("#gantt")).to_contain_text("Cup × 600")
    assert reader.evaluate("document.body.scrollHeight") < 3000
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", reader.pdf(format="A4"))) <= 3
