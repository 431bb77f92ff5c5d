"""Shapefiles, GeoPackages and workbooks, and their coordinate systems."""
import gzip
import json
import math
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

from gis_files import (BOX, EAST, FROM_XY, NORTH, POISSON, TREES, UTM, SurveyTest, ring,
                       run_if_gdal_is_installed, tool, write_layer, write_workbook)


class Layers(SurveyTest):
    def test_gis_files_give_the_fit_of_their_text(self) -> None:
        tool(f"ogr2ogr trees.shp trees.csv {FROM_XY} -a_srs {UTM}")
        write_layer("plot.gpkg", [self.plot], f"-a_srs {UTM}")
        tool(f"gdal_translate dem.asc dem.tif -a_srs {UTM}")
        before = sorted(Path().iterdir())
        fits = [self.json(f"fit {files} --model gauss") for files in (
            "trees.csv --window plot.wkt --covariate height=dem.asc",
            "trees.shp --window plot.gpkg --covariate height=dem.tif")]
        for fit in fits:
            del fit["seconds"]
        self.assertEqual(fits[0], fits[1])
        self.assertEqual(fits[0]["trend_terms"], ["intercept", "height"])
        self.assertEqual(sorted(Path().iterdir()), before)
        given = "score m {0} --given {0} --given-window {1} --outside drop"
        write_layer("half.gpkg", [f"POLYGON ({ring(0, 0, 50, 0, 50, 100, 0, 100)})"])
        self.assertEqual(self.json(given.format("trees.shp", "half.gpkg"))["mean"],
                         self.json(given.format("trees.csv", "layer.csv"))["mean"])

    def test_a_shapefile_however_it_comes(self) -> None:
        tool(f"ogr2ogr t.shp trees.csv {FROM_XY} -a_srs {UTM} -lco ENCODING=UTF-8")
        oaks = [tree for i, tree in enumerate(TREES) if i % 3]
        with zipfile.ZipFile("download", "w") as archive:
            for path in Path().glob("t.*"):
                archive.write(path, "data" / path)
                archive.writestr(f"__MACOSX/data/._{path}", "")
                path.rename("forêt" + path.suffix.upper())
        self.assertEqual(self.points("download --where species=chêne"), oaks)
        self.assertEqual(self.points("forêt.SHP --where species=chêne"), oaks)
        for part in "SHX", "DBF":
            self.refused("fit forêt." + part, 1, "give the .shp")

        table = Path("forêt.DBF")
        table.write_bytes(table.read_bytes().replace("chêne".encode(), "сосна ".encode("cp1251")))
        for lost in "CPG", "SHX":
            Path("forêt." + lost).unlink()
        self.assertEqual(self.points("forêt.SHP --where species=сосна --encoding CP1251"), oaks)
        self.warned("fit forêt.SHP " + POISSON, "Windows-1252")
        self.assertFalse(list(Path().glob("*.shx")))

        table.unlink()
        self.refused("fit forêt.SHP --where species=pine", 1, "has no .dbf")
        Path("cut.shp").write_bytes(Path("forêt.SHP").read_bytes()[:-20])
        message = self.refused("fit cut.shp -q", 1, "cut.shp", "damaged")
        self.assertEqual(message.count("\n"), 1)
        self.assertNotIn("vsimem", message)

    def test_parts_of_two_versions_lose_no_shape(self) -> None:
        tool(f"ogr2ogr t.shp trees.csv {FROM_XY}")
        tool("ogr2ogr old.shp t.shp -limit 30")
        Path("old.dbf").replace("t.dbf")
        self.refused("fit t.shp", 1, "36 shapes, but its .dbf has 30 rows")
        with zipfile.ZipFile("t.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in "t.shp", "t.shx", "t.dbf":
                archive.write(path, "data/" + path.upper())
        self.refused("fit a.csv --window t.zip", 1, "36 shapes, but its .dbf has 30 rows")
        Path("old.shx").replace("t.shx")
        self.refused("fit t.shp", 1, "more shapes than the 30 that its .shx lists")
        Path("t.shx").unlink()
        self.refused("fit t.shp", 1, "36 shapes, but its .dbf has 30 rows")
        Path("t.dbf").unlink()
        self.assertEqual(self.points("t.shp"), TREES)

    def test_layers_are_found_or_chosen(self) -> None:
        tool(f"ogr2ogr s.gpkg trees.csv {FROM_XY} -nln trees")
        write_layer("s.gpkg", [self.plot], "-update -nln plot -nlt POLYGON")
        fit = self.json(f"fit s.gpkg --window s.gpkg --pattern-column stand {POISSON}")
        self.assertEqual((fit["patterns"], fit["window"]["volume"]), (4, 9998))
        self.assertNotIn("longitude", str(fit["warnings"]))
        self.assertEqual(self.points("s.gpkg --columns y,x"), [(y, x) for x, y in TREES])
        groups = self.json(f"compare s.gpkg {BOX} --group-column species --pattern-column stand "
                           f"--simulations 19 {POISSON}")["groups"]
        self.assertEqual([group["name"] for group in groups], ["pine", "chêne"])

        tool("ogr2ogr -update s.gpkg s.gpkg trees -nln pines -where species='\"pine\"'")
        self.refused("fit s.gpkg", 1, '"trees", "pines": choose one, as in "s.gpkg:trees"')
        self.refused("fit s.gpkg:oaks", 1, 'no layer "oaks"', '"plot"')
        self.refused("fit s.gpkg:trees -o s.gpkg", 2, "is an input")
        with closing(sqlite3.connect("s.gpkg")) as editor:
            editor.execute("PRAGMA journal_mode = WAL")
            editor.execute("CREATE TABLE notes (text)")
            self.refused("fit s.gpkg:pines", 1, "s.gpkg-wal")
        self.assertEqual(self.points("s.gpkg:Pines"), TREES[::3])
        Path("packed").write_bytes(gzip.compress(Path("s.gpkg").read_bytes()))
        self.assertEqual(self.points("packed:pines"), TREES[::3])

    def test_every_kind_of_geometry(self) -> None:
        write_layer("p.gpkg", ["MULTIPOINT ZM (1 2 3 4, 5 6 7 8)", "", "POINT M (3 1 9)",
                               "POLYGON ((0 0, 2 0, 2 8, 0 8, 0 0))", "LINESTRING (0 0, 1 1)"])
        kept = "p.gpkg " + " ".join(f"--where id={i}" for i in range(4))
        self.refused("fit " + kept, 1, "feature 2", "--missing drop")
        self.refused("fit p.gpkg --missing drop", 1, "feature 5", "LineString")
        self.assertEqual(self.points(kept + " --missing drop"), [(1, 2), (5, 6), (3, 1), (1, 4)])
        self.warned(f"fit p.gpkg --where id=0 {POISSON}", "z was left out")
        solid = self.json(f"fit p.gpkg --where id=0 --window 0,9,0,9,0,9 {POISSON}")
        self.assertEqual(solid["dimension"], 3)

        write_layer("w.gpkg", ["CURVEPOLYGON (CIRCULARSTRING (-30 0, -10 0, -30 0))",
                               "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))", "",
                               "LINESTRING (10 0, 20 0, 20 10, 10 10, 10 0)",
                               "MULTIPOLYGON (((30 0, 40 10, 40 0, 30 10, 30 0)))"])
        self.assertAlmostEqual(self.area("w.gpkg"), 100 * math.pi + 250, delta=0.01)
        self.warned(f"fit a.csv --window w.gpkg {POISSON}", "w.gpkg, feature 5")

    def test_workbooks(self) -> None:
        rows: list[list[object]] = [[None, x, repr(y) if i % 2 else y, 1.1]
                                    for i, (x, y) in enumerate(TREES)]
        head: list[list[object]] = [[], ["Survey of 2020"], [], [None, "x (m)", "y (m)", "stand"]]
        write_workbook("one.xlsx", Empty=[], Notes=[["Plot 7", "in metres"]], Trees=head + rows)
        self.assertEqual(self.points("one.xlsx --where stand=1.1"), TREES)
        write_workbook("book", Trees=head + rows + [[], [None, 1, "lost"]],
                       Plot=[["x", "y"], [0, 0], [4, 0], [0, 3]],
                       Marks=[["x", "y"], [1.234, "2,5"]])
        self.refused("fit book", 1, 'sheets "Trees", "Plot", "Marks"')
        self.refused("fit book:1", 1, 'row 42: y (m) is "lost"')
        self.assertEqual(self.area("book:plot"), 6)
        self.assertEqual(self.points("book:Marks --decimal comma"), [(1.234, 2.5)])
        tool("ogr2ogr gdal.xlsx trees.csv")
        self.assertEqual(self.points("gdal.xlsx"), TREES)
        Path("days.csv").write_text("x,y,day\n1,2,2020-01-31\n3,4,2020-02-01\n")
        tool("ogr2ogr days.xlsx days.csv -oo AUTODETECT_TYPE=YES")
        self.assertEqual(self.points("days.xlsx --where day=2020-02-01"), [(3, 4)])


class Systems(SurveyTest):
    def test_files_in_two_systems(self) -> None:
        tool(f"ogr2ogr gps.shp trees.csv {FROM_XY} -s_srs {UTM} -t_srs EPSG:4326")
        write_layer("plot.gpkg", [self.plot], f"-a_srs {UTM}")
        self.refused("fit gps.shp --window plot.gpkg", 1, "gps.shp is in WGS 84 (EPSG:4326)",
                     "plot.gpkg is in WGS 84 / UTM zone 32N", "--crs " + UTM)
        self.warned(f"fit gps.shp {POISSON}", "has longitude and latitude")
        self.warned(f"fit gps.shp --crs none {POISSON}", "has longitude and latitude")
        said = self.warned(f"fit gps.shp --window plot.gpkg --crs plot.gpkg {POISSON}",
                           "gps.shp was converted from WGS 84")
        self.assertNotIn("longitude", said)
        self.close([*sum(self.points("gps.shp --crs " + UTM), ())], [*sum(TREES, ())], 1e-6)

        Path("gps.csv").write_text("lat,lon\n0,9\n")
        self.close([*self.points("gps.csv --crs " + UTM)[0]], [500000, 0], 1e-6)
        Path("xy.csv").write_text("x,y\n9,47\n9.1,47.1\n")
        self.warned(f"fit xy.csv --crs {UTM} {POISSON}", "--crs did not convert it")
        self.refused("fit gps.csv --crs EPSG:1", 1, "EPSG:1 gives no system")
        tool("gdal_translate dem.asc dem.tif -a_srs EPSG:32633")
        covariate = f"fit trees.csv --window plot.gpkg {POISSON} --covariate h=dem.tif"
        self.refused(covariate, 1, "zone 33N", "gdalwarp")
        self.refused(covariate + " --crs " + UTM, 1, "not resampled")
        self.cdpp(covariate + " --crs none")
        tool("gdal_translate dem.tif dem.asc")
        self.refused(covariate.replace(".tif", ".asc"), 1, "dem.asc is in", "zone 33N")

    def test_ways_to_name_a_system(self) -> None:
        Path("gps.csv").write_text("lat,lon\n0,9\n")
        keywords = "Projection UTM\r\nZone 32\r\nDatum WGS84\r\nUnits METERS\r\nParameters\r\n"
        Path("dem.prj").write_text(keywords)
        Path("system.txt").write_text(keywords)
        for system in "32632", "dem.asc", "system.txt":
            self.close([*self.points("gps.csv --crs " + system)[0]], [500000, 0], 1e-6)
        self.warned(f"fit gps.csv --crs dem.prj --window 0,1e6,-1,1 {POISSON}", UTM)
        Path("gps.prj").write_text(keywords)
        self.refused("fit gps.csv --crs gps.csv", 1, "gps.csv gives no system")

    def test_a_map_that_stretches_distances(self) -> None:
        """Mercator's scale is 1 / cos(latitude)."""
        write_layer("gps.gpkg", ["POINT (-70 -60)", "POINT (-70.01 -60.01)"], "-a_srs EPSG:4326")
        tool("ogr2ogr web.shp gps.gpkg -t_srs EPSG:3857")
        for words in "web.shp", "gps.gpkg --crs EPSG:3857":
            self.warned(f"fit {words} {POISSON}", "are 2 times those on the ground", "EPSG:32719")
        self.refused("fit gps.gpkg web.shp -q", 1, "--crs EPSG:32719 converts")
        write_layer("feet.gpkg", ["POINT (1e6 2e5)", "POINT (1.1e6 2.1e5)"], "-a_srs EPSG:2263")
        self.assertNotIn("ground", self.warned(f"fit feet.gpkg {POISSON}"))

    def test_a_converted_window_keeps_its_curved_border(self) -> None:
        Path("cell.wkt").write_text("SRID=4326;POLYGON ((9 50, 10 50, 10 51, 9 51, 9 50))")
        Path("rim.csv").write_text("lon,lat\n9.5,50.000001\n9.5,51.000001\n9.2,50.5\n")
        fit = self.json(f"fit rim.csv --window cell.wkt --crs {UTM} --outside drop {POISSON}")
        Path("rim.csv").write_text("lon,lat\n9.5,50.000001\n9.2,50.5\n")
        self.assertEqual(fit["dropped_outside"], 1)
        self.cdpp(f"fit rim.csv --window cell.wkt --crs {UTM} {POISSON}")

    def test_one_system_in_two_spellings(self) -> None:
        """This one puts the northing first, and ESRI's spelling of it does not."""
        tool(f"ogr2ogr trees.shp trees.csv {FROM_XY} -a_srs EPSG:3035")
        projection = Path("trees.prj")
        projection.write_text(projection.read_text().replace("LAEA", "by_another_name"))
        write_layer("plot.gpkg", [self.plot], "-a_srs EPSG:3035")
        fit = f"fit trees.shp --window plot.gpkg {POISSON}"
        self.assertEqual(self.json(fit)["warnings"], [])
        self.write_geojson("plot.json", "urn:ogc:def:crs:EPSG::3035")
        self.assertEqual(self.json(f"fit trees.shp --window plot.json {POISSON}")["warnings"], [])
        self.write_geojson("plot.json", UTM)
        self.refused("fit trees.shp --window plot.json", 1, "plot.json is in WGS 84 / UTM")
        projection.unlink()
        self.warned(fit, "trees.shp states no coordinate system, and was taken to be in ETRS89")

    def test_metres_that_are_labelled_as_degrees(self) -> None:
        tool(f"ogr2ogr trees.shp trees.csv {FROM_XY} -a_srs EPSG:4326")
        self.write_geojson("plot.json", UTM)
        said = self.warned(f"fit trees.shp --window plot.json {POISSON}", "are not degrees")
        self.assertNotIn("states no", said)

    def test_one_stray_row_does_not_stop_the_others_being_degrees(self) -> None:
        for stray in "-9999,-9999", "450,47":
            Path("gps.csv").write_text(f"lon,lat\n9,47\n{stray}\n9.1,47\n")
            self.refused("fit gps.csv --crs " + UTM, 1, "line 3: the point cannot be converted")

    def test_every_earlier_file_is_held_to_the_system(self) -> None:
        tool(f"gdal_translate dem.asc dem.tif -a_srs {UTM}")
        self.write_geojson("plot.json", UTM)
        Path("p.wkt").write_text(f"SRID=32633;POINT ({EAST + 1} {NORTH + 1})")
        self.refused("fit p.wkt --window plot.json --covariate h=dem.tif", 1,
                     "p.wkt is in WGS 84 / UTM zone 33N")

    def write_geojson(self, path: str, system: str) -> None:
        corners = [[EAST + x, NORTH + y] for x, y in ((0, 0), (100, 0), (100, 100), (0, 100))]
        Path(path).write_text(json.dumps({"type": "Polygon", "coordinates": [corners],
                                          "crs": {"type": "name", "properties": {"name": system}}}))


if __name__ == "__main__":
    run_if_gdal_is_installed()
