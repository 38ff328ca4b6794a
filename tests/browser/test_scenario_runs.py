"""Runs of scenarios that are not open, or no longer."""

from playwright.sync_api import expect
from steps import (
    button,
    cell,
    cost,
    expect_cost,
    expect_state,
    field,
    open_large_week,
    solve_fixture,
    start_endless_run,
    view,
)


def scenario(page, at):
    return page.get_by_role("region", name="Scenarios").get_by_role("listitem").nth(at)


def copy(page):
    button(page, "Compare").click()
    button(page, "Copy and edit").click()


def test_solving_a_scenario_that_is_not_open_never_makes_its_plan_worse(page, lotwise, tmp_path):
    open_large_week(page, lotwise, tmp_path)
    field(page, "Time limit in seconds").fill("3")
    button(page, "Solve").click()
    expect_state(page, "feasible")
    for method in ("auto", "first-come"):
        before = cost(page)
        field(page, "Method").select_option(method)
        field(page, "Time limit in seconds").fill("0.1")
        copy(page)
        button(page, "Compare").click()
        button(page, "Solve Base").click()
        expect(scenario(page, 0)).to_contain_text("Solving…")
        expect(scenario(page, 0)).to_contain_text("Costs")
        button(page, "Open Base").click()
        expect(scenario(page, 0)).to_contain_text("open")
        assert cost(page) <= before


def test_a_run_goes_on_while_another_scenario_is_opened_and_edited(page, lotwise, tmp_path):
    start_endless_run(page, lotwise, tmp_path)
    before = cost(page)
    copy(page)
    cell(page, 1, 3).click()
    page.keyboard.type("1\n")
    button(page, "Compare").click()
    expect(scenario(page, 1)).to_contain_text("Not solved")
    expect(scenario(page, 0)).to_contain_text("Solving…")
    button(page, "Solve Copy of Base").click()
    expect_state(page, "solving")

    button(page, "Open Base").click()
    expect(scenario(page, 0)).to_contain_text("open")
    for at in (0, 1):
        expect(scenario(page, at)).to_contain_text("Solving…")
    button(page, "Stop").click()
    assert cost(page) <= before
    button(page, "Delete Copy of Base").click()
    button(page, "Delete").click()
    expect(button(page, "Stop these runs")).to_have_count(0)


def test_a_sweep_goes_on_and_stays_with_its_scenario(page):
    solve_fixture(page, "lots-parallel")
    copy(page)
    button(page, "Compare").click()
    field(page, "Workers").select_option(label="1", force=True)
    field(page, "Steps").fill("12")
    button(page, "Sweep").click()
    button(page, "Open Base").click()
    expect_cost(page, 270)
    expect(button(page, "Stop these runs")).to_have_count(0)
    expect(view(page, "sweep")).to_have_count(0)
    button(page, "Open Copy of Base").click()
    expect(view(page, "sweep").locator("tbody tr")).to_have_count(12)
