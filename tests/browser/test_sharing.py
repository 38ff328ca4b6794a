"""Links, and the page's other addresses."""

import json

from playwright.sync_api import expect
from steps import (
    CLAIMS,
    button,
    contents_of,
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
    use_answers,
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


def test_a_link_holds_only_what_its_dialog_says(page, visit):
    upload(page, CLAIMS / "share-hidden" / "plant.xlsx")
    use_answers(page)
    button(page, "Solve").click()
    expect_state(page, "optimal")
    expect(page.get_by_test_id("assumptions")).to_contain_text("Layoffs")
    button(page, "Roll forward").click()
    field(page, "Real quantity").fill("98765")
    button(page, "Record").click()
    expect_saved(page)
    page.reload()
    link = share(page)
    for secret in ("plant", "Layoffs", "hides", "98765"):
        assert secret not in json.dumps(contents_of(link))
    receiver = visit(link)
    expect_cost(receiver, 50)
    expect(receiver.get_by_test_id("assumptions")).to_contain_text("without the notes")
    button(page, "Share").click()
    name = receiver.get_by_role("heading", level=1).inner_text()
    expect(page.get_by_role("dialog")).to_contain_text(f'under the name "{name}"')


def test_an_opened_link_leaves_the_address_bar_and_survives_a_reload(page, visit):
    solve_fixture(page, "lots-backlog")
    receiver = visit(share(page))
    expect_saved(receiver)
    assert "#project=" in receiver.url
    receiver.reload()
    expect_cost(receiver, 40)
    receiver.go_back()
    assert "share" not in receiver.url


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
