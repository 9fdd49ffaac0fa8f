"""The editor and the upload make the same shop of the same cells, and the editor changes no shop unasked."""

import csv
import io
from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from engine import Instance, Job, Link, Operation, Robot
from engine.editing import (
    TABLES,
    blank_shop,
    names_in,
    read_tables,
    remove_job,
    rename,
    tables_of,
    with_names_of,
    with_routes,
)
from engine.formats import read_shop

ROUTES = ["A|1|Saw|4", "A|2|Drill|6", "B|1|Saw|3"]


def rows(table, lines):
    return tuple((*(cells := line.split("|")), *[""] * (len(TABLES[table].columns) - len(cells))) for line in lines)


def typed(routes=ROUTES, **others):
    tables = with_routes(tables_of(blank_shop()), rows("routes", routes))
    return tables | {table: rows(table, lines) for table, lines in others.items()}


def uploaded(routes=ROUTES, shop=("New shop|min",), robot=("",), **others):
    """Each table as a CSV file, with those of one row as settings."""
    tables = {name: [TABLES[name].named, *rows(name, lines)] for name, lines in {"routes": routes, **others}.items()}
    names = [*TABLES["shop"].named, *(f"robot_{name}" for name in TABLES["robot"].named)]
    cells = rows("shop", shop)[0] + rows("robot", robot)[0]
    tables["settings"] = [("setting", "value"), *zip(names, cells, strict=True)]
    files = []
    for name, table in tables.items():
        csv.writer(text := io.StringIO()).writerows(table)
        files.append((f"{name}.csv", text.getvalue().encode()))
    return read_shop(files)


def both(**cells):
    shop = read_tables(typed(**cells)).instance
    assert shop == uploaded(**cells).require()
    return shop


def route(shop):
    return [step.times for step in shop.jobs[0].operations]


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *[(cell, F(3, 2)) for cell in ("1.5", "1,5", "3/2", "1 1/2", "1½", "0:01:30", "90 s", " 1.500 ", "15e-1")],
        *[("0:45", 45), ("1 h 30 min", 90), ("1 200", 1200), ("1.234,5", F("1234.5")), ("１２", 12)],
    ],
)
def test_a_time_in_any_column(cell, minutes):
    shop = both(
        routes=[f"A|1|Saw|{cell}|{cell}|{cell}|{cell}|{cell}"],
        jobs=[f"A||{cell}"],
        setups=[f"Saw|A|A|{cell}"],
        robot=[f"|||{cell}"],
        travel=[f"In|Saw|{cell}"],
        links=[f"A|1|A|1|{cell}|1"],
    )
    times = {"Saw": minutes}
    assert shop.jobs == (Job("A", (Operation(times, minutes, minutes, times, times),), 1, minutes),)
    assert (shop.setups, shop.links[0].lag) == ({"Saw": {"A": {"A": minutes}}}, minutes)
    assert shop.robot == Robot(empty={"In": times}, handling=minutes)


@pytest.mark.parametrize(
    "routes",
    [
        ["A|1|X|1", "A|2|Z|3", "A|1.5|Y|2"],
        ["A|1/2|X|1", "A|2|Z|3", "A|1,5|Y|2"],
        ["A|20|Y|2", "A|10|X|1", "A||Z|3"],
        ["A|Op10|Z|3", "A|Op1|X|1", "A|OP 2|Y|2"],
        ["A|Cut|X|1", "A|Bore|Y|2", "A|Pack|Z|3"],
        ["A|1|X|1", "|2|Y|2", "a|3|Z|3"],
        ["A", "|1|X|1|-|n/a", "# checked", "|2|Y|2", "|3|Z|3", "Total|||6"],
    ],
)
def test_steps_and_rows(routes):
    assert route(both(routes=routes)) == [{"X": 1}, {"Y": 2}, {"Z": 3}]


@pytest.mark.parametrize(("step", "link"), [("1.5", "1,5"), ("1.5", "3/2"), ("010", "10.0"), ("", "2")])
def test_a_link_finds_its_step(step, link):
    assert both(routes=["A|1|X|1", f"A|{step}|Y|1"], links=[f"a|1|A|{link}"]).links == (Link(("A", 1), ("A", 2)),)


