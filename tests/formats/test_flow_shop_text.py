import pytest
from sheets import refusal, words

from engine import Instance, Job, Link, Operation, variant_of
from engine.formats import Hints, read_shop
from engine.model.validate import unused_data

CAPTION = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
TAILLARD = CAPTION + "  3  2  873654221  1278  1232\nprocessing times :\n {} 30 25\n 20 11 18\n"
FLOW = "J1: M1 12, M2 20; J2: M1 30, M2 11; J3: M1 25, M2 18"


def read(text, name="a.txt", **hints):
    return read_shop([(name, text.encode())], Hints(**hints))


@pytest.mark.parametrize(
    "text",
    [
        TAILLARD.format(12),
        TAILLARD.format(12).replace("\n", "\r\n").upper(),
        "3 2\nProcessing times:\n12 30\n25\n20 11\n18",
        "3 2 873654221 1278 1232\n12 30 25\n20 11 18",
        "3 2\n12 30 25\n20 11 18",
        "3\t2\n12\t30\t25\n20\t11\t18",
        "3 2\n12 20\n30 11\n25 18",
        "3 2\nprocessing times :\n12 20\n30 11\n25 18",
        "3 2\nprocessing times :\n1 12 2 20\n1 30 2 11\n1 25 2 18",
    ],
)
def test_a_flow_shop(text):
    assert words(read(text).require()) == FLOW


def test_taillards_lines_are_machines_even_if_they_could_be_pairs():
    assert words(read("2 2\nprocessing times :\n1 5\n2 7").require()) == "J1: M1 1, M2 2; J2: M1 5, M2 7"


def test_one_of_several_flow_shops_is_chosen():
    text = TAILLARD.format(99) + TAILLARD.format(12)
    assert "2 shops" in refusal(read(text))
    assert words(read(text, instance="2").require()) == FLOW


def test_taillards_open_shop_says_that_the_order_is_fixed():
    assert "open shop" in read("2 2\nprocessing times :\n4 5\n6 7\nmachines :\n1 2\n2 1").notes[0]


@pytest.mark.parametrize(
    ("text", "looks"),
    [
        ("2 2\n12 30\n20 11", "could be the jobs or the machines"),
        (TAILLARD.format(""), "2 uneven lines"),
        (TAILLARD.format("x"), "line 4: a time is 'x'"),
        ("9 4\n" + "12 30 25\n" * 9, "a matrix of 9 × 3 numbers"),
        ("2 2\n0 4 1 5\n1 6 0 7\n9 9 9\n9 9 9\n9 9 9", "on lines 4 to 6, looks like setups, travel"),
        ("4 2\n0 4 1 5\n1 6 0 7", "announces 4 jobs"),
        ("2 4\n0 4 1 5\n1 6 9 7", "machine 9 is not"),
        ("1 1 1\n2 1 1 4 1 1 5\n1 2\n3 4", "differ from step to step"),
    ],
)
def test_other_numbers_get_one_sentence(text, looks):
    assert looks in refusal(read(text))


def test_setups_after_the_jobs():
    jobs = "2 2 1\n2 1 1 4 1 2 3\n1 1 1 5\n\n"
    never = "1000000 1000000 1000000\n"
    by_step = read(f"{jobs}0 1000000 2\n{never}3 1000000 0\n{never}1000000 7 1000000\n{never}", "a.fjs")
    by_job = read(f"{jobs}0 2\n3 0\n7 9\n9 9", "a.fjs")
    setups = {"M1": {"J1": {"J1": 0, "J2": 2}, "J2": {"J1": 3, "J2": 0}}, "M2": {"J1": {"J1": 7}}}
    assert by_step.require().setups == by_job.require().setups == setups
    assert "setups for each machine" in by_job.notes[0]


def test_a_format_in_quotes_is_named_as_such():
    text = '{"format": "1", "machines": ["A"], "jobs": [{"name": "J", "operations": [{"times": {"A": 2}}]}]}'
    assert "without quotes" in refusal(read(text, "a.json"))


@pytest.mark.parametrize(("quantities", "noted"), [((1, 1, 2), ""), ((1, 2, 2), "job B:"), ((3, 2, 1), "jobs A, B:")])
def test_a_link_on_a_job_with_copies_gets_a_note(quantities, noted):
    jobs = tuple(Job(name, (Operation({"M": 1}),), count) for name, count in zip("ABC", quantities, strict=True))
    shop = Instance(("M",), jobs, links=(Link(("A", 1), ("B", 1), 2),))
    notes = unused_data(shop, variant_of(shop))
    assert [f"first copy of the {noted}" in note for note in notes] == [True] * bool(noted)


@pytest.mark.parametrize("size", ["3\n2\n", "Jobs: 3\nMachines: 2\nProcessing times:\n"])
def test_the_size_on_two_lines(size):
    assert words(read(size + "12 30 25\n20 11 18\n").require()) == FLOW


def test_taillards_text_with_the_ending_of_a_table():
    assert words(read(TAILLARD.format(12), "a.csv").require()) == FLOW


def test_times_as_small_as_the_numbers_of_machines():
    assert words(read("3 2\n1 2 1\n2 1 2\n").require()) == "J1: M1 1, M2 2; J2: M1 2, M2 1; J3: M1 1, M2 2"


def test_the_machines_may_come_before_the_times():
    assert words(read("2 2\nMachines\n1 2\n2 1\nTimes\n4 5\n3 6\n").require()) == "J1: M1 4, M2 5; J2: M2 3, M1 6"
