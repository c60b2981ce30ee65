"""A page for each example, with its pictures and source, and a gallery of them all."""

import re
from pathlib import Path

from pages import LANGUAGES, ROOT, Entry, Pages, link, listing, opening_comment, page_of

EXAMPLES = ROOT / "examples"
GROUPS = {"examples": "C++", "c": "C", "petsc": "PETSc"}


def pictures(examples: list[Path]) -> dict[Path, list[str]]:
    """A figure belongs to the first example of its name, or else of its name's first word."""
    found: dict[Path, list[str]] = {example: [] for example in examples}
    for figure in sorted(ROOT.glob("docs/figures/*")):
        word = re.split("[-_]", figure.stem)[0]
        owners = [example for example in examples if example.stem == figure.stem]
        owners += [example for example in examples if example.stem.split("_")[0] == word]
        if owners:
            found[owners[0]].append(figure.relative_to(ROOT).as_posix())
    return found


def gallery() -> tuple[Pages, list[Entry]]:
    sources = (path for path in EXAMPLES.rglob("*") if path.suffix in LANGUAGES.keys() - {".h"})
    examples = sorted(sources, key=lambda path: (path.parent, path.name))
    index = page_of(EXAMPLES)
    pages = {index: "# Examples\n\nEach is a whole program, which the tests run.\n"}
    groups: dict[str, list[Entry]] = {}
    cards: dict[str, str] = {}
    for example, figures in sorted(pictures(examples).items(), key=lambda item: not item[1]):
        page, about = page_of(example), opening_comment(example)
        shown = [f"![What {example.name} draws]({link(name, page)})" for name in figures]
        pages[page] = "\n\n".join([f"# {example.name}", about, *shown, listing(example)])

        group = GROUPS.get(example.parent.name, example.parent.name.capitalize())
        groups.setdefault(group, []).append({example.name: page})
        card = [f"**[{example.name}]({link(page, index)})**"]
        previews = [f"![{example.stem}]({link(f, index)}){{loading=lazy}}" for f in figures[:1]]
        card += [f"[{preview}]({link(page, index)})" for preview in previews]
        card += [re.split(r"(?<=\.)\s+(?=[A-Z])", " ".join(about.split()))[0]]
        cards[group] = cards.get(group, "") + "-   " + "\n\n    ".join(card) + "\n\n"
    for group, text in cards.items():
        pages[index] += f'\n## {group}\n\n<div class="grid cards" markdown>\n\n{text}</div>\n'
    return pages, [{"Gallery": index}, *({group: entries} for group, entries in groups.items())]
