"""What each job should achieve. A public function checks the rows of the same name.

Aims are ratios within one run, so that they hold on any machine. D is the time of spatstat's dppm
on 100 points."""
import math
import os
from typing import Callable

import jobs
from cases import ONE_PATTERN, TEN_PATTERNS, Cases, Experiment
from machine import RUNS, Timing
from report import Row, Rows, at_least, at_most
from survey import survey_aims


def _ratio(timing: Timing | None, unit: Timing | None) -> float:
    return timing.seconds / unit.seconds if timing and unit else math.nan


def _in_d(cases: Cases, name: str, timing: Timing, most: float) -> Row:
    return at_most(name, _ratio(timing, cases.dppm()), most, "D")


def _in_picard_steps(cases: Cases, experiment: Experiment, name: str, timing: Timing,
                     most: float) -> Rows:
    for whose, step in (("the library's", cases.picard(experiment)),
                        ("NumPy's", cases.numpy_picard(experiment))):
        yield at_most(name, _ratio(timing, step), most, f"of {whose} Picard iterations")


def _linear(name: str, small: Timing, large: Timing) -> Rows:
    yield at_most(name, _ratio(large, small), 12, "times the time of a tenth of the size")
    yield at_most(name, large.megabytes, 1000, "MB")


def _experiment(cases: Cases, experiment: Experiment, name: str, most: float, slack: float) -> Rows:
    """The whole command, and that the fit which it times reaches the optimum."""
    yield from _in_picard_steps(cases, experiment, f"{name}: the whole command",
                                jobs.experiment_command(cases, experiment), most)
    excess = jobs.experiment_fit(cases, experiment).objective - cases.optimum(experiment)
    yield at_most(f"{name}: the objective", round(excess, 4), slack, "above the best known")


def default(cases: Cases) -> Rows:
    yield _in_d(cases, "Default fit, 100 points", jobs.default_fit(cases), 0.25)
    yield _in_d(cases, "Summary of 100 points", jobs.summary(cases), 20)
    yield _in_d(cases, "Gaussian family, 100 points", jobs.gaussian_fit(cases), 0.3)


def island(cases: Cases) -> Rows:
    yield _in_d(cases, "Default fit, the island", jobs.island_fit(cases), 2)


def dense_patch(cases: Cases) -> Rows:
    yield _in_d(cases, "Summary of 110 points with a dense patch",
                jobs.dense_patch_summary(cases), 15)


def uneven(cases: Cases) -> Rows:
    for name, path, window in jobs.uneven_sets(cases):
        yield _in_d(cases, f"Default fit, {name}", cases.machine.default_fit(path, window), 20)


def large_pattern(cases: Cases) -> Rows:
    small, large = (jobs.stationary_fit(cases, points) for points in (10_000, 100_000))
    yield _in_d(cases, "Stationary fit, 10,000 points", small, 20)
    yield from _linear("Stationary fit, 100,000 points", small, large)


def gibbs(cases: Cases) -> Rows:
    for points, most in ((100, 3), (400, 8), (100_000, 60)):
        yield _in_d(cases, f"Gibbs fit, {points:,} points", jobs.gibbs_fit(cases, points), most)
    for points, most in ((1000, 1), (100_000, 100)):
        yield _in_d(cases, f"Gibbs draw, {points:,} points", jobs.gibbs_draw(cases, points), most)


def small_samples(cases: Cases) -> Rows:
    each = cases.machine.spatstat("simulate", RUNS, 100)
    yield at_least("100 patterns of 100 points", 100 * _ratio(each, jobs.hundred_samples(cases)),
                   100, "times spatstat's speed")


def large_sample(cases: Cases) -> Rows:
    runs = RUNS if math.isinf(cases.machine.patience) else 1
    theirs = cases.machine.spatstat("simulate", runs, 1000)
    yield at_least("One pattern of 1,000 points", _ratio(theirs, jobs.sample(cases, 1000)), 100,
                   "times spatstat's speed")


def tiled_samples(cases: Cases) -> Rows:
    for family in jobs.FAMILIES:
        name = f"One pattern of 100,000 points, {family}"
        small, large = (jobs.sample(cases, points, family) for points in (10_000, 100_000))
        yield _in_d(cases, name, large, 150)
        yield from _linear(name, small, large)


def one_pattern(cases: Cases) -> Rows:
    yield from _in_picard_steps(cases, ONE_PATTERN, "The paper's Figure 1: the fit alone",
                                jobs.experiment_fit(cases, ONE_PATTERN), 0.2)
    yield from _experiment(cases, ONE_PATTERN, "The paper's Figure 1", 0.4, 0.005)


def ten_patterns(cases: Cases) -> Rows:
    return _experiment(cases, TEN_PATTERNS, "The paper's ten patterns", 0.5, 0.05)


def tuned(cases: Cases) -> Rows:
    return _in_picard_steps(cases, TEN_PATTERNS, "`rkhs` tuned on ten patterns",
                            jobs.tuned_fit(cases), 10)


def many_patterns(cases: Cases) -> Rows:
    return _linear("`rkhs` fit, 1,000 patterns", jobs.rkhs_fit(cases, 100),
                   jobs.rkhs_fit(cases, 1000))


def grid(cases: Cases) -> Rows:
    name = "The intensity on a 1,000 × 1,000 grid"
    small, large = jobs.intensity_grid(cases, 250), jobs.intensity_grid(cases, 1000)
    yield at_least(name, jobs.percent_of_dgemm(cases, large), 50, "percent of dgemm's rate")
    yield at_most(name, large.megabytes / small.megabytes, 1.1, "times the memory of 250 × 250")


def threads(cases: Cases) -> Rows:
    if (os.cpu_count() or 1) > 1:
        one = jobs.on_threads(cases, 1)
        for name, two in jobs.on_threads(cases, 2).items():
            yield at_least(name, _ratio(one[name], two), 1.6, "times as fast on two threads")


AIMS: dict[str, Callable[[Cases], Rows]] = {"survey": survey_aims} | {
    part.__name__: part
    for part in (default, island, dense_patch, uneven, large_pattern, small_samples, large_sample,
                 tiled_samples, one_pattern, ten_patterns, tuned, many_patterns, grid, threads,
                 gibbs)}
