"""Delivery on the page: the map, the timeline, the drivers' sheets, and pinning a delivery."""

from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    download,
    expect_cost,
    expect_state,
    rows,
    solve_fixture,
    upload_text,
    view,
)


def test_orders_get_a_map_a_timeline_and_a_sheet_for_the_driver(page):
    solve_fixture(page, "rounds-fresh-rolls")
    expect_cost(page, 42)
    expect(view(page, "routes").locator(".route")).to_have_count(1)
    expect(view(page, "routes")).to_contain_text("north")
    expect(view(page, "timeline").locator(".lanes li")).to_have_count(4)
    expect(view(page, "timeline").locator("[data-tip*='rolls keeps for']")).to_have_count(2)
    assert sorted(row[3] for row in rows(page, "sheets")) == ["4 × rolls", "6 × loaves"]
    view(page, "sheets").get_by_role("button", name="east").click()
    expect(page.get_by_text("rolls expires first")).to_be_visible()
    saved = download(page, view(page, "routes").get_by_role("button", name="Save as SVG"))
    assert ">east</text>" in saved.read_text()


def test_a_delivery_is_forbidden_and_the_rest_is_planned_around_it(page):
    solve_fixture(page, "rounds-two-shops")
    expect_cost(page, 81)
    expect(view(page, "fill")).to_contain_text("95%")
    view(page, "deliveries").locator("td").first.click()
    expect(page.get_by_text("Demand in Tue")).to_be_visible()
    page.get_by_role("complementary", name="Decision").get_by_role("button", name="Forbid").click()
    expect_cost(page, 97)
    expect_state(page, "optimal")


def test_an_order_that_cannot_arrive_fresh_is_named(page):
    text = (FIXTURES / "rounds-fresh-rolls.json").read_text()
    upload_text(page, "stale.json", text.replace('"shelf_life": 14', '"shelf_life": 7'))
    button(page, "Solve").click()
    expect_state(page, "infeasible")
    expect(page.get_by_text("4 of rolls for east cannot arrive fresh")).to_be_visible()
