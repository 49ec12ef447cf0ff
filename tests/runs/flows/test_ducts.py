"""Open boundaries that choke, turn supersonic or reverse, and what users of ducts give and read."""
import re

import numpy as np
import pytest
from gas_dynamics import nozzle_flow
from grids import centres_of, write_grid
from pytest import approx

RESERVOIR = "inflow total-pressure=1 total-temperature=1"
NOZZLE = "--mesh.shape nozzle --mesh.size 97x13 --flow.mach 0.3"
CHANNEL = "--mesh.shape channel --mesh.size 17x17"
LIQUID = f"{CHANNEL} --flow.fluid incompressible --flow.model laminar --flow.reynolds 20"


def ends(inlet, outlet):
    return f"--boundary.imin '{inlet}' --boundary.imax '{outlet}'"


def report(result, side):
    return next(boundary for boundary in result.summary["boundaries"] if boundary["side"] == side)


def warnings(result):
    return " ".join(result.summary["warnings"])


@pytest.fixture
def convergent(steadfast):
    """A duct that narrows from 0.4 to 0.2."""
    x = np.linspace(0, 1, 41)
    y = np.outer(np.linspace(0, 1, 11), 0.3 + 0.1 * np.cos(np.pi * x))
    grid = write_grid(steadfast.folder / "duct.xyz", x + 1j * y)
    return f"--mesh.file {grid} --boundary.jmin symmetry --boundary.jmax wall"


@pytest.mark.parametrize("ratio", [1.02, 1.3, 2, 10, 100])
@pytest.mark.parametrize("areas", [1.5, 2.5, 4])
def test_a_nozzle_follows_one_dimensional_theory(steadfast, areas, ratio):
    result = steadfast.run(NOZZLE, f"--mesh.area-ratio {areas}",
                           ends(f"inflow total-pressure={ratio} total-temperature=1", "outflow pressure=1"))
    mach, mass_flow = nozzle_flow(areas, 1 / ratio)
    assert 0.3 * report(result, "imax")["mass_flow"] == approx(0.5 * ratio * mass_flow, rel=0.01)
    assert result.solution["mach"][:, -1].mean() == approx(mach, rel=0.03)
    assert sum(boundary.get("mass_flow", 0) for boundary in result.summary["boundaries"]) == approx(0, abs=1e-7 * ratio)


def test_nozzles_whose_shocks_reverse_the_flow_converge_soon(steadfast):
    runs = [steadfast.run(f"--mesh.shape nozzle --flow.mach 0.3 --mesh.area-ratio {areas}",
                          ends(f"inflow total-pressure={ratio} total-temperature=1", "outflow pressure=1"))
            for areas, ratio in [(8.1, 6), (4.51, 3.94), (5.78, 5), (5.05, 2.96)]]
    assert sum(run.summary["iterations"] for run in runs) < 350  # with low dissipation they take 640


@pytest.mark.parametrize("pressure", [0.5, 0.1])
def test_a_convergent_exit_chokes_and_says_so(steadfast, convergent, pressure):
    result = steadfast.run(convergent, "--flow.mach 0.3", ends(RESERVOIR, f"outflow pressure={pressure}"))
    assert 0.3 * report(result, "imax")["mass_flow"] == approx(0.2 / 1.2**3, rel=0.003)
    shown = re.search(r"mass flow (\S+) \+/- (\S+) out through imax", result.stdout)
    assert float(shown[1]) == approx(0.2 / 1.2**3 / 0.3, abs=float(shown[2]))
    assert "choked" in warnings(result)


@pytest.mark.parametrize("mach", [0.999, 1, 2])
def test_an_inlet_keeps_its_totals_whatever_the_mach_number_of_the_units(steadfast, convergent, mach):
    result = steadfast.run(convergent, f"--flow.mach {mach}",
                           ends("inflow total-pressure=1.2 total-temperature=1.1", "outflow pressure=1"))
    inlet = report(result, "imin")
    assert (inlet["total_pressure"], inlet["total_temperature"]) == approx((1.2, 1.1), rel=1e-9)


def test_a_back_pressure_that_a_supersonic_stream_cannot_bear_is_reported(steadfast):
    result = steadfast.run(CHANNEL, "--flow.mach 2 --boundary.imax 'outflow pressure=6'", expect=None)
    assert "was not met" in warnings(result)


