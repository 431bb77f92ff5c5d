"""How often the program warns of a column, by what that column really tells apart.

    python3 labels.py PROGRAM [TRIALS]

These are the outcomes of the thresholds in lib/pattern/labels.c. Each table has about 300 points in
the unit square. "Regular" points have a hard core of half their spacing.
"""
import math
import random
import subprocess
import sys
from typing import Callable

Point = tuple[float, float]
Rows = list[tuple[float, float, int]]
Draw = Callable[[random.Random, int], list[Point]]
COUNT = 300
FINDINGS = {"patterns": "avoid those", "runs": "in runs", "plots": "like plots"}


def poisson(rng: random.Random, count: int) -> list[Point]:
    return [(rng.random(), rng.random()) for _ in range(count)]


def regular(rng: random.Random, count: int) -> list[Point]:
    points: list[Point] = []
    while len(points) < count:
        point = rng.random(), rng.random()
        if all(math.dist(point, other) > 0.5 / math.sqrt(count) for other in points):
            points.append(point)
    return points


def clustered(rng: random.Random, count: int) -> list[Point]:
    parents = poisson(rng, count // 8)
    return [(rng.gauss(x, 0.02) % 1, rng.gauss(y, 0.02) % 1)
            for x, y in rng.choices(parents, k=count)]


def images(rng: random.Random, draw: Draw, labels: int) -> Rows:
    return [(x, y, i) for i in range(labels) for x, y in draw(rng, COUNT // labels)]


def types(rng: random.Random, draw: Draw, labels: int) -> Rows:
    return [(x, y, rng.randrange(labels)) for x, y in draw(rng, COUNT)]


def tiles(rng: random.Random, draw: Draw, labels: int) -> Rows:
    side = math.ceil(math.sqrt(labels))
    return [(x, y, int(x * side) + side * int(y * side)) for x, y in draw(rng, COUNT)]


def warnings(program: str, rows: Rows) -> str:
    text = "x,y,k\n" + "".join(f"{x},{y},{label}\n" for x, y, label in rows)
    return subprocess.run([program, "fit", "-", "--model", "poisson", "--threads", "1"],
                          input=text, capture_output=True, text=True, check=True).stderr


def main(program: str, trials: int = 50) -> None:
    print("column  points     values  rows    ", *(f"{name:>8}" for name in FINDINGS))
    for make in images, types, tiles:
        for draw in regular, poisson, clustered:
            for labels in 2, 10:
                tables = [make(random.Random(seed), draw, labels) for seed in range(trials)]
                for order, axis in ("by label", 2), ("by x", 0):
                    said = [warnings(program, sorted(rows, key=lambda row: row[axis]))
                            for rows in tables]
                    print(f"{make.__name__:7} {draw.__name__:10} {labels:6}  {order:8}",
                          *(f"{sum(words in one for one in said) / trials:8.0%}"
                            for words in FINDINGS.values()), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
