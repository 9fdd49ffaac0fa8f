import re

from playwright.sync_api import expect
from visitor import button, chart, click, expect_page, go_to, metric, press, schedule_upload, shop_file, visit

from engine.lessons import LESSONS


def side(tab, name):
    return tab.locator(f".st-key-side-{name}")


def floor(tab, selector):
    return tab.locator(f".floor {selector}")


def step_until(tab, selector):
    """Press Next event until the floor shows `selector`."""
    for _ in range(40):
        if floor(tab, selector).count():
            break
        floor(tab, ".step").click()
    expect(floor(tab, selector).first).to_be_visible(timeout=1000)


def test_a_teacher_gives_a_lesson_and_plays_its_shop(tab, server):
    sent, fetched = [], []
    tab.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    tab.on("request", lambda request: fetched.append(request.url))
    tab.route(re.compile(r"^https?://(?!127\.0\.0\.1[:/])"), lambda route: route.abort())
    visit(tab, f"{server}/learn?lesson=setups")
    expect(tab.get_by_text("usually helps: the cycle falls from 30 min to 24 min")).to_be_visible()
    press(tab, "One whose routes cross")
    expect(side(tab, "left")).to_contain_text("Cycle time 242 min")
    expect(side(tab, "right")).to_contain_text("Cycle time 305 min")
    expect(chart(tab, "lesson-right")).to_contain_text("Setup")

    press(tab, "Link to this lesson")
    expect(tab.get_by_test_id("stCode")).to_have_text(f"{server}/learn?lesson=setups")  # and no workspace
    tab.keyboard.press("Escape")

    click(button(tab, "Open this shop").first)
    expect_page(tab, server, "schedule")
    expect(metric(tab, "Cycle time")).to_have_text("242 min")
    expect(tab.get_by_text("This result is stale")).to_have_count(0)

    go_to(tab, "Shop floor")
    expect(floor(tab, ".machine")).to_have_count(3)
    sent.clear()
    step_until(tab, ".machine[data-state=setup]")
    step_until(tab, ".machine[data-state=blocked]")
    floor(tab, ".slider").fill("363")
    expect(floor(tab, ".time")).to_have_text("Time 363 min · cycle 2")
    cursor, lines = floor(tab, ".cursor").bounding_box(), floor(tab, ".boundary").all()
    assert abs(cursor["x"] - (lines[1].bounding_box()["x"] + lines[2].bounding_box()["x"]) / 2) < 3
    floor(tab, ".play").click()
    expect(floor(tab, ".time")).to_contain_text("cycle 3")
    floor(tab, ".play").click()
    paused = floor(tab, ".slider").input_value()
    tab.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert floor(tab, ".slider").input_value() == paused
    assert floor(tab, ".cursor").bounding_box()["x"] > cursor["x"]
    assert not sent, "playing asked the server for something"

    go_to(tab, "Learn")
    press(tab, "Next: The robot")
    expect(tab).to_have_url(re.compile("lesson=robot"))
    expect(side(tab, "right")).to_contain_text("Cycle time 19 min")
    click(button(tab, "Watch it run").last)
    expect(floor(tab, ".robot")).to_be_visible()
    floor(tab, ".slider").fill("0.5")  # the schedule begins with a move from the input station
    expect(floor(tab, ".token[data-state=carried]")).to_contain_text("set 1")
    assert [url for url in fetched if not url.startswith((server, "data:", "blob:"))] == []


def test_every_lesson_draws_and_an_unknown_one_says_so(tab, server):
    visit(tab, f"{server}/learn?lesson=nothing")
    expect(tab.get_by_text("There is no lesson “nothing”")).to_be_visible()
    for lesson in reversed(LESSONS.values()):
        press(tab, lesson.title)
        expect(side(tab, "left")).to_contain_text(lesson.baseline.title)
        expect(chart(tab, "lesson-right")).to_contain_text(lesson.baseline.instance.machines[0])


def test_names_stay_text_on_the_floor_and_in_hover_labels(tab, server):
    name = "<b>x</b>"
    schedule_upload(tab, server, shop_file(name, name, {"times": {"<i>m</i>": 2}}))
    chart(tab, "overview").locator(".barlayer .trace:has(text) .point").first.hover(force=True)
    expect(chart(tab, "overview").locator(".hovertext")).to_contain_text(f"{name}, step 1Processing on <i>m</i>")
    go_to(tab, "Shop floor")
    expect(floor(tab, ".token text")).to_have_text(f"{name}, set 1")
    expect(floor(tab, ".name")).to_have_text("<i>m</i>")
