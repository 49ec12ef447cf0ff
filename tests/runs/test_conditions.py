"""Each boundary condition, in a flow that it decides."""
import numpy as np
import pytest
from grids import centres_of, ring, write_grid
from pytest import approx


def run_in_box(steadfast, options, **sides):
    """On the unit square, sheared so that its lines do not meet at right angles."""
    x, y = np.meshgrid(np.linspace(0, 1, 9), np.linspace(0, 1, 25))
    grid = write_grid(steadfast.folder / "box.xyz", x + 0.3 * y + 1j * y)
    return steadfast.run("--mesh.file", grid, options, *(f"--boundary.{side} '{text}'" for side, text in sides.items()))


@pytest.mark.parametrize("floor, conduction", [("wall temperature=1", lambda y, heat: 1 + (0.2 + heat) * y),
                                               ("wall", lambda y, heat: 1.2 + heat)], ids=["isothermal", "adiabatic"])
def test_a_moving_hot_wall_drives_couette_flow(steadfast, floor, conduction):
    result = run_in_box(steadfast, "--flow.model laminar --flow.mach 0.8 --flow.reynolds 10 --flow.viscosity constant",
                        imin="periodic", imax="periodic", jmin=floor, jmax="wall speed=1 temperature=1.2")
    y = centres_of(result).imag
    heat = 0.72 * 0.2 * 0.8**2  # Pr (gamma - 1) M^2 / 2
    assert result.solution["u"] == approx(0.8 * y, abs=1e-6)
    assert result.solution["temperature"] == approx(conduction(y, heat) - heat * y**2, abs=1e-4)
    assert result.surface["cf"] == approx(0.2, abs=1e-6)


@pytest.mark.parametrize("given", ["temperature", "heat-flux"])
def test_couette_flow_has_its_exact_heat_flux(steadfast, given):
    # The floor takes half of the lid's work, 1 / Re, and conducts the rest by the walls' difference in temperature.
    conducted = 0.2 / (0.4 * 0.72 * 0.8**2 * 10)
    floor = "temperature=1" if given == "temperature" else f"heat-flux={0.05 + conducted}"
    surface = run_in_box(steadfast, "--flow.model laminar --flow.mach 0.8 --flow.reynolds 10 --flow.viscosity constant",
                         imin="periodic", imax="periodic", jmin=f"wall {floor}",
                         jmax="wall speed=1 temperature=1.2").surface
    on_floor = surface["side"] == "jmin"
    assert surface["heat_flux"] == approx(np.where(on_floor, 0.05 + conducted, 0.05 - conducted), rel=1e-4)
    assert surface["temperature"] == approx(np.where(on_floor, 1, 1.2), abs=1e-4)


def test_a_turning_cylinder_feels_the_whole_traction_and_the_two_walls_no_net_moment(steadfast):
    grid = write_grid(steadfast.folder / "annulus.xyz", ring(np.linspace(1, 2, 33), 96))
    result = steadfast.run("--mesh.file", grid, "--flow.fluid incompressible --flow.model laminar --flow.reynolds 10",
                           "--reference.x 0 --boundary.jmin 'wall speed=1' --boundary.jmax wall")
    assert abs(result.surface["cf"][result.surface["side"] == "jmin"]) == approx(16 / 30, rel=0.005)
    assert sum(wall["cm"] for wall in result.summary["boundaries"]) == approx(0, abs=0.01)


def test_a_turning_cylinder_drives_circular_couette_flow_at_second_order(steadfast):
    def error(cells):
        grid = write_grid(steadfast.folder / "annulus.xyz", ring(np.linspace(1, 2, cells + 1), 6 * cells))
        result = steadfast.run("--mesh.file", grid, "--flow.fluid incompressible --flow.model laminar",
                               "--flow.reynolds 5 --boundary.jmin 'wall speed=1' --boundary.jmax wall")
        radius = abs(centres_of(result))
        return abs(np.hypot(result.solution["u"], result.solution["v"]) - (4 / radius - radius) / 3).mean()

    coarse, fine = error(12), error(24)
    assert fine < 1e-3 and coarse / fine > 3.5


