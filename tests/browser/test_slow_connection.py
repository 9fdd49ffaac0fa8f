"""A visitor who is quicker than the server's replies loses no input, and sees nothing twice."""

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from visitor import button, chart, settled, upload, visit, wait_until


class Connection:
    """Stands between a tab and its server, and holds back replies. It never changes their order."""

    def __init__(self, tab):
        self.held, self.holding = [], False
        tab.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, browser):
        self.browser = browser
        browser.connect_to_server().on_message(self._receive)

    def _receive(self, reply):
        if self.holding:
            self.held.append(reply)
        else:
            self.browser.send(reply)

    def hold(self):
        self.holding = True

    def finished_runs(self):
        """For each run whose replies are held, how many replies come before its end."""
        return [
            place for place, reply in enumerate(self.held) if ForwardMsg.FromString(reply).HasField("script_finished")
        ]

    def deliver(self, count):
        for _ in range(count):
            self.browser.send(self.held.pop(0))

    def release(self):
        while self.held:
            self.deliver(1)
        self.holding = False


@pytest.fixture
def connection(tab):
    return Connection(tab)


def test_a_late_reply_does_not_undo_a_later_click(tab, server, connection):
    visit(tab, f"{server}/gantt")
    expect(chart(tab, "gantt")).to_contain_text("Cycle 3")
    cycles = tab.get_by_role("spinbutton", name="Cycles")
    connection.hold()
    cycles.press("ArrowUp")
    wait_until(tab, connection.finished_runs)
    tab.get_by_text("Highlight critical operations").click()
    wait_until(tab, lambda: len(connection.finished_runs()) == 2)
    connection.deliver(connection.finished_runs()[0])  # the page as it was before that click
    expect(chart(tab, "gantt")).to_contain_text("Cycle 4")
    connection.deliver(1)  # the end of that run
    cycles.press("ArrowUp")
    wait_until(tab, lambda: len(connection.finished_runs()) == 2)
    connection.release()
    expect(chart(tab, "gantt")).to_contain_text("Cycle 5")
    settled(tab)
    expect(tab.get_by_role("switch", name="Highlight critical operations")).to_be_checked()


def test_an_answer_is_kept_when_the_next_input_comes_before_the_end_of_its_run(tab, server, connection):
    upload(tab, server, "cell.csv", b"Part;Op;Work center;Norm;Cost\nLeg;10;Saw;3;9\nTop;10;Saw;4;9\n")
    expect(tab.get_by_text("Rondo needs an answer")).to_be_visible()
    uploads = []
    tab.route("**/_stcore/upload_file/**", lambda route: uploads.append(route))
    with tab.expect_request("**/_stcore/upload_file/**"):
        matrix = {"name": "setups.csv", "mimeType": "text/csv", "buffer": b"Saw;Leg;Top\nLeg;0;1\nTop;2;0\n"}
        tab.locator("input[type=file]").set_input_files(matrix)
    connection.hold()
    tab.get_by_role("combobox", name="holds the time").click()
    tab.get_by_role("option", name="Norm").click()
    wait_until(tab, connection.finished_runs)
    uploads[0].continue_()
    wait_until(tab, lambda: len(connection.finished_runs()) == 2)
    connection.release()
    settled(tab)
    expect(tab.get_by_text("2 jobs on 1 machine, with setups")).to_be_visible()


def test_a_notice_that_goes_leaves_nothing_doubled(tab, server, connection):
    visit(tab, f"{server}/learn?lesson=height")  # it is solved once for all visitors
    visit(tab, f"{server}/learn?lesson=nothing")
    expect(tab.get_by_text("There is no lesson")).to_be_visible()
    connection.hold()
    button(tab, "Height and work in progress").click()
    connection.deliver(wait_until(tab, connection.finished_runs)[0])  # all but the end, which sweeps the rest away
    expect(button(tab, "Next: Blocking")).to_be_visible()
    assert button(tab, "Link to this lesson").count() == 1
