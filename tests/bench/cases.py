"""The benchmark's data: the paper's own where they are at hand, and otherwise simulated."""
import csv
import json
import math
import random
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterable, Sequence

from machine import RUNS, Machine, Timing, run

Pattern = Sequence[Sequence[float]]


@dataclass(frozen=True)
class Experiment:
    """One of the paper's, on the unit square with 1,000 uniform nodes."""
    name: str
    patterns: int
    penalty: float
    sigma: float = 0.1


ONE_PATTERN = Experiment("fig1-bottom", 1, 0.1)
TEN_PATTERNS = Experiment("ten-patterns", 10, 1e-4)


def read(path: Path) -> Pattern:
    with path.open(newline="") as file:
        return [(float(row[-2]), float(row[-1])) for row in list(csv.reader(file))[1:]]


def write_patterns(path: Path, patterns: Iterable[Pattern]) -> Path:
    rows = [f"{number},{x!r},{y!r}\n"
            for number, pattern in enumerate(patterns, 1) for x, y in pattern]
    path.write_text("pattern,x,y\n" + "".join(rows))
    return path


def inhibited(rng: random.Random, size: float) -> Pattern:
    """The density goes as exp(x), and the points keep 0.45 of the local spacing apart."""
    points: list[tuple[float, float]] = []
    while len(points) < size:
        x, y = math.log1p(rng.random() * math.expm1(1)), rng.random()
        core = 0.45 / math.sqrt(size * math.exp(x) / math.expm1(1))
        if all(math.dist((x, y), other) > core for other in points):
            points.append((x, y))
    return points


class Cases:
    def __init__(self, machine: Machine, folder: Path, shared: Path) -> None:
        self.machine, self.folder, self.shared = machine, folder, shared
        self.has_paper = (shared / "reference.json").exists()

    def write(self, name: str, patterns: Iterable[Pattern]) -> Path:
        return write_patterns(self.folder / name, patterns)

    @cache
    def simulated(self, count: int, dimension: int = 2) -> Path:
        """Patterns of about 100 points in the unit cube, with alpha at half their spacing."""
        model, path = self.folder / "truth.cdpp", self.folder / f"{count}-in-{dimension}.csv"
        program = self.machine.build.program
        run(program, "family", "gauss", "--intensity", 100,
            "--alpha", 0.5 * 100 ** (-1 / dimension), "--window", ",".join(["0,1"] * dimension),
            "-o", model)
        path.write_text(run(program, "sample", model, "-n", count, "--seed", 1))
        return path

    @cache
    def mosaic(self, width: int, height: int) -> Path:
        """One large pattern, of independent unit squares side by side."""
        with self.simulated(width * height).open(newline="") as file:
            rows = [(divmod(int(row["pattern"]) - 1, width), float(row["x"]), float(row["y"]))
                    for row in csv.DictReader(file)]
        return self.write(f"{width}-by-{height}.csv",
                          [[(x + right, y + up) for (up, right), x, y in rows]])

    @cache
    def unequal(self, count: int) -> Path:
        """Replicates of about 55 points in the unit square, each with an intensity of its own."""
        rng = random.Random(1)
        return self.write(f"unequal-{count}.csv",
                          [inhibited(rng, 50 * rng.lognormvariate(0, 0.4)) for _ in range(count)])

    @cache
    def patterns(self, count: int) -> Path:
        if not self.has_paper:
            return self.simulated(count)
        return self.write(f"paper-{count}.csv", (read(self.shared / f"data/paper/rho100-{i:02}.csv")
                                                 for i in range(1, count + 1)))

    @cache
    def town(self) -> tuple[Path, Path]:
        """100 points in the unit square, and 10 more in a patch that is 100 times as dense. The
        raster holds the logarithm of that factor."""
        raster, uniform = self.folder / "town.asc", random.Random(1).random
        rows = (" ".join(str(math.log(100) * (60 <= x < 63 and 70 <= y < 73)) for x in range(100))
                for y in reversed(range(100)))
        raster.write_text("ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 0.01\n"
                          + "\n".join(rows))
        patch = [(0.6 + 0.03 * uniform(), 0.7 + 0.03 * uniform()) for _ in range(10)]
        return self.write("town.csv", [[*read(self.simulated(1)), *patch]]), raster

    @cache
    def nodes(self) -> Path:
        uniform = random.Random(1).random
        return self.write("nodes.csv", [read(self.shared / "data/paper/nodes.csv") if self.has_paper
                                        else [(uniform(), uniform()) for _ in range(1000)]])

    def settings(self, experiment: Experiment) -> dict[str, object]:
        return {"data": self.patterns(experiment.patterns), "nodes": self.nodes(),
                "sigma": experiment.sigma, "penalty": experiment.penalty}

    def optimum(self, experiment: Experiment) -> float:
        if not self.has_paper:
            return math.nan
        cases = json.loads((self.shared / "reference.json").read_text())["paper"]
        return next(float(case["nodes_csv"]["objective"])
                    for case in cases if case["case"] == experiment.name)

    def dppm(self) -> Timing | None:
        """D, the unit of the aims. It is measured once for the whole run."""
        return self.machine.spatstat("dppm", RUNS, self.patterns(1))

    @cache
    def picard(self, experiment: Experiment) -> Timing:
        """One of the library's Picard iterations, at full rank."""
        return self.machine.build.time("fit", picard=RUNS, **self.settings(experiment))

    @cache
    def numpy_picard(self, experiment: Experiment) -> Timing | None:
        script = self.shared / "dense_picard.py"
        return self.machine.dense_picard(script, experiment.name) if self.has_paper else None
