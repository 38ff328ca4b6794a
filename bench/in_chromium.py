"""Runs a solver in a Web Worker of a fresh Chromium: the site's own, or HiGHS as WebAssembly."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import HERE, Result, give_up_after, is_restricted, lotwise, result_of
from playwright.sync_api import Page, sync_playwright
from site_host import DIST, Host, launch


@contextmanager
def blank_page(folder: Path) -> Iterator[Page]:
    """One that has the folder's address, and the functions of in_chromium.js."""
    with Host(folder) as host, sync_playwright() as playwright:
        page = launch(playwright.chromium).new_page()
        page.route(host.address, lambda route: route.fulfill(content_type="text/html", body=""))
        page.goto(host.address)
        page.add_script_tag(path=HERE / "in_chromium.js")
        yield page


def run_lotwise_in_chromium(
    case: Path, plan: Path, seconds: float, seed: int, work: int | None = None
) -> Result:
    """The clock starts when the worker gets the job, with the case read as the page has it."""
    job = {"seconds": seconds, "seed": seed, "work_limit": work}
    with blank_page(DIST) as page:
        trace, text = page.evaluate(
            "given => solveWithLotwise(...given)", [case.read_text(encoding="utf-8"), job]
        )
    plan.write_text(text, encoding="utf-8")
    if json.loads(text)["cost"] is not None:
        lotwise("check", case, "--plan", plan)
    return result_of(trace, trace[-1][0], None)


def run_highs_in_chromium(model: Path, seconds: float, seed: int) -> Result:
    options = {"time_limit": seconds, "random_seed": seed, "mip_rel_gap": 1e-6}
    with blank_page(Path(os.environ["NODE_MODULES"]) / "highs/build") as page:
        page.context.route("**/model.mps", lambda route: route.fulfill(path=model))
        worker = HERE / "highs_worker.js"
        page.context.route("**/highs_worker.js", lambda route: route.fulfill(path=worker))
        trace = page.evaluate(
            "given => solveWithHighs(...given)", [options, give_up_after(seconds)]
        )
    if is_restricted(model):
        trace = [(at, cost, None) for at, cost, _ in trace]
    return result_of(trace, trace[-1][0], None)
