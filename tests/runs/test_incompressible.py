"""Incompressible flows against exact solutions and published results."""
import numpy as np
import pytest
from grids import centres_of
from pytest import approx

# Ghia, Ghia and Shin, J. Comput. Phys. 48 (1982), Re 400: u along x = 0.5 and v along y = 0.5.
GHIA_U = {0.0547: -0.08186, 0.1719: -0.24299, 0.2813: -0.32726, 0.5: -0.11477, 0.7344: 0.16256, 0.9531: 0.55892}
GHIA_V = {0.0625: 0.18360, 0.2266: 0.30203, 0.5: 0.05186, 0.8047: -0.38598, 0.8594: -0.44993, 0.9531: -0.19254}
HIEMENZ_SHEAR = 1.2325877  # f''(0) of the similarity solution

fluxes = pytest.mark.parametrize("flux", ["central", "roe"])


def centre_lines(result):
    """(y, u) and (x, v) of a cavity with an even number of cells."""
    flow, centres = result.solution, centres_of(result)
    middle = slice(len(centres) // 2 - 1, len(centres) // 2 + 1)
    return (centres[:, 0].imag, flow["u"][:, middle].mean(axis=1)), (centres[0].real, flow["v"][middle].mean(axis=0))


@fluxes
def test_the_cavity_at_re_1000_has_the_extrema_of_botella_and_peyret(steadfast, root, flux):
    result = steadfast.run(root / "options/cavity.ini", "--mesh.size 129x129 --flow.reynolds 1000 --scheme.flux", flux)
    (_, u), (_, v) = centre_lines(result)
    assert [u.min(), v.max(), v.min()] == approx([-0.3885698, 0.3769447, -0.5270771], rel=0.015)


@pytest.mark.parametrize("method", ["auto", "newton"])
def test_the_cavity_at_re_400_follows_ghia(steadfast, root, method):
    result = steadfast.run(root / "options/cavity.ini", "--solver.method", method)
    for line, published in zip(centre_lines(result), (GHIA_U, GHIA_V)):
        assert np.interp(list(published), *line) == approx(list(published.values()), abs=0.015)


@fluxes
def test_hiemenz_flow_tends_to_the_similarity_solution_at_second_order(steadfast, root, flux):
    def error(size):
        surface = steadfast.run(root / "options/hiemenz.ini", f"--mesh.size {size} --scheme.flux {flux}").surface
        return np.sqrt(np.mean((surface["cf"] - 2 * HIEMENZ_SHEAR * abs(surface["x"]) / np.sqrt(400))**2))

    assert np.log2(error("49x25") / error("97x49")) > 1.8


@fluxes
def test_channel_flow_tends_to_poiseuilles_at_second_order(steadfast, flux):
    def error(size):
        result = steadfast.run("--mesh.shape channel --mesh.length 2 --flow.fluid incompressible --flow.model laminar",
                               f"--flow.reynolds 50 --boundary.imin 'inflow profile=parabolic' --scheme.flux {flux}",
                               "--mesh.size", size)
        flow, centres = result.solution, centres_of(result)
        return np.array([np.sqrt(np.mean((flow[name] - exact)**2)) for name, exact in (
            ("u", 6 * centres.imag * (1 - centres.imag)), ("pressure", 12 / 50 * (2 - centres.real)))])

    assert min(np.log2(error("33x33") / error("65x65"))) > 1.8


@pytest.mark.parametrize("fluid", ["compressible", "incompressible"])
def test_the_inviscid_cylinder_tends_to_the_pressure_of_potential_flow(steadfast, root, fluid):
    def error(size):
        surface = steadfast.run(root / "options/cylinder-euler.ini", "--solver.method newton --mesh.size", size,
                                "--flow.fluid", fluid).surface
        return np.sqrt(np.mean((surface["cp"] - (1 - 4 * (surface["y"] / 0.5)**2))**2))

    coarse, fine = error("67x33"), error("99x49")
    assert coarse < 0.1 and fine < coarse / 1.5  # Cp spans 4; the rear stagnation point collects the wall's entropy


@pytest.mark.parametrize("reynolds, least, most", [(20, 1.98, 2.12), (40, 1.48, 1.60)])
def test_the_viscous_cylinder_has_the_drag_of_the_literature(steadfast, root, reynolds, least, most):
    assert least < steadfast.run(root / "options/cylinder-viscous.ini", "--flow.reynolds", reynolds).forces["cd"] < most


def test_the_cylinder_has_that_drag_on_nasas_grid_too(steadfast, root, shared):
    result = steadfast.run(root / "options/cylinder-viscous.ini", "--flow.reynolds 40 --mesh.file",
                           shared / "grids/cyl_129x81.fmt")
    assert 1.48 < result.forces["cd"] < 1.60


def test_the_lift_of_a_cascade_is_the_momentum_that_it_turns(steadfast, root):
    result = steadfast.run(root / "options/cascade.ini", "--flow.alpha 10 --mesh.size 81x49")
    flow, forces, angle = result.solution, result.forces, np.radians(10)
    leaving = np.sum((flow["u"] * flow["v"])[:, -1] * np.diff(flow["y"][:, -1]))
    across = forces["cl"] * np.cos(angle) + forces["cd"] * np.sin(angle)
    assert across == approx(2 * (np.cos(angle) * np.sin(angle) - leaving), rel=0.02)


def test_the_turbulent_channel_follows_the_law_of_the_wall(steadfast, root):
    result = steadfast.run(root / "options/channel-turbulent.ini")
    surface, column = result.surface, -6
    friction_speed = np.sqrt(surface["cf"][surface["side"] == "jmin"][column] / 2)
    height = centres_of(result)[:, column].imag * friction_speed * 1.6e6
    speed = result.solution["u"][:, column] / friction_speed
    sublayer, logarithmic = height < 3, (height > 50) & (height < 500)
    assert sublayer.any() and speed[sublayer] == approx(height[sublayer], rel=0.01)
    assert logarithmic.any() and speed[logarithmic] == approx(np.log(height[logarithmic]) / 0.41 + 5.0, rel=0.03)


def test_a_fluid_at_rest_has_converged(steadfast):
    summary = steadfast.run("--mesh.shape cavity --flow.fluid incompressible --flow.model euler").summary
    assert (summary["converged"], summary["iterations"], summary["options"]["mesh.size"]) == (True, 0, "65x65")
