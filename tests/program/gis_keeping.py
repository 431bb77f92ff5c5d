"""GIS files as people keep them: with odd marks for no data, odd rings, and odd side files."""
import gzip
import os
import struct
import zipfile
from pathlib import Path

from gis_files import (BOX, EAST, FROM_XY, NORTH, POISSON, TREES, UTM, SurveyTest, ring,
                       run_if_gdal_is_installed, tool, write_grid, write_layer)

FIT = f"fit trees.csv {BOX} {POISSON} --covariate h="


class NoData(SurveyTest):
    def write_holed(self, path, marker, declared):
        """With the marker in the last three columns."""
        write_grid(path, [row[:7] + [marker] * 3 for row in self.heights], 10)
        Path(path).write_text(Path(path).read_text().replace("value -9999", f"value {declared}"))

    def slope(self, name):
        return self.json(FIT + name)["estimates"][-1]["value"]

    def test_a_marker_that_is_not_declared(self):
        self.write_holed("h.asc", -32768, 77)
        tool("gdal_translate h.asc h.tif -a_nodata none")
        tool("gdal_translate h.asc h.xyz")
        for name in "h.asc", "h.tif", "h.xyz":
            self.warned(FIT + name, '"h" has the value -32768')
            self.refused(FIT + name + " --nodata -32768", 1, "in 30 cells")
        self.refused(FIT + "h.tif --nodata 5000 --nodata h=-32768", 1, "in 30 cells")
        self.warned(FIT + "h.tif --covariate g=dem.asc --nodata g=-32768", "has the value")
        self.refused(FIT + "h.tif --nodata g=1", 2, "names no --covariate")
        self.refused(FIT + "h.tif --nodata none", 2, "takes a number")

    def test_a_mask_takes_the_marker_too(self):
        write_grid("mask.asc", [[1] * 7 + [255] * 3] * 10, 10)
        tool("gdal_translate mask.asc mask.tif")
        for name in "mask.asc", "mask.tif":
            report = self.json(f"fit trees.csv {POISSON} --window {name} --nodata 255 "
                               "--outside drop")
            self.assertEqual(report["window"]["volume"], 7000)

    def test_a_grid_in_single_precision(self):
        self.write_holed("h.asc", -999.9000244140625, "-999.89999999999997726")
        self.refused(FIT + "h.asc", 1, "in 30 cells")

    def test_alpha_of_any_type(self):
        self.write_holed("h.asc", -9999, -9999)
        tool("gdalwarp -dstalpha h.asc alpha.tif")
        tool("gdal_translate alpha.tif byte.tif -ot Byte -a_nodata 200")
        tool("gdal_translate alpha.tif many.tif -b 1 -b 1 -b 2 -colorinterp_3 alpha")
        for name in "alpha.tif", "byte.tif", "many.tif:2":
            self.refused(FIT + name, 1, "in 30 cells")

    def test_a_stored_mask_beside_a_marker(self):
        write_grid("h.asc", [[0] + row[1:7] + [5000] * 3 for row in [[1] * 10] * 10], 10)
        tool("gdal_translate h.asc h.tif -ot Int16 -mask 1 -a_nodata 5000")
        self.refused(FIT + "h.tif", 1, "in 40 cells")

    def test_a_scale_beside_a_grid(self):
        tool("gdal_translate dem.asc scaled.tif -a_scale 0.1 -a_offset 5")
        tool("gdal_translate scaled.tif scaled.asc -of AAIGrid")
        expected = 10 * self.slope("dem.asc")
        self.close([self.slope("scaled.asc")], [expected], 1e-6 * abs(expected))
        side = Path("scaled.asc.aux.xml")
        side.write_text(side.read_text().replace("<Scale>0.1", "<Scale>a"))
        self.refused(FIT + "scaled.asc", 1, "scaled.asc.aux.xml: its Scale")

    def test_an_offset_that_is_no_logarithm(self):
        write_grid("people.asc", [[200 + 5 * height for height in row] for row in self.heights], 10)
        self.warned(f"fit trees.csv {BOX} {POISSON} --offset p=people.asc", "not a logarithm")

    def test_an_empty_file(self):
        Path("empty.csv").touch()
        self.refused(FIT + "empty.csv", 1, "covariate's raster was expected")


