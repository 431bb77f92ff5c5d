"""Runs the guide's examples in one language, as one script, in a copy of the guide's data.

    python3 tests/docs/guide.py sh|r|python [--program build/cli/cdpp] [--show]

The examples are the blocks fenced as that language, in the order of the manual's index. R and
Python must be able to find their packages, which tests/docs/packages.sh sees to.
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
INTERPRETERS = {"sh": ["sh", "-eu"], "r": ["Rscript"], "python": [sys.executable]}
PYTHON_NEEDS = "import matplotlib, pandas"
SKIPPED = 77


def examples(language: str) -> list[str]:
    pages = re.findall(r"\]\((guide/[\w-]+\.md)\)", (DOCS / "README.md").read_text("utf-8"))
    block = re.compile(rf"^```{language}\n(.*?)^```$", re.MULTILINE | re.DOTALL)
    return [text for page in pages for text in block.findall((DOCS / page).read_text("utf-8"))]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("language", choices=INTERPRETERS)
    parser.add_argument("--program", type=Path, help="cdpp, if it is not on the path")
    parser.add_argument("--show", action="store_true", help="print the examples' output")
    arguments = parser.parse_args()
    interpreter, blocks = INTERPRETERS[arguments.language], examples(arguments.language)
    if arguments.program:
        os.environ["PATH"] = f"{arguments.program.resolve().parent}{os.pathsep}{os.environ['PATH']}"
    if arguments.language == "python" and subprocess.call([*interpreter, "-c", PYTHON_NEEDS]):
        print("SKIP the guide's Python examples need matplotlib and pandas")
        return SKIPPED

    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(DOCS / "guide/data", folder, dirs_exist_ok=True)
        shutil.copy(DOCS.parent / "examples/data/mosaic.csv", folder)
        Path(folder, "script").write_text("\n".join(blocks), "utf-8")
        status = subprocess.call([*interpreter, "script"], cwd=folder,
                                 stdout=None if arguments.show else subprocess.DEVNULL)
    print(f"The {len(blocks)} examples {'failed' if status else 'ran'}.")
    return 0 if blocks and status == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
