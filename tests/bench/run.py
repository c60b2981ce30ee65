"""Runs the benchmarks of a build: run.py BUILD [NAME...], or the usual ones if none is named."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent


def run_among_peers(script, arguments=(), packages=()):
    """Runs a script on one thread, with `packages` and those of the requirements.txt beside it."""
    with tempfile.TemporaryDirectory() as folder:
        print("\nInstalling the peers from PyPI into a throwaway environment", flush=True)
        venv.create(folder, with_pip=True)
        python = Path(folder, "bin", "python")
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r"]
        subprocess.run(
            [python, *install, script.parent / "requirements.txt", *packages], check=True
        )
        one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        subprocess.run([python, script, *arguments], check=True, env=one_thread)


def main(build, *names):
    programs = Path(build).resolve() / "tests" / "bench"
    scripts = {
        "peers": (HERE / "peers" / "compare.py", [programs / "libpeers_bridge.so"]),
        "python": (HERE / "peers" / "package.py", [], [HERE.parents[1]]),
        "devito": (HERE / "devito" / "race.py", [programs / "bench_grid"]),
        "devito_elastic": (HERE / "devito" / "elastic.py", [programs / "bench_formulas"]),
        "rbf": (HERE / "scattered_rbf" / "race.py", [], [HERE.parents[1]]),
    }
    sources = sorted(path.stem for path in HERE.glob("*.cpp"))
    usual = [name for name in sources if not name.endswith("baselines")] + ["peers", "python"]
    known = list(dict.fromkeys([*usual, *scripts]))
    for name in names:
        if name not in known:
            sys.exit(f"there is no benchmark '{name}'; choose from {', '.join(known)}")
    for name in names or usual:
        if name in scripts:
            run_among_peers(*scripts[name])
        else:
            # The programs set OpenMP's threads, which do not govern those of BLAS.
            one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
            subprocess.run([programs / f"bench_{name}"], check=True, env=one_thread)


if __name__ == "__main__":
    main(*sys.argv[1:])
