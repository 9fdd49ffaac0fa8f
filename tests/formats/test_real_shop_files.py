"""Units, stores, pools, lots, families and a step's own setup, in every kind of file."""

import io
import json
from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from real_shops import CELL

from engine import InputError, Instance, Job, Operation, Pool, Store
from engine.editing import read_tables, tables_of, with_routes
from engine.formats import (
    Hints,
    instance_from_json,
    instance_to_csv_zip,
    instance_to_json,
    instance_to_workbook,
    read_files,
    read_shop,
)
from engine.formats.files import group_by_shop
from engine.formats.tables.templates import template_csvs, template_workbook

ROUTES = "job,machine,time\nLid,Saw,3\nLid,CNC,10\nPot,CNC,4\n"


def through_the_editor(shop):
    tables = tables_of(shop)
    return read_tables(with_routes(tables, tables["routes"]), shop.settings).instance


WAYS = {
    "json": lambda shop: instance_from_json(instance_to_json(shop)),
    "workbook": lambda shop: read_files([("shop.xlsx", instance_to_workbook(shop))]),
    "csv": lambda shop: read_files([("shop.zip", instance_to_csv_zip(shop))]),
    "editor": through_the_editor,
}


def reading(hints=None, **tables):
    return read_shop([(f"{name}.csv", text.encode()) for name, text in ({"routes": ROUTES} | tables).items()], hints)


def json_of(**fields):
    jobs = [{"name": "Lid", "operations": [{"times": {"Saw": 3}}, {"times": {"CNC": 10}}]}]
    return json.dumps({"format": 1, "machines": ["Saw", "CNC"], "jobs": jobs} | fields)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("rules", [{"max_wip": 6}, {"buffers": "limited", "places": 0, "max_wip": None}])
def test_the_cell_reads_back_equal(way, rules):
    shop = replace(CELL, name="Cell", settings=rules)
    assert WAYS[way](shop) == shop


@pytest.mark.parametrize("way", WAYS)
@settings(max_examples=25, deadline=None, derandomize=True)
@given(names=st.lists(st.text(min_size=1, max_size=8).filter(str.strip), min_size=3, max_size=3, unique=True))
@example(names=["A", "B", "A, B"])
@example(names=["all", "none", "-"])
@example(names=["Saw", "saw", "SAW"])
@example(names=["007", "7", "=1+1"])
@example(names=['5" drill', '"a"', " a;\nb "])
@example(names=["pool", "store", "unlimited"])
def test_any_names_read_back_equal(way, names):
    a, b, c = names
    steps = (Operation({a: F(1), b: F(2)}, needs=(a, b)), Operation({c: F(1)}, needs=(c,)))
    shop = Instance(
        (a, b, c),
        (Job(a, steps, family=c, lot=2), Job(b, (Operation({c: F(1)}, needs=(a,)),), demand=F(1, 3))),
        "Shop",
        setups={a: {c: {b: F(1)}}},
        units={b: 2, c: 1},
        stores=(Store(a, None, (a,), (b,)), Store(b, None, (a, b), (c,))),
        pools=(Pool(a, 1, (a,), (a, b), (a,)), Pool(b, 2, (c,), carries=(b, a)), Pool(c)),
    )
    assert WAYS[way](shop) == shop


def test_a_plain_shop_gains_no_field():
    assert instance_to_json(instance_from_json(json_of(units={}, stores=[], pools=None))) == (
        '{\n  "format": 1,\n  "machines": ["Saw", "CNC"],\n'
        '  "jobs": [{"name": "Lid", "operations": [{"times": {"Saw": 3}}, {"times": {"CNC": 10}}]}]\n}\n'
    )


