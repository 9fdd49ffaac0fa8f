"""A workspace file is checked before the pages or the parser meet it."""

import json
import re
import tracemalloc
from dataclasses import replace
from pathlib import Path

import pytest

from engine import InputError, Variant
from engine.editing import blank_shop
from engine.storage import SavedShop, SavedWorkspace, document, read_workspace, write_workspace
from engine.storage.view import CHECKS

PLAIN = SavedWorkspace((SavedShop(blank_shop(), Variant()),))
KEY = re.compile(
    r"""(?:\bview(?:\[|, |\.get\(|\.setdefault\(|\.update\(\{)|switch\(\s*workspace,\s*|view,\n\s*)"([\w-]+)\""""
)


def with_view(view):
    return read_workspace(write_workspace(replace(PLAIN, view=view)))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("clock-start", "soon"),
        ("clock-start", "2030-03-04T06:00:00+01:00"),
        ("clock-start", "0001-01-01"),
        ("cycles", 0),
        ("cycles", 2.5),
        ("cycles", True),
        ("shift-hours", float("nan")),
        ("separator", "|"),
        ("example", "no-such-example"),
        ("hints", {"columns": ["time"]}),
        ("compared", [["As it is"]]),
        ("lesson-setups", {"a": {}}),
    ],
)
def test_a_value_that_its_control_cannot_take_is_left_out_with_a_note(key, value):
    workspace = with_view({key: value, "near": True})
    assert (workspace.view, workspace.shops) == ({"near": True}, PLAIN.shops)
    assert repr(key) in workspace.notes[0]


def test_no_control_takes_a_list_of_lists():
    assert with_view({key: [[]] for key in CHECKS}).view == {}


def test_every_key_that_a_page_names_has_its_check():
    pages = Path(__file__).resolve().parents[2].glob("pages/**/*.py")
    named = {key for page in pages for key in KEY.findall(page.read_text(encoding="utf-8"))}
    assert len(named) > 40
    assert named - set(CHECKS) == set()


def test_a_file_of_too_many_values_is_refused_before_it_is_parsed():
    content = b'{"format":"rondo-workspace","version":1,"content":{"view":{"x":[' + b"[]," * 1_100_000 + b"[]]}}}"
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="more than the limit of 2,000,000 values"):
            read_workspace(content)
        assert tracemalloc.get_traced_memory()[1] < len(content)
    finally:
        tracemalloc.stop()


def test_a_workspace_of_any_size_opens_from_the_database_and_with_the_setting_that_the_refusal_names(monkeypatch):
    monkeypatch.setattr(document, "MAX_WORKSPACE_VALUES", 10)
    text = write_workspace(PLAIN)
    assert read_workspace(text, trusted=True) == PLAIN
    with pytest.raises(InputError) as refusal:
        read_workspace(text)
    monkeypatch.setenv(*re.search(r"setting (\w+) to (\d+)", str(refusal.value)).groups())
    assert json.loads(write_workspace(read_workspace(text))) == json.loads(text)
