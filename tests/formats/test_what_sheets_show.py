import re

import pytest
from sheets import read_book, read_csv, refusal, words, workbook

from engine.formats import read_shop
from engine.formats.core.archive import pack, unpack

HEADER = "Part,Op,Machine,Time,Qty\n"
OPS = HEADER + "Lid,10,Saw,2,1\nLid,20,Mill,6,1\nPan,10,Saw,4,1"
SHOP = "Lid: Saw 2, Mill 6; Pan: Saw 4"


def merging(**cells):
    """Such as `A2_A3="Lid"`."""
    return lambda book, sheet: [sheet.merge_range(place.replace("_", ":"), value) for place, value in cells.items()]


@pytest.mark.parametrize(
    ("text", "merges", "shop"),
    [
        (HEADER + "A,1,Saw,2\nB,1,Saw,4\nC,1,Saw,1", {"E2_E3": 3}, "A x3: Saw 2; B x3: Saw 4; C: Saw 1"),
        (HEADER + "A,1,,2\nB,1,,4", {"C2_C3": "Saw"}, "A: Saw 2; B: Saw 4"),
        (HEADER + ",,Saw\n,,Mill\n,2,Pack,1", {"A2_A4": "A", "B2_B3": 1, "D2_D3": 5}, "A: Saw 5 | Mill 5, Pack 1"),
        (HEADER + ",1,Saw,2\n,,Mill,3\n,2,Pack,1", {"A2_A4": "A"}, "A: Saw 2 | Mill 3, Pack 1"),
        (HEADER + "\n,1,Saw,2\n,2,Mill,3", {"A2_A4": "A"}, "A: Saw 2, Mill 3"),
        (HEADER + ",1,Saw,2\n,2,Mill,3\n,,Total,5", {"A2_A4": "A"}, "A: Saw 2, Mill 3"),
        ("Part,Machine,Time", {"A2_A3": "A", "B2_B3": "Saw", "C2_C3": 2}, "A: Saw 2"),
        (f"\n{OPS}\n,,,12", {"A1_E1": 2030, "A6_C6": "Total"}, SHOP),
        ("Part,Saw,Mill,Pack\nA,,,1\nB,2,3,4", {"B2_C2": 5}, "A: Saw 5, Mill 5, Pack 1; B: Saw 2, Mill 3, Pack 4"),
        ("Part,,,Machine\nA,,,Saw", {"B1_C1": "Time", "B2_C2": 5}, "A: Saw 5"),
        (
            "\n,,,Setup,Run\nA,1,Saw,9,2",
            {"A1_A2": "Part", "B1_B2": "Op", "C1_C2": "Machine", "D1_E1": "Time (min)"},
            "A: Saw 2+9",
        ),
        ("\n,Saw,Mill\nA,1,2\nB,3,4", {"A1_A2": "Part", "B1_C1": "Machines"}, "A: Saw 1, Mill 2; B: Saw 3, Mill 4"),
    ],
)
def test_merged_cells(text, merges, shop):
    assert words(read_book(text, merging(**merges)).require()) == shop


@pytest.mark.parametrize("read", [read_book, read_csv])
@pytest.mark.parametrize(
    "error", ["#N/A", "#REF!", "#NAME?", "#NV", "#WERT!", "#¡REF!", "#¿NOMBRE?", "Err:502", "#####"]
)
@pytest.mark.parametrize(("cell", "column"), [("Pan", "job"), ("Mill", "machine"), ("20", "step"), ("6", "time")])
def test_an_error_value_is_no_name(read, error, cell, column):
    assert f"{column} is '{error}', a spreadsheet's error" in refusal(read(OPS.replace(cell, error)))


def test_errors_count_only_where_the_shop_needs_the_cell():
    text = "Part,Machine,Time,Remarks,Colour\n#1,Saw,2,#N/A,#REF!\nTotal,,#DIV/0!"
    assert words(read_book({"Plan": text, "Sums": "Week,Sum\n1,#REF!"}).require()) == "#1: Saw 2"
    assert "setup is '#N/A'" in refusal(read_book("Part,Machine,Time,Setup time\nA,Saw,2,#N/A"))


def test_hidden_rows_and_columns_are_read_with_a_note():
    def hide(book, sheet):
        sheet.set_row(2, options={"hidden": True})
        sheet.set_row(3, options={"hidden": True})
        sheet.set_column("E:H", options={"hidden": True})

    reading = read_book(OPS[:-1] + "2", hide)
    assert words(reading.require()) == SHOP.replace("Pan", "Pan x2")
    assert [note.split(": ")[1].partition(" read")[0] for note in reading.notes] == [
        "the hidden rows 3, 4 are",
        "the hidden column E is",
    ]


def formatted(title, *cells):
    def write(book, sheet):
        for row, (value, shape) in enumerate(cells, 1):
            sheet.write_row(row, 0, ["A", f"M{row}"])
            sheet.write(row, 2, value, book.add_format({"num_format": shape}))

    return read_book(f"Part,Machine,{title}", write)


