"""Walls, inlets and generated ducts mean what they say, at any scale of speed."""
import numpy as np
import pytest
from pytest import approx

from grids import centres_of, ring, write_grid

LIQUID = "--flow.fluid incompressible --flow.model laminar"


def box(steadfast, length=2, height=1):
    x, y = np.meshgrid(np.linspace(0, length, 17), np.linspace(0, height, 17))
    return write_grid(steadfast.folder / "box.p2d", x + 1j * y)


def test_a_plate_has_the_drag_of_blasius_on_its_own_length(steadfast):
    result = steadfast.run("--mesh.shape plate --mesh.size 69x49 --flow.model laminar --flow.mach 0.2",
                           "--flow.reynolds 1e5")
    assert result.forces["cd"] == approx(1.328 / np.sqrt(2e5), rel=0.02)


@pytest.mark.parametrize("words", ["--flow.reynolds 3e6", "--boundary.jmin 'wall temperature=1.1'"])
def test_what_needs_viscosity_is_refused_without_a_model(steadfast, words):
    case = "--mesh.airfoil naca2412 --mesh.size 33x9 --flow.mach 0.2"
    assert "laminar, spalart-allmaras or sst" in steadfast.run(case, words, expect=2).errors[0]
    assert "no effect" in steadfast.run(case, words, "--flow.model euler").summary["warnings"][0]


@pytest.mark.parametrize("seed, case, key, model, reynolds", [
    (1, "--mesh.shape cavity --mesh.size 25x25", "jmax 'wall", "laminar", 1000),
    (2, "--mesh.shape channel --mesh.size 17x17 --flow.geometry axisymmetric", "imin 'inflow", "laminar", 200),
    (3, "--mesh.shape channel --mesh.size 17x41", "imin 'inflow", "spalart-allmaras", 1e5),
    (4, "--mesh.shape channel --mesh.size 17x41", "imin 'inflow", "sst", 1e5)])
def test_the_unit_of_speed_changes_nothing(steadfast, seed, case, key, model, reynolds):
    def scaled(speed):
        result = steadfast.run(case, f"--flow.fluid incompressible --flow.model {model}",
                               f"--flow.reynolds {reynolds / speed} --boundary.{key} speed={speed}'")
        return np.append(result.solution["u"] / speed, result.forces["cd"] / speed**2)

    speed = 10**np.random.default_rng(seed).uniform(-2, 0)
    assert scaled(100 * speed) == approx(scaled(speed), abs=1e-6)


@pytest.mark.parametrize("fluid", [LIQUID, "--flow.model laminar --flow.mach 0.2"])
def test_a_fluid_turns_rigidly_round_a_slip_wall(steadfast, fluid):
    grid = write_grid(steadfast.folder / "ring.p2d", ring(np.linspace(0.5, 1, 17), 64))
    heat = "" if fluid == LIQUID else "temperature=1"
    result = steadfast.run("--mesh.file", grid, fluid, "--flow.reynolds 10 --reference.x 0 --boundary.jmin slip-wall",
                           f"--boundary.jmax 'wall speed=1 {heat}'")
    speed = np.hypot(result.solution["u"], result.solution["v"]) / (1 if fluid == LIQUID else 0.2)
    assert speed == approx(np.abs(centres_of(result)), rel=0.01)
    assert [wall["cm"] for wall in result.summary["boundaries"]] == approx([0, 0], abs=0.01)
    assert not result.summary["warnings"]


def test_a_slip_wall_draws_no_warning_of_its_y_plus(steadfast):
    result = steadfast.run("--mesh.shape bump --mesh.size 25x49 --flow.model spalart-allmaras --flow.mach 0.3",
                           "--flow.reynolds 1e6")
    assert not result.summary["warnings"] and not result.surface["cf"][result.surface["side"] == "jmax"].any()


