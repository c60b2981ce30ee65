"""Every link in the docs leads to a file and a heading, and the index lists every page."""

import re
import sys
from pathlib import Path

from pages import FENCE, PAGES, ROOT

INDEX = ROOT / "docs" / "README.md"


def prose(page: Path) -> str:
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page: Path) -> list[tuple[Path, str]]:
    """The file and the anchor of each link within the repository."""
    found = re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`]*`", "", prose(page)))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def main() -> int:
    problems = []
    for page in PAGES:
        for target, anchor in links(page):
            if not target.exists():
                problems.append(f"{page.name} links to {target}, which does not exist")
            elif anchor and anchor not in anchors(target):
                problems.append(f"{page.name} links to #{anchor}, which {target.name} lacks")
    listed = {INDEX, *(target for target, _ in links(INDEX))}
    unlisted = [page for page in PAGES if page.parent == INDEX.parent and page not in listed]
    problems += [f"the index does not list {page.name}" for page in unlisted]
    for problem in problems:
        print(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
