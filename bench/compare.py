"""Runs Lotwise and HiGHS on a folder of cases, and prints Markdown tables."""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from statistics import mean

from measure import Result, measure
from sampled import exact_cost, is_sampled


@dataclass(frozen=True)
class Row:
    case: str
    solver: str
    result: Result
    best_known: float | None

    @property
    def above_best_known(self) -> float | None:
        return excess(self.result.cost, self.best_known)

    @property
    def own_gap(self) -> float | None:
        return excess(self.result.cost, self.result.bound)


def excess(value: float | None, base: float | None) -> float | None:
    if value is None or base is None or (base <= 0 and value != base):
        return None
    return 0.0 if value == base else 100 * (value / base - 1)


def show(value: float | None, form: str) -> str:
    return "–" if value is None else form.format(value)


def print_line(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(cells: list[str]) -> None:
    print()
    print_line(cells)
    print("|---|---|" + "--:|" * (len(cells) - 2))


def print_row(row: Row) -> None:
    result = row.result
    print_line(
        [
            row.case,
            row.solver,
            show(result.cost, "{:,.1f}"),
            show(result.bound, "{:,.1f}"),
            show(row.above_best_known, "{:+.2f}%"),
            show(row.own_gap, "{:.2f}%"),
            show(result.first_plan_seconds, "{:.2f}"),
            show(result.seconds, "{:.1f}"),
            show(result.megabytes, "{:.0f}"),
        ]
    )


def print_summary(rows: list[Row]) -> None:
    """By the first word of each case's name. Runs without a plan are counted, not averaged."""
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows:
        groups[re.split("[-_]", row.case)[0] + "-*", row.solver].append(row)
    print_heading(["Cases", "Solver", "Plans", "Mean above best known", "Worst", "Mean own gap"])
    for (name, solver), group in groups.items():
        above = [row.above_best_known for row in group if row.above_best_known is not None]
        gaps = [row.own_gap for row in group if row.own_gap is not None]
        plans = sum(row.result.cost is not None for row in group)
        print_line(
            [
                name,
                solver,
                f"{plans} of {len(group)}",
                show(mean(above) if above else None, "{:+.2f}%"),
                show(max(above, default=None), "{:+.2f}%"),
                show(mean(gaps) if gaps else None, "{:.2f}%"),
            ]
        )


def start_case(
    case: Path, options: argparse.Namespace, scratch: Path, pool: Executor
) -> dict[str, Future[Result]]:
    """Its runs by solver. Empty if Lotwise does not read the case."""
    lotwise, seconds = str(options.lotwise), str(options.time_limit)
    model = scratch / "model.mps"
    convert = [lotwise, "convert", str(case), "-o", str(model)]
    converting = pool.submit(subprocess.run, convert, capture_output=True, text=True, check=False)
    if (converted := converting.result()).returncode != 0:
        print(f"skipped: {converted.stderr.splitlines()[0]}", file=sys.stderr)
        return {}
    commands = {}
    for method, threads in product(options.method or ["auto"], options.threads or [1]):
        name, _, own_seconds = method.partition(":")
        solve = [lotwise, "solve", str(case), "--json", "--method", name, f"--threads={threads}"]
        solver = f"Lotwise {name}" + (f", {threads} threads" if threads > 1 else "")
        commands[solver] = [
            *solve,
            "--time-limit",
            own_seconds or seconds,
            f"--seed={options.seed}",
        ]
    highs = Path(__file__).with_name("highs.py")
    highs_seconds = str(options.highs_time_limit or seconds)
    commands["HiGHS"] = [sys.executable, str(highs), str(model), highs_seconds]

    def run(solver: str) -> Result:
        plan = scratch / f"{solver}.json"
        result = measure(commands[solver], plan)
        if result.cost is not None and solver != "HiGHS":
            check = [lotwise, "check", str(case), "--plan", str(plan)]
            subprocess.run(check, stdout=subprocess.DEVNULL, check=True)
        elif result.cost is not None and is_sampled(model):
            return replace(result, cost=exact_cost(lotwise, case, plan))
        return result

    # HiGHS may have the longest limit, so it starts first.
    runs = {solver: pool.submit(run, solver) for solver in reversed(commands)}
    return {solver: runs[solver] for solver in commands}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of instances")
    parser.add_argument("--only", action="append", metavar="GLOB", help="files or folders to run")
    parser.add_argument("--method", action="append", help="NAME or NAME:SECONDS (default: auto)")
    parser.add_argument("--threads", action="append", type=int, help="for Lotwise (default: 1)")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--highs-time-limit", type=float, metavar="SECONDS", help="if not the same")
    parser.add_argument("--at-once", type=int, default=1, help="runs, one on each core")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--reference", type=Path, help="a CSV file with case and best_known")
    parser.add_argument("--lotwise", type=Path, required=True, help=argparse.SUPPRESS)
    return parser.parse_args()


def read_reference(path: Path) -> dict[str, float]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    case, cost = ("instance", "upper") if rows and "upper" in rows[0] else ("case", "best_known")
    return {row[case]: float(row[cost]) for row in rows if row[cost]}


def report(case: str, results: dict[str, Result], best_known: dict[str, float] | None) -> list[Row]:
    costs = [result.cost for result in results.values() if result.cost is not None]
    best = min(costs, default=None) if best_known is None else best_known.get(case)
    rows = [Row(case, solver, result, best) for solver, result in results.items()]
    for row in rows:
        print_row(row)
    return rows


def main() -> None:
    options = parse_options()
    patterns = options.only or ["*"]
    cases = sorted({case for pattern in patterns for case in options.folder.glob(pattern)})
    if not cases:
        sys.exit(f"no cases in {options.folder}")
    best_known = {}
    if options.reference:
        best_known = read_reference(options.reference)

    figures = ["Cost", "Bound", "Above best known", "Own gap", "First plan, s", "Time, s", "MB"]
    print_heading(["Case", "Solver", *figures])
    rows = []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.at_once) as pool:
        started = {}
        for case in cases:
            name = "_".join(case.relative_to(options.folder).with_suffix("").parts)
            started[name] = start_case(case, options, Path(tempfile.mkdtemp(dir=scratch)), pool)
            while started and (
                case == cases[-1]
                or all(run.done() for run in next(iter(started.values())).values())
            ):
                name = next(iter(started))
                results = {solver: run.result() for solver, run in started.pop(name).items()}
                rows += report(name, results, best_known if options.reference else None)
    print_summary(rows)


if __name__ == "__main__":
    main()
