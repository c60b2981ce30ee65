"""The slips that a person makes: each is put right, or gets advice that works."""

import os
import re
import shlex
import shutil
import unittest
from pathlib import Path

import numpy as np
from program import CommandTest

WEIGHTS = "weights --nodes -1..1 --order 1"
MATRIX = "matrix --grid chebyshev --points 5 --order 1"
needs_gnuplot = unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")


class Words(CommandTest):
    def test_other_spellings_mean_the_same(self):
        for typed, meant in {
            "Grid --grid Chebyshev_Gauss --points 3 --format CSV": None,
            "matrix --grid FOURIER --points 4 --period 2 --order 1 --rounding Correct": None,
            "compare --grid Legendre,EQUISPACED --points 4 --order 1 --method All": None,
            "invert --example RandN --seed 2 --terms 3": None,
            "deflate --polynomial 2,-3,1 --root 1 --direction Forward": None,
            "help grid": "grid --help",
            "grid --grid fourier --points 1e1": "grid --grid fourier --points 10",
            f"{WEIGHTS} --format py": f"{WEIGHTS} --format python",
        }.items():
            self.assertEqual(self.text(typed), self.text(meant or typed.lower().replace("_", "-")))

    def test_a_mistyped_word_gets_the_likely_one(self):
        for line, words in {
            "wieghts": "try weights",
            "--order 2 weights": "the command comes first",
            "weights --nodes -1..1 --oder 1": "try --order;",
            "weights --nodes -1..1 -order 1": "--order, with two hyphens",
            "weights --nodes -1..1 \u2013order 1": "try --order;",
            "weights --nodes -1..1 order 1": "try --order;",
            "weights --file x --order 1": "--nodes-file",
            f"{WEIGHTS} --width 3": "goes with matrix",
            "weights --nodes -1 0 1 --order 1": "'0' is one word too many for --nodes",
            f"{WEIGHTS} --exact yes": "--exact takes no value",
            "grid --grid fourier 5": "its own option",
            "grid --nodes -1:1": "-2..2",
            f"grid --nodes {shlex.quote(__file__)}": "give it to --nodes-file",
            "invert --series-file 1,2 --terms 3": "give numbers to --series",
            "grid nodes.csv": "needs the name of an option",
            "weights --nodes --order 1": "--nodes needs a value",
            f"{WEIGHTS} --format": "--format needs a value",
            f"{WEIGHTS} -o --exact": "-o needs a value",
            f"{WEIGHTS} --plot -o a.csv": "--plot needs a value",
        }.items():
            self.assert_refused(line, words)
        self.assertEqual(list(self.folder.iterdir()), [])


class Destinations(CommandTest):
    def test_an_input_is_never_replaced(self):
        nodes = self.folder / "x.csv"
        nodes.write_text("0\n1\n3\n")
        (self.folder / "here").symlink_to(".")
        (self.folder / "soft.svg").symlink_to(nodes)
        os.link(nodes, self.folder / "hard.csv")
        for line in (
            "grid --nodes-file x.csv -o here/./x.csv",
            "matrix --order 1 --nodes-file soft.svg -o hard.csv",
            "weights --order 1 --nodes-file x.csv --plot soft.svg",
            "compare --order 1 --nodes 0..2 --matrix-file x.csv -o x.csv",
            "invert --terms 2 --series-file x.csv -o x.csv",
        ):
            self.assert_refused(line, "would be lost")
        with nodes.open() as redirected:
            line = "grid --nodes-file - -o x.csv"
            self.assert_refused(line, "would be lost", input=None, stdin=redirected)
        self.assertEqual(nodes.read_text(), "0\n1\n3\n")

    def test_a_picture_and_a_result_need_a_file_each(self):
        (self.folder / "link").symlink_to("q.svg")
        for output in ("q.svg", "./q.svg", "link"):
            self.assert_refused(f"{WEIGHTS} --plot q.svg -o {output}", "the same file")

    def test_an_extension_tells_the_truth(self):
        self.assert_refused(f"{MATRIX} -o a.npy --format csv", "end it in .csv")
        self.assert_refused(f"{MATRIX} -o a.txt --format npy", "end it in .npy")
        self.assert_refused(f"{WEIGHTS} -o a.png", "--plot")
        for name in ("a.txt", "a.dat", "a.CSV"):
            self.text(f"{MATRIX} -o {name} --format csv")

    def test_a_table_in_a_file_keeps_every_digit(self):
        self.text(f"{MATRIX} -o D.txt")
        with (self.folder / "redirected").open("w") as file:
            self.call(MATRIX, stdout=file)
        for name in ("D.txt", "redirected"):
            self.assert_same_bits(np.loadtxt(self.folder / name), self.array(MATRIX))


