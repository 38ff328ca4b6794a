"""Times the page on large spreadsheets, and SheetJS on the same files in the same browser."""

import argparse
import os
import random
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import astuple, dataclass
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from measure import HERE, lotwise
from playwright.sync_api import BrowserType, Page, sync_playwright
from site_host import Host, launch, megabytes

WEEKS = 50


@dataclass(frozen=True)
class Reading:
    seconds: float
    longest_block_ms: float
    megabytes: float


def write_csv_files(folder: Path, rows: int) -> list[Path]:
    """A forecast as a German Excel saves it: semicolons, decimal commas and dotted dates."""
    draw = random.Random(1)
    items = [f"{number:07}" for number in range(rows // WEEKS)]
    days = [f"{date(2026, 1, 5) + timedelta(weeks=week):%d.%m.%Y}" for week in range(WEEKS)]
    tables = {
        "items": ["SKU;Holding cost", *(f"{item};0,5" for item in items)],
        "capacity": ["Machine;Time", f"press;{rows * 10}"],
        "operations": [
            "SKU;Machine;Unit time;Setup cost",
            *(f"{item};press;0,25;{draw.randrange(50, 900)}" for item in items),
        ],
        "demand": [
            "SKU;Week;Qty",
            *(f"{item};{day};{draw.randrange(1, 500)},5" for item in items for day in days),
        ],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\r\n".join(lines), encoding="cp1252")
    return [folder / f"{name}.csv" for name in tables]


def measure(
    chromium: BrowserType, prepare: Callable[[Page], None], files: list[Path], rows: int
) -> Reading:
    """`prepare` leaves a page whose Solve button is enabled once its files are read."""
    with launch(chromium) as browser:
        page = browser.new_page(bypass_csp=True, service_workers="block")
        page.set_default_timeout(600_000)
        prepare(page)
        page.wait_for_timeout(1_000)
        before = megabytes(browser, "VmRSS")
        page.add_script_tag(path=HERE / "stopwatch.js")
        page.locator("input[type=file]").first.set_input_files(files)
        milliseconds, longest_block = page.evaluate("timeReading")
        if f"{rows:,}" not in page.inner_text("body"):
            raise SystemExit(f"{files[-1].name} was not read whole:\n{page.inner_text('body')}")
        return Reading(milliseconds / 1e3, longest_block, megabytes(browser, "VmHWM") - before)


def open_lotwise(site: str, page: Page) -> None:
    page.goto(site)
    page.locator(".example").first.wait_for()


def open_sheetjs(page: Page) -> None:
    page.set_content("<input type=file multiple><button class=primary disabled>Solve</button><p>")
    page.add_script_tag(path=Path(os.environ["NODE_MODULES"]) / "xlsx/dist/xlsx.full.min.js")
    page.add_script_tag(path=HERE / "sheetjs_reader.js")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/speed reading", description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--runs", type=int, default=3, help="the median is reported")
    arguments = parser.parse_args()

    readers: dict[str, Callable[[Page], None]] = {
        "Lotwise": partial(open_lotwise, Host().address),
        "SheetJS": open_sheetjs,
    }
    print("| Format | Rows | File, MB | Reader | Time, s | Longest block, ms | Memory, MB |")
    print("|---|--:|--:|---|--:|--:|--:|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        for wanted in arguments.rows:
            rows = max(1, wanted // WEEKS) * WEEKS
            tables, workbook = write_csv_files(Path(folder), rows), Path(folder) / "plant.xlsx"
            lotwise("convert", *tables, "-o", workbook)
            for form, files in (("CSV", tables), (".xlsx", [workbook])):
                size = sum(file.stat().st_size for file in files) / 1e6
                for name, prepare in readers.items():
                    runs = [
                        measure(playwright.chromium, prepare, files, rows)
                        for _ in range(arguments.runs)
                    ]
                    seconds, block, memory = map(
                        statistics.median, zip(*map(astuple, runs), strict=True)
                    )
                    figures = f"{seconds:.2f} | {block:,.0f} | {memory:,.0f}"
                    print(f"| {form} | {rows:,} | {size:.1f} | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
