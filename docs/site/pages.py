"""The pages of the site lie as the repository's files do, so that relative links carry over."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LANGUAGES = {
    ".c": "c",
    ".cpp": "cpp",
    ".f90": "fortran",
    ".h": "c",
    ".hpp": "cpp",
    ".py": "python",
}

# The Markdown of each page, by its path within the site.
Pages = dict[str, str]
# An entry of the navigation: a title, and a page or further entries.
Entry = Mapping[str, "str | list[Entry]"]


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def page_of(path: Path) -> str:
    """The page that shows a file or a folder of the repository."""
    name = (path / "README.md" if path.is_dir() else path).relative_to(ROOT).as_posix()
    return name if name.endswith(".md") else f"{name}.md"


def link(target: str, page: str) -> str:
    return Path(os.path.relpath(target, Path(page).parent)).as_posix()


def listing(path: Path) -> str:
    return f"````{LANGUAGES.get(path.suffix, 'text')}\n{read(path).rstrip()}\n````\n"


def opening_comment(path: Path) -> str:
    """What a source file says of itself, as Markdown."""
    found = re.match(r'(?s:"""(.*?)"""|/\*+(?: @file)?(.*?)\*/)|((?:(?://|!).*\n)+)', read(path))
    text = "".join(found.groups("")) if found else ""
    return escaped(re.sub(r"(?m)^(//|!| \*) ?", "", text).strip())


def escaped(text: str) -> str:
    """Plain text as Markdown. What stands between backticks stays code."""
    parts = re.split(r"(`[^`]*`)", text)
    parts[::2] = [re.sub(r"([*_\[\]])", r"\\\1", part).replace("<", "&lt;") for part in parts[::2]]
    return "".join(parts)
