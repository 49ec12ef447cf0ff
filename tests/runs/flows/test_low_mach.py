"""A slow gas is as accurate and as quick as the incompressible fluid."""
import pytest
from pytest import approx

AIRFOIL = "--mesh.airfoil naca0012 --mesh.size 129x49 --flow.model spalart-allmaras --flow.reynolds 1e6 --flow.alpha 5"
CYLINDER = "--mesh.shape cylinder --mesh.size 49x33 --flow.model laminar --flow.reynolds 20"


def test_drag_and_work_hold_down_to_mach_0_001(steadfast):
    liquid, faster = steadfast.run(AIRFOIL, "--flow.fluid incompressible"), steadfast.run(AIRFOIL, "--flow.mach 0.3")
    for mach in (0.01, 0.001):
        slow = steadfast.run(AIRFOIL, f"--flow.mach {mach}")
        assert slow.forces["cd"] == approx(liquid.forces["cd"], rel=0.003)
        assert slow.summary["work"]["linear_iterations"] < 1.5 * faster.summary["work"]["linear_iterations"]
    unscaled = steadfast.run(AIRFOIL, "--flow.mach 0.03 --scheme.low-mach false")
    assert unscaled.forces["cd"] > 1.1 * liquid.forces["cd"]


@pytest.mark.parametrize("options", ["--scheme.flux hllc", "--scheme.flux central", "--solver.method newton",
                                     "--solver.method line-gauss-seidel"])
def test_other_fluxes_and_methods_reach_the_incompressible_limit(steadfast, options):
    liquid = steadfast.run(CYLINDER, "--flow.fluid incompressible")
    assert steadfast.run(CYLINDER, "--flow.mach 0.005", options).forces["cd"] == approx(liquid.forces["cd"], rel=0.01)


@pytest.mark.parametrize("flux", ["roe", "hllc", "central"])
def test_slow_inviscid_flow_has_nearly_no_drag(steadfast, flux):
    result = steadfast.run(f"--mesh.airfoil naca2412 --mesh.size 129x33 --flow.mach 0.02 --scheme.flux {flux}")
    assert result.forces["cd"] == approx(0, abs=1e-3)


def test_a_polar_drops_to_a_very_low_mach_number_in_few_steps(steadfast):
    result = steadfast("polar", "--mesh.airfoil naca2412 --mesh.size 65x17 --flow.alpha 3 --mach 0.2,0.1,0.001")
    assert result.part("mach_0.001").summary["iterations"] < 20


def test_a_flux_without_the_scaling_refuses_it(steadfast):
    result = steadfast.run(CYLINDER, "--flow.mach 0.01 --scheme.flux van-leer --scheme.low-mach true", expect=2)
    assert "scheme.low-mach" in result.errors[0]