@pytest.mark.parametrize("side, angle", [("slip-wall", 0), ("symmetry", 0), ("periodic", 20)])
def test_inflow_totals_and_outflow_pressure_set_the_isentropic_stream(steadfast, side, angle):
    flow = run_in_box(steadfast, "--flow.mach 0.4", imax="outflow pressure=0.95", jmin=side, jmax=side,
                      imin=f"inflow total-pressure=1.2 total-temperature=1.1 angle={angle}").solution
    heating = (1.2 / 0.95)**(2 / 7)
    assert flow["mach"] == approx(np.sqrt(5 * (heating - 1)), abs=1e-7)
    assert flow["temperature"] == approx(1.1 / heating, abs=1e-7)
    assert flow["v"] / flow["u"] == approx(np.tan(np.radians(angle)), abs=1e-7)


def test_a_supersonic_state_fills_the_channel_behind_it(steadfast):
    flow = run_in_box(steadfast, "--flow.mach 2", imin="state mach=2.5 pressure=1.5 temperature=1.2", imax="outflow",
                      jmin="wall", jmax="wall").solution
    for name, value in (("mach", 2.5), ("pressure", 1.5 / 1.4), ("temperature", 1.2)):
        assert flow[name] == approx(value, abs=1e-7)


@pytest.mark.parametrize("fluid", ["--flow.mach 0.2", "--flow.fluid incompressible"])
def test_a_boundary_layer_leaves_by_extrapolation_with_the_drag_of_blasius(steadfast, fluid):
    result = steadfast.run("--mesh.shape plate --mesh.size 69x49 --flow.model laminar --flow.reynolds 5e5", fluid,
                           "--reference.length 2 --boundary.imax extrapolate")
    assert result.forces["cd"] == approx(1.328 / np.sqrt(1e6), rel=0.01)
    assert not result.summary["warnings"]


def test_a_shock_leaves_by_extrapolation_without_a_reflection(steadfast):
    # NACA Report 1135, Mach 2 and 10 degrees: p2/p1 = 1.7066.
    result = steadfast.run("--mesh.shape wedge --mesh.size 65x49 --flow.mach 2",
                           "--boundary.imax extrapolate --boundary.jmax extrapolate")
    assert 1 + 2.8 * result.surface["cp"][result.surface["x"] > 0.4] == approx(1.7066, rel=0.005)
    assert not result.summary["warnings"]


@pytest.mark.parametrize("case", ["--mesh.airfoil naca0012 --flow.mach 0.5 --boundary.jmax extrapolate "
                                  "--boundary.imin extrapolate --boundary.imax extrapolate",
                                  "--mesh.shape bump --flow.fluid incompressible --boundary.imax extrapolate"])
def test_extrapolation_is_refused_where_nothing_sets_the_pressure(steadfast, case):
    assert "leaves the pressure free" in steadfast.run(case, expect=2).stderr


@pytest.mark.parametrize("case", [
    "--mesh.shape bump --flow.mach 0.5 --flow.reynolds 500",
    "--mesh.shape channel --mesh.size 33x33 --flow.mach 0.3 --flow.reynolds 100 --boundary.imin farfield",
    "--mesh.shape channel --mesh.size 33x33 --flow.fluid incompressible --flow.reynolds 100 --boundary.imin state",
    "--mesh.shape plate --mesh.size 35x25 --flow.mach 0.2 --flow.reynolds 1e5 --boundary.jmax extrapolate"])
def test_subsonic_extrapolation_without_a_back_pressure_gets_a_warning(steadfast, case):
    result = steadfast.run(case, "--flow.model laminar --boundary.imax extrapolate", ranks=2, expect=None)
    assert "'extrapolate'" in " ".join(result.summary["warnings"])


def test_a_flow_that_enters_by_extrapolation_gets_a_warning(steadfast):
    result = steadfast.run("--mesh.shape wedge --mesh.size 33x25 --flow.mach 2 --boundary.imin extrapolate",
                           "--solver.max-iterations 2", ranks=2, expect=3)
    assert "the flow enters" in " ".join(result.summary["warnings"])
