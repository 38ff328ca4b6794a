"""Surgical trays on the page."""

import json

from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    choose,
    cost,
    download_data,
    download_plan,
    expect_cost,
    expect_state,
    field,
    rows,
    show_table,
    solve_fixture,
    upload_tables,
    upload_text,
    view,
)

TABLES = {
    "settings": "tray_cost,tray_sterilization_cost,handling_cost,tray_type_cost,max_instruments\n"
    "475,0,20,0,3\n",
    "instruments": "instrument,ownership_cost,sterilization_cost\nscalpel,0,1\nclamp,0,1\n",
    "needs": "surgery,instrument,quantity\n<b>hernia</b>,scalpel,1\nbiopsy,clamp,1\n",
}


def solve_changed(page, **tables):
    instance = json.loads((FIXTURES / "trays-shared.json").read_text()) | tables
    upload_text(page, "trays.json", json.dumps(instance))
    button(page, "Solve").click()
    expect_state(page, "optimal")


def test_a_case_log_gives_count_sheets_and_pick_lists(page):
    log = "Date,Procedure\n2026-03-02 08:00,<b>hernia</b>\n2026-03-03 09:00,biopsy\n"
    upload_tables(page, log=log, **TABLES)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    expect_cost(page, 519)
    expect(view(page, "count-sheets")).to_contain_text("Shared tray 1: 2 instruments; own 1")
    expect(view(page, "pick-lists").get_by_role("heading", name="<b>hernia</b>")).to_be_visible()
    assert rows(page, "matrix") == [["<b>hernia</b>", "1"], ["biopsy", "1"]]
    expect(button(page, "Roll forward")).to_be_hidden()
    assert download_plan(page, "Excel").stat().st_size > 5_000


def test_a_log_with_unknown_headings_goes_through_the_mapping_step(page):
    log = "Room,When,What\n1,2026-03-02,biopsy\n2,2026-03-02,biopsy\n"
    upload_tables(page, log=log, **TABLES)
    show_table(page, "schedule")
    choose(page, {"Sheet": "log", "Source of day": "When", "Source of surgery": "What"})
    button(page, "Open the data").click()
    button(page, "Solve").click()
    expect_cost(page, 992)


def test_a_tray_is_pinned_and_unpinned_whole(page):
    solve_fixture(page, "trays-shared")
    view(page, "matrix").locator("td").first.click()
    expect(page.get_by_text("It brings 2 instruments that the surgery needs")).to_be_visible()
    page.get_by_role("button", name="Pin the whole tray").click()
    pins = page.get_by_role("region", name="Pins")
    expect(pins.get_by_role("listitem")).to_have_text(["Shared tray 1 stays as it isUnpin"])
    expect(view(page, "count-sheets").locator("[aria-description=pinned]")).to_have_count(3)
    pins.get_by_role("button", name="Unpin").click()
    expect(pins.get_by_role("listitem")).to_have_count(0)
    expect_state(page, "optimal")


def test_stress_adds_the_copies_that_reach_the_service_level(page):
    days = [("Mon", "hernia", 3), ("Tue", "biopsy", 2)]
    schedule = [dict(zip(["day", "surgery", "count"], day, strict=True)) for day in days]
    settings = json.loads((FIXTURES / "trays-size-limit.json").read_text())["settings"]
    solve_changed(page, schedule=schedule, settings=settings)
    before = cost(page)
    button(page, "Risks").click()
    field(page, "Service level in %").fill("120")
    button(page, "Simulate").click()
    expect(page.get_by_text("enter a number from 50 to 100")).to_be_visible()
    field(page, "Service level in %").fill("99,9")
    button(page, "Simulate").click()
    expect(view(page, "stress")).to_contain_text("One extra copy, at a cost of 475")
    button(page, "Add the extra copies to the plan").click()
    expect_cost(page, int(before) + 475)


def test_a_cautious_plan_becomes_a_scenario(page):
    needs = json.loads((FIXTURES / "trays-shared.json").read_text())["needs"]
    contents = [
        {"tray": need["surgery"], "instrument": need["instrument"], "quantity": 1} for need in needs
    ]
    opened = [{"surgery": name, "tray": name, "quantity": 1} for name in ["hernia", "biopsy"]]
    solve_changed(page, current_contents=contents, current_assignments=opened)
    expect(page.get_by_text("946 less than today's setup")).to_be_visible()
    button(page, "Compare").click()
    field(page, "The most trays to change").fill("0")
    button(page, "Plan cautiously").click()
    expect(view(page, "compare-costs")).to_contain_text("At most 0 changed")
    expect(page.get_by_text("Costs 1,988, optimal")).to_be_visible()


def test_one_step_plans_the_washing(page):
    solve_fixture(page, "trays-shared")
    button(page, "Make the instance").click()
    expect(page.get_by_text("Trays in one washer load: enter a number")).to_be_visible()
    for label, figure in {
        "Trays in one washer load": "4",
        "Minutes for one load": "60",
        "Cost of one load": "15",
        "Minutes a day, all washers": "480",
        "Cost to pack one tray": "3",
        "Price of a new, full tray": "900",
    }.items():
        field(page, label).fill(figure)
    button(page, "Make the instance").click()
    expect(page.get_by_role("heading", name="Washing for trays-shared", level=1)).to_be_visible()
    assert json.loads(download_data(page).read_text())["devices"][0]["device"] == "Shared tray 1"
    button(page, "Solve").click()
    expect_cost(page, 21)
    page.go_back()
    expect(page.get_by_role("heading", name="trays-shared", exact=True, level=1)).to_be_visible()
