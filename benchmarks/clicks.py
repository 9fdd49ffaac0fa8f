"""How long a click takes in the dashboard, outside solving: `python benchmarks/clicks.py`.

It starts a server and Chromium, solves a random shop, and times each click in the browser: from the press until the
page has run and its last change is painted. A click that begins a search is timed until the page stands with its
progress bar, and the search is then stopped. It needs the development requirements.
"""

import argparse
import os
import shutil
import statistics
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

from engine import generate  # noqa: E402
from engine.formats import instance_to_json  # noqa: E402

serving, visitor = import_module("serving"), import_module("visitor")

STOPWATCH = """() => {
  const watch = (window.stopwatch = { pressed: 0, changed: 0, painted: 0, runs: 0, searching: false });
  const start = (event) => Object.assign(watch, { pressed: event.timeStamp, runs: 0, searching: false });
  for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, start, true);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const beginsRun = ({ target, attributeName }) =>
    attributeName === "data-test-script-state" && target.getAttribute(attributeName) === "running";
  const showsProgress = () => !all("[data-testid=stSkeleton]").length
    && all("[data-testid=stMain] button p").some((label) => label.textContent === "Stop");
  const within = (node, selector) => (node.closest ? node : node.parentElement)?.closest(selector);
  // What lies in a canvas is never painted. A grid puts its cells there for screen readers, after a pause.
  const counts = ({ target, type, attributeName }) =>
    attributeName === "data-test-script-state" || (!within(target, "canvas")
      && within(target, type === "attributes" ? ".main-svg" : "[data-testid=stMainBlockContainer]"));
  new MutationObserver((changes) => {
    if (changes.some(beginsRun) && watch.runs++ && showsProgress()) watch.searching = true;
    if (watch.searching || !changes.some(counts)) return;
    watch.changed = performance.now();
    requestAnimationFrame(() => setTimeout(() => (watch.painted = performance.now())));
  }).observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
}"""
AT_REST = """() => stopwatch.changed > stopwatch.pressed && stopwatch.painted > stopwatch.changed
  && performance.now() - stopwatch.painted > 400
  && document.querySelector("[data-test-script-state=notRunning]")
  && !document.querySelector("[data-testid=stMainBlockContainer] [data-testid=stSkeleton]")"""


def open_page(tab: Page, title: str) -> None:
    visitor.menu_link(tab, title).click()


def timed(tab: Page, click: Callable[[], object]) -> float:
    click()
    tab.wait_for_function(AT_REST, polling=100)
    return tab.evaluate("stopwatch.painted - stopwatch.pressed") / 1000


def stop_searches(tab: Page) -> None:
    """They would take the cores from the next click. A Stop that comes as the search ends is never answered."""
    stop, running = visitor.button(tab, "Stop"), tab.locator("[data-test-script-state=running]")
    while stop.or_(running).count():
        stop.evaluate_all("(buttons) => buttons[0]?.click()")
        tab.wait_for_timeout(1500)
    expect(tab.get_by_test_id("stException")).to_have_count(0)


def clicks(tab: Page) -> list[tuple[str, Callable[[], object]]]:
    """One round, which leaves every control as it found it."""

    def page(title: str) -> tuple[str, Callable[[], object]]:
        return f"Open {title}", partial(open_page, tab, title)

    def press(where: str, text: str, name: str = "") -> tuple[str, Callable[[], object]]:
        return f"{where}: {name or text}", tab.get_by_text(text, exact=True).click

    def step(where: str, name: str, direction: str) -> tuple[str, Callable[[], object]]:
        field = tab.get_by_test_id("stNumberInput").filter(has=tab.get_by_text("Cycles", exact=True))
        return f"{where}: {name}", field.get_by_test_id(f"stNumberInputStep{direction}").click

    first_entry = tab.locator(".st-key-order-row-0 button").first
    return [
        page("Gantt chart"),
        step("Gantt chart", "a cycle fewer", "Down"),
        step("Gantt chart", "a cycle more", "Up"),
        press("Gantt chart", "By job"),
        press("Gantt chart", "By machine"),
        press("Gantt chart", "Highlight critical operations", "highlight on"),
        press("Gantt chart", "Highlight critical operations", "highlight off"),
        page("Shop floor"),
        press("Shop floor", "Start-up"),
        press("Shop floor", "Steady state"),
        page("Event graph"),
        page("Export"),
        press("Export", "Semicolon"),
        press("Export", "Comma"),
        page("Shop"),
        page("Edit"),
        ("Edit: the tab Machines", tab.get_by_role("tab", name="Machines").click),
        page("Demand"),
        press("Demand", "When is a short run done?", "short run"),
        press("Demand", "Can I meet my demand?", "plan"),
        page("Uncertain times"),
        page("What limits my cycle?"),
        page("Scenarios"),
        page("My own order"),
        ("My own order: choose an entry", first_entry.click),
        ("My own order: let it go", first_entry.click),
        page("Solvers"),
        page("Workspace"),
        page("Schedule"),
        press("Schedule", "Machines and parts in detail", "unfold the details"),
        press("Schedule", "Machines and parts in detail", "fold the details"),
    ]


def measure(tab: Page, server: str, options: argparse.Namespace) -> dict[str, list[float]]:
    shop = generate(options.recipe, jobs=options.size, machines=options.size)
    visitor.schedule_upload(tab, server, instance_to_json(shop).encode())
    expect(visitor.chart(tab, "overview")).to_be_visible()
    cycles = tab.get_by_role("spinbutton", name="Cycles", exact=True)
    cycles.fill(str(options.cycles))
    cycles.press("Enter")
    expect(visitor.chart(tab, "overview").locator(".annotation")).to_have_count(options.cycles)
    tab.evaluate(STOPWATCH)
    seconds: dict[str, list[float]] = {}
    for name, click in clicks(tab) * options.rounds:
        seconds.setdefault(name, []).append(timed(tab, click))
        stop_searches(tab)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--recipe", default="elmi", help="elmi has blocking and setups, groenemeyer a robot")
    parser.add_argument("--size", type=int, default=15, help="jobs, and machines")
    parser.add_argument("--cycles", type=int, default=5)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    expect.set_options(timeout=serving.PATIENCE * 1000)
    with serving.serving() as server, sync_playwright() as playwright:
        path = os.environ.get("RONDO_CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        tab = visitor.new_tab(browser.new_context(viewport={"width": 1400, "height": 900}))
        seconds = measure(tab, server, options)
    print(f"\n{options.size} x {options.size} {options.recipe} shop, {options.cycles} cycles drawn\n")
    print("| click | first (s) | median (s) | slowest (s) |\n|---|---|---|---|")
    for name, times in seconds.items():
        print(f"| {name} | {times[0]:.2f} | {statistics.median(times):.2f} | {max(times):.2f} |")


if __name__ == "__main__":
    main()
