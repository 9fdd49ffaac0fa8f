import csv
import io
import json
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from functools import cache
from html.parser import HTMLParser

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Instance, Job, Operation, Robot, Variant, solve, tradeoff
from engine.examples import load_example
from engine.exports import (
    CsvStyle,
    Table,
    csv_bytes,
    excel,
    html_report,
    moves_csv,
    report,
    schedule_csv,
    table_csv,
    tradeoff_table,
    workbook,
)
from engine.exports.csv_text import check_export
from engine.exports.tables import points_beside, summary_table
from engine.formats import tidy
from engine.formats.core.formulas import unguarded
from pages.shared.text import file_name

START = datetime(2030, 1, 31, 23, 58)
AWKWARD = ["=1+1", "<b>x</b>", "</script><img src=x>", "#N/A", "007", "@home", "a;b,'c'\"d\"", "Tür"]


@cache
def solved(job="Door", machine="Saw", unit="min", name="Line"):
    """In 1, on the machine 2.5, out 1 and back 1: a cycle of 5.5."""
    route = Job(job, (Operation({machine: Fraction("2.5")}),))
    shop = Instance((machine,), (route,), name, name, unit, robot=Robot(empty=Fraction(1)))
    return solve(shop, Variant(buffers="blocking", robot=True))


def sheets(content):
    return {sheet.title: list(sheet.rows) for sheet in openpyxl.load_workbook(io.BytesIO(content))}


def values(rows):
    return [[cell.value for cell in row] for row in rows]


class Report(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts, self.attributes = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, text):
        self.texts.append(text)


def test_separator_decimal_mark_and_clock_times():
    header, _, second = schedule_csv(solved(), 2, CsvStyle(";", ",", START)).splitlines()
    assert header.endswith(";critical;arrive_at;start_at;end_at;leave_at;unit")
    assert second.startswith("Door;1;1;Saw;1;6,5;6,5;9;9;0;0;")
    assert second.endswith(";2030-02-01 00:04:30;2030-02-01 00:04:30;2030-02-01 00:07:00;2030-02-01 00:07:00;1")
    first_move = moves_csv(solved(), 1, CsvStyle("\t", start=START)).splitlines()[1]
    assert first_move.endswith("\t2030-01-31 23:58:00\t2030-01-31 23:59:00")


def test_numbers_are_written_plainly():
    row = [Fraction(26, 3), 1e-7, -2.5, -0.0, 100.0, 10**12, Fraction("123456789.1"), None, float("nan"), True]
    assert table_csv([], [row]).split() == ["8.6666666667,0.0000001,-2.5,0,100,1000000000000,123456789.1,,,True"]
    assert table_csv(["a", "b"], [[1.5, "1.5"]], CsvStyle(",", ",")) == 'a,b\n"1,5",1.5\n'


def test_a_clock_needs_a_unit_and_a_date_that_exists():
    with pytest.raises(InputError, match="its time unit is 'ticks'"):
        schedule_csv(solved(unit="ticks"), 1, CsvStyle(start=START))
    assert "2030-02-01 00:58:00" in schedule_csv(solved(unit="ticks"), 1, CsvStyle(start=START, unit="h"))
    for export in (check_export, schedule_csv):
        with pytest.raises(InputError, match="past the year 9999"):
            export(solved(), 5, CsvStyle(start=datetime(9999, 12, 31, 23, 50)))


@pytest.mark.parametrize(("style", "fault"), [({"separator": "x"}, "separator"), ({"decimal": ";"}, "decimal mark")])
def test_an_unknown_style_is_refused(style, fault):
    with pytest.raises(InputError, match=fault):
        CsvStyle(**style)


@given(st.text() | st.text("=+-@'\",;\t\r\n 1a") | st.sampled_from(AWKWARD), st.sampled_from(",;\t"))
def test_any_text_comes_back_from_csv_and_never_as_a_formula(text, separator):
    written = table_csv([text, "n"], [[text, 1]], CsvStyle(separator))
    (title, _), (cell, number) = csv.reader(io.StringIO(written, newline=""), delimiter=separator)
    assert (unguarded(title), unguarded(cell), number) == (text, text, "1")
    assert not cell.startswith(("=", "+", "-", "@"))


def test_only_a_file_beyond_ascii_has_a_byte_order_mark():
    assert (csv_bytes("Door"), csv_bytes("Tür")) == (b"Door", b"\xef\xbb\xbfT\xc3\xbcr")


def test_the_trade_off_table_has_a_row_for_each_point_of_the_same_shop_and_rules():
    shop = load_example("heights")
    points = list(tradeoff(shop, Variant(), [1, 2]))
    failed = replace(points[0], status="unknown", schedule=None)
    table = tradeoff_table([*points, failed])
    assert [row[:4] for row in table.rows] == [
        ("shop", 1, "optimal", 17),
        ("shop", 2, "optimal", Fraction(26, 3)),
        ("shop", 1, "unknown", None),
    ]
    assert {len(row) for row in table.rows} == {len(table.header)}
    blocking = replace(points[0], variant=Variant(buffers="blocking", height=1))
    assert points_beside(points[1], [*points, blocking, solved()]) == points


