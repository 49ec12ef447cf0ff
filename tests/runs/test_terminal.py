"""What a user reads on the terminal: help, hints, a look at a grid, and refusals of what is too large."""
import gzip
import re
import resource
import shlex

import numpy as np
import pytest

from grids import write_grid

WING = "--mesh.airfoil naca2412 --mesh.size 65x17 --flow.mach 0.3"
COMMANDS = ["run", "mesh", "polar", "refine", "compare", "cost", "gradient", "optimize", "stability", "plot",
            "options"]


def widest(text):
    return max(len(line) for line in text.splitlines() if "/out" not in line)  # a path is never broken


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_a_short_help_of_its_own(steadfast, command):
    text = steadfast(command, "--help").stdout
    assert f"steadfast {command}" in text.splitlines()[0] and "example" in text.lower()
    assert len(text.splitlines()) < 30 and widest(text) <= 80


@pytest.mark.parametrize("command", COMMANDS[:7])
def test_the_example_in_a_help_runs_and_its_output_fits_80_columns(steadfast, command):
    example = re.search(r"example:\n  steadfast (.*)", steadfast(command, "--help").stdout)[1]
    assert widest(steadfast(*shlex.split(example), "--mesh.size 65x17").stdout) <= 80


def test_the_lists_of_keys_fit_80_columns(steadfast):
    assert widest(steadfast("options").stdout + steadfast("--help").stdout) <= 80


@pytest.mark.parametrize("words, hint", [
    ("solve", "nearest is 'run'"), ("ploar", "nearest is 'polar'"), ("run --flow.aoa 2", "nearest is 'flow.alpha'"),
    ("run --flow.Re 2", "nearest is 'flow.reynolds'"), ("run --flow.wind 2", "'steadfast options' lists")])
def test_a_hint_is_given_only_where_it_is_likely_to_be_right(steadfast, words, hint):
    assert hint in steadfast(*words.split(), expect=2).errors[0]


@pytest.mark.parametrize("values", ["-4:2:16", "4:-2:-4", "-4:1:5"])
def test_a_range_in_matlabs_order_is_refused_with_both_readings(steadfast, values):
    for command, words in [("polar", f"--alpha={values}"), ("sweep", f"--vary flow.alpha={values}")]:
        [error] = steadfast(command, WING, words, expect=2).errors
        assert "first:last:step" in error and "first:step:last" in error


@pytest.mark.parametrize("values, angles", [("0:5:2", [0, 2, 4]), ("1:1:1", [1]), ("0:2:2", [0, 2])])
def test_a_short_range_in_our_order_is_solved(steadfast, values, angles):
    assert steadfast("polar", WING, f"--alpha={values}").table("polar.csv")["alpha"].tolist() == angles


@pytest.mark.parametrize("line", ["flow.mach = ", "mesh.shape = ", "mesh.airfoil = ", "boundary.imin = ", ""])
def test_a_huge_bad_value_is_not_echoed_whole(steadfast, tmp_path, line):
    grid = "" if line.startswith("mesh") else "mesh.shape = bump\n"
    (tmp_path / "case.ini").write_text(grid + line + "x" * 900_000)
    assert len(steadfast.run("case.ini", expect=2).stderr) < 500


def test_a_grid_without_conditions_is_shown_and_drawn(steadfast, tmp_path):
    write_grid(tmp_path / "duct.p2d", np.add.outer(1j * np.linspace(0, 1, 5), np.linspace(3, 0, 9)))
    text = steadfast("mesh", "--mesh.file duct.p2d --boundary.jmin 'wall 1:4' --picture duct.png").stdout
    for line in ("9x5 nodes", "jmin: wall 1:4, no condition 4:9", "imin runs from (3, 0) to (3, 1), on the right",
                 "jmax runs from (3, 1) to (0, 1), at the top"):
        assert line in text
    assert (tmp_path / "duct.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("case", [
    "run --mesh.airfoil naca0012 --mesh.size 20000x4000", "run --mesh.shape bump --mesh.size 1000000x5",
    "run --mesh.shape bump --mesh.size 3000x3000 --solver.method runge-kutta",
    "run --mesh.airfoil naca0012 --mesh.size 1025x513 --solver.method hybrid",
    "run --mesh.airfoil naca0012 --mesh.size 1025x513 -pc_type lu",
    "mesh --mesh.airfoil naca0012 --mesh.size 3000000x5",
    "polar --alpha 0,1 --mesh.airfoil naca0012 --mesh.size 1025x769", "run --mesh.file large.gz",
    "run --mesh.file endless.gz"])
def test_what_is_too_large_is_refused_at_once_with_the_memory_that_it_needs(steadfast, tmp_path, case):
    for name, header in {"large.gz": b"1\n9000 9000\n", "endless.gz": b"1\n3 3\n"}.items():
        if name in case:  # 3 GiB, in members of 1 MiB
            (tmp_path / name).write_bytes(gzip.compress(header) + 3072 * gzip.compress(b"0.5 " * 2**18))
    began = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = steadfast(*case.split(" ", 1), "--flow.mach 0.5", expect=2,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9)))
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert re.search(r"needs? (about )?[\d.]+ GB of memory", result.errors[0])
    assert ended.ru_utime + ended.ru_stime - began.ru_utime - began.ru_stime < 2


@pytest.mark.parametrize("rows, doubt", [("0,1.2\n3000,1.2", "in the grid's unit"), ("0,111000\n3,111000", "pascals")])
def test_a_profile_in_physical_units_is_refused(steadfast, tmp_path, rows, doubt):
    (tmp_path / "rake.csv").write_text("y,total-pressure\n" + rows)
    assert doubt in steadfast("mesh", "--mesh.shape bump --boundary.imin 'inflow file=rake.csv'", expect=2).stderr
