"""What earlier releases stored must open whole. Never rewrite these fixtures."""

import json

from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    cell,
    download_data,
    expect_cost,
    expect_state,
    field,
    projects,
    upload,
)

STORED = FIXTURES / "stored"
RESTORE = """({ database, version, stores }) => new Promise(done => {
    const opening = indexedDB.open(database, version);
    opening.onupgradeneeded = () => {
        for (const [name, records] of Object.entries(stores)) {
            const store = opening.result.createObjectStore(name);
            for (const [key, record] of Object.entries(records)) store.put(record, key);
        }
    };
    opening.onsuccess = () => done(opening.result.close());
})"""


def expect_project(page, name, cost, fixture, pins):
    expect(page.get_by_role("heading", name=name)).to_be_visible()
    expect_state(page, "optimal")
    expect_cost(page, cost)
    expect(field(page, "Seed")).to_have_value("7")
    expect(field(page, "Time limit in seconds")).to_have_value("2,5")
    button(page, "Data").click()
    data = json.loads(download_data(page).read_text())
    original = json.loads((FIXTURES / f"{fixture}.json").read_text())
    assert {table: data.get(table, []) for table in original} == original
    assert [(pin["decision"], pin.get("quantity")) for pin in data["pins"]] == pins


def expect_washing(page):
    pins = [("freeze", None), ("loads", 1), ("wash", 6)]
    expect_project(page, "Sterile Güter", 412, "wash-and-buy", pins)


def expect_valves(page):
    expect_project(page, "Valves", 300, "lots-parallel", [("lot", 50)])
    field(page, "Open scenario").select_option(label="Demand quantity -50%")
    expect_cost(page, 200)
    field(page, "Open scenario").select_option(label="Copy of Base")
    expect(cell(page, 1, 3)).to_have_text("about 40")
    expect(page.get_by_test_id("errors")).to_contain_text(
        '"about 40" is not a number', use_inner_text=True
    )


def test_a_link_of_version_1_opens(visit, site):
    expect_washing(visit(site + (STORED / "link-1.txt").read_text().strip()))


def test_a_project_file_of_version_1_opens(page):
    upload(page, STORED / "project-1.lotwise")
    expect_valves(page)


def test_the_storage_of_version_1_opens(visit, site):
    page = visit(site + "manifest.json")
    page.evaluate(RESTORE, json.loads((STORED / "storage-1.json").read_text(encoding="utf-8")))
    page.goto(site + "#project=78d4199393c3f65d/plan")
    expect_valves(page)
    button(page, "Projects").click()
    projects(page).get_by_text("Sterile Güter").click()
    expect_washing(page)


def test_a_freeze_of_version_1_is_lifted_with_its_pins(visit, site):
    page = visit(site + (STORED / "link-1.txt").read_text().strip())
    pins = page.get_by_role("region", name="Pins").get_by_role("listitem")
    expect(pins).to_have_count(1)
    pins.get_by_role("button", name="Unfreeze").click()
    expect(pins).to_have_count(0)
