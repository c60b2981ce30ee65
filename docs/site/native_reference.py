"""The reference for C++ and C: a page for each header, from Doxygen's XML."""

import re
import subprocess
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, parse

from pages import LANGUAGES, ROOT, Entry, Pages, escaped, link, opening_comment, page_of, read

HEADERS = ROOT / "include" / "fdweights"
INDEX = page_of(HEADERS)
WIDTH = 80


@dataclass
class Name:
    """One declaration."""

    name: str
    header: Path
    line: int
    code: str
    comment: str
    is_value: bool = False  # a field or an enumerator, which takes a row of a table
    members: list["Name"] = field(default_factory=list)
    bases: list[str] = field(default_factory=list)


def plain(node: Element | None) -> str:
    text = "" if node is None else " ".join("".join(node.itertext()).split())
    return re.sub(r" ([&*]+)(?=[\w,)>]|$)", r"\1 ", re.sub(r"(?<=<) | (?=>(?!=))", "", text))


def markdown(node: Element) -> str:
    if node.tag == "computeroutput":
        return f"`{''.join(node.itertext())}`"
    if node.tag == "verbatim":
        return f"\n\n```text\n{textwrap.dedent(node.text or '').strip()}\n```\n\n"
    inner = escaped(node.text or "")
    inner += "".join(markdown(child) + escaped(child.tail or "") for child in node)
    forms = {
        "para": f"{inner.strip()}\n\n",
        "itemizedlist": f"\n\n{inner}",
        "listitem": f"- {inner}",
        "ndash": "--",
        "mdash": "---",
        "sp": " ",
    }
    return forms.get(node.tag, inner)


def comment(node: Element) -> str:
    parts = [*node.findall("briefdescription"), *node.findall("detaileddescription")]
    return "".join(map(markdown, parts)).strip()


def wrapped(code: str) -> str:
    """Breaks a long declaration between its parameters."""
    lines = [""]
    for piece in re.split(r"(?<=, )", re.sub(r" +([,)])", r"\1", " ".join(code.split()))):
        if lines[-1] and len(lines[-1] + piece) > WIDTH:
            lines.append("    ")
        lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


def template(node: Element) -> str:
    parameters = [
        f"{plain(p.find('type'))} {plain(p.find('declname'))}".strip()
        + (f" = {plain(p.find('defval'))}" if p.find("defval") is not None else "")
        for p in node.findall("templateparamlist/param")
    ]
    return wrapped(f"template <{', '.join(parameters)}>") + "\n" if parameters else ""


def declared(node: Element, name: str, code: str) -> Name:
    place = node.findall("location")[0].attrib
    file, line = place.get("declfile", place["file"]), place.get("declline", place["line"])
    return Name(name, ROOT / file, int(line), template(node) + wrapped(code), comment(node))


def member(node: Element, scope: str) -> Name:
    name, kind, result = plain(node.find("name")), node.get("kind"), plain(node.find("type"))
    rest, value = plain(node.find("argsstring")), plain(node.find("initializer"))
    rest = re.sub(r"(?<=[\w)])=(?!=) ?", " = ", rest)
    if kind == "enum":
        scoped = "class " if node.get("strong") == "yes" else ""
        found = declared(node, scope + name, f"enum {scoped}{name}")
        for item in node.findall("enumvalue"):
            label = plain(item.find("name"))
            code = f"{label} {plain(item.find('initializer'))}".strip()
            found.members.append(Name(label, found.header, found.line, code, comment(item), True))
        return found
    if kind == "typedef" and plain(node.find("definition")).startswith("using"):
        return declared(node, scope + name, f"using {name} = {result}{rest}")
    words = [word for word in ("static", "explicit") if node.get(word) == "yes"]
    words += {"typedef": ["typedef"], "define": ["#define"]}.get(kind or "", [])
    words += [result, name + rest, value if len(value) < WIDTH else ""]
    found = declared(node, scope + name, " ".join(words))
    found.is_value = kind == "variable"
    return found


def members(compound: Element, scope: str) -> Iterator[Name]:
    for node in compound.iter("memberdef"):
        is_friend_type = re.fullmatch("(friend )?(class|struct)", plain(node.find("type")))
        if node.get("prot") != "public" or is_friend_type:
            continue
        found = member(node, scope)
        # Copying, destruction and the like mean what the language says, unless a comment adds more.
        is_routine = re.search(r"^(virtual )?~|= ?(default|delete)$|^#define \w+_H$", found.code)
        if found.comment or not is_routine:
            yield found