class Shapefiles(SurveyTest):
    def write_attributes(self, kind, cells):
        """trees.shp, with one field k whose cells take turns."""
        tool(f"ogr2ogr trees.shp trees.csv {FROM_XY} -overwrite")
        width = max(map(len, cells))
        Path("trees.dbf").write_bytes(
            struct.pack("<4BIHH20x11sc4xB15x", 3, 120, 1, 1, 36, 65, width + 1, b"k", kind, width)
            + b"\r" + b"".join(b" " + cells[i % len(cells)].rjust(width) for i in range(36)))

    def count(self, words):
        return len(self.points(words))

    def test_rings_wind_either_way(self):
        shell, hole = (0, 0, 0, 100, 100, 100, 100, 0), (20, 20, 80, 20, 80, 80, 20, 80)
        write_layer("w.shp", [f"POLYGON ({ring(*shell)}, {ring(*hole)})"])
        whole = Path("w.shp").read_bytes()
        for start in -160, -80:  # each ring is five vertices of 16 bytes
            at = len(whole) + start
            turned = b"".join(whole[at + 16 * i:at + 16 * i + 16] for i in reversed(range(5)))
            Path("w.shp").write_bytes(whole[:at] + turned + whole[at + 80:])
            self.assertEqual(self.area("w.shp"), 6400)

    def test_long_numbers_keep_every_digit(self):
        for first in 5221390681063996525, 15221390681063996525:
            self.write_attributes(b"N", [b"%d" % (first + i) for i in range(3)])
            report = self.json(f"fit trees.shp {BOX} {POISSON} --pattern-column k")
            self.assertEqual(report["patterns"], 3)
            self.assertEqual(self.count(f"trees.shp --where k={first + 1}"), 12)

    def test_logicals(self):
        self.write_attributes(b"L", [b"T", b"y", b"t", b"F", b"n", b"?"])
        self.assertEqual([self.count("trees.shp --where k=" + value)
                          for value in ("true", "T", "false")], [18, 18, 12])

    def test_a_code_page_that_gdal_does_not_know(self):
        self.write_attributes(b"C", ["dąb".encode("cp1250"), b"buk"])
        given = " --encoding CP1250"
        for page, flag in ("ANSI 1250", ""), ("System", given), ("UTF-8", given):
            Path("trees.cpg").write_text(page)
            self.assertEqual(self.count("trees.shp --where k=dąb" + flag), 18)

    def test_a_stored_member_is_checked(self):
        tool(f"ogr2ogr trees.shp trees.csv {FROM_XY}")
        with zipfile.ZipFile("trees.zip", "w") as archive:
            for suffix in "shp", "shx", "dbf":
                archive.write("trees." + suffix)
        self.assertEqual(self.count("trees.zip"), 36)
        Path("trees.zip").write_bytes(Path("trees.zip").read_bytes().replace(
            struct.pack("<d", TREES[7][0]), struct.pack("<d", TREES[7][0] + 1)))
        self.refused("fit trees.zip", 1, "trees.shp in it fails its checksum")

    def test_text_after_gzipped_data(self):
        Path("t.gz").write_bytes(gzip.compress(Path("trees.csv").read_bytes()) + b"the end\n")
        self.assertEqual(self.count("t.gz"), 36)
        self.warned(f"fit t.gz {POISSON}", "8 bytes after its gzipped data")

    def test_an_old_gdal_is_refused(self):
        tool("gdal_translate dem.asc dem.tif")
        self.refused(FIT + "dem.tif", 1, "needs GDAL 3.4 or later (this is 3.3.3)",
                     env=os.environ | {"CDPP_GDAL": os.environ["CDPP_OLD_GDAL"]})


class Systems(SurveyTest):
    def write_in(self, system, header):
        tool(f"ogr2ogr out.csv trees.csv {FROM_XY} -s_srs {UTM} -t_srs {system} "
             "-lco GEOMETRY=AS_XY -select stand")
        rows = Path("out.csv").read_text().splitlines()[1:]
        Path("out.csv").write_text("\n".join([header + ",k", *rows]))

    def are_trees(self, words):
        table = self.table(f"eval m --what intensity --crs {UTM} --at {words}")
        for axis, found in enumerate(list(table.values())[:2]):
            self.close(found, [tree[axis] for tree in TREES], 1e-3)

    def test_degrees_under_longer_names(self):
        self.write_in("EPSG:4326", "nest_longitude,nestLat")
        self.are_trees("out.csv --columns nest_longitude,nestLat")

    def test_a_table_is_said_to_be_in_a_system(self):
        for system in "EPSG:4326", "EPSG:3035":
            self.write_in(system, "x,y")
            self.are_trees("out.csv --from-crs " + system)
            os.remove("out.csv")
        self.refused("fit trees.csv --from-crs EPSG:0", 1, "--from-crs takes")

    def test_a_file_of_a_window_is_converted_and_a_typed_one_is_not(self):
        Path("box.txt").write_text(f"{EAST},{EAST + 100},{NORTH},{NORTH + 100}")
        words = f"fit trees.csv {POISSON} --from-crs {UTM} --crs EPSG:3035 --window "
        for name, area in ("box.txt", 10000), ("plot.wkt", 9998):
            # The new system keeps areas, and UTM's scale is within 0.04% of true here.
            self.close([self.json(words + name)["window"]["volume"]], [area], 8)
        self.refused(words + BOX.split()[1], 1, "no point of the file is inside")

    def test_an_authority_with_an_underscore(self):
        tool(f"ogr2ogr trees.gpkg trees.csv {FROM_XY} -a_srs {UTM}")
        self.cdpp(f"fit trees.gpkg {POISSON} --crs EPSG:32632+5773")
        self.refused("fit trees.gpkg --crs IAU_2015:1", 1, "gives no system that GDAL knows")


if __name__ == "__main__":
    run_if_gdal_is_installed()
