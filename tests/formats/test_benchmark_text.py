from fractions import Fraction

import pytest

from engine import InputError, load
from engine.formats.benchmarks import read_flexible_shop, read_job_shop


def routes(shop):
    return {job.name: [step.times for step in job.operations] for job in shop.jobs}


def test_job_shop_text():
    shop = read_job_shop("# two jobs\n2 3\n0 4  1 0\n\n1 2.5 -1 -1\n")
    assert shop.machines == ("M0", "M1", "M2")
    assert routes(shop) == {"J1": [{"M0": 4}, {"M1": 0}], "J2": [{"M1": Fraction(5, 2)}]}


def test_flexible_text():
    shop = read_flexible_shop("1 2 1.5\n2  2 1 5 2 6  1 2 3\n")
    assert routes(shop) == {"J1": [{"M1": 5, "M2": 6}, {"M2": 3}]}


@pytest.mark.parametrize(
    ("read", "text", "faults"),
    [
        (read_job_shop, "6\n", ["line 1 must hold the number of jobs and the number of machines"]),
        (
            read_job_shop,
            "3 2\n0 x 2 1\n0 1 1\n",
            [
                "line 1 announces 3 jobs, but the lines after it hold 2",
                "line 2 (J1): the time on machine 0 is 'x'; it must be a number, 0 or more",
                "line 2 (J1): machine 2 is not one of 0 to 1",
                "line 3 (J2): it ends where a time should follow",
            ],
        ),
        (
            read_flexible_shop,
            "3 2\n1 2 1 5 1 6\n1 1 1 5 9\n1 0\n",
            [
                "line 2 (J1): machine 1 is listed twice for one step",
                "line 3 (J2): it goes on after its last step",
                "line 4 (J3): the number of machines of step 1 is '0'; it must be a whole number, at least 1",
            ],
        ),
    ],
)
def test_every_fault_names_its_line(read, text, faults):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert list(refusal.value.faults) == faults


def test_the_public_benchmarks_are_read(public_dir):
    shops = {path.stem: load(path) for path in [*public_dir.glob("jsp/*.txt"), *public_dir.glob("fjsp/*.fjs")]}
    assert (shops["ft06"].operation_count, shops["mk01"].operation_count) == (36, 55)
    assert load(public_dir / "formats/dct-short-100-10000-1.txt").operation_count == 10_000
