import csv
import io
import re
from collections import Counter
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from itertools import pairwise

import openpyxl
import pytest

from engine import CsvStyle, InputError, Instance, Job, Operation, Pool, Robot, Variant, solve, workbook
from engine.analysis.tasks import ROBOT, Action, Remark, task_lists
from engine.exports import dispatch_csv, dispatch_page
from engine.exports.dispatch import dispatch_of
from engine.exports.dispatch_lines import screen_rows
from engine.exports.dispatch_periods import Window, batch_for, batch_words
from engine.exports.dispatch_rows import numbers_in_words
from engine.formats.tidy import operation_rows
from engine.model.check.machines import MachineCheck
from engine.model.check.rows import Rows
from engine.model.shifts import Shifts
from tests.solvers.tiny_shops import real_shop, seeds, tiny_shop

STYLE = CsvStyle(start=datetime(2030, 3, 4, 6), shifts=Shifts(1, 8, 5))


def step(machine, time, setup=0):
    return Operation({machine: Fraction(time)}, setup={machine: Fraction(setup)} if setup else {})


def shop(*jobs, **more):
    machines = dict.fromkeys(machine for job in jobs for each in job.operations for machine in each.times)
    return Instance(tuple(machines), jobs, **{"name": "Works", "time_unit": "min", **more})


def rows(result, cycles, *columns, style=STYLE):
    listed = csv.DictReader(dispatch_csv(result, cycles, style).splitlines())
    return [tuple(row[column] for column in columns) for row in listed]


def test_a_run_is_one_row_and_each_changeover_has_its_own():
    jobs = Job("Lid", (step("Saw", 10, 5),), 3, lot=20), Job("Box", (step("Saw", 40, 15),))
    result = solve(shop(*jobs, pools=(Pool("Setter", sets_up=("Saw",)),)))
    listed = rows(result, 2, "list", "task", "changed_from", "job", "pieces", "by", "start", "end")
    saw = [(*row[1:6], float(row[7]) - float(row[6])) for row in listed if row[0] == "Saw"]
    assert saw[0][:2] == ("changeover", "")
    assert set(saw[1:]) == {
        ("work", "", "Lid", "60", "", 30),
        ("changeover", "Lid", "Box", "", "Setter", 15),
        ("work", "", "Box", "1", "", 40),
        ("changeover", "Box", "Lid", "", "Setter", 5),
    }
    changeovers = {name: [row[6:] for row in listed if row[:2] == (name, "changeover")] for name in ("Saw", "Setter")}
    assert changeovers["Saw"] == changeovers["Setter"] and len(changeovers["Saw"]) == 4


def test_twins_take_turns_and_the_lists_say_which_one_is_next():
    result = solve(shop(Job("Lid", (step("Saw", 5), step("CNC", 10)), lot=2), units={"CNC": 2}))
    assert rows(result, 3, "list", "lot_numbers", "start", "end", "comes_from", "goes_to") in (
        [("Saw", "1 to 3", "0", "15", "", "CNC 1 / CNC 2"), *twins]
        for twins in (
            [("CNC 1", "1, 3", "5", "25", "Saw", ""), ("CNC 2", "2", "10", "20", "Saw", "")],
            [("CNC 1", "2", "10", "20", "Saw", ""), ("CNC 2", "1, 3", "5", "25", "Saw", "")],
        )
    )


def test_pieces_at_an_even_pace_share_a_row_for_each_day():
    result = solve(shop(Job("Lid", (step("Saw", 60), step("Pack", 20)))))
    assert rows(result, 12, "list", "lot_numbers", "start_at", "end_at", "note") == [
        ("Saw", "1 to 8", "2030-03-04 06:00:00", "2030-03-04 14:00:00", ""),
        ("Saw", "9 to 12", "2030-03-05 06:00:00", "2030-03-05 10:00:00", ""),
        ("Pack", "1 to 7", "2030-03-04 07:00:00", "2030-03-04 13:20:00", "20 min each, one every 60 min."),
        ("Pack", "8 to 12", "2030-03-05 06:00:00", "2030-03-05 10:20:00", "20 min each, one every 60 min."),
    ]
    assert dispatch_of(result, 12, STYLE).notes[0] == (
        "The shop starts empty, makes 12 parts (12 cycles), and runs empty again. The last part enters Tue 5 Mar "
        "09:00, and all is finished Tue 5 Mar 10:20. A shop that stays full makes as much every 12 working hours."
    )


@pytest.mark.parametrize(
    ("demand", "period", "cycles"),
    [
        (None, "", [None, None]),
        (45, "", [None, None]),
        (45, "week", [1, 5]),
        (20, "day", [2, 10]),
        (21, "day", [None, None]),
    ],
)
def test_a_period_has_the_cycles_for_its_demand_if_they_are_finished_within_it(demand, period, cycles):
    result = solve(shop(Job("Lid", (step("Saw", 230),), lot=10, demand=demand), demand_period=period))
    assert [batch_for(each, result, STYLE.clock(result)) for each in ("day", "week")] == cycles


