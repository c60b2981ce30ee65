"""Build the manual as a site in build/site; ./run docs installs the tools and calls this.

It fails on a broken link, and on a public name that is not documented.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from html import escape
from pathlib import Path

from gallery import gallery
from native_reference import native_reference
from pages import ROOT, Entry, Pages, link, listing, page_of, read
from python_reference import PACKAGE, python_reference

HERE = Path(__file__).resolve().parent
WORK = ROOT / "build" / "docs" / "work"
SITE = ROOT / "build" / "site"
FENCE = re.compile(r"(^ *```.*?^ *```$)", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"(`[^`]*`)|\]\((?!\w+:)([^)#\s]+)")
FORMULA = re.compile(r"(?<=\n\n)(?:    .*\n)+(?=\n|\Z)")


def source_page(path: Path, pages: Pages) -> str:
    """Shows a file or a folder that the manual links to, and that has no other page."""
    title = f"---\nsearch: {{exclude: true}}\n---\n\n# {path.relative_to(ROOT)}\n\n"
    if path.is_dir():
        for child in sorted(path.iterdir()):
            name, page = f"`{child.name}`", page_of(child)
            item = f"[{name}]({link(page, page_of(path))})" if page in pages else name
            title += f"- {item}\n"
        return title
    return title + listing(path)


def for_the_site(path: Path, pages: Pages) -> str:
    """A page with its formulas set apart, and its links to files turned into links to pages."""

    def relinked(found: re.Match[str]) -> str:
        target = (path.parent / (found[2] or "")).resolve()
        if found[1] or not target.exists() or target.suffix in (".svg", ".png"):
            return found[0]
        if page_of(target) not in pages:
            add(target, pages)
        return f"]({link(page_of(target), page_of(path))}"

    def formula(found: re.Match[str]) -> str:
        lines = (escape(line[4:]) for line in found[0].splitlines())
        return '<div class="formula">' + "<br>".join(lines) + "</div>\n"

    parts = FENCE.split(read(path))
    parts[::2] = [FORMULA.sub(formula, LINK.sub(relinked, part)) for part in parts[::2]]
    return "".join(parts)


def add(path: Path, pages: Pages) -> None:
    """Adds the page of a file or a folder, and of all that it links to."""
    page = page_of(path)
    pages[page] = ""  # pages may link to each other
    is_markdown = (ROOT / page).exists()
    pages[page] = for_the_site(ROOT / page, pages) if is_markdown else source_page(path, pages)


def manual_navigation() -> list[Entry]:
    """The sections of docs/README.md, and then any page that it does not list."""
    entries: list[Entry] = [{"Contents": "docs/README.md"}]
    unlisted = {path.name for path in ROOT.glob("docs/*.md")} - {"README.md"}
    for section in read(ROOT / "docs" / "README.md").split("\n## ")[1:]:
        links = re.findall(r"\[([^]]+)\]\(([\w-]+\.md)\)", section)
        entries.append({section.partition("\n")[0]: [{t: f"docs/{name}"} for t, name in links]})
        unlisted -= {name for _, name in links}
    return entries + [{name[:-3].capitalize(): f"docs/{name}"} for name in sorted(unlisted)]


def stage(pages: Pages, navigation: list[Entry]) -> Path:
    """Writes what MkDocs reads, and gives the file of settings."""
    folder = WORK / "pages"
    shutil.copytree(ROOT / "docs" / "figures", folder / "docs" / "figures")
    shutil.copytree(HERE / "assets", folder / "assets")
    for name, text in pages.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    settings = {"INHERIT": HERE / "mkdocs.yml", "docs_dir": folder, "site_dir": SITE}
    file = WORK / "mkdocs.yml"
    file.write_text(json.dumps({**settings, "nav": navigation}, default=str), encoding="utf-8")
    return file


def main() -> int:
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    examples, example_entries = gallery()
    native, native_entries, native_gaps = native_reference(WORK)
    python, python_entries, python_gaps = python_reference()
    pages = examples | native | python
    for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        add(path, pages)
    navigation: list[Entry] = [
        {"Home": "README.md"},
        {"Manual": manual_navigation()},
        {"Examples": example_entries},
        *native_entries,
        *python_entries,
    ]

    # mkdocstrings looks for ruff on the PATH, to break long signatures.
    tools = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    mkdocs = subprocess.run(
        [sys.executable, "-m", "mkdocs", "build", "--config-file", stage(pages, navigation)],
        env={**os.environ, "PATH": tools, "FDWEIGHTS_PYTHON_SOURCE": str(PACKAGE.parent)},
        capture_output=True,
        text=True,
        check=False,
    )
    problems = native_gaps + python_gaps + ([mkdocs.stderr] if mkdocs.returncode else [])
    if problems:
        print(*problems, sep="\n", file=sys.stderr)
        return 1
    print(f"The manual is at {(SITE / 'index.html').as_uri()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