def test_friction_is_that_of_poiseuille_in_both_legs_of_a_bend(steadfast):
    radii = np.linspace(2.5, 1.5, 17)[:, None]
    leg = np.linspace(-6, 0, 19)
    nodes = np.hstack([leg[:-1] - 1j * radii, -1j * radii * np.exp(1j * np.linspace(0, np.pi, 25)),
                       leg[-2::-1] + 1j * radii])
    result = steadfast.run("--mesh.file", write_grid(steadfast.folder / "bend.p2d", nodes), LIQUID,
                           "--flow.reynolds 20 --boundary.imin 'inflow profile=parabolic' --boundary.imax outflow",
                           "--boundary.jmin wall --boundary.jmax wall")
    assert result.surface["cf"][np.abs(result.surface["x"] + 4) < 0.5] == approx(12 / 20, rel=0.02)
    assert not result.summary["warnings"]


def test_an_inlet_that_the_stream_would_not_enter_points_into_its_duct(steadfast):
    result = steadfast.run("--mesh.file", box(steadfast), LIQUID, "--flow.reynolds 20 --boundary.jmax inflow",
                           "--boundary.jmin outflow --boundary.imin wall --boundary.imax wall")
    assert result.solution["v"].mean() == approx(-1, rel=0.01) and not result.summary["warnings"]


@pytest.mark.parametrize("columns, row", [("total-pressure", "3"), ("mach", "1.3579"),
                                          ("total-pressure,pressure", "3,1"), ("total-pressure,mach", "3,1.3579")])
def test_a_supersonic_inlet_has_the_state_of_its_profile(steadfast, columns, row):
    (steadfast.folder / "rake.csv").write_text(f"y,{columns}\n0,{row}\n1,{row}\n")
    flow = steadfast.run("--mesh.file", box(steadfast), "--flow.mach 2 --boundary.imin 'inflow file=rake.csv'",
                         "--boundary.imax outflow --boundary.jmin wall --boundary.jmax wall").solution
    assert flow["mach"] == approx(np.sqrt(5 * (3**(1 / 3.5) - 1)), rel=1e-3)
    assert flow["pressure"] == approx(1 / 1.4, rel=1e-3)


@pytest.mark.parametrize("mach", [0.99, 1.02])
def test_the_mach_number_of_a_cascade_is_that_of_its_exit(steadfast, mach):
    inlet = steadfast.run("--mesh.shape cascade --mesh.size 33x13 --flow.mach", mach).summary["boundaries"][0]
    assert inlet["condition"] == "inflow" and inlet["total_pressure"] == approx((1 + 0.2 * mach**2)**3.5, rel=1e-3)


@pytest.mark.parametrize("geometry, area, friction", [("planar", 1, 12), ("axisymmetric", np.pi / 4, 16)])
def test_a_duct_of_gas_passes_the_flow_that_was_asked_for(steadfast, geometry, area, friction):
    result = steadfast.run("--mesh.shape channel --mesh.size 33x25 --mesh.length 20 --flow.model laminar",
                           "--flow.mach 0.1 --flow.reynolds 100 --flow.geometry", geometry)
    assert result.summary["boundaries"][1]["mass_flow"] == approx(area, rel=1e-6)
    assert result.surface["cf"][np.abs(result.surface["x"] - 18) < 1] == approx(friction / 100, rel=0.02)


def test_a_far_field_lets_the_same_flow_into_a_duct_with_and_without_the_low_mach_scaling(steadfast):
    """Its Riemann invariant ties the rise of the pressure to the fall of the speed, by the impedance."""
    for mach in (0.149, 0.151):
        result = steadfast.run("--mesh.file", box(steadfast), "--flow.mach", mach, "--boundary.imin farfield",
                               "--boundary.imax 'outflow pressure=1.011' --boundary.jmin wall --boundary.jmax wall")
        assert result.solution["u"] == approx(mach - 0.011 / 1.4, rel=2e-3)


def test_a_wall_key_leaves_a_cascade_periodic(steadfast):
    text = steadfast("mesh", "--mesh.shape cascade --flow.model laminar --flow.mach 0.3 --flow.reynolds 500",
                     "--boundary.jmin 'wall temperature=0.83'").stdout
    assert "1:17 to jmax 1:17, wall 17:49 temperature=0.83, periodic 49:65" in " ".join(text.split())


