"""Every #include in the library and the command points down the layers, or along one."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PUBLIC = ROOT / "include" / "fdweights"
PRIVATE = ROOT / "src"

# From the bottom up. "armadillo" is the inline wrappers, and "everything" the main header.
LAYERS = [
    ["numbers", "support"],
    ["series"],
    ["methods", "kernels"],
    ["grids", "weights"],
    ["schemes"],
    ["operators", "waves", "cells", "scattered"],
    ["analysis", "plot"],
    ["c", "python"],
    ["armadillo"],
    ["everything"],
    ["cli"],
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}
LONE_HEADERS = {
    "export.h": "support",
    "fdweights.h": "c",
    "fdweights.hpp": "everything",
}
# The lowest layer that may include each outside library.
OUTSIDE = {
    "armadillo": "armadillo",
    "fmt": "cli",
    "CLI": "cli",
    "superlu": "operators",
    "nanobind": "python",
}


def layer(path: Path) -> str:
    """A file's folder, or the name of a header such as weights.hpp. detail/ repeats the rest."""
    parts = path.relative_to(PUBLIC if path.is_relative_to(PUBLIC) else PRIVATE).parts
    top = parts[1] if parts[0] == "detail" else parts[0]
    return LONE_HEADERS.get(top, Path(top).stem)


def included_layer(source: Path, name: str) -> str | None:
    for folder in (source.parent, PRIVATE, PUBLIC.parent):
        if (folder / name).is_file():
            return layer((folder / name).resolve())
    return OUTSIDE.get(name.split("/")[0])


def includes(text: str) -> list[str]:
    return re.findall(r'^\s*#\s*include\s*[<"](.+?)[>"]', text, re.MULTILINE)


def files_in(*folders: Path) -> list[Path]:
    paths = [path for folder in folders for path in folder.rglob("*")]
    return [path for path in paths if path.suffix in (".c", ".h", ".cpp", ".hpp")]


def violations(source: Path, text: str) -> list[str]:
    return [
        f"{source.relative_to(ROOT)} includes {name}, which belongs to the layer {above}"
        for name in includes(text)
        if (above := included_layer(source, name)) and RANK[above] > RANK[layer(source)]
    ]


class Layers(unittest.TestCase):
    maxDiff = None

    def test_no_include_points_up(self) -> None:
        sources = files_in(PUBLIC, PRIVATE)
        self.assertEqual({layer(path) for path in sources} - set(RANK), set())
        self.assertEqual([v for path in sources for v in violations(path, path.read_text())], [])

    def test_nothing_compiled_needs_armadillo(self) -> None:
        for path in files_in(PRIVATE):
            used = {included_layer(path, name) for name in includes(path.read_text())}
            self.assertFalse(used & {"armadillo", "everything"}, path)

    def test_threads_start_in_one_place(self) -> None:
        """Only parallel_for knows not to start them after a fork."""
        starts = re.compile(r"\bomp\s+parallel\b|\bGOMP_parallel\b")
        found = [path for path in files_in(PUBLIC, PRIVATE) if starts.search(path.read_text())]
        self.assertEqual(found, [PRIVATE / "support/parallel.cpp"])

    def test_an_include_that_points_up_is_noticed(self) -> None:
        for name in ("<fdweights/weights.hpp>", "<armadillo>", "<fmt/format.h>"):
            self.assertEqual(len(violations(PRIVATE / "numbers/new.cpp", f"#include {name}")), 1)


if __name__ == "__main__":
    unittest.main()
