import pytest
from sheets import read_book, read_csv, refusal, words

both = pytest.mark.parametrize("read", [read_csv, read_book])
OPS = "Part,Op,Machine,Time\nLid,10,Saw,2\nLid,20,Mill,6\nPan,10,Saw,4"
SHOP = "Lid: Saw 2, Mill 6; Pan: Saw 4"
SETUPS = {"Saw": {"Lid": {"Pan": 5}, "Pan": {"Lid": 3}}}
LIST, MATRIX = "From,To,Machine,Time\nLid,Pan,Saw,5\nPan,Lid,Saw,3", "Saw,Lid,Pan\nLid,,5\nPan,3,"


def beside(left, right, down=0):
    lefts, rights = left.split("\n"), [""] * down + right.split("\n")
    width = max(line.count(",") for line in lefts) + 2
    lines = ([*lines, *[""] * 9][: max(len(lefts), len(rights))] for lines in (lefts, rights))
    return "\n".join(a + "," * (width - a.count(",")) + b for a, b in zip(*lines, strict=True))


@both
@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Part,Op,Machine,Time (min),\n,,,Setup,Run", "min"),
        ("Part,Op,Machine,Time,\n,,,Setup,Run", ""),
        (",,,Time (h),\nPart,Op,Machine,Setup,Run", "h"),
        (",,,Minutes,\nPart,Op,Machine,Setup,Run time", "min"),
        (",,,Times in seconds,\nPart,Op,Machine,Setup,Run", "s"),
        ("Part,Op,Work,Setup,Run\nNo,No,Center,time,time", ""),
        (",,,Setup,Run\nPart,Op,Machine,Time,Time", ""),
        ("Part,Op,Machine,Setup,Run time\n,,,(min),(min)", "min"),
        ("Part,Op,Machine,Time,\n,,,Setup (min),Run (min)", "min"),
        ("Product,Routing,,Time [min],\nPart No,Op,Machine,Setup,Run", "min"),
        ("Routing of line 3\n\nPart,Op,Machine,Time (min),Time (min)\nPart,Op,Machine,Setup,Run", "min"),
        ("Setup\nPart,Op,Machine,Setup,Time", ""),
        ("Author:,Max\nPart,Op,Machine,Setup,Time", ""),
    ],
)
def test_two_header_rows(read, header, unit):
    shop = read(f"{header}\nLid,10,Saw,9,2\nLid,20,Mill,8,6").require()
    assert (words(shop), shop.time_unit) == ("Lid: Saw 2+9, Mill 6+8", unit)


@both
def test_a_window_and_steps_in_two_header_rows(read):
    shop = read("Part,Tank,Time (s),\n,,Min,Max\nRack,A,30,45\nRack,B,60,90").require()
    assert (words(shop), shop.time_unit, shop.jobs[0].operations[1].max_time) == ("Rack: A 30, B 60", "s", 90)
    wide = read("Job,Op 1,,Op 2,\n,Machine,Time,Machine,Time\nLid,Saw,2,Mill,6\nPan,Saw,4,,")
    assert words(wide.require()) == SHOP


@both
@pytest.mark.parametrize("row", ["Cup,,Saw,tbd", "Cup,first,Time,soon"])
def test_a_faulty_first_row_is_no_header(read, row):
    assert any("row 2: time is" in fault for fault in read(OPS.replace("\n", f"\n{row}\n", 1)).faults)


@both
@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{OPS}{between}{other}"
            for other in (LIST, MATRIX)
            for between in ("\n\n", "\n\nChangeovers\n", "\nSetups\n")
        ),
        f"{OPS}\n{LIST}",
        f"{OPS}\n\nSetups on Saw\nFrom,To,Time\nLid,Pan,5\nPan,Lid,3",
        "Part,Machine,Time,Machine,From,To,Time\nLid,Saw,2,Saw,Lid,Pan,5\nLid,Mill,6,Saw,Pan,Lid,3\nPan,Saw,4",
        f"{LIST}\n\nRouting\n{OPS}",
        f"{MATRIX}\n\n{OPS}",
        f"Week 12\n\n{OPS}\nTotal,,,12\n\nSetups on Saw\n\n{MATRIX.replace('Saw', '')}",
        *(beside(*pair, down) for pair in ((OPS, LIST), (LIST, OPS), (OPS, MATRIX), (MATRIX, OPS)) for down in (0, 2)),
        beside(f"Routing\n{OPS}", f"Changeovers\n{LIST}"),
        f"Part,Saw,Mill\nLid,2,6\nPan,4,\n\n{MATRIX}",
        beside("Part,Saw,Mill\nLid,2,6\nPan,4,", LIST),
    ],
)
def test_setups_on_the_sheet_of_the_operations(read, text):
    shop = read(text).require()
    assert (words(shop), shop.setups) == (SHOP, SETUPS)


