"""The differentiate command, against closed forms and Savitzky and Golay's table."""

import json
import re
import shutil
import unittest

import numpy as np
from program import CommandTest

LINE = "differentiate --data-file data.csv"
UNEVEN = np.array([0, 0.5, 1.5, 2, 3, 4.5, 4.75, 6, 8])


class Differentiate(CommandTest):
    def save(self, x, y):
        rows = "".join(f"{float(a)!r},ok,{float(b)!r}\n" for a, b in zip(x, y, strict=True))
        (self.folder / "data.csv").write_text("Time,note,Height\n" + rows)

    def derivative(self, x, y, options=""):
        self.save(x, y)
        header, *rows = self.text(f"{LINE} {options} --format csv").splitlines()
        self.assertEqual(header, "x,derivative")
        table = np.loadtxt(rows, delimiter=",")
        self.assert_same_bits(table[:, 0], x)
        return table[:, 1]

    def test_polynomials_are_exact_up_to_the_ends_either_way(self):
        for x in (UNEVEN, UNEVEN[::-1]):
            for options, power, exact in (
                ("", 2, 2 * x),
                ("--accuracy 4", 4, 4 * x**3),
                ("--order 2 --accuracy 3", 4, 12 * x**2),
                ("--order 3 --width 6", 5, 60 * x**2),
                ("--order 2 --width 7 --degree 3", 3, 6 * x),
            ):
                found = self.derivative(x, x**power, options)
                np.testing.assert_allclose(found, exact, atol=1e-11, rtol=1e-12, err_msg=options)

    def test_the_worst_error_falls_at_the_stated_order(self):
        errors = []
        for count in (40, 80):
            x = np.linspace(1, 2, count) ** 2
            errors.append(abs(self.derivative(x, np.exp(x), "--accuracy 4") - np.exp(x)).max())
        self.assertAlmostEqual(np.log2(errors[0] / errors[1]), 4, delta=0.3)

    def test_a_spike_gives_the_weights_of_savitzky_and_golay(self):
        x = np.arange(13.0)
        for order, weights in ((0, np.array([-3, 12, 17, 12, -3]) / 35), (1, (2 - x[:5]) / 10)):
            found = self.derivative(x, x == 6, f"--order {order} --width 5 --degree 2")
            np.testing.assert_allclose(found[4:9], weights, atol=1e-15, rtol=0)

    def test_columns_go_by_name_or_number_in_any_kind_of_file(self):
        for options in ("--x TIME --y height", "--x 1 --y 3"):
            found = self.derivative(UNEVEN, 4 * UNEVEN, options)
            np.testing.assert_allclose(found, 4, rtol=1e-14)
        found = self.derivative([0, 4, 8], [0, 1, 2])
        np.testing.assert_allclose(found, 0.25, rtol=1e-14)
        swapped = json.loads(self.text(f"{LINE} --x height --y time --format json"))
        self.assertEqual(swapped, [{"x": x, "derivative": 4} for x in range(3)])
        np.save(self.folder / "data.npy", [[0, 1], [2, 7]])
        (self.folder / "data.json").write_text('{"t": [0, 2], "v": [1, 7]}')
        for name in ("data.npy", "data.json"):
            self.text(f"differentiate --data-file {name} -o out.npy")
            self.assert_same_bits(np.load(self.folder / "out.npy"), [[0, 3], [2, 3]])

    def test_bad_data_are_refused_with_their_line(self):
        for text, words in (
            ("t,v\n0,1\n1,\n2,3", "line 3: an empty entry"),
            ("t,v\n0,\n1,2\n2,3", "line 2: an empty entry"),
            ("t,note,v\n,a,1\n1,b,2\n2,c,3", "line 2: an empty entry"),
            ("t,v\nlost,1\n1,2\n2,3", "line 2: 'lost'"),
            ("t,v\n1 s,1\n2 s,2", "holds no numbers; choose another"),
            ("t,v\n0,1\n,2\n2,3", "line 3: an empty entry"),
            ("t,v\n0,1\n1,NaN\n2,3", "line 3: 'NaN'"),
            ("t,v\n0,1\n1\n2,3", "line 3: '1' has 1 entry"),
            ("t,v\n0,1\n\n1,2\n1,3", "line 5: x is 1, as at line 4"),
            ("t,v\n0,1\n2,2\n1,3", "line 4: x turns back"),
            ("t,u\n0,1\n1,2", "choose from 't', 'u'"),
        ):
            self.assert_refused("differentiate --data-file - --x t --y v", words, input=text)
        line = "differentiate --data-file -"
        self.assert_refused(line, "('t', 'u', 'v'); choose two", input="t,u,v\n0,1,2\n1,2,3")
        self.assert_refused(f"{line} --x 1 --y 1", "the same column", input="0 1\n1 2")

    def test_the_advice_for_each_slip_works(self):
        self.save(UNEVEN, UNEVEN)
        for kept, slip in (
            ("--order 2", "--width 2"),
            ("--order 2 --width 5", "--degree 1"),
            ("--degree 3", "--width 3"),
            ("--degree 2", ""),
            ("", "--width 10"),
            ("", "--width 30 --degree 20"),
            ("--order 2", "--accuracy 8"),
            ("", "--order 9"),
        ):
            remedy = self.call(f"{LINE} {kept} {slip}", 2).stderr.split(";")[1]
            advice = re.findall(r"--\w+ \d+", remedy)
            self.assertTrue(advice, remedy)
            self.call(f"{LINE} {kept} {' '.join(advice)}")
        self.assert_refused(f"{LINE} --accuracy 2 --width 3", "leave one out")
        self.assert_refused(f"{LINE} --x time", "--y")
        self.assertIn("--width and --degree", self.call(f"{LINE} --order 0").stderr)

    def test_work_that_would_take_long_is_refused_at_once(self):
        np.save(self.folder / "long.npy", np.column_stack([np.arange(20000.0)] * 2))
        self.assert_refused("differentiate --data-file long.npy --width 9000", "narrower window")

    @unittest.skipUnless(shutil.which("gnuplot"), "plots need gnuplot")
    def test_a_long_plot_is_small_and_keeps_its_spike(self):
        x = np.arange(20000.0)
        self.save(x, 900.0 * (x == 12345))
        self.text(f"{LINE} --plot data.svg -o out.npy")
        picture = (self.folder / "data.svg").read_text()
        self.assertIn("Derivative of Height with respect to Time", picture)
        self.assertRegex(picture, r">\s*900<")
        self.assertLess(len(picture), 200_000)

    def test_dates_are_written_as_they_were_read_and_the_table_names_the_unit(self):
        table = 'day,y\n"Feb 27, 2024",0\n"Feb 28, 2024",1\n"Mar 1, 2024",9\n'
        line = "differentiate --data-file - --order 2 --per Day"
        self.assertIn("derivative per day^2", self.text(line, input=table))
        self.assertIn(
            'x,derivative\n"Feb 27, 2024",', self.text(f"{line} --format csv", input=table)
        )
        self.text(f"{line} -o out.npy", input=table)
        np.testing.assert_allclose(
            np.load(self.folder / "out.npy")[0], [19780 * 86400, 2], rtol=1e-15
        )

    def test_time_stamps_keep_their_digits_both_ways(self):
        line = "differentiate --data-file -"
        for start, unit in (("170000000000000000", 1), ("1700000000.00000000", 1e9)):
            stamps = [f"{start}{k}" for k in (1, 2, 4)]
            table = "".join(f"{stamp} {stamp[-1]}\n" for stamp in stamps)
            records = json.loads(self.text(f"{line} --format json", input=table), parse_float=str)
            self.assertEqual([str(record["x"]) for record in records], stamps)
            np.testing.assert_allclose([float(r["derivative"]) for r in records], unit, rtol=1e-15)
            self.assertIn("rounded", self.call(f"{line} -o out.npy", input=table).stderr)

    def test_gaps_and_repeats_go_on_request(self):
        np.save(self.folder / "log.npy", [[0, 0], [1, 0], [1, 2], [2, np.nan], [3, -999], [4, 16]])
        line = "differentiate --data-file log.npy --missing -999"
        self.assert_refused(line, "entry 4: 'nan' stands for a missing y")
        self.assertIn("--repeats average", self.call(f"{line} --gaps skip", 2).stderr)
        done = self.call(f"{line} --gaps skip --repeats average --format csv")
        self.assertIn("2 of 6 rows", done.stderr)
        found = np.loadtxt(done.stdout.splitlines()[1:], delimiter=",")
        np.testing.assert_allclose(found, [[0, 0], [1, 2], [4, 8]], atol=1e-14)

    @unittest.skipUnless(shutil.which("gnuplot"), "plots need gnuplot")
    def test_a_plot_of_dates_has_a_time_axis(self):
        table = "".join(f"{year}-06-01,{year % 7}\n" for year in range(1960, 2020))
        self.text("differentiate --data-file - --per year --plot data.svg", input=table)
        picture = (self.folder / "data.svg").read_text()
        self.assertIn("derivative per year", picture)
        self.assertGreater(len(re.findall(r">\s*19[6-9]\d<", picture)), 3)
        self.assertNotRegex(picture, r"e\+0[89]")
