"""The grid."""

import json

import pytest
from playwright.sync_api import expect
from steps import (
    FIXTURES,
    WORKBOOKS,
    button,
    cell,
    cost,
    download_data,
    expect_saved,
    expect_state,
    field,
    paste,
    show_table,
    solve_fixture,
    upload,
    upload_tables,
    use_answers,
)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def demand(page):
    return [tuple(row.values()) for row in json.loads(download_data(page).read_text())["demand"]]


def open_demand(page):
    upload(page, WORKBOOKS / "plant.json")
    show_table(page, "demand")
    cell(page, 1, 1).click()


def test_an_error_is_found_from_the_list_and_mended_in_its_cell(page, lotwise):
    upload(page, WORKBOOKS / "libreoffice-error.xlsx")
    use_answers(page)
    errors = page.get_by_test_id("errors")
    for part in ["#DIV/0!", "sheet Forecast", "cell C6"]:
        expect(errors).to_contain_text(part)
    expect(button(page, "Solve")).to_be_disabled()
    show_table(page, "items")
    errors.get_by_role("button", name="demand, row 4, quantity").click()
    expect(cell(page, 4, 3)).to_have_attribute("aria-invalid", "true")
    page.keyboard.type("60\n")
    expect(errors).to_have_count(0)
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == json.loads(lotwise("solve", WORKBOOKS / "plant.json", "--json"))["cost"]


def test_keys_move_edit_and_undo(page):
    open_demand(page)
    press(page, "ArrowDown", "Tab", "Tab", "F2", "5", "Enter", "9", "Escape")
    expect(cell(page, 2, 3)).to_have_text("1205")
    expect(cell(page, 3, 3)).to_have_text("40")
    press(page, "Shift+ArrowDown", "Delete")
    expect(page.locator("[aria-invalid]")).to_have_count(2)
    press(page, "ControlOrMeta+z", "ControlOrMeta+z", "ControlOrMeta+y")
    assert [row[2] for row in demand(page)] == [100, 1205, 40, 60, 30]


@pytest.mark.parametrize("gesture", ["click", "dblclick", "tap"])
def test_typing_replaces_a_cell_that_was_pressed_again(visit, site, gesture):
    page = visit(site, has_touch=True)
    open_demand(page)
    cell(page, 1, 3).click()
    getattr(cell(page, 1, 3), gesture)(force=True)
    keyboard = "none" if gesture == "click" else "text"
    expect(field(page, "quantity, row 1")).to_have_attribute("inputmode", keyboard)
    page.keyboard.type("60\n")
    expect(cell(page, 1, 3)).to_have_text("60")


def test_a_value_that_is_typed_and_not_entered_survives_a_reload(page):
    solve_fixture(page, "lots-parallel")
    button(page, "Data").click()
    cell(page, 2, 3).click()
    press(page, "9")
    expect_saved(page)
    press(page, "Escape")
    expect_saved(page)
    page.reload()
    expect(cell(page, 2, 3)).to_have_text("100")
    expect_state(page, "optimal")

    cell(page, 1, 3).click()
    page.keyboard.type("55")
    expect_saved(page)
    page.reload()
    expect(cell(page, 1, 3)).to_have_text("55")
    expect_state(page, "idle")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_value_that_is_typed_and_not_entered_outdates_the_reasons_for_no_plan(page):
    upload(page, FIXTURES / "lots-infeasible.json")
    button(page, "Solve").click()
    expect_state(page, "infeasible")
    button(page, "Data").click()
    show_table(page, "demand")
    cell(page, 2, 3).click()
    page.keyboard.type("5")
    expect_saved(page)
    page.reload()
    show_table(page, "demand")
    expect(cell(page, 2, 3)).to_have_text("5")
    expect_state(page, "idle")


def test_a_paste_with_headings_leaves_each_item_its_own_stock(page):
    upload_tables(
        page,
        items="item,holding_cost,initial_stock\nvalve,1,500\npump,2,0\nhose,3,7",
        capacity="resource,time\nline,100",
        operations="item,resource,unit_time\nvalve,line,1\npump,line,1\nhose,line,1",
        demand="item,period,quantity\nvalve,W1,5",
    )
    show_table(page, "items")
    cell(page, 1, 1).click()
    paste(page, "item\tholding cost\npump\t20\nvalve\t10")
    expect(page.get_by_text("2 rows matched, 0 added and 1 left as before")).to_be_visible()
    items = json.loads(download_data(page).read_text())["items"]
    assert [tuple(item.values()) for item in items] == [
        ("valve", 10, 500),
        ("pump", 20, 0),
        ("hose", 3, 7),
    ]


