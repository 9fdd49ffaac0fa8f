"""What a visitor does in a tab. The browser tests share these steps."""

import csv
import json
import re

from playwright.sync_api import expect

from pages.shared.navigation import SECTIONS


def settled(tab):
    """Wait until the page's script has run, and nothing in view is left from the run before."""
    expect(tab.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(tab.locator("[data-stale=true]")).to_have_count(0)
    expect(tab.get_by_test_id("stException")).to_have_count(0, timeout=1000)


def go_to(tab, title):
    """Through the menu, by the page's title."""
    section = next(section for section, pages in SECTIONS.items() if title in [name for name, _ in pages.values()])
    settled(tab)
    if section:
        tab.locator("[data-testid=stTopNavSection]:visible").filter(has_text=section).last.click()
    tab.locator("a[data-testid^=stTopNav]:visible").filter(has=tab.get_by_text(title, exact=True)).last.click()
    expect(tab.get_by_role("heading", name=title).first).to_be_visible()
    settled(tab)


def expect_page(tab, server, name):
    """The address is that of the page `name`, with the workspace's id."""
    expect(tab).to_have_url(re.compile(rf"^{re.escape(server)}/{name}\?(.*&)?w=[\w-]{{22}}(&|$)"))


def button(tab, name):
    """By its label, with or without an icon before it. Streamlit's own Stop, in the header, is not meant."""
    return tab.locator("button:visible:not([kind=header])").filter(has=tab.get_by_text(name, exact=True))


def pick(tab, label, option):
    tab.get_by_role("combobox", name=label).click()
    tab.get_by_role("option", name=option).click()


def enter(tab, label, number):
    field = tab.get_by_role("spinbutton", name=label)
    field.fill(str(number))
    field.press("Enter")


def metric(tab, label):
    cards = tab.get_by_test_id("stMetric").filter(has=tab.get_by_text(label, exact=True))
    return cards.get_by_test_id("stMetricValue")


def chart(tab, key):
    return tab.locator(f".st-key-{key} .js-plotly-plot").last  # the chart that it replaces may linger


def upload(tab, server, name, content):
    tab.goto(f"{server}/shop")
    button(tab, "Upload").click()
    expect(tab.get_by_text("The simplest file")).to_be_visible()
    tab.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def schedule_upload(tab, server, content):
    upload(tab, server, "shop.json", content)
    expect(tab.get_by_role("heading", name=f"Shop: {json.loads(content)['name']}")).to_be_visible()
    button(tab, "Schedule this shop").click()


def downloaded(tab, label):
    settled(tab)
    with tab.expect_download() as event:
        button(tab, label).click()
    return event.value.path()


def downloaded_rows(tab, label):
    return list(csv.DictReader(downloaded(tab, label).read_text(encoding="utf-8").splitlines()))


def shop_file(name, job, step, **rules):
    jobs = [{"name": job, "operations": [step]}]
    return json.dumps({"format": 1, "name": name, "machines": list(step["times"]), "jobs": jobs, **rules}).encode()
