"""Every workspace in `fixtures` opens whole, also after the code has grown. A new version adds one of its own."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass, fields, replace
from fractions import Fraction as F
from pathlib import Path

import pytest

from engine import InputError, Variant, scenarios
from engine.analysis.scenario_comparison import compare
from engine.editing import TABLES, read_tables, tables_of
from engine.formats.core.reading import Hints
from engine.model.check import violations
from engine.orders import read_order
from engine.storage import Database, StorageError, database, migrations, read_workspace, reader, write_workspace
from engine.storage import document as document_module
from engine.storage import writer as writer_module
from engine.storage.autosave import Autosave
from engine.storage.forms import FORMS, Form
from engine.storage.handouts import handed_out
from engine.storage.migrations import VERSION, migrated
from pages.shared.state import Workspace

FIXTURES = Path(__file__).parent / "fixtures"
EDITED = (FIXTURES / "version-1-edited.json").read_text(encoding="utf-8")
EDITED_ID = "version-1-edited-00000"
NOT_STORED = {
    "SavedShop": {"written"},
    "Case": {"warm_start", "seed", "iterations"},
    "Result": {"schedule"},
    "Progress": {"plan"},
}


def rows_of(path):
    with closing(sqlite3.connect(path)) as connection:
        return dict(connection.execute("SELECT id, document FROM workspaces"))


def copied_database(name, folder):
    shutil.copy(FIXTURES / name, folder / "workspaces.sqlite")
    return Database(folder)


def cells_by_name(content):
    """So that rows compare across versions, wherever their columns stand."""
    for shop in content["shops"]:
        if columns := shop.pop("columns"):
            draft = shop["draft"]
            splices = [splice for edit in draft["done"] + draft["undone"] for splice in edit]
            for table, rows in [*draft["tables"].items(), *((s[0], rows) for s in splices for rows in s[2:])]:
                rows[:] = [dict(zip(columns[table], row, strict=True)) for row in rows]
    return content


def losses(old, new, place=""):
    """Where `new` lacks what `old` holds. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [loss for key in old for loss in losses(old[key], new.get(key, ...), f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [loss for index, entry in enumerate(old) for loss in losses(entry, new[index], f"{place}/{index}")]
    return [] if old == new else [place]


@pytest.mark.parametrize("name", sorted(path.name for path in FIXTURES.iterdir()))
def test_every_fixture_opens_and_is_saved_again_without_loss(name, tmp_path):
    if name.endswith(".sqlite"):
        stored = copied_database(name, tmp_path)
        (document,) = map(stored.load, rows_of(stored.path))
    else:
        document = (FIXTURES / name).read_text(encoding="utf-8")
    workspace, old = read_workspace(document), json.loads(document)
    assert workspace.notes == ()
    saved = write_workspace(workspace)
    assert read_workspace(saved) == workspace
    before, after = migrated(old["content"], old["version"]), json.loads(saved)["content"]
    assert losses(cells_by_name(before), cells_by_name(after)) == []
    assert Workspace.restored(workspace).saved() == workspace


def test_every_version_has_a_file_and_a_database():
    files = [path.read_text(encoding="utf-8") for path in FIXTURES.glob("*.json")]
    rows = [row for path in FIXTURES.glob("*.sqlite") for row in rows_of(path).values()]
    for documents in files, rows:
        assert {json.loads(document)["version"] for document in documents} == set(range(1, VERSION + 1))


def test_version_1_keeps_its_results_scenarios_curves_and_view():
    workspace = read_workspace(EDITED)
    cell, heights, furniture, blank = workspace.shops
    results = [cell.answer.result, *(scenario.result for scenario in cell.scenarios[:4])]
    assert [result.value for result in results] == [F(164, 3), F(193, 4), F(143, 2), F(164, 3), F(137, 2)]
    assert all(result.schedule.moves for result in results)
    assert not any(violations(result.instance, result.variant, result.schedule) for result in results)
    assert cell.scenarios[0].changes == (
        scenarios.ScaleSetups(F(1, 4), "Saw"),
        scenarios.ShortenOperation("Lid", 2, F(3, 2), "Mill"),
    )
    assert heights.variant == Variant(objective="makespan", buffers="no-wait", whole_times=True)
    assert [result.value for result in heights.curves.results] == [17, F(26, 3), 16, F(17, 2), F(17, 2), 7, 7]
    assert (furniture.answer.result.status, furniture.answer.stopped) == ("feasible", True)
    assert (blank.answer.result, blank.scenarios[0].result.status) == (None, "unknown")
    assert Hints(**workspace.view["hints"]).columns == {"Std hrs": "time"}
    assert list(read_order(workspace.view["orders"][heights.instance.name]).machines) == ["M1"]


@pytest.mark.parametrize("name", ["version-1.json", "version-2.json"])
def test_an_older_second_machine_stays_a_separate_copy_with_its_value(name):
    shops = read_workspace((FIXTURES / name).read_text(encoding="utf-8")).shops
    outcomes = (outcome for shop in shops for outcome in compare(shop.instance, shop.variant, None, shop.scenarios))
    (second,) = (outcome for outcome in outcomes if outcome.scenario.name == "A second M1")
    assert (second.value, second.verdict, second.shop[0].units) == (F(17, 2), "proved optimal", {})
    assert "M1 (2)" in second.shop[0].machines


def test_version_1_keeps_every_table_with_undo_and_redo():
    cell = read_workspace(EDITED).shops[0]
    draft, settings = cell.draft, cell.instance.settings
    assert read_tables(draft.tables, settings).instance == cell.instance
    assert read_tables(draft.redo().redo().tables, settings).instance.links == ()
    while draft.done:
        draft = draft.undo()
    first = read_tables(draft.tables, settings).instance
    assert cell.scenarios[3].apply(first, cell.variant)[0] == cell.scenarios[3].result.instance


def test_a_later_column_and_a_later_table_leave_an_old_draft_whole(monkeypatch):
    @dataclass
    class Table:
        header: tuple[str, ...]

    before = read_workspace(EDITED).shops[0].draft
    later = {**TABLES, "setups": Table(("Who", *reversed(TABLES["setups"].header))), "moons": Table(("Moon",))}
    monkeypatch.setattr(reader, "TABLES", later)
    monkeypatch.setattr(writer_module, "TABLES", later)
    monkeypatch.setattr(reader, "tables_of", lambda shop: tables_of(shop) | {"moons": (("from the shop",),)})
    workspace = read_workspace(EDITED)
    after = workspace.shops[0].draft
    saved = write_workspace(workspace)
    assert read_workspace(saved) == workspace
    for step in [*["redo"] * len(before.undone), *["undo"] * len(before.undone + before.done)]:
        before, after = getattr(before, step)(), getattr(after, step)()
        setups = tuple(("", *reversed(row)) for row in before.tables["setups"])
        assert after.tables == {**before.tables, "setups": setups, "moons": (("from the shop",),)}
    monkeypatch.undo()
    with pytest.raises(InputError, match=r"holds 'moons', .* update Rondo"):
        read_workspace(saved)


def test_a_class_may_be_renamed_and_its_fields_renamed_moved_and_added(monkeypatch):
    @dataclass(frozen=True)
    class Twin(scenarios.Change):
        count: int = 1
        original: str = ""
        apply = describe = object.__str__

    monkeypatch.delitem(FORMS, scenarios.AddMachine)
    monkeypatch.setitem(FORMS, Twin, Form(("machine", "original"), "count", kind="add-machine"))
    workspace = read_workspace(EDITED)
    assert workspace.shops[0].scenarios[-1].changes == (Twin(1, "Gone"),)
    assert '{"kind":"add-machine","machine":"Gone","count":1}' in write_workspace(workspace)


def test_every_kind_of_change_and_every_field_is_stored():
    kinds = {kind for kind in scenarios.Change.__subclasses__() if kind.__module__.startswith("engine.")}
    assert len({FORMS[kind].kind for kind in kinds} - {""}) == len(kinds)
    for kind, form in FORMS.items():
        names = set(getattr(kind, "_fields", None) or (field.name for field in fields(kind)))
        assert names - set(form.attributes.values()) == NOT_STORED.get(kind.__name__, set())


def test_steps_run_in_turn_after_the_checksum_is_checked(monkeypatch):
    def step(content):
        content["view"]["columns seen"] = len(content["shops"][0]["columns"])

    monkeypatch.setitem(migrations.STEPS, VERSION, step)
    for module in migrations, document_module:
        monkeypatch.setattr(module, "VERSION", VERSION + 1)
    assert read_workspace(EDITED).view["columns seen"] == 8
    with pytest.raises(InputError, match="checksum"):
        read_workspace(EDITED.replace("Old mill", "New mill"))


def test_an_old_database_is_changed_only_by_a_save_and_then_closed_to_older_releases(tmp_path, monkeypatch):
    stored = copied_database("version-1-edited.sqlite", tmp_path)
    workspace = read_workspace(stored.load(EDITED_ID))
    autosave = Autosave(stored, EDITED_ID, workspace)
    autosave.keep(lambda: workspace)
    assert stored.path.read_bytes() == (FIXTURES / "version-1-edited.sqlite").read_bytes()
    autosave.keep(lambda: replace(workspace, view={}))
    assert read_workspace(stored.load(EDITED_ID)).shops == workspace.shops
    newer = stored.path.read_bytes()
    monkeypatch.setattr(database, "VERSION", VERSION - 1)
    with pytest.raises(StorageError, match="newer Rondo"):
        stored.save(EDITED_ID, EDITED)
    assert stored.path.read_bytes() == newer


def test_a_link_that_was_handed_out_in_version_2_still_gives_its_exercise(tmp_path):
    stored = copied_database("version-2-class.sqlite", tmp_path)
    (link,) = stored.handouts_of("version-2-class-000000")
    (shop,) = handed_out(stored, link.id).shops
    assert (shop.value, shop.assignment.note, shop.assignment.covered) == (F(103, 2), "Beat 60 minutes.", True)
    assert len(read_order(shop.assignment.first_order).machines) == 6
