"""The Python in the manual, the docstrings and the examples runs, and the types are shipped."""

import doctest
import importlib
import pkgutil
import runpy
import sys
from importlib.resources import files
from pathlib import Path

import fdweights
import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests" / "docs"))
pages = importlib.import_module("pages")
EXAMPLES = [
    path
    for path in sorted((ROOT / "examples" / "python").glob("*.py"))
    if "import fdweights" in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("page", pages.PYTHON_PAGES, ids=lambda page: page.name)
def test_page(page):
    """Its blocks make one program."""
    names = {}
    for block in pages.blocks("python"):
        if block.page == page:
            exec(compile("\n" * (block.line - 1) + block.text, str(page), "exec"), names)
    assert names["fdw"] is fdweights


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_example(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [str(example)])
    runpy.run_path(str(example), run_name="__main__")


def test_docstrings():
    inner = [found.name for found in pkgutil.iter_modules(fdweights.__path__, "fdweights.")]
    modules = [fdweights, *map(importlib.import_module, inner)]
    results = [doctest.testmod(module, extraglobs=vars(fdweights)) for module in modules]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def test_every_public_name_is_described():
    for name in fdweights.__all__:
        assert getattr(fdweights, name).__doc__, name


def test_types_are_shipped():
    assert files(fdweights).joinpath("py.typed").is_file()
    assert files(fdweights).joinpath("_core.pyi").is_file()
