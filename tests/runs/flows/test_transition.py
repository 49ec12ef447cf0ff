"""Free transition against wind tunnels and the e^N method, and its independence of the way to the solution."""
import numpy as np
import pytest
from pytest import approx

from grids import nodes_of, write_grid

TURBULENT = "--flow.model spalart-allmaras"
FREE = f"{TURBULENT} --flow.transition free"
WING = "--mesh.airfoil naca0012 --mesh.size 129x33 --mesh.farfield 20 --flow.reynolds 2e6"
GAS = f"{WING} --flow.mach 0.3"


@pytest.fixture(scope="module")
def cold(module_steadfast):
    return module_steadfast.run(GAS, FREE, "--flow.alpha 1")


def assert_same(result, other):
    assert result.forces == approx(other.forces, abs=1e-7)
    assert result.summary["transition"] == approx(other.summary["transition"], abs=1e-5)


def test_a_plate_follows_blasius_up_to_the_reynolds_number_that_schubauer_and_skramstad_found(steadfast):
    # NACA Report 909: in a quiet stream transition begins at 2.8e6.
    result = steadfast.run("--mesh.shape plate --mesh.size 137x65 --flow.fluid incompressible --flow.reynolds 3e6",
                           FREE)
    x, cf = result.surface["x"], result.surface["cf"]
    assert np.interp(0.5, x, cf * np.sqrt(3e6 * x)) == approx(0.664, rel=0.03)
    assert result.summary["transition"] == {"upper": approx(2.8e6 / 6e6, rel=0.15), "lower": None}
    assert result.surface["turbulence_index"][x > 1.5] == approx(1, abs=0.05)


def test_the_eppler_387_has_the_measured_bubble(steadfast, shared):
    # McGhee, Walker and Millard, NASA TM 4062, at 2 degrees: separation at 0.43, reattachment at 0.67, cd 0.0118.
    result = steadfast.run("--mesh.airfoil", shared / "airfoils/e387.dat", FREE,
                           "--transition.intensity 0.1 --flow.mach 0.06 --flow.reynolds 2e5 --flow.alpha 2")
    surface = result.surface
    bubble = surface["x"][(surface["cf"] < 0) & (surface["x"] > 0.1)]
    assert bubble.min() == approx(0.43, abs=0.07)  # the model separates late; see docs/verification.md
    assert bubble.max() == approx(0.67, abs=0.04)
    assert result.forces["cd"] == approx(0.0118, rel=0.16)
    assert result.summary["transition"]["lower"] == 1


def test_more_turbulence_in_the_stream_moves_transition_forward(steadfast, cold):
    rough = steadfast.run(GAS, FREE, "--flow.alpha 1 --transition.intensity 0.7").summary["transition"]
    quiet = cold.summary["transition"]
    assert rough["upper"] < quiet["upper"] - 0.1 < quiet["lower"] - 0.2
    assert rough["lower"] < quiet["lower"] - 0.1


def test_a_trip_at_the_nose_gives_the_turbulent_drag_and_a_later_one_less(steadfast):
    places = [0, 0.1, 0.25]
    runs = [steadfast.run(GAS, FREE, f"--transition.upper {x} --transition.lower {x}") for x in places]
    drags = [run.forces["cd"] for run in runs]
    assert drags[0] == approx(steadfast.run(GAS, TURBULENT).forces["cd"], rel=0.03)
    assert drags[0] > drags[1] > drags[2]
    assert [run.summary["transition"]["upper"] for run in runs] == approx(places, abs=0.03)


def test_a_trip_acts_on_its_own_surface_and_only_ahead_of_free_transition(steadfast, cold):
    result = steadfast.run(GAS, FREE, "--flow.alpha 1 --transition.upper 0.9 --transition.lower 0.2")
    assert result.summary["transition"] == approx({**cold.summary["transition"], "lower": 0.2}, abs=0.03)


