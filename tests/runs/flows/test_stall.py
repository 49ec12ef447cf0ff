"""Airfoils near and beyond stall: single runs, and polars through the folds."""
import numpy as np
import pytest
from pytest import approx
from steadfast import read

# The sharp nose of its lower side stalls abruptly, near -14 degrees, and the flow attaches again near -13.
ABRUPT = ("--mesh.airfoil naca4412 --mesh.size 129x41 --flow.model spalart-allmaras --flow.mach 0.12 "
          "--flow.reynolds 1.3e6")
GENTLE = "--mesh.airfoil naca0012 --mesh.size 97x33 --flow.model spalart-allmaras --flow.mach 0.1 --flow.reynolds 2e6"
THERE_AND_BACK = "--alpha=-12,-13.5,-15,-13.5,-12"


@pytest.fixture(scope="module")
def loop(module_steadfast):
    return module_steadfast("polar", ABRUPT, THERE_AND_BACK, out="loop")


def test_a_polar_shows_its_loop_and_finds_the_same_folds_both_ways(loop):
    cl = loop.table("polar.csv")["cl"]
    assert cl[1] < 1.5 * cl[3] < 0 and cl[4] == approx(cl[0], abs=1e-7)
    folds = loop.json("polar.json")["folds"]
    assert [fold["row"] for fold in folds] == [2, 2, 4, 4]
    angles = [fold["alpha"] for fold in folds]
    assert angles == approx(angles[::-1], abs=0.05) and -15 < angles[0] < -13.5 < angles[1] < -12
    jumps = ["has jumped" in "".join(run.summary["warnings"]) for run in read(loop.directory).runs]
    assert jumps == [False, False, True, False, True]


def test_each_visit_has_its_own_run_and_is_drawn_in_its_turn(loop):
    polar = read(loop.directory)
    assert [run.cl for run in polar.runs] == list(polar.cl)
    lines = {line.get_label(): line for line in polar.plot("polar").axes[0].lines}
    assert polar.plot("polar").axes[0].get_ylim()[0] > -1.5  # whatever the error bars are
    assert list(lines["steadfast"].get_xdata()) == list(polar.alpha) and len(lines["folds"].get_xdata()) == 4


def test_a_single_run_within_the_loop_finds_the_state_of_a_slowly_raised_angle(loop, steadfast):
    single = steadfast.run(ABRUPT, "--flow.alpha=-13.5")
    assert single.forces["cl"] == approx(loop.table("polar.csv")["cl"][1], abs=1e-7)


def test_a_resumed_polar_keeps_its_folds_and_takes_no_point_from_the_other_branch(loop, module_steadfast):
    cl, overview = loop.table("polar.csv")["cl"], loop.json("polar.json")
    back = module_steadfast("polar", ABRUPT, "--alpha=-15,-13.5", out="back")
    assert back.table("polar.csv")["cl"][1] == approx(cl[3], abs=1e-7)
    assert module_steadfast("polar", ABRUPT, "--alpha=-13.5", out="back").table("polar.csv")["cl"] == approx(cl[1])
    again = module_steadfast("polar", ABRUPT, THERE_AND_BACK, out="loop")
    assert again.stdout.count("kept from before") == 5 and again.json("polar.json") == overview


def test_an_angle_that_is_added_or_repeated_neither_adds_nor_hides_a_fold(loop, steadfast):
    steadfast("polar", ABRUPT, "--alpha=-13,-15", out="polar")
    result = steadfast("polar", ABRUPT, "--alpha=-13,-14,-14,-14.5,-15", out="polar")
    assert result.stdout.count("kept from before") == 2
    found, expected = (polar.json("polar.json")["folds"] for polar in (result, loop))
    assert [fold["alpha"] for fold in found] == approx([fold["alpha"] for fold in expected[:2]], abs=0.05)


def test_the_maximum_lift_lies_between_the_rows_where_the_slope_is_zero(steadfast):
    polar = read(steadfast("polar", GENTLE, "--alpha 12:16:2").directory)
    top = steadfast("polar", GENTLE, "--alpha", polar.alpha_cl_max)
    assert polar.cl_max > polar.cl.max()
    assert top.table("polar.csv")["cl"] == approx(polar.cl_max, rel=0.005)
    assert abs(top.table("polar.csv")["dcl_dalpha"][0]) < 0.03  # it is 0.11 in attached flow
    assert top.json("polar.json")["cl_max"] is None


def test_a_polar_over_the_lift_finds_the_angles(steadfast):
    polar = read(steadfast("polar", GENTLE, "--lift=-0.5,0.5,1").directory)
    np.testing.assert_allclose([polar.cl, polar["lift"], [run.cl for run in polar.runs]], [[-0.5, 0.5, 1]] * 3, 1e-7)
    assert "cl 1" not in polar.plot("polar").texts[0].get_text()
    assert polar.alpha[0] == approx(-polar.alpha[1], abs=1e-5)


def test_sst_converges_near_stall_in_hardly_more_steps_than_far_below(steadfast):
    case = "--mesh.airfoil naca0012 --mesh.size 129x49 --flow.model sst --flow.mach 0.1 --flow.reynolds 2e6"
    low, high = (steadfast.run(case, "--flow.alpha", alpha).summary for alpha in (3, 15))
    assert high["iterations"] < 2 * low["iterations"]
