"""Tables as people and their programs save them give the clean table's shop, or a message that names the cause."""

from fractions import Fraction

import pytest

from engine.formats import Hints, read_shop

CLEAN = "job,step,machine,time\nTür,1,Saw,4.5\nTür,2,Drill,2\nShelf,1,Drill,3\nShelf,2,Saw,1200\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
ROUTES = {"Tür": [{"Saw": 4.5}, {"Drill": 2}], "Shelf": [{"Drill": 3}, {"Saw": 1200}]}
HEADER, _, BODY = CLEAN.partition("\n")


def read(content, name="shop.csv", **hints):
    return read_shop([(name, content if isinstance(content, bytes) else content.encode())], Hints(**hints))


def routes(reading):
    return {job.name: [step.times for step in job.operations] for job in reading.require().jobs}


def times(title, *cells, **hints):
    return read(f"job\tmachine\t{title}\n" + "".join(f"J\tM\t{cell}\n" for cell in cells), **hints)


SAME = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows": EUROPEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "one stray byte": CLEAN.encode().replace("ü".encode(), b"\xfc", 1),
    "decomposed accent": CLEAN.replace("ü", "u\u0308", 1),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "quoted decimal comma": CLEAN.replace("4.5", '"4,5"'),
    "space after a quote": CLEAN.replace("Saw", '"Saw" '),
    "whole lines quoted": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "thousands point": EUROPEAN.replace("1200", "1.200"),
    "thousands comma": CLEAN.replace("1200", '"1,200"'),
    "thousands space": EUROPEAN.replace("1200", "1\xa0200,0"),
    "titles": "Routing, week 12; plant 3\n# Exported: today\n\n" + CLEAN,
    "empty rows and columns": "".join(f",{line.replace(',', ',,')},\n,,,\n" for line in CLEAN.splitlines()),
    "synonyms": "Part No., OPERATION ,Work Center,Duration (min)\n" + BODY,
    "run together": "productID,OpSeq,work_centre,ProcessingTime\n" + BODY,
    "german": "Auftrag,Arbeitsgang,Maschine,Dauer in Minuten\n" + BODY,
    "order as the job": "Order,Op,Resource,Hours\n" + BODY,
    "order as the step": "Job,Order,Resource,Machine hours\n" + BODY,
    "brackets": "Job (ours),Step,Machine (type),Time [shifts]\n" + BODY,
    "units row": f"{HEADER}\n,-,,[min]\n{BODY}",
    "any order, in tens": f"{HEADER}\nTür,0100,Drill,2\nShelf,20,Saw,1200\nShelf,10.0,Drill,3\nTür,0020,Saw,4.5\n",
    "coded steps": f"{HEADER}\nTür,Op10,Drill,2\nTür,OP 9,Saw,4.5\nShelf,Op1,Drill,3\nShelf,Op2,Saw,1200\n",
    "named steps": f"{HEADER}\nTür,Cut,Saw,4.5\nTür,Bore,Drill,2\nShelf,Bore,Drill,3\nShelf,Cut,Saw,1200\n",
    "another case": CLEAN.replace("2,Saw", "2, SAW").replace("Shelf,2", "shelf,2"),
    "merged cells": CLEAN.replace("Tür,2", ",2").replace("Shelf,2", ",2"),
    "headings": f"{HEADER}\nTür\n,1,Saw,4.5\n,2,Drill,2\nShelf\n,1,Drill,3\n,2,Saw,1200\n",
    "total and footer": CLEAN + "Total,,,1209.5\nPage 1 of 1\n",
    "header again": CLEAN.replace("Shelf,1", f"{HEADER}\nShelf,1"),
    "index and remarks": f",{HEADER},Remarks\n" + "".join(f"{n},{row},ok\n" for n, row in enumerate(BODY.split())),
    "side by side": "Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3\n"
    "Tür,Saw,4.5,Drill,2\nShelf,Drill,3,Saw,1200,-,-",
    "code fence": f"```csv\n{CLEAN}```\n",
}


@pytest.mark.parametrize("name", ["shop.csv", "SHOP.TXT"])
@pytest.mark.parametrize("form", SAME)
def test_the_same_shop(form, name):
    assert routes(read(SAME[form], name)) == ROUTES


def test_a_clean_table_has_no_notes_and_whatever_is_assumed_has_one():
    assert read(CLEAN).notes == []
    for form, note in {
        "another case": "'shelf' is read as the job 'Shelf'",
        "total and footer": "shop.csv: row 6 (Total) is left out",
        "windows": "shop.csv: it is not UTF-8, and is read as Western European: Tür",
        "index and remarks": "shop.csv: the column 'column A' is not used",
    }.items():
        assert note in read(SAME[form]).notes


def test_names_stay_as_they_are_typed():
    names = ["NA", "007", "7", "null", "1e3", "TRUE", "#12", "Total", "=1+1", "<b>x</b>", "2024-01-02", "job"]
    shop = read("job,machine,time\n" + "".join(f"{name},{name},1\n" for name in names)).require()
    assert [job.name for job in shop.jobs] == list(shop.machines) == names


