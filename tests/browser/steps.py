"""What a user does on the page."""

from pathlib import Path

from playwright.sync_api import expect

FIXTURES = Path(__file__).parent.parent / "fixtures"
WORKBOOKS = FIXTURES / "workbooks"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def upload(page, path):
    page.locator("input[type=file]").first.set_input_files(path)


def upload_text(page, name, text):
    upload(page, {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def expect_state(page, state):
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", state)


def cost(page):
    return float(page.get_by_test_id("cost").get_attribute("data-value"))


def upload_tables(page, **tables):
    upload(
        page,
        [
            {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
            for name, text in tables.items()
        ],
    )


def download(page, trigger):
    with page.expect_download() as started:
        trigger.click()
    path = started.value.path()
    return path.rename(path.with_name(f"{path.name}-{started.value.suggested_filename}"))


def download_plan(page, form="JSON"):
    return download(page, button(page, f"Download plan as {form}"))


def download_data(page, form="JSON"):
    return download(page, button(page, f"Download data as {form}"))


def show_table(page, name):
    page.locator("nav.table-list:visible").get_by_text(name, exact=True).click()


def cell(page, row, column):
    """Both count from 1."""
    return page.locator(f"[aria-rowindex='{row + 1}']").get_by_role("gridcell").nth(column - 1)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")
