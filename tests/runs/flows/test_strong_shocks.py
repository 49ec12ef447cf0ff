"""Shocks with default settings, wherever they are."""
import numpy as np
import pytest
from gas_dynamics import pitot_pressure
from grids import write_grid
from pytest import approx

BLUNT = "--mesh.shape blunt-body --mesh.size 49x33"


def pressure_at_the_nose(result, mach):
    return 1 + 0.7 * mach**2 * result.surface["cp"].max()


@pytest.mark.parametrize("options", ["", "--scheme.flux hllc", "--flow.geometry axisymmetric"])
@pytest.mark.parametrize("mach", [2, 6, 15])
def test_a_blunt_body_has_the_pitot_pressure_and_no_lift(steadfast, mach, options):
    result = steadfast.run(BLUNT, f"--flow.mach {mach}", options)
    assert pressure_at_the_nose(result, mach) == approx(pitot_pressure(mach), rel=0.02)
    assert abs(result.forces["cl"]) < 1e-5


@pytest.mark.parametrize("mach", [2.45, 3, 10])
def test_a_bow_shock_needs_no_grid_that_is_fitted_to_it(steadfast, mach):
    angle, out = np.linspace(-np.pi / 2, np.pi / 2, 61), np.linspace(0, 1, 41)[:, None]
    grid = write_grid(steadfast.folder / "nose.xyz",
                      -(0.5 + 0.5 * out) * np.cos(angle) + 1j * (0.5 + 1.4 * out) * np.sin(angle))
    result = steadfast.run("--mesh.file", grid, f"--flow.mach {mach} --boundary.imin outflow --boundary.imax outflow",
                           "--boundary.jmin wall --boundary.jmax farfield", ranks=2)
    assert result.summary["iterations"] < 60  # at Mach 2.45 the shock touches the far field on the coarse grids
    assert pressure_at_the_nose(result, mach) == approx(pitot_pressure(mach), rel=0.02)
    assert abs(result.forces["cl"]) < 1e-5


def test_hypersonic_heating_peaks_at_the_nose_and_is_larger_on_a_sphere(steadfast, root):
    def heating(geometry):
        surface = steadfast.run(root / "options/blunt-body.ini", f"--flow.geometry {geometry}").surface
        assert surface["temperature"] == approx(1.2)
        flux = surface["heat_flux"][surface["y"] > 0]
        assert (np.diff(flux) < 0).all()
        return flux[0]

    # Similar boundary layers give 0.763 / 0.570 at one gradient of velocity, and a sphere's is a little the steeper.
    assert 0.763 / 0.570 < heating("axisymmetric") / heating("planar") < 1.55


def test_a_supersonic_airfoil_has_nearly_the_lift_of_linear_theory(steadfast):
    result = steadfast.run("--mesh.airfoil naca0012 --mesh.size 129x33 --flow.mach 2 --flow.alpha 2")
    assert result.forces["cl"] == approx(4 * np.radians(2) / np.sqrt(3), rel=0.12)


def test_the_default_limiter_acts_on_a_shock_in_a_slow_stream(steadfast):
    case = "--mesh.airfoil naca0012 --mesh.size 193x49 --flow.mach 0.5 --flow.alpha 8"
    default, limited = steadfast.run(case), steadfast.run(case, "--scheme.limiter van-albada")
    assert default.solution["mach"].max() > 1.2
    assert default.forces["cl"] == approx(limited.forces["cl"], rel=0.02)


@pytest.mark.parametrize("case, plain", [
    ("--mesh.airfoil naca0012 --mesh.size 65x17 --flow.mach 0.4 --flow.alpha 2 --scheme.limiter supersonic",
     "--scheme.limiter none"),
    ("--mesh.shape plate --mesh.size 35x25 --flow.mach 3 --flow.model laminar --flow.reynolds 1e5",
     "--scheme.shock-fix false")], ids=["subsonic", "boundary layer"])
def test_what_is_done_for_shocks_leaves_smooth_flow_alone(steadfast, case, plain):
    assert steadfast.run(case).forces["cd"] == approx(steadfast.run(case, plain).forces["cd"], rel=1e-6)


def test_a_kappa_that_the_limiter_ignores_is_reported(steadfast):
    result = steadfast.run("--mesh.shape bump --mesh.size 25x13 --flow.mach 0.5",
                           "--scheme.limiter koren --scheme.kappa 0")
    assert "scheme.kappa" in result.stdout + result.stderr
