"""A teacher hands out a shop, once as a copy and once as an exercise."""

from playwright.sync_api import expect
from visitor import click, enter, expect_page, go_to, metric, new_tab, press, visit


def make_link(tab):
    press(tab, "Make a link")
    return tab.get_by_test_id("stCode").first.inner_text().strip()


def test_each_student_gets_a_copy_and_uncovers_the_optimum_of_an_exercise(chromium, tab, server):
    visit(tab, f"{server}/schedule")
    go_to(tab, "Workspace")
    tab.get_by_role("textbox", name="Note to the students").fill("Beat *60*!")
    copy = make_link(tab)
    tab.get_by_text("As an exercise").click()
    exercise = make_link(tab)
    assert tab.url.partition("w=")[2] not in copy + exercise

    with chromium.new_context() as context:
        visit(student := new_tab(context), exercise)
        expect_page(student, server, "orders")
        expect(student.get_by_text("From your teacher: Beat *60*!")).to_be_visible()
        expect(metric(student, "My order: cycle time")).to_have_text("60 min")
        click(student.locator(".st-key-order-row-0 button").first)
        press(student, "Later")
        mine, address = metric(student, "My order: cycle time").inner_text(), student.url
        go_to(student, "Gantt chart")
        expect(student.get_by_text("This shop is an exercise")).to_be_visible()
        expect(student.get_by_text("51.5")).to_have_count(0)

        visit(student, exercise)  # the same link leads back to the same copy
        expect(student).to_have_url(address)
        expect(student.get_by_text("51.5")).to_have_count(0)
        press(student, "Uncover the best schedule")
        expect(metric(student, "Best schedule: cycle time")).to_contain_text("51.5")
        expect(metric(student, "My order: cycle time")).to_have_text(mine)

        visit(student, copy)
        enter(student, "Height", 1)
        press(student, "Solve")
        expect(metric(student, "Cycle time")).not_to_have_text("51.5 min")

    visit(second := new_tab(tab.context), copy)
    expect(metric(second, "Cycle time")).to_contain_text("51.5")
    expect(second.get_by_text("This is the copy that a student gets")).to_be_visible()
    assert second.url.partition("w=")[2] != tab.url.partition("w=")[2]
    click(tab.get_by_role("button", name="Withdraw").last)
    press(tab, "End this link")
    with chromium.new_context() as context:
        visit(late := new_tab(context), copy)
        expect(late.get_by_text("Nothing is handed out at that link")).to_be_visible()
