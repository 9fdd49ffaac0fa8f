"""A dashboard server on a free loopback port, and Chromium to visit it."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from serving import PATIENCE, serving
from visitor import new_tab

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


@pytest.fixture(scope="session")
def chromium_path():
    path = os.environ.get("RONDO_CHROMIUM") or next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if not path:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("no Chromium: put it on PATH, or its path in RONDO_CHROMIUM")
    return path


@pytest.fixture(scope="module")
def chromium(chromium_path):
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path, args=["--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def tab(chromium):
    """A new visitor's tab."""
    with chromium.new_context(viewport={"width": 1400, "height": 1000}) as context:
        yield new_tab(context)


@pytest.fixture(scope="session")
def server(chromium_path):
    with serving() as address:
        yield address


@pytest.fixture
def fresh_server(chromium):
    """One that nobody has visited."""
    with serving() as address:
        yield address
