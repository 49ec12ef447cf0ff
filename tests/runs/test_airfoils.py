"""Inviscid and laminar airfoils with default settings, and how the work of `auto` scales."""
import numpy as np
import pytest
from pytest import approx

TRANSONIC = "--flow.mach 0.8 --flow.alpha 1.25"
LAMINAR = "--flow.model laminar --flow.mach 0.5 --flow.reynolds 5000"


def assert_transonic_forces(result):
    # The spread of FLO82, CFL3D and OVERFLOW on fine grids: Vassberg and Jameson, J. Aircraft 47 (2010).
    assert result.summary["residual"] <= 1e-10
    assert 0.338 < result.forces["cl"] < 0.362
    assert 0.0218 < result.forces["cd"] < 0.0234


def assert_laminar_drag_and_separation(result):
    # Swanson and Langer, NASA TM-2016-219003.
    surface = result.surface
    assert result.forces["cd"] == approx(0.05557, rel=0.015)
    assert surface["x"][(surface["cf"] < 0) & (surface["x"] > 0.1)].min() == approx(0.808, abs=0.025)


def test_the_transonic_example_has_the_published_forces(steadfast, root):
    assert_transonic_forces(steadfast.run(root / "options/naca0012-transonic.ini"))


def test_the_laminar_example_has_the_published_drag_and_separation(steadfast, root):
    assert_laminar_drag_and_separation(steadfast.run(root / "options/naca0012-laminar.ini"))


def test_the_transonic_benchmark_is_final_at_the_default_tolerance(steadfast, shared):
    case = ["--mesh.file", shared / "grids/naca0012_o_257x129.p2dfmt", TRANSONIC]
    result = steadfast.run(*case)
    assert_transonic_forces(result)
    further = steadfast.run(*case, "--solver.tolerance 1e-12 --solver.start", result.directory / "solution.h5")
    assert further.summary["iterations"] > 0
    assert further.forces["cl"] == approx(result.forces["cl"], abs=1e-7)


def test_the_laminar_benchmark_has_the_published_drag_and_separation(steadfast, shared):
    grid = shared / "grids/naca0012_laminar_257x97.p2dfmt"
    assert_laminar_drag_and_separation(steadfast.run("--mesh.file", grid, LAMINAR))


def test_inviscid_flow_converges_on_a_grid_made_for_a_boundary_layer(steadfast):
    flow = "--mesh.airfoil naca0012 --mesh.size 129x49 --flow.mach 0.5 --flow.alpha 2"
    thin = steadfast.run(flow, "--mesh.topology c --mesh.wall-spacing 1e-5")
    assert thin.forces["cl"] == approx(steadfast.run(flow).forces["cl"], rel=0.02)
    # The residual that it reports is that of the undamped scheme, so nothing is left to do.
    again = steadfast.run(flow, "--mesh.topology c --mesh.wall-spacing 1e-5 --solver.method line-gauss-seidel",
                          "--solver.start", thin.directory / "solution.h5")
    assert again.summary["iterations"] == 0


@pytest.mark.parametrize("mach", [1.5, 3])
def test_a_bow_shock_stops_the_stream_at_the_pitot_pressure(steadfast, mach):
    result = steadfast.run(f"--mesh.airfoil naca0012 --mesh.size 129x49 --mesh.farfield 10 --flow.mach {mach}")
    rayleigh = (5.76 * mach**2 / (5.6 * mach**2 - 0.8)) ** 3.5 * (2.8 * mach**2 - 0.4) / 2.4
    assert 1 + 0.7 * mach**2 * result.surface["cp"].max() == approx(rayleigh, rel=0.05)


def test_krylov_iterations_hardly_grow_with_the_grid_or_the_ranks(steadfast):
    def iterations(size, ranks=1):
        case = f"--mesh.airfoil naca0012 --mesh.size {size} --flow.mach 0.5 --flow.alpha 2"
        return steadfast.run(case, ranks=ranks).summary["work"]["linear_iterations"]

    fine = iterations("257x129")
    assert fine < 1.5 * iterations("65x33")
    assert iterations("257x129", ranks=4) < 1.5 * fine


def test_a_stream_that_already_solves_the_case_has_converged(steadfast):
    result = steadfast.run("--mesh.shape channel --flow.mach 0.3")
    assert result.summary["iterations"] == 0
    assert np.ptp(result.solution["u"]) < 1e-12
