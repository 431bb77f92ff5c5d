"""What the end-to-end tests share. CDPP is the path of the program."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, NoReturn

PROGRAM = os.path.abspath(os.environ["CDPP"])
SQUARE = "--window 0,1,0,1"
GAUSS = "family gauss --intensity 100 --alpha 0.05 " + SQUARE


def refuse_constant(name: str) -> NoReturn:
    raise AssertionError(name + " is not JSON")


def lattice(side: int) -> str:
    """A shaken lattice in the unit square, as CSV."""
    rows = ["x,y"]
    for i in range(side * side):
        x = i % side + 0.2 + 0.6 * (i * i * 0.7548777 % 1)
        y = i // side + 0.2 + 0.6 * (i * i * 0.5698403 % 1)
        rows.append(f"{x / side},{y / side}")
    return "\n".join(rows) + "\n"


class ProgramTest(unittest.TestCase):
    """Each test runs in a new folder, which holds 36 points in a.csv."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        os.environ["TMPDIR"] = folder.name
        Path("a.csv").write_text(lattice(6))

    def cdpp(self, words: str, status: int = 0,
             **options: Any) -> "subprocess.CompletedProcess[bytes]":
        options.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run([PROGRAM, *words.split()], **options,
                                stderr=subprocess.PIPE, check=False)
        self.assertEqual(result.returncode, status, (words, result.stderr))
        return result

    def text(self, words: str) -> str:
        """Standard output, on one line."""
        return " ".join(self.cdpp(words).stdout.decode().split())

    def json(self, words: str, **options: Any) -> Any:
        output = self.cdpp(words + " --json", **options).stdout.decode()
        return json.loads(output, parse_constant=refuse_constant)

    def table(self, words: str) -> dict[str, list[float]]:
        rows = list(csv.reader(self.cdpp(words).stdout.decode().splitlines()))
        return {name: [float(row[i]) for row in rows[1:]]
                for i, name in enumerate(rows[0])}

    def refused(self, words: str, status: int, *reasons: str,
                **options: Any) -> str:
        message = self.cdpp(words, status, **options).stderr.decode()
        for reason in reasons:
            self.assertIn(reason, message)
        return message

    def close(self, found: list[float], expected: list[float],
              tolerance: float) -> None:
        self.assertEqual(len(found), len(expected))
        for one, other in zip(found, expected):
            self.assertAlmostEqual(one, other, delta=tolerance)
