"""Runs one solver as a process, and measures it from outside."""

import json
import os
import pty
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Result:
    cost: float | None
    bound: float | None
    seconds: float
    megabytes: float
    first_plan_seconds: float | None


def measure(command: list[str], output: Path, written: Path | None = None) -> Result:
    """The command prints JSON with `cost` and `lower_bound`, which is kept in `output`.

    If it prints something else, it writes that JSON to `written`.
    """
    # Lotwise shows progress only on a terminal; its first cost there times the first plan.
    terminal, far_end = pty.openpty()
    started = time.perf_counter()
    with output.open("wb") as file:
        process = subprocess.Popen(command, stdout=file, stderr=far_end)
    os.close(far_end)
    first_plan, shown = None, b""
    while chunk := read_terminal(terminal):
        shown = shown[-2000:] + chunk
        if first_plan is None and b" cost " in shown:
            first_plan = time.perf_counter() - started
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    os.close(terminal)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1) or output.stat().st_size == 0:
        sys.exit(f"{' '.join(command)} failed: {shown.decode(errors='replace')}")
    answer = json.loads((written or output).read_text(encoding="utf-8"))
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Result(answer["cost"], answer["lower_bound"], seconds, megabytes, first_plan)


def read_terminal(terminal: int) -> bytes:
    try:
        return os.read(terminal, 4096)
    except OSError:  # How Linux says that the far end has closed.
        return b""
