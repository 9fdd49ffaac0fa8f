import io
from dataclasses import replace
from fractions import Fraction

import pandas as pd
import pytest

from engine import (
    InputError,
    Instance,
    Move,
    Result,
    RondoError,
    Schedule,
    ScheduledOperation,
    Variant,
    moves_table,
    operations_table,
)
from engine.exports import moves_csv, schedule_csv

USE = ScheduledOperation("Door, left", 1, 1, "Saw", *map(Fraction, (1, 2, "4.5", 6, 1)), critical=True)
MOVE = Move("Door, left", 1, 1, "In", "Saw", Fraction(0), Fraction(1), "Out", Fraction(2))
RESULT = Result("optimal", Instance((), ()), Variant(), "auto", 0, Schedule(Fraction(26, 3), (USE,), (MOVE,), {}))


def test_each_repetition_is_one_cycle_time_later():
    assert schedule_csv(RESULT, 2).splitlines() == [
        "job,copy,step,machine,repetition,arrive,start,end,leave,setup,blocked,critical,unit",
        '"Door, left",1,1,Saw,0,1,2,4.5,6,1,1.5,True,1',
        '"Door, left",1,1,Saw,1,9.6666666667,10.6666666667,13.1666666667,14.6666666667,1,1.5,True,1',
    ]
    assert moves_csv(RESULT, 2).splitlines() == [
        "job,copy,step,from,to,repetition,start,end,empty_from,empty_travel,critical",
        '"Door, left",1,1,In,Saw,0,0,1,Out,2,False',
        '"Door, left",1,1,In,Saw,1,8.6666666667,9.6666666667,Out,2,False',
    ]


@pytest.mark.parametrize(("table", "as_csv"), [(operations_table, schedule_csv), (moves_table, moves_csv)])
def test_the_tables_hold_what_the_csv_files_do(table, as_csv):
    frame = table(RESULT, 3)
    pd.testing.assert_frame_equal(frame, pd.read_csv(io.StringIO(as_csv(RESULT, 3))), check_dtype=False)
    assert (frame["start"].dtype, frame["critical"].dtype) == (float, bool)


def test_a_makespan_has_one_repetition():
    assert len(operations_table(replace(RESULT, variant=Variant(objective="makespan")), 5)) == 1


def test_without_a_robot_the_moves_keep_their_columns():
    moves = moves_table(replace(RESULT, schedule=replace(RESULT.schedule, moves=())))
    assert moves.empty and list(moves) == list(moves_table(RESULT))


def test_there_must_be_a_schedule_and_a_cycle():
    with pytest.raises(RondoError, match="no schedule to list: infeasible"):
        operations_table(replace(RESULT, status="infeasible", schedule=None))
    with pytest.raises(InputError, match="cycles is 0"):
        schedule_csv(RESULT, 0)
