"""What the tests of GIS files share: a small survey, and ways to write it in each form."""
import math
import shlex
import shutil
import struct
import subprocess
import sys
import unittest
import zipfile
import zlib
from pathlib import Path

from running import ProgramTest, lattice

EAST, NORTH = 582500, 4507100
UTM = "EPSG:32632"
BOX = f"--window {EAST},{EAST + 100},{NORTH},{NORTH + 100}"
POISSON = "--model poisson"
FROM_XY = "-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo AUTODETECT_TYPE=YES"
TREES = [(EAST + 100 * float(x), NORTH + 100 * float(y))
         for x, y in (row.split(",") for row in lattice(6).split()[1:])]


def run_if_gdal_is_installed() -> None:
    if not shutil.which("ogr2ogr") or not shutil.which("gdal_translate"):
        print("SKIP GIS files: GDAL's tools are not installed")
        sys.exit(77)
    unittest.main()


def tool(words: str) -> None:
    result = subprocess.run(shlex.split(words), capture_output=True, check=False)
    assert result.returncode == 0, (words, result.stderr)


def ring(*corners: float) -> str:
    """In WKT, from x and y in metres from the plot's corner."""
    pairs = [f"{EAST + x} {NORTH + y}" for x, y in zip(corners[::2], corners[1::2])]
    return "(" + ", ".join(pairs + pairs[:1]) + ")"


def write_layer(path: str, geometries: list[str], options: str = "") -> None:
    Path("layer.csv").write_text("id,WKT\n" + "".join(
        f'{i},"{geometry}"\n' for i, geometry in enumerate(geometries)))
    tool(f"ogr2ogr {path} layer.csv -oo KEEP_GEOM_COLUMNS=NO {options}")


def write_grid(path: str, rows: list[list[float]], cell: float) -> None:
    Path(path).write_text(
        f"ncols {len(rows[0])}\nnrows {len(rows)}\nxllcorner {EAST}\nyllcorner {NORTH}\n"
        f"cellsize {cell}\nNODATA_value -9999\n"
        + "".join(" ".join(map(repr, row)) + "\n" for row in rows))


def write_png(path: str, rows: list[list[int]], colour_type: int = 0, **chunks: bytes) -> None:
    def chunk(name: str, data: bytes) -> bytes:
        body = name.encode() + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    width = len(rows[0]) // {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[colour_type]
    parts = {"IHDR": struct.pack(">IIBBBBB", width, len(rows), 8, colour_type, 0, 0, 0), **chunks,
             "IDAT": zlib.compress(b"".join(bytes([0, *row]) for row in rows)), "IEND": b""}
    Path(path).write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts.items()))


def write_workbook(path: str, **sheets: list[list[object]]) -> None:
    """As a spreadsheet does: shared strings, 17 digits, and no empty row or cell."""
    strings: list[str] = []

    def cell(place: str, value: object) -> str:
        if not isinstance(value, str):
            return "" if value is None else f'<c r="{place}"><v>{value:.17g}</v></c>'
        strings.append(f"<si><t>{value}</t></si>")
        return f'<c r="{place}" t="s"><v>{len(strings) - 1}</v></c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("[Content_Types].xml", '<Types><Override ContentType="application/vnd.'
                      'openxmlformats-officedocument.spreadsheetml.worksheet+xml"/></Types>')
        book.writestr("xl/workbook.xml", "<workbook><sheets>" + "".join(
            f'<sheet name="{name}" r:id="{name}"/>' for name in sheets) + "</sheets></workbook>")
        book.writestr("xl/_rels/workbook.xml.rels", "<Relationships>" + "".join(
            f'<Relationship Id="{name}" Type="/worksheet" Target="worksheets/{name}.xml"/>'
            for name in sheets) + "</Relationships>")
        for name, rows in sheets.items():
            book.writestr(f"xl/worksheets/{name}.xml", "<worksheet><sheetData>" + "".join(
                f'<row r="{i}">' + "".join(cell(f"{'ABCDEF'[j]}{i}", value)
                                           for j, value in enumerate(row)) + "</row>"
                for i, row in enumerate(rows, 1) if row) + "</sheetData></worksheet>")
        book.writestr("xl/sharedStrings.xml", "<sst>" + "".join(strings) + "</sst>")


class SurveyTest(ProgramTest):
    """The folder holds trees.csv, plot.wkt, dem.asc, and a model m of the plot's bounding box."""

    def setUp(self) -> None:
        super().setUp()
        Path("trees.csv").write_text("x,y,species,stand\n" + "".join(
            f"{x!r},{y!r},{'chêne' if i % 3 else 'pine'},{i % 4}\n"
            for i, (x, y) in enumerate(TREES)), encoding="utf-8")
        shell, hole = ring(0, 0, 100, 0, 100, 100, 0, 100), ring(49, 49, 51, 49, 50, 51)
        self.plot = f"POLYGON ({shell}, {hole})"
        Path("plot.wkt").write_text(self.plot)
        self.heights = [[round(40 * math.sin(i + j * j / 7)) / 4 + i for i in range(10)]
                        for j in range(10)]
        write_grid("dem.asc", self.heights, 10)
        self.cdpp(f"fit trees.csv {BOX} {POISSON} -o m")

    def points(self, words: str) -> list[tuple[float, float]]:
        """The points of a file, as the program reads them."""
        table = self.table("eval m --what intensity --at " + words)
        return list(zip(table["x"], table["y"]))

    def area(self, window: str) -> float:
        family = "family gauss --intensity 0.001 --alpha 1 -o f --window "
        self.cdpp(family + window)
        return float(self.json("info f")["window"]["volume"])

    def warned(self, words: str, *reasons: str) -> str:
        return self.refused(words, 0, *reasons)
