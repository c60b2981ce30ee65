"""Weights for cell averages, and WENO's table and code, which is compiled and run."""

import json
import runpy
import shutil
import subprocess
import unittest
from fractions import Fraction as F

import numpy as np
from program import CommandTest


class CellWeights(CommandTest):
    def test_every_arithmetic(self):
        line, exact = "weights --edges 0..3 --order 0 --at 2", [F(-1, 6), F(5, 6), F(1, 3)]
        self.assertEqual(self.fractions(f"{line} --exact"), [exact])
        self.assert_same_bits(self.array(f"{line} --rounding correct"), [exact])
        np.testing.assert_allclose(self.array(line), np.array([exact], float), rtol=1e-15)
        self.assertLess(abs(self.fractions(f"{line} --digits 40")[0][1] - F(5, 6)), 1e-40)

    def test_files_and_formats(self):
        (self.folder / "grid.csv").write_text("i,x\n0,-1\n1,0\n2,1\n")
        line = "weights --edges-file grid.csv --column x --order 1"
        report = json.loads(self.text(f"{line} --exact --format json"))
        self.assertEqual(report["edges"], ["-1", "0", "1"])
        self.assertEqual((report["accuracy"], report["error_constant"]), (2, "1/12"))
        self.assertIn(r"+ \bar{f}[x, x + h]", self.text(f"{line} --format latex"))
        self.text(f"{line} -o w.npy")
        self.assert_same_bits(np.load(self.folder / "w.npy"), [-1, 1])
        self.text(f"{line} -o w.py")
        self.assertEqual(runpy.run_path(self.folder / "w.py")["d1"]([1, 4], 0.5), 6)
        self.assertIn("d1(const double f[2], double h)", self.text(f"{line} --format c"))
        self.assertIn("intent(in) :: f(2)", self.text(f"{line} --format fortran"))

    def test_refusals(self):
        self.assert_refused("weights --edges 0,2,1 --order 0", "turn back")
        self.assert_refused("weights --edges 0..2 --order 2", "3 cells")
        self.assert_refused("weights --edges 0..2 --order 0 --column x", "--edges-file")
        for other in ("--nodes 0..2", "--accuracy 2", "--degree 1", "--implicit 1", "--plot k.svg"):
            self.assert_refused(f"weights --edges 0..2 --order 0 {other}", "cannot be combined")


class WenoTable(CommandTest):
    def test_jiang_and_shus(self):
        table = json.loads(self.text("weno --accuracy 5 --exact --format json"))
        self.assertEqual(table["ideal"], ["1/10", "3/5", "3/10"])
        self.assertEqual(table["stencils"][2], ["1/3", "5/6", "-1/6"])
        self.assertEqual(table["indicators"][0][0], ["4/3", "-19/6", "11/6"])
        lower = json.loads(self.text("weno --edges 0..5 --at 2 --format json"))
        self.assertEqual(lower["ideal"], [0.3, 0.6, 0.1])
        self.assertIn(r"d_1 &= \frac{3}{5}", self.text("weno --accuracy 5 --format latex"))

    def test_records(self):
        rows = self.text("weno --accuracy 3 --digits 30 --format csv").splitlines()
        self.assertLess(abs(F(rows[1].split(",")[1]) - F(1, 3)), 1e-30)
        self.text("weno --accuracy 3 -o table.npy")
        found = np.load(self.folder / "table.npy")[1]
        self.assert_same_bits(found, [1, 2 / 3, 0.5, 0.5, 1, -1, -1, 1])

    def test_negative_weights_come_with_a_warning(self):
        done = self.call("weno --accuracy 5 --at 0 --exact")
        self.assertIn("-9/80", done.stdout)
        self.assertRegex(done.stderr, "warning: .*negative")

    def test_refusals(self):
        for options, words in {
            "--edges 0,1,1,2": "both 1",
            "--edges 0,2,1,3": "turn back",
            "--edges 0,1": "from 3 to 17",
            "--edges 0..4": "odd",
            "--accuracy 6": "odd",
            "--accuracy 3 --at 0": "do not exist",
            "--accuracy 3 --at 1": "outside the middle cell",
            "--accuracy 3 --blend z": "do not change the table",
            "--accuracy 3 --epsilon 0 --format c": "positive",
            "--accuracy 3 --digits 30 --format c": "in double",
        }.items():
            self.assert_refused(f"weno {options}", words)


