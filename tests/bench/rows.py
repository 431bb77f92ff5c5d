"""The tables of times. Each public function yields some rows of one table."""
import math
import os
from dataclasses import replace
from typing import Callable

import jobs
from cases import ONE_PATTERN, TEN_PATTERNS, Cases
from machine import RUNS, Timing, run
from report import Row, Rows, duration, figure, memory


def _job(name: str, timing: Timing) -> Row:
    return name, timing, memory(timing)


def analysis(cases: Cases) -> Rows:
    """The README's example, as whole commands."""
    model, fit = cases.folder / "island.cdpp", ("fit", jobs.ISLAND, "--window", jobs.COAST)
    run(cases.machine.oldest.program, *fit, "-o", model)
    process = cases.machine.process
    yield "`cdpp fit`", process(*fit)
    yield "`cdpp summary`", process("summary", model, jobs.ISLAND)
    yield "`cdpp check`", process("check", model, jobs.ISLAND)
    yield "`cdpp plot`", process("plot", model, jobs.ISLAND, "-o", cases.folder / "island.pdf")


def sparse_windows(cases: Cases) -> Rows:
    for name, model, data in jobs.sparse_sets(cases):
        yield (f"`cdpp check --simulations 99`, {name}",
               cases.machine.process("check", model, data, "--simulations", 99))


def default(cases: Cases) -> Rows:
    yield _job("Default fit, 100 points in a square", jobs.default_fit(cases))
    yield _job("Intervals and test of repulsion for that fit", jobs.summary(cases))


def island(cases: Cases) -> Rows:
    yield _job("Default fit, the island", jobs.island_fit(cases))


def dense_patch(cases: Cases) -> Rows:
    yield _job("`cdpp summary`, 110 points with a dense patch", jobs.dense_patch_summary(cases))


def uneven(cases: Cases) -> Rows:
    for name, path, window in jobs.uneven_sets(cases):
        yield _job(f"Default fit, {name}", cases.machine.default_fit(path, window))


def large_pattern(cases: Cases) -> Rows:
    for points in (10_000, 100_000):
        yield _job(f"Stationary fit, {points:,} points", jobs.stationary_fit(cases, points))


def gibbs(cases: Cases) -> Rows:
    for points in (100, 400, 100_000):
        yield f"`cdpp fit --model gibbs`, {points:,} points", jobs.gibbs_fit(cases, points)
    for points in (1000, 100_000):
        yield f"`cdpp sample`, {points:,} points", jobs.gibbs_draw(cases, points)


def small_samples(cases: Cases) -> Rows:
    yield _job("100 patterns of 100 points", jobs.hundred_samples(cases))


def large_sample(cases: Cases) -> Rows:
    for points in (1000, 10_000):
        yield _job(f"One pattern of {points:,} points", jobs.sample(cases, points))


def tiled_samples(cases: Cases) -> Rows:
    for family in jobs.FAMILIES:
        yield _job(f"One pattern of 100,000 points, {family}", jobs.sample(cases, 100_000, family))


def million_points(cases: Cases) -> Rows:
    library, name = cases.machine.library, "1,000,000 points on two threads"
    yield _job(name, library("sample", intensity=10**6, threads=2))
    yield _job(f"{name}, drawn and then fitted",
               library("sample", intensity=10**6, threads=2, refit=1))


def one_pattern(cases: Cases) -> Rows:
    yield _job("The paper's Figure 1: the fit alone", jobs.experiment_fit(cases, ONE_PATTERN))
    yield _job("The paper's Figure 1: the whole command",
               jobs.experiment_command(cases, ONE_PATTERN))


def ten_patterns(cases: Cases) -> Rows:
    yield _job("The paper's ten patterns: the whole command",
               jobs.experiment_command(cases, TEN_PATTERNS))


def tuned(cases: Cases) -> Rows:
    yield _job("Ten patterns, with sigma and lambda tuned", jobs.tuned_fit(cases))


def many_patterns(cases: Cases) -> Rows:
    for count in (100, 1000):
        yield _job(f"{count:,} patterns, with sigma and lambda given", jobs.rkhs_fit(cases, count))


def grid(cases: Cases) -> Rows:
    yield _job("The intensity on a 1,000 × 1,000 grid", jobs.intensity_grid(cases, 1000))


def rivals(cases: Cases) -> Rows:
    """Only where another program does the same job."""
    yield ("Fit the Gaussian family to 100 points", jobs.gaussian_fit(cases),
           "spatstat's `dppm`", duration(cases.dppm()))
    each = cases.machine.spatstat("simulate", RUNS, 100)
    yield ("Draw 100 patterns of 100 points", jobs.hundred_samples(cases), "spatstat's `simulate`",
           duration(replace(each, seconds=100 * each.seconds) if each else None))
    step = cases.numpy_picard(ONE_PATTERN)
    yield ("Fit the paper's Figure 1", jobs.experiment_fit(cases, ONE_PATTERN),
           "the paper's algorithm, in NumPy",
           duration(step) + (" for each of 1,377 iterations" if step else ""))


