import json
import re
from pathlib import Path

import pytest
from sheets import read_book, read_csv, refusal, words

from engine import InputError
from engine.formats import Hints, read_shop

both = pytest.mark.parametrize("read", [read_csv, read_book])
BODY = "Lid,2,3,4\nPan,5,1,7"
FLOW = "Lid: Saw 2, Mill 3, Paint 4; Pan: Saw 5, Mill 1, Paint 7"
TURNED = "{},Lid,Pan\nSaw,2,5\nMill,3,1\nPaint,4,7"
CORNERS = [
    "Job",
    "Part No",
    "Products",
    "Teil",
    "Pièce",
    "Producto",
    "Job/Machine",
    "Part \\ Work center",
    "",
    "Time",
    "Typ",
]


@both
@pytest.mark.parametrize(
    "text",
    [
        *(f"{corner},Saw,Mill,Paint\n{BODY}" for corner in CORNERS),
        *(TURNED.format(corner) for corner in ("Machine", "Maschine", "Machine / Job", "", "Work centre")),
        f"Line 3\nWeek,12\n\nJob,Saw,Mill,Paint\n{BODY}\n\nMade by planning",
        f"Plant,North,Planner,Ann\nJob,Saw,Mill,Paint\n{BODY}",
        f"Job,Machine,,\n,Saw,Mill,Paint\n{BODY}",
        f"Job,Processing time,,\n,Saw,Mill,Paint\n{BODY}",
        f",Machines,,\nJob,Saw,Mill,Paint\n{BODY}",
        f"Job,Saw time,Mill time,Paint time\n{BODY}",
        f"Job,Time on Saw,Time on Mill,Time on Paint\n{BODY}",
        "\n,,Job,Saw,Mill,Paint\n,,Lid,2,3,4\n\n,,Pan,5,1,7",
        "Job,Saw,Mill,Paint,Total\nLid,2,3,4,9\nPan,5,1,7,13\nTotal,7,4,11,22",
        "Job,Saw,Mill,Paint,Total time\nLid,2,3,4,9\nPan,5,1,7,13\nMachine load,7,4,11,",
        "Job,Saw,Mill,Paint,\nLid,2,3,4,9\nPan,5,1,7,13\n,7,4,11,22",
        "Job,Saw,Mill,Paint,Σ\nLid,2,3,4,9\nPan,5,1,7,13\nLoad,14,8,22,44\nAvailable (min),60,60,60",
        "Teil,Saw,Mill,Paint,Gesamtzeit\nLid,2,3,4,9\nPan,5,1,7,13\nSumme,7,4,11,22",
        "Machine,Lid,Pan,Total\nSaw,2,5,7\nMill,3,1,4\nPaint,4,7,11\nTotal,9,13,22",
        "No.,Job,Description,Saw,Mill,Paint,Due date,Price\n1,Lid,Red,2,3,4,30,9.5\n2,Pan,Blue,5,1,7,20,3",
        "Job,Saw,Mill,Paint,Remarks\nLid,2,3,4,new\nPan,5,1,7,",
        "Job,Saw,Drill,Mill,Paint\nLid,2,,3,4\nPan,5,-,1,7\nCup,-,-,-,-",
        "Job,Saw,Mill,Paint\nLid,2,3,4\n\nJob,Saw,Mill,Paint\nPan,5,1,7",
    ],
)
def test_a_matrix_of_jobs_and_machines(read, text):
    reading = read(text)
    assert words(reading.require()) == FLOW
    assert any("in the order Saw" in note for note in reading.notes)


