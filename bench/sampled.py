"""Where setup times vary, HiGHS solves a sample of them. This gives its plan's exact cost."""

import json
import re
import subprocess
from pathlib import Path


def is_sampled(model: Path) -> bool:
    with model.open(encoding="ascii") as file:
        return any(" scenario_" in line for line in file)


def exact_cost(lotwise: str, case: Path, answer: Path) -> float | None:
    """`None` if the checker rejects the lots. Purchases and carried setups are not read."""
    data, plan = answer.with_name("instance.json"), answer.with_name("sampled-plan.json")
    subprocess.run([lotwise, "convert", case, "-o", data], capture_output=True, check=True)
    instance = json.loads(data.read_text(encoding="utf-8"))
    places = {row["item"]: place for place, row in enumerate(instance["items"])}
    # The model numbers the operations item by item.
    operations = sorted(instance["operations"], key=lambda row: places[row["item"]])
    lots = []
    for name, quantity in json.loads(answer.read_text(encoding="utf-8"))["lots"].items():
        operation, period = map(int, name.split("_")[1:])
        place = {key: operations[operation][key] for key in ("item", "resource")}
        lots.append(place | instance["periods"][period] | {"quantity": quantity})
    plan.write_text(json.dumps({"kind": "production", "version": 1, "lots": lots}), "utf-8")
    check = [lotwise, "check", str(case), "--plan", str(plan)]
    verdict = subprocess.run(check, capture_output=True, text=True, check=False).stdout
    cost = re.search(r"passed the check\. It costs ([\d,.]+)\.", verdict)
    return float(cost[1].replace(",", "")) if cost else None
