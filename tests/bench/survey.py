"""Fits every planar and 3-D set of spatstat.data by default, on one thread, and prints Markdown.

    python3 tests/bench/survey.py build/cli/cdpp [--cache FOLDER] [--limit SECONDS] [NAME...]

Times are of the fit alone, from one run. D is the time of spatstat's dppm on 100 points. The exit
status is 1 if a set is refused.
"""
import argparse
import csv
import json
import math
import resource
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from statistics import median
from typing import NamedTuple

from cases import Cases
from machine import HERE, Build, Failure, Machine, Timing, run, spatstat_version
from report import AIM_COLUMNS, Rows, at_most, duration, figure, print_heading, print_rows

TIME_COLUMNS, CHOICE_COLUMNS = ("Default fit", "Time"), ("Chosen", "Sets")
LIMIT = 60.0
REFUSED, UNFINISHED = "refused", "stopped at the time limit"
USUAL, SLOW = 0.3, 10  # the aims for the median and the longest, in units of D
INFERENCES, INFERENCE_POINTS, SLOW_INFERENCE = ("summary", "check", "plot"), 1000, 15


class PatternSet(NamedTuple):
    folder: Path
    patterns: int
    points: int


class Outcome(NamedTuple):
    name: str
    seconds: float
    chosen: str
    baseline: float = math.nan


def export(folder: Path, names: list[str]) -> list[PatternSet]:
    """The sets that match a name, or all. `ants` also matches its types, such as `ants.Messor`."""
    if not (folder / "sets.csv").exists():
        run("Rscript", HERE / "survey.R", folder)
    with (folder / "sets.csv").open(newline="") as file:
        return [PatternSet(folder / row["name"], int(row["patterns"]), int(row["points"]))
                for row in csv.DictReader(file)
                if any(fnmatchcase(row["name"], name + ending)
                       for name in names or ["*"] for ending in ("", ".*"))]


def command(program: Path, one: PatternSet, *words: str) -> list[str]:
    """The words come before the files, and by default are those of a fit."""
    files = [word for i in range(1, one.patterns + 1)
             for word in (f"{one.folder}/{i}.csv", "--window", f"{one.folder}/{i}.window")]
    return [str(program), *(words or ["fit"]), *files, "--duplicates", "drop", "--outside", "drop",
            "--threads", "1"]


