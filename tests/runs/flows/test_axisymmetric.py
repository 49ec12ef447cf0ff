"""Flows about the x axis."""
import numpy as np
import pytest
from gas_dynamics import nozzle_flow
from grids import centres_of, nodes_of, write_grid
from pytest import approx

ROUND = "--flow.geometry axisymmetric"
SPHERE = "--mesh.shape sphere --mesh.size 25x25 --mesh.farfield 10 --flow.model laminar --flow.reynolds 20"


# From an integration of Taylor and Maccoll's equation.
@pytest.mark.parametrize("mach, angle, cp", [(2, 15, 0.202248), (5, 10, 0.074760)])
def test_a_cone_has_the_pressure_of_taylor_and_maccoll(steadfast, mach, angle, cp):
    result = steadfast.run(f"--mesh.shape cone --mesh.angle {angle} --flow.mach {mach}")
    assert result.surface["cp"][result.surface["x"] > 0.4] == approx(cp, rel=0.01)
    assert result.forces["cd"] == approx(cp, rel=0.01)
    assert result.forces["cl"] == 0


@pytest.mark.parametrize("fluid", ["--flow.fluid incompressible", "--flow.mach 0.05"])
def test_a_sphere_has_its_known_drag(steadfast, fluid):
    result = steadfast.run("--mesh.shape sphere --flow.model laminar --flow.reynolds 100", fluid, ranks=2)
    assert result.forces["cd"] == approx(1.087, rel=0.01)


def test_pipe_flow_is_poiseuilles_at_second_order(steadfast):
    def errors(cells):
        result = steadfast.run(f"--mesh.shape channel --mesh.size {cells + 1}x{cells + 1}", ROUND,
                               "--flow.fluid incompressible --flow.model laminar --flow.reynolds 10",
                               "--boundary.imin 'inflow profile=parabolic'")
        assert result.summary["boundaries"][1]["mass_flow"] == approx(np.pi / 4, rel=1e-7)
        speed = result.solution["u"] - 2 * (1 - 4 * centres_of(result).imag**2)
        return np.array([abs(speed).mean(), abs(result.surface["cf"] - 16 / 10).mean()])

    coarse, fine = errors(16), errors(32)
    assert (fine < 0.01).all() and (coarse / fine > 3.5).all()


def test_turbulent_pipe_flow_has_prandtls_friction(steadfast):
    result = steadfast.run("--mesh.shape channel --mesh.size 41x49 --mesh.length 100 --flow.fluid incompressible",
                           ROUND, "--flow.model spalart-allmaras --flow.reynolds 1e5 --boundary.imin inflow")
    assert 4 * result.surface["cf"][-5] == approx(0.0180, rel=0.05)


def test_a_round_nozzle_passes_the_mass_flow_of_its_whole_throat(steadfast):
    result = steadfast.run("--mesh.shape nozzle --mesh.size 65x13 --flow.mach 0.3", ROUND,
                           "--boundary.imin 'inflow total-pressure=10 total-temperature=1'")
    mach, mass_flow = nozzle_flow(2, 0.1)
    assert 0.3 * result.summary["boundaries"][1]["mass_flow"] == approx(10 * mass_flow * np.pi / 4, rel=0.003)
    assert result.solution["mach"][:, -1].mean() == approx(mach, rel=0.02)


@pytest.mark.parametrize("fluid", ["--flow.fluid incompressible", "--flow.mach 0.4"])
def test_every_method_finds_the_same_flow(steadfast, fluid):
    expected = steadfast.run(SPHERE, fluid).forces["cd"]
    for method in ("newton", "qmr", "hybrid", "line-gauss-seidel", "beam-warming", "multigrid", "runge-kutta"):
        result = steadfast.run(SPHERE, fluid, f"--solver.method {method} --solver.tolerance 1e-7")
        assert result.forces["cd"] == approx(expected, rel=1e-3), method


@pytest.mark.parametrize("angles", [(-0.5, 0.5), (0, 0.01), (40, 45)])
def test_a_thin_wedge_is_read_as_its_meridian(steadfast, angles):
    flat = steadfast.run(SPHERE, "--flow.mach 0.4")
    nodes = nodes_of(flat)
    turns = np.radians(angles)[:, None, None]
    planes = [nodes.real + 0 * turns, nodes.imag * np.sin(turns), nodes.imag * np.cos(turns)]
    with open(steadfast.folder / "wedge.xyz", "w") as stream:
        print(1, "25 25 2", *np.ravel(planes), sep="\n", file=stream)
    wedge = steadfast.run("--mesh.file wedge.xyz --flow.model laminar --flow.reynolds 20 --flow.mach 0.4",
                          "--boundary.jmin wall --boundary.jmax farfield")
    assert "axisymmetric" in wedge.stdout
    assert wedge.forces["cd"] == approx(flat.forces["cd"], rel=1e-8)


def test_a_cgns_file_keeps_its_axis(steadfast):
    first = steadfast.run(SPHERE, "--flow.mach 0.4 --output.cgns true")
    again = steadfast.run("--flow.model laminar --flow.reynolds 20 --flow.mach 0.4 --mesh.file",
                          first.directory / "solution.cgns")
    assert again.forces["cd"] == approx(first.forces["cd"], rel=1e-8)


def test_a_negative_radius_is_refused_with_its_node(steadfast):
    grid = write_grid(steadfast.folder / "box.xyz", np.add.outer(1j * np.linspace(-1, 1, 5), np.arange(5)))
    result = steadfast.run("--mesh.file", grid, ROUND, "--flow.mach 0.5",
                           *(f"--boundary.{side} farfield" for side in ("imin", "imax", "jmin", "jmax")), expect=2)
    assert "node (1, 1)" in result.errors[0] and "negative radius" in result.errors[0]


@pytest.mark.parametrize("options, cause", [("--mesh.shape sphere --flow.alpha 3", "flow.alpha"),
                                            ("--mesh.shape sphere --flow.lift 0.1", "no lift"),
                                            ("--mesh.shape sphere --boundary.jmax axis", "leaves the axis"),
                                            ("--mesh.shape sphere --boundary.imin wall", "lies on the axis"),
                                            ("--mesh.shape bump --boundary.jmin axis", "flow.geometry")])
def test_what_cannot_be_axisymmetric_is_refused(steadfast, options, cause):
    assert cause in steadfast.run(options, "--flow.mach 0.5", expect=2).errors[0]
