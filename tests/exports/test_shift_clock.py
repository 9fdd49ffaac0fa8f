import csv
import io
import random
from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction

import openpyxl
import pytest

from engine import CsvStyle, InputError, Instance, Job, Link, Operation, Variant, schedule_csv, solve, workbook
from engine.exports import clock_sentences, dispatch_page
from engine.exports.clock import Clock
from engine.exports.pauses import breaches
from engine.model.shifts import ROUND_THE_CLOCK, Shifts
from pages.shared.outputs import csv_style
from pages.shared.shifts import shifts_of
from pages.shared.state import Workspace

MONDAY = datetime(2030, 3, 4, 6)
ONE_SHIFT = CsvStyle(start=MONDAY, shifts=Shifts(1, 8, 5))


def hours(start=MONDAY, week=(2, 8, 5)):
    return Clock.starting(start, "h", Shifts(*week))


def line(*steps, buffers="blocking", links=()):
    """One part at a time, in hours. A step is a time, or a time and a `max_time`."""
    pairs = [step if isinstance(step, tuple) else (step, None) for step in steps]
    route = tuple(Operation({f"M{at}": Fraction(time)}, most) for at, (time, most) in enumerate(pairs, 1))
    shop = Instance(tuple(next(iter(step.times)) for step in route), (Job("Lid", route),), time_unit="h", links=links)
    return solve(shop, Variant(buffers=buffers, height=1))


@pytest.mark.parametrize(
    ("clock", "time", "as_end", "as_start"),
    [
        (hours(), 15, "Mon 04 21:00", "Mon 04 21:00"),
        (hours(), 16, "Mon 04 22:00", "Tue 05 06:00"),
        (hours(), 80, "Fri 08 22:00", "Mon 11 06:00"),
        (hours(), -1, "Fri 01 21:00", "Fri 01 21:00"),
        (hours(datetime(2030, 3, 7, 6)), 33, "Mon 11 07:00", "Mon 11 07:00"),
        (hours(datetime(2030, 3, 9, 6)), 1, "Mon 11 07:00", "Mon 11 07:00"),
        (hours(datetime(2030, 3, 10, 6)), 16, "Mon 11 22:00", "Tue 12 06:00"),
        (hours(datetime(2030, 3, 4, 22), (1, 8, 5)), 3, "Tue 05 01:00", "Tue 05 01:00"),
        (hours(datetime(2030, 3, 4, 22), (1, 8, 5)), 40, "Sat 09 06:00", "Mon 11 22:00"),
        (hours(week=(3, 8, 5)), 24, "Tue 05 06:00", "Tue 05 06:00"),
        (hours(week=(3, 8, 5)), 120, "Sat 09 06:00", "Mon 11 06:00"),
        (hours(week=(2, 7.5, 6)), 90, "Sat 09 21:00", "Mon 11 06:00"),
    ],
)
def test_the_clock_pauses_outside_the_shifts(clock, time, as_end, as_start):
    shown = clock.at(Fraction(time), Fraction(time - 1)), clock.at(Fraction(time))
    assert [f"{moment:%a %d %H:%M}" for moment in shown] == [as_end, as_start]


def test_what_takes_no_time_does_not_end_before_it_starts():
    assert hours().at(Fraction(16), Fraction(16)) == hours().at(Fraction(16))


def test_a_night_shift_belongs_to_the_day_on_which_it_begins():
    assert hours(datetime(2030, 3, 4, 22), (1, 8, 5)).day_of(Fraction(5)) == MONDAY.date()


@pytest.mark.parametrize("seed", range(30))
def test_the_clock_agrees_with_a_walk_through_the_calendar(seed):
    rng = random.Random(seed)
    week = rng.randint(1, 3), rng.choice([1, 6, 8, 8]), rng.randint(1, 7)
    start = datetime(2030, 3, rng.randint(1, 7), rng.randrange(24))
    clock, days = hours(start, week), (start + timedelta(day) for day in range(30))
    worked = [day + timedelta(hours=at) for day in days if day.weekday() < week[2] for at in range(week[0] * week[1])]
    assert [clock.at(Fraction(time)) for time in range(len(worked))] == worked
    stops = [time for time in range(1, len(worked)) if worked[time] - worked[time - 1] > timedelta(hours=1)]
    assert clock.pauses == bool(stops)
    for time in range(stops[-1] if stops else 0):
        assert clock.next_pause(Fraction(time)) == next(stop for stop in stops if stop > time)
        assert timedelta(hours=int(time + clock.paused(Fraction(0), Fraction(time), False))) == worked[time] - worked[0]


