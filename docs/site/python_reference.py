"""The reference for Python. The source is read and never imported, so nothing is compiled."""

import ast
import re
from collections.abc import Iterator

from pages import ROOT, Entry, Pages, read

PACKAGE = ROOT / "src" / "python" / "fdweights"
INDEX = "python/README.md"


def exported(module: ast.Module) -> list[str]:
    for node in module.body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return list(ast.literal_eval(node.value))
    return []


def definitions(body: list[ast.stmt]) -> dict[str, tuple[ast.stmt, str]]:
    """Each name's last definition, which follows its overloads, and its docstring."""
    found: dict[str, tuple[ast.stmt, str]] = {}
    for node, following in zip(body, [*body[1:], None], strict=True):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            if not any(ast.unparse(mark).endswith(".setter") for mark in node.decorator_list):
                found[node.name] = node, ast.get_docstring(node) or ""
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            text = following.value if isinstance(following, ast.Expr) else None
            found[ast.unparse(target)] = node, str(getattr(text, "value", ""))
    return found


def parameters(function: ast.FunctionDef) -> list[str]:
    names = (node.arg for node in ast.walk(function.args) if isinstance(node, ast.arg))
    return [name for name in names if name not in ("self", "cls")]


def unexplained(names: list[str], text: str) -> list[str]:
    """Those of the names that head no entry of the docstring."""
    entries = re.findall(r"(?m)^([\w*, ]+?)(?: ?:.*)?\n +\S", text)
    return [name for name in names if name not in re.findall(r"\w+", " ".join(entries))]


def gaps(name: str, node: ast.stmt, text: str, example_nearby: bool = False) -> Iterator[str]:
    """What a definition's docstring lacks. The example of a class may serve its methods."""
    lacks = []
    if not text:
        lacks.append("a docstring")
    elif isinstance(node, ast.FunctionDef):
        if not any("property" in ast.unparse(mark) for mark in node.decorator_list):
            lacks += [f"the parameter {p}" for p in unexplained(parameters(node), text)]
            if node.returns and ast.unparse(node.returns) != "None" and "Returns\n---" not in text:
                lacks.append("Returns")
            if ">>>" not in text and not example_nearby:
                lacks.append("an example")
    elif isinstance(node, ast.ClassDef):
        inside = definitions(node.body)
        maker, more = inside.get("__init__", (None, ""))
        if isinstance(maker, ast.FunctionDef) and not is_internal(maker):
            text += f"\n{more}"
            lacks += [f"the parameter {p}" for p in unexplained(parameters(maker), text)]
            if ">>>" not in text:
                lacks.append("an example")
        for key, (child, about) in inside.items():
            is_listed = not isinstance(child, ast.FunctionDef) and not unexplained([key], text)
            if not key.startswith("_") and not is_listed:
                yield from gaps(f"{name}.{key}", child, about, f".{key}(" in text)
    if lacks:
        yield f"{node.lineno}: {name} lacks {', '.join(lacks)}"


def is_internal(maker: ast.FunctionDef) -> bool:
    """Users cannot call a constructor that takes an object of the extension."""
    return "_core." in ast.unparse(maker.args)


def with_bases(names: list[str], found: dict[str, tuple[ast.stmt, str]]) -> list[str]:
    """Public classes show the methods of their private bases, so those are checked too."""
    classes = [node for name in names if isinstance(node := found[name][0], ast.ClassDef)]
    bases = {ast.unparse(base) for node in classes for base in node.bases}
    return names + sorted(bases & found.keys() - set(names))


def python_reference() -> tuple[Pages, list[Entry], list[str]]:
    """The pages, their navigation, and what the docstrings lack."""
    modules = {path: ast.parse(read(path)) for path in sorted(PACKAGE.glob("*.py"))}
    public = {name for module in modules.values() for name in exported(module)}
    about = ast.get_docstring(modules.pop(PACKAGE / "__init__.py")) or ""
    about = re.sub(r"(?m)^>>>.*\n(.+\n)*", r"```pycon\n\g<0>```\n", about)
    pages = {INDEX: f"# Python reference\n\n{about}\n\n| Topic | Names |\n| --- | --- |\n"}
    entries: list[Entry] = [{"All names": INDEX}]
    problems, missing = [], set(public)
    for path, module in modules.items():
        found = definitions(module.body)
        names = [name for name in found if name in public]
        if not names:
            continue
        missing -= set(names)
        for name in with_bases(names, found):
            problems += [f"{path.relative_to(ROOT)}:{gap}" for gap in gaps(name, *found[name])]
        title, file = path.stem.replace("_", " ").strip().capitalize(), f"{path.stem[1:]}.md"
        targets = {name: f"fdweights.{path.stem}.{name}" for name in names}
        parts = [f"# {title}", ast.get_docstring(module) or ""]
        pages[f"python/{file}"] = "\n\n".join(parts + [f"::: {t}" for t in targets.values()])
        links = ", ".join(f"[`{name}`]({file}#{target})" for name, target in targets.items())
        pages[INDEX] += f"| [{title}]({file}) | {links} |\n"
        entries.append({title: f"python/{file}"})
    problems += [f"no module of the package defines {name}" for name in sorted(missing)]
    return pages, [{"Python": entries}], problems
