"""TIFF and PNG images, as covariates and as masks."""
from pathlib import Path

from gis_files import (BOX, EAST, NORTH, POISSON, SurveyTest, run_if_gdal_is_installed, tool,
                       write_grid, write_png)

FIT = f"fit trees.csv {BOX} {POISSON} --covariate h="


def write_world(path: str, *steps: float, corner: tuple[float, float]) -> None:
    """A world file gives the centre of the first cell."""
    centre = [corner[k] + (steps[k] + steps[2 + k]) / 2 for k in range(2)]
    Path(path).write_text("".join(f"{number}\n" for number in (*steps, *centre)))


class Covariates(SurveyTest):
    def same_fit(self, image: str, grid: str = "dem.asc") -> None:
        self.close(self.json(FIT + image)["trend_coefficients"],
                   self.json(FIT + grid)["trend_coefficients"], 1e-9)

    def test_numbers_are_scaled_and_bands_are_chosen(self) -> None:
        tool("gdal_translate dem.asc packed.tif -ot Int16 -scale 0 1 -8 -4 -a_scale 0.25"
             " -a_offset 2 -b 1 -b 1 -co COMPRESS=DEFLATE -co TILED=YES -co BIGTIFF=YES")
        self.refused(FIT + "packed.tif", 1, 'bands "1", "2"', "packed.tif:1")
        self.refused(FIT + "packed.tif:3", 1, 'no band "3"')
        self.same_fit("packed.tif:2")
        tool("gdal_translate dem.asc dem.gpkg")
        self.refused(FIT + "dem.gpkg", 1, "to GeoTIFF with gdal_translate")
        self.refused("fit packed.tif", 1, "where points were expected")
        Path("cut.tif").write_bytes(Path("packed.tif").read_bytes()[:-100])
        self.refused(FIT + "cut.tif:2", 1, "damaged")

    def test_cells_without_a_value(self) -> None:
        tool(f"gdal_translate dem.asc holed.tif -a_nodata {self.heights[4][4]}")
        self.refused(FIT + "holed.tif", 1, '"h" has no value')
        write_grid("bytes.asc", [[1, 200], [128, 3]], 50)
        write_grid("signed.asc", [[1, -56], [-128, 3]], 50)
        tool("gdal_translate bytes.asc signed.tif -ot Byte -co PIXELTYPE=SIGNEDBYTE -a_nodata none")
        self.same_fit("signed.tif", "signed.asc")

    def test_a_png_lies_as_its_world_file_says(self) -> None:
        rows = [[7, 1, 2, 9], [3, 8, 4, 6], [0, 5, 5, 1], [2, 2, 9, 7]]
        write_grid("grid.asc", [[*map(float, row)] for row in rows], 25)
        write_png("a.png", rows)
        write_world("a.PGW", 25, 0, 0, -25, corner=(EAST, NORTH + 100))
        self.same_fit("a.png", "grid.asc")
        write_png("b.png", [[v for v in row[::-1] for _ in "rgb"] for row in rows[::-1]], 2)
        write_world("b.wld", -25, 0, 0, 25, corner=(EAST + 100, NORTH))
        self.same_fit("b.png", "grid.asc")
        write_png("a.png", [[9 - v for v in row] for row in rows], 3,
                  PLTE=bytes(9 - i for i in range(10) for _ in "rgb"))
        self.same_fit("a.png", "grid.asc")
        write_png("a.png", rows, 3, PLTE=bytes(range(30)))
        self.warned(FIT + "a.png", "palette")
        write_png("a.png", [[1, 2, 3] * 4] * 4, 2)
        self.refused(FIT + "a.png", 1, "choose one")
        write_world("b.wld", 24, 7, 7, -24, corner=(EAST, NORTH))
        self.refused(FIT + "b.png", 1, "rotated")

    def test_a_huge_image_is_read_only_around_the_window(self) -> None:
        tool("gdal_create huge.tif -outsize 30000 30000 -ot Float32 -co TILED=YES "
             f"-co SPARSE_OK=YES -a_ullr {EAST - 1e5} {NORTH + 2e5} {EAST + 2e5} {NORTH - 1e5}")
        tool("gdalwarp dem.asc huge.tif")
        self.same_fit("huge.tif")
        self.warned(FIT + "huge.tif", "only the 14 by 14 around the window")
        self.refused("fit trees.csv --window huge.tif", 1, "30000 by 30000 cells, and the limit")


class Masks(SurveyTest):
    def test_a_mask_is_its_cells(self) -> None:
        write_grid("mask.asc", [[1, 0], [1, 1], [-9999, 1]], 40)
        tool("gdal_translate mask.asc mask.tif")
        tool("gdal_translate mask.asc mask.png -ot Byte -a_nodata none")
        Path("mask.wkt").write_text("MULTIPOLYGON (" + ",".join(
            "((" + ",".join(f"{EAST + 40 * (i + x)} {NORTH + 40 * (j + y)}"
                            for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))) + "))"
            for i, j in ((0, 2), (0, 1), (1, 1), (1, 0))) + ")")
        fits = [self.json(f"fit trees.csv --window mask.{form} --outside drop {POISSON}")
                for form in ("wkt", "asc", "tif", "png")]
        for fit in fits:
            self.assertEqual((fit["window"], fit["mean_count"]),
                             (fits[0]["window"], fits[0]["mean_count"]))
        self.assertEqual(fits[0]["window"]["volume"], 6400)
        tool("gdal_translate mask.png stored.tif -b 1 -mask 1 -scale 0 1 7 7")
        self.assertEqual(self.area("stored.tif"), 6400)
        tool("gdaladdo stored.tif 2")
        fit_in = f"fit trees.csv --outside drop {POISSON} --window "
        self.assertNotIn("pages", self.warned(fit_in + "stored.tif"))
        tool("gdal_translate dem.asc mask.tif -co APPEND_SUBDATASET=YES")
        self.warned(fit_in + "mask.tif", "several pages")

    def test_black_and_clear_pixels_are_outside(self) -> None:
        write_png("grey.png", [[255, 0, 0], [0, 0, 0]])
        self.warned(f"fit a.csv --window grey.png {POISSON}", "pixels, with y running down")
        write_png("colour.png", [[0, 0, 9, 255, 0, 0, 0, 255, 9, 9, 9, 0, 9, 0, 0, 255]], 6)
        self.assertEqual(self.area("colour.png"), 2)
        write_png("ink.png", [[0, 255, 0, 255, 0, 0, 0, 255]], 4)
        self.assertEqual(self.area("ink.png"), 3)
        write_png("palette.png", [[0, 0, 0, 0, 1, 2, 3]], 3,
                  PLTE=bytes([9] * 3 + [0] * 3 + [9] * 6), tRNS=bytes([255, 255, 0, 0]))
        self.assertEqual(self.area("palette.png"), 4)
        write_png("shades.png", [[1, 200]])
        self.warned(f"fit a.csv --window shades.png {POISSON}", "values from 1 to 200")
        write_png("black.png", [[0, 0]])
        self.refused("fit a.csv --window black.png", 1, "no cell")

    def test_a_rotated_mask_is_exact(self) -> None:
        write_png("turned.png", [[1, 1], [0, 1]])
        write_world("turned.pgw", 4, 3, 3, -4, corner=(0, 0))
        Path("b.csv").write_text("x,y\n3.5,-0.5\n7.5,2.5\n10.5,-1.5\n")
        fit = self.json(f"fit b.csv --window turned.png {POISSON}")
        self.assertAlmostEqual(fit["window"]["volume"], 75)


if __name__ == "__main__":
    run_if_gdal_is_installed()
