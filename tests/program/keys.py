"""Images and plots that columns tell apart, and the windows that go with them."""
import json
import math
import random
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

from gis_files import POISSON, tool
from running import PROGRAM, SQUARE, ProgramTest


def regular(seed, count=40):
    """With a hard core of half the spacing, in the unit square."""
    rng, points = random.Random(seed), []
    while len(points) < count:
        point = rng.random(), rng.random()
        if all(math.dist(point, other) > 0.5 / math.sqrt(count) for other in points):
            points.append(point)
    return points


def write(path, header, rows):
    Path(path).write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")


class KeyTest(ProgramTest):
    def fit(self, words):
        """The number of patterns, the intensity and the warnings."""
        result = subprocess.run([PROGRAM, "fit", *shlex.split(f"{words} {POISSON} --json")],
                                capture_output=True, check=False)
        self.assertEqual(result.returncode, 0, result.stderr)
        report = json.loads(result.stdout)
        return report["patterns"], report["estimates"][0]["value"], " ".join(report["warnings"])

    def fits(self, words, patterns, intensity, within=1e-9):
        found = self.fit(words)
        self.close(found[:2], [patterns, intensity], within * intensity)
        return found[2]


class Pooling(KeyTest):
    def setUp(self):
        super().setUp()
        write("p.csv", "x,y,arm,a,b,size", [(x, y, i // 4, i // 2, i % 2, round(x * 1e4) % 7)
                                            for i in range(8) for x, y in regular(i)])

    def test_the_advice_gives_the_right_patterns(self):
        for given in "", "--pattern-column b", "--pattern-column arm":
            warning = self.fit(f"p.csv {SQUARE} {given}")[2]
            self.assertNotIn("size", warning)
            advice, _, refusal = warning.partition("patterns, give ")[2].partition("; if not, ")
            self.assertEqual(self.fits(f"p.csv {SQUARE} {advice}", 8, 40), "")
            refusal = refusal[:refusal.index("''") + 2]
            self.assertNotIn("column", self.fit(f"p.csv {SQUARE} {refusal}")[2])

    def test_a_table_with_no_header_has_numbers(self):
        write("n.csv", "# none", [(x, y, i) for i in range(3) for x, y in regular(i)])
        self.assertIn("--pattern-column '3'", self.fit(f"n.csv {SQUARE} --columns 1,2")[2])

    def test_only_the_rows_that_are_kept_count(self):
        self.assertEqual(self.fits(f"p.csv {SQUARE} --where a=1 --where b=0", 1, 40), "")

    def test_groups_number_their_own_patterns(self):
        report = self.json(f"compare p.csv {SQUARE} {POISSON} --group-column arm "
                           "--pattern-column a --pattern-column b")
        self.assertEqual([group["patterns"] for group in report["groups"]], [4, 4])


class Plots(KeyTest):
    """Three plots of 40 points, 1, 2 and 3 wide and 100 apart: 120 points in an area of 6."""

    def setUp(self):
        super().setUp()
        self.rows = [(100 * i + i * x, y, i) for i in (1, 2, 3) for x, y in regular(i)]
        write("p.csv", "x,y,stand_number", self.rows)
        self.rings = {i: [(100 * i, 0), (101 * i, 0), (101 * i, 1), (100 * i, 1), (100 * i, 0)]
                      for i in (3, 1, 2)}
        self.boxes = [(i, 100 * i, 101 * i, 0, 1) for i in self.rings]
        self.words = "p.csv --pattern-column stand_number --window "

    def boxes_as(self, rows, header="stand_number,x0,x1,y0,y1"):
        write("w.csv", header, rows)
        return self.words + "w.csv"

    def test_each_form_of_window_is_matched(self):
        self.boxes_as(self.boxes)
        write("vertices.csv", "x,y,Stand Number",
              [(x, y, i) for i, ring in self.rings.items() for x, y in ring[:4]])
        write("wkt.csv", "stand_number,WKT", [
            (i, '"POLYGON ((' + ", ".join(f"{x} {y}" for x, y in ring) + '))"')
            for i, ring in self.rings.items()])
        Path("w.json").write_text(json.dumps([
            {"type": "Feature", "properties": {"stand_number": i},
             "geometry": {"type": "Polygon", "coordinates": [ring]}}
            for i, ring in self.rings.items()]))
        names = ["w.csv", "vertices.csv", "wkt.csv", "w.json"]
        if shutil.which("ogr2ogr"):
            for name in "w.shp", "w.gpkg":
                tool(f"ogr2ogr {name} wkt.csv -oo KEEP_GEOM_COLUMNS=NO")
                names.append(name)
        for name in names:
            self.assertNotIn("lie apart", self.fits(self.words + name, 3, 20))

    def test_rows_with_one_key_are_united(self):
        self.fits(self.boxes_as(self.boxes + [(1, 101, 103, 0, 1)]), 3, 15)

    def test_part_of_the_key_is_enough(self):
        write("p.csv", "x,y,stand_number,year", [(*row, i % 2) for i, row in enumerate(self.rows)])
        self.fits(self.boxes_as(self.boxes) + " --pattern-column year", 6, 10)

    def test_a_pattern_needs_a_window(self):
        for rows in self.boxes[:2], self.boxes[1:2]:
            self.refused("fit " + self.boxes_as(rows), 1, 'line 42: the pattern "2" has no window')
        self.fits(self.boxes_as(self.boxes[:2]) + " --where stand_number=3", 1, 40 / 3)
        self.refused("fit " + self.boxes_as(self.boxes + [(4, 1, 1, 0, 1)]), 1, 'window of "4"')

    def test_an_empty_window_is_data(self):
        words = self.boxes_as(self.boxes + [(4, 400, 404, 0, 1)])
        self.assertIn('1 window with no pattern, from "4"', self.fits(words, 3, 20))
        write("p.csv", "x,y,stand_number", self.rows + [("", "", 4)])
        self.fits(words, 4, 12)

    def test_units_under_the_bounds(self):
        self.fits(self.boxes_as([("-",) * 5] + self.boxes), 3, 20)

    def test_a_number_may_be_spelt_another_way(self):
        words = self.boxes_as([(f"0{i}", *box) for i, *box in self.boxes])
        self.assertIn('that of "01" was taken', self.fits(words, 3, 20))

    def test_one_window_serves_all_with_a_warning(self):
        self.assertIn("used for all", self.fits(self.boxes_as([(0, 0, 400, 0, 1)]), 3, 0.1))
        words = self.boxes_as(self.boxes, "name,x0,x1,y0,y1")
        warnings = self.fits(words, 3, 40 / 6)
        self.assertIn("lie apart, in 3 plots", warnings)
        self.assertIn('"name" holds their labels', warnings)

    def test_plots_that_lie_apart_get_a_box_each(self):
        area = 0
        for i in 1, 2, 3:
            rows = [row[:2] for row in self.rows if row[2] == i]
            write(f"{i}.csv", "x,y", rows)
            area += math.prod((max(axis) - min(axis)) * 41 / 39 for axis in zip(*rows))
        for words in "1.csv 2.csv 3.csv", "p.csv --pattern-column stand_number":
            self.assertIn("a box of its own", self.fits(words, 3, 120 / area))
        self.assertIn("--pattern-column 'stand_number'", self.fit("p.csv")[2])
        write("4.csv", "x,y", [(400, 0)])
        self.refused("fit 1.csv 2.csv 4.csv", 1, "no window can be estimated for 4.csv")


if __name__ == "__main__":
    unittest.main()
