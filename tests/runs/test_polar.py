"""Polars: each point equals a single run, and none is lost or solved twice."""
import signal

import numpy as np
import pytest
from conftest import contents
from steadfast import plot, read

WING = "--mesh.airfoil naca2412 --mesh.size 65x17 --flow.mach 0.4"
VISCOUS = "--mesh.airfoil naca2412 --mesh.size 65x25 --flow.mach 0.3 --flow.model laminar --flow.alpha 2"
FINAL = 1e-7  # what the default tolerance promises for the forces


@pytest.fixture(scope="module")
def polar(module_steadfast):
    return module_steadfast("polar", WING, "--alpha=-2:4:2")


def test_a_polar_has_a_row_and_a_run_for_each_angle(polar):
    table = polar.table("polar.csv")
    assert list(table) == "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds,warnings".split(",") + [
        "cd_pressure", "error_cl", "error_cd", "error_cm"]
    assert table["alpha"].tolist() == [-2, 0, 2, 4]
    assert set(table["converged"]) == {"true"}
    assert polar.part("alpha_-2").forces["cl"] == table["cl"][0]
    assert "[4/4] alpha 4" in polar.stdout and "\r" not in polar.stdout


def test_a_point_equals_a_cold_run_and_its_slope_a_central_difference(polar, steadfast):
    table = polar.table("polar.csv")
    below, at, above = (steadfast.run(WING, "--flow.alpha", alpha).forces for alpha in (3.99, 4, 4.01))
    assert [table[name][-1] for name in ("cl", "cd", "cm")] == pytest.approx([at["cl"], at["cd"], at["cm"]], abs=FINAL)
    assert table["dcl_dalpha"][-1] == pytest.approx((above["cl"] - below["cl"]) / 0.02, rel=1e-4)


def test_a_polar_is_the_same_on_two_ranks(polar, steadfast):
    table = steadfast("polar", WING, "--alpha 2,4", ranks=2).table("polar.csv")
    for name in ("cl", "dcl_dalpha"):
        assert table[name] == pytest.approx(polar.table("polar.csv")[name][2:], abs=1e-5 if name != "cl" else FINAL)


@pytest.mark.parametrize("case, name, values", [(WING, "mach", (0.4, 0.6, 0.75)), (VISCOUS, "reynolds", (500, 1000))])
def test_other_sweeps_end_on_the_grid_and_scheme_of_a_single_run(steadfast, case, name, values):
    table = steadfast("polar", case, f"--{name}", ",".join(map(str, values))).table("polar.csv")
    assert tuple(table[name]) == values
    assert table["cl"][-1] == pytest.approx(steadfast.run(case, f"--flow.{name}", values[-1]).forces["cl"], abs=FINAL)


def test_an_interrupted_polar_resumes_where_it_stopped(steadfast):
    sweep = (WING, "--alpha 0:4:0.1")
    running = steadfast.start("polar", *sweep, out="polar")
    running.wait_for("polar.csv")
    running.process.send_signal(signal.SIGTERM)
    stopped = running.finish(expect=3)
    rows = (stopped.directory / "polar.csv").read_text()
    done = rows.count("\n") - 1
    assert 0 < done < 41 and "SIGTERM" in stopped.errors[0]
    assert stopped.json("polar.json")["missing"] == read(stopped.directory).missing == 41 - done
    assert f"UNFINISHED: {41 - done} more" in plot(stopped.directory, "polar").texts[0].get_text()

    resumed = steadfast("polar", *sweep, out="polar")
    assert resumed.stdout.count("kept from before") == done
    assert (resumed.directory / "polar.csv").read_text().startswith(rows)
    table = resumed.table("polar.csv")
    assert np.diff(table["cl"]) / 0.1 == pytest.approx(table["dcl_dalpha"][1:], rel=0.01)


@pytest.mark.parametrize("change", ["--flow.mach 0.3", "--mesh.airfoil naca4412", "--reference.length 2"])
def test_points_of_another_case_are_not_kept(steadfast, change):
    before = steadfast("polar", WING, "--alpha 2", out="polar").table("polar.csv")
    after = steadfast("polar", WING, change, "--alpha 2", out="polar").table("polar.csv")
    assert abs(after["cl"][0] - before["cl"][0]) > 0.01


