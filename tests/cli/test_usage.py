"""The help, and what the command refuses."""

import re
import subprocess

from program import PROGRAM, CommandTest

WEIGHTS = "weights --nodes 0..4 --order 1"
MATRIX = "matrix --nodes 0..4 --order 1"
FOURIER = "matrix --grid fourier --points 8 --order 1"
HERMITE = "matrix --grid hermite --points 8 --order 1"


class Usage(CommandTest):
    def test_each_help_ends_with_a_true_example(self):
        listed = self.text("--help").partition("Commands:")[2].partition("\n\n")[0]
        commands = re.findall(r"^  (\w+) ", listed, re.MULTILINE)
        self.assertLessEqual({"grid", "weights", "matrix"}, set(commands))
        (self.folder / "fdweights").symlink_to(PROGRAM)
        for command in ["", *commands]:
            examples = self.text(f"{command} --help").split("\n$ ")[1:]
            self.assertTrue(examples, command)
            for example in examples:
                line, _, shown = example.partition("\n")
                script = f'PATH="$PWD:$PATH"; {line}'
                printed = subprocess.check_output(["sh", "-c", script], cwd=self.folder, text=True)
                if shown.strip():
                    self.assertEqual(printed.rstrip(), shown.rstrip(), line)

    def test_bad_usage_is_refused_with_its_cause(self):
        for line, words in {
            "": "no command",
            "wieghts": "choose from compare, grid, weights",
            "grid": "needs --nodes, --nodes-file or --grid",
            "grid --grid gauss --points 3": "legendre-lobatto",
            "grid --grid chebyshev": "needs --points",
            "grid --grid chebyshev --points 2.5": "whole number",
            "grid --grid chebyshev --points 3 --interval 1": "two numbers",
            "grid --grid chebyshev --points 3 --interval 1,1": "interval",
            "grid --grid chebyshev --points 3 --exact": "not fractions",
            "grid --grid hermite --points 3 --scale 0": "positive",
            "grid --grid hermite --points 3 --scale 1e-320": "out of the range",
            "weights --nodes 0..4": "needs --order",
            "weights --nodes 0,x --order 1": "--nodes, entry 2: 'x'",
            "weights --nodes 0..30000 --order 1": "limit of 30000",
            "weights --nodes 0..2000 --order 1 --exact": "limit of 2000",
            f"{WEIGHTS} --order 2": "given 2 times",
            f"{WEIGHTS} --frob": "'--frob' is not an option",
            f"{WEIGHTS} --at 1,2": "use the matrix command",
            f"{WEIGHTS} --method best": "welfert-negative-sum",
            f"{WEIGHTS} --rounding up": "standard or correct",
            f"{WEIGHTS} --digits 100001": "from 1 to 100000",
            f"{WEIGHTS} --multiplicity 1,2": "multiplicit",
            f"{WEIGHTS} --format xml": "table, csv, json, mtx, npy, c, fortran, python or latex",
            f"{WEIGHTS} -o w.xlsx": "give --format",
            f"{WEIGHTS} --plot w.gif": ".svg, .png or .pdf",
            f"{MATRIX} --rational 5": "degree",
            f"{MATRIX} --width 3 --period 4": "period",
        }.items():
            self.assert_refused(line, words)

    def test_no_option_is_ignored(self):
        for start, additions in {
            WEIGHTS: [
                "--grid chebyshev",
                "--points 5",
                "--interval 0,1",
                "--column x",
                "--scale 2",
                "--exact --digits 5",
                "--digits 5 --rounding correct",
                "--format npy --exact",
                "--multiplicity 2 --implicit 1",
                "--implicit 1 --method welfert",
                "--degree 2 --method welfert",
                "--degree 2 --implicit 1",
            ],
            MATRIX: [
                "--period 9",
                "--bias 1",
                "--width 3 --accuracy 2",
                "--width 3 --rational 1",
                "--accuracy 2 --method welfert",
                "--rational 1 --method welfert",
            ],
            FOURIER: [
                "--method welfert",
                "--rational 1",
                "--exact",
                "--digits 5 --at 1",
                "--period 1 --interval 0,1",
            ],
            HERMITE: ["--method welfert", "--exact", "--rounding correct"],
        }.items():
            for addition in additions:
                self.assert_refused(f"{start} {addition}", re.findall(r"--\w+", addition)[-1])

    def test_a_method_earns_a_warning_only_where_it_loses_digits(self):
        for command in ("matrix", "weights --at 1"):
            line = f"{command} --grid chebyshev --points 49 --order"
            self.text(f"{line} 2 --method welfert")
            self.text(f"{line} 16")
            warning = self.call(f"{line} 16 --method welfert").stderr
            self.assertRegex(warning, r"\Afdweights: warning: welfert keeps none .*\n\Z")
