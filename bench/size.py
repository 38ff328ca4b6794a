"""Prints what the site takes to download from a host that compresses with gzip."""

import gzip
import os
import re
from collections.abc import Iterable
from pathlib import Path

from site_host import DIST

from tables import print_heading, print_line


def kilobytes(files: Iterable[Path]) -> float:
    return sum(len(gzip.compress(file.read_bytes())) for file in files if file.is_file()) / 1e3


def first_screen() -> set[Path]:
    """The page, and every file that it names."""
    page = DIST / "index.html"
    names = re.findall(r'(?:href|src|data-script|data-wasm)="([^"]+)"', page.read_text("utf-8"))
    return {page, *(DIST / name for name in names)}


def main() -> None:
    parts = {
        "First screen": first_screen(),
        "Solver": [*DIST.glob("worker*"), *DIST.glob("unpacker*")],
        "Manual": DIST.glob("manual/**/*"),
        "Whole site": DIST.rglob("*"),
        "HiGHS alone": Path(os.environ["NODE_MODULES"]).glob("highs/build/highs.[jw]*"),
    }
    print_heading(["Part"], ["kB"])
    for name, files in parts.items():
        print_line([name, f"{kilobytes(files):,.0f}"])


if __name__ == "__main__":
    main()
