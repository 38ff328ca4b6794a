"""Where setup times vary, HiGHS solves a sample of them. This gives its plan's exact cost."""

import json
import re
import subprocess
from pathlib import Path

from measure import lotwise


def is_sampled(model: Path) -> bool:
    with model.open(encoding="ascii") as file:
        return any(" scenario_" in line for line in file)


def exact_cost(case: Path, answer: Path) -> float | None:
    """`None` if the checker rejects the lots. Purchases and carried setups are not read."""
    data, plan = answer.with_name("instance.json"), answer.with_name("sampled-plan.json")
    lotwise("convert", case, "-o", data)
    instance = json.loads(data.read_text(encoding="utf-8"))
    places = {row["item"]: place for place, row in enumerate(instance["items"])}
    # The model numbers the operations item by item.
    operations = sorted(instance["operations"], key=lambda row: places[row["item"]])
    lots = []
    for name, quantity in json.loads(answer.read_text(encoding="utf-8")).items():
        operation, period = map(int, name.split("_")[1:])
        place = {key: operations[operation][key] for key in ("item", "resource")}
        lots.append(place | instance["periods"][period] | {"quantity": quantity})
    plan.write_text(json.dumps({"kind": "production", "version": 1, "lots": lots}), "utf-8")
    try:
        verdict = lotwise("check", case, "--plan", plan)
    except subprocess.CalledProcessError:
        return None
    cost = re.search(r"passed the check\. It costs ([\d,.]+)\.", verdict)
    return float(cost[1].replace(",", "")) if cost else None