def test_the_schedules_file_follows_the_shifts():
    rows = list(csv.DictReader(schedule_csv(line(8, 3), 1, ONE_SHIFT).splitlines()))
    assert [(row["start_at"][8:16], row["leave_at"][8:16]) for row in rows] == [
        ("04 06:00", "04 14:00"),
        ("05 06:00", "05 09:00"),
    ]
    never_stops = replace(ONE_SHIFT, shifts=None)
    always = replace(ONE_SHIFT, shifts=ROUND_THE_CLOCK)
    assert schedule_csv(line(8, 3), 30, always) == schedule_csv(line(8, 3), 30, never_stops)
    assert clock_sentences(line(5, (4, 5)), 3, always) == clock_sentences(line(5, (4, 5)), 3, never_stops) == []


def test_a_pause_that_breaks_a_maximum_time_is_named_in_every_file():
    result = line(5, (4, 5))
    week, warning = clock_sentences(result, 1, ONE_SHIFT)
    assert "1 shift of 8 h from Monday to Friday, 06:00 to 14:00" in week and "the whole shop pauses" in week
    assert "Lid no. 1, step 2 on M2 (at most 5 h), Mon 4 Mar 14:00 to Tue 5 Mar 06:00." in warning
    summary = openpyxl.load_workbook(io.BytesIO(workbook(result, 1, ONE_SHIFT)))["Summary"]
    assert {week, warning} <= {value for _, value in summary.values}
    page = dispatch_page(result, 1, ONE_SHIFT)
    assert page.count(warning) == page.count(week) == 2
    assert page.count("the next pause breaks a maximum time") == 1


@pytest.mark.parametrize(
    ("steps", "buffers", "caught"),
    [
        ((5, (4, 20)), "blocking", []),  # four hours and a night of sixteen
        ((5, (4, 19)), "blocking", [2]),
        ((5, (4, 5)), "unlimited", []),  # the rule is not in force
        ((5, (3, 3)), "blocking", []),  # it is taken out at the close
        ((8, (3, 3)), "blocking", []),  # it goes in the next morning
        (((8, 8), (3, 3)), "blocking", [1]),  # it spends the night in one bath or the other
        ((5, 3), "no-wait", []),
        ((8, 3), "no-wait", [1]),
        ((5, 2, 4), "no-wait", [3]),
    ],
)
def test_only_a_pause_that_does_harm_is_warned_of(steps, buffers, caught):
    assert [each.row.step for each in breaches(line(*steps, buffers=buffers), 1, hours(week=(1, 8, 5)))] == caught


def test_a_weekend_breaks_what_a_night_does_not_and_only_the_first_few_are_named():
    _, warning = clock_sentences(line((9, 30)), 5, ONE_SHIFT)
    assert "1 case: Lid no. 5, step 1 on M1 (at most 30 h), Fri 8 Mar 14:00 to Mon 11 Mar 06:00." in warning
    _, warning = clock_sentences(line((9, 10)), 5, ONE_SHIFT)
    assert "5 cases" in warning and "no. 3" in warning and "no. 4" not in warning and "and 2 more" in warning


@pytest.mark.parametrize(("most", "broken"), [(24, False), (23, True)])
def test_a_pause_may_break_a_maximum_lag(most, broken):
    result = line(8, 3, buffers="unlimited", links=(Link(("Lid", 2), ("Lid", 1), Fraction(-most)),))
    assert ["maximum lag" in each for each in clock_sentences(result, 1, ONE_SHIFT)[1:]] == [True] * broken


def test_a_start_on_a_day_off_is_said():
    (week,) = clock_sentences(line(1), 1, replace(ONE_SHIFT, start=datetime(2030, 3, 9, 6)))
    assert week.endswith("Saturday is a day off, so work begins on Monday 11 Mar 2030.")


@pytest.mark.parametrize(("stored", "week"), [(7.5, (2, 7.5)), (12.0, (2, 12)), (24.0, (1, 24)), (1e4, (2, 8))])
def test_an_older_workspace_opens_with_any_shift_and_keeps_its_clock_times(stored, week):
    workspace = Workspace(
        line(1).instance, {}, view={"shift-hours": stored, "clock": True, "clock-start": MONDAY.isoformat()}
    )
    assert shifts_of(workspace) == Shifts(*week)
    assert (csv_style(workspace).start, csv_style(workspace).shifts) == (MONDAY, None)


def test_shifts_that_do_not_fit_into_a_day_are_refused():
    with pytest.raises(InputError, match="3 shifts of 10 hours do not fit"):
        csv_style(
            Workspace(
                line(1).instance,
                {},
                view={"clock": True, "calendar": "shifts", "shifts-per-day": 3, "shift-hours": 10.0},
            )
        )
