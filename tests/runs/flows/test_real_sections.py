"""Sections as users bring them: blunt, flapped, mistyped, or on a grid in other units."""
import numpy as np
import pytest
from pytest import approx

from grids import centres_of, joukowski, nodes_of, write_grid

TURBULENT = "--flow.model spalart-allmaras --flow.mach 0.15 --flow.reynolds 1e6 --flow.alpha 4 --mesh.size 129x49"


def section(path, thickness, base, change=lambda points: points):
    """A symmetric four-digit section, thickened linearly to a base."""
    x = (1 + np.cos(np.linspace(0, np.pi, 41))) / 2
    y = 5 * thickness * (0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4) + base * x / 2
    np.savetxt(path, change(np.vstack([np.c_[x, y], np.c_[x, -y][-2::-1]])), fmt="%.6f")
    return path


@pytest.mark.parametrize("topology", ["o", "c"])
def test_a_flat_back_is_kept_and_the_flow_recirculates_behind_it(steadfast, tmp_path, topology):
    result = steadfast.run("--mesh.airfoil", section(tmp_path / "flat.dat", 0.3, 0.15), TURBULENT,
                           "--mesh.topology", topology)
    wall = result.solution["y"][0][np.abs(result.solution["x"][0] - 1) < 1e-9]
    assert (wall.min(), wall.max()) == approx((-0.075, 0.075))
    behind = centres_of(result)
    in_the_lee = (np.abs(behind.real - 1.04) < 0.02) & (np.abs(behind.imag) < 0.02)
    assert result.solution["u"][in_the_lee].mean() < 0
    assert result.forces["cl"] == approx(2 * np.pi * np.radians(4), rel=0.25)  # thin-airfoil theory, roughly
    assert ["may be unstable" in warning for warning in result.summary["warnings"]] == [True]  # such a base sheds


@pytest.mark.parametrize("base, words, kept", [
    (0.002, "--flow.model laminar --flow.reynolds 1000", True), (0.012, "", False),
    (0.002, "--mesh.trailing-edge blunt", True),
    (0.05, "--flow.model laminar --flow.reynolds 1000 --mesh.trailing-edge closed", False)])
def test_a_base_is_kept_in_viscous_flow_unless_the_key_says_otherwise(steadfast, tmp_path, base, words, kept):
    result = steadfast("mesh", "--mesh.airfoil", section(tmp_path / "a.dat", 0.12, base), words)
    assert ("was kept" in result.stdout, "was closed" in result.stdout) == (kept, not kept)


@pytest.mark.parametrize("hinge, angle", [(0.7, 5), (0.85, -8)])
def test_a_flap_on_a_thin_section_lifts_as_glauert_found(steadfast, hinge, angle):
    result = steadfast.run("--mesh.airfoil naca0004 --flow.fluid incompressible --mesh.flap", hinge,
                           "--mesh.flap-angle", angle)
    theta = np.arccos(1 - 2 * hinge)
    # A thickness of 4% adds about 3% to the lift.
    assert result.forces["cl"] == approx(1.03 * 2 * (np.pi - theta + np.sin(theta)) * np.radians(angle), rel=0.03)


def test_a_doubt_about_the_shape_reaches_the_terminal_and_the_summary(steadfast, tmp_path):
    file = section(tmp_path / "a.dat", 0.12, 0, lambda points: points * [-1, 1])
    result = steadfast.run("--mesh.airfoil", file, "--mesh.size 65x17 --flow.mach 0.3", expect=None)
    assert result.stderr.count("reversed") == 1 and "reversed" in result.summary["warnings"][0]
    assert "reversed" in steadfast("mesh", "--mesh.airfoil", file).stderr


def test_the_forces_vary_smoothly_as_a_base_grows(steadfast, tmp_path):
    runs = [steadfast.run("--mesh.airfoil", section(tmp_path / "a.dat", 0.12, base), TURBULENT).forces
            for base in (0, 0.005, 0.0099, 0.0101, 0.02)]
    for name in ("cl", "cd"):
        sharp, thin, below, above, thick = (forces[name] for forces in runs)
        assert above == approx(below, rel=0.005) and thin == approx((sharp + below) / 2, rel=0.02)
        assert sharp < below < thick


@pytest.mark.parametrize("short", [slice(1, None), slice(-1)])
@pytest.mark.parametrize("base", [0, 0.001])
def test_a_missing_last_point_makes_no_slanted_base(steadfast, tmp_path, short, base):
    whole, cut = (steadfast.run("--mesh.airfoil", section(tmp_path / "a.dat", 0.12, base, change), TURBULENT).forces
                  for change in (lambda points: points, lambda points: points[short]))
    assert cut["cl"] == approx(whole["cl"], rel=0.005)