def test_json_names_are_respelt():
    step = {"times": {"CNC": 0}, "per_piece": {"cnc": 1.5}, "setup": {"cnc": "1/3"}, "needs": ["JIG"]}
    text = json_of(
        jobs=[{"name": "Lid", "family": "Steel", "operations": [step]}],
        setups={"cnc": {"steel": {"lid": 1}}},
        units={"cnc": 2},
        stores=[{"name": "Rack", "places": None, "after": None, "before": ["cnc"]}],
        pools=[{"name": "Jig", "runs": ["saw"], "carries": ["lid"]}],
    )
    shop = instance_from_json(text)
    operation = Operation({"CNC": 0}, per_piece={"CNC": F(3, 2)}, setup={"CNC": F(1, 3)}, needs=("Jig",))
    assert (shop.jobs[0].operations, shop.setups) == ((operation,), {"CNC": {"Steel": {"Lid": 1}}})
    assert (shop.units, shop.stores) == ({"CNC": 2}, (Store("Rack", None, before=("CNC",)),))
    assert shop.pools == (Pool("Jig", 1, ("Saw",), carries=("Lid",)),)


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"stores": [{"name": "Rack"}]}, "store Rack: places is missing; it must be a whole number, or null"),
        ({"stores": [{"name": "Rack", "places": 1, "after": []}]}, "store Rack: after is empty"),
        ({"stores": [{"name": "Rack", "places": 1, "before": "CNC"}]}, "before is 'CNC'; it must be a list of names"),
        ({"stores": [{"name": "Rack", "places": 1, "size": 2}]}, "store Rack: there is no field 'size'"),
        ({"pools": [{"count": 1}]}, "the name of pool 1 is missing"),
        ({"pools": [{"name": "Setter", "count": 1.5}]}, "pool Setter: count is '1.5'; it must be a whole number"),
        ({"units": [2]}, "units is [2]; it must be a table by name"),
    ],
)
def test_a_json_fault_is_named(fields, fault):
    with pytest.raises(InputError) as refusal:
        instance_from_json(json_of(**fields))
    (found,) = refusal.value.faults
    assert fault in found


@pytest.mark.parametrize("junk", [None, True, -1, 2.5, "", "x", [], [[]], [{}], [None], {}, {"CNC": []}])
def test_any_json_field_may_hold_anything(junk):
    def spoilt(value):
        yield junk
        for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
            for other in spoilt(value[key]):
                yield value | {key: other} if isinstance(value, dict) else [*value[:key], other, *value[key + 1 :]]

    refused = 0
    for data in spoilt(json.loads(instance_to_json(CELL))):
        try:
            shop = instance_from_json(json.dumps(data))
        except InputError:
            refused += 1
        else:
            assert instance_from_json(instance_to_json(shop)).operation_count == shop.operation_count
    assert refused > 50


def test_tables_as_a_planner_types_them():
    found = reading(
        routes="Job\tMachine\tTime\tPer piece (s)\tLot\tSetup\tNeeds\tFamily\n"
        "Lid\tSaw\t3 min\t\t50\t-\t\tSteel\nLid\tCNC\t\t90\t\t20\tjig; Setter\tsteel\nPot\tCNC\t4 min\t\t\t\t-\tn/a\n",
        machines="Machine,Units\ncnc,2\n",
        pools='Pool,Qty,Sets up,Carries\nSetter,,all,none\nJig,2,,"lid, Pot"\n',
        stores="Store,Places,From,To\nRack,2,saw,CNC\nFloor,No limit,all,\n",
        setups="from,to,time\nSteel,Pot,5\n",
    )
    lid, pot = (shop := found.require()).jobs
    cnc = shop.machines[0]
    assert lid.operations[1] == Operation({cnc: 0}, per_piece={cnc: 1.5}, setup={cnc: 20}, needs=("Jig", "Setter"))
    assert (lid.lot, lid.family, pot.family, shop.units) == (50, "Steel", None, {cnc: 2})
    assert shop.pools == (Pool("Setter", sets_up=(cnc, "Saw")), Pool("Jig", 2, carries=("Lid", "Pot")))
    assert shop.stores == (Store("Rack", 2, ("Saw",), (cnc,)), Store("Floor", None))
    assert shop.setups[cnc] == {"Steel": {"Pot": 5}}
    assert {"'steel' is read as the family 'Steel'", "'jig' is read as the pool 'Jig'"} <= set(found.notes)


def test_a_matrix_may_name_families():
    routes = "job,family,machine,time\nLid,Steel,Press,2\nKnob,Brass,Press,4\n"
    shop = reading(routes=routes, matrix="Press,Steel,Brass\nSteel,,5\nBrass,7,\n").require()
    assert shop.setups == {"Press": {"Steel": {"Brass": 5}, "Brass": {"Steel": 7}}}


def test_tables_add_units_stores_and_pools_to_a_json_file(tmp_path):
    tables = {"m.csv": "machine,units\ncnc,2", "s.csv": "store,places\nRack,1", "p.csv": "pool,runs\nAnn,Saw"}
    files = [(name, text.encode()) for name, text in ({"shop.json": json_of()} | tables).items()]
    shop = read_files(files)
    assert (shop.units, shop.stores, shop.pools) == ({"CNC": 2}, (Store("Rack", 1),), (Pool("Ann", 1, ("Saw",)),))
    paths = [str(tmp_path / name) for name, data in files if (tmp_path / name).write_bytes(data)]
    assert group_by_shop(paths) == [paths]
    assert read_shop([("shop.json", instance_to_json(shop).encode()), *files[1:]]).faults == [
        "m.csv: the shop's own file has units already",
        "s.csv: the shop's own file has stores already",
        "p.csv: the shop's own file has pools already",
    ]


