"""The level and the power of the default test of `cdpp check`.

    python3 check.py PROGRAM level|power [TRIALS [SIMULATIONS [UNEVEN_FOLDER]]]

Each row gives the share of trials that are rejected at 5%, by the whole test and by each part.
Levels are on data that the model was not fitted to, where they should be 5%. The folder holds
stretched-test.csv, hills-test.csv and stripes-test.csv; without it those rows are skipped.
"""
import json
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Iterator

SQUARE = "--window 0,1,0,1"
POLYGON = "POLYGON((0 0,1 0,1 0.5,0.5 0.5,0.5 1,0 1,0 0),(0.1 0.1,0.3 0.1,0.1 0.3,0.1 0.1))"
TRUE_MODELS = {  # the family, and the patterns in a dataset
    "line": ("gauss --intensity 40 --alpha 0.01 --window 0,1", 1),
    "plane, near the limit": (f"bessel --intensity 40 --alpha 0.085 --shape 0 {SQUARE}", 1),
    "space": ("gauss --intensity 30 --alpha 0.12 --window 0,1,0,1,0,1", 1),
    "polygon, replicates": ("gauss --intensity 25 --alpha 0.08 --window {folder}/w.wkt", 3),
    "a thin strip, in halves": ("gauss --intensity 1 --alpha 0.55 --window 0,120,0,1.5", 1),
    "near the limit, in halves": ("bessel --intensity 280 --alpha 0.0335 --shape 0 " + SQUARE, 1),
}


class Bench:
    def __init__(self, program: str, folder: str, simulations: int) -> None:
        self.program, self.folder, self.simulations = program, folder, simulations
        self.model = f"{folder}/model"

    def cdpp(self, words: str, table: str = "") -> str:
        return subprocess.run([self.program, *words.split(), "-q", "--threads", "1"], input=table,
                              capture_output=True, text=True, check=True).stdout

    def row(self, name: str, tables: Iterator[str], fit: str = "") -> None:
        """Each table is tested against the model, or against its own fit with those flags."""
        rejections: Counter[str] = Counter()
        seed = 0
        for seed, table in enumerate(tables, 1):
            if fit:
                self.cdpp(f"fit - {fit} -o {self.model}", table)
            count = f"--simulations {self.simulations}" if self.simulations else ""
            report = self.cdpp(f"check {self.model} - --json --seed {seed} {count}", table)
            test = json.loads(report)
            for part in [{"name": "all", **test}, *test["parts"]]:
                rejections[part["name"]] += part["p_value"] <= 0.05
        print(f"{name:24}", *(f"{part} {times}/{seed} " for part, times in rejections.items()),
              flush=True)


def hard_core(count: int, seed: int) -> str:
    """Sequential inhibition at half the mean spacing."""
    rng = random.Random(seed)
    points: list[tuple[float, float]] = []
    while len(points) < count:
        point = (rng.random(), rng.random())
        if all(math.dist(point, other) > 0.5 / math.sqrt(count) for other in points):
            points.append(point)
    return "x,y\n" + "".join(f"{x},{y}\n" for x, y in points)


def single_patterns(path: Path, most: int) -> Iterator[str]:
    header, *rows = path.read_text().splitlines()
    for label in list(dict.fromkeys(row.split(",")[0] for row in rows))[:most]:
        yield "\n".join([header, *(row for row in rows if row.startswith(label + ","))])


def level(bench: Bench, trials: int) -> None:
    Path(bench.folder, "w.wkt").write_text(POLYGON)
    for name, (family, patterns) in TRUE_MODELS.items():
        bench.cdpp(f"family {family.format(folder=bench.folder)} -o {bench.model}")
        bench.row(name, (bench.cdpp(f"sample {bench.model} -n {patterns} --seed {seed}")
                         for seed in range(trials)))


def power(bench: Bench, trials: int, uneven: str) -> None:
    for count in (50, 100):
        bench.row(f"hard core, {count} points", (hard_core(count, seed) for seed in range(trials)),
                  SQUARE)
    for name in ("stretched", "hills", "stripes"):
        path = Path(uneven, f"{name}-test.csv")
        if path.exists():
            bench.row(name, single_patterns(path, trials), f"{SQUARE} --model stationary")
        else:
            print(f"{name:24} skipped: there is no {path}")


def main(program: str, what: str, trials: str = "200", simulations: str = "0",
         uneven: str = "../shared/data/uneven") -> None:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(program, folder, int(simulations))
        if what == "level":
            level(bench, int(trials))
        else:
            power(bench, int(trials), uneven)


if __name__ == "__main__":
    main(*sys.argv[1:])
