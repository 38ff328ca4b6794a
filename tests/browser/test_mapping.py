"""From a foreign layout to a plan."""

import json

import pytest
from playwright.sync_api import expect
from steps import (
    button,
    choose,
    cost,
    download,
    download_data,
    expect_state,
    settle,
    show_table,
    upload,
)

EXPORT = {
    "Bookings": "Ref,Due,Pieces,State\nA,W1,10,open\nA,W1,5,open\nA,W2,99,void\nB,W2,20,open\n",
    "Master": "Ref,Group\nA,small\nB,large\n",
    "Rates": "Group,Storage\nsmall,1\nlarge,2\n",
}


@pytest.fixture
def export(tmp_path):
    for name, text in EXPORT.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return [tmp_path / f"{name}.csv" for name in EXPORT]


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def give(page, **constants):
    for column, text in constants.items():
        choose(page, {f"Source of {column}": "One value for all rows"})
        enter(page, f"Value of {column}", text)


def map_the_export(page):
    choose(page, {"Kind of plan": "Production"})
    show_table(page, "items")
    choose(page, {"Sheet": "Master", "Source of item": "Ref", "Join another sheet": "Rates"})
    choose(page, {"Source of holding_cost": "Rates: Storage"})
    show_table(page, "capacity")
    choose(page, {"Sheet": "No sheet"})
    give(page, resource="line", time="100")
    show_table(page, "operations")
    choose(page, {"Sheet": "Master", "Source of item": "Ref"})
    give(page, resource="line", unit_time="1", setup_cost="30")
    show_table(page, "demand")
    choose(page, {"Sheet": "Bookings", "Source of item": "Ref", "Source of period": "Due"})
    choose(page, {"Source of quantity": "Pieces"})
    button(page, "Add a filter").click()
    settle(page)
    choose(
        page, {"Filter column": "State", "Filter test": "is not", "Repeated rows": "Add them up"}
    )
    enter(page, "Filter value", "void")


def test_a_mapping_is_made_saved_and_used_again(page, site, lotwise, export):
    upload(page, export)
    map_the_export(page)
    expect(page.get_by_test_id("preview").locator("tbody tr")).to_have_text(["AW115", "BW220"])
    mapping = download(page, button(page, "Save mapping"))
    button(page, "Open the data").click()
    expect(page.get_by_test_id("notes").last).to_contain_text("the filters keep 3 of 4 rows")
    data = download_data(page).read_text()
    assert [row["holding_cost"] for row in json.loads(data)["items"]] == [1, 2]
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == 60
    assert json.loads(lotwise("solve", *export, "--mapping", mapping, "--json"))["cost"] == 60

    page.goto(site)
    upload(page, [*export, mapping])
    assert download_data(page).read_text() == data

    page.goto(site)
    upload(page, export)
    page.get_by_label("Load mapping").set_input_files(mapping)
    expect(page.locator(".badge")).to_have_count(0)
    button(page, "Open the data").click()
    assert download_data(page).read_text() == data
