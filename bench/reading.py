"""Times the page on large spreadsheets, and SheetJS on the same files in the same browser."""

import argparse
import random
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, BrowserType, Page, sync_playwright
from site_host import launch, serve_site

HERE = Path(__file__).parent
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
    days = [
        f"{1 + week % 4 * 7:02}.{1 + week // 4 % 12:02}.{2026 + week // 48}"
        for week in range(WEEKS)
    ]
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


def kilobytes(browser: Browser, field: str) -> int:
    """Summed over the renderers, which hold the page and its workers."""
    processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    renderers = [process["id"] for process in processes if process["type"] == "renderer"]
    statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in renderers)
    return sum(int(size) for size in re.findall(rf"{field}:\s*(\d+)", statuses))


def measure(
    chromium: BrowserType, prepare: Callable[[Page], None], files: list[Path], rows: int
) -> Reading:
    """`prepare` leaves a page whose Solve button is enabled once its files are read."""
    with launch(chromium) as browser:
        page = browser.new_page(bypass_csp=True, service_workers="block")
        page.set_default_timeout(600_000)
        prepare(page)
        page.wait_for_timeout(1_000)
        before = kilobytes(browser, "VmRSS")
        page.add_script_tag(path=HERE / "stopwatch.js")
        page.locator("input[type=file]").first.set_input_files(files)
        milliseconds, longest_block = page.evaluate("timeReading")
        if f"{rows:,}" not in page.inner_text("body"):
            raise SystemExit(f"{files[-1].name} was not read whole:\n{page.inner_text('body')}")
        return Reading(
            milliseconds / 1e3, longest_block, (kilobytes(browser, "VmHWM") - before) / 1e3
        )


def open_lotwise(site: str, page: Page) -> None:
    page.goto(site)
    page.locator(".example").first.wait_for()


def open_sheetjs(library: Path, page: Page) -> None:
    page.set_content("<input type=file multiple><button class=primary disabled>Solve</button><p>")
    page.add_script_tag(path=library)
    page.add_script_tag(path=HERE / "sheetjs_reader.js")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/read", description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--runs", type=int, default=3, help="the median is reported")
    for supplied in ("--lotwise", "--sheetjs"):
        parser.add_argument(supplied, type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()

    readers = {
        "Lotwise": partial(open_lotwise, serve_site()),
        "SheetJS": partial(open_sheetjs, arguments.sheetjs),
    }
    print("| Format | Rows | File, MB | Reader | Time, s | Longest block, ms | Memory, MB |")
    print("|---|--:|--:|---|--:|--:|--:|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        for wanted in arguments.rows:
            rows = max(1, wanted // WEEKS) * WEEKS
            tables, workbook = write_csv_files(Path(folder), rows), Path(folder) / "plant.xlsx"
            convert = [arguments.lotwise, "convert", *tables, "-o", workbook]
            subprocess.run(convert, check=True, capture_output=True)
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