def test_the_lists_of_a_shop_that_runs_on_join_up():
    # A lot enters every 700 of the week's 2400, and is finished 1200 later.
    lid = Job("Lid", (step("Saw", 700), step("Mill", 500)), lot=10, demand=34)
    result = solve(shop(lid, demand_period="week"))
    windows = [Window("week", number, Fraction(2400)) for number in (1, 2)]
    first, second = (dispatch_of(result, each.cycles(result), STYLE, each) for each in windows)
    lots = [[[entry.lot_numbers for entry in each.entries] for each in week.lists] for week in (first, second)]
    assert lots == [[["1", "2", "3", "4"], ["1", "2", "3"]], [["4", "5", "6", "7"], ["3", "4", "5", "6"]]]
    assert "It finishes 20 pieces; a full shop finishes 34 a week on average, and the demand is 34." in first.notes[0]
    assert first.notes[0].endswith("For this week's demand, stock must supply 14 of Lid.")
    assert "It finishes 40 pieces" in second.notes[0] and "stock" not in second.notes[0]
    assert second.period == "Monday 11 Mar 2030 to Friday 15 Mar 2030"


def test_a_period_says_how_much_its_whole_cycles_make_beyond_the_demand():
    result = solve(shop(Job("Lid", (step("Saw", 230),), lot=10, demand=45), demand_period="week"))
    assert "demand of 45. Whole cycles make 5 more" in batch_words("week", result, STYLE.clock(result), 5)


@pytest.mark.parametrize("most", [5, 8, 9, 18])
def test_every_period_whose_cycles_can_be_listed_is_offered(most):
    result, first = solve(shop(Job("Lid", (step("Saw", 1150),)))), Window("week", 1, Fraction(2400))
    last = first.last_number(result, most)
    assert first._replace(number=last).cycles(result) <= most < first._replace(number=last + 1).cycles(result)


def test_on_screen_only_the_first_row_of_a_day_has_its_date():
    dispatch = dispatch_of(solve(shop(Job("Lid", (step("Saw", 120),)), Job("Box", (step("Saw", 120),)))), 3, STYLE)
    headings, listed = screen_rows(dispatch, dispatch.lists[0])
    assert headings[:2] == ["Date", "From"]
    assert [row[0] for row in listed] == ["4 Mar", "", "", "", "5 Mar", ""] and listed[-1][1] == "Tue 08:00"


def test_the_robot_has_its_moves_and_its_empty_trips():
    result = solve(shop(Job("Lid", (step("Saw", 3),)), robot=Robot(empty=Fraction(1))), Variant(robot=True, height=1))
    listed = rows(result, 2, "list", "task", "comes_from", "goes_to", "start", "end")
    assert [row[1:] for row in listed if row[0] == "Robot"][:4] == [
        ("move", "In", "Saw", "0", "1"),
        ("move", "Saw", "Out", "4", "5"),
        ("empty trip", "Out", "In", "5", "6"),
        ("move", "In", "Saw", "6", "7"),
    ]


def test_a_makespan_is_listed_once_and_its_first_changeover_is_due_before_the_start():
    result = solve(shop(Job("Lid", (step("Saw", 10, 5),))), Variant(objective="makespan", setups="anticipatory"))
    assert rows(result, 9, "task", "start", "end", "note", style=CsvStyle()) == [
        ("changeover", "0", "0", "Have it done before the start."),
        ("work", "0", "10", ""),
    ]
    assert re.findall(r"class='day'><th[^>]*>(.*?)<", dispatch_page(result, 1, STYLE)) == [
        "Before the start",
        "Monday 4 Mar 2030",
    ]


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        ([], ""),
        ([4], "4"),
        ([1, 2, 3, 7], "1 to 3, 7"),
        ([1, 3, 5, 7, 9, 10], "1, 3 ... 9, 10"),
        ([3, 1, 2], "3, 1 to 2"),
    ],
)
def test_lot_numbers_in_words(numbers, words):
    assert numbers_in_words(numbers) == words


def test_the_page_repeats_its_head_and_keeps_names_as_text():
    def page(name):
        jobs = Job(name, (step(name, 10, 5), step("Pack", 5))), Job("Box", (step(name, 10, 5),))
        return dispatch_page(solve(shop(*jobs, name=name, pools=(Pool(f"{name}s", runs=(name,)),))), 2, STYLE)

    usual, awkward = page("Saw"), page("</td><script>'\"")
    assert re.findall("<[^>]*>", awkward) == re.findall("<[^>]*>", usual)
    assert "<script" not in usual and "starts empty" in usual
    heads = re.findall("<thead>(.*?)</thead>", usual, re.DOTALL)
    assert len(heads) == 3 and all("Saw<br>Monday 4 Mar 2030" in head for head in heads)


