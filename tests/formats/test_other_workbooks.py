"""The samples were saved by LibreOffice (.xls, .ods) and by pyxlsbwriter (.xlsb)."""

import io
import random
import struct
from pathlib import Path

import pytest
import xlwt
from sheets import refusal, words

from engine import load, solve
from engine.exports import workbook
from engine.formats import read_shop
from engine.formats.core.archive import ZIP_MARK, pack, unpack

SAMPLES = Path(__file__).parents[1] / "samples/workbooks"


def sample(name):
    return (SAMPLES / name).read_bytes()


def read(data):
    return read_shop([("upload", data)])


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_merges_units_durations_formulas_and_hidden_parts(ending):
    reading = read(sample(f"planner.{ending}"))
    assert words(reading.require()) == "007 x2: Säge 90+5, Big mill 1530+5; Pan x2: Säge 4.5+2.25; Cup: Säge 1.5"
    assert reading.shop.time_unit == "min"
    assert all(said in " ".join(reading.notes) for said in ("hidden row 7", "hidden column B", "Old is not used"))
    assert "row 6: machine is '#N/A'" in refusal(read(sample(f"error.{ending}")))


def test_an_old_workbook_whose_formulas_were_never_calculated():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan")
    for row, cells in enumerate([("Part", "Machine", "Time", "Qty"), ("A", "Saw", 2, xlwt.Formula("2*3"))]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(saved := io.BytesIO())
    assert "row 2: quantity is a formula with no saved result" in refusal(read(saved.getvalue()))


def ods(*rows):
    """The planner's workbook with more rows."""
    parts = unpack(sample("planner.ods"))
    start, mark, end = parts["content.xml"].decode().partition("</table:table>")
    start = start.replace('table:number-rows-repeated="1048', 'table:number-rows-repeated="1')
    return pack(parts | {"content.xml": (start + "".join(rows) + mark + end).encode()})


def ods_row(time, repeated=1):
    names = "".join(
        f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in ("Jug", "1", "Säge", "0")
    )
    return (
        f'<table:table-row table:number-rows-repeated="{repeated}">{names}<table:table-cell {time}/></table:table-row>'
    )


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (ods_row('table:formula="of:=2*3"'), "no saved result"),
        (ods_row('table:formula="of:=2*3" office:value-type="float" office:value="0"'), "no saved result"),
        (ods_row('office:value-type="date" office:date-value="2030-05-01"'), "into a date"),
        (ods_row('office:value-type="percentage" office:value="0.5"'), "time is '50%'"),
        (ods_row('office:value="1"', 10**9), "limit of 1,000,000 cells"),
        (ods_row('office:value="1" table:number-columns-repeated="999999999"'), "limit of 1,000,000 cells"),
        ('<table:table-row table:number-rows-repeated="999999999"/>' + ods_row(""), "spread over"),
    ],
)
def test_open_documents_that_are_refused(row, said):
    assert said in refusal(read(ods(row)))


def record(kind, content):
    return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(content)]) + content


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(*records):
    """The plain workbook with more records after its rows, and style 1 in hours."""
    parts, name = unpack(sample("plain.xlsb")), "xl/worksheets/sheet1.bin"
    styles = [record(44, b"\xa4\0" + wide('0.0" h"')), record(47, bytes(16)), record(617, bytes(4))]
    styles += [record(47, struct.pack("<HH12x", 0, key)) for key in (0, 164)]
    return pack(parts | {name: parts[name] + b"".join(records), "xl/styles.bin": b"".join(styles)})


def xlsb_row(row, *cells, flags=0):
    return record(0, struct.pack("<I7xB5x", row, flags)) + b"".join(
        record(kind, struct.pack("<II", column, style) + value) for kind, column, style, value in cells
    )


def test_a_binary_workbook():
    reading = read(sample("plain.xlsb"))
    assert words(reading.require()) == "Lid: Säge 2, Mill 0.1; Pan: Säge 3e+09"
    assert reading.notes == ["upload, sheet Old is not used: it is hidden"]

    hundredths = struct.pack("<i", 150 << 2 | 3)
    row = xlsb_row(4, (6, 0, 0, wide("Cup")), (2, 2, 1, hundredths), flags=0x10)
    reading = read(
        xlsb(row, record(176, struct.pack("<4I", 3, 4, 1, 1)), record(60, struct.pack("<4IH", 1, 1, 0, 0, 1)))
    )
    assert words(reading.require()).endswith("Cup: Säge 1.5") and reading.shop.time_unit == "h"
    assert "hidden row 5" in reading.notes[0] and "hidden column B" in reading.notes[1]

    broken = xlsb_row(4, (6, 0, 0, wide("Cup")), (11, 1, 0, b"\x17"), (9, 2, 0, struct.pack("<d", 2)))
    assert "row 5: machine is '#REF!'" in refusal(read(xlsb(broken)))
    assert "spread over" in refusal(read(xlsb(xlsb_row(4, (2, 10**9, 0, hundredths)))))


@pytest.mark.parametrize("name", ["planner.xls", "planner.ods", "plain.xlsb"])
def test_a_damaged_workbook_gives_a_shop_or_says_why_not(name):
    chance, data = random.Random(1), sample(name)

    def damaged(part):
        at = chance.randrange(len(part))
        return part[:at] + chance.randbytes(2) + part[at + 2 :]

    for _ in range(40):
        if data.startswith(ZIP_MARK):
            parts = unpack(data)
            part = chance.choice([part for part in parts if part.endswith((".bin", "content.xml"))])
            reading = read(pack(parts | {part: damaged(parts[part])}))
        else:
            reading = read(damaged(data))
        assert reading.shop or reading.faults or reading.unanswered


def test_an_old_workbook_whose_sectors_form_a_ring():
    data = bytearray(sample("planner.xls"))
    (table,) = struct.unpack_from("<i", data, 60)
    struct.pack_into("<i", data, 512 * (table + 1), 0)
    assert "damaged" in refusal(read(bytes(data)))


def results_of(example):
    shop = load(Path(__file__).parents[2] / f"data/examples/{example}.json")
    return shop, read(workbook(solve(shop, time_limit=1)))


def test_a_workbook_of_results_gives_its_shop_or_says_that_it_cannot():
    shop, reading = results_of("blocking-setups")
    assert (reading.require().jobs, reading.require().setups) == (shop.jobs, shop.setups)
    assert "looks like a workbook of results" in refusal(results_of("robot-two-jobs")[1])