def test_the_other_tables():
    assert both(jobs=["A|2 pcs", "C|5"]).jobs[0].quantity == 2
    assert both(setups=["|A|B|1"]).setups == {"Saw": {"A": {"B": 1}}, "Drill": {"A": {"B": 1}}}
    assert both(routes=["007|1|Saw|1"], setups=["SAW|7|7|2"]).setups == {"Saw": {"007": {"007": 2}}}
    assert both(travel=["Load|saw|1"]).robot == Robot("Load", "Load", {"Load": {"Saw": 1}})
    assert both(robot=["||-|2"]).robot == Robot(handling=2)
    assert both(routes=["A|1|Saw|0:45"], shop=["S"]).time_unit == "min"
    assert route(both(routes=["A|1|Saw|1,250", "A|2|Saw|0,5"])) == [{"Saw": 1.25}, {"Saw": 0.5}]


@pytest.mark.parametrize("row", ["A|1|Saw|soon", "A|1|Saw|-1", "A|1|Saw|1,250", "A|-1|Saw|1", "A|1||1", "A|1|Saw|1e13"])
def test_what_one_refuses_both_refuse(row):
    assert (read_tables(typed([row])).instance, uploaded([row]).shop) == (None, None)


def test_both_say_that_they_merge_names():
    routes = ["A|1|Saw|4", "A|2|saw|1"]
    assert both(routes=routes).machines == ("Saw",)
    assert list(read_tables(typed(routes)).notes) == uploaded(routes).notes == ["'saw' is read as the machine 'Saw'"]


def test_a_merge_that_makes_a_fault_is_named_too():
    reading = read_tables(typed(["A|1|Saw|4", "A|1|saw|1"]))
    assert (len(reading.faults), reading.notes) == (1, ("'saw' is read as the machine 'Saw'",))


def test_every_spelling_is_renamed_or_removed():
    tables = typed(["A|1|Saw|4", "a|2|saw|1", "B|1|SAW|1"])
    assert names_in(tables, "machine") == ["Saw"]
    assert read_tables(rename(tables, "machine", "Saw", "Mill")).instance.machines == ("Mill",)
    assert [job.name for job in read_tables(remove_job(tables, "A")).instance.jobs] == ["B"]


def test_listed_names_stay_apart_through_an_edit():
    tables = typed(["A|1|Saw|4", "a|1|saw|1"], jobs=["a|2", "A|1"], machines=["Saw", "saw"])
    reading = read_tables(with_routes(tables, (*tables["routes"], *rows("routes", ["a|2|Saw|2"]))))
    assert reading.instance.machines == ("Saw", "saw")
    assert [(job.name, len(job.operations)) for job in reading.instance.jobs] == [("A", 1), ("a", 2)]
    assert "'Saw' and 'saw' are two machines, as each has its row under Machines" in reading.notes


def test_a_saved_draft_that_does_not_list_its_names_keeps_its_shop():
    tables = typed(["A|1|Saw|4", "a|1|saw|1"], jobs=["A|3"], machines=["Idle"])
    steps = (Operation({"Saw": F(4)}),), (Operation({"saw": F(1)}),)
    saved = Instance(("Idle", "Saw", "saw"), (Job("A", steps[0], 3), Job("a", steps[1])), "New shop", "", "min")
    assert read_tables(with_names_of(tables, saved)).instance == saved


def test_the_editor_takes_plain_numbers_and_trips_as_they_are_typed():
    shop = read_tables(typed(["A|1|X|0.1234567", "A|2|Y|1.250", "A|3|X|0,5"], travel=["X|Y|1"])).instance
    assert route(shop) == [{"X": F("0.1234567")}, {"Y": 1.25}, {"X": 0.5}]
    assert shop.robot.empty == {"X": {"Y": 1}}


@given(
    names=st.lists(st.text(min_size=1, max_size=8).filter(str.strip), min_size=3, max_size=3, unique=True),
    time=st.fractions(0, 10**11, max_denominator=10**18),
    table=st.booleans(),
)
@example(names=["Saw", "saw", "SAW"], time=F("1.125"), table=True)
@example(names=["a", " a", "\u2060a\u2060"], time=F("0.333333333"), table=True)
@example(names=["007", "7", "-"], time=F("1e-7"), table=False)
@example(names=["Total", "# job", "\u200b"], time=F(0), table=True)
def test_any_shop_reads_back_equal(names, time, table):
    a, b, c = names
    step = Operation({a: time, b: F(0)}, time, F(0), {a: F(0)}, {a: time + 1})
    shop = Instance(
        (b, a, "left idle"),
        (Job(a, (step, Operation({b: time})), 2, F(0)), Job(b, (step,))),
        *names,
        {a: {a: {b: time}}},
        Robot(c, c, {a: {b: time, c: time}} if table else time, time),
        (Link((a, 2), (b, 1), -time, -1),),
    )
    tables = tables_of(shop)
    assert read_tables(with_routes(tables, tables["routes"])).instance == shop
    assert read_tables(tables, {"robot": False}).instance == replace(shop, settings={"robot": False})
