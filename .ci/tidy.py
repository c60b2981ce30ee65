"""Run clang-tidy on every C and C++ file: tidy.py WORK_FOLDER [GROUP...]

clang-tidy spends most of its time inside Armadillo, Catch2 and the standard library, once for
each translation unit. So the files are joined into a few large units.
"""

import os
import re
import subprocess
import sys
import sysconfig
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files as package_files
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE = re.compile(r'^#include ([<"])(.+)[>"]', re.MULTILINE)
PATHS = [f"-I{ROOT / folder}" for folder in ("include", "src", "tests")]
DEFINITIONS = ['-DFDWEIGHTS_VERSION=""', "-DHWY_COMPILE_ONLY_STATIC"]


def files(*patterns: str) -> list[Path]:
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern))


def joined(sources: Iterable[Path]) -> str:
    return "".join(f'#include "{source}"\n' for source in sources)


def headers(source: Path) -> Iterable[str]:
    for bracket, name in INCLUDE.findall(source.read_text()):
        beside = source.parent / name
        found = beside if bracket == '"' and beside.exists() else name
        yield f"#if __has_include(<{found}>)\n#include <{found}>\n#endif\n"


def kept_apart(programs: list[Path]) -> str:
    """One unit of several programs, each in a namespace so that their names cannot clash.

    All headers come first, outside those namespaces; their guards make the later #includes empty.
    """
    first = dict.fromkeys(header for program in programs for header in headers(program))
    # Outside the global namespace, main() has no implied return.
    quiet = '#pragma clang diagnostic ignored "-Wreturn-type"\n'
    bodies = [f"namespace program_{k} {{\n{joined([path])}}}\n" for k, path in enumerate(programs)]
    return "".join([*first, quiet, *bodies])


def units() -> dict[str, str]:
    """The text of each unit by file name."""
    programs = files("examples/**/*.cpp", "tests/bench/**/*.cpp", "tests/fuzz/*.cpp")
    programs += files("tests/packaging/**/*.cpp")
    # Highway and Catch2's main need to be first in their units, and operator new must be global.
    alone = files(
        "src/kernels/**/*.cpp", "tests/support/main.cpp", "examples/**/*.c", "tests/**/*.c"
    )
    alone += [path for path in programs if "operator new" in path.read_text()]
    # These define what their headers declare, so they must stay in the headers' namespace.
    alone += files("tests/bench/*baselines.cpp")
    # SuperLU declares BLAS in its own way.
    alone += [path for path in files("src/**/*.cpp") if "<superlu/" in path.read_text()]
    found = {"programs.cpp": kept_apart([path for path in programs if path not in alone])}
    found["tests.cpp"] = joined(
        path for path in files("tests/**/*.cpp") if path not in programs + alone
    )
    for folder in files("src/*/"):
        if sources := [path for path in sorted(folder.rglob("*.cpp")) if path not in alone]:
            found[f"src_{folder.name}.cpp"] = joined(sources)
    return found | {f"{path.parent.name}_{path.name}": joined([path]) for path in alone}


def check(unit: Path, flags: list[str]) -> bool:
    standard = "-std=c99" if unit.suffix == ".c" else "-std=c++20"
    command = ["clang-tidy-16", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit)]
    start = time.monotonic()
    done = subprocess.run([*command, "--", standard, *flags], capture_output=True, text=True)
    report = done.stdout + done.stderr if done.returncode else ""
    print(f"{report}{unit.name}: {time.monotonic() - start:.0f} s", flush=True)
    return done.returncode == 0


def main(work: Path, groups: list[str]) -> int:
    petsc = subprocess.check_output(["pkg-config", "--cflags-only-I", "PETSc", "mpi"], text=True)
    flags = [*PATHS, *DEFINITIONS, "-fopenmp", *petsc.replace("-I", "-isystem").split()]
    bindings = [package_files("nanobind") / "include", sysconfig.get_path("include")]
    flags += [f"-isystem{folder}" for folder in bindings]
    work.mkdir(parents=True, exist_ok=True)
    chosen = []
    for name, text in units().items():
        if not groups or Path(name).stem in groups:
            (work / name).write_text(text)
            chosen.append(work / name)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda unit: check(unit, flags), chosen))
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
