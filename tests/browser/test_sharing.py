"""Links, and the page's other addresses."""

import json

from playwright.sync_api import expect
from steps import (
    button,
    cost,
    download,
    download_data,
    download_plan,
    dump_storage,
    expect_cost,
    expect_saved,
    expect_state,
    field,
    projects,
    share,
    solve_fixture,
    upload,
    view,
)


def test_a_link_gives_the_same_data_settings_and_plan_in_a_fresh_profile(page, visit):
    solve_fixture(page, "wash-and-buy")
    page.get_by_text("Advanced").click()
    field(page, "Seed").fill("77")
    receiver = visit(share(page))
    expect_state(receiver, "optimal")
    expect(view(receiver, "cost")).to_be_visible()
    assert download_plan(receiver).read_text() == download_plan(page).read_text()
    expect(field(receiver, "Seed")).to_have_value("77")
    for each in (page, receiver):
        button(each, "Data").click()
    assert download_data(receiver).read_text() == download_data(page).read_text()


def test_a_damaged_link_is_refused_and_touches_nothing_stored(page, site):
    solve_fixture(page, "lots-backlog")
    link = share(page)
    expect_saved(page)
    before = dump_storage(page)
    for damaged in (link[:-9], link[:-60] + link[-60:].swapcase(), site + "#sha"):
        tab = page.context.new_page()
        tab.goto(damaged)
        expect(tab.get_by_role("alert")).to_contain_text("cut off or altered")
        expect(projects(tab)).to_have_text(["lots-backlog"])
    assert dump_storage(page) == before


def test_what_is_too_large_for_a_link_goes_as_a_project_file(page, visit, site, lotwise, tmp_path):
    plant = tmp_path / "plant.json"
    lotwise("generate", "production", "--items", 800, "--periods", 40, "-o", plant)
    upload(page, plant)
    button(page, "Share").click()
    expect(page.get_by_role("dialog", name="Too large for a link")).to_be_visible()
    receiver = visit(site)
    upload(receiver, download(page, button(page, "Download project file")))
    received, sent = (json.loads(file.read_text()) for file in (download_data(receiver), plant))
    assert received["demand"] == sent["demand"]


def test_back_and_forward_move_between_examples_and_projects(page, site):
    solve_fixture(page, "lots-backlog")
    button(page, "Projects").click()
    page.locator(".example[href='#example=over-the-weekend']").click()
    expect(page.get_by_role("heading", name="Washer schedule")).to_be_visible()
    assert page.url == site + "#example=over-the-weekend"

    page.go_back()
    expect(projects(page)).to_have_text(["lots-backlog"])
    page.go_back()
    expect_cost(page, 40)
    page.go_forward()
    expect(projects(page)).to_be_visible()
    page.go_forward()
    expect(page.get_by_role("heading", name="Washer schedule")).to_be_visible()
    assert cost(page) > 40
