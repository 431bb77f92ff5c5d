"""Measures time and memory, and prints the tables of docs/reference/performance.md.

    meson test -C build --benchmark --verbose [--test-args 'NAME...']

A figure that misses its aim is in bold. The exit status is 1 only if some work fails.
"""
import argparse
import math
import os
import platform
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

import rows
import survey
from cases import Cases
from machine import HERE, Failure, Machine, spatstat_version
from report import COMPARISON, Row, print_heading, print_rows

TABLES: list[tuple[str, Row, list[Callable[[Cases], rows.Rows]]]] = [
    ("Fitting", COMPARISON, [rows.default, rows.island, rows.uneven, rows.large_pattern]),
    ("Real data", survey.COLUMNS, [survey.survey]),
    ("Simulating", COMPARISON, [rows.large_sample, rows.tiled_samples, rows.small_samples]),
    ("The paper's model", COMPARISON,
     [rows.one_pattern, rows.ten_patterns, rows.tuned, rows.many_patterns, rows.grid]),
    ("Two threads", COMPARISON, [rows.threads]),
    ("Growth", ("Work", "Size", "Time", "Power of size", "Iterations", "Peak memory"),
     [rows.growth_with_patterns, rows.growth_with_points, rows.million_points,
      rows.growth_with_dimension]),
    ("What a faster BLAS would gain",
     ("Work", "Time", "Matrix GFLOP", "GFLOP/s", "Share", "Peak memory"), [rows.rates]),
]
NAMES = [part.__name__ for _, _, parts in TABLES for part in parts]


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--work", type=Path, required=True, help="the program built from work.c")
    parser.add_argument("--program", type=Path, required=True, help="cdpp")
    parser.add_argument("--shared", type=Path, default=HERE.parents[2] / "shared",
                        help="the folder with the paper's data; without it, data are simulated")
    parser.add_argument("--patience", type=float, default=25, metavar="SECONDS",
                        help="work gets three runs or one if five would take longer than this; "
                             "inf gives all work five (default: %(default)s)")
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help=f"the rows to measure (default: all): {', '.join(NAMES)}")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in NAMES:
            parser.error(f"{name} is none of {', '.join(NAMES)}")
    return arguments


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.partition(":")[2].strip() for line in lines if line.startswith("model name")),
                platform.machine())


def print_conditions(cases: Cases) -> None:
    blas, spatstat = cases.machine.blas(), spatstat_version()
    print(f"# libcdpp {blas['version']}\n\n"
          f"- Processor: {processor()}, {os.cpu_count()} logical cores.\n"
          f"- BLAS: {blas['blas']}, with its {blas['kernels']} kernels and one thread, on every "
          "side.\n"
          f"- spatstat: {spatstat or 'not installed'}.\n"
          "- The paper's experiments use "
          f"{'its own' if cases.has_paper else 'simulated'} patterns and nodes.\n"
          "- Times are wall-clock medians of five runs on one thread, unless a row says otherwise.",
          flush=True)


def print_tables(cases: Cases, names: list[str]) -> bool:
    """Work that fails does not stop the rest. Returns whether none did."""
    whole = True
    for title, columns, parts in TABLES:
        chosen = [part for part in parts if part.__name__ in names]
        if chosen:
            print_heading(title, columns)
        for part in chosen:
            try:
                print_rows(part(cases))
            except Failure as failure:
                print_rows([[f"`{part.__name__}` **failed**"] + [""] * (len(columns) - 1)])
                print(failure, file=sys.stderr)
                whole = False
    return whole


def main() -> int:
    arguments, start = read_arguments(), time.monotonic()
    machine = Machine(arguments.program.resolve(), arguments.work.resolve(), arguments.patience)
    with tempfile.TemporaryDirectory() as folder:
        cases = Cases(machine, Path(folder), arguments.shared)
        print_conditions(cases)
        whole = print_tables(cases, arguments.names or NAMES)
    print(f"\nThe benchmark took {math.ceil(time.monotonic() - start)} s.")
    return 0 if whole else 1


if __name__ == "__main__":
    sys.exit(main())
