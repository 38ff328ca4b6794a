"""The page in a stock Firefox, which Playwright drives through WebDriver BiDi."""

import json
import os

from site_host import Host


def test_firefox_opens_an_example_solves_it_and_downloads_the_plan(playwright, lotwise, tmp_path):
    firefox = playwright.firefox.launch(
        channel="moz-firefox", executable_path=os.environ["LOTWISE_FIREFOX"]
    )
    with Host() as host, firefox:
        page = firefox.new_page()
        page.set_default_timeout(90_000)
        page.goto(host.address)
        page.get_by_text("How large should each lot be on our one line?").click()
        page.locator("[data-view=schedule] .lot").first.wait_for()
        page.locator("[data-testid=status]:not([data-state=solving])").wait_for()
        with page.expect_download() as started:
            page.get_by_role("button", name="Download plan as JSON").click()
        started.value.save_as(tmp_path / "plan.json")
        shown = float(page.get_by_test_id("cost").get_attribute("data-value"))
    assert json.loads((tmp_path / "plan.json").read_text())["cost"] == shown
    assert "passed" in lotwise("check", "--example=one-line", "--plan", tmp_path / "plan.json")
