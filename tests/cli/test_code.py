"""Stencils by name, and as code, which is compiled and run. Expected values are closed forms."""

import re
import shutil
import subprocess
import unittest
from fractions import Fraction as F

from program import CommandTest

X, H = 0.75, 0.5


def power(degree, order, x):
    """The derivative of x^degree."""
    return x**degree if order == 0 else degree * power(degree - 1, order - 1, x) if degree else 0


# Options, order, nodes, derivatives at each, a degree that is exact, and the left-hand side.
FORMULAS = [
    ("--accuracy 4", 2, range(-2, 3), 1, 5, {0: 1}),
    ("--nodes -0.3,0.1,1.7,2 --at 0.4", 1, [-0.3, 0.1, 1.7, 2], 1, 3, {0.4: 1}),
    ("--nodes 0..3 --at 1/2", 0, range(4), 1, 3, {0.5: 1}),
    ("--nodes -1..1 --multiplicity 5", 3, range(-1, 2), 5, 9, {0: 1}),
    ("--nodes -3..3 --digits 40", 6, range(-3, 4), 1, 7, {0: 1}),
    ("--nodes -1..1 --implicit -1,1", 2, range(-1, 2), 1, 5, {0: 1, -1: 0.1, 1: 0.1}),
]


class Textbook(CommandTest):
    def test_the_accuracy_and_the_bias_choose_the_nodes(self):
        for options, expected in {
            "--order 2 --accuracy 4": "-1/12 4/3 -5/2 4/3 -1/12",
            "--order 1 --accuracy 1": "-1 1",
            "--order 1 --accuracy 2 --bias 1": "-3/2 2 -1/2",
            "--order 1 --accuracy 3 --bias -1": "1/6 -1 1/2 1/3",
            "--order 2 --accuracy 2 --bias 2": "2 -5 4 -1",
            "--order 1 --accuracy 4 --at 1/2": "1/24 -9/8 9/8 -1/24",
        }.items():
            weights = [F(word) for word in expected.split()]
            self.assertEqual(self.fractions(f"weights {options} --exact"), [weights])
            self.assert_same_bits(self.array(f"weights {options}"), [weights])

    def test_refusals(self):
        self.assert_refused("weights --order 1", "--grid or --accuracy")
        self.assert_refused("weights --order 1 --accuracy 2 --nodes 0..2", "chooses the nodes")
        self.assert_refused("weights --order 1 --accuracy 2 --bias 2", "from -1 to 1")
        self.assert_refused("weights --order 1 --nodes 0..2 --bias 1", "needs --accuracy")
        self.assert_refused("matrix --order 1 --nodes 0..2 --format c", "the weights command")
        self.assert_refused("weights --order 2 --nodes 0,1e-200,2e-200 --exact -o a.c", "range")


class Code(CommandTest):
    def cases(self, extension):
        """Saves each formula. Gives its file, name, arguments, and the value that it must have."""
        for k, (options, order, nodes, data, degree, left) in enumerate(FORMULAS):
            file = f"stencil{k}.{extension}"
            self.text(f"weights --order {order} {options} -o {file}")
            samples = [[power(degree, d, X + z * H) for z in nodes] for d in range(data)]
            value = sum(a * power(degree, order, X + z * H) for z, a in left.items())
            yield file, f"d{order}", samples, [H] if order > 0 else [], value

    def assert_prints(self, compiler, source, value):
        subprocess.run(
            [*compiler.split(), source, "-o", "main", "-lm"], cwd=self.folder, check=True
        )
        found = float(subprocess.check_output([self.folder / "main"]))
        self.assertAlmostEqual(found / value, 1, places=11)

    @unittest.skipUnless(shutil.which("cc"), "needs a C compiler")
    def test_c(self):
        for file, name, samples, h, value in self.cases("c"):
            arrays = ["(double[]){" + ", ".join(map(repr, row)) + "}" for row in samples]
            call = f"{name}({', '.join([*arrays, *map(repr, h)])})"
            (self.folder / "main.c").write_text(
                f'#include <stdio.h>\n#include "{file}"\n'
                f'int main(void) {{ printf("%.17g", {call}); }}\n'
            )
            self.assert_prints("cc -std=c99 -Wall -Wextra -pedantic -Werror", "main.c", value)

    @unittest.skipUnless(shutil.which("gfortran"), "needs gfortran")
    def test_fortran(self):
        for file, name, samples, h, value in self.cases("f90"):
            arrays = ["[" + ", &\n".join(f"{y:.17e}_8" for y in row) + "]" for row in samples]
            arguments = ", &\n".join([*arrays, *(f"{x}_8" for x in h)])
            (self.folder / "main.f90").write_text(
                f"include '{file}'\nuse {name}_stencil\nprint *, {name}({arguments})\nend\n"
            )
            self.assert_prints("gfortran -std=f2008 -Wall -Werror", "main.f90", value)

    def defined(self, line):
        names = {}
        exec(self.text(f"weights {line} --format python"), names)
        return names

    def test_python(self):
        for file, name, samples, h, value in self.cases("py"):
            names = {}
            exec((self.folder / file).read_text(), names)
            self.assertAlmostEqual(names[name](*samples, *h) / value, 1, places=11)

    def test_code_keeps_every_bit(self):
        # The second has fractions too long to divide in double.
        for line in ("--order 1 --nodes 0,0.1,0.37", "--order 1 --nodes 0..30"):
            rounding = "--rounding correct" if "30" in line else ""
            expected = self.array(f"weights {line} {rounding}")[0]
            self.assert_same_bits(self.defined(line)["d1_weights"], expected)

    def test_the_error_term_is_stated(self):
        for language in ("c", "fortran", "python"):
            code = self.text(f"weights --order 2 --accuracy 4 --format {language}")
            self.assertIn("-1/90 h^4 f^(6)(x)", code)

    def test_latex(self):
        for options, expected in {
            "--order 2 --accuracy 2": r"f''(x) = \frac{1}{h^{2}} \left( f(x - h) - 2 f(x)"
            r" + f(x + h) \right) - \frac{1}{12} h^{2} f^{(4)}(x) + \cdots",
            "--order 1 --nodes -1..1 --implicit -1,1": r"f'(x) + \frac{1}{4} f'(x - h)"
            r" + \frac{1}{4} f'(x + h) = \frac{1}{h} \left( -\frac{3}{4} f(x - h)"
            r" + \frac{3}{4} f(x + h) \right) + \frac{1}{120} h^{4} f^{(5)}(x) + \cdots",
            "--order 0 --nodes 0,1e-30": "f(x) = f(x)",
        }.items():
            found = re.sub(r"\s+", " ", self.text(f"weights {options} --format latex"))
            self.assertEqual(found, rf"\[ {expected} \] ")

    def test_no_text_of_the_user_reaches_the_code(self):
        (self.folder / "named.csv").write_text("note,*/ x\na,-1\nb,0\nc,1\n")
        for language in ("c", "fortran", "python", "latex"):
            line = f"weights --order 1 --format {language}"
            found = self.text(f"{line} --nodes-file named.csv --column '*/ x'")
            self.assertEqual(found, self.text(f"{line} --nodes -1..1"))