@pytest.mark.parametrize(
    ("table", "fault"),
    [
        ("store,places,before\nRack,2,CMC", "row 2: 'CMC' is not one of the shop's machines; is 'CNC' meant?"),
        ("store,places\nRack,", "row 2: places is empty; it must be a whole number, or unlimited"),
        ("store,places\nRack,none", "row 2: places is 'none'; it must be a whole number, or unlimited"),
        ("store,places,after\nRack,1,none", "row 2: after must list a machine, or be empty to mean all"),
        ("store,places\nRack,1\nrack,2", "row 3: the store Rack is given in row 2 already"),
        ("store,before\nRack,CNC", "the column 'places' is missing"),
        ("pool,count\nSetter,0", "row 2: count is '0'; it must be a whole number from 1 to 10,000"),
        ("pool,count\n,2", "row 2: pool is empty"),
        ("pool,runs\nAnn,Saw; saw", "row 2: 'Saw' is listed twice"),
        ("pool,carries\nTray,Pan", "row 2: 'Pan' is not one of the shop's jobs"),
        ("machine,units\nCNC,1.5", "row 2: units is '1.5'; it must be a whole number from 1 to 10,000"),
    ],
)
def test_a_bad_cell_is_named(table, fault):
    (found,) = reading(more=table).faults
    assert found.startswith("more.csv") and fault in found


def test_short_cells_cannot_list_names_without_end():
    routes = "job,machine,time\n" + "".join(f"J{number},Saw,1\n" for number in range(1001))
    (fault,) = reading(routes=routes, pools="pool,carries\n" + "".join(f"P{n},all\n" for n in range(1000))).faults
    assert "more than the limit of 1,000,000 names" in fault


def test_a_step_needs_a_pool_that_is_listed():
    (fault,) = reading(routes="job,machine,time,needs\nLid,Saw,3,Jig\n").faults
    assert "row 2: 'Jig' is not one of the shop's pools" in fault


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        *[(title, "4711") for title in ("Lot", "Lot no", "Lot #", "Batch", "Batch ID", "Units", "units", "Runs")],
        *[("Store", "A1"), ("Places", "4"), ("Setup", "by hand"), ("Demand", "high"), ("Pool", "North")],
    ],
)
def test_a_planners_other_columns_are_left_out(title, cell):
    found = reading(routes=f"Part,Machine,Time,{title}\nLid,Saw,3,{cell}\n")
    assert found.require().jobs == (Job("Lid", (Operation({"Saw": 3}),)),)
    assert f"the column {title!r} is not used" in found.notes[0]


def test_old_titles_keep_their_meaning():
    shop = reading(routes="Part,Machine,Time per piece,Count,Units\nLid,Saw,3,2,min\n").require()
    assert (shop.jobs, shop.time_unit) == ((Job("Lid", (Operation({"Saw": 3}),), 2),), "min")
    assert reading(routes="Part,Machine,Per piece (min),Qty\nLid,Saw,3,2\n").require() == shop
    assert reading(setups="machine,before,after,setup\nCNC,Lid,Pot,2").require().setups == {"CNC": {"Lid": {"Pot": 2}}}
    assert reading(machines="Machine,Units\nCNC,hours\nSaw,hours").require().units == {}
    routes = "job,machine,time\nLid,Store,1\nLid,Pool,1\n"
    assert (
        reading(routes=routes, travel="From,Store,Pool\nStore,,2\nPool,3,").require().robot.travel("Pool", "Store") == 3
    )


def test_the_user_may_say_that_a_column_is_the_lot():
    found = reading(Hints(columns={"Batch": "lot"}), routes="Part,Machine,Run,Batch\nLid,Saw,3,50\n")
    assert found.require().jobs[0].lot == 50


def test_the_templates_take_a_second_machine_and_a_setter():
    rows = {"Operations": ["Lid", 1, "CNC", 10], "Machines": ["CNC", 2], "Pools": ["Setter", 1, None, "CNC"]}
    rows["Stores"] = ["Rack", 2]
    book, csvs = load_workbook(io.BytesIO(template_workbook())), template_csvs()
    for sheet, row in rows.items():
        book[sheet].append(row)
        csvs[f"{sheet.lower()}.csv"] += ",".join(str(cell or "") for cell in row).encode()
    book.save(saved := io.BytesIO())
    for files in ([("shop.xlsx", saved.getvalue())], list(csvs.items())):
        shop = read_files(files)
        assert (shop.units, shop.stores) == ({"CNC": 2}, (Store("Rack", 2),))
        assert shop.pools == (Pool("Setter", sets_up=("CNC",)),)
