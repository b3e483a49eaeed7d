"""mlopt-gallery as a user runs it. Usage: program_test.py PATH-OF-THE-PROGRAM"""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

PROGRAM = sys.argv.pop()


def run(line: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAM, *line.split()], capture_output=True, text=True, check=False)


class ProgramTest(unittest.TestCase):
    def test_describes_itself(self) -> None:
        for line, expected in [("--help", "--size N"), ("--list", "lambda=6.8"), ("--options", "gradient_rtol"),
                               ("bratu --size 9 --check", "agree"), ("bratu --size=9 --statistics", "work"),
                               ("bratu --size 9 --hessian hv --stencil", "f, g and Hv"),
                               ("bratu --size 9 --hessian gradient --no-grid", "f and g on the finest"),
                               ("bratu --size 9 --hessian entries", "entries on every level")]:
            with self.subTest(line):
                done = run(line)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn(expected, done.stdout)

    def test_shows_the_log_unless_quiet(self) -> None:
        loud, quiet = run("surface --size 31"), run("surface --size 31 --quiet")
        self.assertIn("f = 1.0897067988", quiet.stdout)
        self.assertEqual(len(quiet.stdout.splitlines()), 2)
        self.assertGreater(len(loud.stdout.splitlines()), 4)

    def test_an_early_stop_has_its_own_exit_status(self) -> None:
        self.assertEqual(run("surface --size 31 --random 1 --finest-only max_iterations=1").returncode, 1)

    def test_names_what_is_wrong(self) -> None:
        for line, expected in [
            ("", "name a problem"), ("sphere", "no problem 'sphere'"), ("bratu --size", "a value"),
            ("bratu --size 0", "at least 1"), ("bratu --size 3x", "'3x'"), ("bratu --size 3x3x3", "not 3"),
            ("bratu --size 9999999999", "too large"), ("bratu --sise 3", "--sise"), ("bratu 31", "'31'"),
            ("bratu --hessian some", "'some'"), ("bratu --set mu=1", "lambda"),
            ("bratu --set lambda=nan", "between"),
            ("bratu --save u.png", ".npy or .vtk"), ("bratu --size 3 metod=rmtr", "metod"),
            ("two-wells --size 3", "must be 2"), ("two-wells --save u.vtk", "no mesh"),
            (f"bratu --size 3 --save {PROGRAM}/u.npy", "cannot write"), ("bratu --quiet=1", "takes no value"),
        ]:
            with self.subTest(line):
                done = run(line)
                self.assertEqual(done.returncode, 2)
                self.assertIn(expected, done.stderr)
                self.assertNotIn("f = ", done.stdout)

    def test_saved_files_hold_the_solution(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            run(f"poisson2d --size 12x7 --save {folder}/u.npy --save {folder}/u.vtk").check_returncode()
            run(f"elasticity --size 4x5 --save {folder}/fields.npy").check_returncode()
            u = np.load(f"{folder}/u.npy")
            heading, data = Path(f"{folder}/u.vtk").read_bytes().split(b"LOOKUP_TABLE default\n")
            self.assertEqual(np.load(f"{folder}/fields.npy").shape, (7, 5, 2))
        self.assertEqual(u.shape, (7, 12))
        padded = np.pad(u, 1)
        laplacian = 13**2 * np.diff(padded, 2, axis=1)[1:-1] + 8**2 * np.diff(padded, 2, axis=0)[:, 1:-1]
        np.testing.assert_allclose(laplacian, -8, rtol=1e-3)
        self.assertIn(b"DIMENSIONS 12 7 1\n", heading)
        np.testing.assert_array_equal(np.frombuffer(data[:-1], ">f8"), u.ravel())


if __name__ == "__main__":
    unittest.main()
