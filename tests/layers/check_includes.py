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
    ["operators"],
    ["analysis", "plot"],
    ["c"],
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
OUTSIDE = {"armadillo": "armadillo", "fmt": "cli", "CLI": "cli"}


def layer(path: Path) -> str:
    """A file's folder, or for a header such as weights.hpp its name. detail/ repeats the folders."""
    parts = path.relative_to(PUBLIC if path.is_relative_to(PUBLIC) else PRIVATE).parts
    top = parts[1] if parts[0] == "detail" else parts[0]
    return LONE_HEADERS.get(top, Path(top).stem)


def included_layer(source: Path, name: str) -> str | None:
    for folder in (source.parent, PRIVATE, PUBLIC.parent):
        if (folder / name).is_file():
            return layer((folder / name).resolve())
    return OUTSIDE.get(name.split("/")[0])


def violations(source: Path, text: str) -> list[str]:
    names = re.findall(r'^\s*#\s*include\s*[<"](.+?)[>"]', text, re.MULTILINE)
    return [
        f"{source.relative_to(ROOT)} includes {name}, which belongs to the layer {above}"
        for name in names
        if (above := included_layer(source, name)) and RANK[above] > RANK[layer(source)]
    ]


class Layers(unittest.TestCase):
    maxDiff = None

    def test_no_include_points_up(self) -> None:
        sources = [path for top in (PUBLIC, PRIVATE) for path in top.rglob("*.[ch]*")]
        self.assertEqual({layer(path) for path in sources} - set(RANK), set())
        self.assertEqual([v for path in sources for v in violations(path, path.read_text())], [])

    def test_an_include_that_points_up_is_noticed(self) -> None:
        for name in ("<fdweights/weights.hpp>", "<armadillo>", "<fmt/format.h>"):
            self.assertEqual(len(violations(PRIVATE / "numbers/new.cpp", f"#include {name}")), 1)


if __name__ == "__main__":
    unittest.main()
