"""Records cost and bound at a fixed work limit, and holds a later build against that record.

A work limit repeats exactly, so a change that should alter nothing must give the same figures.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import TypedDict

from measure import lotwise

from tables import excess, known, print_heading, print_line, show

SEEDS = [1, 2, 3]


class Runs(TypedDict):
    """Of one case, by seed."""

    kind: str
    costs: list[float | None]
    bounds: list[float | None]


class Record(TypedDict):
    work: int
    cases: dict[str, Runs]


def solve(case: Path, work: int) -> Runs:
    def plan(seed: int) -> bytes:
        options = [f"--work-limit={work}", f"--seed={seed}", "--threads=1", "--json"]
        command = [os.environ["LOTWISE_COMMAND"], "solve", str(case), *options]
        run = subprocess.run(command, capture_output=True, check=False)
        if run.returncode not in (0, 1):
            sys.exit(f"{case} failed: {run.stderr.decode(errors='replace')}")
        return run.stdout

    plans = [json.loads(plan(seed)) for seed in SEEDS]
    costs, bounds = ([it.get(fact) for it in plans] for fact in ("cost", "lower_bound"))
    return {"kind": plans[0]["kind"], "costs": costs, "bounds": bounds}


def record(cases: list[Path], work: int) -> Record:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        names = [line.split()[0] for line in lotwise("examples").splitlines()]
        gallery = [Path(scratch) / f"{name}.json" for name in names]
        for path in gallery:
            lotwise("convert", "--example", path.stem, "-o", path)
        runs = pool.map(lambda case: (case.stem, solve(case, work)), gallery + cases)
        return {"work": work, "cases": dict(runs)}


def change(new: list[float | None], old: list[float | None]) -> float | None:
    """Of the mean over the seeds, in percent."""
    return excess(mean(known(new)), mean(known(old))) if known(new) and known(old) else None


def spread(figures: list[float | None]) -> float | None:
    return excess(max(known(figures)), min(known(figures))) if known(figures) else None


def holds(new: Record, old: Record) -> bool:
    """Whether no kind has lost a plan, or got worse by more than the spread between seeds."""
    figures = ["Cases", "Changed", "Plans lost", "Cost", "Worst", "Spread", "Bound", "Its spread"]
    print_heading(["Kind"], figures)
    pairs = [(new["cases"][name], runs) for name, runs in old["cases"].items()]
    is_held = True
    for kind in sorted({runs["kind"] for runs, _ in pairs}):
        own = [pair for pair in pairs if pair[0]["kind"] == kind]
        lost = sum(max(0, len(known(was["costs"])) - len(known(now["costs"]))) for now, was in own)
        costs = known(change(now["costs"], was["costs"]) for now, was in own) or [0.0]
        bounds = known(change(now["bounds"], was["bounds"]) for now, was in own) or [0.0]
        of_costs = mean(known(spread(was["costs"]) for _, was in own) or [0.0])
        of_bounds = mean(known(spread(was["bounds"]) for _, was in own) or [0.0])
        counts = [len(own), sum(now != was for now, was in own), lost]
        percents = [mean(costs), max(costs), of_costs, mean(bounds), of_bounds]
        print_line([kind, *map(str, counts), *(show(it, "{:+.2f}%") for it in percents)])
        is_held &= lost == 0 and mean(costs) <= of_costs + 1e-6
        is_held &= -mean(bounds) <= of_bounds + 1e-6
    return is_held


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/hold", description=__doc__)
    parser.add_argument("file", type=Path, help="the record; it is written if it does not exist")
    parser.add_argument("cases", type=Path, nargs="*", help="instances beside the gallery's")
    parser.add_argument("--work-limit", type=int, default=2_000, metavar="UNITS")
    options = parser.parse_args()
    if not options.file.exists():
        options.file.write_text(json.dumps(record(options.cases, options.work_limit), indent=1))
        return
    old: Record = json.loads(options.file.read_text())
    new = record(options.cases, old["work"])
    if missing := sorted(old["cases"].keys() - new["cases"].keys()):
        sys.exit(f"Give the cases of the record again: {', '.join(missing)}")
    sys.exit(0 if holds(new, old) else "This build is worse than the record.")


if __name__ == "__main__":
    main()