@pytest.mark.parametrize("angles", ["-1,1", "3,1"])
def test_a_polar_finds_the_cold_answer_from_either_side(steadfast, cold, angles):
    polar = steadfast("polar", GAS, FREE, f"--alpha={angles}")
    assert_same(polar.part("alpha_1"), cold)
    table = polar.table("polar.csv")
    assert table["transition_lower"][-1] == approx(cold.summary["transition"]["lower"], abs=1e-5)
    assert table["dcl_dalpha"] == approx(0.11, rel=0.2)
    before = (polar.directory / "polar.csv").read_text()
    again = steadfast("polar", GAS, FREE, f"--alpha={angles}", out=polar.directory)
    assert "kept from before" in again.stdout
    assert (polar.directory / "polar.csv").read_text() == before


def test_the_slope_of_a_polar_is_that_of_its_lifts_behind_a_bubble_at_the_nose(steadfast):
    table = steadfast("polar", "--mesh.airfoil naca2412 --mesh.size 129x33 --flow.mach 0.15 --flow.reynolds 1e6", FREE,
                      "--alpha=7.999,8,8.001").table("polar.csv")
    assert table["dcl_dalpha"][1] == approx((table["cl"][2] - table["cl"][0]) / 0.002, rel=1e-3)


def test_x_over_c_starts_at_the_end_that_faces_the_stream(steadfast):
    trip = "--transition.lower 0.2"
    original = steadfast.run(GAS, FREE, trip, "--flow.alpha 1")
    mirrored = write_grid(steadfast.folder / "mirrored.p2d", -nodes_of(original).conj())
    result = steadfast.run("--mesh.file", mirrored, FREE, trip, "--flow.reynolds 2e6 --flow.mach 0.3 --flow.alpha 179")
    assert result.forces["cd"] == approx(original.forces["cd"], abs=1e-7)
    assert result.summary["transition"] == approx(original.summary["transition"], abs=1e-4)


def test_a_run_warns_of_bypass_transition_of_long_cells_and_of_a_trip_without_a_wall(steadfast, cold):
    plate = steadfast.run("--mesh.shape plate --mesh.size 35x33 --flow.mach 0.2 --flow.reynolds 5e5", FREE,
                          "--transition.intensity 1.2 --transition.lower 0.1")
    bypass, trip, cells = plate.summary["warnings"]
    assert "bypass" in bypass and "transition.lower has no effect" in trip and "along the wall" in cells
    assert cold.summary["warnings"] == []


def test_two_ranks_and_a_march_find_the_same_answer(steadfast, cold):
    assert_same(steadfast.run(GAS, FREE, "--flow.alpha 1", ranks=2), cold)
    assert_same(steadfast.run(GAS, FREE, "--flow.alpha 1 --solver.method line-gauss-seidel"), cold)


def test_a_run_may_replace_its_own_results(steadfast):
    first = steadfast.run(GAS, FREE, "--transition.upper 0 --transition.lower 0", out="same").forces
    assert steadfast.run(GAS, FREE, "--transition.upper 0.1 --transition.lower 0", out="same").forces != first


def test_a_given_lift_finds_its_angle(steadfast, cold):
    result = steadfast.run(GAS, FREE, f"--flow.lift {cold.forces['cl']}")
    assert result.summary["options"]["flow.alpha"] == approx(1, abs=1e-5)


def test_a_restart_from_another_model_forgets_it(steadfast, cold):
    turbulent = steadfast.run(GAS, TURBULENT, "--flow.alpha 1")
    assert "transition" not in turbulent.summary and "turbulence_index" not in turbulent.surface
    assert_same(steadfast.run(GAS, FREE, "--flow.alpha 1 --solver.start", turbulent.directory / "solution.h5"), cold)
    back = steadfast.run(GAS, TURBULENT, "--flow.alpha 1 --solver.start", cold.directory / "solution.h5")
    assert back.forces == approx(turbulent.forces, abs=1e-7)
    assert {"nu_tilde", "amplification", "log_intermittency", "eddy_viscosity"} < cold.solution.keys()


@pytest.mark.parametrize("options, reason", [
    (f"{TURBULENT} --transition.lower 0.1", "transition.lower: a trip ends a laminar layer"),
    ("--flow.model sst --flow.transition free", "a part of flow.model spalart-allmaras"),
    ("--flow.model laminar --flow.transition free", "a part of flow.model spalart-allmaras"),
    (f"{FREE} --transition.upper 30", "transition.upper")])
def test_transition_is_refused_where_it_has_no_meaning(steadfast, options, reason):
    assert reason in steadfast.run(GAS, options, expect=2).stderr
