"""Whether a smooth map is found as well from many points as from few.

    python3 maps.py PROGRAM [POINTS...]

Each row is one pattern of the same process: hills of intensity, with a hard
core that follows the spacing. The status is 1 if a default fit lacks the
map or did not converge, or if its strength is over 0.05 from the first's.
"""
import json
import math
import random
import sys
import tempfile
from collections import defaultdict
from itertools import product
from pathlib import Path
from typing import Iterator

from simulation import WINDOW, run

CORE = 0.45  # in local spacings
PROPOSED = 1.5  # for each point that stays
MEAN, MOST, LEAST = 1.46, 4.5, 0.36  # of hills()
TOLERANCE = 0.05

Point = tuple[float, float]


def hills(x: float, y: float) -> float:
    return math.exp(math.sin(6.25 * x) * math.cos(4.5 * y) + x / 2)


def inhibited(count: int) -> Iterator[Point]:
    """Simple sequential inhibition, with about that many points."""
    rng = random.Random(count)
    side = CORE / math.sqrt(count * LEAST / MEAN)
    cells: dict[tuple[int, int], list[Point]] = defaultdict(list)
    for _ in range(int(PROPOSED * count * MOST / MEAN)):
        x, y = rng.random(), rng.random()
        if rng.random() * MOST > hills(x, y):
            continue
        core = CORE / math.sqrt(count * hills(x, y) / MEAN)
        i, j = int(x / side), int(y / side)
        if all(math.dist((x, y), other) > core
               for cell in product(range(i - 1, i + 2), range(j - 1, j + 2))
               for other in cells[cell]):
            cells[i, j].append((x, y))
            yield x, y


def main(program: str, counts: list[int], table: Path) -> int:
    strengths, missed = [], False
    print("points  geometry  strength  stopped    seconds")
    for count in counts:
        table.write_text("".join(f"{x},{y}\n" for x, y in inhibited(count)))
        found = json.loads(run(program, "fit", table, "--window", WINDOW,
                               "--json"))
        strengths.append(found["estimates"][1]["value"])
        print(f"{count:6}  {found['geometry']:8}  {strengths[-1]:8.3f}  "
              f"{found['stop_reason']:9}  {found['seconds']:7.1f}", flush=True)
        missed |= (found["geometry"] != "smooth"
                   or found["stop_reason"] != "converged"
                   or abs(strengths[-1] - strengths[0]) > TOLERANCE)
    return int(missed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(sys.argv[1],
                      list(map(int, sys.argv[2:])) or [4000, 25000, 100000],
                      Path(folder) / "points.csv"))
