"""HiGHS, given the written model, must find the optimum that Lotwise proves."""

import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from in_chromium import run_lotwise_in_chromium
from measure import run_lotwise

ROOT = Path(__file__).parent.parent


def test_highs_and_lotwise_agree_on_small_cases(lotwise, tmp_path):
    shutil.copytree(ROOT / "tests/fixtures", tmp_path, dirs_exist_ok=True)
    lotwise("template", "production", "-o", tmp_path / "template-production.json")
    lotwise("generate", "reprocessing", "--devices=2", "--periods=5", "-o", tmp_path / "wash.json")
    features = ["--colour-setups=yes", "--lot-sizes=yes", "--crew=yes", "--peak=yes"]
    lotwise(
        "generate",
        "bicycles",
        "--models=1",
        "--periods=4",
        *features,
        "-o",
        tmp_path / "bikes.json",
    )
    command = [sys.executable, ROOT / "bench/compare.py", tmp_path, "--time-limit", "120"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)

    rows = [line.strip("| ").split(" | ") for line in result.stdout.splitlines()]
    costs = {(row[0], row[1]): row[2] for row in rows[3:] if len(row) == 9}
    cases = {case for case, _ in costs}
    assert cases == {path.stem for path in tmp_path.glob("*.json")}
    for case in cases:
        assert costs[case, "Lotwise auto"] == costs[case, "HiGHS"], case
    assert (costs["wash-and-buy", "HiGHS"], costs["lots-infeasible", "HiGHS"]) == ("412.0", "–")
    # The folders of fixtures are no instances.
    folders = [path for path in (ROOT / "tests/fixtures").iterdir() if path.is_dir()]
    assert result.stderr.count("skipped: ") == len(folders)


def test_all_four_solvers_of_a_race_reach_a_known_optimum(tmp_path):
    (tmp_path / "best.csv").write_text("case,best_known\nwash-and-buy,400\n")
    command = [sys.executable, ROOT / "bench/race.py", ROOT / "tests/fixtures", "--seeds=1"]
    command += ["--only=wash-and-buy:60", "--reference=best.csv", "--plot=plot.svg"]
    result = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path)

    rows = [line.strip("| ").split(" | ") for line in result.stdout.splitlines()]
    figures = [row[2:6] for row in rows if row[0] == "wash-and-buy"]
    assert figures == [["1 of 1", "+3.00%", "+3.00%", "0.00%"]] * 4
    assert "HiGHS, Chromium" in (tmp_path / "plot.svg").read_text()


def test_the_same_work_gives_the_same_plan_natively_and_in_chromium(lotwise, tmp_path):
    case, plan = tmp_path / "case.json", tmp_path / "plan.json"
    lotwise("generate", "multi-level", "--class", "D", "-o", case)
    native = run_lotwise(case, plan, "--work-limit=1000")
    # The browser tests keep a Playwright of their own running in this thread.
    with ThreadPoolExecutor(1) as apart:
        in_page = apart.submit(run_lotwise_in_chromium, case, plan, 3600, 1, 1000).result()
    assert in_page.cost == native.cost > native.bound


def test_a_build_is_held_against_its_record(tmp_path):
    path = tmp_path / "record.json"
    command = [sys.executable, ROOT / "bench/hold.py", path, "--work-limit=3"]
    subprocess.run(command, check=True)
    subprocess.run(command, check=True)

    record = json.loads(path.read_text())
    record["cases"]["one-line"]["costs"] = [1.0, 1.0, 1.0]
    path.write_text(json.dumps(record))
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (1, "This build is worse than the record.\n")
