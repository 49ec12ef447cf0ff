"""SST against NASA's Turbulence Modeling Resource. The bands hold CFL3D and FUN3D on like grids."""
import numpy as np
from pytest import approx

SST = "--flow.model sst"
WING = "--mesh.airfoil naca0012 --mesh.size 129x49 --flow.reynolds 3e6"
GAS = f"{WING} --flow.mach 0.3"


def test_the_plate_has_nasas_friction(steadfast, root):
    result = steadfast.run(root / "options/flat-plate-turbulent.ini", SST, "--sst.production vorticity")
    assert 0.00263 < np.interp(0.97008, result.surface["x"], result.surface["cf"]) < 0.00271
    assert result.solution["k"].min() > 0


def test_the_airfoil_example_has_nasas_forces(steadfast, root):
    forces = steadfast.run(root / "options/naca0012-sst.ini").forces
    assert 1.055 < forces["cl"] < 1.095
    assert 0.012 < forces["cd"] < 0.0135


def test_nasas_bump(steadfast, shared):
    grid = shared / "grids/bump_177x81"
    forces = steadfast.run("--mesh.file", grid.with_suffix(".p2dfmt"), "--mesh.map", grid.with_suffix(".nmf"), SST,
                           "--flow.mach 0.2 --flow.reynolds 3e6 --reference.length 1.5").forces
    assert 0.0243 < forces["cl"] < 0.0254
    assert 0.00352 < forces["cd"] < 0.00380


def test_a_liquid_is_the_limit_of_a_slow_gas(steadfast):
    liquid = steadfast.run(WING, SST, "--flow.alpha 4 --flow.fluid incompressible").forces
    gas = steadfast.run(WING, SST, "--flow.alpha 4 --flow.mach 0.1").forces
    assert (liquid["cl"], liquid["cd_viscous"]) == approx((gas["cl"], gas["cd_viscous"]), rel=0.02)


def test_ranks_restarts_and_a_given_lift_find_one_answer(steadfast):
    cold = steadfast.run(GAS, SST, "--flow.alpha 4")
    other = steadfast.run(GAS, "--flow.alpha 4 --flow.model spalart-allmaras")
    for result in (steadfast.run(GAS, SST, "--flow.alpha 4", ranks=2),
                   steadfast.run(GAS, SST, "--flow.alpha 4 --solver.start", other.directory / "solution.h5"),
                   steadfast.run(GAS, SST, f"--flow.lift {cold.forces['cl']}")):
        assert result.forces == approx(cold.forces, abs=1e-7)
    again = steadfast.run(GAS, SST, "--flow.alpha 4 --solver.start", cold.directory / "solution.h5")
    assert again.summary["iterations"] == 0


def test_turbulence_that_runs_away_at_the_nose_is_no_answer(steadfast):
    """NASA's codes give 1.08 and 0.0124 on a fine grid, and the spurious solution has 0.86 and 0.065."""
    forces = steadfast.run("--mesh.airfoil naca0012 --mesh.size 113x33 --flow.model sst --flow.mach 0.15",
                           "--flow.reynolds 6e6 --flow.alpha 10").forces
    assert 1 < forces["cl"] < 1.1 and forces["cd"] < 0.025
