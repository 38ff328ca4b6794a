"""Runs Lotwise and HiGHS, natively and in Chromium, and reports cost and bound against time."""

import argparse
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

from in_chromium import run_highs_in_chromium, run_lotwise_in_chromium
from measure import Result, read_reference, run_highs, run_lotwise, write_model
from race_plot import SOLVERS, Group, Run, plot

from tables import excess, known, mean_of_known, print_heading, print_line, show

DEFAULT_GROUPS = ["reprocessing-*:5", "single-*:2", "multi-*:10", "scale-*:60"]


def run(seconds: float, model: Path, entry: tuple[Path, str, int]) -> Result:
    case, solver, seed = entry
    answer = model.with_name(f"{solver} {seed}.json")
    if solver == "Lotwise, native":
        limits = [f"--time-limit={seconds}", f"--seed={seed}"]
        return run_lotwise(case, answer, *limits)
    if solver == "Lotwise, Chromium":
        return run_lotwise_in_chromium(case, answer, seconds, seed)
    if solver == "HiGHS, native":
        return run_highs(model, answer, seconds, seed)
    return run_highs_in_chromium(model, seconds, seed)


def run_group(options: argparse.Namespace, pattern: str, seconds: float, scratch: Path) -> Group:
    cases = sorted(options.folder.glob(f"{pattern}.json"))
    if not cases:
        sys.exit(f"no cases {pattern}.json in {options.folder}")
    models = {case: Path(tempfile.mkdtemp(dir=scratch)) / "model.mps" for case in cases}
    for case, model in models.items():
        if cause := write_model(case, model):
            sys.exit(cause)
    entries = list(product(cases, SOLVERS, options.seeds))
    with ThreadPoolExecutor(options.at_once) as pool:
        work = partial(run, seconds)
        results = list(pool.map(work, [models[case] for case, _, _ in entries], entries))
    reference = read_reference(options.reference) if options.reference else {}
    runs = []
    for (case, solver, _), result in zip(entries, results, strict=True):
        rivals = [it.cost for (own, _, _), it in zip(entries, results, strict=True) if own == case]
        best = reference.get(case.stem, min(known(rivals), default=None))
        runs.append(Run(case.stem, solver, result, best))
    return Group(pattern, seconds, runs)


def print_runs(words: list[str], runs: list[Run]) -> None:
    results = [run.result for run in runs]
    above = known(excess(run.result.cost, run.best_known) for run in runs)
    gaps = known(excess(result.cost, result.bound) for result in results)
    figures = [
        show(mean_of_known(above), "{:+,.2f}%"),
        show(max(above, default=None), "{:+,.2f}%"),
        show(mean_of_known(gaps), "{:,.2f}%"),
        show(max(gaps, default=None), "{:,.2f}%"),
        show(max(known(result.first_plan_seconds for result in results), default=None), "{:.2f}"),
        show(max(result.seconds for result in results), "{:.1f}"),
        show(max(known(result.megabytes for result in results), default=None), "{:,.0f}"),
    ]
    print_line([*words, f"{len(above)} of {len(runs)}", *figures])


def report(groups: list[Group]) -> None:
    figures = ["Plans", "Above best known", "Worst", "Own gap", "Widest"]
    figures += ["First plan, s", "Time, s", "MB"]
    print_heading(["Case", "Solver"], figures)
    for group in groups:
        for case, solver in dict.fromkeys((run.case, run.solver) for run in group.runs):
            print_runs([case, solver], [run for run in group.of(solver) if run.case == case])
    print_heading(["Cases", "Solver"], figures)
    for group, solver in product(groups, SOLVERS):
        print_runs([group.title, solver], group.of(solver))


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/speed race", description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of instances, as JSON")
    parser.add_argument("--only", action="append", metavar="GLOB:SECONDS", help="cases and limit")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--at-once", type=int, default=1, help="runs, one on each core")
    parser.add_argument("--reference", type=Path, help="a CSV file with case and best_known")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="an .svg or .png to write")
    options = parser.parse_args()

    limits = [group.rpartition(":") for group in options.only or DEFAULT_GROUPS]
    with tempfile.TemporaryDirectory() as scratch:
        groups = [
            run_group(options, glob, float(limit), Path(scratch)) for glob, _, limit in limits
        ]
    report(groups)
    if options.plot:
        plot(groups, options.plot)


if __name__ == "__main__":
    main()
