"""Markdown tables of timings."""
import math
from dataclasses import dataclass
from typing import Iterable, Sequence

from machine import RUNS, Timing

Row = Sequence[str]


@dataclass(frozen=True)
class Target:
    """A bound on a figure, which is written as `pattern` says."""
    pattern: str
    bound: float
    at_least: bool = False

    def __str__(self) -> str:
        return ("≥ " if self.at_least else "≤ ") + self.pattern.format(figure(self.bound))

    def is_met(self, value: float) -> bool:
        return value >= self.bound if self.at_least else value <= self.bound


def figure(value: float) -> str:
    """Three significant digits."""
    return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.3g}"


def duration(timing: Timing) -> str:
    seconds = timing.seconds
    text = f"{figure(1000 * seconds)} ms" if seconds < 1 else f"{figure(seconds)} s"
    if timing.runs >= RUNS:
        return text
    return text + (" (1 run)" if timing.runs == 1 else f" ({timing.runs} runs)")


def memory(timing: Timing) -> str:
    return "" if math.isnan(timing.megabytes) else f"{figure(timing.megabytes)} MB"


def judged(work: str, timing: Timing | None, value: float | None, target: Target,
           against: str = "") -> Row:
    """A row of the table of targets. A value that could not be had is None or NaN."""
    time = duration(timing) if timing else ""
    if value is None or math.isnan(value):
        return work, time, against, "not measured", str(target), ""
    return (work, time, against, target.pattern.format(figure(value)), str(target),
            "met" if target.is_met(value) else "**missed**")


def print_rows(rows: Iterable[Row]) -> None:
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)


def print_heading(title: str, columns: Row) -> None:
    print(f"\n## {title}\n")
    print_rows([columns, ["---"] * len(columns)])