def test_a_base_gives_an_inviscid_flow_no_drag(steadfast, tmp_path):
    file = section(tmp_path / "a.dat", 0.12, 0.015)
    assert abs(steadfast.run("--flow.mach 0.2 --flow.alpha 4 --mesh.airfoil", file).forces["cd"]) < 3e-4


@pytest.mark.parametrize("shape", ["cascade", "half-airfoil"])
def test_an_h_grid_keeps_the_sides_of_a_blunt_section(steadfast, tmp_path, shape):
    result = steadfast.run("--flow.model laminar --flow.mach 0.3 --flow.reynolds 500 --mesh.shape", shape,
                           "--mesh.section", section(tmp_path / "a.dat", 0.12, 0.02))
    x, y = result.solution["x"][0], result.solution["y"][0]
    assert y[(x > 0.9) & (x < 1 - 1e-6)].min() > 0.01


@pytest.mark.parametrize("seed, base, flow", [
    (1, 0, "--flow.mach 0.7 --flow.model euler"), (2, 0.01, "--flow.mach 0.3 --flow.model spalart-allmaras"),
    (3, 0.05, "--flow.fluid incompressible --flow.model sst")])
def test_the_coefficients_follow_a_body_that_is_scaled_moved_and_turned(steadfast, tmp_path, seed, base, flow):
    file = section(tmp_path / "a.dat", 0.12, base, lambda points: points + np.outer(points[:, 0] - points[:, 0]**2,
                                                                                    [0, 0.15]))
    original = steadfast.run("--mesh.airfoil", file, flow, "--mesh.size 97x33 --flow.reynolds 1e6 --flow.alpha 2")
    options = original.summary["options"]
    assert [options[f"reference.{key}"] for key in ("length", "x", "y")] == approx([1, 0.25, 0], abs=3e-3)
    random = np.random.default_rng(seed)
    for _ in range(2):
        scale, turn, shift = 10**random.uniform(-3, 3), random.uniform(-170, 170), random.normal(size=2) @ [5, 5j]
        grid = write_grid(tmp_path / "a.p2d", scale * np.exp(1j * np.radians(turn)) * (nodes_of(original) + shift))
        moved = steadfast.run("--mesh.file", grid, flow, f"--flow.reynolds {1e6 / scale} --flow.alpha={2 + turn}")
        assert moved.forces == approx(original.forces, abs=1e-6)


def test_reference_values_that_are_given_win(steadfast, tmp_path):
    case = f"--flow.mach 0.3 --flow.alpha 3 --mesh.file {write_grid(tmp_path / 'a.p2d', joukowski(-0.1, 48, 800))}"
    own, given = steadfast.run(case), steadfast.run(case, "--reference.length 2 --reference.x 0")
    chord = 2 + 1.2 + 1 / 1.2
    assert own.summary["options"]["reference.length"] == approx(chord)
    assert given.forces["cl"] == approx(own.forces["cl"] * chord / 2) and given.forces["cm"] > 0.1


def test_the_answer_does_not_depend_on_how_far_the_far_field_is(steadfast):
    """The nearer far field is a line of the same grid."""
    flow = "--flow.model spalart-allmaras --flow.mach 0.3 --flow.reynolds 1e6 --flow.alpha 8"
    far = steadfast.run("--mesh.airfoil naca2412 --mesh.size 97x49 --mesh.topology o", flow)
    nodes = nodes_of(far)
    grid = write_grid(steadfast.folder / "near.p2d", nodes[np.abs(nodes).min(axis=1) < 15])
    near = steadfast.run("--mesh.file", grid, flow)
    assert near.forces["cl"] == approx(far.forces["cl"], rel=2e-3)
    assert near.forces["cd"] == approx(far.forces["cd"], rel=0.01)


def test_an_attached_flow_has_no_negative_friction_at_its_nose(steadfast):
    assert steadfast.run("--mesh.airfoil naca0009", TURBULENT, "--flow.alpha 6").surface["cf"].min() >= 0


def test_the_wake_on_a_base_is_no_transition_of_a_laminar_side(steadfast, tmp_path):
    result = steadfast.run("--mesh.airfoil", section(tmp_path / "a.dat", 0.12, 0.003), TURBULENT,
                           "--flow.transition free --flow.alpha 10")
    assert result.summary["transition"]["lower"] == 1