def test_the_trade_off_table_of_caps_marks_the_front_in_columns_that_come_last():
    table = tradeoff_table(tradeoff(load_example("heights"), Variant(), wips=[1, 7, 8]))
    assert table.header[:8][-3:] == ("average_wip", "peak_wip", "mean_flow_time")
    rows = [dict(zip(table.header, row, strict=True)) for row in table.rows]
    found = [(row["swept"], row["swept_value"], row["cycle_time"], row["on_front"]) for row in rows]
    assert found == [("max_wip", 1, 26, True), ("max_wip", 7, 7, True), ("max_wip", 8, 7, False)]


def test_the_summary_tells_a_proved_cycle_time_from_unproved_work_in_progress():
    result = solve(load_example("heights"), Variant(height=2, least_wip=True))
    summary = dict(summary_table(replace(result, wip_lower_bound=Fraction(3)).judged()).rows)
    assert summary["Status"] == "proved optimal, least work in progress not proved"
    assert summary["Lower bound on average work in progress"] == 3


def test_the_workbook_has_everything_as_numbers_and_dates():
    book = sheets(workbook(solved(), 2, CsvStyle(start=START), [Table("What/if?", ["name"], [["Faster"]])]))
    assert list(book) == [
        *("Summary", "Schedule", "Robot moves", "Machine use", "Flow times", "Critical circuit"),
        *("What if ", "Routes", "Robot travel", "Rules", "Dispatch"),
    ]
    assert dict(values(book["Summary"]))["Cycle time"] == 5.5
    header, _, second = values(book["Schedule"])
    assert (second[header.index("start")], second[header.index("start_at")]) == (6.5, datetime(2030, 2, 1, 0, 4, 30))
    assert sum(delay for _, delay, _ in values(book["Critical circuit"])[1:]) == 5.5


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text_in_the_workbook(name):
    book = sheets(workbook(solved(name, name, name, name), extra=[Table("More", [name], [["bell\x07"]])]))
    assert {cell.data_type for rows in book.values() for row in rows for cell in row} <= {"s", "n", "b"}
    assert values(book["Schedule"])[1][:4] == [name, 1, 1, name]
    assert values(book["More"]) == [[name], ["bell "]]


@pytest.mark.parametrize("name", ["<b>x</b>", "</script><img src=x>", "' onclick='x\" onclick=\"x"])
def test_names_stay_text_in_the_report(name):
    result = solved(name, name, name, name)
    page = Report(html_report(result, extra=[Table(name, [name], [[name]])], curves=[result]))
    usual = Report(html_report(solved(), extra=[Table("A", ["a"], [["a"]])], curves=[solved()]))
    assert page.tags == usual.tags
    assert [key for key, _ in page.attributes] == [key for key, _ in usual.attributes]
    assert name in page.texts


def test_the_report_holds_its_charts_and_refers_to_no_other_file():
    page = Report(html_report(solved(), 4))
    assert not {"src", "href"} & {key for key, _ in page.attributes}
    gantt, _ = (json.loads(value) for key, value in page.attributes if key == "data-figure")
    assert [note["text"] for note in gantt["layout"]["annotations"]] == [f"Cycle {n}" for n in range(1, 5)]
    assert "5.5 min" in page.texts


def test_a_makespan_is_exported_once():
    result = solve(load_example("heights"), Variant(objective="makespan"))
    assert len(sheets(workbook(result, 900))["Schedule"]) == 1 + 8
    assert "Makespan" in Report(html_report(result, 900)).texts


def test_too_many_cycles_are_refused_or_cut_with_a_word(monkeypatch):
    with pytest.raises(InputError, match="cycles is 1000000000; it must be from 1 to 1,000"):
        schedule_csv(solved(), 10**9)
    monkeypatch.setattr(report, "MOST_FOLDED_ROWS", 5)
    assert "listed here for 5 of 6 cycles" in html_report(solved(), 6)
    monkeypatch.setattr(excel, "MOST_ROWS", 10)
    with pytest.raises(InputError, match="a workbook holds 10 cycles of this shop, not 11"):
        workbook(solved(), 11)
    monkeypatch.setattr(tidy, "MOST_ROWS", 10)
    with pytest.raises(InputError, match="ask for 5 cycles or fewer"):
        moves_csv(solved(), 6)


@pytest.mark.parametrize(
    ("shop", "stem"),
    [("../../etc/x", "etc-x"), ("=1+1", "1-1"), ("<b>x</b>", "b-x-b"), ("?*\n", "shop"), ("Tür 2", "tür-2")],
)
def test_a_file_name_keeps_only_letters_and_digits(shop, stem):
    assert file_name(shop, "schedule.csv") == f"{stem}-schedule.csv"


def test_a_long_name_makes_a_file_name_that_any_disk_takes():
    assert len(file_name("𠀀" * 500, "schedule.csv").encode()) < 200


def test_importing_the_exports_loads_no_heavy_library():
    script = "import sys, engine.exports; print(*{'plotly', 'pandas', 'openpyxl', 'networkx'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
