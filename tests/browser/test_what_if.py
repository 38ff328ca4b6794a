"""Pins, edits by hand, scenarios, sweeps, bottlenecks, stress and rolling forward.

In lots-parallel, 40 and then 100 valves are due. The fast line makes at most 70 in a period, at 50
a lot and 1 a unit, and the slow line 35, at 30 and 2. The best plan is 70 twice on the fast line.
"""

import json
import re

from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    cost,
    download_data,
    download_plan,
    expect_cost,
    expect_saved,
    expect_state,
    field,
    open_large_week,
    rename,
    rows,
    share,
    solve_fixture,
    upload_text,
    view,
)


def lots(page):
    plan = json.loads(download_plan(page).read_text())
    return {(lot["resource"], lot["period"]): lot["quantity"] for lot in plan["lots"]}


def pick(page, cell=0):
    view(page, "schedule").locator("td[data-pick]").nth(cell).click()
    return page.get_by_role("complementary", name="Decision")


def press(panel, action, resource):
    panel.get_by_role("button", name=re.compile(f"^{action} .*{resource}")).click()


def wait_for_runs(page, name, count):
    expect(view(page, name).locator("tbody tr")).to_have_count(count)
    expect(button(page, "Stop these runs")).to_have_count(0)


def test_a_pin_is_respected_enforced_and_can_be_taken_back(page, lotwise):
    solve_fixture(page, "lots-parallel")
    assert cost(page) == 270
    panel = pick(page)
    expect(panel).to_contain_text("It serves")
    expect(panel).to_contain_text("Why")
    panel.get_by_label(re.compile("^Quantity of .*fast")).fill("50")
    press(panel, "Pin", "fast")
    expect_cost(page, 300)
    expect_state(page, "optimal")
    assert lots(page) == {("fast", "1"): 50, ("fast", "2"): 70, ("slow", "2"): 20}
    plan = download_plan(page)
    button(page, "Data").click()
    pinned = download_data(page)
    assert [pin["quantity"] for pin in json.loads(pinned.read_text())["pins"]] == [50]
    assert "passed" in lotwise("check", pinned, "--plan", plan)

    button(page, "Plan").click()
    press(panel, "Forbid", "fast")
    expect_state(page, "infeasible")
    press(page.get_by_role("region", name="Pins"), "Unpin", "fast")
    expect_cost(page, 270)


def test_frozen_periods_stay_while_two_workers_improve_the_rest(page, lotwise, tmp_path):
    open_large_week(page, lotwise, tmp_path)
    field(page, "Method").select_option("first-come")
    button(page, "Solve").click()
    expect_state(page, "feasible")
    before = json.loads(download_plan(page).read_text())
    button(page, "Freeze or pin…").click()
    field(page, "Freeze up to and including").select_option(index=2)
    button(page, "Freeze").click()
    expect(page.get_by_text("Frozen:")).to_be_visible()
    field(page, "Method").select_option("auto")
    field(page, "Workers").select_option(label="2")
    button(page, "Solve").click()
    expect(page.get_by_text("method auto")).to_be_visible()
    button(page, "Stop").click()
    after = json.loads(download_plan(page).read_text())
    frozen = list(dict.fromkeys(issue["period"] for issue in before["issues"]))[:2]
    assert after["cost"] < before["cost"]
    for table in ("orders", "loads", "washes"):
        old, new = (
            [row for row in plan[table] if row["period"] in frozen] for plan in (before, after)
        )
        assert old == new


def test_an_edit_by_hand_shows_its_cost_and_what_it_breaks(page):
    solve_fixture(page, "lots-parallel")
    panel, trial = pick(page), page.get_by_test_id("trial")
    panel.get_by_label(re.compile("^Quantity of .*fast")).fill("80")
    expect(trial).to_contain_text("costs 300")
    expect(trial).to_contain_text("90 time units needed, 80 available")
    expect(button(page, "Use this plan")).to_be_disabled()
    assert cost(page) == 270

    panel.get_by_label(re.compile("^Quantity of .*fast")).fill("60")
    panel.get_by_label(re.compile("^Quantity of .*slow")).fill("10")
    expect(trial).to_contain_text("breaks no rule")
    button(page, "Use this plan").click()
    expect_cost(page, 310)
    expect_state(page, "feasible")


