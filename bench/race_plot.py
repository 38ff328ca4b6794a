"""The runs of a race, and their plot: cost and bound against time, for each group of cases."""

import math
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from measure import Result

from tables import excess

# From Okabe and Ito's colour-blind-safe palette.
SOLVERS = {
    "Lotwise, native": "#0072b2",
    "Lotwise, Chromium": "#56b4e9",
    "HiGHS, native": "#d55e00",
    "HiGHS, Chromium": "#e69f00",
}
MOMENTS = 100
COST, BOUND = 1, 2


@dataclass(frozen=True)
class Run:
    case: str
    solver: str
    result: Result
    best_known: float | None


@dataclass(frozen=True)
class Group:
    pattern: str
    seconds: float
    runs: list[Run]

    @property
    def title(self) -> str:
        return f"{self.pattern}, {self.seconds:g} s"

    def of(self, solver: str) -> list[Run]:
        return [run for run in self.runs if run.solver == solver]


def typical(runs: list[Run], seconds: float, figure: int) -> float:
    """The median above the best known. A run with no cost or bound yet counts as the worst."""
    worst = math.inf if figure == COST else -math.inf
    above = (excess(run.result.at(seconds)[figure], run.best_known) for run in runs)
    return median(worst if share is None else share for share in above)


def draw(axes: Axes, group: Group) -> None:
    moments = [1.02 * group.seconds * 0.01 ** (1 - at / MOMENTS) for at in range(MOMENTS + 1)]
    for solver, colour in SOLVERS.items():
        for figure, style, label in ((COST, "-", solver), (BOUND, ":", None)):
            shares = [typical(group.of(solver), seconds, figure) for seconds in moments]
            axes.step(moments, shares, style, where="post", color=colour, label=label)
    axes.axhline(0, color="grey", linewidth=0.6)
    axes.set(title=group.title, xlabel="Seconds", xscale="log", xlim=(moments[0], moments[-1]))
    axes.set_yscale("symlog", linthresh=1)
    axes.set_ylim(-100, min(axes.get_ylim()[1], 1e4))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_formatter("{x:+,g}%")
    axes.grid(alpha=0.25)


def plot(groups: list[Group], path: Path) -> None:
    across = min(2, len(groups))
    down = math.ceil(len(groups) / across)
    figure = Figure(figsize=(9, 0.8 + 3 * down), layout="constrained")
    for at, group in enumerate(groups):
        draw(figure.add_subplot(down, across, at + 1), group)
    figure.suptitle("Cost (solid) and bound (dotted) above the best known plan: median of all runs")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})
