"""What a visitor does in a tab. The browser tests share these steps.

Each step ends when the page is at rest, so that the next one meets nothing that is about to move or go.
"""

import csv
import json
import re
import time
from contextlib import contextmanager
from weakref import WeakKeyDictionary

from playwright.sync_api import expect
from serving import PATIENCE
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages.shared.navigation import SECTIONS

UNREST = """async () => {
  // Within two frames, an input is sent and a reply is drawn.
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))));
  const all = (selector) => [...document.querySelectorAll(selector)];
  if (!all("[data-test-script-state=notRunning]").length) return "the script is running";
  if (all("[data-stale=true]").length) return "elements of the run before are left";
  if (all("[data-testid=stSkeleton]").length) return "elements are loading";
  if (all("[data-testid=stMain] button p").some((label) => label.textContent === "Stop")) return "a solve is under way";
  if (all("details").some((fold) => fold.getAnimations().length)) return "an expander is moving";
}"""


class Traffic:
    """Whether the server owes a tab a run. The page itself shows no sign of that until the run has begun."""

    def __init__(self, tab):
        self.owed, self.asked, self.messages = False, 0, 0
        tab.on("websocket", self._listen)

    def _listen(self, socket):
        socket.on("framesent", lambda frame: self._sent(BackMsg.FromString(frame)))
        socket.on("framereceived", lambda frame: self._received(ForwardMsg.FromString(frame)))

    def _sent(self, message):
        self.messages += 1
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.owed, self.asked = True, self.asked + 1

    def _received(self, message):
        self.messages += 1
        if message.HasField("script_finished"):
            self.owed = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN


_traffic = WeakKeyDictionary()


def new_tab(context):
    tab = context.new_page()
    tab.set_default_timeout(PATIENCE * 1000)
    _traffic[tab] = Traffic(tab)
    return tab


def wait_until(tab, condition):
    """Gives what `condition` gives, once that is true. The tab's events are handled meanwhile."""
    deadline = time.monotonic() + PATIENCE
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "it never happened"
        tab.wait_for_timeout(50)
    return outcome


def settled(tab):
    """Wait until every input is answered, the page's solves have ended, and all of it is drawn."""
    traffic, deadline = _traffic[tab], time.monotonic() + PATIENCE
    while True:
        before = traffic.messages
        unrest = "the server has not answered" if traffic.owed else tab.evaluate(UNREST)
        if not unrest and traffic.messages == before:
            break
        assert time.monotonic() < deadline, f"the page does not come to rest: {unrest or 'it keeps running'}"
        tab.wait_for_timeout(50)
    assert tab.get_by_test_id("stException").all_inner_texts() == []


@contextmanager
def causing_a_run(tab):
    """For an input that the browser sends only after a while: a file, a cell of a grid, or a slider."""
    before = _traffic[tab].asked
    yield
    wait_until(tab, lambda: _traffic[tab].asked > before)
    settled(tab)


def visit(tab, address):
    tab.goto(address)
    settled(tab)


def reload(tab):
    tab.reload()
    settled(tab)


def click(element, **options):
    element.click(**options)
    settled(element.page)


def menu_link(tab, title):
    """By the page's title. Its section of the menu is opened."""
    section = next(section for section, pages in SECTIONS.items() if title in [name for name, _ in pages.values()])
    if section:
        tab.locator("[data-testid=stTopNavSection]:visible").filter(has_text=section).last.click()
    return tab.locator("a[data-testid^=stTopNav]:visible").filter(has=tab.get_by_text(title, exact=True)).last


def go_to(tab, title):
    click(menu_link(tab, title))
    expect(tab.get_by_role("heading", name=title).first).to_be_visible()


def expect_page(tab, server, name):
    """The address is that of the page `name`, with the workspace's id."""
    expect(tab).to_have_url(re.compile(rf"^{re.escape(server)}/{name}\?(.*&)?w=[\w-]{{22}}(&|$)"))


def button(tab, name):
    """By its label, with or without an icon before it. Streamlit's own Stop, in the header, is not meant."""
    return tab.locator("button:visible:not([kind=header])").filter(has=tab.get_by_text(name, exact=True))


def press(tab, name):
    click(button(tab, name))


def unfold(tab, title):
    """What an expander holds slides for half a second, and can leave the pointer between press and release."""
    click(tab.locator("summary").filter(has_text=title))


def pick(tab, label, option):
    tab.get_by_role("combobox", name=label).click()
    click(tab.get_by_role("option", name=option))


def enter(tab, label, number):
    field = tab.get_by_role("spinbutton", name=label)
    field.fill(str(number))
    field.press("Enter")
    settled(tab)


def metric(tab, label):
    cards = tab.get_by_test_id("stMetric").filter(has=tab.get_by_text(label, exact=True))
    return cards.get_by_test_id("stMetricValue")


def chart(tab, key):
    """The one in view. Until a run ends, Streamlit keeps the chart that it replaced, hidden."""
    return tab.locator(f".st-key-{key}:visible .js-plotly-plot")


def add_file(tab, name, content):
    with causing_a_run(tab):
        tab.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def upload(tab, server, name, content):
    visit(tab, f"{server}/shop")
    press(tab, "Upload")
    add_file(tab, name, content)


def schedule_upload(tab, server, content):
    upload(tab, server, "shop.json", content)
    expect(tab.get_by_role("heading", name=f"Shop: {json.loads(content)['name']}")).to_be_visible()
    press(tab, "Schedule this shop")


def downloaded(tab, label):
    with tab.expect_download() as event:
        button(tab, label).click()
    return event.value.path()


def downloaded_rows(tab, label):
    return list(csv.DictReader(downloaded(tab, label).read_text(encoding="utf-8").splitlines()))


def shop_file(name, job, step, **rules):
    jobs = [{"name": job, "operations": [step]}]
    return json.dumps({"format": 1, "name": name, "machines": list(step["times"]), "jobs": jobs, **rules}).encode()
