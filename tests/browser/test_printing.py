"""Lists on paper."""

import json
import re

import pytest
from playwright.sync_api import expect
from steps import CLAIMS, FIXTURES, button, expect_state, field, upload, upload_text, use_answers

# A4 less the margins in print.css, in CSS pixels.
PAPER = {"width": round((210 - 2 * 14) / 25.4 * 96), "height": 1000}
SCREEN = {"width": 1280, "height": 900}
TEXTS = "h3, th, td"
# The texts that lie beyond the paper's edge, or beyond an element that clips them.
CUT_OFF = """view => {
    const texts = document.createTreeWalker(view, NodeFilter.SHOW_TEXT), cut = [];
    while (texts.nextNode()) {
        const range = new Range();
        range.selectNode(texts.currentNode);
        let edge = document.documentElement.clientWidth;
        for (let around = texts.currentNode.parentElement; around; around = around.parentElement) {
            if (getComputedStyle(around).overflowX !== "visible") {
                edge = Math.min(edge, around.getBoundingClientRect().right);
            }
        }
        if (range.getBoundingClientRect().right > edge + 1) cut.push(texts.currentNode.data);
    }
    return cut;
}"""


def texts_on_screen(view):
    """Of all its pages."""
    texts = set(view.locator(TEXTS).all_inner_texts())
    while (more := view.get_by_role("button", name="Next", disabled=False)).count():
        more.first.click()
        texts |= set(view.locator(TEXTS).all_inner_texts())
    return texts


def solve(page, seconds=2):
    page.get_by_text("Advanced").click()
    field(page, "Time limit in seconds").fill(str(seconds))
    button(page, "Solve").click()
    expect_state(page, re.compile("optimal|feasible"))


def expect_lists_to_print_whole(page, names):
    solve(page)
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')) }")
    views = page.locator("[data-view]").filter(has=button(page, "Print")).all()
    found = [view.get_attribute("data-view") for view in views]
    assert set(names) <= set(found)
    for view in (page.locator(f"[data-view={name}]") for name in found):
        for chooser in view.get_by_role("combobox").all():
            chooser.select_option(index=chooser.locator("option").count() - 1)
        expect(button(view, "Print")).to_be_enabled()
        shown = texts_on_screen(view)
        button(view, "Print").click()
        page.emulate_media(media="print")
        page.set_viewport_size(PAPER)
        expect(page.locator("[data-view]:visible")).to_have_count(1)
        assert view.evaluate(CUT_OFF) == []
        assert set(view.locator(f":is({TEXTS}):visible").all_inner_texts()) == shown
        page.emulate_media(media="screen")
        page.set_viewport_size(SCREEN)
        page.evaluate("dispatchEvent(new Event('afterprint'))")


@pytest.mark.parametrize(
    ("workbook", "name"), [("driver", "sheets"), ("runs", "run-list"), ("trays", "count-sheets")]
)
def test_a_printed_list_holds_all_the_text_of_the_screens(page, workbook, name):
    upload(page, CLAIMS / "print-cuts-columns" / f"{workbook}.xlsx")
    expect_lists_to_print_whole(page, [name])


@pytest.mark.parametrize(
    ("fixture", "names"),
    [
        ("wash-and-buy", ["washes", "purchases"]),
        ("trays-shared", ["count-sheets", "pick-lists"]),
        ("lots-shared-component", ["lots"]),
        ("runs-worn-tool", ["run-list"]),
        ("rounds-fresh-rolls", ["sheets", "run-list"]),
        ("rounds-two-shops", ["sheets", "lots"]),
    ],
)
def test_the_lists_of_every_kind_fit_the_paper_with_long_names(page, fixture, names):
    text = (FIXTURES / f"{fixture}.json").read_text()
    tables = json.loads(text)
    for table in ("items", "devices", "instruments", "resources", "programmes"):
        for row in tables.get(table, []):
            name = row[table[:-1]]
            text = text.replace(f': "{name}"', f': "{name} in its long form, {"No_gap_" * 15}"')
    upload_text(page, "long.json", text)
    expect_lists_to_print_whole(page, names)


def test_the_order_lines_of_a_printed_plan_keep_all_their_columns(page):
    upload(page, sorted((FIXTURES / "exports" / "plant").iterdir()))
    use_answers(page)
    solve(page, seconds=10)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size(PAPER)
    lines = page.locator("[data-view=order-status]")
    expect(lines.locator("th").last).to_have_text("Unit")
    assert lines.evaluate(CUT_OFF) == []
