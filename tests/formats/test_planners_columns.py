"""Planners' columns are read as they are meant, or asked about. None that changes the answer is left out."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import zip_longest
from pathlib import Path

import pytest
from planners_files import ASKED, READ, REFUSED, TITLED, VERSIONS, in_short, read

from engine import solve
from engine.editing import read_tables, tables_of
from engine.formats import instance_to_csv_zip, read_files, read_paths


@pytest.mark.parametrize("name", READ)
def test_a_file_is_read_without_a_question(name):
    text, expected = READ[name]
    shop = read(text).require()
    assert in_short(shop) == expected
    assert read_files([("shop.zip", instance_to_csv_zip(shop))]) == shop


@pytest.mark.parametrize("name", TITLED)
def test_a_title_may_be_put_in_many_ways(name):
    row, expected, headers = TITLED[name]
    for header in headers.split(" | "):
        assert in_short(replace(read(f"{header} | {row}").require(), time_unit="")) == expected, header


@pytest.mark.parametrize("name", ASKED)
def test_a_doubt_is_asked_about_and_the_answer_is_used(name):
    text, answers, expected = ASKED[name]
    reading = read(text)
    for answer in answers:
        assert reading.shop is None and not reading.faults
        question = next(question for question in reading.questions if question.answer is None)
        assert answer in question.options and answer in " ".join(reading.unanswered)
        reading = read(text, **vars(reading.hints.answering(question, answer)))
    assert in_short(reading.require()) == expected


@pytest.mark.parametrize("name", REFUSED)
def test_a_fault_names_its_place_and_cause(name):
    text, cause = REFUSED[name]
    (fault,) = read(text).faults
    assert cause in fault


def test_a_routing_export_with_weekly_quantities():
    reading = read_paths([Path(__file__).parents[1] / "samples" / "routing-export.csv"])
    shop = reading.require()
    assert (len(shop.jobs), shop.operation_count, shop.demand_period, reading.questions) == (12, 72, "week", [])
    assert in_short(shop).startswith("P-1001 demand 250: Lathe 14/5/pc s5 > Mill 11/5/pc s20 > ")
    shown = [column.question.answer for column in reading.tables[0].columns]
    assert shown == ["job", "step", "machine", "setup", "per_piece", "demand"]


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("cadence", "'Cadence (pièces/h)' is a rate: 45 is read as 1.333 min a piece"),
        ("plain time beside setup and lot", "'Time' is read as the time for one piece"),
        ("a tank's position", "'Position' is where each machine stands"),
        ("a shared stem", "'CNC 1/2/3' is read as a choice of machines: CNC 1, CNC 2, CNC 3"),
        ("one machine with a slash", "'Wash/Dry' is read as one machine"),
        ("orders 1 and 2", "each order for a part is a job of its own: A 1, A 2"),
        ("a colour as the family", "'Colour' is read as the family"),
        ("a recipe", "the rows are the steps of one job, 'routing'"),
    ],
)
def test_what_is_not_obvious_has_a_note(name, note):
    assert any(note in said for said in read(READ[name][0]).notes)


def test_each_part_may_have_its_own_version():
    reading = read(VERSIONS + " | B,2,10,N,9", instance="A=2, B=1")
    assert in_short(reading.require()) == "A: O 4; B: M 1"
    assert reading.notes == ["routing.csv: of several routing versions, only these are used: 2 of A, 1 of B"]
    assert "choose one with --instance: 1 or 2" in read(VERSIONS, instance="3").unanswered[0]


def test_many_odd_rates_still_make_a_shop_that_can_be_solved():
    rates = (97, 101, 103, 107, 109, 113, 127, 131)
    reading = read("Part,Machine,Pcs/h" + "".join(f" | P{rate},M,{rate}" for rate in rates))
    assert float(solve(reading.require()).value) == pytest.approx(sum(60 / rate for rate in rates), abs=1e-5)
    assert any("rounded" in note for note in reading.notes)
    assert read("Part,Machine,Pcs/h | A,M,97").require().jobs[0].operations[0].times == {"M": Fraction(60, 97)}


@pytest.mark.parametrize(
    ("typed", "period"),
    [("Weekly", "week"), ("Woche", "week"), ("per day", "day"), ("mois", "month"), ("año", "year"), ("Qtr", "quarter")],
)
def test_a_period_may_be_typed_in_any_way(typed, period):
    shop = read(f"job,machine,time | A,M,1 || setting,value | Demand period,{typed}").require()
    tables = tables_of(shop) | {"shop": (("Shop", "", "", typed),)}
    assert shop.demand_period == read_tables(tables).instance.demand_period == period


def test_an_unknown_period_is_refused():
    (fault,) = read("job,machine,time | A,M,1 || setting,value | demand_period,fortnight").faults
    assert "'fortnight'; it must be one of day, week" in fault


@pytest.mark.parametrize("seed", range(4))
def test_any_mix_of_these_columns_and_answers_gives_a_shop_or_a_message(seed):
    chance = random.Random(seed)
    texts = [case[0] for cases in (READ, ASKED, REFUSED) for case in cases.values() if not set('";') & set(case[0])]
    columns = []
    for table in (table for text in texts for table in text.split(" || ")):
        columns += zip_longest(*(row.split(",") for row in table.split(" | ")), fillvalue="")

    def mixed(table):
        rows = [row.split(",") for row in table.split(" | ")]
        for title, *cells in chance.sample(columns, chance.randrange(4)):
            at = chance.randrange(len(rows[0]) + 1)
            for row, cell in zip(rows, [title, *chance.choices([*cells, "", "0"], k=len(rows) - 1)], strict=True):
                row[at : at + (seed % 2)] = [cell]
        return " | ".join(map(",".join, rows))

    for _ in range(150):
        reading = read(text := " || ".join(map(mixed, chance.choice(texts).split(" || "))))
        for _ in range(4):
            assert reading.shop or reading.faults or reading.unanswered
            if asked := [*reading.questions, *(c.question for table in reading.tables for c in table.columns)]:
                question = next((question for question in asked if question.answer is None), chance.choice(asked))
                answer = chance.choice([*question.options] or [""])
                reading = read(text, **vars(reading.hints.answering(question, answer)))


def test_a_bare_number_among_hours_has_a_note():
    assert any("as in row 3, is read in h" in note for note in read("Job,Machine,Time | A,Saw,2 h | B,Saw,30").notes)