def test_a_roll_forward_balances_and_replans(page):
    solve_fixture(page, "lots-parallel")
    button(page, "Roll forward").click()
    field(page, "Real quantity").fill("55")
    button(page, "Record").click()
    expect(view(page, "balance")).to_contain_text("55")
    assert rows(page, "balance") == [["valve", "0", "70", "55", "15"]]
    button(page, "Roll forward and replan").click()
    expect(view(page, "compare-decisions")).to_contain_text("slow")
    button(page, "Plan").click()
    expect_state(page, "optimal")
    assert lots(page) == {("fast", "2"): 70, ("slow", "2"): 15}
    button(page, "Data").click()
    rolled = json.loads(download_data(page).read_text())
    assert (rolled["periods"], rolled["items"][0]["initial_stock"]) == ([{"period": "2"}], 15)


def test_scenarios_and_methods_are_compared_and_saved(page):
    solve_fixture(page, "lots-parallel")
    button(page, "Compare").click()
    field(page, "Change").fill("-50%")
    button(page, "Add scenario").click()
    expect(page.get_by_text("Costs 170, optimal")).to_be_visible()
    for name in ("costs", "loads", "decisions", "data"):
        expect(view(page, f"compare-{name}")).to_contain_text("Demand quantity -50%")
    button(page, "Compare methods").click()
    # Every method but lot-for-lot, which overloads a machine.
    expect(page.get_by_text("Costs 270")).to_have_count(22)
    expect(button(page, "Stop these runs")).to_have_count(0)
    expect_saved(page)

    page.reload()
    expect(view(page, "compare-costs")).to_contain_text("Method mip")
    field(page, "Open scenario").select_option(label="Demand quantity -50%")
    expect_cost(page, 170)


def test_a_sweep_gives_a_cost_for_each_step(page):
    solve_fixture(page, "lots-parallel")
    button(page, "Compare").click()
    for label, text in (("From", "-50%"), ("To", "+100%"), ("Steps", "4")):
        field(page, label).fill(text)
    button(page, "Sweep").click()
    wait_for_runs(page, "sweep", 4)
    assert [row[2] for row in rows(page, "sweep")] == ["170", "270", "485", "–"]
    expect(view(page, "sweep").locator("tbody tr").last).to_contain_text("infeasible")


def test_a_bottleneck_says_what_more_capacity_saves(page):
    solve_fixture(page, "lots-parallel")
    button(page, "Risks").click()
    field(page, "More capacity").fill("+10")
    button(page, "Measure").click()
    wait_for_runs(page, "bottlenecks", 2)
    assert [(row[0], row[3]) for row in rows(page, "bottlenecks")] == [
        ("fast", "10"),
        ("slow", "0"),
    ]


def test_stress_shows_shortages_and_plans_with_a_safety_stock(page):
    solve_fixture(page, "lots-parallel")
    button(page, "Risks").click()
    button(page, "Simulate").click()
    expect(view(page, "stress")).to_contain_text("valve")
    button(page, "Plan with the suggested safety stock").click()
    expect(view(page, "compare-data")).to_contain_text("safety stock", ignore_case=True)
    button(page, "Open Safety stock").click()
    expect_state(page, "optimal")
    button(page, "Plan").click()
    assert sum(lots(page).values()) > 140


def test_markup_stays_text_in_projects_links_and_every_pane(page, visit):
    name = "</style><img src=x onerror=alert(1)>\"'"
    text = (FIXTURES / "lots-parallel.json").read_text()
    upload_text(page, "case.json", re.sub('"(valve|fast|2)"', json.dumps(name), text))
    rename(page, "Rename", name)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    page = visit(share(page))
    expect(page.get_by_role("heading", name=name, exact=True, level=1)).to_be_visible()
    press(pick(page), "Pin", "img.*img")
    expect(page.get_by_role("region", name="Pins")).to_contain_text(name)
    for pane, action, shown in (
        ("Risks", "Simulate", "stress"),
        ("Risks", "Measure", "bottlenecks"),
        ("Roll forward", "Roll forward and replan", "compare-costs"),
    ):
        button(page, pane).click()
        button(page, action).click()
        expect(view(page, shown)).to_contain_text(name)
        expect(page.locator("img")).to_have_count(0)
    button(page, "Projects").click()
    expect(page.get_by_role("link", name=name)).to_be_visible()
    expect(page.locator("img")).to_have_count(0)
