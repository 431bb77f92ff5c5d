"""How often auto finds what is not there, in even patterns.

    python3 selection.py PROGRAM [TRIALS]

These are the rates that the costs in lib/select/rules.c hold down.
"""
import sys
import tempfile
from pathlib import Path

from simulation import Truth, draw, fit

NEARLY_POISSON = 1e-4

# Each with the number of patterns in a fit.
CASES = [*((Truth("gauss", NEARLY_POISSON, points), 1)
           for points in (8, 20, 40, 100, 400)),
         (Truth("gauss", 0.5, 100), 1), (Truth("gauss", 0.99, 100), 1),
         (Truth("bessel", 0.99, 50), 1), (Truth("bessel", 0.99, 150), 1),
         (Truth("gauss", 0.99, 400), 1), (Truth("gauss", 0.99, 50), 8)]


def measure(program: str, truth: Truth, replicates: int, trials: int,
            table: Path) -> str:
    draw(program, truth, trials * replicates, 1, table)
    fits = [fit(program, table, range(first, first + replicates))
            for first in range(0, trials * replicates, replicates)]
    found = [(report["model"] != "poisson", report["trend"] != "none",
              report["geometry"] != "none",
              report["trend"] != "none" or report["geometry"] != "none",
              any("structure remains" in text for text in report["warnings"]))
             for report in fits]
    return " ".join(f"{sum(column) / trials:9.1%}" for column in zip(*found))


def main(program: str, trials: int = 200) -> None:
    print(f"{'':34}repulsion     trend  geometry    either    misfit")
    with tempfile.TemporaryDirectory() as folder:
        for truth, replicates in CASES:
            rates = measure(program, truth, replicates, trials,
                            Path(folder) / "patterns.csv")
            print(f"{replicates} x {str(truth):30}{rates}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
