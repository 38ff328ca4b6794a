"""Markdown tables, and the figures in them."""

from collections.abc import Iterable
from statistics import mean


def excess(value: float | None, base: float | None) -> float | None:
    """In percent."""
    if value is None or base is None or (base <= 0 and value != base):
        return None
    return 0.0 if value == base else 100 * (value / base - 1)


def known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def mean_of_known(values: Iterable[float | None]) -> float | None:
    figures = known(values)
    return mean(figures) if figures else None


def show(value: float | None, form: str) -> str:
    return "–" if value is None else form.format(value)


def print_line(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(words: list[str], figures: list[str]) -> None:
    print()
    print_line(words + figures)
    print("|" + "---|" * len(words) + "--:|" * len(figures))
