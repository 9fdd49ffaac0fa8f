from fractions import Fraction

import pytest

from engine import InputError, Job, Operation, Robot
from engine.formats import read_files

OPS = "job,step,machine,time\nDoor,1,Saw,4\nDoor,2,Drill,2\nShelf,1,Saw,3\n"


def read(**tables):
    return read_files([(f"{name}.csv", text.encode()) for name, text in tables.items()])


def faults_of(**tables):
    with pytest.raises(InputError) as refusal:
        read(**tables)
    return [fault.split(";")[0] for fault in refusal.value.faults]


def test_steps_are_sorted_and_rows_of_one_step_are_alternatives():
    shop = read(
        cell="job,step,machine,time,quantity,max_time,transport,transport_out,optimistic,pessimistic\n"
        "Door,10,Drill,1/3,,,,4,,\n"
        "Door,9,Saw,0.1,2,5,1,,0,3\n"
        "Door,9,Drill,2,2,,,,,\n"
    )
    first = Operation({"Saw": Fraction(1, 10), "Drill": 2}, 5, 1, {"Saw": 0}, {"Saw": 3})
    assert shop.jobs == (Job("Door", (first, Operation({"Drill": Fraction(1, 3)})), 2, 4),)
    assert (shop.name, shop.machines) == ("cell", ("Drill", "Saw"))


def test_without_steps_row_order_is_the_route():
    (job,) = read(ops="job,machine,time\nJ,A,1\nJ,B,2\nJ,A,3\n").jobs
    assert [step.times for step in job.operations] == [{"A": 1}, {"B": 2}, {"A": 3}]


@pytest.mark.parametrize(
    "text",
    [OPS.replace(",", "\t"), OPS.replace(",", " ; "), "\ufeff" + OPS.replace("\n", ",\r\n\r\n"), OPS.title()],
)
def test_delimiters_marks_and_spaces_make_no_difference(text):
    assert read(ops=text) == read(ops=OPS)


def test_tables_in_any_order_make_one_shop():
    shop = read(
        travel="from,to,time\nInput,Saw,1\nSaw,Out,2.5\n",
        setups="machine,from,to,time\nSaw,Door,Shelf,2\n",
        ops=OPS,
        more="job,machine,time\nLeg,Lathe,1\n",
    )
    assert (shop.name, [job.name for job in shop.jobs]) == ("ops", ["Door", "Shelf", "Leg"])
    assert shop.setups == {"Saw": {"Door": {"Shelf": 2}}}
    assert shop.robot == Robot("Input", "Out", {"Input": {"Saw": 1}, "Saw": {"Out": Fraction(5, 2)}})


def test_a_single_station_is_input_and_output():
    robot = read(ops=OPS, travel="from,to,time\nDock,Saw,1\n").robot
    assert (robot.input, robot.output) == ("Dock", "Dock")


def test_every_fault_of_every_table_names_its_row():
    assert faults_of(
        ops="job,step,machine,time,quantity,optimistic\n"
        "Door,1,Saw,soon,2\n"
        "\n"
        "Door,1,Saw,4,3\n"
        "Door,x,,-1\n"
        "Shelf,1,Saw,3,1,4,5\n",
        setups="machine,from,to,time\nLathe,Door,Leg,1\nSaw,Door,Door,1\nSaw,Door,Door,2\n",
        travel="from,to,time\nIn,Sav,\n",
    ) == [
        "ops.csv row 2: time is 'soon'",
        "ops.csv row 4: this step's time on Saw is given in row 2 already",
        "ops.csv row 4: quantity is 3, but 2 in row 2 of the same job",
        "ops.csv row 5: step is 'x'",
        "ops.csv row 5: machine is empty",
        "ops.csv row 5: time is '-1'",
        "ops.csv row 6: '5' stands under no column",
        "ops.csv row 6: the optimistic time is above the likely time",
        "setups.csv row 2: 'Lathe' is not one of the shop's machines",
        "setups.csv row 2: 'Leg' is not one of the shop's jobs",
        "setups.csv row 4: the setup on Saw from Door to Door is given in row 3 already",
        "travel.csv row 2: 'Sav' is not a machine or a station",
        "travel.csv row 2: time is empty",
    ]


def test_a_faulty_header_is_not_blamed_on_each_row():
    assert faults_of(ops="job,machine\nJ,A\nJ,B\n") == ["ops.csv: the column 'time' is missing"]


def test_tables_without_jobs():
    assert faults_of(ops="job,machine,time\n") == ["ops.csv: there are no rows under the header"]
    (fault,) = faults_of(setups="machine,from,to,time\nA,J,J,1\n")
    assert fault.startswith("no file holds the jobs")


def test_an_open_quote_is_refused():
    (fault,) = faults_of(ops='job,machine,time\n"Door,Saw,1\n')
    assert "check its quotes" in fault
