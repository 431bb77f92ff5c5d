"""A GIS file leads to no other file and to no server, not even this test's own."""
import os
import socket
import sqlite3
from contextlib import closing
from pathlib import Path

from gis_files import BOX, FROM_XY, POISSON, SurveyTest, run_if_gdal_is_installed, tool

FIT = f"fit trees.csv {BOX} {POISSON} --covariate h="


class Guards(SurveyTest):
    def setUp(self) -> None:
        super().setUp()
        self.server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(self.server.close)
        self.server.setblocking(False)
        self.url = f"http://127.0.0.1:{self.server.getsockname()[1]}/dem.tif"

    def tearDown(self) -> None:
        self.assertRaises(BlockingIOError, self.server.accept)

    def test_a_name_is_only_a_local_path(self) -> None:
        tool("gdal_translate dem.asc dem.tif")
        for name in self.url, "/vsicurl/" + self.url, "/vsisubfile/0,dem.tif":
            self.refused(FIT + name, 1, "Only local files", timeout=20)
        self.refused(FIT + "GTIFF_DIR:1:dem.tif", 1, "cannot open")
        self.refused("fit trees.csv --crs " + self.url, 1, "--crs takes", timeout=20)
        os.rename("dem.tif", "GTIFF_DIR:1:other.tif")
        self.cdpp(FIT + "GTIFF_DIR:1:other.tif")

    def test_no_other_driver_is_used(self) -> None:
        tool("gdal_translate dem.asc virtual.tif -of VRT")
        self.refused(FIT + "virtual.tif", 1)
        Path("disguised.tif").write_bytes(b"II*\0" + Path("virtual.tif").read_bytes())
        self.refused(FIT + "disguised.tif", 1, "TIFF")
        tool("gdal_translate dem.asc dem.tif")
        Path("dem.tif.msk").write_text(
            '<VRTDataset rasterXSize="10" rasterYSize="10">'
            '<Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>'
            '<VRTRasterBand dataType="Byte" band="1"><SimpleSource>'
            f"<SourceFilename>/vsicurl/{self.url}</SourceFilename>"
            "</SimpleSource></VRTRasterBand></VRTDataset>")
        self.cdpp(FIT + "dem.tif", timeout=20)

    def test_a_sidecar_leads_nowhere(self) -> None:
        tool("gdal_translate dem.asc dem.tif")
        sidecar = Path("dem.tif.aux.xml")
        sidecar.write_text('<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">'
                           f"/vsicurl/{self.url}</MDI></Metadata></PAMDataset>")
        self.refused(FIT + "dem.tif", 1, "OVERVIEW_FILE", timeout=20)
        sidecar.write_text(f"<PAMDataset><SRS>{self.url}</SRS></PAMDataset>")
        Path("dem.prj").write_text(self.url)
        os.mkfifo("dem.tif.ovr")
        os.mkfifo("dem.tfw")
        self.refused(FIT + "dem.tif", 0, "does not know", timeout=20)

    def test_no_grid_is_fetched(self) -> None:
        Path("old.wkt").write_text("SRID=4267;POINT (-100 40)")
        network = {"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": self.url,
                   "PROJ_USER_WRITABLE_DIRECTORY": os.getcwd()}
        self.cdpp("eval m --what intensity --at old.wkt --crs EPSG:26914",
                  env=os.environ | network, timeout=20)

    def test_a_geopackage_reads_no_other_file(self) -> None:
        tool(f"ogr2ogr trap.gpkg trees.csv {FROM_XY}")
        with closing(sqlite3.connect("trap.gpkg", isolation_level=None)) as database:
            database.executescript(f"""
                INSERT INTO gpkg_contents (table_name, data_type) VALUES ('seen', 'attributes');
                CREATE VIEW seen AS SELECT x, y FROM other;
                PRAGMA writable_schema = ON;
                INSERT INTO sqlite_master VALUES ('table', 'other', 'other', 0,
                    'CREATE VIRTUAL TABLE other USING VirtualText("{Path("a.csv").resolve()}",
                                                                  UTF-8, 1, POINT, NONE, '','')');
                """)
        self.refused(f"fit trap.gpkg:seen {POISSON}", 1, "no such module")


if __name__ == "__main__":
    run_if_gdal_is_installed()
