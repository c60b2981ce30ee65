"""The fenced code blocks of the README and the manual."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^( *)```(\S*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("src/**/*.md")])
# tests/python runs the Python on these pages, against the wheel.
PYTHON_PAGES = [page for page in PAGES if "import fdweights" in page.read_text(encoding="utf-8")]


@dataclass(frozen=True)
class Block:
    page: Path
    line: int  # of the first line of code
    language: str
    text: str

    @property
    def place(self) -> str:
        return f"{self.page.relative_to(ROOT)}:{self.line}"


def blocks(*languages: str) -> list[Block]:
    found = []
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for fence in FENCE.finditer(text):
            if fence[2] in languages:
                line = text.count("\n", 0, fence.start(3)) + 1
                found.append(Block(page, line, fence[2], textwrap.dedent(fence[3])))
    if not found:
        raise SystemExit(f"the docs hold no block of {' or '.join(languages)}")
    return found