def weno_cases():
    """Options, and pairs of averages and the value that they must give."""
    a, b, c, d, e = u = [0.3, -0.2, 0.1, 1.1, 0.9]
    values = np.array([2 * a - 7 * b + 11 * c, 5 * c - b + 2 * d, 2 * c + 5 * d - e]) / 6
    slopes = np.array([a - 4 * b + 3 * c, b - d, 3 * c - 4 * d + e])
    beta = 13 / 12 * np.diff(u, 2) ** 2 + slopes**2 / 4 + 0.01
    for blend, boost in {"jiang-shu": beta**-2, "z": 1 + ((beta[0] - beta[2]) / beta) ** 2}.items():
        value = np.average(values, weights=boost * [1, 6, 3])
        yield f"--accuracy 5 --blend {blend} --epsilon 0.01", [(u, value)]

    for edges, at in (
        (np.arange(18.0), 9),
        (np.arange(1.0, 9) ** 2 / 10, 1.6),
        (np.arange(6.0), 2.5),
    ):
        k = len(edges) // 2
        smooth = np.diff(edges**3) / np.diff(edges)
        step = np.where(np.arange(2 * k - 1) < k, 1.0, 5.0)
        pairs = [(smooth, 3 * at**2), (step * 1e200, 1e200), (step * 1e-200, 1e-200)]
        yield f"--edges {','.join(map(str, edges))} --at {at}", [*pairs, (np.ones(2 * k - 1), 1)]


class WenoCode(CommandTest):
    def check(self, extension, evaluate):
        for options, pairs in weno_cases():
            self.call(f"weno {options} -o weno.{extension}")
            inputs = [[float(value) for value in u] for u, _ in pairs]
            found = evaluate(f"weno{len(inputs[0])}", inputs)
            np.testing.assert_allclose(found, [v for _, v in pairs], rtol=1e-12, err_msg=options)

    def output_of(self, compiler, name, source):
        (self.folder / name).write_text(source)
        subprocess.run([*compiler.split(), name, "-o", "main", "-lm"], cwd=self.folder, check=True)
        return [float(word) for word in subprocess.check_output([self.folder / "main"]).split()]

    @unittest.skipUnless(shutil.which("cc"), "needs a C compiler")
    def test_c(self):
        def evaluate(name, inputs):
            lines = ['#include "weno.c"', "#include <stdio.h>", "int main(void) {"]
            for u in inputs:
                lines.append(f'printf("%.17g ", {name}((double[]){{{", ".join(map(repr, u))}}}));')
            compiler = "cc -std=c99 -Wall -Wextra -Wpedantic -Werror"
            return self.output_of(compiler, "main.c", "\n".join([*lines, "}\n"]))

        self.check("c", evaluate)

    @unittest.skipUnless(shutil.which("gfortran"), "needs a Fortran compiler")
    def test_fortran(self):
        def evaluate(name, inputs):
            lines = [f"use {name}_reconstruction"]
            for u in inputs:
                listed = ", &\n".join(f"{value:.17e}".replace("e", "d") for value in u)
                lines.append(f"print '(es26.17e3)', {name}([{listed}])")
            compiler = "gfortran -std=f2008 -Wall -Wextra -Werror weno.f90"
            return self.output_of(compiler, "main.f90", "\n".join([*lines, "end\n"]))

        self.check("f90", evaluate)

    def test_python(self):
        def evaluate(name, inputs):
            return list(map(runpy.run_path(self.folder / "weno.py")[name], inputs))

        self.check("py", evaluate)


if __name__ == "__main__":
    unittest.main()
