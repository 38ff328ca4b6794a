"""Real exports: the one screen of questions, what stays with the project, and shortfalls."""

import json
import re

from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    cell,
    choose,
    contents_of,
    download,
    download_data,
    download_plan,
    dump_storage,
    expect_saved,
    expect_state,
    field,
    paste,
    projects,
    settle,
    share,
    show_table,
    upload,
    upload_tables,
    use_answers,
    view,
)

PLANT = FIXTURES / "exports" / "plant"
SMALL = {
    "items": "item,holding_cost\nvalve,1",
    "capacity": "resource,time\nline,100",
    "operations": "item,resource,unit_time\nvalve,line,1",
    "demand": "item,period,quantity,Type\nvalve,W1,10,Order\nvalve,W2,20,Quote\nvalve,W2,5,Order",
}


def data(page):
    button(page, "Data").click()
    return json.loads(download_data(page).read_text())


def quantities(page):
    return [row["quantity"] for row in data(page)["demand"]]


def test_the_plant_reaches_the_command_line_s_plan_through_one_screen(page, lotwise, tmp_path):
    upload(page, sorted(PLANT.iterdir()))
    expect(field(page, "The plan starts on 2027-03-15")).to_be_checked()
    expect(field(page, "A period is a week")).to_be_checked()
    for words in ("SalesOrders", "price breaks", "second suppliers"):
        expect(page.get_by_test_id("questions")).to_contain_text(words)
    use_answers(page)
    flags = ["--plan-start", "2027-03-15", "--period-length", "week", "--accept-suggestions"]
    lotwise("convert", PLANT, *flags, "-o", tmp_path / "plant.json")
    expected, shown = json.loads((tmp_path / "plant.json").read_text()), data(page)
    for table in expected.keys() - {"name", "assumptions"}:
        assert shown[table] == expected[table], table

    button(page, "Solve").click()
    expect_state(page, "feasible")
    expect(page.get_by_role("region", name="Result")).to_contain_text("261 order lines")
    expect(page.get_by_test_id("assumptions")).to_contain_text("price breaks")
    expect(view(page, "order-status")).to_be_visible()
    plan = download_plan(page)
    assert len(json.loads(plan.read_text())["order_status"]) == 261
    assert json.loads(plan.read_text())["assumptions"] == shown["assumptions"]
    lotwise("check", tmp_path / "plant.json", "--plan", plan)


def test_answers_can_be_changed_after_a_reload_and_stay_out_of_links(page):
    upload_tables(page, **SMALL)
    use_answers(page)
    assert quantities(page) == [10, 5]
    expect_saved(page)
    assert contents_of(share(page))["mapping"] == {"tables": {}}

    page.reload()
    button(page, "What Lotwise read").click()
    expect(field(page, "Leave these rows out")).to_be_checked()
    address = page.url
    use_answers(page)
    assert page.url == address, "unchanged answers open no second project"
    button(page, "What Lotwise read").click()
    field(page, "Plan with all rows").check()
    use_answers(page)
    assert sum(quantities(page)) == 35


def test_the_files_go_with_a_copy_and_are_deleted_with_their_project(page):
    upload_tables(page, **SMALL)
    use_answers(page)
    expect_saved(page)
    button(page, "Projects").click()
    page.get_by_role("button", name=re.compile("^Duplicate")).click()
    expect(projects(page)).to_have_count(2)
    assert len(dump_storage(page)["stores"]["projects"]) == 4
    for left in (1, 0):
        page.get_by_role("button", name=re.compile("^Delete ")).first.click()
        button(page, "Delete").click()
        expect(projects(page)).to_have_count(left)
    assert dump_storage(page)["stores"]["projects"] == {}


def test_a_project_file_keeps_the_answers_and_the_assumptions(page, visit, site):
    upload_tables(page, **SMALL)
    use_answers(page)
    other = visit(site)
    upload(other, download(page, button(page, "Export project")))
    assert any("Quote" in text for text in data(other)["assumptions"])
    mapping = json.loads(download(other, button(other, "Save mapping")).read_text())
    assert mapping["answers"] == {"column:demand:Type": "except:Quote"}


def test_a_mapping_calculates_fills_down_converts_and_adds_sheets(page):
    upload_tables(
        page,
        **{**SMALL, "demand": "Thing,When,In,Out\nvalve,W1,10,4\n,W2,20,0"},
        Rush="Ref,Wanted,Many\nvalve,W2,2",
    )
    button(page, "Match columns…").click()
    settle(page)
    show_table(page, "demand")
    choose(page, {"Sheet": "demand", "Source of item": "Thing", "Source of period": "When"})
    choose(page, {"Fill down": "Thing", "Source of quantity": "A formula"})
    field(page, "Formula of quantity").fill("[In] - [Out]")
    page.keyboard.press("Enter")
    settle(page)
    button(page, "Add a sheet").click()
    more = page.get_by_role("region", name="Sheet 2")
    picks = {"Sheet": "Rush", "Source of item": "Ref", "Source of period": "Wanted"}
    for label, option in {**picks, "Source of quantity": "Many"}.items():
        field(more, label).select_option(label=option)
        settle(page)
    field(more, "Unit of quantity").fill("100 pcs")
    page.keyboard.press("Enter")
    settle(page)
    button(page, "Open the data").click()
    assert sum(quantities(page)) == 6 + 20 + 200

    expect_saved(page)
    page.reload()
    button(page, "Data").click()
    button(page, "Match columns…").click()
    settle(page)
    show_table(page, "demand")
    expect(field(page, "Formula of quantity").first).to_have_value("[In] - [Out]")


def test_a_run_without_a_plan_offers_a_plan_anyway(page):
    upload_tables(page, **{**SMALL, "demand": "item,period,quantity\nvalve,W1,130\nvalve,W2,10"})
    button(page, "Solve").click()
    expect_state(page, "infeasible")
    expect(page.get_by_role("region", name="Result")).to_contain_text("so far: 1 item late")
    button(page, "Plan anyway").click()
    expect_state(page, "optimal")
    expect(button(page, "Plan anyway")).to_have_count(0)
    expect(page.get_by_role("region", name="Result")).to_contain_text("Missed")
    (shortfall,) = json.loads(download_plan(page).read_text())["shortfalls"]
    assert (shortfall["period"], shortfall["quantity"]) == ("W1", 30)


def test_a_paste_asks_before_it_leaves_a_column_out(page):
    upload_tables(page, **{**SMALL, "demand": "item,period,quantity\nvalve,W1,10"})
    show_table(page, "demand")
    cell(page, 1, 1).click()
    paste(page, "item\tperiod\tquantity\tRejected\nvalve\tW1\t40\t3\n")
    expect(page.get_by_role("dialog")).to_contain_text('"Rejected"')
    expect(cell(page, 1, 3)).to_have_text("10")
    button(page, "Paste without them").click()
    expect(cell(page, 1, 3)).to_have_text("40")
