"""Markdown tables of timings."""
import math
import re
from pathlib import Path
from typing import Iterable, Iterator, Sequence

from machine import Timing

Row = Sequence[str | Timing]
Rows = Iterator[Row]

AIM_COLUMNS = ("Job", "Result", "Aim")
UNMEASURED = "not measured"


def figure(value: float) -> str:
    """Three significant digits."""
    return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.3g}"


def duration(timing: Timing | None) -> str:
    if not timing:
        return UNMEASURED
    seconds = timing.seconds
    return f"{figure(1000 * seconds)} ms" if seconds < 1 else f"{figure(seconds)} s"


def memory(timing: Timing) -> str:
    return "" if math.isnan(timing.megabytes) else f"{figure(timing.megabytes)} MB"


def verdict(text: str, missed: bool) -> str:
    return f"**{text}**" if missed else text


def _aim(name: str, value: float, unit: str, missed: bool, aim: str) -> Row:
    """A row under AIM_COLUMNS. A value that could not be had is NaN."""
    result = UNMEASURED if math.isnan(value) else verdict(f"{figure(value)} {unit}", missed)
    return name, result, aim


def at_most(name: str, value: float, bound: float, unit: str) -> Row:
    return _aim(name, value, unit, value > bound, f"at most {figure(bound)}")


def at_least(name: str, value: float, bound: float, unit: str) -> Row:
    return _aim(name, value, unit, value < bound, f"at least {figure(bound)}")


def line(row: Row) -> str:
    cells = (cell if isinstance(cell, str) else duration(cell) for cell in row)
    return "| " + " | ".join(cells) + " |"


def print_rows(rows: Iterable[Row]) -> None:
    for row in rows:
        print(line(row), flush=True)


def print_heading(title: str, columns: Row, level: int = 2) -> None:
    print(f"\n{'#' * level} {title}\n")
    print_rows([columns, ["---"] * len(columns)])


def rewrite_table(page: Path, title: str, rows: Iterable[Row]) -> None:
    """Replaces the body of the first table under that heading, if the page has it."""
    table = re.compile(rf"(^## {re.escape(title)}\n(?:.*\n)*?\| ?---.*\n)(?:\|.*\n)*", re.MULTILINE)
    body = "".join(line(row) + "\n" for row in rows)
    page.write_text(table.sub(lambda found: found[1] + body, page.read_text(encoding="utf-8")),
                    encoding="utf-8")
