"""What a plan means for a period, what other lots would do, and the command line."""

import json
from dataclasses import replace
from fractions import Fraction
from io import BytesIO

import openpyxl
import pytest

from engine import Job, plan, solve, variant_of
from engine.charts.lots import lots_chart
from engine.cli import main
from engine.formats import instance_to_json
from engine.planning.lots import Capacity, point_of
from engine.planning.outcome import Outcome
from engine.planning.sizes import Demand
from engine.planning.tables import jobs_table, needs_table, resources_table, verdict
from tests.planning.test_plan import per_piece, press, whole

WEEKLY = {"time_unit": "min", "demand_period": "week"}


def outcome(shop, available, **rules):
    return Outcome(plan(shop, available, variant_of(shop, **rules)), Fraction(available))


def test_the_hours_of_each_resource_add_up_to_the_working_time():
    lid, cap = press().jobs
    jobs = (replace(lid, operations=(*lid.operations, per_piece("Pack", 1))), cap)
    found = outcome(replace(press(**WEEKLY), machines=("Pack", "Press"), jobs=jobs), 600, takt=300)
    # Two cycles a week: 400 of work and 60 of changeovers on the press, and 100 of packing.
    assert resources_table(found).rows == [
        ("Press", Fraction(400, 60), 1, 0, Fraction(140, 60)),
        ("Pack", Fraction(100, 60), 0, 0, Fraction(500, 60)),
    ]
    assert [row[:5] for row in jobs_table(found).rows] == [("Lid", 100, 50, 1, 100), ("Cap", 50, 25, 1, 50)]
    assert verdict(found) == [
        "Yes: the demand fits into 10 h a week, if every product is made every 5 h of working time."
    ]


def test_a_shop_with_time_to_spare_is_not_shown_as_full():
    found = outcome(press(**WEEKLY), 6000, setups="none")
    assert found.cycle == 6 and found.needed == 600
    assert found.budgets[0].spare == 5400
    assert "demand is made after 10 h, in 100 cycles" in verdict(found)[1]
    assert "well above the demand for Cap" in verdict(found)[2]


def test_a_cycle_longer_than_the_period_is_met_only_on_average():
    assert "once in 3 weeks" in verdict(outcome(press(**WEEKLY), 410))[1]


def test_the_lots_of_the_file_may_miss_the_demand():
    found = Outcome(solve(press()), Fraction(500))
    assert (found.cycle, found.needed, found.meets_demand) == (36, 3600, False)


def test_longer_lots_need_less_time_and_more_stock_and_lead_time():
    found, capacity = outcome(press(), 500), Capacity(Demand(press(), Fraction(500)), variant_of(press()))
    curve, point = capacity.curve(Fraction(150)), point_of(found)
    # Each lot is in the shop for 60 of 150: 45 pieces, of which half wait and 0.4 are in work.
    assert point == (150, 500, "Press", Fraction(81, 2), 210)
    assert point in curve
    assert curve[0].needed > 700 and 400 < curve[-1].needed < 430
    assert [each.lead_time for each in curve] == sorted(each.lead_time for each in curve)
    chart = lots_chart(press(), Fraction(500), curve, point)
    assert [trace.y for trace in chart.data if trace.name == "This plan"] == [(500,), (40.5,), (210,)]
    assert chart.layout.shapes[0].y0 == 500


def test_without_a_plan_each_resource_has_its_missing_time():
    assert needs_table(Capacity(Demand(press(), Fraction(380)), variant_of(press()))).rows == [("Press", 400, 430, 50)]


def run(tmp_path, capsys, shop, *flags):
    (file := tmp_path / "shop.json").write_text(instance_to_json(shop))
    status = main(["plan", str(file), *flags])
    return status, capsys.readouterr()


def test_the_json_line_is_that_of_solve_with_the_jobs(tmp_path, capsys):
    shop = replace(press(), jobs=(*press().jobs, Job("Old", (whole("Press", 1),), demand=0)))
    status, said = run(tmp_path, capsys, shop, "--available", "500", "--json", "--csv", str(tmp_path / "out.csv"))
    line = json.loads(said.out)
    assert (status, line["status"], line["value_exact"], len(line["operations"])) == (0, "optimal", "150", 2)
    assert [tuple(job.values()) for job in line["jobs"]] == [("Lid", 1, 30), ("Cap", 1, 15), ("Old", 0, 1)]
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 3


def test_the_exit_status_tells_no_from_bad_input(tmp_path, capsys):
    status, said = run(tmp_path, capsys, press(), "--available", "380", "--json")
    line = json.loads(said.out)
    assert (status, line["status"], line["value"], line["jobs"]) == (1, "infeasible", None, [])
    assert line["message"].startswith("Press needs")
    without = replace(press(), jobs=tuple(replace(job, demand=None) for job in press().jobs))
    status, said = run(tmp_path, capsys, without, "--available", "380")
    assert status == 2 and "no job has a demand" in said.err


def test_the_text_has_the_lots_and_the_spare_time(tmp_path, capsys):
    status, said = run(tmp_path, capsys, press(**WEEKLY), "--available", "500")
    rows = [line.split() for line in said.out.splitlines()]
    assert status == 0 and "every product is made every 2.5 h" in said.out
    assert ["Lid", "100", "30", "1", "100", "1"] in rows and ["Press", "6.67", "1.67", "0", "0"] in rows


def test_a_plan_is_handed_out_in_one_command(tmp_path, capsys):
    lid, cap = press().jobs
    shop = replace(press(**WEEKLY), jobs=(replace(lid, operations=(per_piece("Press", 2, 10, max_time=70),)), cap))
    files = {flag: tmp_path / f"out{flag}" for flag in ("--dispatch-csv", "--dispatch-html", "--html", "--excel")}
    flags = ["--available", "500", "--cycles", "4", "--start", "2030-03-04T06:00", "--shifts", "1x0.75x5"]
    status, said = run(tmp_path, capsys, shop, *flags, *(str(word) for pair in files.items() for word in pair))
    assert status == 0 and "warning: A pause breaks a maximum time" in said.err
    assert files["--dispatch-csv"].read_text(encoding="utf-8").count(",changeover,") == 8
    assert "1 shift of 0.75 h from Monday to Friday" in files["--dispatch-html"].read_text(encoding="utf-8")
    report = files["--html"].read_text(encoding="utf-8")
    assert report.index("Yes: the demand fits") < report.index("Plan by job") < report.index("Gantt chart")
    assert "the whole shop pauses" in report
    assert "Plan by resource" in openpyxl.load_workbook(BytesIO(files["--excel"].read_bytes())).sheetnames


def test_shifts_need_a_start_and_must_fit_into_a_day(tmp_path, capsys):
    status, said = run(tmp_path, capsys, press(**WEEKLY), "--available", "500", "--shifts", "2x8x5")
    assert status == 2 and "add --start" in said.err
    with pytest.raises(SystemExit):
        run(tmp_path, capsys, press(**WEEKLY), "--available", "500", "--shifts", "3x9x5")
    assert "3 shifts of 9 hours do not fit into a day" in capsys.readouterr().err


def test_a_shop_without_lots_or_a_unit_is_told_in_pieces_and_time_units():
    found = outcome(press(whole), 500)
    assert list(jobs_table(found).columns)[1:3] == ["Demand", "Pieces a cycle"]
    assert [row[:3] for row in jobs_table(found).rows] == [("Lid", 100, 30), ("Cap", 50, 15)]
    assert "fits into 500 time units a period" in verdict(found)[0]
