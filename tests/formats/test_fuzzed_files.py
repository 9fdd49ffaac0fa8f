"""Any input gives a sound shop, or says why not. `--hypothesis-profile thorough` tries fifty times as many."""

import random
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, variant_of
from engine.examples import load_example
from engine.formats import instance_to_csv_zip, instance_to_json, instance_to_workbook, read_shop
from engine.formats.core.archive import pack, unpack
from engine.solvers.solve import valid_problem

OPS = b"Part;Op;Work center;Time (min);Qty\nA;10;M1;1,5;2\n;20;M2;0:45\nB;10;M2;3\nTotal;;;9\n"
SAMPLES = {
    "ops.csv": OPS,
    "wide.tsv": b"job\tmachine 1\ttime 1\tmachine 2\ttime 2\nA\tM1\t1\tM2\t2\nB\tM2\t3\n",
    "matrix.csv": b"M1,A,B\nA,0,1\nB,2,0\nM2\n,A,B\nA,0,1\nB,2,0\n",
    "travel.csv": b",In,M1,M2\nIn,0,1,2\nM1,1,0,1\nM2,2,1,0\n",
    "links.csv": b"from,from_step,to,to_step,lag,height\nA,10,B,10,-1,1\n",
    "settings.csv": b"setting,value\nformat,1\nheight,2\nrobot_empty,1\ntime_unit,s\n",
    "shop.txt": b"instance a\nprose\n2 2\n0 4 1 5\n1 6 0 7\n",
    "taillard.txt": b"2 2 9 9\nTimes\n4 5\n6 7\nMachines\n1 2\n2 1\n",
    "shop.fjs": b"2 2 1.5\n2 2 1 5 2 6 1 2 3\n1 1 1 4\n",
    "shop.json": instance_to_json(load_example("robot-two-jobs")).encode(),
}
PIECES = [
    *(bytes([byte]) for byte in b",;\t\"'\n\r #-:./01{}[]<>\\\0\xff\xe9"),
    *b"job machine time from to step NaN inf 1e99 1e-99 1/0 1,250 -1 0:61 sep= min h Times \\ud800 null".split(),
    b"9" * 5000,
    *(text.encode() for text in "²٣½\u2028\u200b\ufeff"),
]


def damaged(data, draw):
    for _ in range(draw.randint(1, 4)):
        at, lines = draw.randrange(len(data) + 1), data.split(b"\n")
        match draw.randrange(5):
            case 0:
                data = data[:at] + data[at + draw.randint(1, 12) :]
            case 1:
                data = b"\n".join(draw.choices(lines, k=len(lines)))
            case _:
                data = data[:at] + draw.choice(PIECES) + data[at + draw.randrange(3) :]
    return data


def check(files, hints=None):
    reading = read_shop(files, hints)
    assert (reading.shop is None) == bool(reading.faults or reading.unanswered)
    assert all(len(message) < 3000 for message in reading.faults + reading.notes)
    if reading.shop:
        instance_to_json(reading.shop).encode()
        try:
            valid_problem(reading.shop, variant_of(reading.shop))
        except InputError as error:
            assert error.faults
    return reading


@pytest.mark.parametrize("name", SAMPLES)
@given(seed=st.integers(0, 2**32))
def test_damaged_text_and_any_answers_to_its_questions(name, seed):
    draw = random.Random(seed)
    for _ in range(4):
        files = [(name, damaged(SAMPLES[name], draw))]
        if name.endswith(".csv") and name != "ops.csv":
            files.append(("ops.csv", OPS))
        reading = check(files)
        for _ in range(3):
            asked = reading.questions + [column.question for table in reading.tables for column in table.columns]
            if asked and (question := draw.choice(asked)).options:
                reading = check(files, reading.hints.answering(question, draw.choice(list(question.options))))


@cache
def packed(write):
    return write(load_example("plating-line"))


@pytest.mark.parametrize("write", [instance_to_workbook, instance_to_csv_zip])
@given(seed=st.integers(0, 2**32))
def test_damaged_archives(write, seed):
    draw, parts = random.Random(seed), unpack(packed(write))
    name = draw.choice(list(parts))
    check([("a", pack(parts | {name: damaged(parts[name], draw)}))])
    check([("a", damaged(packed(write), draw))])


@given(st.sampled_from(list(SAMPLES)), st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_noise(name, data):
    check([(name, data)])
