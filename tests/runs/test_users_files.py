"""No command removes or replaces an input, or a file that steadfast did not write."""
import gzip
import shutil
import subprocess

import h5py
import pytest

from conftest import PROGRAM, contents

BUMP = "--mesh.shape bump --mesh.size 25x9 --flow.mach 0.5"
WING = "--mesh.airfoil naca2412 --mesh.size 33x9 --flow.mach 0.5"


@pytest.mark.parametrize("command, name", [
    *(("run", name) for name in ("summary.json", "history.csv", "surface.csv", "solution.h5", "solution.xmf")),
    ("run --output.cgns", "solution.cgns"),
    ("polar --alpha 0,1", "polar.csv"), ("polar --alpha 0,1", "alpha_1/history.csv"),
    ("refine --levels 2", "refine.json"), ("refine --levels 2", "level_0/summary.json"),
    ("compare --methods auto,newton", "compare.csv"), ("compare --methods auto,newton", "newton/surface.csv")])
def test_a_users_file_under_the_name_of_a_result_stops_the_command_before_it_solves(steadfast, tmp_path, command, name):
    file = tmp_path / "out" / name
    file.parent.mkdir(parents=True)
    if name.endswith(".h5"):
        h5py.File(file, "w").close()
    else:
        file.write_text("alpha,cl,cd\n2,0.2,0.01\n")
    before = contents(tmp_path)
    assert name in steadfast(*command.split(" ", 1), BUMP, out="out", expect=2).errors[0]
    assert contents(tmp_path) == before


def test_a_users_files_that_are_not_in_the_way_stay(steadfast, tmp_path):
    (tmp_path / "out").mkdir()
    names = ("solution.cgns", "polar.csv", "diverged.h5", ".lock", ".checkpoint", "grid.p2d.partial")
    for name in names:
        (tmp_path / "out" / name).write_text("my own")
    for _ in range(2):
        after = contents(steadfast.run(BUMP, "--output.grid out/grid.p2d", out="out").directory)
        assert all(after[name] == b"my own" for name in names)


def test_our_own_cgns_file_stays_while_it_is_the_grid_and_goes_when_it_is_stale(steadfast):
    cgns = steadfast.run(WING, "--output.cgns", out="out").directory / "solution.cgns"
    before = cgns.read_bytes()
    on_it = "--mesh.file out/solution.cgns --flow.mach 0.4"
    assert "the input" in steadfast.run(on_it, "--output.cgns", out="out", expect=2).errors[0]
    steadfast.run(on_it, out="out")
    steadfast.run(WING, out="out")
    assert cgns.read_bytes() == before
    steadfast.run(WING, "--output.cgns", out="out")
    steadfast.run(WING, out="out")
    assert not cgns.exists()


@pytest.mark.parametrize("name", ["case.ini", "profile.csv", "petsc.options"])
def test_the_grid_is_never_written_over_an_input(steadfast, tmp_path, name):
    (tmp_path / "case.ini").write_text("[boundary]\nimin = inflow file=profile.csv\n")
    (tmp_path / "profile.csv").write_text("y,angle\n0,0\n3,0\n")
    (tmp_path / "petsc.options").write_text("-ksp_type gmres\n")
    before = contents(tmp_path)
    for command in ("mesh", "run"):
        result = steadfast(command, "case.ini -options_file petsc.options", BUMP, f"--output.grid={name}", expect=2)
        assert "would overwrite the input" in result.errors[0] and contents(tmp_path) == before


def test_a_study_does_not_replace_the_solution_that_it_starts_from(steadfast):
    before = contents(steadfast("polar", WING, "--alpha 0,2", out="out").directory)
    result = steadfast("polar", WING, "--flow.mach 0.4 --alpha 0,2 --solver.start out/alpha_2/solution.h5", out="out",
                       expect=2)
    assert "alpha_2/solution.h5" in result.errors[0] and contents(result.directory) == before


def test_a_directory_of_the_first_release_is_still_ours(steadfast, root):
    shutil.copytree(root / "tests/runs/data/format-1/study", steadfast.folder, dirs_exist_ok=True)
    result = steadfast("polar", "case.ini --mach 0.4 --scheme.kappa 0", out="polar")
    assert result.part("mach_0.4").summary["options"]["scheme.kappa"] == 0


@pytest.mark.parametrize("length", [0, 5000])
def test_a_point_whose_solution_is_cut_short_is_solved_again(steadfast, length):
    first = steadfast("polar", WING, "--alpha 0,2", out="out")
    lifts, solution = first.table("polar.csv")["cl"], first.directory / "alpha_2/solution.h5"
    solution.write_bytes(solution.read_bytes()[:length])
    again = steadfast("polar", WING, "--alpha 0,2,4", out="out")
    assert again.stdout.count("kept from before") == 1
    assert again.table("polar.csv")["cl"][:2] == pytest.approx(lifts, abs=1e-7)


def test_a_gzipped_cgns_file_is_read(steadfast, tmp_path):
    first = steadfast.run(WING, "--output.cgns")
    (tmp_path / "wing.cgns.gz").write_bytes(gzip.compress((first.directory / "solution.cgns").read_bytes()))
    assert steadfast.run("--mesh.file wing.cgns.gz --flow.mach 0.5").forces == pytest.approx(first.forces, abs=1e-7)


def test_results_are_written_where_space_cannot_be_reserved(tmp_path):
    in_ramfs = ["unshare", "-rm", "sh", "-c", 'mount -t ramfs none "$0" && "$@"', tmp_path]
    if not shutil.which("unshare") or subprocess.run([*in_ramfs, "true"], capture_output=True).returncode != 0:
        pytest.skip("a ramfs cannot be mounted here")
    case = "--mesh.shape bump --mesh.size 76x17 --flow.mach 0.5 --output.directory"
    subprocess.run([*in_ramfs, PROGRAM, "run", *case.split(), tmp_path], capture_output=True, check=True)
