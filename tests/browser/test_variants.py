"""Shelf lives, uncertain setups, families and stages, on the page."""

import json

from playwright.sync_api import expect
from steps import button, download_plan, expect_cost, expect_state, rows, upload_tables, view

TABLES = {
    "items": "item,holding_cost\npanel,3\n",
    "resources": "resource\npress\n",
    "capacity": "resource,time\npress,10\n",
    "operations": "item,resource,unit_time,setup_cost\npanel,press,1,5\n",
    "demand": "item,period,quantity\npanel,1,10\npanel,2,10\npanel,3,10\n",
}


def solve(page, method="auto", **changed):
    upload_tables(page, **TABLES | changed)
    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option(method)
    button(page, "Solve").click()


def test_a_perishable_material_shows_purchases_ages_and_the_blind_plan(page):
    items = (
        "item,holding_cost,purchase_price,order_cost,lot_multiple,shelf_life,disposal_cost\n"
        "panel,3,,,,,\n<i>resin</i>,1,0.4,20,25,1,2\n"
    )
    solve(page, items=items, bom="parent,component,quantity\npanel,<i>resin</i>,1\n")
    expect_state(page, "optimal")
    expect_cost(page, 195)
    expect(view(page, "ages")).to_contain_text("<i>resin</i>: waste of 45")
    expect(view(page, "blind")).to_contain_text("could not be carried out")
    assert rows(page, "purchases")[2] == ["3", "<i>resin</i>", "1 × 25", "25", "30"]
    purchases = json.loads(download_plan(page).read_text())["purchases"]
    assert [row["quantity"] for row in purchases] == [25, 25, 25]


def test_samples_give_an_estimate_that_is_not_the_bound(page):
    solve(
        page,
        "sample-average",
        resources="resource,overtime_cost,setup_spread\npress,50,2\n",
        capacity="resource,time\npress,20\n",
        operations="item,resource,unit_time,setup_time,setup_cost\npanel,press,1,6,5\n",
    )
    expect(page.get_by_test_id("estimate")).to_contain_text("not a proof", timeout=30_000)
    expect_state(page, "feasible")
    expect(view(page, "overruns")).to_contain_text("the chance of an overrun")
    expect(view(page, "means")).to_contain_text("Its true cost is")
    plan = json.loads(download_plan(page).read_text())
    assert plan["lower_bound"] < plan["estimated_bound"]


def test_a_family_schedule_lists_what_is_bought_in(page):
    solve(
        page,
        items="item,holding_cost,purchase_price\npanel,3,100\n",
        setup_families="setup_family,resource,setup_time\nwhite,press,2\n",
        operations="item,resource,unit_time,setup_family\npanel,press,1,white\n",
    )
    expect_state(page, "optimal")
    expect_cost(page, 600)
    expect(view(page, "families")).to_contain_text("white")
    expect(view(page, "purchases").locator("td").last).to_have_text("200")
    assert rows(page, "purchases") == [[period, "panel", "2", "200"] for period in "123"]


def test_stages_show_the_loading_of_lots_that_are_never_split(page):
    solve(
        page,
        items="item,holding_cost,split_lots\npanel,3,no\n",
        resources="resource\npress\nspare\n",
        capacity="resource,time\npress,8\nspare,20\n",
        operations="item,resource,unit_time,unit_cost\npanel,press,1,1\npanel,spare,1,9\n",
        stages="stage,resource\nPressing,press\nPressing,spare\n",
    )
    expect_state(page, "optimal")
    expect(view(page, "stages")).to_contain_text("Pressing")
    expect(view(page, "stages")).to_contain_text("100%")
    lots = json.loads(download_plan(page).read_text())["lots"]
    assert [lot["period"] for lot in lots] == ["1", "2", "3"]