def test_a_back_pressure_above_the_total_one_reverses_the_flow(steadfast, convergent):
    result = steadfast.run(convergent, "--flow.mach 0.3", ends(RESERVOIR, "outflow pressure=1.01"))
    assert report(result, "imax")["mass_flow"] < 0 < report(result, "imin")["mass_flow"]
    assert "enters the domain" in warnings(result)


def test_a_far_field_that_cuts_a_boundary_layer_is_reported(steadfast):
    result = steadfast.run("--mesh.shape plate --mesh.size 35x25 --flow.model laminar --flow.reynolds 5e5",
                           "--flow.mach 0.2 --boundary.imax farfield")
    assert "cuts a boundary layer" in warnings(result)


def test_a_far_field_that_is_too_near_a_transonic_body_is_reported(steadfast):
    result = steadfast.run("--mesh.shape cylinder --mesh.size 65x33 --mesh.farfield 3 --flow.mach 1.05", expect=None)
    assert "strongly disturbed" in warnings(result)


def test_an_inlet_that_points_along_itself_is_reported(steadfast):
    result = steadfast.run(LIQUID, ends("inflow angle=90", "outflow"), expect=None)
    assert "does not point into the domain" in warnings(result)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_mass_flow_finds_the_back_pressure_of_theory(steadfast, ranks):
    wanted = 0.5 * nozzle_flow(2, 0.96)[1] / 0.3
    result = steadfast.run(NOZZLE, ends(RESERVOIR, f"outflow mass-flow={wanted}"), ranks=ranks)
    assert report(result, "imax")["mass_flow"] == approx(wanted, rel=1e-7)
    assert 1.4 * result.solution["pressure"][:, -1].mean() == approx(0.96, abs=3e-4)


def test_a_slow_exit_does_not_hide_a_fast_throat(steadfast):
    result = steadfast.run(NOZZLE, "--mesh.area-ratio 8", ends(RESERVOIR, "outflow mass-flow=0.8"))
    assert result.solution["mach"].max() == approx(0.59, abs=0.03)


@pytest.mark.parametrize("mass_flow", [1.1, 5])
def test_a_mass_flow_beyond_choking_is_no_success(steadfast, mass_flow):
    result = steadfast.run(NOZZLE, ends(RESERVOIR, f"outflow mass-flow={mass_flow}"), expect=3)
    assert "beyond choking" in result.summary["reason"] and not result.summary["converged"]


def test_a_profile_of_total_pressure_is_carried_down_a_channel(steadfast):
    (steadfast.folder / "rake.csv").write_text("y,total-pressure,total-temperature\n0,1.1,1\n1,1.3,1.2\n")
    result = steadfast.run(CHANNEL, "--flow.mach 0.4", ends("inflow file=rake.csv", "outflow pressure=1"))
    y = centres_of(result).imag
    heating = (1.1 + 0.2 * y)**(2 / 7)
    assert result.solution["mach"] == approx(np.sqrt(5 * (heating - 1)), abs=1e-6)
    assert result.solution["temperature"] == approx((1 + 0.2 * y) / heating, abs=1e-6)


def test_a_profile_of_speed_drives_couette_flow(steadfast):
    (steadfast.folder / "rake.csv").write_text("y;speed\n0;0\n1;2,0\n")
    result = steadfast.run(LIQUID, "--boundary.jmax 'wall speed=2'", ends("inflow file=rake.csv", "outflow"))
    assert result.solution["u"] == approx(2 * centres_of(result).imag, abs=1e-6)


@pytest.mark.parametrize("text, cause", [(None, "rake.csv"), ("y,speed\n0,1\n1,fast\n", "line 3"),
                                         ("y,speed\n0,1\n0.5,1\n", "reaches from y = 0 to 0.5"),
                                         ("x,speed\n0,1\n1,1\n", "does not vary")])
def test_a_bad_profile_is_refused_with_its_cause(steadfast, text, cause):
    if text:
        (steadfast.folder / "rake.csv").write_text(text)
    assert cause in steadfast.run(LIQUID, ends("inflow file=rake.csv", "outflow"), expect=2).errors[0]


def test_a_shock_that_belongs_just_outside_the_exit_leaves_it(steadfast):
    result = steadfast.run("--mesh.shape nozzle --flow.mach 0.3", ends(RESERVOIR, "outflow pressure=0.49"))
    assert result.solution["mach"][:, -1].mean() == approx(nozzle_flow(2, 0.49)[0], rel=0.03)
