"""Makes the bundled mosaic, which is synthetic: soft discs that jostle, seen in a 300 µm square.

    python3 mosaic.py > mosaic.csv

The discs start on a lattice, on a torus that is wider than the window. At each step those that
overlap push each other apart, and all take a random step. No model of libcdpp's has a part in it.
"""
import itertools
import math
import random

WINDOW, TORUS, DIAMETER, JOLT = 300, 360, 19, 2  # in µm
ROWS, STEPS = 17, 150
PUSH = 0.25  # the fraction of an overlap by which each of the two discs gives way


def jostle(centres: list[complex], rng: random.Random) -> list[complex]:
    moved = [centre + complex(rng.gauss(0, JOLT), rng.gauss(0, JOLT)) for centre in centres]
    for i, j in itertools.combinations(range(len(centres)), 2):
        gap = centres[i] - centres[j]
        gap = complex(math.remainder(gap.real, TORUS), math.remainder(gap.imag, TORUS))
        if abs(gap) < DIAMETER:
            push = PUSH * (DIAMETER - abs(gap)) * gap / abs(gap)
            moved[i] += push
            moved[j] -= push
    return moved


def main() -> None:
    rng = random.Random(1)
    centres = [complex(i, j) * TORUS / ROWS for i in range(ROWS) for j in range(ROWS)]
    for _ in range(STEPS):
        centres = jostle(centres, rng)
    print("x (µm),y (µm)")
    for x, y in sorted((centre.real % TORUS, centre.imag % TORUS) for centre in centres):
        if max(x, y) < WINDOW:
            print(f"{x:.2f},{y:.2f}")


if __name__ == "__main__":
    main()
