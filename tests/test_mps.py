"""CBC and HiGHS read each written model, and reach the optimum that Lotwise proves."""

import json
import subprocess
from pathlib import Path

import highspy
import pytest

FIXTURES = Path(__file__).parent / "fixtures"
WITHOUT_PLAN = ("lots-infeasible",)
CASES = sorted(path.stem for path in FIXTURES.glob("*.json") if path.stem not in WITHOUT_PLAN)


def cbc(model):
    answer = model.with_suffix(".txt")
    command = ["cbc", model, "solve", "solution", answer]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "read with 0 errors" in log, log
    heading = answer.read_text().splitlines()[0]
    assert heading.startswith("Optimal"), heading
    return float(heading.split()[-1])


def highs(model):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 1e-7)
    assert solver.readModel(str(model)) != highspy.HighsStatus.kError
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getInfo().objective_function_value


def assert_all_agree(lotwise, case, folder):
    plan = json.loads(lotwise("solve", case, "--work-limit=20000", "--json"))
    assert plan["status"] == "optimal"
    model = folder / "model.mps"
    lotwise("convert", case, "-o", model)
    assert [cbc(model), highs(model)] == pytest.approx([plan["cost"]] * 2, rel=2e-6, abs=1e-6)


def test_the_cases_are_of_all_five_kinds():
    kinds = {json.loads((FIXTURES / f"{name}.json").read_text())["kind"] for name in CASES}
    assert kinds == {"reprocessing", "trays", "production", "sequencing", "delivery"}


@pytest.mark.parametrize("name", CASES)
def test_a_small_case(lotwise, tmp_path, name):
    assert_all_agree(lotwise, FIXTURES / f"{name}.json", tmp_path)


# The template for reprocessing is too large to be proved quickly.
@pytest.mark.parametrize("kind", ["trays", "production", "sequencing", "delivery"])
def test_a_template(lotwise, tmp_path, kind):
    lotwise("template", kind, "-o", tmp_path / "case.json")
    assert_all_agree(lotwise, tmp_path / "case.json", tmp_path)


def test_tiny_and_huge_numbers(lotwise, tmp_path):
    case = json.loads((FIXTURES / "lots-parallel.json").read_text())
    case["items"][0]["holding_cost"] = 1.2345678901234567e-30
    case["items"].append({"item": "idle", "holding_cost": 1e12, "initial_stock": 1e4})
    (tmp_path / "case.json").write_text(json.dumps(case))
    assert_all_agree(lotwise, tmp_path / "case.json", tmp_path)
