"""A dashboard server on a free loopback port, and Chromium to visit it."""

import os
import shutil
import time

import pytest
from playwright.sync_api import Error, Locator, LocatorAssertions, expect, sync_playwright
from serving import PATIENCE, serving

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
ACTIONS = ("click", "fill", "press", "hover", "inner_text", "bounding_box", "set_input_files", "evaluate")
LINGERING = 30
"""Seconds for which a page's last run may still be in view beside its next."""


def until_unambiguous(method):
    def retried(*arguments, **options):
        deadline = time.monotonic() + LINGERING
        while True:
            try:
                return method(*arguments, **options)
            except (AssertionError, Error) as error:
                if "strict mode violation" not in str(error) or time.monotonic() > deadline:
                    raise
                time.sleep(0.1)

    return retried


@pytest.fixture(autouse=True)
def patience_with_doubles(monkeypatch):
    """Playwright waits for a missing element, but gives up at once on two, as Streamlit shows during a rerun."""
    for name in ACTIONS:
        monkeypatch.setattr(Locator, name, until_unambiguous(getattr(Locator, name)))
    for name in dir(LocatorAssertions):
        if name.startswith(("to_", "not_to_")):
            monkeypatch.setattr(LocatorAssertions, name, until_unambiguous(getattr(LocatorAssertions, name)))


@pytest.fixture(scope="module")
def chromium():
    path = os.environ.get("RONDO_CHROMIUM") or next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if not path:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("no Chromium: put it on PATH, or its path in RONDO_CHROMIUM")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def tab(chromium):
    """A new visitor's tab."""
    with chromium.new_context(viewport={"width": 1400, "height": 1000}) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield context.new_page()


@pytest.fixture(scope="module")
def server(chromium):
    with serving() as address:
        yield address


@pytest.fixture
def fresh_server(chromium):
    """One that nobody has visited."""
    with serving() as address:
        yield address
