"""Solves each kind at ten times its papers' largest size: natively, in the page, and with HiGHS."""

import argparse
import json
import tempfile
from pathlib import Path

from measure import HERE, Result, lotwise, run_highs, run_lotwise, write_model
from playwright.sync_api import BrowserType, sync_playwright
from site_host import Host, launch, megabytes

from tables import excess, print_heading, print_line, show

CASES = {
    "reprocessing": "reprocessing --devices 1000",
    "trays": "trays --hospital h2 --surgeries 174 --instruments 1125 --days 337",
    "one-level": "single-machine --items 1920 --periods 96",
    "several-levels": "multi-level --class E --copies 10",
    "parallel-lines": "filling-lines --items 72 --lines 7 --periods 12",
    "identical-machines": "identical-machines --items 150 --machines 100",
    "timed-levels": "timed-levels --class D",
    "job-shop": "job-shop --items 140",
    "to-order": "fresh-orders --customers 150 --items 10 --perishable 3 --lines 10",
    "to-stock": "stocked-customers --customers 500 --items 5 --periods 9",
}
# These are generated at their papers' size, and then copied.
COPIED = {"trays", "parallel-lines", "timed-levels"}
RENAMED = {
    "item",
    "parent",
    "component",
    "from_item",
    "to_item",
    "resource",
    "initial_setup",
    "surgery",
    "instrument",
}
# HiGHS would spend its whole limit on reading a larger one.
MOST_MODEL_BYTES = 200_000_000


def write_case(name: str, path: Path) -> None:
    lotwise("generate", *CASES[name].split(), "-o", path)
    if name in COPIED:
        path.write_text(json.dumps(ten_copies(json.loads(path.read_bytes()))), encoding="utf-8")


def ten_copies(instance: dict[str, object]) -> dict[str, object]:
    def renamed(row: dict[str, object], copy: int) -> dict[str, object]:
        return row | {key: f"{row[key]}.{copy}" for key in RENAMED & row.keys()}

    return instance | {
        name: [renamed(row, copy) for copy in range(10) for row in rows]
        for name, rows in instance.items()
        if isinstance(rows, list) and name != "periods"
    }


def run_in_page(chromium: BrowserType, case: Path, seconds: float) -> tuple[Result, float]:
    """As a user would, from the press of Solve. Also gives the longest stall, in milliseconds."""
    with Host() as host, launch(chromium) as browser:
        page = browser.new_page(bypass_csp=True, service_workers="block")
        page.set_default_timeout(300_000)
        page.goto(host.address)
        page.locator("input[type=file]").first.set_input_files(case)
        page.get_by_text("Advanced").click()
        page.get_by_label("Time limit").fill(str(seconds))
        page.add_script_tag(path=HERE / "watch_run.js")
        page.get_by_role("button", name="Solve", exact=True).click()
        first_plan, ended, cost, stall = page.evaluate("watchedRun")
        trace = [(first_plan, cost, None)] if cost is not None else []
        return Result(cost, None, ended, megabytes(browser, "VmHWM"), [*trace]), stall


def print_result(case: str, solver: str, result: Result, stall: float | None = None) -> None:
    figures = [
        show(result.cost, "{:,.0f}"),
        show(excess(result.cost, result.bound), "{:,.1f}%"),
        show(result.first_plan_seconds, "{:.1f}"),
        show(result.seconds, "{:.1f}"),
        show(result.megabytes, "{:,.0f}"),
        show(stall, "{:,.0f}"),
    ]
    print_line([case, solver, *figures])


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/speed scale", description=__doc__)
    parser.add_argument("--only", action="append", choices=CASES, help="a case")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    options = parser.parse_args()
    seconds = options.time_limit

    figures = ["Cost", "Own gap", "First plan, s", "Time, s", "MB", "Longest stall, ms"]
    print_heading(["Case", "Solver"], figures)
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        case, plan, model = (Path(scratch) / it for it in ("case.json", "plan.json", "model.mps"))
        for name in options.only or CASES:
            write_case(name, case)
            print_result(name, "Native", run_lotwise(case, plan, f"--time-limit={seconds}"))
            print_result(name, "Page", *run_in_page(playwright.chromium, case, seconds))
            if write_model(case, model) is None and model.stat().st_size <= MOST_MODEL_BYTES:
                print_result(name, "HiGHS", run_highs(model, plan, seconds))


if __name__ == "__main__":
    main()