@both
@pytest.mark.parametrize(
    ("text", "shop"),
    [
        *(
            (f"Job,A,B,C\nLid,2,{gap},4\nPan,{gap},1,7", "Lid: A 2, C 4; Pan: B 1, C 7")
            for gap in ("", "-", "–", "x", "n/a", "0")
        ),
        ("Job,A,B,Route\nLid,2,4,A-B\nPan,5,1,B > A", "Lid: A 2, B 4; Pan: B 1, A 5"),
        ("Job,Sequence,A,B\nLid,AB,2,4\nPan,B,,1", "Lid: A 2, B 4; Pan: B 1"),
        ("Job,M1,M2,Machine order\nLid,2,4,1-2\nPan,5,1,2-1", "Lid: M1 2, M2 4; Pan: M2 1, M1 5"),
        ("Job,Sequence,A,B\nLid,2,2,4\nPan,1,5,1", "Lid: A 2, B 4; Pan: A 5, B 1"),
        ("M1,M2\n2,4\n5,1", "J1: M1 2, M2 4; J2: M1 5, M2 1"),
        ("A,B,Qty,Job\n2,4,3,Lid\n5,,1,Pan", "Lid x3: A 2, B 4; Pan: A 5"),
        ("Details,Values,,\nJob,Qty,A,B\nLid,3,2,4", "Lid x3: A 2, B 4"),
        ("Job,Qty,A,B\nLid,3,2,4\nPan,1,5,", "Lid x3: A 2, B 4; Pan: A 5"),
        ("Machine,Lid,Pan\nA,2,5\nB,4,\nQuantity,3,1", "Lid x3: A 2, B 4; Pan: A 5"),
        (",J1,J2\nM1,2,5\nM2,4,1", "J1: M1 2, M2 4; J2: M1 5, M2 1"),
        (",M1,M2\nJ1,2,5\nJ2,4,1", "J1: M1 2, M2 5; J2: M1 4, M2 1"),
        ("Job,Machine 1,Machine 2\n1,2,5\n2,4,1", "1: Machine 1 2, Machine 2 5; 2: Machine 1 4, Machine 2 1"),
        ("Job,Machine 1,Machine 2,Total time\nA,2,5,7", "A: Machine 1 2, Machine 2 5"),
        ("Job,Tank 1,Tank 2\nA,2,5\nB,1,1", "A: Tank 1 2, Tank 2 5; B: Tank 1 1, Tank 2 1"),
        ("Job,Press,Oven,Tank\nA,2,5,3\nB,1,1,4", "A: Press 2, Oven 5, Tank 3; B: Press 1, Oven 1, Tank 4"),
        ("Job,1,2,3\nA,2,3,4\nB,3,1,2", "A: 1 2, 2 3, 3 4; B: 1 3, 2 1, 3 2"),
        ("Job/Machine,1,2\n1,2,3\n2,3,1", "1: 1 2, 2 3; 2: 1 3, 2 1"),
        ("Job,Saw,Mill,Pack\nA,1,1,2\nB,2,3,5", "A: Saw 1, Mill 1, Pack 2; B: Saw 2, Mill 3, Pack 5"),
        ("Job,Op,M1,M2\nA,1,2,3\nA,2,-,4\nB,1,5,0", "A: M1 2 | M2 3, M2 4; B: M1 5"),
        ("Job,Op,M1,M2\nA,O11,2,3\n,O12,-,4\nB,O21,5,", "A: M1 2 | M2 3, M2 4; B: M1 5"),
        ("Job,Saw setup,Saw run,Mill setup,Mill run\nA,9,2,8,3\nB,,,7,4", "A: Saw 2+9, Mill 3+8; B: Mill 4+7"),
        ("Job,Saw,,Mill,\n,Setup,Run,Setup,Run\nA,9,2,8,3\nB,,,7,4", "A: Saw 2+9, Mill 3+8; B: Mill 4+7"),
        ("Job,Op 1,Op 2\nA,Saw (2),M2: 3.5\nB,M2/4,", "A: Saw 2, M2 3.5; B: M2 4"),
    ],
)
def test_gaps_quantities_and_other_names(read, text, shop):
    assert words(read(text).require()) == shop


@both
@pytest.mark.parametrize(
    ("text", "unit", "shop"),
    [
        ("Times in minutes\nJob,A,B\nLid,2,3", "min", "Lid: A 2, B 3"),
        ("Job,Time (h),\n,A,B\nLid,2,3", "h", "Lid: A 2, B 3"),
        ("Job,A (s),B (s)\nLid,2,3", "s", "Lid: A 2, B 3"),
        ("Job,A (min),B (h)\nLid,2,1.5", "min", "Lid: A 2, B 90"),
        ("Job,A,B\n,min,h\nLid,2,1.5", "min", "Lid: A 2, B 90"),
        ("Job,A,B\nLid,2 min,1 h", "min", "Lid: A 2, B 60"),
    ],
)
def test_units_of_a_matrix(read, text, unit, shop):
    found = read(text).require()
    assert (found.time_unit, words(found)) == (unit, shop)


@pytest.mark.parametrize(
    ("caption", "title"), [("Output in pcs/h", "time (pcs/h)"), ("Time per piece (s)", "time (s per piece)")]
)
def test_what_a_caption_says_of_the_numbers_goes_into_their_title(caption, title):
    (table,) = read_csv(f"{caption}\nJob,A,B\nLid,10,20").tables
    assert table.columns[2].question.subject == title


