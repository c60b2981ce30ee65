"""Today's package has each name that a release exported: check_names.py RELEASED/__init__.py"""

import ast
import sys
from pathlib import Path

import fdweights

(released,) = [
    ast.literal_eval(line.value)
    for line in ast.parse(Path(sys.argv[1]).read_text(encoding="utf-8")).body
    if isinstance(line, ast.Assign) and ast.unparse(line.targets[0]) == "__all__"
]
if lost := sorted(set(released) - set(fdweights.__all__)):
    sys.exit(f"these released names are gone: {', '.join(lost)}")
