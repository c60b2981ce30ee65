"""Run the commands of a release's manual: check_commands.py RELEASE PATH/TO/fdweights

A command must print what that manual shows. A refusal must have the same status and cause, but the
advice that follows the cause may improve, and so may an estimate of the time.
"""

import importlib
import re
import sys
from pathlib import Path

REFUSAL = "fdweights: error: "


def cause(message: str) -> list[str]:
    return re.sub(r"about \d+ s", "some time", message.partition(";")[0]).split()


def main(release: Path, program: Path) -> int:
    sys.path.insert(0, str(release / "tests" / "docs"))
    runner = importlib.import_module("run_commands")
    word_for_word = runner.failure

    def failure(command: str, shown: str, scratch: Path) -> str | None:
        problem = word_for_word(command, shown, scratch)
        refused_alike = (
            problem and shown.startswith(REFUSAL) and cause(problem) == cause(f"exit 2: {shown}")
        )
        return None if refused_alike else problem

    runner.failure = failure
    return runner.main(program)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]).resolve()))
