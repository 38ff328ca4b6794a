"""Opens dist/ in Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright
from site_host import PREFIX, Host, launch

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def site():
    with Host() as host:
        yield host.address


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def browser(playwright):
    return launch(playwright.chromium)


@pytest.fixture
def visit(browser):
    """Opens an address in a fresh profile.

    Fails the test on an error in a page, a breach of its policy, or a request outside the site.
    """
    profiles, faults = [], []

    def open_page(address, script="", **options):
        profile = browser.new_context(permissions=["clipboard-read", "clipboard-write"], **options)
        profiles.append(profile)
        site = address.split(PREFIX)[0] + PREFIX
        profile.add_init_script(script)
        profile.on("weberror", lambda event: faults.append(str(event.error)))
        profile.on("console", lambda line: faults.extend([line.text] * ("Policy" in line.text)))
        profile.on("request", lambda asked: faults.extend([asked.url] * (site not in asked.url)))
        page = profile.new_page()
        page.goto(address)
        return page

    yield open_page
    for profile in profiles:
        profile.close()
    assert [fault for fault in faults if "on purpose" not in fault] == []


@pytest.fixture
def page(visit, site):
    return visit(site)
