"""What the first visit of a page would wait for is loaded while the visitor reads the page before."""

import gc
import json
import pkgutil
import threading
from functools import cache
from importlib import import_module
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from engine import Result
from engine.graph import timing_of

PAGES = Path(__file__).resolve().parents[1]
ELEMENTS = ("PlotlyChart", "DataFrame", "BidiComponent", "StreamlitSyntaxHighlighter")
"""Streamlit's large scripts, each of which it fetches only when it first draws such an element."""
SCRIPT = Path(__file__).with_suffix(".js")
YOUNG_OBJECTS = 5000
"""Between two garbage collections. One chart makes thousands."""

_importing = threading.Lock()
_begun: set[str] = set()


def load_ahead(result: Result | None) -> None:
    """For the end of a run. Each part is loaded once on a server."""
    if "modules" not in _begun and _importing.acquire(blocking=False):
        _begun.add("modules")
        threading.Thread(target=_import_modules, daemon=True).start()
    if "timing" not in _begun and result and result.plan:
        _begun.add("timing")
        threading.Thread(target=_load_compiled_code, args=(result,), daemon=True).start()


def wait_for_imports() -> None:
    """Plotly uses pandas as soon as its import has begun, and fails unless that has ended."""
    with _importing:
        pass


@cache
def browser_script() -> str:
    folder = Path(st.__file__).parent / "static" / "static" / "js"
    data = {"scripts": [file.name for name in ELEMENTS for file in folder.glob(f"{name}.*.js")]}
    return f"<script>{SCRIPT.read_text(encoding='utf-8').replace('DATA', json.dumps(data))}</script>"


def _import_modules() -> None:
    gc.set_threshold(YOUNG_OBJECTS)
    try:
        for package in ("engine.analysis", "engine.charts", *(f"pages.{each.name}" for each in PAGES.glob("*_parts"))):
            for module in pkgutil.iter_modules(import_module(package).__path__, f"{package}."):
                import_module(module.name)
        go.Figure([go.Bar(), go.Scatter()]).to_json()
        _spare_from_collection()
    finally:
        _importing.release()


def _load_compiled_code(result: Result) -> None:
    wait_for_imports()
    timing_of(result)
    _spare_from_collection()


def _spare_from_collection() -> None:
    """A full collection would go through all the libraries' objects, and stall a click for a fifth of a second."""
    gc.collect()
    gc.freeze()
