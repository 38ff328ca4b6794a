"""The service worker, the manifest and the security policy."""

import os
import shutil
import subprocess

import pytest
from playwright.sync_api import expect
from site_host import DIST, ROOT, Host
from steps import (
    button,
    download,
    download_plan,
    expect_cost,
    expect_saved,
    share,
    solve_fixture,
    view,
    wait_until_stored,
)


def next_build(folder):
    """Its page and its worker's loader both say that they are new."""
    shutil.copytree(DIST, folder)
    for name, mark in (("index.html", "<i id=next></i>"), ("worker-loader.js", "// next")):
        with (folder / name).open("a") as file:
            file.write(mark)
    script = ROOT / "scripts/lib/write_service_worker.sh"
    subprocess.run(["bash", script], env={**os.environ, "TRUNK_STAGING_DIR": folder}, check=True)
    return folder


def which_are_new(page):
    loader = page.evaluate("fetch('worker-loader.js').then(answer => answer.text())")
    return [page.locator("#next").count() == 1, loader.endswith("// next")]


def look_for_update(page):
    """Gives the state in which the new service worker ends."""
    return page.evaluate(
        """async () => {
            const registration = await (await navigator.serviceWorker.ready).update();
            const worker = registration.installing ?? registration.waiting;
            while (worker.state == "installing") await new Promise(done => setTimeout(done, 20));
            return worker.state;
        }"""
    )


def test_after_one_visit_all_works_with_the_server_stopped(visit):
    with Host() as host:
        page = visit(host.address)
        wait_until_stored(page)
    page.reload()
    expect(page.locator(".example").first).to_be_visible()
    for address in page.locator(".example").evaluate_all("all => all.map(link => link.href)"):
        page.goto("about:blank")
        page.goto(address)
        expect(view(page, "cost")).to_be_visible()
    solve_fixture(page, "wash-and-buy")
    for form, start in (("Excel", b"PK"), ("CSV", b"PK"), ("JSON", b"{")):
        assert download_plan(page, form).read_bytes().startswith(start)
    assert b"forceps" in download(page, button(page, "Export project")).read_bytes()
    tab = page.context.new_page()
    tab.goto(share(page))
    expect_cost(tab, 412)


def test_a_new_build_is_offered_and_never_mixed_with_the_old(visit, tmp_path):
    whole, half = next_build(tmp_path / "whole"), next_build(tmp_path / "half")
    shutil.copy(DIST / "worker-loader.js", half)
    with Host() as host:
        page = visit(host.address)
        wait_until_stored(page)
        solve_fixture(page, "lots-backlog")
        expect_saved(page)

        host.folder = half
        assert look_for_update(page) == "redundant"
        expect(button(page, "Reload")).to_have_count(0)

        host.folder = whole
        page.reload()
        expect(page.get_by_text("A new version of Lotwise is ready")).to_be_visible()
        assert which_are_new(page) == [False, False]
        with page.expect_navigation():
            button(page, "Reload").click()
        expect_cost(page, 40)
    assert which_are_new(page) == [True, True]
    assert len(page.evaluate("caches.keys()")) == 1
    solve_fixture(page, "wash-and-buy")


def test_the_page_can_be_installed(browser, site, tmp_path):
    # Only a profile on disk may install apps.
    profile = browser.browser_type.launch_persistent_context(
        tmp_path, executable_path=os.environ.get("LOTWISE_CHROMIUM") or None
    )
    with profile:
        page = profile.new_page()
        page.goto(site)
        wait_until_stored(page)
        tools = profile.new_cdp_session(page)
        assert tools.send("Page.getAppManifest")["url"] == site + "manifest.json"
        assert tools.send("Page.getInstallabilityErrors")["installabilityErrors"] == []


@pytest.mark.parametrize("sender", ["page", "worker"])
def test_no_other_origin_can_be_reached(browser, site, sender):
    # Each is stopped by one guard alone: the page by its policy, a worker by the service worker.
    service_workers = "block" if sender == "page" else "allow"
    with Host() as other, browser.new_context(service_workers=service_workers) as profile:
        target = page = profile.new_page()
        page.goto(site)
        if sender == "worker":
            wait_until_stored(page)
            with page.expect_worker() as started:
                page.reload()
            target = started.value
        attempt = "url => fetch(url, {mode: 'no-cors'}).then(() => 'reached', () => 'refused')"
        outcomes = [target.evaluate(attempt, address) for address in (site, other.address)]
        assert (outcomes, other.requests) == (["reached", "refused"], [])
