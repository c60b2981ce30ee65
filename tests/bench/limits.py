"""Try each command at its stated limit: limits.py PATH/TO/fdweights [WORD...]

The commands and their sizes are the table in docs/limits.md; with words, only those that hold them
all. Each must finish on one thread under a cap on memory and time, and a quarter more must be
refused at once. Use an optimised build. Results go to /dev/null, so no disk is timed.
"""

import math
import os
import random
import re
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PAGE = Path(__file__).resolve().parents[2] / "docs" / "limits.md"
MOST_SECONDS = 600  # the counts allow 60, and err low
MOST_REFUSAL_SECONDS = 10  # which is the time to read or make the nodes
MOST_BYTES = 5 * 2**30


class Outcome(NamedTuple):
    status: int
    seconds: float
    megabytes: float
    message: str


def stated_limits() -> Iterator[tuple[str, int]]:
    rows = re.findall(r"^\| `(\w+ --[^`]*)` \| ([\d,]+) \|", PAGE.read_text(), re.MULTILINE)
    return ((line, int(size.replace(",", ""))) for line, size in rows)


def cap(seconds: int) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))


def write_inputs(program: Path, line: str, size: int, folder: Path) -> None:
    """The files that the table's commands name, each with `size` rows."""
    generator = random.Random(1)
    contents = {
        "data.csv": lambda k: f"{k + generator.random() / 2:.3f},{math.sin(k / 99):.6f}\n",
        "series.txt": lambda k: f"{generator.uniform(-1, 1) / (2 * k * k) if k else 1}\n",
        "polynomial.txt": lambda k: f"{generator.uniform(-1, 1)}\n",
    }
    for name, row in contents.items():
        if name in line:
            with (folder / name).open("w") as file:
                file.writelines(map(row, range(size)))
    if "band.mtx" in line:
        band = f"matrix --nodes 1..{size} --order 2 --width 5 -o band.mtx"
        subprocess.run([program, *band.split()], cwd=folder, check=True)


def attempt(program: Path, line: str, size: int, seconds: int) -> Outcome:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        write_inputs(program, line, size, Path(folder))
        start = time.perf_counter()
        process = subprocess.Popen(
            [program, *shlex.split(re.sub(r"\bN\b", str(size), line))],
            cwd=folder,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            stdout=subprocess.DEVNULL,
            stderr=errors,
            preexec_fn=lambda: cap(seconds),
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        elapsed = time.perf_counter() - start
        return Outcome(process.returncode, elapsed, usage.ru_maxrss / 1024, errors.read().strip())


def main(program: Path, words: list[str]) -> int:
    chosen = [(line, size) for line, size in stated_limits() if all(w in line for w in words)]
    failures = 0
    print("seconds     MiB  refusal           N  command")
    for line, size in chosen:
        within = attempt(program, line, size, MOST_SECONDS)
        past = attempt(program, line, size + size // 4, MOST_REFUSAL_SECONDS)
        print(
            f"{within.seconds:7.1f} {within.megabytes:7.0f} {past.seconds:8.1f} {size:11,}  {line}",
            flush=True,
        )
        for outcome, expected, what in ((within, 0, "at the limit"), (past, 2, "past the limit")):
            if outcome.status != expected:
                failures += 1
                print(f"  FAILED {what}, with status {outcome.status}: {outcome.message[:200]}")
    return 0 if chosen and failures == 0 else 1


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
