"""Gzipped files, and what is said of GIS files where there is no GDAL."""
import gzip
import os
import tarfile
import unittest
from pathlib import Path

from running import SQUARE, ProgramTest

POISSON = "--model poisson"


class WithoutGdal(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        os.environ["CDPP_GDAL"] = os.path.abspath("no-gdal.so")

    def test_gzipped_files_are_read_as_they_unpack(self) -> None:
        table = Path("a.csv").read_bytes()
        Path("a.gz").write_bytes(gzip.compress(table[:99]) + gzip.compress(table[99:]) + bytes(9))
        Path("w").write_bytes(gzip.compress(b"0 1 0 1"))
        Path("h").write_bytes(gzip.compress(b"x,y,value\n0,0,1\n0,1,2\n1,0,4\n1,1,3\n"))
        self.cdpp(f"fit a.gz --window w --covariate h=h {POISSON} -o m")
        at = "eval m --what intensity --at "
        self.assertEqual(self.cdpp(at + "-", input=gzip.compress(table)).stdout,
                         self.cdpp(at + "a.csv").stdout)
        self.assertEqual(self.table(at + "a.gz"), self.table(at + "a.csv"))

    def test_faulty_ones_are_refused(self) -> None:
        packed = gzip.compress(Path("a.csv").read_bytes())
        self.refused("fit -", 1, "cut short", input=packed[:-9])
        self.refused("fit -", 1, "damaged", input=packed[:-8] + bytes(8))
        self.refused("fit -", 1, "is empty", input=gzip.compress(b""))
        self.refused("fit -", 1, "R data", input=gzip.compress(b"X\n\0\0\0\3"))

    def test_other_forms_are_named(self) -> None:
        for form in tarfile.GNU_FORMAT, tarfile.PAX_FORMAT:
            with tarfile.open("a.tgz", "w:gz", format=form) as archive:
                archive.add("a.csv")
            self.refused("fit a.tgz", 1, "a tar archive")
        self.refused("fit -", 1, "KML", "ogr2ogr", input=b'<?xml version="1.0"?>\n<kml>1,2')
        self.refused(f"fit a.csv {SQUARE} --covariate h=-", 1, "gdal_translate", input=b"CDF\1")
        self.refused("fit .", 1, "geodatabase")

    def test_the_message_says_what_to_install(self) -> None:
        for start, kind, words in ((b"\0\0\x27\x0a", "a shapefile", "f"),
                                   (b"PK\3\4", "a workbook", "f"),
                                   (b"SQLite format 3\0", "a GeoPackage", "a.csv --window f"),
                                   (b"\x89PNG", "a PNG", "a.csv --window f"),
                                   (b"II*\0", "a TIFF", f"a.csv {SQUARE} --covariate h=f")):
            Path("f").write_bytes(start + bytes(100))
            self.refused("fit " + words, 1, "f is " + kind, "apt install gdal-bin")
        self.refused("fit a.csv --crs EPSG:32632", 1, "--crs needs GDAL")

    def test_text_in_two_systems_brings_a_warning(self) -> None:
        Path("p").write_text("SRID=25832;MULTIPOINT (1 1, 2 1)")
        Path("w").write_text("SRID=32632;POLYGON ((0 0, 9 0, 0 9))")
        self.refused(f"fit p --window w {POISSON}", 0, "25832, but w is in 32632")


if __name__ == "__main__":
    unittest.main()