@pytest.mark.parametrize(
    ("title", "cells", "times", "unit"),
    [
        ("Time", [(1.5, '0.0" h"'), (45, '0" min"')], [90, 45], "min"),
        ("Time", [(1.5, r"0.0\ \h"), (30, r"#,##0\ \s\e\c")], [5400, 30], "s"),
        ("Time", [(2, 'General" hours"'), (3, '0 "min";[Red]-0 "min"')], [120, 3], "min"),
        ("Time", [(2, '"min "0'), (1.125, '0.000"h"_)')], [2, 67.5], "min"),
        ("Time", [(2, '[<10]0" h";0" min"'), (20, '[<10]0" h";0" min"')], [120, 20], "min"),
        ("Time", [(30, '0" s/pc"'), (2, '0" min/pc"')], [30, 120], "s"),
        ("Time", [(2, '0" h"'), (1 / 48, "[h]:mm")], [120, 30], "min"),
        ("Time (min)", [(2, '0" h"'), (5, "0.00")], [120, 5], "min"),
        ("Time", [(2, "#,##0.00_);(#,##0.00)"), (1500, "0.00E+00"), (0.5, "# ?/?")], [2, 1500, 0.5], ""),
        ("Time", [(2, '0" TU"'), (3, '0" TU"')], [2, 3], ""),
    ],
)
def test_units_in_number_formats(title, cells, times, unit):
    shop = formatted(title, *cells).require()
    assert ([time for step in shop.jobs[0].operations for time in step.times.values()], shop.time_unit) == (times, unit)


@pytest.mark.parametrize(("shape", "shown"), [('0" weeks"', "2 weeks"), ("0%", "200%"), ('0" kg/h"', "2 kg/h")])
def test_a_format_that_makes_a_number_no_time(shape, shown):
    assert f"time is '{shown}'" in refusal(formatted("Time", (1, '0" min"'), (2, shape)))


def test_words_around_names_and_counts_change_nothing():
    def write(book, sheet):
        for column, shape in ((1, '"Op "0'), (2, '"M"0'), (4, '0" pcs/cycle"')):
            sheet.write(1, column, 3, book.add_format({"num_format": shape}))

    assert words(read_book(HEADER + "A,,,2", write).require()) == "A x3: 3 2"


def with_prefixes(data):
    parts = unpack(data)
    for name in (name for name in parts if re.search(r"(sheet\d|workbook)\.xml$", name)):
        parts[name] = re.sub(rb"<(/?)(\w+[ />])", rb"<\1x:\2", parts[name]).replace(b"xmlns=", b"xmlns:x=")
    return pack(parts)


def rewritten(data, result):
    """As a program would write it that does not ask for a calculation."""
    parts = {name: part.replace(b"</f><v>0</v>", b"</f>" + result) for name, part in unpack(data).items()}
    return pack({name: part.replace(b'fullCalcOnLoad="1"', b"") for name, part in parts.items()})


@pytest.mark.parametrize("prefix", [bytes, with_prefixes])
@pytest.mark.parametrize("result", [None, b"", b"<v/>", b"<v></v>"])
@pytest.mark.parametrize(("place", "column"), [("C3", "machine"), ("D3", "time"), ("E3", "quantity")])
def test_a_formula_that_was_never_calculated(prefix, result, place, column):
    data = workbook({"Plan": OPS}, lambda book, sheet: sheet.write_formula(place, "=12*5"))
    data = prefix(data if result is None else rewritten(data, result))
    assert f"row 3: {column} is '=12*5', a formula with no saved result" in refusal(read_shop([("a.xlsx", data)]))


def test_formulas_with_results_and_those_that_nothing_needs():
    def write(book, sheet):
        sheet.write_formula("D3", "=2*3", value=6)
        sheet.write_row("A5", ["Total", "", "", "=SUM(D2:D4)"])

    assert words(read_book(OPS, write).require()) == SHOP
    zero = rewritten(workbook({"Plan": OPS}, lambda book, sheet: sheet.write("D3", "=1-1")), b"<v>0</v>")
    assert words(read_shop([("a.xlsx", zero)]).require()) == SHOP.replace("6", "0")
    assert words(read_book("Part,Saw,Mill,Total\nLid,2,6,=B2+C2\nPan,4,,=B3+C3\nTotal,=B2+B3").require()) == SHOP


@pytest.mark.parametrize(
    "sheets", [{"A": "Part,Saw,Mill\nLid,2,=2*3"}, {"A": OPS, "Saw": ",Lid,Pan\nLid,,=2*3\nPan,1,"}]
)
def test_a_formula_in_a_matrix_is_no_gap(sheets):
    assert "no saved result" in refusal(read_book(sheets))


def test_prefixed_tags_hide_nothing():
    def change(book, sheet):
        sheet.merge_range("E2:E4", 2)
        sheet.set_row(3, options={"hidden": True})

    reading = read_shop([("a.xlsx", with_prefixes(workbook({"Plan": OPS}, change)))])
    assert [job.quantity for job in reading.require().jobs] == [2, 2]
    assert "hidden row 4" in reading.notes[0]
