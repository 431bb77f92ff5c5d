"""Runs the commands of docs/guide/tutorial.md, and compares what they print with the page.

    python3 tests/docs/tutorial.py build/cli/cdpp [--rewrite]

In a `console` block, a line that starts with `$ ` is a command, and those below it are its output.
"""
import argparse
import difflib
import os
import re
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/guide/tutorial.md"

BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
# The time changes from run to run, and rounding may cost the solver an iteration.
EFFORT = re.compile(r"\bin [\d.]+ m?s\b|\bafter \d+ iterations?")
# Other BLAS kernels may draw other samples, so a p-value agrees only to its Monte Carlo error.
P_VALUE = re.compile(r"(?<=p-value )[\d.]+")
P_VALUE_ERROR = 0.25
# Those of the parts are adjusted for each other, which multiplies that error.
PARTS = re.compile(r"(?<=By part ).*?(?= Conclusion)")
# A solver stops within its tolerance of the optimum, wherever rounding has led it.
RELATIVE_ERROR = 1e-3


def run_block(block: str, folder: str) -> str:
    transcript = ""
    for command in re.findall(r"^\$ (.*)$", block, re.MULTILINE):
        result = subprocess.run(command, shell=True, cwd=folder, text=True, check=False,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if result.returncode != 0:
            sys.exit(f"{command}: status {result.returncode}\n{result.stdout}")
        transcript += f"$ {command}\n{result.stdout}"
    return transcript


def is_close(shown: str, found: str) -> bool:
    """A whole number must be the same. Another may be off by one in its last digit."""
    if "." not in shown + found:
        return shown == found
    last_digit = 10.0 ** min(int(Decimal(text).as_tuple().exponent) for text in (shown, found))
    error = abs(float(shown) - float(found))
    return error <= 1.5 * last_digit + RELATIVE_ERROR * abs(float(shown))


def agree(shown: str, found: str) -> bool:
    """Lines may break elsewhere, since a number's width can change."""
    texts = [PARTS.sub("", EFFORT.sub("", " ".join(text.split()))) for text in (shown, found)]
    if any(abs(float(one) - float(other)) > P_VALUE_ERROR
           for one, other in zip(*map(P_VALUE.findall, texts))):
        return False
    ours, theirs = (NUMBER.split(P_VALUE.sub("", text)) for text in texts)
    return ours[::2] == theirs[::2] and all(map(is_close, ours[1::2], theirs[1::2]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, help="cdpp")
    parser.add_argument("--rewrite", action="store_true", help="put the new output in the page")
    arguments = parser.parse_args()
    os.environ["PATH"] = f"{arguments.program.resolve().parent}{os.pathsep}{os.environ['PATH']}"
    os.environ["LC_ALL"] = "C"

    page = PAGE.read_text(encoding="utf-8")
    shown = BLOCK.findall(page)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(ROOT / "examples")
        found = [run_block(block, folder) for block in shown]
    if arguments.rewrite:
        PAGE.write_text(BLOCK.sub(lambda _: found.pop(0), page), encoding="utf-8")
        print("Rewritten. Check that the text still follows from the output.")
        return 0
    stale = [(old, new) for old, new in zip(shown, found) if not agree(old, new)]
    for old, new in stale:
        sys.stdout.writelines(difflib.unified_diff(old.splitlines(True), new.splitlines(True),
                                                   "the page", "the program"))
    print(f"{len(shown) - len(stale)} of {len(shown)} blocks agree.")
    return 0 if shown and not stale else 1


if __name__ == "__main__":
    sys.exit(main())
