"""Sections as users bring them: blunt, flapped, mistyped, or on a grid in other units."""
import numpy as np
import pytest
from pytest import approx

from grids import centres_of, joukowski, write_grid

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


@pytest.mark.parametrize("base, edge, kept", [(0.008, "auto", False), (0.012, "auto", True), (0.002, "blunt", True),
                                              (0.05, "closed", False)])
def test_the_key_decides_which_bases_are_kept(steadfast, tmp_path, base, edge, kept):
    result = steadfast("mesh", "--mesh.airfoil", section(tmp_path / "a.dat", 0.12, base), "--mesh.trailing-edge", edge)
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


@pytest.mark.parametrize("chord, reference, cause", [
    (1, "", None), (1000, "--reference.x 250", "reference.length"), (0.2, "--reference.length 0.2", "reference.x"),
    (0.2, "--reference.length 0.2 --reference.x 0.25", None)])
def test_reference_values_that_do_not_suit_the_grid_get_a_warning(steadfast, tmp_path, chord, reference, cause):
    nodes = joukowski(-0.1, 48, 800)
    nodes = (nodes - nodes[0].real.min()) * chord / np.ptp(nodes[0].real)
    result = steadfast.run("--mesh.file", write_grid(tmp_path / "a.p2d", nodes), "--flow.mach 0.3 --flow.alpha 3",
                           reference)
    assert f"reference: chord {chord}," in result.stdout
    assert [cause in warning for warning in result.summary["warnings"]] == ([True] if cause else [])
