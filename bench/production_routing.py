"""Runs auto on production-routing files, and prints their mean cost by cause."""

import argparse
import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from measure import lotwise, run_lotwise


def figures(case: Path, options: argparse.Namespace) -> dict[str, float]:
    plan = options.scratch / f"{case.stem}.plan.json"
    if options.free_stock:
        case = with_free_stock(case, options.scratch / f"{case.stem}.json")
    result = run_lotwise(case, plan, f"--seed={options.seed}", f"--time-limit={options.time_limit}")
    if result.cost is None or result.bound is None or result.first_plan_seconds is None:
        raise SystemExit(f"{case} has no plan")
    summary = plan.with_suffix(".txt")
    causes = re.findall(
        r"^  (\S.*?) +([\d,.]+)$", summary.read_text(encoding="utf-8"), re.MULTILINE
    )
    return {
        "Cost": result.cost,
        **{cause: float(cost.replace(",", "")) for cause, cost in causes},
        "Bound": result.bound,
        "First plan, s": result.first_plan_seconds,
        "Time, s": result.seconds,
        "MB": result.megabytes or 0,
    }


def with_free_stock(case: Path, copy: Path) -> Path:
    lotwise("convert", case, "-o", copy)
    instance = json.loads(copy.read_text(encoding="utf-8"))
    instance["settings"] = {"max_stock_holds": "period_end"}
    for row in instance["customer_stock"]:
        row["holding_cost"] = 0
    copy.write_text(json.dumps(instance), encoding="utf-8")
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/routing", description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of .prp files")
    parser.add_argument("--time-limit", type=float, default=1, metavar="SECONDS")
    parser.add_argument("--at-once", type=int, default=1, help="runs, one on each core")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--free-stock",
        action="store_true",
        help="customers hold at no cost, and their limits hold at each period's end",
    )
    parser.add_argument("--scratch", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    cases = sorted(options.folder.glob("*.prp"))
    if not cases:
        raise SystemExit(f"no cases in {options.folder}")
    with ThreadPoolExecutor(options.at_once) as pool:
        runs = list(pool.map(lambda case: figures(case, options), cases))
    print(f"| Of {len(runs)} cases | Mean | Most |\n|---|--:|--:|")
    for name in runs[0]:
        values = [run[name] for run in runs]
        print(f"| {name} | {mean(values):,.2f} | {max(values):,.2f} |")


if __name__ == "__main__":
    main()
