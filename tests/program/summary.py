"""The summary command."""
import unittest
from pathlib import Path
from typing import Any

from running import GAUSS, SQUARE, ProgramTest


class Summary(ProgramTest):
    def summary(self, fit: str) -> Any:
        """The JSON, whose estimates are the fit's, each inside its interval."""
        fitted = self.json(f"fit a.csv {SQUARE} {fit} -o m")["estimates"]
        report = self.json("summary m a.csv --simulations 199")
        rows = report["estimates"]
        self.assertEqual([(row["name"], row["value"]) for row in rows],
                         [(row["name"], row["value"]) for row in fitted])
        for row in rows:
            self.assertTrue(row["lower"] <= row["value"] <= row["upper"], row)
        report["estimates"] = {row["name"]: row for row in rows}
        return report

    def test_every_estimate_has_an_interval(self) -> None:
        for fit in ("--model poisson --trend quadratic", "--sigma 0.2 --lambda 0.01",
                    "--model stationary --geometry linear", "--model bessel --trend linear",
                    "--model gauss --geometry conformal --trend linear"):
            with self.subTest(fit):
                for row in self.summary(fit)["estimates"].values():
                    self.assertLess(row["lower"], row["upper"], row)

    def test_a_held_parameter_has_no_width(self) -> None:
        rows = self.summary("--model matern --alpha 0.02 --shape 2")["estimates"]
        self.assertEqual([rows[name][end] for name in ("alpha", "shape")
                          for end in ("lower", "upper")], [0.02, 0.02, 2, 2])
        self.assertIn("0.02 (held)", self.text("summary m a.csv"))

    def test_a_lattice_repels(self) -> None:
        report = self.summary("--model stationary")
        self.assertEqual((report["p_value"], report["fraction_used"]), (1 / 200, 1))
        self.assertGreater(report["estimates"]["strength"]["lower"], 0.3)
        self.assertGreater(report["clark_evans"], 1.2)
        self.assertIn("The points repel each other", self.text("summary m a.csv"))

    def test_what_it_cannot_summarise(self) -> None:
        self.cdpp(GAUSS + " -o built")
        self.refused("summary built a.csv", 1, "built and not fitted")
        self.cdpp(f"fit a.csv {SQUARE} --model poisson -o m")
        Path("b.csv").write_text("x,y\n0.5,0.5\n")
        self.refused("summary m b.csv", 1, "two points")
        Path("b.csv").write_text("x,y\n0.5,0.5\n0.2,0.1\n")
        self.refused("summary m b.csv", 1, "fitted to 36 points")


if __name__ == "__main__":
    unittest.main()
