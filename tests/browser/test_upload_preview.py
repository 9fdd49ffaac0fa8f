"""The Shop page's upload: its preview, its questions, and the files that it hands out."""

from playwright.sync_api import expect
from visitor import add_file, button, downloaded, new_tab, pick, press, unfold, upload, visit

from engine import load
from engine.formats import read_files

ROUTING = "Week 12\nPart;Op;Work center;Norm;Cost\n=1+1;20;Säge;4,5 min;9\n=1+1;10;Drill;2 min;9\nLeg;10;säge;3 min;9\n"
SETUPS = "Säge;=1+1;Leg\n=1+1;0;1\nLeg;2;0\n"


def test_a_table_is_previewed_asked_about_and_downloaded_again(tab, server):
    upload(tab, server, "cell.csv", ROUTING.encode("cp1252"))
    expect(tab.get_by_text("Rondo needs an answer")).to_be_visible()
    expect(button(tab, "Use this shop")).to_have_count(0)
    pick(tab, "holds the time", "Norm")
    expect(tab.get_by_text("2 jobs on 2 machines. A cycle")).to_be_visible()
    notes = tab.get_by_test_id("stAlert")
    expect(notes).to_contain_text("the column 'Cost' is not used")
    expect(notes).to_contain_text("'säge' is read as the machine 'Säge'")
    expect(tab.get_by_role("heading", name="Shop: Furniture cell")).to_be_visible()
    assert b"\n'=1+1,1,Drill" in downloaded(tab, "Preview (CSV)").read_bytes()

    other = new_tab(tab.context)
    visit(other, tab.url)  # the same workspace, with an empty box
    expect(other.get_by_text("The simplest file is a table")).to_be_visible()
    other.close()
    add_file(tab, "setups.csv", SETUPS.encode())
    expect(tab.get_by_text("2 jobs on 2 machines, with setups")).to_be_visible()
    press(tab, "Use this shop")
    expect(tab.get_by_role("heading", name="Shop: cell")).to_be_visible()

    shop, *others = (load(downloaded(tab, f"Shop ({kind})")) for kind in ("JSON", "Excel", "CSV"))
    assert others == [shop, shop]
    assert (shop.jobs[0].name, shop.time_unit, shop.setups["Säge"]["Leg"]["=1+1"]) == ("=1+1", "min", 2)
    assert [step.times for step in shop.jobs[0].operations] == [{"Drill": 2}, {"Säge": 4.5}]

    unfold(tab, "Blank templates")
    template = downloaded(tab, "Operations (CSV)").read_bytes()
    assert read_files([("a.csv", template + b"J,1,M,4")]).operation_count == 1


def test_one_of_several_shops_is_chosen(tab, server):
    upload(tab, server, "library.txt", b"instance first\n1 1\n0 3\ninstance second\n2 1\n0 4\n0 5\n")
    expect(tab.get_by_text("Rondo needs an answer")).to_be_visible()
    pick(tab, "The file holds 2 shops", "second")
    press(tab, "Use this shop")
    expect(tab.get_by_role("heading", name="Shop: second")).to_be_visible()
    expect(tab.get_by_text("2 jobs on 1 machine")).to_be_visible()