class Remarks(CommandTest):
    def assert_remark(self, line, words):
        remark = self.call(line).stderr
        self.assertIn(words, remark, line)
        return remark

    def test_options_without_effect(self):
        self.assert_refused("compare --points 5 --scale 2", "hermite or laguerre")
        self.assert_refused("compare --nodes 0..3 --scale 2", "--scale")
        self.assert_refused(f"{MATRIX} --width 5 --bias 1", "leave out --bias")
        self.assert_refused(f"{MATRIX} --closure sbp", "--accuracy")
        for arithmetic in ("--exact", "--digits 5"):
            self.assert_remark(f"{WEIGHTS} --method welfert {arithmetic}", "can be left out")
        line = "compare --grid hermite --points 6 --order 1 --format csv"
        self.assertNotEqual(self.call(line).stdout, self.call(f"{line} --scale 3").stdout)

    def test_extrapolation_by_default(self):
        for arithmetic in ("", "--exact", "--digits 5"):
            line = f"weights --nodes 100..104 --order 1 {arithmetic}"
            advice = re.findall(r"--at \d+", self.assert_remark(line, "outside the nodes"))
            self.assertEqual(advice, ["--at 102", "--at 0"])
            for option in advice:
                self.text(f"{line} {option}")

    def test_polynomial_weights_on_a_grid_for_others(self):
        for grid in ("fourier", "hermite", "laguerre", "sinc"):
            self.assert_remark(f"weights --grid {grid} --points 5 --order 1", "polynomial")

    def test_lost_digits_without_bounds(self):
        self.assert_remark("invert --example exp --terms 40 --no-bounds", "fewer than 8 digits")
        self.text("invert --example cos --terms 40 --no-bounds")
        # (x - 1/1000)(1 + x + ... + x^5), taken apart from its small end.
        line = "deflate --polynomial -0.001,0.999,0.999,0.999,0.999,0.999,1 --root 0.001"
        self.assert_remark(f"{line} --direction forward --no-bounds", "fewer than 8 digits")
        self.text(f"{line} --no-bounds")

    @needs_gnuplot
    def test_pseudozero_sets_that_do_not_show(self):
        line = "pseudozeros --plot p.svg --polynomial"
        self.assert_refused(f"{line} 1,-2,1", "nothing is drawn")
        self.assert_remark(f"{line} 0,1", "no pseudozero set")
        remarks = self.assert_remark(f"{line} 2,-3,1 --levels 1e-12,0.9", "1e-12 is too small")
        self.assertIn("0.9 fills the picture", remarks)


class Limits(CommandTest):
    def test_long_work_is_refused_at_once(self):
        for line in (
            "grid --grid legendre --points 1000 --digits 100000",
            "matrix --grid chebyshev --points 20000 --order 2 --format mtx",
            "matrix --grid chebyshev --points 2000 --order 2 --digits 1000",
            "matrix --grid equispaced --points 2000 --order 2 --exact",
            "matrix --grid chebyshev --points 2000 --order 500 --rational 3",
            "matrix --nodes 1..1000 --order 1 --at 1..1000000",
            "weights --grid chebyshev --points 2000 --order 2 --digits 100000",
            "weights --nodes 1..2000 --order 2 --at 1e-999 --exact",
            "compare --points 5000",
            "invert --example exp --terms 2000 --exact --time-limit 1",
        ):
            self.assert_refused(line, "past the limit", timeout=60)

    def test_the_manual_states_the_limits_that_time_sets(self):
        page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
        rows = re.findall(r"^\| `(.*)` \| ([\d,]+) \| time \|", page, re.MULTILINE)
        self.assertTrue(rows)
        for line, stated in rows:
            most = int(stated.replace(",", ""))
            if "band.mtx" in line:
                # Its time is linear, so a sixtieth of the file shows the same.
                line, most = f"{line} --time-limit 1", most // 60
            more = most + most // 4 if most < 24_000 else 30_000
            if "band.mtx" in line:
                self.call(f"matrix --nodes 1..{more} --order 2 --width 5 -o band.mtx")
            message = self.call(line.replace("N", str(more)), status=2, timeout=20).stderr
            found = int(re.search(r"at most (\d+)", message)[1])
            self.assertAlmostEqual(found / most, 1, delta=0.1, msg=line)

    def test_both_remedies_work(self):
        # Nothing reaches a disk here, so this is far quicker than its estimate.
        line = "matrix --order 0 --grid fourier --format npy -o /dev/null --time-limit"
        message = self.call(f"{line} 1 --points 12000", status=2).stderr
        most, seconds = re.search(r"at most (\d+) nodes, or --time-limit (\d+)", message).groups()
        self.text(f"{line} 1 --points {most}")
        self.text(f"{line} {seconds} --points 12000")
