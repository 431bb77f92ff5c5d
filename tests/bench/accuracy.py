"""Measures how well the fits predict, and prints the tables of docs/methods/accuracy.md.

    python3 tests/bench/accuracy.py build/cli/cdpp [--shared FOLDER] [--rivals] [NAME...]

All but `choice` and `tiled` need the folder of outside data. A figure outside its bound is printed
in bold, and makes the exit status 1.
"""
import argparse
import csv
import math
import random
import re
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Callable, Iterator, Sequence

from cases import Pattern, read
from machine import HERE, Failure, run, spatstat_version
from report import Row, print_heading, print_rows
from rivals import RIVALS, Half, rival_scores
from study import Study


@dataclass(frozen=True)
class Figure:
    value: float
    least: float = -math.inf
    most: float = math.inf
    form: str = "{:.2g}"

    def is_met(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        text = self.form.format(self.value)
        if self.is_met():
            return text
        return f"**{text}, outside [{self.least:.4g}, {self.most:.4g}]**"


Rows = Iterator[Sequence[str | Figure]]


def paper_probes(study: Study) -> list[float]:
    table = run(study.program, "eval", study.model, "--what", "intensity",
                "--at", study.shared / "data/paper/probes.csv")
    return [float(row[-1]) for row in list(csv.reader(table.splitlines()))[1:]]


def paper(study: Study) -> Rows:
    """The worst of the paper's seven experiments, with its nodes and with the default rule."""
    folder, single, several, counts, probes = study.shared / "data/paper", [], [], [], []
    rules: dict[str, list[object]] = {"nodes_csv": ["--nodes", folder / "nodes.csv"],
                                      "exact_integral": []}
    for case in study.reference("paper"):
        patterns = [read(folder / f"rho{case['rho']}-{i + 1:02}.csv")
                    for i in range(case["patterns"])]
        for rule, nodes in rules.items():
            fit = study.fit(patterns, "--sigma", case["sigma"], "--lambda", case["lambda"], *nodes)
            excess = fit["objective"] - case[rule]["objective"]
            if len(patterns) == 1:
                single.append(abs(excess))
            else:
                several.append(excess)
            counts.append(abs(fit["expected_count"] / case[rule]["expected_count"] - 1))
            probes += [abs(found / known - 1) for found, known in
                       zip(paper_probes(study), case[rule].get("intensity_at_probes", []))]
    yield "The paper's objective, on one pattern", Figure(max(single), most=0.005)
    yield ("The paper's objective on several, above the best known",
           Figure(max(several), most=0.05))
    yield "The paper's expected count", Figure(100 * max(counts), most=0.5, form="{:.2g}%")
    yield "The paper's intensity", Figure(100 * max(probes), most=0.5, form="{:.2g}%")


def family(study: Study) -> Rows:
    study.gaussian(100, 0.05)
    expected = study.reference("simulated")["gauss"]["true_model_first_three"]
    errors = [abs(a - b) for a, b in zip(study.scores(study.simulated("gauss-test")[:3]), expected)]
    yield "The Gaussian family's score of 100 points", Figure(max(errors), most=0.02)


def gains(study: Study, name: str, bounds: dict[int, float], model: str = "auto") -> Rows:
    """From one pattern it is the mean over the first eight, each fitted alone."""
    train, test = study.simulated(f"{name}-train"), study.simulated(f"{name}-test")
    known = study.reference("simulated")[name]
    for count, least in bounds.items():
        scores = []
        for patterns in [[one] for one in train[:8]] if count == 1 else [train[:count]]:
            fit = study.fit(patterns, "--model", model)
            if abs(fit["expected_count"] / fit["mean_count"] - 1) > 0.03:
                raise Failure(f"{model} on {name} expects {fit['expected_count']} points, and saw "
                              f"{fit['mean_count']}")
            scores += study.scores(test)
        yield (f"`{name}`", f"`{model}`", str(count),
               Figure(mean(scores) - known["poisson_mean"], least, form="{:.2f}"),
               f"{known['true_model_mean'] - known['poisson_mean']:.2f}")


def default(study: Study) -> Rows:
    yield from gains(study, "gauss", {1: 6.66, 10: 7.97})
    yield from gains(study, "bessel", {1: 22.65, 10: 23.36})
    poisson = study.reference("simulated")["trend"]["poisson_mean"]
    yield from gains(study, "trend", {10: 186 - poisson})


def rkhs(study: Study) -> Rows:
    return gains(study, "gauss", {1: -1, 10: 2.5, 100: 5}, "rkhs")


def gap(study: Study, name: str, count: int, *options: object) -> float:
    """Nats a pattern below the true model, with `gains`' rule for one pattern."""
    train, test = (study.simulated(f"{name}-{part}", "uneven") for part in ("train", "test"))
    scores = []
    for patterns in [[one] for one in train[:8]] if count == 1 else [train[:count]]:
        study.fit(patterns, *options)
        scores += study.scores(test)
    return float(study.reference("uneven")[name]["true_model_mean"] - mean(scores))


def uneven(study: Study) -> Rows:
    bounds = {"stretched": (4, 1.5), "scaled": (4, 1.5), "ramp": (11, 1.5), "dome": (13, 3.5),
              "hills": (12, 2.5), "stripes": (22, 3)}
    for name, (one, ten) in bounds.items():
        known = study.reference("uneven")[name]
        yield (f"`{name}`", f"{known['true_model_mean'] - known['poisson_mean']:.1f}",
               Figure(gap(study, name, 1), most=one, form="{:.1f}"),
               Figure(gap(study, name, 10), most=ten, form="{:.1f}"))
    raster = ("--covariate", f"height={study.shared / 'data/uneven/hills.asc'}")
    yield ("`hills`, given its covariate", "",
           Figure(gap(study, "hills", 1, *raster), most=3, form="{:.1f}"),
           Figure(gap(study, "hills", 10, *raster), form="{:.1f}"))


def bronzefilter(study: Study) -> Rows:
    """Its gradient runs along x, so it is cut along that, and one half is laid over the other."""
    points, width, height = read(study.shared / "data/real/bronzefilter.csv"), 18, 3.5
    both: list[Pattern] = [[(x, y) for x, y in points if y < height],
                           [(x, y - height) for x, y in points if y >= height]]
    window, gain = f"0,{width},0,{height}", 0.0
    for train, test in (both, both[::-1]):
        study.fit([train], window=window)
        gain += study.scores([test], window)[0]
        gain -= len(test) * math.log(len(train) / width / height) - len(train)
    yield "bronzefilter", Figure(gain, least=380, form="{:.0f}")


def gains_across_halves(study: Study, name: str, *options: str,
                        folder: str = "real") -> dict[str, float]:
    points = read(study.shared / f"data/{folder}/{name}.csv")
    outline = (study.shared / f"data/{folder}/{name}.wkt").read_text()
    numbers = [float(word) for word in re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", outline)]
    left, right = min(numbers[::2]), max(numbers[::2])
    low, high = min(numbers[1::2]), max(numbers[1::2])
    middle = (left + right) / 2
    both = [Half([p for p in points if p[0] < middle], f"{left},{middle},{low},{high}"),
            Half([p for p in points if p[0] >= middle], f"{middle},{right},{low},{high}")]
    found: dict[str, float] = defaultdict(float)
    for train, test in (both, both[::-1]):
        intensity = len(train.points) / (middle - left) / (high - low)
        poisson = len(test.points) * math.log(intensity) - len(train.points)
        study.fit([train.points], *options, window=train.window)
        scores = {"libcdpp": study.scores([test.points], test.window)[0]}
        if study.fits_rivals and not options:
            scores |= rival_scores(study, train, test)
        for model, score in scores.items():
            found[model] += score - poisson
    return found


def halves(study: Study) -> Rows:
    """Rivals that are not fitted here have the figures of the outside data."""
    totals = [0.0] * (1 + len(RIVALS))
    for name, known in study.reference("halves").items():
        found = known["rivals"] | gains_across_halves(study, name)
        row = [found[model] for model in ("libcdpp", *RIVALS)]
        totals = [total + gain for total, gain in zip(totals, row)]
        yield name, *(f"{round(gain, 1) + 0:.1f}" for gain in row)
    yield ("All six", Figure(totals[0], least=124, form="{:.1f}"),
           *(f"{total:.1f}" for total in totals[1:]))


def regular(study: Study) -> Rows:
    """Points more regular than any DPP, and then the six others, with the model `any`."""
    total, rejected, folder = 0.0, 0, study.shared / "data/regular"
    for name in study.reference("regular"):
        gain = gains_across_halves(study, name, "--model", "any", folder="regular")["libcdpp"]
        data = folder / f"{name}.csv"
        study.json("fit", data, "--window", data.with_suffix(".wkt"), "--model", "any",
                   "-o", study.model)
        p_value = study.json("check", study.model, data)["p_value"]
        total, rejected = total + gain, rejected + (p_value <= 0.05)
        yield name, f"{gain:.1f}", f"{p_value:.2g}"
    yield ("All seven", Figure(total, least=1750, form="{:.0f}"),
           Figure(rejected, most=3, form="{:.0f} rejected"))
    others = sum(gains_across_halves(study, name, "--model", "any")["libcdpp"]
                 for name in study.reference("halves"))
    yield "The six real patterns above", Figure(others, least=150, form="{:.0f}"), ""


def choice(study: Study) -> Rows:
    uniform, trials, chosen = random.Random(1), 200, 0
    for _ in range(trials):
        count, time = 0, uniform.expovariate(100)
        while time < 1:
            count, time = count + 1, time + uniform.expovariate(100)
        fit = study.fit([[(uniform.random(), uniform.random()) for _ in range(count)]])
        chosen += (fit["model"], fit["trend"]) == ("poisson", "none")
    yield (f"Poisson patterns of 100 points taken for another model, out of {trials}",
           Figure(100 * (1 - chosen / trials), most=15, form="{:.2g}%"))


def tiled(study: Study) -> Rows:
    window, alpha = "0,5,0,5", 0.05
    study.gaussian(100, alpha, window)
    fit = study.fit(study.sample(1), window=window)
    table = run(study.program, "eval", study.model, "--what", "pcf", "--grid", 41, "--reach", 0.2)
    errors = [abs(float(g) - (1 - math.exp(-2 * (float(r) / alpha) ** 2)))
              for r, g in list(csv.reader(table.splitlines()))[1:]]
    yield (f"The pair correlation of a tiled fit to {fit['mean_count']:,} points",
           Figure(max(errors), most=0.05))


TABLES: list[tuple[str, Row, list[Callable[[Study], Rows]]]] = [
    ("Real patterns", ("Pattern", "libcdpp", *RIVALS.values()), [halves]),
    ("Regular patterns", ("Pattern", "Gain with `any`", "p-value of `check`"), [regular]),
    ("Simulated patterns", ("Process", "Model", "Patterns fitted", "Gain", "The true model's"),
     [default, rkhs]),
    ("Uneven patterns", ("Process", "Poisson", "From one pattern", "From ten"), [uneven]),
    ("A real gradient", ("Pattern", "Gain"), [bronzefilter]),
    ("Errors", ("In", "Largest error"), [family, tiled, choice, paper])]
NAMES = [part.__name__ for _, _, parts in TABLES for part in parts]


def print_tables(study: Study, names: list[str]) -> bool:
    """Returns whether every figure is within its bound."""
    met = True
    for title, columns, parts in TABLES:
        chosen = [part for part in parts if part.__name__ in names]
        if chosen:
            print_heading(title, columns, level=3)
        for part in chosen:
            if part not in (choice, tiled) and not (study.shared / "reference.json").exists():
                print(f"SKIP {part.__name__}: ../shared is absent")
                continue
            for row in part(study):
                print_rows([[str(cell) for cell in row]])
                met &= all(cell.is_met() for cell in row if isinstance(cell, Figure))
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, help="cdpp")
    parser.add_argument("--shared", type=Path, default=HERE.parents[2] / "shared")
    parser.add_argument("--rivals", action="store_true",
                        help="fit spatstat's models too, which is slow")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)}")
    arguments = parser.parse_intermixed_args()
    for name in arguments.names:
        if name not in NAMES:
            parser.error(f"{name} is none of {', '.join(NAMES)}")
    if arguments.rivals and not spatstat_version():
        parser.error("--rivals needs R and spatstat")
    with tempfile.TemporaryDirectory() as folder:
        study = Study(arguments.program.resolve(), arguments.shared, Path(folder), arguments.rivals)
        return 0 if print_tables(study, arguments.names or NAMES) else 1


if __name__ == "__main__":
    sys.exit(main())
