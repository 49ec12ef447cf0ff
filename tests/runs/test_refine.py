"""Refinement studies, and the script that makes one for each flux."""
import subprocess
import sys

import numpy as np
import pytest
import steadfast as package

from conftest import PROGRAM

CYLINDER = "--mesh.shape cylinder --mesh.size 65x49 --flow.mach 0.1 --flow.model laminar --flow.reynolds 20"
WING = "--mesh.airfoil naca0012 --mesh.size 65x17 --flow.mach 0.5 --flow.alpha 1.25"


@pytest.fixture(scope="module")
def study(module_steadfast):
    return module_steadfast("refine", CYLINDER, "--levels 3", out="study")


def test_the_finest_value_comes_first_and_equals_a_single_run(study, steadfast):
    estimates = study.json("refine.json")
    assert estimates["cells"] == [[64, 48], [32, 24], [16, 12]]
    assert estimates["cd"]["values"][0] == pytest.approx(steadfast.run(CYLINDER).forces["cd"], abs=1e-7)


def test_the_index_covers_the_distance_to_a_finer_grid(study, steadfast):
    drag = study.json("refine.json")["cd"]
    finer = steadfast.run(CYLINDER, "--mesh.size 129x97").forces["cd"]
    assert abs(finer - drag["values"][0]) < drag["gci"] * drag["values"][0]
    assert drag["error"] == study.part("level_0").summary["error"]["cd"] <= drag["gci"] * drag["values"][0] * (1 + 1e-9)


def test_finer_grids_keep_a_wall_curved_and_extrapolate_to_the_exact_drag(steadfast):
    case = "--mesh.shape cylinder --mesh.size 33x17 --flow.fluid incompressible --mesh.farfield 20"
    study = steadfast("refine", case, "--finer 2")
    assert study.json("refine.json")["cells"] == [[128, 64], [64, 32], [32, 16]]
    x, y = (study.part("level_0").blocks[0][axis][0] for axis in "xy")
    assert np.hypot(x - x[:-1].mean(), y) == pytest.approx(0.5, abs=1e-4)  # the chords of 32 cells are 2.4e-3 inside
    drag = study.json("refine.json")["cd"]
    assert abs(drag["values"][0]) < min(drag["error"], abs(drag["values"][2]) / 8)  # d'Alembert's is 0


def test_mass_flow_and_heat_are_refined_too(steadfast):
    case = "--mesh.shape channel --mesh.size 33x33 --flow.mach 0.2 --flow.model laminar --flow.reynolds 200"
    estimates = steadfast("refine", case, "--boundary.jmin 'wall temperature=1.2'").json("refine.json")
    assert estimates["mass_flow"]["values"][0] == pytest.approx(1, abs=0.01)
    assert estimates["heat"]["values"][0] < -estimates["heat"]["error"] < 0  # a hot wall loses heat


def test_each_grid_starts_from_the_one_before(study):
    assert study.part("level_0").summary["options"]["solver.start"] == str(study.directory / "level_1/solution.h5")


def test_a_repeated_study_keeps_its_grids_on_any_number_of_ranks(study, module_steadfast):
    before = study.json("refine.json")
    again = module_steadfast("refine", CYLINDER, out="study", ranks=2)
    assert again.stdout.count("kept from before") == 3
    assert again.json("refine.json") == before


def test_unconverged_grids_give_no_estimate(steadfast):
    result = steadfast("refine", WING, "--solver.max-iterations 1", expect=3)
    drag = result.json("refine.json")["cd"]
    assert (drag["order"], drag["extrapolated"], drag["gci"]) == (None, None, None)
    assert "not converged" in drag["note"]


def test_changes_within_the_iteration_error_give_no_estimate(steadfast):
    drag = steadfast("refine", WING, "--solver.tolerance 1e-3").json("refine.json")["cd"]
    assert (drag["gci"], drag["asymptotic"]) == (None, False) and "solver.tolerance" in drag["note"]


def test_the_turbulent_plate_extrapolates_to_nasas_drag(steadfast, shared):
    result = steadfast("refine", "--mesh.file", shared / "grids/flatplate_137x97.p2dfmt", "--levels 3",
                       "--flow.model spalart-allmaras --flow.mach 0.2 --flow.reynolds 5e6 --reference.length 2",
                       "--boundary.jmin 'symmetry 1:25, wall 25:137' --boundary.imin inflow --boundary.imax outflow",
                       "--boundary.jmax farfield")
    assert result.json("refine.json")["cd"]["extrapolated"] == pytest.approx(0.002859, rel=0.005)


def test_the_scripted_study_finds_less_drag_in_the_limit_with_each_flux(root, tmp_path):
    done = subprocess.run([sys.executable, root / "scripts/convergence_study.py", "--program", PROGRAM, *WING.split()],
                          cwd=tmp_path, capture_output=True, text=True, check=True)
    rows = [line.split() for line in done.stdout.splitlines()[-3:]]
    assert [row[:2] for row in rows] == [["cd", "roe"], ["cd", "van-leer"], ["cd", "central"]]
    assert all(abs(float(row[3])) < float(row[2]) for row in rows)  # subsonic inviscid flow has no drag


def test_a_grid_that_has_not_converged_has_no_forces_and_one_that_was_not_reached_is_missing(steadfast):
    result = steadfast("refine", WING, "--levels 3 --solver.max-seconds 1e-6", expect=3)
    assert result.json("refine.json")["cl"]["values"] == [None] * 3
    study = package.read(result.directory)
    assert (len(study), study.missing, study.converged.any()) == (1, 2, False)