def fit(program: Path, one: PatternSet, limit: float) -> Outcome:
    name = one.folder.name
    try:
        result = subprocess.run([*command(program, one), "--json", "--quiet"], text=True,
                                capture_output=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return Outcome(name, limit, UNFINISHED)
    if result.returncode != 0:
        print(f"{name}: status {result.returncode}: {result.stderr.strip()}", file=sys.stderr)
        return Outcome(name, 0, REFUSED)
    found = json.loads(result.stdout)
    trend = "" if found["trend"] == "none" else f"+{found['trend']}"
    geometry = "" if found["geometry"] == "none" else f"/{found['geometry']}"
    return Outcome(name, found["seconds"], f"`{found['model']}{trend}{geometry}`")


def processor_seconds(words: list[str], limit: float) -> float:
    """NaN if the command is refused, and the limit if it is stopped."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        status = subprocess.run(words, capture_output=True, timeout=limit, check=False).returncode
    except subprocess.TimeoutExpired:
        return limit
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return math.nan if status else used


def time_inferences(program: Path, one: PatternSet, limit: float, folder: Path) -> list[float]:
    """The seconds that each of INFERENCES takes on the default fit."""
    model, page = folder / "model.cdpp", folder / "page.png"
    model.unlink(missing_ok=True)
    processor_seconds(command(program, one, "fit", "-o", str(model)), limit)
    return [processor_seconds(command(program, one, name, str(model),
                                      *["-o", str(page)] * (name == "plot")), limit)
            for name in INFERENCES]


def print_inferences(program: Path, sets: list[PatternSet], limit: float, folder: Path,
                     dppm: Timing) -> None:
    print_heading("Inference, in D", ("Set", "Points", *INFERENCES))
    longest = [0.0] * len(INFERENCES)
    for one in sets:
        times = [time / dppm.seconds for time in time_inferences(program, one, limit, folder)]
        print_rows([(one.folder.name, str(one.points),
                     *(REFUSED if math.isnan(time) else figure(time) for time in times))])
        longest = [time if time > most else most for time, most in zip(times, longest)]
    print_heading("Aims", AIM_COLUMNS)
    print_rows(at_most(f"Real data, the longest `{name}`", time, SLOW_INFERENCE, "D")
               for name, time in zip(INFERENCES, longest))


def timed(outcomes: list[Outcome]) -> list[Outcome]:
    """A fit that was stopped counts as the time limit, and one that was refused has no time."""
    return [outcome for outcome in outcomes if outcome.chosen != REFUSED]


def time_rows(outcomes: list[Outcome]) -> Rows:
    if fits := timed(outcomes):
        ours, theirs = [one.seconds for one in fits], [one.baseline for one in fits]
        worst = max(fits, key=lambda outcome: outcome.seconds)
        yield f"The median of {len(fits)} sets", Timing(median(ours), baseline=median(theirs))
        yield (f"The longest, {worst.name}" + f", {UNFINISHED}" * (worst.chosen == UNFINISHED),
               Timing(worst.seconds, baseline=worst.baseline))


def choice_rows(outcomes: list[Outcome]) -> Rows:
    for chosen, count in Counter(outcome.chosen for outcome in outcomes).most_common():
        yield chosen, str(count)


def aim_rows(outcomes: list[Outcome], dppm: Timing | None) -> Rows:
    if dppm and (times := [outcome.seconds / dppm.seconds for outcome in timed(outcomes)]):
        yield at_most("Real data, the median", median(times), USUAL, "D")
        yield at_most("Real data, the longest", max(times), SLOW, "D")
        yield at_most(f"Real data, over {SLOW} D", sum(time > SLOW for time in times), 0, "sets")


@cache
def fit_all(cases: Cases) -> list[Outcome]:
    """The whole survey, for the benchmark. It is empty without spatstat."""
    machine, outcomes = cases.machine, []
    for one in export(cases.folder / "survey", []) if spatstat_version() else []:
        outcome = fit(machine.build.program, one, LIMIT)
        if machine.baseline:
            outcome = outcome._replace(baseline=fit(machine.baseline.program, one, LIMIT).seconds)
        outcomes.append(outcome)
    return outcomes


def survey(cases: Cases) -> Rows:
    return time_rows(fit_all(cases))


def choices(cases: Cases) -> Rows:
    return choice_rows(fit_all(cases))


def survey_aims(cases: Cases) -> Rows:
    return aim_rows(fit_all(cases), cases.dppm())


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, help="cdpp")
    parser.add_argument("--shared", type=Path, default=HERE.parents[2] / "shared")
    parser.add_argument("--cache", type=Path, metavar="FOLDER",
                        help="keep the exported sets here, or use those that are here")
    parser.add_argument("--limit", type=float, default=LIMIT, metavar="SECONDS",
                        help="stop a fit after this long (default: %(default)s)")
    parser.add_argument("--list", action="store_true", help="print a row for each set")
    parser.add_argument("--inference", action="store_true",
                        help=f"time {', '.join(INFERENCES)} in place of the fit, on the sets of "
                             f"up to {INFERENCE_POINTS:,} points")
    parser.add_argument("--commands", action="store_true",
                        help="only print each set's command, for a profiler; needs --cache")
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="the sets to fit, such as ants or '*.all' (default: all)")
    arguments = parser.parse_intermixed_args()
    if arguments.commands and not arguments.cache:
        parser.error("--commands needs --cache")
    return arguments


def print_survey(arguments: argparse.Namespace, folder: Path) -> int:
    program = arguments.program.resolve()
    sets = export(arguments.cache or folder / "survey", arguments.names)
    if not sets:
        raise Failure(f"no set is named {' or '.join(arguments.names)}")
    if arguments.commands:
        print("\n".join(shlex.join(command(program, one)) for one in sets))
        return 0
    dppm, outcomes = Cases(Machine(Build(program)), folder, arguments.shared).dppm(), []
    if not dppm:
        raise Failure("the survey needs R and spatstat")
    print(f"D is {duration(dppm)}.")
    if arguments.inference:
        print_inferences(program, [one for one in sets if one.points <= INFERENCE_POINTS],
                         arguments.limit, folder, dppm)
        return 0
    if arguments.list:
        print_heading("Each set", ("Set", "Patterns", "Points", "Seconds", "D", "Chosen"))
    for one in sets:
        outcomes.append(outcome := fit(program, one, arguments.limit))
        if arguments.list:
            print_rows([(outcome.name, str(one.patterns), str(one.points), figure(outcome.seconds),
                         figure(outcome.seconds / dppm.seconds), outcome.chosen)])
    for title, columns, rows in (("Real data", TIME_COLUMNS, time_rows(outcomes)),
                                 ("Models chosen", CHOICE_COLUMNS, choice_rows(outcomes)),
                                 ("Aims", AIM_COLUMNS, aim_rows(outcomes, dppm))):
        print_heading(title, columns)
        print_rows(rows)
    return int(any(outcome.chosen == REFUSED for outcome in outcomes))


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        try:
            return print_survey(read_arguments(), Path(folder))
        except Failure as failure:
            sys.exit(f"survey.py: {failure}")


if __name__ == "__main__":
    sys.exit(main())
