import re
from pathlib import Path

import pytest

from engine import Link
from engine.formats import read_shop

OPS = "job,step,machine,time (min)\nDoor,10,Saw,4\nDoor,20,Big saw,2\n007,10,Saw,3\n"
SQUARE = "{},Door,007\nDoor,-,2\n007,3,\n"
TIMES = {"Door": {"007": 2}, "007": {"Door": 3}}


def read(ops=OPS, **tables):
    return read_shop([(f"{name}.csv", text.encode()) for name, text in {"ops": ops, **tables}.items()])


@pytest.mark.parametrize(
    "tables",
    [
        {"a": SQUARE.format("big saw")},
        {"a": "Setup times on Big saw\n\n" + SQUARE.format("from \\ to")},
        {"setups_big_saw": SQUARE.format("")},
        {"a": "Machine,From,Door,007\nBig saw,Door,,2\n,007,3,x\n"},
        {"a": "Big saw\nto/from,Door,007\nDoor,,3\n007,2,\n"},
        {"a": "Big saw,Door,007,Total,Remarks\nDoor,,2,2,new\n007,3,,3\nTotal,3,2,5\n"},
        {"a": "007,Door,Big saw\n2,,Door\n,3,007\n"},
        {"a": "Big saw (s);Door;7\nDoor;;120\n7;180,0;\n"},
        {"a": "Work center,From product,To product,Changeover (h)\nBig saw,Door,7,0:02\nBig saw,7,door,0.05\n"},
    ],
)
def test_setups_of_one_machine(tables):
    assert read(**tables).require().setups == {"Big saw": TIMES}


def test_matrices_one_below_the_other():
    shop = read(a=SQUARE.format("Saw") + "\nBig saw\n" + SQUARE.format("").replace("2", "5")).require()
    assert shop.setups == {"Saw": TIMES, "Big saw": {"Door": {"007": 5}, "007": {"Door": 3}}}


@pytest.mark.parametrize("text", [SQUARE.format(""), SQUARE.format("From/To"), "from,to,time\nDoor,007,2\n007,Door,3"])
def test_setups_without_a_machine_hold_for_all(text):
    reading = read(a=text)
    assert reading.require().setups == {"Saw": TIMES, "Big saw": TIMES}
    assert "every machine" in reading.notes[0]


def test_a_mistyped_machine_or_job_is_named():
    assert "'Lathe' is not one of the shop's machines" in read(a=SQUARE.format("Lathe")).faults[0]
    assert read(a=SQUARE.format("Saw") + "Dor,1,1\n").faults == [
        "a.csv row 4: 'Dor' is not one of the shop's jobs; is 'Door' meant?"
    ]


def test_travel_as_a_matrix():
    robot = read(a=",Saw,Big saw,Unload\nLoad,1,2,\nSaw,0,3,4\nBig saw,5,0,6\n").require().robot
    assert (robot.input, robot.output) == ("Load", "Unload")
    assert [robot.travel(*trip) for trip in (("Load", "Saw"), ("Saw", "Big saw"), ("Big saw", "Saw"))] == [1, 3, 5]


def test_half_a_travel_matrix_holds_both_ways():
    reading = read(a=",In,Saw,Big saw\nIn,,1,2\nSaw,,,3\nBig saw,,,\n")
    assert reading.require().robot.travel("Big saw", "Saw") == 3
    assert "as long back" in reading.notes[0]


def test_numbers_as_names_need_the_file_to_say_what_it_is():
    ops, square = "job,machine,time\n1,1,4\n2,2,4\n", ",1,2\n1,0,5\n2,6,0\n"
    assert "both jobs and machines" in read(ops, a=square).faults[0]
    assert read(ops, travel=square).require().robot.travel("2", "1") == 6
    assert read(ops, setups=square).require().setups["1"]["1"]["2"] == 5


def test_quantities_links_and_settings_join_the_operations():
    shop = read(
        jobs="Product,Qty\n007,2\n",
        links="from,from step,to,to step,lag\nDoor,20,007,10,-1\n",
        settings="setting,value\nbuffers,No wait\nheight,2\nrobot empty,30 s\n",
    ).require()
    assert [job.quantity for job in shop.jobs] == [1, 2]
    assert shop.links == (Link(("Door", 2), ("007", 1), -1),)
    assert (shop.settings, shop.robot.empty) == ({"buffers": "no-wait", "height": 2}, 0.5)


def test_two_versions_of_one_table_are_not_merged():
    assert "give one shop at a time" in read(again=OPS.replace("Saw", "Mill")).faults[0]


def test_the_tables_of_the_manual_make_a_shop():
    manual = (Path(__file__).parents[2] / "docs/file-formats.md").read_text(encoding="utf-8")
    ops, matrix = re.findall(r"```csv\n(.*?)```", manual, re.S)
    assert read(ops, a=matrix).require().setups == {"Press": {"Lid": {"Pan": 3}, "Pan": {"Lid": 4}}}
