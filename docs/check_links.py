"""Checks that every relative link in README.md and docs/ leads to a file, and to its heading."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parents[1]


def prose(page: Path) -> Iterator[tuple[int, str]]:
    """The numbered lines outside code blocks."""
    in_code = False
    for number, line in enumerate(page.read_text(encoding="utf-8").splitlines(), 1):
        if line.lstrip().startswith("```"):
            in_code = not in_code
        elif not in_code:
            yield number, line


def anchors(page: Path) -> set[str]:
    """The names that GitHub gives to the headings. It numbers those that repeat."""
    headings = (line.lstrip("#").strip() for _, line in prose(page) if re.match("#+ ", line))
    names = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    return {f"{name}-{n}" if n else name for name, count in names.items() for n in range(count)}


def broken_links(page: Path) -> Iterator[str]:
    for number, line in prose(page):
        for link in re.findall(r"\]\(([^)\s]+)", re.sub("`[^`]*`", "", line)):
            url = urlsplit(link)
            if url.scheme:
                continue
            target = page.parent / unquote(url.path) if url.path else page
            place = f"{page.relative_to(ROOT)}:{number}: {link}"
            if not target.exists():
                yield f"{place}: there is no such file"
            elif url.fragment and target.suffix == ".md" and url.fragment not in anchors(target):
                yield f"{place}: there is no such heading"


if __name__ == "__main__":
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    sys.exit("\n".join(fault for page in pages for fault in broken_links(page)) or None)