@pytest.mark.parametrize(
    ("title", "cells", "unit", "values"),
    [
        ("time", ["0:45", "1:30", "0"], "min", [45, 90, 0]),
        ("time", ["00:01:30", "0:02:00"], "s", [90, 120]),
        ("Time (mm:ss)", ["1:30"], "s", [90]),
        ("Time [h]", ["0:45", "2", "30 min"], "h", [0.75, 2, 0.5]),
        ("time", ["1h 30min", "2 hrs", "1,5 min"], "min", [90, 120, 1.5]),
        ("time", ["1 1/2", "2½", "１２", "1E+01"], "", [1.5, 2.5, 12, 10]),
        ("time", ["0.333333333", "1.60857908847185"], "", [Fraction(1, 3), Fraction("1.608579")]),
        ("time", ["1.250", "0.5"], "", [1.25, 0.5]),
        ("time", ["1,250", "0,5"], "", [1.25, 0.5]),
    ],
)
def test_durations(title, cells, unit, values):
    reading = times(title, *cells)
    assert (reading.require().time_unit, [step["M"] for step in routes(reading)["J"]]) == (unit, values)


def test_columns_in_different_units_are_converted():
    (job,) = read("job,machine,time (min),Max. time (h),Transport [s]\nJ,M,5,1,30\n").require().jobs
    assert (job.operations[0].max_time, job.operations[0].transport) == (60, 0.5)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["NaN"], "row 2: time is 'NaN'"),
        (["inf"], "row 2: time is 'inf'"),
        (["−3"], "row 2: time is '−3'; it must be a number, 0 or more"),
        (["#DIV/0!"], "row 2: time is '#DIV/0!'"),
        (["1e13"], "at most 1,000,000,000,000"),
        (["01. Mai"], "turns 1.5 or 1/2 into a date"),
        (["2", "0:45"], "row 2: time is 2, but 0:45 in row 3, so its unit is unclear"),
    ],
)
def test_a_cell_that_is_no_time_is_named(cells, cause):
    (fault,) = times("time", *cells).faults
    assert cause in fault


def answered(content, *answers):
    """Answer each question in turn, as the Shop page does."""
    reading = read(content)
    for answer in answers:
        assert reading.shop is None and reading.unanswered and not reading.faults
        question = next(question for question in reading.questions if question.answer is None)
        assert answer in question.options
        reading = read(content, **vars(reading.hints.answering(question, answer)))
    return reading


def test_thousands_or_decimals_are_asked_for():
    assert "1,250 could be 1250 (--decimal-mark point) or 1.25" in times("time", "1,250").unanswered[0]
    assert routes(answered("job;machine;time\nJ;M;1.250\n", "comma")) == {"J": [{"M": 1250}]}


@pytest.mark.parametrize(("name", "page"), [("Дверь", "cp1251"), ("Koło", "cp1250"), ("部品", "cp932")])
def test_a_code_page_that_is_not_western_is_asked_for(name, page):
    content = f"job,machine,time\n{name},M,1\n".encode(page)
    assert f"{page} for '{name}'" in read(content).unanswered[0]
    assert list(routes(answered(content, page))) == [name]


def test_a_column_that_cannot_be_placed_is_asked_for():
    assert '--column "TITLE=time"' in read("job,step,machine,VGW01\n" + BODY).unanswered[0]
    assert routes(answered("job,step,machine,VGW01\n" + BODY, "VGW01")) == ROUTES
    assert routes(answered("job,Lfd,machine,time\nJ,2,A,1\nJ,1,B,2\n", "step")) == {"J": [{"B": 2}, {"A": 1}]}
    assert answered("job,machine,time,quantiy\nJ,A,1,3\n", "quantity").require().jobs[0].quantity == 3
    assert answered("job,tank,time,max\nJ,A,1,3\n", "max_time").require().jobs[0].operations[0].max_time == 3
    assert routes(answered("job,machine,Run time,Duration\nJ,A,1,3\n", "Duration")) == {"J": [{"A": 3}]}


def test_a_table_without_a_header_loses_no_row():
    assert routes(answered(BODY, "column A", "column C", "column D")) == ROUTES


def test_any_column_can_be_given_another_meaning():
    assert routes(read("job,machine,time,Real\nJ,A,1,3\n", columns={"Real": "time"})) == {"J": [{"A": 3}]}
    assert read("job,machine,time,qty\nJ,A,1,3\n", columns={"qty": "ignore"}).require().jobs[0].quantity == 1


def test_a_column_of_units():
    assert routes(read("job,machine,time,UoM\nJ,A,2,H\nJ,B,5,MIN\n")) == {"J": [{"A": 120}, {"B": 5}]}
    assert routes(read("job,machine,time,Unit\nJ,A,2,pcs\n")) == {"J": [{"A": 2}]}


def test_a_decimal_comma_without_quotes_is_not_taken_for_the_next_column():
    (fault,) = read("job,machine,time,quantity\nJ,A,2,\nK,A,1,5,\n").faults
    assert "row 3" in fault and "decimal comma" in fault


def test_alternatives_side_by_side():
    content = "job,step,machine,time,alt machine,alt time\nJ,1,A,1,B,2\nJ,2,B,3,,\n"
    assert routes(read(content)) == {"J": [{"A": 1, "B": 2}, {"B": 3}]}


def test_an_empty_job_is_not_filled_in_where_a_new_route_begins():
    assert read(CLEAN.replace("Shelf,1", ",1")).faults == ["shop.csv row 4: job is empty"]
