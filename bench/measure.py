"""Runs one solver as a process, and measures it from outside."""

import csv
import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent

Point = tuple[float, float | None, float | None]
"""The seconds since the start, the best cost and the best bound."""


@dataclass(frozen=True)
class Result:
    cost: float | None
    bound: float | None
    seconds: float
    megabytes: float | None
    trace: list[Point]

    @property
    def first_plan_seconds(self) -> float | None:
        return next((seconds for seconds, cost, _ in self.trace if cost is not None), None)

    def at(self, seconds: float) -> Point:
        earlier = [point for point in self.trace if point[0] <= seconds]
        return earlier[-1] if earlier else (0.0, None, None)


def lotwise(*arguments: str | Path) -> str:
    """Runs the command line, which must succeed, and gives its output."""
    command = [os.environ["LOTWISE_COMMAND"], *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def run_lotwise(case: Path, plan: Path, *options: str) -> Result:
    """Solves, and has `lotwise check` pass the plan. The summary is kept beside it, as .txt."""
    trace = plan.with_suffix(".csv")
    files = [str(case), f"--output={plan}", f"--trace={trace}"]
    solve = [os.environ["LOTWISE_COMMAND"], "solve", *files, *options]
    result = measure(solve, plan.with_suffix(".txt"), trace)
    if result.cost is not None:
        lotwise("check", case, "--plan", plan)
    return result


def run_highs(model: Path, answer: Path, seconds: float, seed: int = 0) -> Result:
    trace = answer.with_suffix(".csv")
    command = [sys.executable, str(HERE / "highs.py"), *map(str, (model, seconds, seed, trace))]
    return measure(command, answer, trace, give_up_after(seconds))


def give_up_after(seconds: float) -> float:
    """HiGHS can overrun its limit by minutes. It is then ended, and keeps what it has reported."""
    return 1.5 * seconds + 15


def measure(command: list[str], output: Path, trace: Path, most: float | None = None) -> Result:
    """The last row of the trace that the command writes is its answer."""
    started = time.perf_counter()
    with output.open("wb") as file:
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.PIPE)
    ending = threading.Timer(most or threading.TIMEOUT_MAX, process.kill)
    ending.daemon = True
    ending.start()
    complaints = process.stderr.read().decode(errors="replace") if process.stderr else ""
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    ending.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    was_ended = most is not None and seconds >= most
    if not was_ended and (process.returncode not in (0, 1) or output.stat().st_size == 0):
        sys.exit(f"{' '.join(command)} failed: {complaints}")
    return result_of(read_trace(trace), seconds, megabytes)


def result_of(trace: list[Point], seconds: float, megabytes: float | None) -> Result:
    _, cost, bound = trace[-1] if trace else (0.0, None, None)
    return Result(cost, bound, seconds, megabytes, trace)


def read_trace(path: Path) -> list[Point]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [
        (float(seconds), float(cost) if cost else None, float(bound) if bound else None)
        for seconds, cost, bound in rows
    ]


def write_model(case: Path, model: Path) -> str | None:
    """Gives the cause if Lotwise does not read the case, or its model is too large."""
    try:
        lotwise("convert", case, "-o", model)
    except subprocess.CalledProcessError as refusal:
        return str(refusal.stderr).splitlines()[0]
    return None


def is_restricted(model: Path) -> bool:
    """Whether it leaves plans out, so that its bound is no true one."""
    with model.open(encoding="ascii") as file:
        return file.readline().startswith("* Restricted")


def read_reference(path: Path) -> dict[str, float]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    case, cost = ("instance", "upper") if rows and "upper" in rows[0] else ("case", "best_known")
    return {row[case]: float(row[cost]) for row in rows if row[cost]}
