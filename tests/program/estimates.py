"""Fitted families, and the estimates in the reports."""
import math
import unittest

from running import SQUARE, ProgramTest

FIT = f"fit a.csv {SQUARE}"


class Estimates(ProgramTest):
    def test_a_held_family_has_its_closed_forms(self) -> None:
        fit = self.json(f"{FIT} --model gauss --alpha 0.08 -o m")
        self.assertEqual((fit["model"], fit["family"], fit["df"]), ("family", "gauss", 1))
        rows = {row["name"]: row for row in fit["estimates"]}
        self.assertEqual(list(rows), ["intensity", "strength", "radius", "alpha"])
        self.close([row["value"] for row in rows.values()],
                   [36, 18 * math.pi * 0.08**2, 0.08 / math.sqrt(2), 0.08], 1e-9)
        self.assertLess(rows["intensity"]["se"], 6)
        self.assertIsNone(rows["strength"]["lower"])
        self.close([fit["log_likelihood"]], self.json("score m a.csv")["log_likelihood"], 0.02)
        self.assertEqual(self.json("info m")["estimates"], fit["estimates"])

    def test_an_intensity_can_be_held(self) -> None:
        fit = self.json(f"{FIT} --model gauss --alpha 0.08 --intensity 30 -o m")
        self.assertEqual((fit["estimates"][0]["value"], fit["estimates"][0]["se"]), (30, 0))
        self.assertEqual(fit["df"], 0)
        self.close([fit["log_likelihood"]], self.json("score m a.csv")["log_likelihood"], 0.02)

    def test_an_offset_sets_the_ratio_of_intensities(self) -> None:
        known = f"x,y,value\n.25,.25,0\n.25,.75,0\n.75,.25,{math.log(3)}\n.75,.75,{math.log(3)}\n"
        self.cdpp(f"{FIT} --model poisson --offset known=- -o m", input=known.encode())
        self.close(self.table("eval m --what intensity --grid 2")["intensity"],
                   [18, 54, 18, 54], 1e-9)

    def test_the_finding_comes_first_and_the_solver_on_request(self) -> None:
        report = self.text(FIT)
        self.assertTrue(report.startswith("Repulsion strong: strength 0."), report)
        self.assertNotIn("objective", report)
        self.assertIn("objective", self.text(FIT + " --verbose"))

    def test_faults_are_named(self) -> None:
        self.refused(FIT + " --alpha 0.05", 2, "belong to a family")
        self.refused(FIT + " --model gauss --shape 2", 2, "takes no --shape")
        self.refused(FIT + " --model matern --alpha -1", 2, "alpha")
        self.refused(FIT + " --model gauss --alpha 0.1", 1, "largest valid alpha is 0.094")


if __name__ == "__main__":
    unittest.main()