def test_decimal_commas_and_demands():
    shop = read_csv("Teil;Säge;Fräse;demand\nLid;2,5;3;400\nPan;1;0,5;50").require()
    assert words(shop) == "Lid: Säge 2.5, Fräse 3; Pan: Säge 1, Fräse 0.5"
    assert [job.demand for job in shop.jobs] == [400, 50]


def test_where_nothing_tells_the_jobs_from_the_machines_the_user_is_asked():
    text = ",North,South\nRed,1,2\nBlue,3,4"
    reading = read_csv(text)
    assert "which of the two Red, Blue are" in refusal(reading)
    (question,) = reading.questions
    answered = read_shop([("a.csv", text.encode())], Hints().answering(question, "machine"))
    assert (words(answered.require()), len(answered.notes)) == ("North: Red 1, Blue 3; South: Red 2, Blue 4", 1)
    assert (
        words(read_csv(text, columns={"column A": "job"}).require()) == "Red: North 1, South 2; Blue: North 3, South 4"
    )


@both
def test_setups_and_travel_stay_what_they_are_beside_a_matrix(read):
    tables = {
        "Saw": "Job,Lid,Pan\nLid,0,6\nPan,8,0",
        "Times": f"Job,Saw,Mill,Paint\n{BODY}",
        "Trips": "Machine,Saw,Mill,Paint\nSaw,0,1,2\nMill,1,0,3\nPaint,2,3,0",
        "Wanted": "Job,Qty\nLid,1",
    }
    shop = read(tables).require()
    assert (words(shop), shop.setups["Saw"]["Pan"]["Lid"], shop.robot.travel("Mill", "Paint")) == (FLOW, 8, 3)


@both
def test_setups_by_job_and_machine_beside_the_times(read):
    shop = read({"Setup times": "Machine,Lid,Pan\nA,9,\nB,8,7", "Run times": "Job,A,B\nLid,2,3\nPan,1,4"}).require()
    assert words(shop) == "Lid: A 2+9, B 3+8; Pan: A 1, B 4+7"


def test_a_matrix_beside_a_table_of_operations_is_no_shop():
    ops = "Job,Machine,Time\nLid,Saw,2\nLid,Mill,3"
    reading = read_book({"Load": "Job,Saw,Mill\nLid,20,30", "Parts": "Job,Qty,Alpha,Beta\nLid,2,5,6", "Ops": ops})
    assert words(reading.require()) == "Lid x2: Saw 2, Mill 3"
    assert "looks like setups" in refusal(read_book({"Ops": ops, "Setups": "Job,Saw,Mill\nLid,20,30"}))
    assert "'time' is missing" in refusal(read_book({"Ops": ops.replace("Time", "Xq"), "Load": "Job,A,B\nLid,1,2"}))


def test_one_of_several_matrices_is_chosen():
    sheets = {"May": "Job,Qty,A,B\nLid,2,1,2", "June": "Job,Qty,A,B\nLid,5,3,4"}
    assert "May, June" in refusal(read_book(sheets))
    assert words(read_book(sheets, instance="June").require()) == "Lid x5: A 3, B 4"


STEPS = "Job,Op 1,Op 2,Op 3\n"
TIMES = STEPS + "Lid,4,5,2\nPan,3,6,1"
ROUTES = "Lid: {0} 4, {1} 5, {2} 2; Pan: {2} 3, {0} 6, {1} 1"
NAMED, NUMBERED, CODED = ROUTES.format("Saw", "Mill", "Paint"), ROUTES.format(1, 2, 3), ROUTES.format("M1", "M2", "M3")