@both
def test_four_tables_on_a_sheet(read):
    text = beside(OPS, "Part,Qty\nPan,3\n\nMachine,Units\nMill,2") + f"\n\n{LIST}"
    shop = read(text).require()
    assert (words(shop), shop.setups, shop.units) == (SHOP.replace("Pan", "Pan x3"), SETUPS, {"Mill": 2})


@both
@pytest.mark.parametrize(
    "text",
    [
        "Part,Op,,Machine,Time\nLid,10,,Saw,2\nLid,20,,Mill,6\nPan,10,,Saw,4",
        "Part,Qty,,Machine,Time\nLid,1,,Saw,2\nLid,1,,Mill,6\nPan,1,,Saw,4",
        "Part,Machine,Time,,Machine,Time\nLid,Saw,2,,Mill,6\nPan,Saw,4",
        OPS.replace("\nPan", "\n\nPan"),
        OPS.replace("\nPan", "\n\nPart,Op,Machine,Time\nPan"),
        OPS.replace("\nPan,10,Saw,4", "\n\nMachine,Time,Part\nSaw,4,Pan"),
        f"{OPS}\n\nSummary\nMachine,Time\nSaw,6\nMill,6",
        f"From,To\n2030-01-01,2030-01-31\n\n{OPS}",
        f"{OPS}\n\nShift,Start,End\nEarly,6,14\nLate,14,22",
        f"{OPS}\n\nMachine,Load\nSaw,6",
        f"Plant,Planner\nNorth,Ann\n\n{OPS}",
    ],
)
def test_empty_rows_and_columns_need_not_part_a_shop(read, text):
    assert words(read(text).require()) == SHOP


@both
def test_a_fault_names_the_table_and_the_row_on_the_sheet(read):
    assert "(table at A6) row 8: 'Cup' is not" in refusal(read(f"{OPS}\n\n{LIST.replace('Pan,Lid', 'Cup,Lid')}"))


@both
def test_a_second_table_of_setups_is_never_just_left_out(read):
    assert "setups" in refusal(read(f"{OPS}\n\nChangeovers\nMachine,Old colour,New colour,Time\nSaw,Red,Blue,5"))


@both
def test_two_versions_beside_each_other_are_two_shops(read):
    text = beside(OPS, OPS.replace("Mill,6", "Mill,9"))
    assert "2 shops" in refusal(read(text))
    assert words(read(text, instance="2").require()) == SHOP.replace("6", "9")


@both
def test_a_setup_beside_each_machine_and_time(read):
    text = "Job,Machine 1,Setup 1,Time 1,Machine 2,Setup 2,Time 2\nLid,Saw,9,2,Mill,8,6\nPan,Saw,7,4,,,"
    assert words(read(text).require()) == "Lid: Saw 2+9, Mill 6+8; Pan: Saw 4+7"


@both
def test_a_list_of_setups_for_each_machine(read):
    shop = read(f"{OPS}\n\nSaw\nFrom,To,Time\nLid,Pan,5\n\nMill\nFrom,To,Time\nLid,Lid,1").require()
    assert shop.setups == {"Saw": {"Lid": {"Pan": 5}}, "Mill": {"Lid": {"Lid": 1}}}


@both
@pytest.mark.parametrize("rows", ["Cup,first,Oven,soon\nCup,20,Oven,2", "Cup,,Saw,tbd\nCup,20,Saw,tbd"])
def test_faulty_rows_after_a_gap_are_no_other_table(read, rows):
    assert any("row 6" in fault for fault in read(f"{OPS}\n\n{rows}").faults)


def test_a_sheet_that_is_only_called_setup_is_left_out():
    assert words(read_book({"Plan": OPS, "Setup": "Crew,Begins,Ends\nEarly,6,14\nLate,14,22"}).require()) == SHOP


def test_a_caption_of_two_cells_changes_no_title():
    text = "Plant,North\nJob,Machine,Time,Xq\nLid,Saw,2,3"
    assert words(read_csv(text, columns={"Xq": "quantity"}).require()) == "Lid x3: Saw 2"
