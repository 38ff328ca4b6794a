"""What is entered under Roll forward.

In lots-opening-stock, 25 valves are in stock, and 10 are due in each of three periods.
"""

from playwright.sync_api import expect
from steps import (
    button,
    download,
    expect_saved,
    expect_state,
    field,
    rows,
    solve_fixture,
    upload,
    view,
)

ROLL = "Roll forward and replan"


def enter(page, quantity):
    solve_fixture(page, "lots-opening-stock")
    button(page, "Roll forward").click()
    field(page, "Real quantity").fill(quantity)


def expect_closing_stock(page, units):
    expect(view(page, "balance").locator("tbody td").last).to_have_text(str(units))


def expect_nothing_entered(page):
    button(page, "Roll forward").click()
    expect(button(page, ROLL)).to_be_enabled()
    expect(field(page, "Real quantity")).to_have_value("")
    expect(page.get_by_role("button", name="Remove")).to_have_count(0)


def test_actuals_survive_a_reload_and_an_export(page, visit, site):
    enter(page, "12")
    button(page, "Record").click()
    field(page, "Last period that is over").select_option(label="2")
    field(page.get_by_role("region", name="Roll forward"), "Period").select_option(label="2")
    field(page, "Real quantity").fill("4")
    expect_saved(page)
    other = visit(site)
    upload(other, download(page, button(page, "Export project")))
    button(other, "Roll forward").click()
    page.reload()
    for each in (page, other):
        expect(each.get_by_text("was 12")).to_be_visible()
        expect(field(each, "Real quantity")).to_have_value("4")
        expect_closing_stock(each, 9)


def test_actuals_stay_out_of_other_scenarios_and_projects(page):
    enter(page, "12")
    button(page, "Record").click()
    field(page, "Real quantity").fill("13")
    button(page, "Compare").click()
    button(page, "Copy and edit").click()
    expect_nothing_entered(page)
    expect_closing_stock(page, 15)
    field(page, "Open scenario").select_option(label="Base")
    expect_closing_stock(page, 12)

    solve_fixture(page, "lots-parallel")
    expect_nothing_entered(page)
    expect_closing_stock(page, 30)


def test_a_quantity_that_is_only_typed_counts_and_the_next_roll_starts_afresh(page):
    enter(page, "twelve")
    expect(page.get_by_role("alert")).to_contain_text("as a number")
    expect(button(page, ROLL)).to_be_disabled()
    field(page, "Real quantity").fill("12")
    button(page, ROLL).click()
    expect(view(page, "compare-costs")).to_be_visible()
    expect_state(page, "optimal")
    expect_nothing_entered(page)
    assert rows(page, "balance") == [["valve", "13", "0", "10", "3"]]
    button(page, ROLL).click()
    expect(field(page, "Open scenario").locator("option:enabled")).to_have_count(3)
    field(page, "Open scenario").select_option(label="Base")
    button(page, "Roll forward").click()
    expect(page.get_by_text("was 12")).to_be_visible()
