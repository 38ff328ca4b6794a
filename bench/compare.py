"""Runs Lotwise and HiGHS on a folder of cases, and prints Markdown tables."""

import argparse
import re
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path

from measure import Result, read_reference, run_highs, run_lotwise, write_model
from sampled import exact_cost, is_sampled

from tables import excess, known, mean_of_known, print_heading, print_line, show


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


def group_of(case: str, options: argparse.Namespace) -> str:
    name: str = options.family or re.split("[-_]", case)[0] + "-*"
    if not options.halves:
        return name
    return name + (", odd" if case[-1] in "13579" else ", even")


def print_summary(rows: list[Row], options: argparse.Namespace) -> None:
    """Runs without a plan are counted, not averaged."""
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows:
        groups[group_of(row.case, options), row.solver].append(row)
    print_heading(["Cases", "Solver"], ["Plans", "Mean above best known", "Worst", "Mean own gap"])
    for (name, solver), group in groups.items():
        above = known(row.above_best_known for row in group)
        plans = sum(row.result.cost is not None for row in group)
        print_line(
            [
                name,
                solver,
                f"{plans} of {len(group)}",
                show(mean_of_known(above), "{:+.2f}%"),
                show(max(above, default=None), "{:+.2f}%"),
                show(mean_of_known(row.own_gap for row in group), "{:.2f}%"),
            ]
        )


def run_peer(case: Path, model: Path, seconds: float) -> Result:
    answer = model.with_name("HiGHS.json")
    result = run_highs(model, answer, seconds)
    if result.cost is not None and is_sampled(model):
        return replace(result, cost=exact_cost(case, answer))
    return result


def runs_of(
    case: Path, options: argparse.Namespace, scratch: Path
) -> dict[str, Callable[[], Result]]:
    """By solver. Empty if Lotwise does not read the case."""
    model, seconds = scratch / "model.mps", options.time_limit
    if cause := write_model(case, model):
        print(f"skipped: {cause}", file=sys.stderr)
        return {}
    runs: dict[str, Callable[[], Result]] = {}
    for method, threads in product(options.method or ["auto"], options.threads or [1]):
        name, _, own_seconds = method.partition(":")
        solver = f"Lotwise {name}" + (f", {threads} threads" if threads > 1 else "")
        limits = [f"--threads={threads}", f"--time-limit={own_seconds or seconds}"]
        choices = [f"--method={name}", f"--seed={options.seed}", *limits]
        runs[solver] = partial(run_lotwise, case, scratch / f"{solver}.json", *choices)
    return runs | {"HiGHS": partial(run_peer, case, model, options.highs_time_limit or seconds)}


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
    parser.add_argument("--family", help="one name for all cases, in place of their first words")
    parser.add_argument("--halves", action="store_true", help="sum up odd and even numbers apart")
    return parser.parse_args()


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
    best_known = read_reference(options.reference) if options.reference else None

    figures = ["Cost", "Bound", "Above best known", "Own gap", "First plan, s", "Time, s", "MB"]
    print_heading(["Case", "Solver"], figures)
    rows = []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.at_once) as pool:
        # All models are written first, so that nothing runs beside the solvers.
        runs = [runs_of(case, options, Path(tempfile.mkdtemp(dir=scratch))) for case in cases]
        started = [{solver: pool.submit(run) for solver, run in own.items()} for own in runs]
        for case, own in zip(cases, started, strict=True):
            name = "_".join(case.relative_to(options.folder).with_suffix("").parts)
            rows += report(name, {solver: run.result() for solver, run in own.items()}, best_known)
    print_summary(rows, options)


if __name__ == "__main__":
    main()
