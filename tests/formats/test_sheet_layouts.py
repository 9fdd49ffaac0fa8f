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


STEPS = "Op,Machine,Time\n10,Saw,2\n20,Mill,6", "Op,Machine,Time\n10,Saw,4"


@both
@pytest.mark.parametrize(
    "text",
    [
        "Lid\n{}\n\nPan\n{}".format(*STEPS),
        "Part No,Lid\n{}\n\nPart No,Pan\n{}".format(*STEPS),
        beside(f"Part: Lid\n{STEPS[0]}", f"Part: Pan\n{STEPS[1]}"),
        "Op,Machine,Time\nLid\n10,Saw,2\n20,Mill,6\nPan\n10,Saw,4",
        f"{OPS}\n\nPrepared by,J. Smith\nDate,2030-05-01",
        "Job,Machine sequence,,Processing time,\n,1,2,1,2\nLid,Saw,Mill,2,6\nPan,Saw,,4,",
        "Job,M1,T1,M2,T2\nLid,Saw,2,Mill,6\nPan,Saw,4,,",
        "Part,Drawing,Saw,Mill\nLid,4711,2,6\nPan,4712,4,",
    ],
)
def test_one_shop_in_many_layouts(read, text):
    assert words(read(text).require()) == SHOP


@both
def test_a_figure_above_the_steps_counts(read):
    cards = "Part: Lid\nQuantity: 3\n{}\n\nPart: Pan\nQuantity: 1\n{}".format(*STEPS)
    assert words(read(cards).require()) == "Lid x3: Saw 2, Mill 6; Pan: Saw 4"
    lots = read("Lot size,50\n\n" + OPS.replace("Time", "Time per piece")).require()
    assert [job.lot for job in lots.jobs] == [50, 50]


@both
def test_a_routing_that_starts_over_is_another_shop(read):
    route = "Part,Machine,Time\nLid,Saw,{}\nLid,Mill,2"
    text = f"Now\n{route.format(4)}\n\nProposed\n{route.format(3)}"
    assert "2 shops" in refusal(read(text))
    assert words(read(text, instance="2").require()) == "Lid: Saw 3, Mill 2"


@both
@pytest.mark.parametrize(
    "text",
    [
        "Part,Machine,Time,Alt machine,Alt time\nLid,Saw,6,Mill,7\nLid,Oven,1,Kiln,",
        "Part,Op,Machine,Time,Alt machine,Alt time\nLid,10,Saw,6,Mill,7\nLid,20,Oven,1,Kiln,",
        "Part,Machine,Time,Alternative machine,Time\nLid,Saw,6,Mill,7\nLid,Oven,1,Kiln,1",
    ],
)
def test_an_alternative_beside_a_step_is_no_further_step(read, text):
    assert words(read(text).require()) == "Lid: Saw 6 | Mill 7, Oven 1 | Kiln 1"


@both
def test_the_name_of_a_sheet_with_two_cross_tables_describes_neither(read):
    text = "Times\nJob,Op 1,Op 2\nLid,2,6\nPan,4,1\n\nMachines\nJob,Op 1,Op 2\nLid,1,2\nPan,2,1"
    assert words(read({"Times and machines": text}).require()) == "Lid: 1 2, 2 6; Pan: 2 4, 1 1"


@pytest.mark.parametrize(
    ("text", "shop"),
    [
        ("Job,1,2\n1,2,3\n2,4,1", "1: 1 2, 2 3; 2: 1 4, 2 1"),
        ("Job,p1,p2\nLid,2,3\nPan,4,1", "Lid: p1 2, p2 3; Pan: p1 4, p2 1"),
    ],
)
def test_the_matrices_of_textbooks(text, shop):
    assert words(read_csv(text).require()) == shop


@pytest.mark.parametrize(
    ("name", "text", "looks"),
    [
        ("a", "Part,Jan,Feb,Mar\nLid,100,120,90\nPan,50,60,70", "quantities by period"),
        ("a", "Job,Saw,Mill\nLid,10/2,20/3\nPan,5/4,15/1", "a matrix with two numbers in each cell"),
        ("setups", "Job,Saw,Mill\nLid,1,2\nPan,3,4", "setups"),
    ],
)
def test_what_a_table_that_is_no_shop_looks_like(name, text, looks):
    assert f"it looks like {looks}" in refusal(read_csv({name: text}))


def test_a_heading_merged_across_a_routing_is_no_job():
    text = OPS.replace("\nLid,10", "\n\nLid,10").replace("\nPan", "\n\nPan")

    def headings(book, sheet):
        sheet.merge_range("A2:D2", "Steel parts")
        sheet.merge_range("A5:D5", "Plastic parts")

    assert words(read_book(text, headings).require()) == SHOP


@pytest.mark.parametrize(
    ("column", "shapes", "shop"),
    [
        (1, ('"Saw "0', '"Mill "0'), "Lid: Saw 1 1; Pan: Mill 1 1"),
        (2, ('0 "Min."', '0.0 "Std."'), "Lid: 1 1; Pan: 1 60"),
        (2, ('0\\"', "0\\'"), "Lid: 1 1; Pan: 1 60"),
    ],
)
def test_words_in_number_formats(column, shapes, shop):
    def formats(book, sheet):
        for row, shape in enumerate(shapes, 1):
            sheet.write(row, column, 1, book.add_format({"num_format": shape}))

    assert words(read_book("Part,Machine,Time\nLid,1,1\nPan,1,1", formats).require()) == shop
