"""The page, its files, and the residuals and the test that it shows."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from running import SQUARE, ProgramTest

PLOT = "plot m a.csv --simulations 39"


def words_in(path: str) -> str:
    texts = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return " ".join(text.text or "" for text in texts)


class Pictures(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.cdpp(f"fit a.csv {SQUARE} --model poisson -o m")

    def test_svg_text_stays_text(self) -> None:
        title = "</text><script>&amp;]]>森林"
        self.cdpp(f"{PLOT} -o p.svg --title {title}")
        words = words_in("p.svg")
        self.assertTrue(words.startswith(title))

    def test_repulsion_and_fit_are_told_apart(self) -> None:
        self.cdpp(f"{PLOT} -o p.svg")
        for words in ("which this model leaves out", "Do they repel? The points repel",
                      "Does it fit? The model is rejected"):
            self.assertIn(words, words_in("p.svg"))

    @unittest.skipUnless(shutil.which("pdftotext"), "there is no pdftotext")
    def test_pdf_text_can_be_searched(self) -> None:
        self.assertNotIn(b"boxes", self.cdpp("plot m -o p.pdf --title 森林").stderr)
        text = subprocess.check_output(["pdftotext", "p.pdf", "-"]).decode()
        self.assertIn("森林", text)
        self.assertIn("Pair correlation", text)

    def test_a_letter_that_no_font_has_brings_a_warning(self) -> None:
        self.assertIn(b"boxes", self.cdpp("plot m -o p.png --dpi 30 --title \U0003FFF0").stderr)

    def test_labels_and_names_come_from_the_table(self) -> None:
        Path("b.csv").write_text("site,east,north\n" + "".join(
            f"{site},0.{i},0.{i * 7 % 10}\n" for site in ("ash", "elm") for i in range(1, 10)))
        self.cdpp("plot m b.csv --columns east,north --pattern-column site --pattern 2 "
                  "--simulations 19 -o p.svg")
        for words in ("9 points in elm", "east", "north"):
            self.assertIn(words, words_in("p.svg"))

    def test_a_dangling_link_is_followed(self) -> None:
        os.mkdir("folder")
        os.symlink("real.svg", "folder/link.svg")
        self.cdpp("plot m -o folder/link.svg")
        self.assertTrue(os.path.islink("folder/link.svg"))
        self.assertIn("independent", words_in("folder/real.svg"))

    def test_a_picture_keeps_its_owner_and_mode(self) -> None:
        Path("p.svg").touch(0o640)
        if os.geteuid() == 0:
            os.chown("p.svg", 1234, 1234)
        old = os.stat("p.svg")
        self.cdpp("plot m -o p.svg")
        new = os.stat("p.svg")
        self.assertGreater(new.st_size, 0)
        self.assertEqual((new.st_uid, new.st_gid, new.st_mode),
                         (old.st_uid, old.st_gid, old.st_mode))

    def test_residuals_show_where_the_points_are(self) -> None:
        Path("left.csv").write_text("x,y\n" + "".join(
            f"{i / 20},{j / 10}\n" for i in range(1, 10) for j in range(1, 10)))
        table = self.table("eval m left.csv --what residual --grid 2")
        self.assertEqual(list(table), ["x", "y", "se", "residual"])
        self.assertEqual([value > 0 for value in table["residual"]], [True, False, True, False])
        self.refused("eval m --what residual --grid 2", 2, "FILE")

    def test_check_names_its_parts(self) -> None:
        for flag, names in (("", "l short-range direction quadrats"), ("--summary pcf", "pcf")):
            test = self.json(f"check m a.csv --simulations 39 {flag}")
            self.assertEqual([part["name"] for part in test["parts"]], names.split())
            self.assertEqual(test["p_value"], min(part["p_value"] for part in test["parts"]))
            self.assertEqual(len(test["observed"]), 64)


if __name__ == "__main__":
    unittest.main()
