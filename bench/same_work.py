"""Times the same work natively and in Chromium, on a gallery example of each kind or on cases."""

import argparse
import tempfile
from pathlib import Path

from in_chromium import run_lotwise_in_chromium
from measure import lotwise, run_lotwise

from tables import print_heading, print_line, show

EXAMPLES = [
    "tight-washers",
    "large-hospital",
    "three-lines",
    "bill-of-materials",
    "flavours",
    "fresh-bread",
    "cellars",
]
NO_TIME_LIMIT = 3600


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/speed same-work", description=__doc__)
    parser.add_argument("cases", type=Path, nargs="*", help="instances, as JSON")
    parser.add_argument("--work-limit", type=int, default=8_000, metavar="UNITS")
    options = parser.parse_args()
    work = options.work_limit

    print_heading(["Case"], ["Native, s", "Chromium, s", "Ratio", "Native cost", "Chromium's"])
    with tempfile.TemporaryDirectory() as scratch:
        plan = Path(scratch) / "plan.json"
        examples = [] if options.cases else [plan.with_stem(name) for name in EXAMPLES]
        for path in examples:
            lotwise("convert", "--example", path.stem, "-o", path)
        for case in options.cases or examples:
            native = run_lotwise(case, plan, f"--work-limit={work}")
            in_page = run_lotwise_in_chromium(case, plan, NO_TIME_LIMIT, 1, work)
            times = (native.seconds, in_page.seconds, in_page.seconds / native.seconds)
            costs = [show(result.cost, "{:,.1f}") for result in (native, in_page)]
            print_line([case.stem, *(f"{figure:.2f}" for figure in times), *costs])


if __name__ == "__main__":
    main()
