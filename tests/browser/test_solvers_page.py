import json

from playwright.sync_api import expect
from visitor import (
    button,
    chart,
    click,
    downloaded,
    downloaded_rows,
    enter,
    go_to,
    metric,
    press,
    reload,
    schedule_upload,
    settled,
    unfold,
    upload,
)

from engine import generate
from engine.examples import DATA


def keep_only(tab, *solvers):
    offered = tab.get_by_test_id("stButtonGroup").filter(has_text="Solvers to compare")
    for name in offered.locator("button p").all_inner_texts():
        if name not in solvers:
            button(tab, name).click()  # without waiting, as a visitor would
    settled(tab)
    expect(offered.locator("button[data-selected] p")).to_have_text(list(solvers))


def test_solvers_are_compared_and_their_models_downloaded(tab, server):
    shop = json.loads((DATA / "examples" / "cycle-shop-three-jobs.json").read_text(encoding="utf-8"))
    schedule_upload(tab, server, json.dumps(shop | {"variant": {"objective": "makespan"}}).encode())
    go_to(tab, "Solvers")
    expect(button(tab, "elmi-milp")).to_have_count(0)
    keep_only(tab, "precedence-milp", "insertion")
    enter(tab, "Seconds each", 600)
    press(tab, "Compare")
    reload(tab)
    expect(tab.get_by_text("Best makespan: 23, proved soonest by precedence-milp")).to_be_visible()
    expect(chart(tab, "best-so-far")).to_contain_text("insertion")
    rows = downloaded_rows(tab, "Comparison (CSV)")
    assert [(row["solver"], float(row["value"])) for row in rows] == [("precedence-milp", 23), ("insertion", 25)]

    unfold(tab, "elmi-milp")
    expect(tab.locator("details[open]")).to_contain_text("it takes only blocking or no-wait")
    unfold(tab, "precedence-milp")
    assert "makespan = objective" in downloaded(tab, "Model (LP)").read_text()

    unfold(tab, "Options of these solvers")
    click(tab.locator(".st-key-options-insertion").get_by_text("Theorems", exact=True))
    expect(tab.get_by_text("This comparison is stale")).to_be_visible()
    press(tab, "Use the best schedule")
    expect(metric(tab, "Makespan")).to_have_text("23")


def test_stop_keeps_what_the_running_solver_has_found(tab, server):
    hard = generate("taillard", jobs=10, machines=10)
    routes = [[{"times": {m: int(t) for m, t in step.times.items()}} for step in job.operations] for job in hard.jobs]
    jobs = [{"name": f"J{number}", "operations": route} for number, route in enumerate(routes)]
    shop = {"format": 1, "name": "Hard", "machines": hard.machines, "jobs": jobs, "variant": {"objective": "makespan"}}
    upload(tab, server, "shop.json", json.dumps(shop).encode())
    go_to(tab, "Solvers")
    keep_only(tab, "sequence-milp", "spt")
    enter(tab, "Seconds each", 3600)
    button(tab, "Compare").click()
    expect(tab.get_by_text("best so far").filter(has_text="sequence-milp")).to_be_visible()
    press(tab, "Stop")
    expect(tab.get_by_text("Stopped after 1 of 2 solvers")).to_be_visible()
    assert [row["status"] for row in downloaded_rows(tab, "Comparison (CSV)")] == ["feasible"]
