"""The program on other people's data, where that lies beside the project."""
import os
import sys
import unittest
from pathlib import Path

from running import SQUARE, ProgramTest

DATA = Path(os.environ["CDPP_SHARED"], "data").absolute()


class Samples(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        for folder in ("paper", "real"):
            os.symlink(DATA / folder, folder)

    def test_the_papers_first_figure(self) -> None:
        fit = self.json(f"fit paper/rho100-01.csv {SQUARE} --sigma 0.1 "
                        "--lambda 0.1 --nodes paper/nodes.csv")
        self.close([fit["objective"], fit["expected_count"]], [62.304, 6.56],
                   0.01)

    def test_every_point_is_read_and_lies_in_its_window(self) -> None:
        for window in Path("real").glob("*.wkt"):
            points = window.with_suffix(".csv")
            fit = self.json(f"fit {points} --window {window} --model poisson "
                            "--duplicates drop")
            self.assertEqual(fit["mean_count"] + fit["dropped_duplicates"],
                             len(points.read_text().splitlines()) - 1)

    def test_duplicates_are_refused(self) -> None:
        self.refused("fit real/gorillas.csv --window real/gorillas.wkt", 1,
                     "gorillas.csv, line", "--duplicates drop")


if __name__ == "__main__":
    if not DATA.is_dir():
        print(f"skipped: there is no {DATA}")
        sys.exit(77)
    unittest.main()
