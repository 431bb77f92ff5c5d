"""How often auto finds repulsion in independent points that were rounded.

    python3 rounding.py PROGRAM [POINTS [TRIALS]]

Every row rounds the same patterns, and the first leaves them as they are.
The second row is just under least_repeats in lib/select/rounding.c, where
dropping is not yet guarded: its excess over the first is that limit's price.
"""
import json
import math
import random
import subprocess
import sys

JUST_UNGUARDED = 0.24  # expected repeats, up to 100 points


def finds_repulsion(program: str, count: int, step: float, policy: str,
                    seed: int) -> bool:
    """For a unit intensity, so that the step is in mean spacings."""
    rng = random.Random(seed)
    side = math.sqrt(count)
    if step:
        step = side / round(side / step)
    rows = ["x,y"]
    for _ in range(count):
        point = [rng.uniform(0, side), rng.uniform(0, side)]
        if step:
            point = [(math.floor(x / step) + 0.5) * step for x in point]
        rows.append(f"{point[0]},{point[1]}")
    result = subprocess.run(
        [program, "fit", "-", "--window", f"0,{side},0,{side}", "--json", "-q",
         "--threads", "1", "--duplicates", policy],
        input="\n".join(rows), capture_output=True, text=True, check=True)
    return bool(json.loads(result.stdout)["model"] != "poisson")


def main(program: str, count: int = 100, trials: int = 200) -> None:
    print("step  repeats  drop  jitter")
    repeats = JUST_UNGUARDED * math.sqrt(max(count / 100, 1))
    for step in (0, math.sqrt(2 * repeats / count), 0.2, 0.4, 0.8):
        rates = [sum(finds_repulsion(program, count, step, policy, seed)
                     for seed in range(trials)) / trials
                 for policy in ("drop", "jitter")[:2 if step else 1]]
        print(f"{step:.3f} {count * step * step / 2:7.2f}",
              *(f"{rate:6.1%}" for rate in rates), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
