"""Solves one MPS file with HiGHS on one thread, writes its trace, and prints its lots as JSON.

It is a process of its own, so that its time and memory are measured as Lotwise's are.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any, TextIO

import highspy
from measure import is_restricted


class Trace:
    """Writes each new cost and bound at once, since the process may be ended."""

    def __init__(self, file: TextIO, has_true_bound: bool) -> None:
        self.file, self.has_true_bound, self.started = file, has_true_bound, time.perf_counter()
        self.cost: float | None = None
        self.bound: float | None = None
        print("seconds,cost,bound", file=file, flush=True)

    def hear(self, event: Any) -> None:
        self.note(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)

    def note(self, cost: float, bound: float) -> None:
        figures = (
            cost if math.isfinite(cost) else None,
            bound if math.isfinite(bound) and self.has_true_bound else None,
        )
        if figures != (self.cost, self.bound):
            self.cost, self.bound = figures
            cells = ["" if figure is None else figure for figure in figures]
            print(time.perf_counter() - self.started, *cells, sep=",", file=self.file, flush=True)


def solve(model: str, seconds: float, seed: int, trace_file: TextIO) -> dict[str, float]:
    trace = Trace(trace_file, not is_restricted(Path(model)))
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("random_seed", seed)
    # The gap at which Lotwise calls a plan optimal.
    solver.setOptionValue("mip_rel_gap", 1e-6)
    if solver.readModel(model) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {model}")
    # Only now, since it would also cut the reading of a large model short.
    solver.setOptionValue("time_limit", seconds)
    solver.cbMipImprovingSolution.subscribe(trace.hear)
    solver.cbMipInterrupt.subscribe(trace.hear)
    solver.run()
    info = solver.getInfo()
    has_plan = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
    is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    trace.note(
        info.objective_function_value if has_plan else math.inf,
        info.objective_function_value if is_optimal else info.mip_dual_bound,
    )
    columns = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=False)
    return {name: value for name, value in columns if name.startswith("lot_") and value > 1e-6}


if __name__ == "__main__":
    with open(sys.argv[4], "w", encoding="utf-8") as trace_file:
        print(json.dumps(solve(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), trace_file)))
