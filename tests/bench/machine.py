"""Runs each piece of work in a process of its own, and keeps the median run."""
import json
import math
import os
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from statistics import median
from typing import Callable

HERE = Path(__file__).resolve().parent
RUNS = 5
# Beside a baseline, a job is run in pairs, and one that seems this much slower gets more of them.
MOST_PAIRS, PAIRS_IF_SLOWER, SLOWER = 15, 4, 1.1


class Failure(Exception):
    """A program could not be run, or failed."""


@dataclass(frozen=True)
class Timing:
    seconds: float
    runs: int = 1
    operations: float = math.nan
    megabytes: float = math.nan  # at the peak, less the arrays that the caller passed
    objective: float = math.nan
    iterations: int = 0
    model: str = ""
    baseline: float = math.nan  # the seconds that the baseline took for the same job

    def is_slower(self) -> bool:
        return self.seconds > SLOWER * self.baseline


def run(*command: object) -> str:
    words = [str(word) for word in command]
    try:
        result = subprocess.run(words, capture_output=True, text=True, check=False)
    except OSError as error:
        raise Failure(str(error)) from error
    if result.returncode != 0:
        raise Failure(f"{' '.join(words)}: status {result.returncode}: {result.stderr.strip()}")
    return result.stdout


def pairs(output: str) -> list[tuple[str, str]]:
    """Lines of a name and a value."""
    return [(name, value.strip()) for name, _, value in
            (line.partition(" ") for line in output.splitlines())]


def parse(output: str) -> Timing:
    """Where the output lists the times of steps, the timing is that of the median step."""
    steps = [float(value) for name, value in pairs(output) if name == "step_seconds"]
    if steps:
        return Timing(median(steps), len(steps))
    found = dict(pairs(output))
    peak = float(found.get("peak_kibibytes", "nan").split()[0])
    return Timing(float(found["seconds"]), 1, float(found["operations"]),
                  (peak - float(found.get("caller_kibibytes", 0))) * 1024 / 1e6,
                  float(found.get("objective", "nan")), int(found.get("iterations", 0)),
                  found.get("model", ""))


@cache
def spatstat_version() -> str | None:
    try:
        return dict(pairs(run("Rscript", HERE / "spatstat.R", "version")))["version"]
    except Failure:
        return None


@dataclass(frozen=True)
class Build:
    """Without `work`, which is built from work.c, only the program can be timed."""
    program: Path
    work: Path | None = None

    def time(self, job: str, **settings: object) -> Timing:
        return parse(run(self.work, job, *(f"{name}={value}" for name, value in settings.items())))


class Machine:
    """Every side gets one BLAS thread and the same kernels. No work is measured twice."""

    def __init__(self, build: Build, patience: float = 0, baseline: Build | None = None) -> None:
        """With a baseline, each job is timed in both builds, and no rival is."""
        self.build, self.patience, self.baseline = build, patience, baseline
        self.oldest = baseline or build  # whose saved models both can open
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        # The program mends a poor choice of kernels, so the others are told to follow it.
        info = (build.program, "info", "--json")
        chosen = json.loads(run(*info))["blas_kernels"]
        if chosen != json.loads(run(*info, "--no-restart"))["blas_kernels"]:
            os.environ["OPENBLAS_CORETYPE"] = chosen

    def blas(self) -> dict[str, str]:
        return dict(pairs(run(self.build.work, "blas")))

    def repeat(self, once: Callable[[Build], Timing]) -> Timing:
        """The median of five runs; of three or one, if five would outlast the patience."""
        if self.baseline:
            return self.alternate(once, self.baseline)
        timings = [once(self.build)]
        runs = next((n for n in (RUNS, 3) if n * timings[0].seconds <= self.patience), 1)
        timings += [once(self.build) for _ in range(runs - 1)]
        return replace(sorted(timings, key=lambda timing: timing.seconds)[runs // 2], runs=runs)

    def alternate(self, once: Callable[[Build], Timing], baseline: Build) -> Timing:
        """The builds take turns, so that a drift in the machine's speed falls on both. Other load
        only ever adds time, so each build's fastest run stands for it."""
        ours: list[Timing] = []
        theirs: list[Timing] = []
        turns, start = [(self.build, ours), (baseline, theirs)], time.monotonic()
        for count in range(1, MOST_PAIRS + 1):
            for build, timings in turns:
                timings.append(once(build))
            turns.reverse()
            best = replace(min(ours, key=lambda timing: timing.seconds), runs=count,
                           baseline=min(timing.seconds for timing in theirs))
            in_doubt = best.is_slower() and count < PAIRS_IF_SLOWER
            if time.monotonic() - start > self.patience and not in_doubt:
                break
        return best

    def library(self, job: str, **settings: object) -> Timing:
        """The time inside the library's calls."""
        return self._library(job, frozenset(({"threads": 1, "dimension": 2} | settings).items()))

    @cache
    def _library(self, job: str, settings: frozenset[tuple[str, object]]) -> Timing:
        return self.repeat(lambda build: build.time(job, **dict(settings)))

    @cache
    def process(self, *arguments: object) -> Timing:
        """The time of a whole run of `cdpp`."""
        def once(build: Build) -> Timing:
            start = time.perf_counter()
            run(build.program, *arguments, "--threads", 1)
            return Timing(time.perf_counter() - start)
        return self.repeat(once)

    @cache
    def default_fit(self, data: Path, window: object) -> Timing:
        """The time that `cdpp fit` reports, which leaves out starting and reading."""
        return self.repeat(lambda build: Timing(json.loads(run(
            build.program, "fit", data, "--window", window, "--threads", 1, "--json"))["seconds"]))

    @cache
    def spatstat(self, job: str, runs: int, argument: object) -> Timing | None:
        if self.baseline or not spatstat_version():
            return None
        return parse(run("Rscript", HERE / "spatstat.R", job, runs, argument))

    def dense_picard(self, script: Path, case: str) -> Timing | None:
        """One iteration of the paper's algorithm in NumPy, if a Python here has SciPy."""
        if self.baseline:
            return None
        for python in (sys.executable, "/usr/bin/python3"):
            try:
                run(python, "-c", "import scipy")
            except Failure:
                continue
            result = json.loads(run(python, script, case, RUNS))
            return Timing(result["seconds_per_iteration"], result["iterations"])
        return None
