"""Solves cases in the page with one worker and with two, and prints the mean cost of each."""

import argparse
from pathlib import Path
from statistics import mean

from playwright.sync_api import Browser, expect, sync_playwright
from site_host import Host, launch


def solve(browser: Browser, site: str, case: Path, settings: tuple[int, int, float]) -> float:
    workers, seed, seconds = settings
    with browser.new_context(service_workers="block") as profile:
        page = profile.new_page()
        page.goto(site)
        page.locator("input[type=file]").first.set_input_files(case)
        page.get_by_text("Advanced").click()
        page.get_by_label("Workers").select_option(label=str(workers))
        page.get_by_label("Seed").fill(str(seed))
        page.get_by_label("Time limit").fill(str(seconds))
        page.get_by_role("button", name="Solve", exact=True).click()
        # Playwright's polling would take time from the workers.
        page.wait_for_timeout(1_000 * seconds)
        expect(page.get_by_role("button", name="Stop")).to_be_hidden(timeout=60_000)
        return float(page.get_by_test_id("cost").get_attribute("data-value") or "nan")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/speed workers", description=__doc__)
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    options = parser.parse_args()

    print("| Case | One worker | Two workers | Change |\n|---|--:|--:|--:|")
    site = Host().address
    with sync_playwright() as playwright, launch(playwright.chromium) as browser:
        for case in options.cases:
            one, two = (
                mean(
                    solve(browser, site, case, (workers, seed, options.time_limit))
                    for seed in options.seeds
                )
                for workers in (1, 2)
            )
            print(f"| {case.stem} | {one:,.1f} | {two:,.1f} | {two / one - 1:+.2%} |", flush=True)


if __name__ == "__main__":
    main()
