"""Spalart-Allmaras against NASA's Turbulence Modeling Resource. The bands hold CFL3D and FUN3D on like grids."""
import re

import numpy as np
import pytest
from pytest import approx

MODEL = "--flow.model spalart-allmaras"
SMALL = f"{MODEL} --mesh.size 129x49"


def assert_plate(result):
    assert 0.002690 < np.interp(0.97008, result.surface["x"], result.surface["cf"]) < 0.002725
    assert 0.00282 < result.forces["cd"] < 0.00289


def test_the_plate_example_has_nasas_friction_and_eddy_viscosity(steadfast, root):
    result = steadfast.run(root / "options/flat-plate-turbulent.ini")
    assert_plate(result)
    assert result.surface["yplus"].max() < 1
    station = abs(result.solution["x"][0, :-1] - 0.97).argmin()
    assert result.solution["eddy_viscosity"][:, station].max() == approx(208, rel=0.03)


def test_the_airfoil_example_has_nasas_forces(steadfast, root):
    result = steadfast.run(root / "options/naca0012-turbulent.ini")
    assert 1.07 < result.forces["cl"] < 1.11
    assert 0.012 < result.forces["cd"] < 0.0135
    assert result.surface["yplus"].max() < 1
    assert "warning" not in result.stderr


def test_nasas_plate(steadfast, shared):
    grid = shared / "grids/flatplate_137x97"
    assert_plate(steadfast.run("--mesh.file", grid.with_suffix(".p2dfmt"), "--mesh.map", grid.with_suffix(".nmf"),
                               MODEL, "--flow.mach 0.2 --flow.reynolds 5e6 --reference.length 2"))


@pytest.mark.parametrize("grid, flow, cl, cd", [
    ("bump_177x81.p2dfmt", "--flow.mach 0.2 --flow.reynolds 3e6 --reference.length 1.5", (0.0242, 0.0250),
     (0.00355, 0.00390)),
    ("n0012_225-65.p2dfmt", "--flow.mach 0.15 --flow.alpha 10 --flow.reynolds 6e6", (1.07, 1.11), (0.012, 0.0155)),
    ("rae2822_257x97.fmt", "--flow.mach 0.73 --flow.alpha 2.79 --flow.reynolds 6.5e6", (0.77, 0.80), (0.0167, 0.0178)),
])
def test_forces_on_nasas_grids(steadfast, shared, grid, flow, cl, cd):
    path = shared / "grids" / grid
    conditions = ["--mesh.map", path.with_suffix(".nmf")] if grid.startswith("bump") else []
    forces = steadfast.run("--mesh.file", path, *conditions, MODEL, flow, "--scheme.point-vortex false").forces
    assert cl[0] < forces["cl"] < cl[1]
    assert cd[0] < forces["cd"] < cd[1]


@pytest.mark.parametrize("section, mach, alpha, reynolds", [
    ("naca0012", 0.1, 12, 1e6), ("naca2412", 0.5, 6, 3e6), ("naca0012", 0.76, 2, 1e7)])
def test_a_cold_start_finds_one_answer_on_one_rank_and_on_two(steadfast, section, mach, alpha, reynolds):
    case = f"{SMALL} --mesh.airfoil {section} --flow.mach {mach} --flow.alpha {alpha} --flow.reynolds {reynolds}"
    assert steadfast.run(case, ranks=2).forces == approx(steadfast.run(case).forces, abs=1e-7)


def test_a_liquid_is_the_limit_of_a_slow_gas(steadfast):
    case = f"{SMALL} --mesh.airfoil naca0012 --flow.alpha 4 --flow.reynolds 3e6"
    liquid = steadfast.run(case, "--flow.fluid incompressible").forces
    gas = steadfast.run(case, "--flow.mach 0.1").forces
    assert liquid["cl"] == approx(gas["cl"], rel=0.02)
    assert liquid["cd_viscous"] == approx(gas["cd_viscous"], rel=0.02)


def test_a_flow_without_a_steady_state_stalls_and_gives_the_range_of_its_forces(steadfast):
    # The lid's work heats the gas for ever, since no wall lets heat out.
    result = steadfast.run("--mesh.shape cavity --mesh.size 33x33 --flow.model laminar --flow.mach 0.3",
                           "--flow.reynolds 100", expect=3)
    assert re.search(r"stalled.*cl ranged from \S+ to \S+ and cd from", result.summary["reason"])
    assert "The residual is largest in cell" in result.summary["reason"] and "time.step" in result.summary["reason"]
    assert result.summary["reason"] in result.stderr


@pytest.mark.parametrize("flaw, warning", [("--mesh.wall-spacing 3e-4", "y+ reaches"),
                                           ("--mesh.farfield 5 --scheme.point-vortex false", "the far field")])
def test_a_poor_grid_draws_a_warning(steadfast, flaw, warning):
    case = f"{SMALL} --mesh.airfoil naca0012 --flow.mach 0.3 --flow.alpha 6 --flow.reynolds 3e6"
    assert f"warning: {warning}" in steadfast.run(case, flaw).stderr
