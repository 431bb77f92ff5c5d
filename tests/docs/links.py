"""Checks the manual's links, its index, and each page that the source names.

    python3 tests/docs/links.py
"""
import re
import sys
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
INDEX = ROOT / "docs/README.md"
SOURCES = (".ci", "bindings", "cli", "examples", "include", "lib", "pkgconfig", "tests")

CODE_BLOCK = re.compile(r"^```.*?^```$", re.MULTILINE | re.DOTALL)
HEADING = re.compile(r"^#+ (.*)$", re.MULTILINE)
LINK = re.compile(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)")
PAGE_NAME = re.compile(rb"(?<![\w.-]/)\bdocs/[\w/-]+\.(?:md|png)\b")


def prose(page: Path) -> str:
    return CODE_BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    """As GitHub makes them: lower case, no punctuation, and hyphens for spaces."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in HEADING.findall(prose(page))}


def links(page: Path) -> list[tuple[Path, str]]:
    return [((page.parent / path).resolve() if path else page, anchor)
            for path, anchor in LINK.findall(prose(page))]


def broken_links(page: Path) -> Iterator[str]:
    for target, anchor in links(page):
        if not target.exists():
            yield f"{page}: there is no {target}"
        elif anchor and anchor not in anchors(target):
            yield f"{page}: {target} has no heading #{anchor}"


def missing_pages(source: Path) -> Iterator[str]:
    for name in PAGE_NAME.findall(source.read_bytes()):
        if not (ROOT / name.decode()).exists():
            yield f"{source}: there is no {name.decode()}"


def main() -> int:
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    sources = [*ROOT.iterdir(), *(path for name in SOURCES for path in (ROOT / name).rglob("*"))]
    faults = [fault for page in pages for fault in broken_links(page)]
    faults += [fault for path in sources + pages[1:] if path.is_file()
               for fault in missing_pages(path)]
    listed = {target for target, _ in links(INDEX)} | {INDEX}
    faults += [f"{INDEX}: {page} is not listed" for page in pages[1:] if page not in listed]
    print("\n".join(faults) or f"The links of {len(pages)} pages hold.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
