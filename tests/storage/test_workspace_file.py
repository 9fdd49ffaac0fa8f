"""The files in `fixtures` were written by the release that brought their version, and must never be changed."""

import hashlib
import json
import shutil
from contextlib import suppress
from fractions import Fraction as F
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.analysis.scenario_comparison import compare
from engine.model.check import violations
from engine.storage import Database, read_workspace, write_workspace
from engine.storage.migrations import VERSION

FIXTURES = Path(__file__).parent / "fixtures"
VERSION_1 = (FIXTURES / "version-1.json").read_text(encoding="utf-8")


def resealed(path, value):
    """The sample with one value replaced, and a checksum that fits."""
    data = json.loads(VERSION_1)
    holder = data["content"]
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    data["sha256"] = hashlib.sha256(json.dumps(data["content"], separators=(",", ":")).encode()).hexdigest()
    return json.dumps(data)


def paths(value, here=()):
    entries = value.items() if isinstance(value, dict) else enumerate(value[:1]) if isinstance(value, list) else ()
    for key, entry in entries:
        yield (*here, key)
        yield from paths(entry, (*here, key))


@pytest.mark.parametrize("source", ["file", "database"])
def test_version_1_opens_with_all_that_it_holds(source, tmp_path):
    shutil.copy(FIXTURES / "version-1.sqlite", tmp_path / "workspaces.sqlite")
    workspace = read_workspace(VERSION_1 if source == "file" else Database(tmp_path).load("version-1-sample-00000"))
    heights, robot, setups, knot = workspace.shops
    assert (workspace.notes, workspace.view["cycles"]) == ((), 5)
    for shop, values in (
        (heights, [F(26, 3), F(17, 2), F(17, 2), 12, 10, 14, 16, 10, F(17, 2)]),
        (robot, [24, 19]),
        (setups, [305, 298]),
    ):
        results = [each.result for each in compare(shop.instance, shop.variant, shop.answer.result, shop.scenarios)]
        assert [(result.status, result.value) for result in results] == [("optimal", value) for value in values]
        assert not any(violations(result.instance, result.variant, result.schedule) for result in results)
    assert [result.value for result in heights.curves.results] == [17, F(26, 3), 7]
    assert heights.draft.tables["routes"][0][3] == "soon"
    assert heights.draft.undo().tables["routes"][0][3] != "soon"
    assert heights.draft.redo().tables["links"][0][0] == "J1"
    assert (knot.instance.jobs[0].name, knot.answer.result.status) == ("=Stühl <b>", "infeasible")


def test_what_is_written_reads_back_equal_also_after_an_editor_has_saved_it():
    workspace = read_workspace(VERSION_1)
    document = write_workspace(workspace)
    assert read_workspace(document) == workspace
    laid_out = json.dumps(json.loads(document), indent=2, ensure_ascii=False).replace("\n", "\r\n")
    assert read_workspace(laid_out.encode("utf-8-sig")) == workspace


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (VERSION_1.replace('"version":1', f'"version":{VERSION + 1}'), f"has version {VERSION + 1}, .* update Rondo"),
        (VERSION_1.replace('"version":1', '"version":0'), "damaged"),
        (VERSION_1.replace('"version":1', '"version":true'), "damaged"),
        (resealed(["shops", 0, "variant", "gravity"], 1), "holds 'gravity', .* update Rondo"),
        (resealed(["shops", 0, "scenarios", 0, "changes", 0, "kind"], "magic"), "holds 'magic', .* update Rondo"),
        (resealed(["shops", 0, "draft", "tables", "moons"], []), "holds 'moons', .* update Rondo"),
        (resealed(["shops", 0, "curves", "kinds"], ["shop", "shop"]), "no curves"),
        (VERSION_1[:5000], "cut short"),
        (VERSION_1.replace('"26/3"', '"25/3"'), "damaged: its checksum"),
        (resealed(["shops"], []), "holds no shop"),
        (resealed(["shops", 0, "variant", "buffers"], "some"), "damaged: variant: buffers"),
        (resealed(["shops", 0, "draft", "tables", "routes", 0], ["J1"]), "wrong shape"),
        ('{"format": 1, "jobs": []}', "open it on the Shop page"),
        ("[]", "no Rondo workspace"),
        (b"\x80\x04\x95", "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_newer_or_damaged_file_is_refused_with_the_reason(document, reason):
    with pytest.raises(InputError, match=reason):
        read_workspace(document)


@pytest.mark.parametrize(
    ("field", "value"),
    [(["value"], "8"), (["lower_bound"], "7"), (["lower_bound"], "9"), (["plan", "machines", 0, "uses", 0], 99)],
)
def test_a_result_that_fails_its_check_is_left_out_and_the_shop_is_kept(field, value):
    workspace = read_workspace(resealed(["shops", 0, "answer", "result", *field], value))
    assert workspace.shops[0].answer is None
    assert len(workspace.shops[0].scenarios) == 8
    assert "failed its check" in workspace.notes[0]


@given(
    st.sampled_from(list(paths(json.loads(VERSION_1)["content"]))),
    st.sampled_from([None, True, -1, 10**30, 0.5, "", "x", "1/0", [], [[]], {}, {"x": 1}]),
)
def test_any_wrong_value_is_refused_or_gives_a_workspace_that_can_be_saved(path, value):
    workspace = None
    with suppress(InputError):
        workspace = read_workspace(resealed(path, value))
    assert workspace is None or json.loads(write_workspace(workspace))["version"] == VERSION