def threads(cases: Cases) -> Rows:
    if (os.cpu_count() or 1) > 1:
        one = jobs.on_threads(cases, 1)
        for name, two in jobs.on_threads(cases, 2).items():
            yield name, two, f"{one[name].seconds / two.seconds:.1f} times"


def rates(cases: Cases) -> Rows:
    for name, timing in {
        "dgemm, order 2,000": cases.machine.library("dgemm"),
        "The paper's Figure 1": jobs.experiment_fit(cases, ONE_PATTERN),
        "The paper's ten patterns": jobs.experiment_fit(cases, TEN_PATTERNS),
        "`rkhs` fit, 100 patterns": jobs.rkhs_fit(cases, 100),
        "`rkhs` tuned on ten patterns": jobs.tuned_fit(cases),
        "Default fit, 100 points": jobs.default_fit(cases),
        "Stationary fit, 10,000 points": jobs.stationary_fit(cases, 10_000),
        "One pattern of 1,000 points": jobs.sample(cases, 1000),
        "100 patterns of 100 points": jobs.hundred_samples(cases),
        "Envelope of 499 simulations": jobs.envelope(cases),
        "The intensity on a 1,000 × 1,000 grid": jobs.intensity_grid(cases, 1000),
    }.items():
        yield (name, figure(timing.operations / 1e9), figure(jobs.gigaflops(timing)),
               f"{jobs.percent_of_dgemm(cases, timing):.0f}%")


def _grown(job: str, unit: str, sizes: list[int], measure: Callable[[int], Timing]) -> Rows:
    """The power is the slope of log time against log size, from the row before."""
    before = None
    for size in sizes:
        timing, power = measure(size), ""
        if before and unit != "dimension":
            power = f"{math.log(timing.seconds / before[1]) / math.log(size / before[0]):.2f}"
        yield (f"{job}, {size:,} {unit}{'s' * (size > 1)}", timing, power,
               str(timing.iterations or ""), memory(timing))
        before = size, timing.seconds


def growth_with_patterns(cases: Cases) -> Rows:
    sizes = [1, 10, 100, 1000]
    yield from _grown("`rkhs` fit", "pattern", sizes, lambda size: jobs.rkhs_fit(cases, size))
    yield from _grown("Stationary fit", "pattern", sizes[:3], lambda size: cases.machine.library(
        "fit", data=cases.simulated(size), model="stationary"))


def growth_with_replicates(cases: Cases) -> Rows:
    """With an intensity each. One model scores both sizes."""
    sizes, model, square = [50, 500], cases.folder / "unequal.cdpp", "0,1,0,1"
    process = cases.machine.process
    run(cases.machine.oldest.program, "fit", cases.unequal(50), "--window", square, "-o", model)
    yield from _grown("Default fit", "unequal replicate", sizes,
                      lambda size: cases.machine.default_fit(cases.unequal(size), square))
    yield from _grown("`cdpp score`", "unequal replicate", sizes,
                      lambda size: process("score", model, cases.unequal(size)))
    yield from _grown("`cdpp eval`, the observed pair correlation", "unequal replicate", sizes,
                      lambda size: process("eval", model, cases.unequal(size), "--what", "pcf",
                                           "--grid", 100))


def replicates_in_space(cases: Cases) -> Rows:
    data, cube = cases.shared / "faults-1.1/slow-3d-replicates/p.csv", "0,100,0,100,0,100"
    if data.exists():
        model = cases.folder / "space.cdpp"
        run(cases.machine.oldest.program, "fit", data, "--window", cube, "-o", model)
        name = "three unequal replicates in a cube"
        yield _job(f"Default fit, {name}", cases.machine.default_fit(data, cube))
        yield _job(f"`cdpp score`, {name}", cases.machine.process("score", model, data))


def growth_with_points(cases: Cases) -> Rows:
    yield from _grown("Stationary fit", "point", list(jobs.MOSAICS),
                      lambda size: jobs.stationary_fit(cases, size))
    yield from _grown("One draw", "point", [100, 300, 1000, 10_000, 100_000],
                      lambda size: jobs.sample(cases, size))


def growth_with_dimension(cases: Cases) -> Rows:
    library, sizes = cases.machine.library, [1, 2, 3]
    yield from _grown("`rkhs` fit of 100 points", "dimension", sizes, lambda d: library(
        "fit", data=cases.simulated(1, d), dimension=d, sigma=100 ** (-1 / d), penalty=1e-4))
    yield from _grown("Stationary fit of 100 points", "dimension", sizes, lambda d: library(
        "fit", data=cases.simulated(1, d), dimension=d, model="stationary"))
    yield from _grown("100 draws of 100 points", "dimension", sizes,
                      lambda d: jobs.hundred_samples(cases, d))