def test_the_results_name_the_flux_that_ran(steadfast):
    slow, fast = (steadfast.run("--mesh.airfoil naca2412 --mesh.size 33x9 --scheme.flux hllc --flow.mach", mach)
                  for mach in (0.1, 0.3))
    assert [result.summary["options"]["scheme.flux"] for result in (slow, fast)] == ["roe", "hllc"]


@pytest.mark.parametrize("inlet", ["inflow angle=0", "inflow total-temperature=1.1"])
def test_a_channel_passes_that_flow_through_an_inlet_of_the_users(steadfast, inlet):
    result = steadfast.run("--mesh.shape channel --mesh.size 17x17 --flow.model laminar --flow.mach 0.1",
                           f"--flow.reynolds 100 --boundary.imin '{inlet}'")
    assert result.summary["boundaries"][1]["mass_flow"] == approx(1, rel=1e-6)


def test_a_static_pressure_that_a_subsonic_inlet_cannot_hold_is_reported(steadfast):
    result = steadfast.run("--mesh.file", box(steadfast), "--flow.mach 0.5 --boundary.imin 'inflow pressure=1.1'",
                           "--boundary.imax outflow --boundary.jmin wall --boundary.jmax wall")
    assert "was not met" in result.summary["warnings"][0]


@pytest.mark.parametrize("length", [1, 3])
def test_the_drag_of_a_cone_is_its_pressure_coefficient(steadfast, length):
    """Taylor and Maccoll's equation gives 0.1045."""
    forces = steadfast.run("--mesh.shape cone --mesh.size 49x33 --flow.mach 2 --mesh.length", length).forces
    assert forces["cd"] == approx(0.1045, rel=0.02)


@pytest.mark.parametrize("height", [1.2, 1.6, 2.5])
def test_an_ellipse_across_the_stream_has_no_moment(steadfast, height):
    circles = ring(np.geomspace(0.5, 20, 21), 32)
    grid = write_grid(steadfast.folder / "ellipse.p2d", circles.real + 1j * height * circles.imag + 3j)
    result = steadfast.run("--mesh.file", grid, LIQUID, "--flow.reynolds 5")
    assert result.summary["options"]["reference.length"] == approx(height) and abs(result.forces["cm"]) < 1e-7


def test_the_forces_on_a_body_in_a_tunnel_are_its_own(steadfast):
    circle = ring([0.5], 32)[0]
    square = 3 * circle / np.maximum(abs(circle.real), abs(circle.imag))
    grid = write_grid(steadfast.folder / "tunnel.p2d", circle + np.linspace(0, 1, 17)[:, None]**2 * (square - circle))
    result = steadfast.run("--mesh.file", grid, LIQUID, "--flow.reynolds 10 --boundary.jmin wall --boundary.jmax",
                           "'outflow 1:5, wall 5:13, inflow 13:21, wall 21:29, outflow 29:33'")
    body, *walls = (entry["cd"] for entry in result.summary["boundaries"] if "cd" in entry)
    assert result.forces["cd"] == approx(body) and min(walls) > 0.1


def test_a_body_that_barely_spins_has_the_friction_of_one_at_rest(steadfast):
    still, spinning = (steadfast.run("--mesh.shape cylinder --mesh.size 33x21", LIQUID, "--flow.reynolds 20",
                                     f"--boundary.jmin 'wall speed={speed}'").surface["cf"] for speed in (0, 0.001))
    assert spinning == approx(still, abs=0.01)


@pytest.mark.parametrize("alpha", [45, 90])
def test_the_friction_of_a_cylinder_turns_with_its_stream(steadfast, alpha):
    level, turned = (steadfast.run("--mesh.shape cylinder --mesh.size 65x21", LIQUID, "--flow.reynolds 20",
                                   "--flow.alpha", angle).surface["cf"] for angle in (0, alpha))
    assert np.sort(turned) == approx(np.sort(level), abs=1e-6)


def test_a_flow_that_parts_at_a_wall_is_not_separated(steadfast):
    assert not steadfast.run("--mesh.shape stagnation", LIQUID, "--flow.reynolds 100").summary["warnings"]
