"""The page by keyboard alone, and under axe-core."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect
from steps import (
    FIXTURES,
    button,
    expect_cost,
    expect_state,
    field,
    projects,
    solve_fixture,
    upload,
    upload_text,
    view,
)


def tab_to(page, target):
    expect(target).to_be_visible()
    expect(target).to_be_enabled()
    for _ in range(200):
        if target.evaluate("target => target == document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"the Tab key does not reach {target}")


def press(page, name):
    tab_to(page, button(page, name))
    page.keyboard.press("Enter")


def type_into(page, target, text):
    tab_to(page, target)
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type(text)


def test_the_whole_path_works_by_keyboard(page):
    page.on("filechooser", lambda chooser: chooser.set_files(FIXTURES / "lots-parallel.json"))
    tab_to(page, field(page, "Open file"))
    page.keyboard.press("Space")
    press(page, "Solve")
    expect_cost(page, 270)
    expect(view(page, "cost")).to_be_visible()

    cells = view(page, "schedule").locator("td[data-pick]")
    tab_to(page, cells.first)
    for key in ("ArrowRight", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("complementary", name="Decision")).to_be_focused()
    type_into(page, page.get_by_label(re.compile("^Quantity of .*fast")), "50")
    press(page, "Pin and solve again")
    expect_cost(page, 300)
    expect(view(page, "cost")).to_be_visible()
    page.keyboard.press("Escape")
    expect(cells.first).to_be_focused()
    with page.expect_download():
        press(page, "Download plan as Excel")

    for pane, action, shown in (
        ("Risks", "Simulate", "stress"),
        ("Compare", "Sweep", "sweep"),
        ("Roll forward", "Roll forward and replan", "compare-costs"),
    ):
        press(page, pane)
        press(page, action)
        expect(view(page, shown)).to_be_visible()

    press(page, "Share")
    expect(page.get_by_text("The link is copied.")).to_be_visible()
    page.keyboard.press("Escape")
    expect(button(page, "Share")).to_be_focused()
    press(page, "Rename")
    type_into(page, field(page, "Name"), "May\n")
    press(page, "Projects")
    tab_to(page, projects(page).get_by_text("May"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="May")).to_be_visible()


def screens(page):
    """Goes through the page, and yields the name of each screen while it is shown."""
    solve_fixture(page, "lots-parallel")
    pick = view(page, "schedule").locator("td[data-pick]").first
    pick.click()
    page.get_by_label(re.compile("^Quantity of .*fast")).fill("80")
    expect(page.get_by_test_id("trial")).to_contain_text("breaks 1 rule")
    yield "an edit by hand"

    solve_fixture(page, "runs-worn-tool")
    view(page, "schedule").locator(".run").first.click()
    expect(page.get_by_text("It runs from 10 to 90.")).to_be_visible()
    yield "a schedule"

    solve_fixture(page, "rounds-fresh-rolls")
    expect(view(page, "routes").locator(".route")).to_have_count(1)
    yield "routes and a timeline"

    solve_fixture(page, "trays-shared")
    button(page, "Make the instance").click()
    yield "a trays plan"
    button(page, "Risks").click()
    button(page, "Simulate").click()
    expect(view(page, "stress")).to_be_visible()
    yield "the stress of trays"

    solve_fixture(page, "wash-and-buy")
    page.get_by_text("Advanced").click()
    button(page, "Freeze or pin…").click()
    button(page, "Freeze").click()
    expect(page.get_by_text("Frozen:")).to_be_visible()
    expect(view(page, "cost")).to_be_visible()
    yield "the plan"
    for pane, actions, shown in (
        ("Risks", ["Simulate", "Measure"], "bottlenecks"),
        ("Roll forward", [], "balance"),
        ("Compare", ["Add scenario", "Sweep"], "sweep"),
    ):
        for name in [pane, *actions]:
            button(page, name).click()
        expect(view(page, shown)).to_be_visible()
        expect(button(page, "Stop these runs")).to_have_count(0)
        yield pane
    button(page, "Share").click()
    expect(page.get_by_text("The link is copied.")).to_be_visible()
    yield "the link"
    page.keyboard.press("Escape")
    button(page, "Data").click()
    yield "the data"
    button(page, "Projects").click()
    expect(projects(page)).to_have_count(5)
    yield "the start"

    upload_text(page, "bad.json", (FIXTURES / "lots-backlog.json").read_text().replace("30", "-3"))
    expect(page.get_by_test_id("errors")).to_be_visible()
    expect_state(page, "idle")
    yield "errors"
    upload_text(page, "export.csv", "Thing,When,Many\nvalve,1,3\n")
    expect(page.locator(".mapping")).to_be_visible()
    yield "the mapping step"
    upload(page, sorted((FIXTURES / "exports" / "plant").iterdir()))
    expect(page.get_by_test_id("questions")).to_be_visible()
    yield "the questions"


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("width", [1280, 360])
def test_no_screen_has_a_serious_finding_or_overflows(visit, site, scheme, width):
    page = visit(site, color_scheme=scheme, viewport={"width": width, "height": 800})
    page.evaluate(Path(os.environ["NODE_MODULES"], "axe-core/axe.min.js").read_text())
    findings = []
    for screen in screens(page):
        findings += [
            (screen, rule["id"], node["target"], node["failureSummary"])
            for rule in page.evaluate("axe.run()")["violations"]
            for node in rule["nodes"]
            if rule["impact"] in ("serious", "critical")
        ]
        assert page.evaluate("document.documentElement.scrollWidth") <= width, screen
    assert findings == []
