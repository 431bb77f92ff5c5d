"""The commands with a Gibbs model, which is fitted once, to a corner of the bundled mosaic."""
import json
import math
import random
import subprocess
import unittest
from pathlib import Path

from running import GAUSS, PROGRAM, ProgramTest

MOSAIC = Path(__file__).resolve().parents[2] / "examples/data/mosaic.csv"
CORNER = "--window 0,150,0,150"


def cells(width: float) -> bytes:
    header, *rows = MOSAIC.read_bytes().splitlines(keepends=True)
    places = [[float(cell) for cell in row.split(b",")] for row in rows]
    return header + b"".join(row for row, (x, y) in zip(rows, places) if x < width and y < 150)


class Gibbs(ProgramTest):
    model: bytes

    @classmethod
    def setUpClass(cls) -> None:
        words = f"fit - {CORNER} --model any -o -"
        cls.model = subprocess.check_output([PROGRAM, *words.split()], input=cells(150))

    def setUp(self) -> None:
        super().setUp()
        Path("m").write_bytes(self.model)
        Path("cells.csv").write_bytes(cells(150))

    def test_the_report_has_a_core_and_no_kernel(self) -> None:
        self.assertEqual(self.json("info m")["model"], "gibbs")
        report = self.text("info m --verbose")
        self.assertIn("Core", report)
        self.assertNotRegex(report, "kernel|[Ss]pectrum")

    def test_the_core_is_barker_and_hendersons_diameter(self) -> None:
        core = next(row for row in self.json("info m")["estimates"] if row["name"] == "core")
        potential = self.table("eval m --what potential --grid 2001 --reach 100")["potential"]
        # A sum over steps of 0.05 of a function that falls from 1 to 0 is off by a step at most.
        self.close([0.05 * sum(1 - math.exp(-phi) for phi in potential)], [core["value"]], 0.05)

    def test_scores_follow_the_seed_within_their_errors(self) -> None:
        Path("seen.csv").write_bytes(cells(100))
        one, other = (self.json(f"score m cells.csv --given seen.csv --given-window 0,100,0,150 "
                                f"--seed {seed}") for seed in (1, 2))
        self.assertEqual((one["exact"], one["warnings"]), (False, []))
        self.assertNotEqual(one["mean"], other["mean"])
        self.close([one["mean"]], [other["mean"]], 5 * math.hypot(*one["se"], *other["se"]))

    def test_a_dpp_has_no_error_and_no_potential(self) -> None:
        self.cdpp(GAUSS + " -o dpp")
        self.assertEqual(self.json("score dpp a.csv")["se"], [0])
        self.refused("eval dpp --what potential --grid 3", 1, "no pair potential")

    def test_a_draw_says_that_it_is_not_exact(self) -> None:
        self.refused("sample m", 0, "Markov chain", "not exact")
        self.refused("sample m --exact", 1, "Gibbs")

    def test_a_crystal_is_doubted_and_its_score_stays_a_density(self) -> None:
        shake = random.Random(1).gauss
        rows = [f"{i + 0.25 + j % 2 / 2 + shake(0, 0.04)},{0.866 * (j + 0.5) + shake(0, 0.04)}\n"
                for j in range(8) for i in range(7)]
        fit = json.loads(self.cdpp("fit - --window 0,7,0,6.928 --model gibbs -o m --json",
                                   input="".join(rows).encode()).stdout)
        self.assertIn("unmixed", fit["warning_codes"])
        # The true model, which knows the sites, gives a point -log(2 pi e 0.04^2) = 3.6 on average.
        self.assertLess(fit["log_likelihood"], 3.6 * len(rows))
        self.refused("sample m", 0, "Markov chain")

    def test_what_only_a_dpp_has_is_refused(self) -> None:
        for what in "eigenvalues", "spectrum --grid 2", "correlation --grid 2":
            self.refused("eval m --what " + what, 1, "Gibbs")

    def test_the_page_shows_the_potential(self) -> None:
        self.assertEqual(self.cdpp("plot m -o page.svg").stderr, b"")
        self.assertIn("Pair potential", Path("page.svg").read_text("utf-8"))


if __name__ == "__main__":
    unittest.main()
