"""Files past each limit, and what their refusal must say. Run as a script, it reads them under caps."""

import io
import json
import sys
import time
import zipfile

from engine.formats import read_shop
from engine.formats.core.archive import pack, unpack
from engine.formats.tables.writer import workbook_of

MEMORY_ABOVE_START, PROCESSOR_SECONDS = 700 * 2**20, 120
HEADER = b"job,machine,time\n"
MEGA = 2**20


def workbook(rows=b"", part="xl/worksheets/sheet1.xml", start=b""):
    parts = unpack(workbook_of({"A": [("job", "machine", "time"), ("J", "M", 1)]}))
    return pack(parts | {part: start + parts[part].replace(b"</sheetData>", rows + b"</sheetData>")})


def bomb():
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(61 * MEGA))
    return packed.getvalue()


def shop(time="1", quantity=1, name="J"):
    job = {"name": name, "quantity": quantity, "operations": [{"times": {"M": "?"}}]}
    return json.dumps({"format": 1, "machines": ["M"], "jobs": [job]}).replace('"?"', time).encode()


CASES = {
    "large.csv": (lambda: HEADER + b" " * 20 * MEGA, "limit of 20 MB"),
    "rows.csv": (lambda: HEADER + b"J,M,1\n" * 260_000, "250,000 rows"),
    "operations.csv": (lambda: HEADER + b"J,M,1\n" * 100_001, "100,000 operations"),
    "lines.csv": (lambda: HEADER + b"\n" * 19 * MEGA, "lines"),
    "commas.csv": (lambda: HEADER + b"," * 19 * MEGA, "1,000,000 cells"),
    "columns.csv": (lambda: HEADER + b"a," * 3000, "2,000 columns"),
    "cell.csv": (lambda: HEADER + b"J" * 19 * MEGA, "line 2"),
    "machines.csv": (lambda: HEADER + b"".join(b"J,M%d,1\n" % n for n in range(1001)), "1,001 machines"),
    "faults.csv": (lambda: HEADER + b"J,M,x\n" * 5000, "more faults than these 100"),
    "quantity.csv": (lambda: b"job,machine,time,quantity\nJ,M,1,1e30", "from 1 to 100,000"),
    "ragged.csv": (lambda: b"a," * 1900 + HEADER + b"J\n" * 200_000, "1,000,000 cells"),
    "tables.zip": (
        lambda: pack({f"{n}.csv": HEADER + (b"J,M,1" + b"," * 900 + b"\n") * 900 for n in range(50)}),
        "together",
    ),
    "bomb.xlsx": (bomb, "unpacked, it is larger"),
    "cells.xlsx": (lambda: workbook(b"<row><c><v>1</v></c></row>" * 1_000_001), "1,000,000 cells"),
    "far row.xlsx": (lambda: workbook(b'<row r="999999999999"><c><v>1</v></c></row>'), "spread over"),
    "far column.xlsx": (lambda: workbook(b'<row><c r="XFD9"/></row>' * 700), "spread over"),
    "entities.xlsx": (lambda: workbook(start=b'<!DOCTYPE a [<!ENTITY a "aaaa">]>'), "not as spreadsheets write"),
    "deep.json": (lambda: b"[" * MEGA, "nested too deeply"),
    "values.json": (lambda: b"[" + b"[]," * 6 * MEGA, "1,000,000 values"),
    "digits.json": (lambda: shop("9" * 10 * MEGA), "too large"),
    "exponent.json": (lambda: shop("1e999999999"), "must be a number"),
    "decimals.json": (lambda: shop("1e-30"), "24 decimals"),
    "quantity.json": (lambda: shop(quantity=10**18), "100,000 operations"),
    "name.json": (lambda: shop(name="é" * 3 * MEGA), "the limit is 200"),
    "size.txt": (lambda: b"999999999 999999999\n0 1\n", "1,000 machines"),
    "numbers.txt": (lambda: b"1 1\n" + b"0 1 " * 4 * MEGA, "1,000,000 numbers"),
    "count.fjs": (lambda: b"1 1\n1 999999999999 1 1\n", "it ends where"),
}

if __name__ == "__main__":
    import resource

    with open("/proc/self/statm") as sizes:
        memory = int(sizes.read().split()[0]) * resource.getpagesize() + MEMORY_ABOVE_START
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))
    for name, (content, _) in CASES.items():
        files, start = [(name, content())], time.process_time()
        print(json.dumps([name, read_shop(files).faults[-1:]]))
        print(f"{time.process_time() - start:5.2f} s  {name}", file=sys.stderr)
