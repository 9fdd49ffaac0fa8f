from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Link
from engine.editing import (
    TABLES,
    Draft,
    blank_shop,
    carried_over,
    read_tables,
    remove_job,
    rename,
    rules_after_edit,
    tables_of,
    with_routes,
)
from engine.examples import list_examples, load_example


def rows(table, *lines):
    return tuple((*(cells := line.split("|")), *[""] * (len(TABLES[table].columns) - len(cells))) for line in lines)


def typed(routes=("A|1|Saw|4", "A|2|Drill|6", "B|1|Saw|3"), **others):
    tables = with_routes(tables_of(blank_shop()), rows("routes", *routes))
    return tables | {table: rows(table, *lines) for table, lines in others.items()}


@pytest.mark.parametrize("key", [example.key for example in list_examples()])
def test_every_example_reads_back_equal(key):
    shop = load_example(key)
    assert read_tables(tables_of(shop), shop.settings).instance == shop


def test_rows_as_people_type_them():
    routes = ["A|10|Saw|1,5", "", " A |30|Saw|1/3", "A|20|Drill|2|||9", "A|20|Mill|3", "A||007|1"]
    shop = read_tables(typed(routes, links=["A|30|A|10|-2|1"], jobs=["A|2"])).instance
    (job,) = shop.jobs
    times = [{"Saw": F(3, 2)}, {"Drill": 2, "Mill": 3}, {"Saw": F(1, 3)}, {"007": 1}]
    assert [step.times for step in job.operations] == times
    assert (job.name, job.quantity, job.operations[1].max_time) == ("A", 2, 9)
    assert shop.machines == ("Saw", "Drill", "Mill", "007")
    assert shop.links == (Link(("A", 3), ("A", 1), F(-2), 1),)


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        (typed(["A|1|Saw|4", "", "A|2|Saw|soon"]), "Routes, row 3, Time: 'soon' is not a number"),
        (typed(["A|1|Saw|-4"]), "Routes, row 1, Time: '-4' is not a number, 0 or more"),
        (typed(["A|1|Saw|1,500"]), "Routes, row 1, Time: 1,500 could be 1500 or 1.5: type one of them"),
        (typed(["A|1|Saw"]), "Routes, row 1, Time: time is empty"),
        (typed(["|1|Saw|4"]), "Routes, row 1, Job: job is empty"),
        (
            typed(["A|1|Saw|4", "A|1|Saw|5"]),
            "Routes, row 2, Machine: this step's time on Saw is given in row 1 already",
        ),
        (typed(["A|1|Saw|4|5"]), "Routes, row 1, Optimistic: the optimistic time is above the likely time"),
        (
            typed(["A|1|X|4|||8", "A|1|Y|4|||9"]),
            "Routes, row 2, Longest stay: longest stay is 9, but 8 in row 1 of the same step",
        ),
        (typed(jobs=["A|1.5"]), "Quantities, row 1, Quantity: '1.5' is not a whole number from 1 to 100,000"),
        (typed(jobs=["C|2"], setups=["Saw|A|C|1"]), "Setups, row 1, To: 'C' is not one of the shop's jobs"),
        (
            typed(setups=["Drll|A|B|1"]),
            "Setups, row 1, Machine: 'Drll' is not one of the shop's machines; is 'Drill' meant?",
        ),
        (typed(setups=["Saw|A|B|1"] * 2), "Setups, row 2, To: the setup on Saw from A to B is given in row 1 already"),
        (
            typed(travel=["In|Yard|1"]),
            "Robot travel, row 1, To: 'Yard' is not a machine or a station; name two stations In and Out",
        ),
        (typed(links=["A|1|B|2"]), "Links, row 1, To step: B has no step '2'"),
        (typed([]), "the routes are empty: add a row with a job, a machine and a time"),
    ],
)
def test_a_bad_cell_is_pointed_at(tables, fault):
    reading = read_tables(tables)
    assert (reading.instance, [str(each) for each in reading.faults]) == (None, [fault])


def test_a_robot_and_setups_come_and_go_with_their_cells():
    plain = read_tables(typed(), {"robot": True}).instance
    full = read_tables(typed(robot=["||2"], travel=["Saw|Drill|5"], setups=["Saw|A|B|1"])).instance
    assert (plain.robot, plain.settings) == (None, {})
    assert (full.robot.travel("Saw", "Drill"), full.robot.travel("Drill", "Saw")) == (5, 2)
    assert rules_after_edit({}, plain, full) == {"robot": True, "setups": "anticipatory"}
    assert rules_after_edit({}, full, plain) == {"robot": False, "setups": "none"}
    assert rules_after_edit({"robot": False}, full, full) == {"robot": False}


def test_a_name_changes_or_goes_in_every_table():
    tables = typed(setups=["Saw|A|B|1"], links=["A|1|B|1"], jobs=["A|3"])
    shop = read_tables(rename(rename(tables, "job", "A", "Saw"), "machine", "Saw", "Band saw")).instance
    assert shop.setups == {"Band saw": {"Saw": {"B": 1}}}
    assert (shop.jobs[0].quantity, shop.links[0].source) == (3, ("Saw", 1))
    shop = read_tables(remove_job(tables, "A")).instance
    assert ([job.name for job in shop.jobs], shop.setups, shop.links) == (["B"], {}, ())
    with pytest.raises(InputError, match="already a job"):
        rename(tables, "job", "A", "B")


def test_new_routes_drop_no_quantity_and_no_idle_machine():
    tables = with_routes(typed(jobs=["A|3", "B|1"], machines=["Idle", "Saw", "Drill"]), rows("routes", "C|1|Saw|1"))
    assert tables["jobs"] == rows("jobs", "A|3", "C|1")
    assert tables["machines"] == rows("machines", "Idle", "Saw")


def test_an_edit_from_a_second_tab_joins_the_first_or_is_refused():
    a, b, c, d = rows("machines", *"abcd")
    assert carried_over((a, b), (a, c), (d, b)) == (d, c)
    assert carried_over((a, b), (a, b, c), (d,)) == (d, c)
    assert carried_over((a, b), (a, c), (a, d)) is None


@given(st.lists(st.lists(st.tuples(st.sampled_from("ab")), max_size=5).map(tuple), max_size=8))
def test_undo_and_redo_pass_through_every_state(versions):
    draft, states = Draft({"machines": ()}), [()]
    for version in versions:
        assert carried_over(states[-1], version, states[-1]) == version
        draft = draft.edited({"machines": version})
        states += [version] * (version != states[-1])
    for state in reversed(states):
        assert draft.tables["machines"] == state
        draft = draft.undo()
    for state in states:
        assert draft.tables["machines"] == state
        draft = draft.redo()


CELLS = st.sampled_from(["", "A", "Saw", "In", "0", "1", "2.5", "-1", "1e99", "nan", "1/0", "1e-40"]) | st.text(
    max_size=3
)


@given(
    st.fixed_dictionaries(
        {},
        optional={
            name: st.lists(st.tuples(*[CELLS] * len(table.columns)), max_size=3).map(tuple)
            for name, table in TABLES.items()
        },
    )
)
def test_any_cells_give_a_shop_or_faults(tables):
    reading = read_tables(typed() | tables)
    assert (reading.instance is None) == bool(reading.faults)