def test_a_point_that_fails_is_marked_and_the_rest_go_on(steadfast):
    steadfast("polar", WING, "--alpha 0", out="polar")
    result = steadfast("polar", WING, "--alpha 0,90,0.001 --solver.max-iterations 4", out="polar", expect=3)
    table = result.table("polar.csv")
    assert table["converged"].tolist() == ["true", "false", "true"]
    assert np.isnan([table[name][1] for name in ("cl", "cd", "cm", "dcl_dalpha")]).all()
    [crosses] = [line for line in plot(result.directory, "polar").axes[0].lines if line.get_label() == "not converged"]
    assert list(crosses.get_xdata()) == [90]
    assert table["cl"][2] == pytest.approx(table["cl"][0] + 0.001 * table["dcl_dalpha"][0], abs=FINAL)
    assert result.part("alpha_90").summary["options"]["flow.alpha"] == 90
    assert result.stdout.index("alpha 0.001 ") < result.stdout.index("[3/3] alpha 90")
    assert result.errors == ["steadfast: 1 of 3 points did not converge"]


def test_a_polar_in_which_nothing_succeeds_leaves_the_earlier_one(steadfast):
    before = contents(steadfast("polar", WING, "--alpha 0,2", out="polar").directory)
    result = steadfast("polar", WING, "--flow.mach 0.5 --alpha 0,2 --solver.max-iterations 1", out="polar", expect=3)
    changed = {name for name, content in contents(result.directory).items() if before[name] != content}
    assert changed == {"polar.jsonl", ".steadfast-manifest"} and "earlier results stay" in result.stdout


def test_a_point_that_fails_first_leaves_no_other_cases_run_in_its_place(steadfast):
    steadfast("polar", WING, "--mesh.size 33x9 --flow.mach 0.3 --alpha 80,0", out="polar")
    words = "--mesh.size 33x9 --flow.mach 0.35 --alpha 80,0 --solver.max-iterations 9"
    result = steadfast("polar", WING, words, out="polar", expect=3)
    assert result.table("polar.csv")["converged"].tolist() == ["false", "true"]
    assert [result.part(name).summary["options"]["flow.mach"] for name in ("alpha_80", "alpha_80/earlier")] == [.35, .3]


def test_every_point_shows_its_warnings(steadfast):
    result = steadfast("polar", WING, "--flow.model spalart-allmaras --flow.reynolds 1e6 --mesh.wall-spacing 1e-3",
                       "--alpha 0,1,2")
    assert (result.table("polar.csv")["warnings"] > 0).all() and "also holds for alpha 1, alpha 2" in result.stderr
    polar = read(result.directory)
    assert "3 have WARNINGS" in repr(polar)
    assert "with warnings" in [line.get_label() for line in polar.plot("polar").axes[0].lines]


def test_a_polar_at_a_given_lift_is_drawn_with_its_drag_and_its_angle(steadfast):
    result = steadfast("polar", WING, "--flow.lift 0.5 --mach 0.3,0.5")
    figure, table = plot(result.directory, "polar"), result.table("polar.csv")
    assert "cl 0.5" in figure.texts[0].get_text() and "\u03b1" not in figure.texts[0].get_text()
    for axes, name in zip(figure.axes, ("cd", "alpha")):
        np.testing.assert_equal(axes.lines[0].get_data(), (table["mach"], table[name]))


def test_the_turbulent_polar_on_nasas_grid_follows_ladsons_lift(steadfast, shared):
    table = steadfast("polar", "--mesh.file", shared / "grids/n0012_113-33.p2dfmt", "--flow.model spalart-allmaras",
                      "--flow.mach 0.15 --flow.reynolds 6e6 --alpha 2.05,4.04,6.09").table("polar.csv")
    # NASA TM 4074, 80 grit. The measured curve is offset by 0.01, and this is the coarsest grid of its family.
    assert table["cl"] == pytest.approx([0.2125, 0.4316, 0.6546], abs=0.025)
