"""Units, stores, pools and lots in the files that an analyst takes away."""

import csv
import io
from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from functools import cache
from itertools import pairwise

import openpyxl
import pytest

from engine import Instance, Job, Operation, Pool, Store, operations_table, solve
from engine.analysis.headline import headline
from engine.cli.text import report
from engine.examples import load_example
from engine.exports import CsvStyle, holds_csv, html_report, moves_csv, schedule_csv, workbook
from tests.solvers.tiny_shops import real_shop

REPETITIONS = 30


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def sheets(result):
    book = openpyxl.load_workbook(io.BytesIO(workbook(result)))
    return {sheet.title: [[cell.value for cell in row] for row in sheet.rows] for sheet in book}


@cache
def solved(example):
    return solve(load_example(example), time_limit=2)


@cache
def lids():
    """A lot of 10 takes 2 + 10 x 1 on one of two mills, with an operator. So a cycle of 6 makes 10 pieces."""
    mill = Operation({"Mill": Fraction(2)}, per_piece={"Mill": Fraction(1)})
    job = Job("Lid", (mill, Operation({"Pack": Fraction(1)})), lot=10, family="Steel")
    shop = Instance(("Mill", "Pack"), (job,), time_unit="min", units={"Mill": 2}, pools=(Pool("Hand", 2, ("Mill",)),))
    return solve(replace(shop, stores=(Store("Rack", 3, before=("Pack",)),)))


def busy_times(rows):
    """What each unit and member does, by the schedule's CSV alone."""
    busy, flows = defaultdict(list), defaultdict(list)
    for row in rows:
        arrive, start, end, leave = (float(row[column]) for column in ("arrive", "start", "end", "leave"))
        setup = [float(row[column]) for column in ("setup_start", "setup_end") if row.get(column)]
        busy[f"{row['machine']} {row['unit']}"].append((min([arrive, *setup]), leave))
        for column, stay in (("run_by", (start, end)), ("set_up_by", tuple(setup))):
            for member in filter(None, row.get(column, "").split(", ")):
                busy[member].append(stay)
        for member in filter(None, row.get("carried_by", "").split(", ")):
            flows[member, row["job"], row["copy"], row["repetition"]] += [arrive, leave]
    for (member, *_), times in flows.items():
        busy[member].append((min(times), max(times)))
    return busy


def assert_one_thing_at_a_time(busy, counts):
    for name, stays in busy.items():
        resource, number = name.rsplit(" ", 1)
        assert 1 <= int(number) <= counts[resource]
        lasting = sorted(stay for stay in stays if stay[1] > stay[0])
        assert all(a[1] <= b[0] + 1e-8 for a, b in pairwise(lasting)), name


def test_no_unit_place_or_member_is_in_two_places_at_once():
    seen = set()
    for seed in range(150):
        shop, variant = real_shop(seed)
        if not (result := solve(shop, variant, time_limit=0.3, workers=1)).schedule:
            continue
        counts = {machine: shop.units.get(machine, 1) for machine in shop.machines}
        counts |= {pool.name: pool.count for pool in shop.pools} | {s.name: s.places for s in variant.stores_of(shop)}
        rows, held = rows_of(schedule_csv(result, REPETITIONS)), defaultdict(list)
        assert_one_thing_at_a_time(busy_times(rows), counts)
        holds = rows_of(holds_csv(result, REPETITIONS))
        for hold in (hold for hold in holds if hold["member"]):
            held[f"{hold['resource']} {hold['member']}"].append((float(hold["start"]), float(hold["end"])))
        assert_one_thing_at_a_time(held, counts)
        for row in (row for row in rows if float(row["end"]) > float(row["start"])):
            step = next(job for job in shop.jobs if job.name == row["job"]).operations[int(row["step"]) - 1]
            due = {*step.needs, *(pool.name for pool in shop.pools if row["machine"] in pool.runs)}
            assert {member.split()[0] for member in row.get("run_by", "").split(", ") if member} == due
        waited = sum(float(hold["end"]) - float(hold["start"]) for hold in holds if hold["purpose"] == "waits")
        assert sum(float(row.get("store_wait", 0)) for row in rows) == pytest.approx(waited)
        seen |= {hold.purpose for hold in result.schedule.holds}
        seen |= {"members take turns" for hold in result.schedule.holds if hold.member and hold.member.size > 1}
        seen |= {"units take turns" for use in result.schedule.operations if use.unit.size > 1}
    assert seen == {"runs", "sets_up", "carries", "waits", "members take turns", "units take turns"}


