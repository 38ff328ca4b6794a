"""Figures that are drawn a slice at a time must end up whole, and of the last plan."""

import json

from playwright.sync_api import expect
from steps import button, download_plan, expect_state, upload, view


def solve_briefly(page, lotwise, tmp_path, *generator):
    lotwise("generate", *generator, "-o", tmp_path / "plant.json")
    upload(page, tmp_path / "plant.json")
    page.get_by_text("Advanced").click()
    page.get_by_label("Time limit").fill("3")
    button(page, "Solve").click()
    expect(page.get_by_test_id("cost")).to_be_visible()
    expect(button(page, "Solve")).to_be_enabled()
    expect(page.locator(".plan[aria-busy=true]")).to_have_count(0)
    return json.loads(download_plan(page).read_text())


def test_a_full_grid_has_every_lot_and_its_last_cell_can_be_picked(page, lotwise, tmp_path):
    plan = solve_briefly(page, lotwise, tmp_path, "single-machine", "--items", 30, "--periods", 24)
    schedule = view(page, "schedule")
    assert schedule.locator("td").count() == 30 * 24
    assert schedule.locator(".lot").count() == len(plan["lots"])
    schedule.locator("td").last.click()
    last_item = schedule.locator("tbody th").last.inner_text()
    expect(page.locator(".inspector")).to_contain_text(last_item)


def test_a_full_timeline_has_every_run_once_also_after_zooming(page, lotwise, tmp_path):
    plan = solve_briefly(page, lotwise, tmp_path, "identical-machines", "--machines", 20)
    expect_state(page, "feasible")
    count = sum(activity["activity"] == "run" for activity in plan["activities"])
    runs = view(page, "schedule").locator(".run")
    assert runs.count() == count > 400
    rightmost = "runs => Math.max(...runs.map(run => run.x.baseVal.value))"
    before, last_place = runs.evaluate_all(rightmost), runs.last.get_attribute("x")
    button(page, "Zoom in").click()
    expect(runs.last).not_to_have_attribute("x", last_place)
    assert runs.count() == count
    assert runs.evaluate_all(rightmost) > 1.9 * before
