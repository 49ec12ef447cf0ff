"""Flows whose solution is known."""
import numpy as np
import pytest
from grids import centres_of, joukowski, write_grid
from pytest import approx


@pytest.mark.parametrize("flux", ["roe", "van-leer", "central", "hllc"])
def test_a_ramp_turns_the_stream_through_the_oblique_shock_of_theory(steadfast, flux):
    # NACA Report 1135, Mach 2 and 10 degrees: a shock at 39.31 degrees, with p2/p1 = 1.7066 and M2 = 1.6405.
    result = steadfast.run(f"--mesh.shape wedge --mesh.size 65x49 --flow.mach 2 --scheme.flux {flux}")
    surface, flow, centres = result.surface, result.solution, centres_of(result)
    assert 1 + 2.8 * surface["cp"][(surface["side"] == "jmin") & (surface["x"] > 0.4)] == approx(1.7066, rel=0.005)
    behind = (centres.real > 0.7) & (abs(np.angle(centres, deg=True) - 22) < 5)
    assert flow["mach"][behind] == approx(1.6405, rel=0.005)
    shock = centres[abs(1.4 * flow["pressure"][:, -5] - 1.35).argmin(), -5]
    assert np.angle(shock, deg=True) == approx(39.31, abs=1)  # a cell


@pytest.mark.parametrize("options", ["--flow.mach 0.2", "--flow.mach 0.2 --scheme.viscous thin-layer",
                                     "--flow.mach 0.2 --scheme.flux hllc", "--flow.fluid incompressible"])
def test_a_laminar_plate_has_the_friction_of_blasius(steadfast, options):
    surface = steadfast.run("--mesh.shape plate --mesh.size 69x49 --flow.model laminar --flow.reynolds 1e5",
                            options).surface
    middle = (surface["x"] > 0.2) & (surface["x"] < 1.5)
    assert surface["cf"][middle] * np.sqrt(1e5 * surface["x"][middle]) == approx(0.6641, rel=0.015)


CENTRE = -0.1 + 0.05j
KUTTA_LIFT = 2 * np.pi * abs(1 - CENTRE) * np.sin(np.radians(4) - np.angle(1 - CENTRE))
potential_flows = pytest.mark.parametrize("fluid, lift", [
    ("--flow.fluid incompressible", KUTTA_LIFT),
    ("--flow.mach 0.2", KUTTA_LIFT / np.sqrt(1 - 0.2**2))], ids=["incompressible", "Prandtl-Glauert"])


def joukowski_forces(steadfast, cells, farthest, options):
    grid = write_grid(steadfast.folder / "joukowski.xyz", joukowski(CENTRE, cells, farthest))
    return steadfast.run("--mesh.file", grid, "--flow.alpha 4 --reference.length 4 --reference.x -1", options).forces


@potential_flows
def test_a_joukowski_section_tends_to_the_lift_of_potential_flow_and_no_drag(steadfast, fluid, lift):
    coarse, fine = (joukowski_forces(steadfast, cells, 1000, fluid) for cells in (64, 128))
    assert (4 * fine["cl"] - coarse["cl"]) / 3 == approx(lift, rel=0.007)  # the far field still takes 0.2%
    assert abs(fine["cd"]) < coarse["cd"] / 3.5


@potential_flows
def test_the_point_vortex_restores_the_lift_that_a_near_far_field_takes(steadfast, fluid, lift):
    assert joukowski_forces(steadfast, 128, 20, fluid + " --scheme.point-vortex false")["cl"] < 0.98 * lift
    assert joukowski_forces(steadfast, 128, 20, fluid)["cl"] == approx(lift, rel=0.005)
