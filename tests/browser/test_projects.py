"""Projects in the browser's storage."""

import contextlib
import json

import pytest
from playwright.sync_api import Error, expect
from site_host import PREFIX
from steps import (
    FIXTURES,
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
    rename,
    solve_fixture,
    start_endless_run,
    upload,
)

BLOCK_STORAGE = """Object.defineProperty(window, "indexedDB", {
    get() { throw new DOMException("on purpose", "SecurityError") }
})"""


def test_projects_are_renamed_duplicated_exported_deleted_and_imported(page):
    solve_fixture(page, "lots-backlog")
    button(page, "Projects").click()
    rename(page, "Rename lots-backlog", "May")
    button(page, "Duplicate May").click()
    expect(projects(page)).to_have_text(["May (copy)", "May"])
    rename(page, "Rename May (copy)", "June")
    exported = download(page, button(page, "Export June"))
    for name in ("May", "June"):
        button(page, f"Delete {name}").click()
        button(page, "Delete").click()
        expect(projects(page).get_by_text(name)).to_have_count(0)
    page.reload()
    expect(page.get_by_text("What you open or change is saved")).to_be_visible()

    upload(page, exported)
    expect(page.get_by_role("heading", name="June")).to_be_visible()
    expect_cost(page, 40)
    button(page, "Projects").click()
    expect(projects(page)).to_have_text(["June"])


@pytest.mark.parametrize("ending", ["reload", "crash"])
def test_a_run_that_is_cut_short_keeps_its_data_and_plan(page, lotwise, tmp_path, ending):
    week = start_endless_run(page, lotwise, tmp_path)
    before, address = cost(page), page.url
    expect_saved(page)
    if ending == "crash":
        with page.expect_event("crash"), contextlib.suppress(Error):
            page.goto("chrome://crash")
        page = page.context.new_page()
        page.goto(address)
    else:
        page.reload()
    expect_state(page, "feasible")
    assert cost(page) <= before
    assert "passed" in lotwise("check", week, "--plan", download_plan(page))
    expect(page.get_by_label("Time limit")).to_have_value("3600")


@pytest.mark.parametrize("has_writer", [True, False])
def test_a_large_project_is_saved_whole(visit, site, lotwise, tmp_path, has_writer):
    page, plant = visit(site, service_workers="block"), tmp_path / "plant.json"
    if not has_writer:
        page.context.route("**/json-worker.js", lambda route: route.abort())
    lotwise("generate", "single-machine", "--items", 1000, "--periods", 60, "-o", plant)
    upload(page, plant)
    expect_saved(page)
    (stored,) = dump_storage(page)["stores"]["projects"].values()
    assert isinstance(stored, str) != has_writer
    before = download_data(page).read_text()
    page.reload()
    assert download_data(page).read_text() == before
    button(page, "Projects").click()
    button(page, "Duplicate plant").click()
    expect(projects(page)).to_have_text(["plant (copy)", "plant"])


def test_two_tabs_that_change_one_project_keep_both_versions(page):
    solve_fixture(page, "lots-backlog")
    expect_saved(page)
    second = page.context.new_page()
    second.goto(page.url)
    expect_cost(second, 40)
    for tab, seed in ((page, "11"), (second, "22")):
        tab.get_by_text("Advanced").click()
        field(tab, "Seed").fill(seed)
        expect_saved(tab)
    expect(second.get_by_text("Both versions are kept")).to_be_visible()
    for tab, seed in ((page, "11"), (second, "22")):
        tab.reload()
        expect(field(tab, "Seed")).to_have_value(seed)
    button(page, "Projects").click()
    expect(projects(page)).to_have_text(["lots-backlog (second version)", "lots-backlog"])


def overtake(page):
    """Leaves the page on its list, with a project open that another tab has changed since."""
    solve_fixture(page, "lots-backlog")
    expect_saved(page)
    second = page.context.new_page()
    second.goto(page.url)
    button(page, "Projects").click()
    second.get_by_text("Advanced").click()
    field(second, "Seed").fill("22")
    expect_saved(second)


def test_the_list_exports_what_another_tab_has_saved(page):
    overtake(page)
    exported = json.loads(download(page, button(page, "Export lots-backlog")).read_text())
    assert exported["scenarios"][0]["settings"]["seed"] == "22"


@pytest.mark.parametrize("way", ["link", "Back"])
def test_the_list_renames_and_opens_what_another_tab_has_saved(page, way):
    overtake(page)
    rename(page, "Rename lots-backlog", "May")
    expect(projects(page)).to_have_text(["May"])
    (projects(page) if way == "link" else button(page, way)).click()
    expect(page.get_by_role("heading", name="May", exact=True)).to_be_visible()
    expect(field(page, "Seed")).to_have_value("22")


def answer_persist(is_granted):
    return f"""Object.assign(navigator.storage ?? {{}}, {{
        persisted: async () => false,
        persist: async () => {{
            window.wasAsked = true;
            return {json.dumps(is_granted)};
        }},
    }})"""


def test_storage_that_lasts_needs_no_word_on_exports(visit, site):
    page = visit(site, script=answer_persist(True))
    expect(page.get_by_text("What you open or change is saved")).to_be_visible()
    assert not page.evaluate("window.wasAsked")
    solve_fixture(page, "lots-backlog")
    expect_saved(page)
    assert page.evaluate("window.wasAsked")
    button(page, "Projects").click()
    expect(projects(page)).to_have_count(1)
    expect(page.get_by_text("exported")).to_have_count(0)


def test_storage_that_may_be_cleared_shows_each_projects_last_export(visit, site):
    page = visit(site, script=answer_persist(False))
    solve_fixture(page, "lots-backlog")
    button(page, "Projects").click()
    entries = page.get_by_role("region", name="Your projects").get_by_role("listitem")
    expect(entries).to_contain_text(["Never exported"])
    download(page, button(page, "Export lots-backlog"))
    expect(entries).to_contain_text(["Last exported"])
    button(page, "Duplicate lots-backlog").click()
    expect(entries).to_contain_text(["Never exported", "Last exported"])
    rename(page, "Rename lots-backlog", "May")
    expect(entries.first).to_contain_text("changed since")

    button(page, "Back").click()
    download(page, button(page, "Export project"))
    button(page, "Projects").click()
    expect(entries.first).not_to_contain_text("changed since")
    page.reload()
    expect(entries).to_contain_text(["Last exported", "Never exported"])


def test_blocked_storage_is_reported_with_a_download(visit, site):
    page = visit(site, script=BLOCK_STORAGE)
    expect(page.get_by_text("Nothing can be saved here")).to_be_visible()
    solve_fixture(page, "lots-backlog")
    expect(page.get_by_role("alert")).to_contain_text("blocks Lotwise's storage")
    other = visit(site)
    upload(other, download(page, button(page, "Download project")))
    expect_cost(other, 40)


def test_full_storage_is_reported_and_saving_can_be_tried_again(visit, site):
    page = visit(site + "manifest.json", service_workers="block")
    tools, origin = page.context.new_cdp_session(page), site.removesuffix(PREFIX)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": origin, "quotaSize": 1})
    page.goto(site)
    upload(page, FIXTURES / "lots-backlog.json")
    expect(page.get_by_role("alert")).to_contain_text("storage is full")
    project = json.loads(download(page, button(page, "Download project")).read_text())
    assert project["name"] == "lots-backlog"

    tools.send("Storage.overrideQuotaForOrigin", {"origin": origin})
    button(page, "Try again").click()
    expect_saved(page)
    page.reload()
    expect(page.get_by_role("gridcell", name="valve")).to_have_count(2)
