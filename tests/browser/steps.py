"""What a user does on the page."""

import base64
import json
import zlib
from pathlib import Path

from playwright.sync_api import expect

FIXTURES = Path(__file__).parent.parent / "fixtures"
WORKBOOKS = FIXTURES / "workbooks"
CLAIMS = FIXTURES / "claims"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def upload(page, path):
    page.locator("input[type=file]").first.set_input_files(path)


def upload_text(page, name, text):
    upload(page, {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def expect_state(page, state):
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", state)
    expect(page.locator(".plan[aria-busy=true]")).to_have_count(0)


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


def open_large_week(page, lotwise, tmp_path):
    week = tmp_path / "week.json"
    lotwise("generate", "reprocessing", "--devices", 60, "-o", week)
    upload(page, week)
    page.get_by_text("Advanced").click()
    page.get_by_label("Time limit").fill("3600")
    return week


def start_endless_run(page, lotwise, tmp_path):
    week = open_large_week(page, lotwise, tmp_path)
    button(page, "Solve").click()
    expect(page.get_by_role("heading", name="Washer schedule")).to_be_visible()
    expect_state(page, "solving")
    return week


def solve_fixture(page, name):
    upload(page, FIXTURES / f"{name}.json")
    expect(page.get_by_role("heading", name=name, exact=True, level=1)).to_be_visible()
    button(page, "Solve").click()
    expect_state(page, "optimal")
    expect(view(page, "cost")).to_be_visible()


def expect_cost(page, value):
    expect(page.get_by_test_id("cost")).to_have_attribute("data-value", str(value))


def expect_saved(page):
    expect(page.get_by_test_id("saving")).to_have_text("Saved in this browser")


def field(page, label):
    return page.get_by_label(label, exact=True)


def view(page, name):
    return page.locator(f"[data-view={name}]:visible")


def rows(page, name):
    """The texts of a view's table."""
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText))"
    return view(page, name).locator("tbody tr").evaluate_all(cells)


def rename(page, trigger, name):
    button(page, trigger).click()
    field(page, "Name").fill(name)
    button(page, "Save name").click()


def share(page):
    button(page, "Share").click()
    expect(page.get_by_text("The link is copied.")).to_be_visible()
    expect(page.get_by_text("The link contains this scenario's data")).to_be_visible()
    button(page, "Close").last.click()
    return page.evaluate("navigator.clipboard.readText()")


def contents_of(link):
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(link.split("#share=")[1] + "===")))


def projects(page):
    return page.get_by_role("region", name="Your projects").get_by_role("link")


def dump_storage(page):
    """Each store's records by key."""
    return page.evaluate(
        """async () => {
            const answer = request => new Promise(done => {
                request.onsuccess = () => done(request.result);
            });
            const database = await answer(indexedDB.open("lotwise"));
            const stores = {};
            for (const name of database.objectStoreNames) {
                const store = database.transaction(name).objectStore(name);
                const requests = [store.getAllKeys(), store.getAll()];
                const [keys, values] = await Promise.all(requests.map(answer));
                stores[name] = Object.fromEntries(keys.map((key, at) => [key, values[at]]));
            }
            database.close();
            return { database: database.name, version: database.version, stores };
        }"""
    )


def settle(page):
    expect(page.get_by_test_id("mapping")).to_have_attribute("aria-busy", "false")


def use_answers(page):
    button(page, "Use these answers").click()
    expect(page.get_by_test_id("questions")).to_have_count(0)


def choose(page, choices):
    for label, option in choices.items():
        page.get_by_label(label, exact=True).select_option(label=option)
        settle(page)


def wait_until_stored(page):
    page.evaluate(
        """new Promise(done => {
            if (navigator.serviceWorker.controller) done();
            navigator.serviceWorker.addEventListener("controllerchange", () => done());
        })"""
    )
