from fractions import Fraction

import pytest

from engine import InputError, load
from engine.formats import Hints, read_files, read_paths, read_shop

PAIRS = "2 2\n0 4 1 5\n1 6 0 7\n"
TAILLARD = "Nb of jobs, Nb of Machines, Time seed\n 2 2 840612802\nTimes\n{} 5\n6 7\nMachines\n1 2\n2 1\n"
LIBRARY = f"Two shops, of\n1988 and\n281-290.\n+++++\n instance aa1\n+++++\nFirst 2x2\n{PAIRS}"
LIBRARY += "+++++\n instance bb2 \n+++++\nSecond\n1 1\n0 9\n+++ EOF +++"


def read_job_shop(text, **hints):
    return read_files([("a.txt", text.encode())], Hints(**hints))


def read_flexible_shop(text):
    return read_files([("a.fjs", text.encode())])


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
        (read_flexible_shop, "6\n", ["line 1 must hold the number of jobs and the number of machines"]),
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
    assert [fault.partition(": ")[2] for fault in refusal.value.faults] == faults


@pytest.mark.parametrize(
    "text",
    [
        TAILLARD.format(4),
        TAILLARD.format(4).partition("\n")[2],
        "2 2\n4 5\n6 7\n1 2\n2 1\n",
        "2 2\n1 4 2 5\n2 6 1 7\n",
        "A line of prose\r2 2\r1 4\r2 5\r2 6\r1 7\r",
        "2 2\n2 1 1 4 1 2 5\n2 1 2 6 1 1 7\n",
        "2 2 1,0\n2 1 1 4\n1 2 5\n2 1 2 6\n1 1 7\n",
    ],
)
def test_the_layout_is_told_from_the_numbers(text):
    assert routes(read_job_shop(text)) == {"J1": [{"M1": 4}, {"M2": 5}], "J2": [{"M2": 6}, {"M1": 7}]}


def test_numbers_that_fit_both_layouts_get_a_note():
    assert "ending .fjs" in read_shop([("a.txt", b"1 2\n1 1 0 3\n")]).notes[0]


def test_one_of_several_shops_is_chosen_by_name_or_number():
    with pytest.raises(InputError, match="it holds 2 shops; choose one with --instance: aa1, bb2"):
        read_job_shop(LIBRARY)
    with pytest.raises(InputError, match="there is no shop 'cc3'"):
        read_job_shop(LIBRARY, instance="cc3")
    second = read_job_shop(LIBRARY, instance="BB2")
    assert (second.name, second.source, routes(second)) == ("bb2", "Second", {"J1": [{"M0": 9}]})
    assert routes(read_job_shop(LIBRARY, instance="1")) == routes(read_job_shop(PAIRS))
    assert routes(read_job_shop(TAILLARD.format(4) + TAILLARD.format(8), instance="2"))["J1"][0] == {"M1": 8}


def counted_from_zero(shop):
    return [[{shop.machines.index(m): t for m, t in step.items()} for step in job] for job in routes(shop).values()]


def test_the_public_benchmarks_are_read(public_dir):
    shops = {path.stem: load(path) for path in [*public_dir.glob("jsp/*.txt"), *public_dir.glob("fjsp/*.fjs")]}
    assert (len(shops), shops["ft06"].operation_count, shops["mk01"].operation_count) == (118, 36, 55)
    folder = public_dir / "formats"
    assert load(folder / "dct-short-100-10000-1.txt").operation_count == 10_000
    assert counted_from_zero(load(folder / "mk01_zero_based.txt")) == counted_from_zero(shops["mk01"])
    assert counted_from_zero(load(folder / "tai01_mistral.txt")) == counted_from_zero(shops["ta01"])
    for number in range(1, 11):
        shop = load(folder / "tai015_15.txt", instance=number)
        assert counted_from_zero(shop) == counted_from_zero(shops[f"ta{number:02}"])

    (question,) = read_paths([folder / "jobshop1.txt"]).questions
    library = {name: load(folder / "jobshop1.txt", instance=name) for name in question.options}
    in_both = library.keys() & shops.keys()
    assert (len(library), len(in_both)) == (82, 58)
    assert all(library[name].jobs == shops[name].jobs for name in in_both)