@both
@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize(
    ("tables", "shop"),
    [
        ({"Times": TIMES, "Machines": STEPS + "Lid,Saw,Mill,Paint\nPan,Paint,Saw,Mill"}, NAMED),
        ({"a": TIMES, "b": STEPS + "Pan,Paint,Saw,Mill\nLid,Saw,Mill,Paint"}, NAMED),
        ({"a": TIMES, "b": STEPS + "Lid,1,2,3\nPan,3,1,2"}, NUMBERED),
        ({"a": TIMES, "b": STEPS + "Lid,0,1,2\nPan,2,0,1"}, ROUTES.format(0, 1, 2)),
        ({"Zeiten": TIMES, "Maschinenfolge": STEPS + "Lid,7,8,9\nPan,9,7,8"}, ROUTES.format(7, 8, 9)),
        ({"Times": "Job,1,2,3\nLid,4,5,2\nPan,3,6,1", "Machines": "Job,1,2,3\nLid,1,2,3\nPan,3,1,2"}, NUMBERED),
        ({"Times": "Step,Lid,Pan\nO1,4,3\nO2,5,6\nO3,2,1", "Route": "Step,Lid,Pan\nO1,1,3\nO2,2,1\nO3,3,2"}, NUMBERED),
        (
            {"a": "Job,Paint,Mill,Saw\nLid,2,5,4\nPan,3,1,6", "b": STEPS + "Lid,Saw,Mill,Paint\nPan,Paint,Saw,Mill"},
            NAMED,
        ),
        ({"Times": "Job,M1,M2,M3\nLid,4,5,2\nPan,6,1,3", "Order": STEPS + "Lid,1,2,3\nPan,3,1,2"}, CODED),
        (
            {"Times": "Job,Saw,Mill,Paint\nLid,4,5,2\nPan,6,1,3", "Order": "Job,Saw,Mill,Paint\nLid,1,2,3\nPan,2,3,1"},
            NAMED,
        ),
        (
            {
                "Times": "Job,Saw,Mill,Paint\nLid,4,5,2\nPan,6,1,3",
                "Sequence": "Job,Saw,Mill,Paint\nLid,10,20,30\nPan,20,30,10",
            },
            NAMED,
        ),
        (
            {
                "Times": "Job,Time 1,Time 2,Time 3\nLid,4,5,2\nPan,3,6,1",
                "b": "Job,Machine 1,Machine 2,Machine 3\nLid,Saw,Mill,Paint\nPan,Paint,Saw,Mill",
            },
            NAMED,
        ),
        ({"Times": "4,5,2\n3,6,1", "Machines": "1,2,3\n3,1,2"}, NUMBERED.replace("Lid", "J1").replace("Pan", "J2")),
        ({"Times": ",1,2\n1,4,5\n2,3,6", "Machines": ",1,2\n1,1,2\n2,2,1"}, "1: 1 4, 2 5; 2: 2 3, 1 6"),
        (
            {"Times": "Job,O1,O2,Total\nA,4,5,9\nB,3,0,3", "M": "Job,O1,O2,Qty\nA,X,Y,2\nB,Y,-,1"},
            "A x2: X 4, Y 5; B: Y 3",
        ),
    ],
)
def test_times_beside_machines(read, swap, tables, shop):
    assert words(read(dict(reversed(tables.items())) if swap else tables).require()) == shop


@both
@pytest.mark.parametrize(
    "text",
    [
        f"Times\n{TIMES}\n\nMachines\n{STEPS}Lid,1,2,3\nPan,3,1,2",
        "Times\nJob,1,2,3\nLid,4,5,2\nPan,3,6,1\n\nMachines\nJob,1,2,3\nLid,1,2,3\nPan,3,1,2",
        "Times,,,,,Machines\nJob,O1,O2,O3,,Job,O1,O2,O3\nLid,4,5,2,,Lid,1,2,3\nPan,3,6,1,,Pan,3,1,2",
    ],
)
def test_times_and_machines_on_one_sheet(read, text):
    assert words(read(text).require()) == NUMBERED


@both
@pytest.mark.parametrize(
    ("tables", "looks"),
    [
        (TIMES, "without a table of their machines"),
        (STEPS + "Lid,Saw,Mill,Paint\nPan,Paint,Saw,Mill", "without a table of their times"),
        ("4,5,2\n3,6,1\n7,7,7", "numbers without names"),
        ("Job,Lid,Pan\nLid,0,6\nPan,8,0", "matrix of setups or travel"),
        ("Alpha,Beta,Gamma\n5,2,4\n3,1,1", "looks like a matrix"),
        ("Job,A,B\nLid,x,x\nPan,,x", "has no times"),
        ("Job,A,B\nLid,3 (1),4 (2)\nPan,1 (2),2 (1)", "one time in each cell"),
        ("Job,Setup,A,B\nLid,9,1,2\nPan,8,3,4", "not all machines"),
        ("Job,Route,Times\nLid,M1-M2,3-4\nPan,M2-M1,1-2", "a whole route in each cell"),
        ("Job,A,B,Route\nLid,2,4,A-C", "no column for 'C'"),
        ("Job,A,B\nLid,1,2\nLid,3,4", "'Lid' comes twice"),
        ("Job,A,B\nLid,1,2\nNumber of machines,2,1", "is no job"),
        ("Machine,Units,Lid,Pan\nA,2,1,2\nB,1,3,4", "is no job"),
        ("Job,A,B\nLid,1,2,5\nPan,3,4", "has no title"),
        ({"Times": TIMES, "Machines": STEPS + "Lid,A,B,C\nCup,A,B,C"}, "only one of them has the job 'Cup'"),
        ({"Times": TIMES, "Machines": STEPS + "Lid,A,B,C\nPan,A,B,"}, "Pan has no machine for the time under Op 3"),
        (
            {"Times": "Job,M1,M2,M3\nA,4,5,2\nB,6,1,3", "Order": "Job,M1,M2,M3\nA,1,2,3\nB,2,3,1"},
            "each step's machine, or each machine's turn",
        ),
    ],
)
def test_a_layout_that_is_not_read_gets_one_sentence(read, tables, looks):
    assert looks in refusal(read(tables))


