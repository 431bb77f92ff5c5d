"""The work that is timed. Each job is measured once, however many rows and aims use it."""
import math
import random
from functools import cache
from pathlib import Path

from cases import TEN_PATTERNS, Cases, Experiment
from machine import HERE, Timing, run

MOSAICS = {100: (1, 1), 1_000: (5, 2), 10_000: (10, 10), 100_000: (40, 25)}
FAMILIES: dict[str, dict[str, float]] = {"Gaussian": {}, "Bessel": {"bessel": 0.95}}
SPARSE_WINDOWS = {"a slanted strip": "(0 0,96 72,95.1 73.2,-0.9 1.2,0 0)",
                  "a thin ring": "(0 0,46 0,46 46,0 46,0 0),(1 1,1 45,45 45,45 1,1 1)"}
ISLAND, COAST = (HERE.parents[1] / "examples/data" / name for name in ("island.csv", "island.wkt"))


def default_fit(cases: Cases) -> Timing:
    return cases.machine.library("fit", data=cases.patterns(1))


def gaussian_fit(cases: Cases) -> Timing:
    return cases.machine.library("fit", data=cases.patterns(1), model="gauss")


def summary(cases: Cases) -> Timing:
    return cases.machine.library("summary", data=cases.patterns(1))


def island_fit(cases: Cases) -> Timing:
    return cases.machine.default_fit(ISLAND, COAST)


def dense_patch_summary(cases: Cases) -> Timing:
    points, raster = cases.town()
    model = cases.folder / "town.cdpp"
    run(cases.machine.oldest.program, "fit", points, "--window", "0,1,0,1",
        "--offset", f"town={raster}", "-o", model)
    return cases.machine.process("summary", model, points)


def uneven_sets(cases: Cases) -> list[tuple[str, Path, str]]:
    """Replicates whose intensity or spacing varies, where the outside data are present."""
    sets = [(f"ten uneven replicates: {path.stem.removesuffix('-train')}", path, "0,1,0,1")
            for path in sorted(cases.shared.glob("data/uneven/*-train.csv"))]
    sets += [("six images", cases.shared / "faults/slow-six-images/points.csv", "0,512,0,512"),
             ("replicates with a steep trend",
              cases.shared / "faults/slow-steep-replicates/points.csv", "0,1,0,1"),
             ("forty regular replicates of 200 points",
              cases.shared / "faults-1.1/slow-regular-replicates/cones.csv", "0,134,0,134")]
    return [(name, path, window) for name, path, window in sets if path.exists()]


@cache
def mosaic(cases: Cases, points: int) -> tuple[Path, str, Path]:
    """A jittered triangular lattice, its window, and its Gibbs model."""
    rng, side = random.Random(1), round(math.sqrt(points))
    data, model = (cases.folder / f"mosaic-{points}{end}" for end in (".csv", ".cdpp"))
    places = [((i + j % 2 / 2 + rng.gauss(0, 0.15)) % side, (j + rng.gauss(0.5, 0.15)) % side)
              for i in range(side) for j in range(side)]
    data.write_text("x,y\n" + "".join(f"{x},{0.866 * y}\n" for x, y in places))
    return data, f"0,{side},0,{0.866 * side}", model


def gibbs_fit(cases: Cases, points: int) -> Timing:
    data, window, model = mosaic(cases, points)
    return cases.machine.process("fit", data, "--window", window, "--model", "gibbs", "-o", model)


def gibbs_draw(cases: Cases, points: int) -> Timing:
    """From the model of 400 points."""
    gibbs_fit(cases, 400)
    side = math.sqrt(0.866 * points)
    return cases.machine.process("sample", mosaic(cases, 400)[2], "--window", f"0,{side},0,{side}")


def sparse_sets(cases: Cases) -> list[tuple[str, Path, Path]]:
    """A model and a pattern of about 180 points in windows that fill little of their box."""
    program, sets = cases.machine.oldest.program, []
    for name, rings in SPARSE_WINDOWS.items():
        window, model, data = (cases.folder / (name + end) for end in (".wkt", ".cdpp", ".csv"))
        window.write_text(f"POLYGON({rings})")
        run(program, "family", "gauss", "--intensity", 1, "--alpha", 0.5, "--window", window,
            "-o", model)
        data.write_text(run(program, "sample", model))
        sets.append((name, model, data))
    strip = cases.shared / "faults-1.1/slow-check-diagonal-strip"
    if strip.exists():
        model, data = cases.folder / "mapped-strip.cdpp", strip / "strip.csv"
        run(program, "fit", data, "--window", strip / "stripw.csv", "--model", "stationary",
            "--geometry", "conformal", "-o", model)
        sets.append(("a slanted strip, under a map", model, data))
    return sets


def stationary_fit(cases: Cases, points: int, threads: int = 1) -> Timing:
    width, height = MOSAICS[points]
    return cases.machine.library("fit", data=cases.mosaic(width, height), model="stationary",
                                 width=width, height=height, threads=threads)


def sample(cases: Cases, points: int, family: str = "Gaussian", threads: int = 1) -> Timing:
    return cases.machine.library("sample", intensity=points, threads=threads, **FAMILIES[family])


def hundred_samples(cases: Cases, dimension: int = 2) -> Timing:
    return cases.machine.library("sample", intensity=100, count=100, dimension=dimension)


def envelope(cases: Cases, threads: int = 1) -> Timing:
    return cases.machine.library("envelope", data=cases.patterns(1), simulations=499,
                                 threads=threads)


def experiment_fit(cases: Cases, experiment: Experiment) -> Timing:
    return cases.machine.library("fit", **cases.settings(experiment))


def experiment_command(cases: Cases, experiment: Experiment) -> Timing:
    settings = cases.settings(experiment)
    return cases.machine.process("fit", settings["data"], "--window", "0,1,0,1", "--json",
                                 "--sigma", experiment.sigma, "--lambda", experiment.penalty,
                                 "--nodes", settings["nodes"])


def rkhs_fit(cases: Cases, patterns: int, threads: int = 1) -> Timing:
    return cases.machine.library("fit", data=cases.simulated(patterns), sigma=0.1, penalty=1e-4,
                                 threads=threads)


def tuned_fit(cases: Cases, threads: int = 1) -> Timing:
    return cases.machine.library("fit", data=cases.patterns(10), model="rkhs", threads=threads)


def intensity_grid(cases: Cases, side: int) -> Timing:
    model = cases.folder / "ten-patterns.cdpp"
    if not model.exists():
        cases.machine.oldest.time("fit", save=model, **cases.settings(TEN_PATTERNS))
    return cases.machine.library("intensity", load=model, side=side)


def on_threads(cases: Cases, threads: int) -> dict[str, Timing]:
    return {"Stationary fit, 10,000 points": stationary_fit(cases, 10_000, threads),
            "One pattern of 100,000 points": sample(cases, 100_000, threads=threads),
            "Envelope of 499 simulations": envelope(cases, threads),
            "`rkhs` fit, 100 patterns": rkhs_fit(cases, 100, threads),
            "`rkhs` tuned on ten patterns": tuned_fit(cases, threads)}


def gigaflops(timing: Timing) -> float:
    return timing.operations / timing.seconds / 1e9


def percent_of_dgemm(cases: Cases, timing: Timing) -> float:
    return 100 * gigaflops(timing) / gigaflops(cases.machine.library("dgemm"))
