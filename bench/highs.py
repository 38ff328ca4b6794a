"""Solves one MPS file with HiGHS on one thread, and prints its cost, bound and lots as JSON.

It is a process of its own, so that its time and memory are measured as Lotwise's are.
"""

import json
import math
import sys

import highspy


def solve(model: str, seconds: float) -> dict[str, object]:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", seconds)
    # The gap at which Lotwise calls a plan optimal.
    solver.setOptionValue("mip_rel_gap", 1e-6)
    if solver.readModel(model) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {model}")
    solver.run()
    info = solver.getInfo()
    has_plan = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
    cost = info.objective_function_value if has_plan else None
    is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    bound = info.objective_function_value if is_optimal else info.mip_dual_bound
    with open(model, encoding="ascii") as file:
        is_restricted = file.readline().startswith("* Restricted")
    is_true = math.isfinite(bound) and not is_restricted
    columns = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=False)
    lots = {name: value for name, value in columns if name.startswith("lot_") and value > 1e-6}
    return {"cost": cost, "lower_bound": bound if is_true else None, "lots": lots}


if __name__ == "__main__":
    print(json.dumps(solve(sys.argv[1], float(sys.argv[2]))))
