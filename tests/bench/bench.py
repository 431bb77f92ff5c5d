"""Measures time and memory, and prints the tables of docs/reference/performance.md and
docs/development/benchmarks.md, and then the aims.

    meson test -C build --benchmark --verbose [--test-args 'NAME...']

A figure that misses its aim is in bold. The exit status is 1 if some work fails, or with --against
if a job is over 10% slower than in the other build.
"""
import argparse
import math
import os
import platform
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterable

import rows
import survey
from aims import AIMS
from cases import Cases
from machine import HERE, Build, Failure, Machine, Timing, spatstat_version
from report import (AIM_COLUMNS, Row, Rows, duration, print_heading, print_rows, rewrite_table,
                    verdict)

Part = Callable[[Cases], Rows]

JOB = ("Job", "Time", "Peak memory")
TABLES: list[tuple[str, Row, list[Part]]] = [
    ("A whole analysis", ("Command", "Time"), [rows.analysis]),
    ("Thin windows", ("Command", "Time"), [rows.sparse_windows]),
    ("Fitting", JOB,
     [rows.default, rows.island, rows.dense_patch, rows.uneven, rows.replicates_in_space,
      rows.large_pattern]),
    ("Real data", survey.TIME_COLUMNS, [survey.survey]),
    ("Simulating", JOB,
     [rows.small_samples, rows.large_sample, rows.tiled_samples, rows.million_points]),
    ("The `rkhs` model", JOB,
     [rows.one_pattern, rows.ten_patterns, rows.tuned, rows.many_patterns, rows.grid]),
    ("The Gibbs model", ("Command", "Time"), [rows.gibbs]),
    ("Beside other programs", ("Job", "libcdpp", "Other program", "Its time"), [rows.rivals]),
    ("Two threads", ("Job", "Time on two threads", "Faster than one by"), [rows.threads]),
    ("Growth", ("Job", "Time", "Power of size", "Iterations", "Peak memory"),
     [rows.growth_with_patterns, rows.growth_with_replicates, rows.growth_with_points,
      rows.growth_with_dimension]),
    ("What a faster BLAS would gain", ("Job", "Matrix GFLOP", "GFLOP/s", "Of dgemm's rate"),
     [rows.rates]),
    ("Models chosen", survey.CHOICE_COLUMNS, [survey.choices]),
]
NAMES = [part.__name__ for _, _, parts in TABLES for part in parts]
PAGES = [HERE.parents[1] / name
         for name in ("docs/reference/performance.md", "docs/development/benchmarks.md")]

# Each kind of work, at sizes that let two builds be compared in about three minutes.
QUICK = ["analysis", "default", "uneven", "large_pattern", "small_samples", "large_sample",
         "one_pattern", "ten_patterns", "tuned", "rivals", "growth_with_dimension"]
PATIENCE, QUICK_PATIENCE = 25, 2.5


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--work", type=Path, required=True, help="the program built from work.c")
    parser.add_argument("--program", type=Path, required=True, help="cdpp")
    parser.add_argument("--shared", type=Path, default=HERE.parents[2] / "shared",
                        help="the folder with the paper's data; without it, data are simulated")
    parser.add_argument("--against", type=Path, nargs=2, metavar=("PROGRAM", "WORK"),
                        help="time each job in this other build too, and print the ratios")
    parser.add_argument("--quick", action="store_true",
                        help=f"a patience of {QUICK_PATIENCE}, and by default only these rows: "
                             f"{', '.join(QUICK)}")
    parser.add_argument("--patience", type=float, metavar="SECONDS",
                        help="a job gets fewer runs if they would take longer than this; "
                             f"inf gives every job them all (default: {PATIENCE})")
    parser.add_argument("--rewrite", action="store_true",
                        help="put each table that was measured whole into the manual")
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help=f"the rows to measure (default: all): {', '.join(NAMES)}")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in NAMES:
            parser.error(f"{name} is none of {', '.join(NAMES)}")
    arguments.names = arguments.names or (QUICK if arguments.quick else NAMES)
    if arguments.patience is None:
        arguments.patience = QUICK_PATIENCE if arguments.quick else PATIENCE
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
          f"{'its own' if cases.has_paper else 'simulated'} patterns and nodes.", flush=True)


def print_parts(cases: Cases, parts: Iterable[Part], columns: Row) -> list[Row] | None:
    """Returns the rows, or None if a part failed. That does not stop the others."""
    found, whole = [], True
    for part in parts:
        try:
            for row in part(cases):
                print_rows([row])
                found.append(row)
        except Failure as failure:
            print_rows([[f"`{part.__name__}` **failed**"] + [""] * (len(columns) - 1)])
            print(failure, file=sys.stderr)
            whole = False
    return found if whole else None


def print_tables(cases: Cases, names: list[str], rewrite: bool) -> bool:
    """Returns whether all the work ran."""
    print("- A time is the wall-clock median of five runs, or of three or one for a long job.")
    whole = True
    for title, columns, parts in TABLES:
        if chosen := [part for part in parts if part.__name__ in names]:
            print_heading(title, columns)
            found = print_parts(cases, chosen, columns)
            whole = whole and found is not None
            if rewrite and found and chosen == parts:
                for page in PAGES:
                    rewrite_table(page, title, found)
    return whole


def print_aims(cases: Cases, names: list[str]) -> bool:
    aims = [AIMS[name] for name in names if name in AIMS]
    if aims:
        print_heading(f"Aims, where D is {duration(cases.dppm())}", AIM_COLUMNS)
    return print_parts(cases, aims, AIM_COLUMNS) is not None


def print_comparison(cases: Cases, names: list[str]) -> bool:
    """Returns whether all the work ran, and none was slower."""
    print("- A time is the least wall-clock time of the runs, in which the builds took turns.")
    seen: set[Timing] = set()

    def compared(title: str, part: Part) -> Part:
        def ratios(cases: Cases) -> Rows:
            for job, timing, *_ in part(cases):
                if isinstance(timing, Timing) and timing not in seen:
                    seen.add(timing)
                    yield (title, job, timing, Timing(timing.baseline), str(timing.runs),
                           verdict(f"{timing.seconds / timing.baseline:.2f}", timing.is_slower()))
        ratios.__name__ = part.__name__
        return ratios

    columns = ("Table", "Job", "This build", "The other", "Runs of each", "Ratio")
    print_heading("This build against the other", columns)
    found = print_parts(cases, (compared(title, part) for title, _, parts in TABLES
                                for part in parts if part.__name__ in names), columns)
    slower = sum(timing.is_slower() for timing in seen)
    print(f"\n{slower} of {len(seen)} jobs are over 10% slower.")
    return found is not None and slower == 0


def main() -> int:
    arguments, start = read_arguments(), time.monotonic()
    build = Build(arguments.program.resolve(), arguments.work.resolve())
    baseline = Build(*(path.resolve() for path in arguments.against)) if arguments.against else None
    with tempfile.TemporaryDirectory() as folder:
        cases = Cases(Machine(build, arguments.patience, baseline), Path(folder), arguments.shared)
        print_conditions(cases)
        if baseline:
            passed = print_comparison(cases, arguments.names)
        else:
            passed = print_tables(cases, arguments.names, arguments.rewrite)
            passed = print_aims(cases, arguments.names) and passed
    print(f"\nThe benchmark took {math.ceil(time.monotonic() - start)} s.")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
