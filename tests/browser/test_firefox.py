"""The page in a stock Firefox, which Playwright cannot drive."""

import json
import os
from contextlib import contextmanager

from marionette_driver import By, Wait
from marionette_driver.marionette import Marionette


@contextmanager
def open_firefox(folder):
    downloads = {"browser.download.dir": str(folder), "browser.download.folderList": 2}
    firefox = Marionette(
        bin=os.environ["LOTWISE_FIREFOX"],
        port=0,
        headless=True,
        prefs=downloads,
        gecko_log=str(folder / "firefox.log"),
    )
    try:
        firefox.start_session()
        firefox.timeout.implicit = 90
        yield firefox
    finally:
        firefox.cleanup()


def test_firefox_opens_an_example_solves_it_and_downloads_the_plan(site, lotwise, tmp_path):
    with open_firefox(tmp_path) as firefox:
        firefox.navigate(site)
        firefox.find_element(By.CSS_SELECTOR, "[href='#example=one-line']").click()
        firefox.find_element(By.CSS_SELECTOR, "[data-view=schedule] .lot")
        firefox.find_element(By.CSS_SELECTOR, "[data-testid=status]:not([data-state=solving])")
        cost = firefox.find_element(By.CSS_SELECTOR, "[data-testid=cost]")
        shown = float(cost.get_attribute("data-value"))
        firefox.find_element(By.CSS_SELECTOR, "[aria-label='Download plan as JSON']").click()
        # The file is there, but empty, before the download ends.
        plan = Wait(firefox, timeout=90).until(
            lambda _: next((it for it in tmp_path.glob("*.json") if it.stat().st_size), None)
        )
    assert json.loads(plan.read_text())["cost"] == shown
    assert "passed" in lotwise("check", "--example=one-line", "--plan", plan)
