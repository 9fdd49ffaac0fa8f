import csv
import datetime
import io
import zipfile
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from engine import Instance, Job, Link, Operation, Robot
from engine.examples import list_examples, load_example
from engine.formats import Hints, instance_to_csv_zip, instance_to_json, instance_to_workbook, read_files, read_shop
from engine.formats.tables.templates import template_csvs, template_workbook

HEADER = ("Job", "Step", "Machine", "Time")
WRITERS = {
    "a.xlsx": instance_to_workbook,
    "a.zip": instance_to_csv_zip,
    "a.json": lambda shop: instance_to_json(shop).encode(),
}


def book_of(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def read(book, **hints):
    book.save(saved := io.BytesIO())
    return read_shop([("a.xlsx", saved.getvalue())], Hints(**hints))


def times(reading):
    return [time for job in reading.require().jobs for step in job.operations for time in step.times.values()]


def test_a_planners_workbook():
    book = book_of(
        Summary=[("Week 12",), ("Made by", "planning")],
        Routing=[
            (),
            (None, "Routing"),
            (None, *HEADER),
            (None, 7, 10, "Saw", 0.1 + 0.2),
            (None, None, 20, "Mill", 1 / 3),
        ],
        Old=[HEADER, ("007", 10, "Saw", 99)],
        Saw=[(None, "007", "X"), ("007", 1.125, None), ("X", None, None)],
        More=[HEADER, ("X", 1, "saw", "1,5")],
    )
    book["Routing"]["B4"].number_format = "000"
    book["Routing"].merge_cells("B4:B5")
    book["Old"].sheet_state = "hidden"
    reading = read(book)
    assert times(reading) == [Fraction(3, 10), Fraction(1, 3), 1.5]
    assert reading.shop.setups == {"Saw": {"007": {"007": 1.125}}}
    assert all(any(f"sheet {name} is not used" in note for note in reading.notes) for name in ("Summary", "Old"))


def test_cells_formatted_as_times():
    cells = [datetime.time(0, 45), datetime.timedelta(hours=25, minutes=30), datetime.datetime(1900, 1, 1, 2)]
    reading = read(book_of(A=[HEADER, *(("J", step, "M", cell) for step, cell in enumerate(cells))]))
    assert (times(reading), reading.shop.time_unit) == ([45, 1530, 1560], "min")


@pytest.mark.parametrize(("cell", "cause"), [("=2*3", "no saved result"), (datetime.date(2024, 5, 1), "into a date")])
def test_a_cell_without_a_number_is_not_taken_for_an_empty_one(cell, cause):
    (fault,) = read(book_of(A=[(*HEADER, "max time"), ("J", 1, "M", 1, cell)])).faults
    assert fault.startswith("a.xlsx, sheet A row 2: max_time") and cause in fault


def test_sheets_with_the_same_jobs_are_different_shops():
    book = book_of(May=[HEADER, ("J", 1, "M", 1)], June=[HEADER, ("J", 1, "M", 2)])
    assert list(read(book).questions[0].options) == ["May", "June"]
    assert times(read(book, instance="june")) == [2]


def test_csv_text_in_the_first_column():
    assert times(read(book_of(A=[("job,machine,time",), ("J,M,2.5",)]))) == [2.5]


@pytest.mark.parametrize("name", WRITERS)
def test_every_example_reads_back_equal_and_without_a_note(name):
    for listed in list_examples():
        shop = load_example(listed.key)
        reading = read_shop([(name, WRITERS[name](shop))])
        assert (reading.require(), reading.notes) == (shop, [])


NAMES = st.lists(st.text(min_size=1, max_size=12).filter(str.strip), min_size=3, max_size=3, unique=True)


@pytest.mark.parametrize("name", WRITERS)
@given(names=NAMES, time=st.fractions(0, 10**11, max_denominator=10**18), table=st.booleans())
@example(names=["=1+1", "'=1+1", "@x"], time=Fraction("1.250"), table=True)
@example(names=["a", "A", " a"], time=Fraction("0.1234567"), table=True)
@example(names=["007", "7", "NA"], time=Fraction("123456789012.125"), table=False)
@example(names=["_x0041_", "a\r\nb\x01", "x005F_"], time=Fraction(1, 3), table=True)
@example(names=["Total", "# job", "#N/A"], time=Fraction(0), table=True)
@example(names=["machine", "time", "job"], time=Fraction(1), table=True)
def test_any_shop_reads_back_equal(name, names, time, table):
    a, b, c = names
    step = Operation({a: time, b: Fraction(0)}, time, Fraction(0), {a: Fraction(0)}, {a: time + 1})
    shop = Instance(
        (b, a, "idle"),
        (Job(a, (step, Operation({b: time})), 2, Fraction(0)), Job(b, (step,))),
        *names,
        {a: {a: {b: time}}},
        Robot(c, c, {a: {b: time, c: time}} if table else time, time),
        (Link((a, 2), (b, 1), -time, -1),),
        {"height": None, "robot": False, "buffers": "no-wait"},
    )
    assert read_files([(name, WRITERS[name](shop))]) == shop


def test_a_name_never_becomes_a_formula():
    shop = Instance(("M",), (Job("=1+1", (Operation({"M": Fraction(1)}),)),))
    cell = load_workbook(io.BytesIO(instance_to_workbook(shop)))["Operations"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    text = zipfile.ZipFile(io.BytesIO(instance_to_csv_zip(shop))).read("operations.csv")
    assert list(csv.reader(text.decode().splitlines()))[1][0] == "'=1+1"
    assert read_files([("a.csv", text)]) == replace(shop, name="a")


def test_the_templates_are_read_once_they_have_a_row():
    book = load_workbook(io.BytesIO(template_workbook()))
    assert read(book).faults == ["a.xlsx, sheet Operations: there are no rows under the header"]
    book["Operations"].append(("J", 1, "M", 4))
    assert (times(read(book)), read(book).notes) == ([4], [])
    files = template_csvs()
    files["operations.csv"] += b"J,1,M,4\r\n"
    assert times(read_shop(list(files.items()))) == [4]
