"""Production on several levels, on the page."""

import json

from playwright.sync_api import expect
from steps import (
    button,
    cell,
    download_data,
    download_plan,
    expect_cost,
    expect_state,
    rows,
    show_table,
    upload,
    upload_tables,
    view,
)

TABLES = {
    "items": "item,holding_cost,lead_time,purchase_price\nbike,3,,\n<b>frame</b>,1,1,\ntube,1,,2\n",
    "resources": "resource\nline\n",
    "capacity": "resource,time\nline,30\n",
    "operations": "item,resource,unit_time,setup_cost\nbike,line,1,5\n<b>frame</b>,line,1,20\n",
    "bom": "parent,component,quantity\nbike,<b>frame</b>,1\n<b>frame</b>,tube,3\n",
    "demand": "item,period,quantity\nbike,1,0\nbike,2,4\nbike,3,3\n",
}


def solve(page, **changed):
    upload_tables(page, **TABLES | changed)
    button(page, "Solve").click()


def test_a_bill_of_materials_gives_a_graph_a_record_pegging_and_releases(page):
    solve(page)
    expect_state(page, "optimal")
    expect_cost(page, 75)
    expect(view(page, "releases").locator("td").last).to_have_text("21")
    expect(view(page, "structure").locator("svg")).to_contain_text("<b>frame</b>")
    assert rows(page, "releases") == [
        ["1", "<b>frame</b>", "Make on line", "2", "7", "7"],
        ["1", "tube", "Buy", "1", "21", "21"],
    ]
    assert [row[1:3] for row in rows(page, "pegging")] == [
        ["bike: Demand of period 2", "4"],
        ["bike: Demand of period 3", "3"],
    ]
    view(page, "mrp-record").get_by_label("Item").select_option(label="tube")
    expect(view(page, "mrp-record")).to_contain_text("21")
    plan = json.loads(download_plan(page).read_text())
    assert plan["purchases"] == [{"item": "tube", "period": "1", "quantity": 21}]


def test_plain_mrp_without_a_plan_charts_its_overloads(page):
    upload_tables(
        page, **TABLES | {"capacity": "resource,period,time\nline,1,9\nline,2,5\nline,3,5\n"}
    )
    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option("lot-for-lot")
    button(page, "Solve").click()
    expect_state(page, "no_plan")
    expect(view(page, "mrp-load")).to_contain_text("Overload")
    page.get_by_label("Method").select_option("auto")
    button(page, "Solve").click()
    expect_state(page, "optimal")
    expect(view(page, "releases")).to_be_visible()
    expect(view(page, "mrp-load")).to_have_count(1)


def test_the_setting_can_be_typed_into_its_empty_table(page):
    upload_tables(page, **TABLES)
    show_table(page, "settings")
    cell(page, 1, 1).click()
    page.keyboard.type("allowed")
    page.keyboard.press("Enter")
    assert json.loads(download_data(page).read_text())["settings"] == {"final_backlog": "allowed"}


def test_the_files_of_a_benchmark_instance_are_read_together(page):
    files = {
        "multilsb_data.txt": "RU: 1\nRUT: 1\nBC: 2\nI k\n1;7;1\nI f\nf k\nI succ\nI h\n1;1\n",
        "periods.txt": "NT:2",
        "demand.txt": "3\n5\n",
    }
    given = [
        {"name": name, "mimeType": "", "buffer": text.encode()} for name, text in files.items()
    ]
    upload(page, given)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    expect_cost(page, 1)