@both
@pytest.mark.parametrize("cell", ["tbd", "#REF!"])
def test_a_faulty_cell_of_a_matrix_is_no_gap(read, cell):
    assert f"row 3: time is '{cell}'" in refusal(read(f"Job,A,B\nLid,1,2\nPan,3,{cell}"))


def test_the_command_line_pairs_times_with_machines_and_keeps_matrices_apart(rondo, tmp_path):
    texts = {"t": TIMES, "m": STEPS + "Lid,1,2,3\nPan,3,1,2", "a": "Job,Qty,A,B\nLid,2,1,4", "b": "Job,A,B\nLid,3,1"}
    for name, text in texts.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def values(*names):
        out = rondo(f"solve {' '.join(str(tmp_path / f'{name}.csv') for name in names)} --json")[1]
        return [json.loads(line)["value"] for line in out.splitlines()]

    assert (values("t", "m"), values("m", "t"), values("a", "b")) == ([10], [10], [8, 3])


def test_a_corner_that_the_names_belie_is_asked_about():
    assert "which of the two Saw, Mill, Paint are" in refusal(read_csv(TURNED.format("Jobs")))
    assert words(read_csv(TURNED.format("Jobs"), columns={"Jobs": "machine"}).require()) == FLOW


@pytest.mark.parametrize("separator", ["\t", "   ", ";"])
def test_a_matrix_in_a_text_file_is_no_benchmark(separator):
    text = "Job,M1,M2\n1,2,3\n2,4,5".replace(",", separator)
    assert words(read_shop([("a.txt", text.encode())]).require()) == "1: M1 2, M2 3; 2: M1 4, M2 5"


def test_the_examples_of_the_manual():
    manual = (Path(__file__).parents[2] / "docs/layouts.md").read_text(encoding="utf-8")
    matrix, machines, times = re.findall(r"```csv\n(.*?)```", manual, re.S)
    assert words(read_csv(matrix).require()) == "Hinge x2: Saw 2, Mill 3, Paint 4; Latch: Saw 4, Paint 2"
    assert words(read_csv({"a": machines, "b": times}).require()) == "Hinge: Saw 4, Mill 5; Latch: Mill 3, Saw 6"


@pytest.mark.parametrize(
    ("columns", "shop"),
    [
        ({"Xq": "quantity"}, "Lid x3: A 1, B 2"),
        ({"xq": "ignore"}, "Lid: A 1, B 2"),
        ({"Job": "machine"}, "A: Lid 1; B: Lid 2; Xq: Lid 3"),
        ({"A": "machine", "B": "time", "Xq": "ignore"}, "Lid: 1 2"),
    ],
)
def test_the_user_has_the_last_word_on_a_matrix(columns, shop):
    assert words(read_csv("Job,A,B,Xq\nLid,1,2,3", columns=columns).require()) == shop


@pytest.mark.parametrize("title", ["Amount", "Units"])
def test_a_vague_amount_beside_a_matrix_is_asked_about(title):
    files = [("shop.csv", f"Job,{title},Saw,Mill\nLid,2,2,3\nPan,3,3,1".encode())]
    with pytest.raises(InputError, match=f"{title!r} looks like a number of pieces"):
        read_shop(files, Hints()).require()
    answered = read_shop(files, Hints(columns={title: "quantity"})).require()
    assert ([job.quantity for job in answered.jobs], answered.machines) == ([2, 3], ("Saw", "Mill"))


@pytest.mark.parametrize("titles", ["Gerät,Einstellen,Fahren", "Asset,Setup,Cutting time"])
def test_a_routing_with_unknown_titles_is_no_matrix(titles):
    rows = f"Part,Op,{titles}\nA,10,Saw,5,2\nA,20,Mill,6,3\nB,10,Saw,4,1\nB,20,Mill,3,2"
    with pytest.raises(InputError, match="the column 'machine' is missing"):
        read_shop([("shop.csv", rows.encode())], Hints()).require()
