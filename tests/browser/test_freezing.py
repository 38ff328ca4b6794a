"""Freezes beside pins that were set by hand.

100 units are due in each of two weeks, and one lot would do. A pin fixes the first week's at 150.
"""

import json

import pytest
from playwright.sync_api import expect
from steps import CLAIMS, button, download_data, expect_saved, expect_state, field, upload

FILES = sorted((CLAIMS / "unfreeze").iterdir())


def entries(page):
    return page.get_by_role("region", name="Pins").get_by_role("listitem")


def solve_and_freeze(page):
    upload(page, FILES)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    button(page, "Freeze or pin…").click()
    field(page, "Freeze up to and including").select_option(label="W2")
    button(page, "Freeze").click()
    expect(entries(page)).to_contain_text(["Frozen", "is fixed at 150"])


def pinned(page):
    expect_state(page, "optimal")
    button(page, "Data").click()
    pins = json.loads(download_data(page).read_text())["pins"]
    return [(pin["quantity"], pin.get("set_by")) for pin in pins if pin["decision"] == "lot"]


@pytest.mark.parametrize("source", ["page", "export"])
def test_unfreezing_keeps_a_pin_that_was_set_by_hand(page, visit, site, source):
    solve_and_freeze(page)
    if source == "page":
        expect_saved(page)
        page.reload()
    else:
        button(page, "Data").click()
        workbook, page = download_data(page, "Excel"), visit(site)
        upload(page, workbook)
        button(page, "Plan").click()
    entries(page).get_by_role("button", name="Unfreeze").click()
    expect(entries(page)).to_have_count(1)
    assert pinned(page) == [(150, None)]


def test_a_lot_that_is_unpinned_in_a_frozen_period_stays_frozen(page):
    solve_and_freeze(page)
    entries(page).get_by_role("button", name="Unpin Lot").click()
    expect(entries(page)).to_have_count(1)
    assert pinned(page) == [(150, "freeze"), (50, "freeze")]