@pytest.mark.parametrize("headings", ["", "item\tperiod\tquantity\n"])
def test_a_shorter_table_over_all_rows_leaves_none_of_the_old(page, headings):
    open_demand(page)
    before = demand(page)
    cell(page, 1, 1).click()
    press(page, "ControlOrMeta+a")
    paste(page, headings + "007\t2026-03-16\t8\n007\t2026-03-02\t9")
    expect(cell(page, 2, 3)).to_have_text("9")
    assert demand(page) == [("007", "2026-03-16", 8), ("007", "2026-03-02", 9)]
    button(page, "Undo").click()
    assert demand(page) == before


def test_rows_are_added_and_deleted(page):
    open_demand(page)
    button(page, "Add row").click()
    page.keyboard.type("007")
    for text in ["2026-03-09", "7"]:
        press(page, "Tab")
        page.keyboard.type(text)
    press(page, "Enter", "Shift+ArrowDown")
    button(page, "Delete rows").click()
    assert [row[2] for row in demand(page)] == [100, 7, 60, 30]
    button(page, "Undo").click()
    assert [row[2] for row in demand(page)] == [100, 7, 120, 40, 60, 30]


def test_ranges_are_copied_and_pasted(page):
    open_demand(page)
    cell(page, 2, 3).click(modifiers=["Shift"])
    press(page, "ControlOrMeta+c")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.splitlines() == ["007\t2026-03-02\t100", "007\t2026-03-16\t120"]
    cell(page, 4, 3).click()
    paste(page, "1.234,5\r\n€ 8\r\n")
    expect(cell(page, 5, 3)).to_have_text("8")
    assert [row[2] for row in demand(page)] == [100, 120, 40, 1234.5, 8]


def test_an_instance_is_started_from_empty(page):
    page.get_by_role("link", name="Start from empty: production").click()
    expect(page.get_by_test_id("errors")).to_contain_text("missing or empty")
    expect(page.get_by_test_id("errors")).not_to_contain_text(", table")
    tables = {
        "items": "item\tholding cost\n=1+1\t1",
        "capacity": "resource\ttime\nline\t100",
        "operations": "item\tresource\tunit time\tsetup cost\n=1+1\tline\t1\t50",
        "demand": "item\tW1\tW2\n=1+1\t10\t20",
    }
    for name, text in tables.items():
        show_table(page, name)
        cell(page, 1, 1).click()
        paste(page, text)
        expect(cell(page, 1, 1)).to_have_text(text.split("\n")[1].split("\t")[0])
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == 70


def test_unsaved_edits_survive_opening_another_file(page):
    open_demand(page)
    press(page, "Tab", "Tab", "3", "Enter")
    upload(page, WORKBOOKS / "openpyxl.xlsx")
    use_answers(page)
    button(page, "Keep the data I had").click()
    assert demand(page)[0][2] == 3


def test_fifty_thousand_rows_are_searched_and_edited_with_few_in_the_page(page):
    items = [f"part {number}" for number in range(1, 1001)]
    upload_tables(
        page,
        items="\n".join(["item,holding_cost", *(f"{item},1" for item in items)]),
        capacity="resource,time\nline,100000",
        operations="\n".join(["item,resource,unit_time", *(f"{item},line,1" for item in items)]),
        demand="\n".join(
            [
                "item,period,quantity",
                *(f"{item},{week},5" for item in items for week in range(1, 51)),
            ]
        ),
    )
    show_table(page, "demand")
    page.get_by_label("Search this table").fill("PART 777")
    expect(page.get_by_text("1 of 50", exact=True)).to_be_visible()
    expect(cell(page, 38_801, 1)).to_be_in_viewport()
    expect(page.get_by_label("Search this table")).to_be_in_viewport()
    press(page, "Escape", "ControlOrMeta+End", "x", "Enter")
    expect(cell(page, 50_000, 8)).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_test_id("errors")).to_contain_text("demand, row 50000, priority")
    assert page.get_by_role("gridcell").count() < 500
