"""Two servers share one database, and each has the same workspace open."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from engine import Variant
from engine.editing import blank_shop
from engine.scenarios import SetHeight
from engine.storage import Database, SavedShop, SavedWorkspace, read_workspace
from engine.storage.autosave import Autosave
from engine.storage.database import revision_of
from pages.shared.state import Workspace

SAMPLE = (Path(__file__).parent / "fixtures" / "version-1.json").read_text(encoding="utf-8")


def shop(name):
    return replace(blank_shop(), name=name)


def opened(database):
    document = database.load("id")
    workspace = Workspace.restored(saved := read_workspace(document))
    workspace.autosave = Autosave(database, "id", saved, revision_of(document))
    return workspace


def names(saved):
    return [each.instance.name for each in saved.shops]


@pytest.fixture
def database(tmp_path):
    first = Workspace(shop("First"), asdict(Variant()), autosave=Autosave(Database(tmp_path), "id"))
    first.open_shop(shop("Second"))
    first.save()
    return first.autosave.database


def stored(database):
    return read_workspace(database.load("id"))


def test_a_save_goes_only_over_the_revision_that_was_read(tmp_path):
    database = Database(tmp_path)
    assert database.save("id", "one")
    read = database.revision("id")
    assert database.save("id", "two", over=read)
    assert not database.save("id", "three", over=read)
    assert not database.save("id", "four")
    assert database.load("id") == "two"


def test_the_shops_of_both_are_kept_through_later_saves_and_both_come_to_see_them(database):
    one, other = opened(database), opened(database)
    for workspace, name in (one, "A"), (other, "B"), (other, "C"), (one, "D"):
        workspace.open_shop(shop(name))
        workspace.save()
    everything = ["A", "B", "C", "D", "First", "Second"]
    assert sorted(names(stored(database))) == everything
    for workspace, present in (one, "D"), (other, "C"):
        assert workspace.before_drawing()
        assert (workspace.instance.name, sorted(names(workspace.saved()))) == (present, everything)
        workspace.after_drawing()
    assert not one.before_drawing()


def test_a_shop_that_both_have_changed_is_kept_twice(database):
    for name, workspace in [(name, opened(database)) for name in "AB"]:
        workspace.add_scenario(name, SetHeight(1))
        workspace.save()
    assert [[each.name for each in kept.scenarios] for kept in stored(database).shops] == [["B"], ["A"], []]


def test_what_only_one_has_changed_or_removed_follows_that_one(database):
    one, other = opened(database), opened(database)
    one.add_scenario("A", SetHeight(1))
    one.forget(one.earlier[0])
    one.view |= {"cycles": 7, "orders": {"First": "one's"}}
    one.save()
    other.view |= {"near": True, "orders": {"Second": "other's"}}
    other.save()
    other.before_drawing()
    for saved in stored(database), other.saved():
        assert (names(saved), saved.shops[0].scenarios[0].name) == (["Second"], "A")
        assert (saved.view["cycles"], saved.view["near"], len(saved.view["orders"])) == (7, True, 2)


def test_solved_shops_of_an_older_version_are_not_doubled(tmp_path):
    Database(tmp_path).save("id", SAMPLE)
    one, other = opened(Database(tmp_path)), opened(Database(tmp_path))
    for cycles, workspace in enumerate([one, other, one, other], 1):
        workspace.view["cycles"] = cycles
        assert not workspace.before_drawing()
        workspace.after_drawing()
    assert stored(Database(tmp_path)).shops == read_workspace(SAMPLE).shops


def test_many_that_save_at_the_same_moment_lose_nothing(database):
    def add(number):
        servers[number].open_shop(shop(str(number)))
        servers[number].save()

    servers = [opened(database) for _ in range(8)]
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(add, range(8)))
    assert sorted(names(stored(database))) == [*"01234567", "First", "Second"]


def test_a_row_that_cannot_be_read_is_not_saved_over(database):
    autosave = opened(database).autosave
    database.save("id", "damaged", over=database.revision("id"))
    autosave.keep(lambda: SavedWorkspace((SavedShop(shop("Mine"), Variant()),)))
    assert ("damaged" in autosave.failure, database.load("id")) == (True, "damaged")


def test_a_workspace_that_the_other_has_deleted_comes_back_only_with_new_work(database):
    workspace = opened(database)
    opened(database).autosave.delete()
    workspace.before_drawing()
    workspace.view.setdefault("cycles", 3)  # as a page that is drawn does
    workspace.after_drawing()
    assert database.load("id") is None
    workspace.open_shop(shop("New"))
    workspace.save()
    assert names(stored(database)) == ["New", "Second", "First"]
