"""The C, Fortran, Python and CMake shown in the docs are excerpts of files that the tests run."""

import sys

from pages import PYTHON_PAGES, ROOT, blocks

PATTERNS = {"c": "*.c", "fortran": "*.f90", "python": "*.py", "cmake": "CMakeLists.txt"}


def unindented(text: str) -> str:
    return "\n" + "".join(line.strip() + "\n" for line in text.splitlines() if line.strip())


def sources(language: str) -> list[str]:
    paths = [p for top in ("examples", "tests") for p in (ROOT / top).rglob(PATTERNS[language])]
    return [unindented(path.read_text(encoding="utf-8")) for path in paths]


def main() -> int:
    failures = 0
    for block in blocks(*PATTERNS):
        if block.language == "python" and block.page in PYTHON_PAGES:
            continue
        if not any(unindented(block.text) in source for source in sources(block.language)):
            print(f"{block.place}: this {block.language} is in no file under examples/ or tests/")
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