def declarations(xml: Path) -> Iterator[Name]:
    for file in sorted(xml.glob("*.xml")):
        for compound in parse(file).findall("compounddef"):
            kind, name = compound.get("kind"), plain(compound.find("compoundname"))
            if "detail" in name.split("::") or compound.get("prot", "public") != "public":
                continue
            if kind in ("namespace", "file"):
                yield from members(compound, f"{name}::" if kind == "namespace" else "")
            elif kind in ("class", "struct", "union", "concept"):
                public = compound.findall("basecompoundref[@prot='public']")
                bases = [plain(base).removeprefix("fdw::") for base in public]
                code = f"{kind} {name.removeprefix('fdw::')}"
                found = declared(compound, name, f"{code} : {', '.join(bases)}" if bases else code)
                found.bases = bases
                if kind == "concept":
                    found.code = "".join(compound.findall("initializer")[0].itertext()).strip()
                found.members = sorted(members(compound, ""), key=lambda item: item.line)
                yield found


def undocumented(names: list[Name], scope: str = "") -> Iterator[str]:
    for name in names:
        if not name.comment:
            yield f"{name.header.relative_to(ROOT)}:{name.line}: {scope}{name.name} has no comment"
        yield from undocumented(name.members, f"{name.name}::")


def sections(names: list[Name], level: int, language: str) -> Iterator[str]:
    """Overloads share a heading."""
    for title in dict.fromkeys(name.name for name in names):
        yield f"{'#' * level} {escaped(title.removeprefix('fdw::'))}"
        for name in (name for name in names if name.name == title):
            yield f"```{language}\n{name.code}\n```\n\n{name.comment}"
            values = [value for value in name.members if value.is_value]
            rows = [
                f"| `{' '.join(value.code.split())}` | {' '.join(value.comment.split())} |"
                for value in values
            ]
            if rows:
                table = ["| Member | Meaning |", "| --- | --- |", *map(with_bars_escaped, rows)]
                yield "\n".join(table)
            yield from sections([m for m in name.members if not m.is_value], level + 1, language)


def with_bars_escaped(row: str) -> str:
    start, _, meaning = row.removesuffix(" |").partition("` | ")
    return f"{start}` | {meaning.replace('|', '&#124;')} |"


def anchor(title: str) -> str:
    return re.sub(r"[^\w -]", "", title.lower()).strip().replace(" ", "-")


def link_bases(names: list[Name]) -> None:
    """Tells the reader of a class where its inherited members are."""
    homes = {name.name.removeprefix("fdw::"): page_of(name.header) for name in names}
    for name in names:
        for base in filter(homes.__contains__, name.bases):
            target = f"{link(homes[base], page_of(name.header))}#{anchor(base)}"
            name.comment += f"\n\nIt also has the members of [`{base}`]({target})."


def header_page(header: Path, names: list[Name]) -> str:
    path, language = header.relative_to(HEADERS.parent), LANGUAGES[header.suffix]
    parts = [f"# {header.relative_to(HEADERS)}", f"```{language}\n#include <{path}>\n```"]
    parts += [opening_comment(header), *sections(names, 2, language)]
    included = re.findall(r"#include <fdweights/(?!detail|export)(.*)>", read(header))
    links = [f"[{name}]({link(page_of(HEADERS / name), page_of(header))})" for name in included]
    return "\n\n".join(parts + ([f"---\n\nIncludes {', '.join(links)}."] if links else [])) + "\n"


def native_reference(work: Path) -> tuple[Pages, list[Entry], list[str]]:
    """The pages, their navigation, and the public names that lack a comment."""
    settings = read(Path(__file__).with_name("Doxyfile")) + f'OUTPUT_DIRECTORY = "{work}"\n'
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT, check=True)
    names = sorted(declarations(work / "xml"), key=lambda name: (name.header, name.line))
    if not names:
        raise SystemExit("Doxygen found no declarations")
    gaps = list(undocumented(names))
    link_bases(names)

    pages = {INDEX: "# C++ reference\n\nEvery name is in the namespace `fdw`, under its header.\n"}
    folders: dict[str, list[Entry]] = {}
    headers = (path for path in HEADERS.rglob("*.hpp") if HEADERS / "detail" not in path.parents)
    for header in sorted(headers, key=lambda path: (path.parent, path.name)):
        own = [name for name in names if name.header == header]
        page, folder = page_of(header), header.parent.relative_to(HEADERS.parent).as_posix()
        pages[page] = header_page(header, own)
        if folder not in folders:
            pages[INDEX] += f"\n## {folder}\n\n| Header | Holds |\n| --- | --- |\n"
        folders.setdefault(folder, []).append({header.name: page})
        titles = dict.fromkeys(name.name.removeprefix("fdw::") for name in own)
        links = ", ".join(f"[`{t}`]({link(page, INDEX)}#{anchor(t)})" for t in titles)
        summary = links or " ".join(opening_comment(header).split())
        pages[INDEX] += f"| [{header.name}]({link(page, INDEX)}) | {summary} |\n"

    c = HEADERS / "fdweights.h"
    pages[page_of(c)] = header_page(c, [name for name in names if name.header == c])
    cpp: list[Entry] = [{"All names": INDEX}, *({key: value} for key, value in folders.items())]
    return pages, [{"C++": cpp}, {"C": page_of(c)}], gaps