def test_twins_take_turns_in_the_table():
    mills = operations_table(lids(), 4).query("machine == 'Mill'")
    assert list(mills["unit"]) in ([1, 2, 1, 2], [2, 1, 2, 1]) and mills["unit"].dtype == int
    assert sorted(mills["run_by"]) == ["Hand 1", "Hand 1", "Hand 2", "Hand 2"]
    assert mills["setup_start"].isna().all()


def test_new_columns_come_after_the_clock_times():
    text = schedule_csv(solved("machining-cell"), 1, CsvStyle(start=datetime(2030, 1, 1)))
    assert text.splitlines()[0].endswith(
        ",critical,arrive_at,start_at,end_at,leave_at,unit,store,store_wait,"
        "setup_start,setup_end,run_by,set_up_by,carried_by,setup_start_at,setup_end_at"
    )
    for row in rows_of(text):
        assert bool(row["setup_start_at"]) == (row["set_up_by"] == "Setter 1") == (row["setup"] != "0")


def test_the_robot_fetches_a_part_from_the_unit_that_it_is_in():
    result = solved("nickel-line")
    units = {(r["job"], int(r["step"]), r["repetition"]): r["unit"] for r in rows_of(schedule_csv(result, 4))}
    assert set(units.values()) == {"1", "2"}
    for move in rows_of(moves_csv(result, 4)):
        ends = [units.get((move["job"], int(move["step"]) + shift, move["repetition"]), "1") for shift in (-1, 0)]
        assert [move["from_unit"], move["to_unit"]] == ends


def test_throughput_counts_pieces_and_work_in_progress_lots():
    _, throughput, wip, _ = headline(lids())
    assert (throughput.figure, throughput.note) == ("100", "pieces per hour")
    assert (wip.figure, wip.note.split(". ")[0]) == ("2.17", "lots on average, peak 3")  # 13 min over a cycle of 6
    summary = dict(sheets(lids())["Summary"])
    assert (summary["Lots in a set"], summary["Pieces in a set"]) == (1, 10)
    assert summary["Throughput (pieces per time unit)"] == pytest.approx(10 / 6)


def test_the_workbook_and_the_report_give_the_shop_with_the_times_of_its_lots():
    book = sheets(lids())
    assert book["Routes"][:2] == [
        ["job", "quantity", "step", "machine", "time", "max_time", "lot", "per_piece", "family"],
        ["Lid", 1, 1, "Mill", 12, None, 10, 1, "Steel"],
    ]
    assert (book["Units"][1:], book["Stores"][1:]) == ([["Mill", 2]], [["Rack", 3, "any machine", "Pack"]])
    assert book["Pools"][1][:3] == ["Hand", 2, "Mill"]
    assert book["Store fill"][1] == ["Rack", 3, 0, 0, 0]
    assert [(row[0], row[1], *row[-2:]) for row in book["Machine use"][1:]] == [
        ("Mill", 1, "machine", 2),
        ("Pack", pytest.approx(1 / 6), "machine", 1),
        ("Rack", 0, "store", 3),
        ("Hand", 1, "pool", 2),
    ]
    page = html_report(lids())
    assert all(f"<summary>{title}</summary>" in page for title in ("Units", "Stores", "Pools", "Stores and pools"))


def test_the_command_line_names_units_and_members():
    lines = [" ".join(line.split()) for line in report("lids.json", lids(), in_detail=True).splitlines()]
    facts = ["units: 2 x Mill", "stores: Rack (3 places)", "pools: 2 x Hand", "part set: 10 pieces in 1 lot"]
    assert lines[2:6] == facts
    assert "job copy step machine arrive start end leave critical unit" in lines
    assert any(line.startswith("Hand 1 runs Lid 1 1 0 12") for line in lines)
    assert lines[-1].startswith("Units and members take turns")