def test_the_workbook_has_the_lists_for_their_own_period():
    result = solve(shop(Job("Lid", (step("Saw", 60),))))
    book = openpyxl.load_workbook(io.BytesIO(workbook(result, 1, dispatch=dispatch_of(result, 10, STYLE))))
    header, *listed = book["Dispatch"].values
    assert [(row[header.index("pieces")], row[-1]) for row in listed] == [
        (8, datetime(2030, 3, 4, 14)),
        (2, datetime(2030, 3, 5, 8)),
    ]
    with pytest.raises(InputError, match="cycles is 0"):
        dispatch_csv(result, 0)


def check_machine(result, tasks):
    """Each changeover leads from the last state to the next, and takes as long as the shop says."""
    setup = MachineCheck(Rows(result.instance, result.variant, result.schedule)).setup
    here = {row.key[::2]: row.key for row in result.schedule.operations if row.machine == tasks[0].machine.name}
    state, changed = None, False
    for task in tasks:
        key = here[task.job, task.step]
        if task.action == Action.CHANGEOVER and state:
            assert task.former == state[::2] or not setup(state, here[task.former])
            assert task.end - task.start == setup(here[task.former], key)
        elif task.action == Action.WORK and state:
            assert state == key if changed else not setup(state, key)
        elif task.action == Action.WORK:
            assert not any(row.setup for row in result.schedule.operations if row.machine == task.machine.name)
        state, changed = key, task.action == Action.CHANGEOVER
    works = [task for task in tasks if task.action == Action.WORK]
    assert all(before.leave <= after.arrive for before, after in pairwise(works))
    for before, after in pairwise(task for task in tasks if task.remark != Remark.BEFOREHAND):
        assert before.leave is None or before.leave <= after.start
        if result.variant.setups == "anticipatory" and after.arrive is not None:
            assert before.end <= after.arrive
        if before.remark == Remark.LOADED and after.action == Action.WORK:
            assert after.arrive <= before.start


def check_lists(result, cycles):
    lists = task_lists(result, cycles)
    for station, tasks in lists.items():
        timed = [task for task in tasks if task.remark != Remark.BEFOREHAND]
        assert all(before.end <= after.start for before, after in pairwise(timed)), station
        assert all(task in lists[task.machine] for task in tasks if task.machine)
        assert all(task in lists[member] for task in tasks for member in task.by)
        if station.kind == "machine":
            check_machine(result, tasks)
            setters = [pool.name for pool in result.instance.pools if station.name in pool.sets_up]
            changeovers = [task for task in timed if task.action == Action.CHANGEOVER and task.end > task.start]
            assert all([member.name for member in task.by] == setters for task in changeovers)
    works = [t for each, tasks in lists.items() for t in tasks if each.kind == "machine" and t.action == Action.WORK]
    assert sorted((*t.lot, t.step, t.machine.name, t.machine.unit, t.start, t.end) for t in works) == sorted(
        (*row[:2], row[4], *row[2:4], row[12], *row[6:8]) for row in operation_rows(result, cycles)
    )
    of_lot = {(task.lot, task.step): task for task in works}
    for task in works:
        if before := of_lot.get((task.lot, task.step - 1)):
            assert (before.target[0], task.source[0]) == (task.machine, before.machine)
    moves = lists.get(ROBOT, [])
    assert sum(task.action == Action.MOVE for task in moves) == cycles * len(result.schedule.moves)
    for before, after in pairwise(moves):
        assert not result.instance.robot.travel(before.target[0].name, after.source[0].name)


@pytest.mark.parametrize("make", [tiny_shop, real_shop])
@pytest.mark.parametrize("seed", seeds(40))
def test_the_lists_of_a_random_shop_fit_together(make, seed):
    instance, variant = make(seed)
    result = solve(replace(instance, time_unit="h"), variant, time_limit=1)
    for cycles in ((1, 2, 5) if variant.cyclic else (1,)) if result.schedule else ():
        check_lists(result, cycles)
        made = Counter()
        for kind, task, job, number, pieces in rows(result, cycles, "kind", "task", "job", "step", "pieces"):
            if (kind, task) == ("machine", "work"):
                made[job, int(number)] += int(pieces)
        assert made == {
            (job.name, at + 1): cycles * job.quantity * job.lot
            for job in instance.jobs
            for at in range(len(job.operations))
        }
        assert dispatch_page(result, cycles, STYLE).count("<section") == len(task_lists(result, cycles))
