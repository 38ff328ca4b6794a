"""Spreadsheets in, and spreadsheets and pictures out."""

import json
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect
from steps import (
    FIXTURES,
    WORKBOOKS,
    button,
    cell,
    cost,
    download,
    download_data,
    download_plan,
    expect_state,
    paste,
    show_table,
    upload,
    upload_tables,
    upload_text,
    use_answers,
)

PLANT = {
    "items": "item;holding_cost\nvalve;1",
    "capacity": "resource;time\nline;5000",
    "operations": "item;resource;unit_time\nvalve;line;1",
}


def as_json(lotwise, tmp_path, path):
    lotwise("convert", path, "-o", tmp_path / "converted.json")
    return json.loads((tmp_path / "converted.json").read_text())


@pytest.mark.parametrize("name", ["openpyxl.xlsx", "libreoffice.xls", "libreoffice.ods"])
def test_a_planners_workbook_opens_and_lists_what_was_assumed(page, lotwise, tmp_path, name):
    upload(page, WORKBOOKS / name)
    expect(page.get_by_test_id("questions")).to_contain_text("Lead time")
    use_answers(page)
    expect(button(page, "Solve")).to_be_enabled()
    for part in ['"Read me"', "of totals", "derived"]:
        expect(page.get_by_test_id("notes")).to_contain_text(part)
    clean = as_json(lotwise, tmp_path, WORKBOOKS / "plant.json")
    data = json.loads(download_data(page).read_text())
    assert any("Lead time" in text for text in data.pop("assumptions"))
    assert data == clean


@pytest.mark.parametrize("form", ["Excel", "CSV", "JSON"])
def test_downloads_are_read_back(page, lotwise, tmp_path, form):
    case = FIXTURES / "wash-and-buy.json"
    upload(page, case)
    data = download_data(page, form)
    assert as_json(lotwise, tmp_path, data) == as_json(lotwise, tmp_path, case)
    upload(page, data)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert "412" in lotwise("check", data, "--plan", download_plan(page, form))


@pytest.mark.parametrize("kind", ["reprocessing", "production"])
def test_a_template_gives_a_plan(page, kind):
    upload(page, download(page, button(page, f"Download the {kind} template")))
    expect(button(page, "Solve")).to_be_enabled()
    expect(page.get_by_test_id("notes")).to_have_count(0)
    button(page, "Solve").click()
    expect(page.get_by_role("heading", name="Cost by cause")).to_be_visible()
    assert cost(page) > 0


def test_charts_are_saved_as_svg_with_names_as_text(page):
    name = "<b>&amp;"
    upload_text(
        page, "case.json", (FIXTURES / "lots-parallel.json").read_text().replace("valve", name)
    )
    button(page, "Solve").click()
    expect_state(page, "optimal")
    picture = ElementTree.parse(download(page, button(page, "Save as SVG").first)).getroot()
    assert picture.tag == "{http://www.w3.org/2000/svg}svg"
    assert any(name in text for text in picture.itertext())


def test_what_is_ambiguous_is_asked_about(page):
    upload_tables(
        page, **PLANT, demand="item;period;quantity\nvalve;03/04/26;1,234\nvalve;04/03/26;5"
    )
    for part in ["demand.csv", "C2", "1,234", "03/04/26"]:
        expect(page.get_by_test_id("questions")).to_contain_text(part)
    expect(button(page, "Solve")).to_be_disabled()
    expect(page.get_by_label("It is 1234")).to_be_checked()
    page.get_by_label("It is 1.234").check()
    page.get_by_label("It is 4 March 2026").check()
    use_answers(page)
    data = json.loads(download_data(page).read_text())
    assert [row["period"] for row in data["demand"]] == ["2026-03-04", "2026-04-03"]
    assert len(data["periods"]) == 31
    assert data["demand"][0]["quantity"] == 1.234


def test_cells_pasted_on_the_first_screen_open_like_a_file(page):
    page.get_by_role("heading", level=1).first.click()
    paste(page, "SKU\tW1\tW2\n007\t10\t2,5\n")
    expect(page.get_by_test_id("mapping")).to_be_visible()
    button(page, "Open the data").click()
    expect(page.get_by_test_id("mapping")).to_have_count(0)
    show_table(page, "demand")
    expect(cell(page, 2, 1)).to_have_text("007")
    expect(cell(page, 2, 3)).to_have_text("2.5")


def test_a_file_that_is_no_spreadsheet_is_refused_and_the_data_stays(page):
    upload(page, FIXTURES / "lots-backlog.json")
    expect(button(page, "Solve")).to_be_enabled()
    upload_text(page, "scan.xlsx", "%PDF-1.7")
    expect(page.get_by_test_id("errors")).to_contain_text("PDF document")
    button(page, "Keep the data I had").click()
    button(page, "Solve").click()
    expect_state(page, "optimal")
    assert cost(page) == 40


def test_rules_that_were_left_out_are_named_beside_the_plan(page):
    upload(page, WORKBOOKS / "openpyxl.xlsx")
    use_answers(page)
    expect(page.get_by_test_id("notes").get_by_role("listitem").first).to_contain_text("lead times")
    button(page, "Solve").click()
    expect(page.get_by_role("region", name="Result")).to_contain_text("lead times")


def test_a_long_schedule_is_printed_in_bands(page):
    weeks = [f"W{week}" for week in range(1, 41)]
    upload_tables(page, **PLANT, demand=f"item;{';'.join(weeks)}\nvalve{';5' * len(weeks)}")
    button(page, "Solve").click()
    expect_state(page, "optimal")
    tables = page.locator("[data-view=schedule] table")
    expect(tables).to_have_count(1)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(tables).to_have_count(3)
    expect(tables.locator("thead th:not(:first-child)")).to_have_text(weeks)
    expect(tables.locator(".lot")).to_have_count(len(weeks))


def test_a_dropped_folder_is_read_without_its_other_files(page, tmp_path):
    for name, text in {**PLANT, "demand": "item;W1\nvalve;5"}.items():
        (tmp_path / f"{name}.csv").write_text(text)
    (tmp_path / "scan.pdf").write_text("%PDF-1.7")
    expect(page.locator(".drop-zone")).to_be_visible()
    mouse = page.context.new_cdp_session(page)
    dragged = {"items": [], "files": [str(tmp_path)], "dragOperationsMask": 1}
    for step in ["dragEnter", "dragOver", "drop"]:
        mouse.send("Input.dispatchDragEvent", {"type": step, "x": 300, "y": 300, "data": dragged})
    expect(button(page, "Solve")).to_be_enabled()
    expect(page.get_by_test_id("notes")).to_contain_text("scan.pdf")
