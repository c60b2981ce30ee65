"""Prints the system libraries that a module needs, beyond those that every Linux has.

check_libraries.py FOLDER, where FOLDER holds the unpacked or installed package.
"""

import re
import subprocess
import sys
from pathlib import Path

# From the list that the manylinux standard lets a wheel count on.
EVERYWHERE = re.compile(r"lib(c|m|dl|rt|pthread|mvec|z|gcc_s|stdc\+\+)\.so\.")

folder = Path(sys.argv[1]).resolve()
(module,) = folder.glob("fdweights/_core*.so")
listing = subprocess.check_output(["ldd", module], text=True)
for name, place in re.findall(r"(\S+) => (\S+)", listing):
    bundled = place.startswith("/") and Path(place).resolve().is_relative_to(folder)
    if not bundled and not EVERYWHERE.match(name):
        print(name)
