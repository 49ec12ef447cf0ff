"""Finding the angle for a given lift."""
import pytest

WING = "--mesh.airfoil naca2412 --mesh.size 97x33 --flow.model spalart-allmaras --flow.mach 0.3 --flow.reynolds 1e6"


def test_the_angle_found_gives_the_lift_in_a_run_of_its_own(steadfast):
    found = steadfast.run(WING, "--flow.lift 0.8").summary
    assert found["forces"]["cl"] == pytest.approx(0.8, abs=1e-7)
    fixed = steadfast.run(WING, "--flow.alpha", found["options"]["flow.alpha"])
    assert fixed.forces["cl"] == pytest.approx(0.8, abs=1e-7)


def test_a_lift_beyond_stall_ends_at_the_top_of_the_lift_curve(steadfast):
    result = steadfast.run(WING, "--flow.lift 3", expect=3)
    assert result.summary["converged"] is False and "was not reached" in result.errors[0]
    alpha = result.summary["options"]["flow.alpha"]
    polar = steadfast("polar", WING, f"--alpha {alpha - 1},{alpha + 1}").table("polar.csv")
    assert (polar["cl"] < result.forces["cl"]).all()


def test_a_mach_sweep_at_constant_lift_follows_prandtl_and_glauert(steadfast):
    table = steadfast("polar", "--mesh.airfoil naca0006 --mesh.size 129x33 --flow.lift 0.1 --mach 0.3,0.5").table(
        "polar.csv")
    assert table["cl"] == pytest.approx(0.1, abs=1e-7)
    assert table["alpha"][1] / table["alpha"][0] == pytest.approx((0.75 / 0.91) ** 0.5, rel=0.02)


def test_an_iteration_limit_is_not_taken_for_an_unreachable_lift(steadfast):
    needed = steadfast.run(WING, "--flow.lift 0.8").summary["iterations"]
    result = steadfast.run(WING, "--flow.lift 0.8 --solver.max-iterations", needed - 1, expect=3)
    assert result.summary["reason"].startswith("iteration limit")


def test_the_angle_is_found_even_if_no_tangent_can_be_solved(steadfast):
    expected = steadfast.run(WING, "--flow.lift 0.8").summary["options"]["flow.alpha"]
    found = steadfast.run(WING, "--flow.lift 0.8 -tangent_ksp_max_it 1 -tangent_pc_type none")
    assert found.summary["options"]["flow.alpha"] == pytest.approx(expected, abs=1e-5)
