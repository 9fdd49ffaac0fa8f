"""Units, stores, pools and families follow the names that they are about."""

from dataclasses import asdict, replace

import pytest

from engine import InputError, Pool, Store, Variant
from engine.editing import (
    TABLES,
    blank_shop,
    columns_shown,
    names_in,
    read_tables,
    remove,
    rename,
    rules_after_edit,
    tables_of,
    with_routes,
)


def rows(table, *lines):
    """Each line is its first cells, and then any others as Title=cell."""
    header = TABLES[table].header

    def row(line):
        named = dict(c.split("=") if "=" in c else (header[i], c) for i, c in enumerate(line.split("|")))
        return tuple(named.get(title, "") for title in header)

    return tuple(map(row, lines))


def typed(routes=("Lid|1|Saw|3", "Lid|2|CNC|10"), **others):
    tables = with_routes(tables_of(blank_shop()), rows("routes", *routes))
    return tables | {table: rows(table, *lines) for table, lines in others.items()}


CELL = typed(
    ["Lid|1|Saw|3", "Lid|2|CNC|10|Needs=jig, Setter|Batch=2", "Lid|2|Lathe|12", "Pot|1|CNC|4|Needs=Jig"],
    jobs=["Lid|1|Family=Steel", "Pot|1|Family=Brass"],
    machines=["Saw", "CNC|2", "Lathe"],
    setups=["CNC|steel|Brass|5", "Lathe|Steel|Lid|1", "CNC|Lid|Lid|2"],
    pools=["Setter|1|Saw|cnc, Lathe", "Jig|2|all||Lid; Pot"],
    stores=["Rack|2|Saw|CNC", "Floor|unlimited||CNC, Lathe"],
)


def shop_of(tables):
    reading = read_tables(tables)
    assert reading.faults == ()
    return reading.instance


def test_the_names_of_each_kind():
    assert {kind: names_in(CELL, kind) for kind in ("job", "machine", "family", "pool")} == {
        "job": ["Lid", "Pot"],
        "machine": ["Saw", "CNC", "Lathe"],
        "family": ["Steel", "Brass"],
        "pool": ["Jig", "Setter"],
    }


def test_a_machine_is_renamed_everywhere():
    shop = shop_of(rename(CELL, "machine", "CNC", new := "Mill, large"))
    assert (shop.machines, shop.units) == (("Saw", new, "Lathe"), {new: 2})
    assert [store.before for store in shop.stores] == [(new,), (new, "Lathe")]
    assert (shop.pools[0].sets_up, shop.pools[1].runs) == ((new, "Lathe"), shop.machines)


def test_a_job_a_pool_and_a_family_are_renamed_everywhere():
    assert shop_of(rename(CELL, "job", "Lid", "Cap")).pools[1].carries == ("Cap", "Pot")
    shop = shop_of(rename(CELL, "pool", "Jig", "Vice"))
    assert (shop.pools[1].name, shop.jobs[0].operations[1].needs) == ("Vice", ("Vice", "Setter"))
    shop = shop_of(rename(CELL, "family", "Steel", "Iron"))
    assert (shop.jobs[0].family, shop.setups["CNC"]) == ("Iron", {"Iron": {"Brass": 5}, "Lid": {"Lid": 2}})


@pytest.mark.parametrize(("kind", "old", "new"), [("job", "Lid", "Brass"), ("family", "Steel", "Pot")])
def test_a_job_and_a_family_cannot_share_a_name(kind, old, new):
    with pytest.raises(InputError, match=f"there is already a .* named '{new}'"):
        rename(CELL, kind, old, new)


def test_a_removed_machine_takes_along_what_is_left_with_nothing():
    shop = shop_of(remove(CELL, "machine", "CNC"))
    (lid,) = shop.jobs
    # The step stays on the lathe, with what the CNC's row said about it.
    assert (lid.operations[1].times, lid.operations[1].needs, lid.operations[1].batch) == (
        {"Lathe": 12},
        ("Jig", "Setter"),
        2,
    )
    assert (shop.machines, shop.units, shop.setups) == (("Saw", "Lathe"), {}, {"Lathe": {"Steel": {"Lid": 1}}})
    assert shop.stores == (Store("Floor", None, before=("Lathe",)),)
    assert shop.pools == (Pool("Setter", 1, ("Saw",), ("Lathe",)), Pool("Jig", 2, shop.machines, carries=("Lid",)))


def test_rows_without_a_job_stay_with_theirs_when_the_row_above_goes():
    shop = shop_of(remove(typed(["A|1|X|1", "B|1|Y|1", "|2|X|2"]), "machine", "Y"))
    assert [(job.name, job.operations[0].times) for job in shop.jobs] == [("A", {"X": 1}), ("B", {"X": 2})]


def test_a_removed_job_pool_or_family_leaves_a_sound_shop():
    shop = shop_of(remove(CELL, "job", "Pot"))
    assert (shop.pools[1].carries, shop.setups["CNC"]) == (("Lid",), {"Lid": {"Lid": 2}})
    shop = shop_of(remove(CELL, "pool", "Jig"))
    assert [step.needs for job in shop.jobs for step in job.operations] == [(), ("Setter",), ()]
    assert [pool.name for pool in shop.pools] == ["Setter"]
    shop = shop_of(remove(CELL, "family", "Steel"))
    assert ([job.family for job in shop.jobs], shop.setups) == ([None, "Brass"], {"CNC": {"Lid": {"Lid": 2}}})


def test_a_machine_with_units_or_a_store_outlives_its_steps():
    routes = rows("routes", "Lid|1|Press|3")
    assert shop_of(with_routes(typed(machines=["Saw", "CNC|2"]), routes)).machines == ("CNC", "Press")
    assert shop_of(with_routes(typed(stores=["Rack|1|Saw"]), routes)).machines == ("Saw", "Press")


def test_a_bad_cell_is_pointed_at():
    faults = read_tables(typed(["Lid|1|Saw|3|Needs=Jig"], pools=["Setter|0"], stores=["Rack|2||Oven"])).faults
    assert [fault[1:] for fault in faults] == [("Routes", 1, "Needs"), ("Pools", 1, "Count"), ("Stores", 1, "Before")]


def test_the_first_store_or_own_setup_turns_its_rule_on():
    plain, rules = shop_of(typed()), asdict(Variant())
    full = shop_of(typed(["Lid|1|Saw|3|Setup=2", "Lid|2|CNC|10"], stores=["Rack|2"]))
    turned = rules_after_edit(rules | {"places": 3}, plain, full)
    assert turned == rules | {"buffers": "limited", "setups": "anticipatory"}
    assert rules_after_edit(turned, full, plain) == rules
    assert rules_after_edit(rules, full, replace(full, name="Other")) == rules
    assert rules_after_edit(turned | {"places": 1}, full, plain)["buffers"] == "limited"


def test_rare_columns_show_when_asked_for_or_in_use():
    assert columns_shown(typed(), "jobs", False) == ("Job", "Quantity", "Move out")
    assert columns_shown(typed(), "jobs", True) == ("Job", "Quantity", "Family", "Lot", "Demand", "Move out")
    assert columns_shown(typed(), "routes", False) == TABLES["routes"].header[:8]
    assert columns_shown(CELL, "routes", False)[3:7] == ("Time", "Batch", "Needs", "Optimistic")
    assert "Needs" in columns_shown(typed(pools=["Jig"]), "routes", False)
