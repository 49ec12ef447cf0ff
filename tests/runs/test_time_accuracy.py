"""Runs with time.step follow the flow in time."""
import math

import numpy as np
import pytest

GAS = "--mesh.shape bump --mesh.size 25x13 --flow.mach 0.5 --scheme.limiter none"
WAKE = "--mesh.shape cylinder --flow.fluid incompressible --flow.model laminar --flow.reynolds 100"
METHODS = ["qmr", "beam-warming"]


def after(steadfast, case, duration, steps, options, **settings):
    result = steadfast.run(case, f"--time.step {duration / steps} --time.steps {steps}", options, **settings)
    assert result.summary["iterations"] == steps and not result.summary["converged"]
    return result.solution


def gap(one, other):
    return np.linalg.norm(one["pressure"] - other["pressure"])


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_the_error_falls_with_the_order_in_time(steadfast, method, order):
    coarse, middle, fine = (after(steadfast, GAS, 0.4, steps, f"--solver.method {method} --time.order {order}")
                            for steps in (40, 80, 160))
    assert np.log2(gap(coarse, middle) / gap(middle, fine)) == pytest.approx(order, abs=0.3)


def test_the_two_methods_differ_in_proportion_to_the_step(steadfast, root):
    case = f"{root / 'options/bump-supersonic.ini'} --mesh.size 40x25 --time.order 1"
    long, short = (gap(*(after(steadfast, case, 0.5, steps, f"--solver.method {method}") for method in METHODS))
                   for steps in (50, 200))
    assert short < long / 3.5


def test_beam_warming_takes_the_same_steps_round_a_cylinder_on_three_ranks(steadfast):
    case = "--mesh.shape cylinder --mesh.size 33x17 --flow.mach 0.3 --solver.method beam-warming"
    alone, shared = (after(steadfast, case, 1, 10, "", ranks=ranks) for ranks in (1, 3))
    assert shared["pressure"] == pytest.approx(alone["pressure"], abs=1e-6)  # the lines are in single precision


@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_a_wall_set_in_motion_drags_a_liquid_as_stokes_found(steadfast, method):
    case = ("--mesh.shape channel --mesh.size 5x41 --flow.fluid incompressible --flow.model laminar "
            "--flow.reynolds 100 --boundary.imin periodic --boundary.imax periodic --boundary.jmax 'wall speed=1'")
    flow = after(steadfast, case, 1, 50, f"--solver.method {method} --time.order 2")
    y = 0.5 * (flow["y"][1:, 0] + flow["y"][:-1, 0])
    # The stream starts at the upper wall's speed, so only the lower wall is felt: u = erf(y / sqrt(4 nu t)).
    assert flow["u"][:, 0] == pytest.approx([math.erf(height / 0.2) for height in y], abs=5e-3)


@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_a_restart_at_second_order_goes_on_as_if_it_had_not_stopped(steadfast, method):
    case = ("--mesh.shape bump --mesh.thickness 0.1 --mesh.size 41x25 --flow.mach 1.8 --scheme.flux central "
            f"--time.step 0.02 --time.order 2 --solver.method {method}")
    half = steadfast.run(case, "--time.steps 20")
    rest = steadfast.run(case, "--time.steps 20 --solver.start", half.directory / "solution.h5")
    assert gap(rest.solution, steadfast.run(case, "--time.steps 40").solution) < 1e-9


def test_long_steps_of_a_slow_gas_are_solved(steadfast):
    case = ("--mesh.shape cylinder --mesh.size 33x25 --flow.model laminar --flow.reynolds 20 --flow.mach 0.02 "
            "--time.step 50 --time.steps 4 --time.order 1")
    exact = steadfast.run(case, "-pc_type lu -snes_rtol 1e-8").history["cd"]
    assert steadfast.run(case).history["cd"] == pytest.approx(exact, rel=2e-3)


def test_the_lift_of_a_turbulent_airfoil_rises_to_the_steady_one(steadfast):
    case = ("--mesh.airfoil naca0012 --mesh.size 65x33 --flow.model spalart-allmaras --flow.mach 0.2 "
            "--flow.reynolds 1e6 --flow.alpha 4")
    lift = steadfast.run(case, "--time.step 10 --time.steps 12").history["cl"] / steadfast.run(case).forces["cl"]
    assert 0.6 < lift[3] < lift[7] < lift[12] < 1 and lift[12] > 0.95  # Wagner's function is 0.98 after 24 chords


def test_an_impulsive_start_gives_half_the_steady_lift_from_the_second_step_on(steadfast):
    """That is where Wagner's function begins."""
    case = "--mesh.airfoil naca0006 --mesh.size 97x33 --flow.fluid incompressible --flow.alpha 3"
    lift = steadfast.run(case, "--time.step 0.02 --time.steps 5").history["cl"]
    assert lift[1] > 0 and lift[2:] / steadfast.run(case).forces["cl"] == pytest.approx(0.5, abs=0.08)


def test_long_steps_with_sst_follow_short_ones(steadfast):
    case = ("--mesh.airfoil naca4412 --mesh.size 97x41 --flow.fluid incompressible --flow.model sst "
            "--flow.reynolds 1e6 --flow.alpha 4")
    long, short = (steadfast.run(case, f"--time.step {2.5 / steps} --time.steps {steps}").forces for steps in (5, 15))
    assert long["cl"] == pytest.approx(short["cl"], rel=0.04)


def test_a_steady_state_of_a_slow_gas_stays_steady(steadfast):
    case = "--mesh.airfoil naca0012 --mesh.size 65x17 --flow.mach 0.03 --flow.alpha 2"
    steady = steadfast.run(case, out="wing")
    forces = steady.forces
    marched = steadfast.run(case, "--time.step 5 --time.steps 10 --solver.start wing/solution.h5", out="wing")
    assert marched.forces == pytest.approx(forces, abs=1e-7)
    assert np.isnan(marched.history["time"][0]) and marched.history["time"][-1] == 50
    assert marched.summary["statistics"]["cl"]["frequency"] is None
    assert steadfast("plot", marched.directory).code == 0


def test_short_steps_of_a_liquid_do_not_magnify_what_the_last_one_left(steadfast):
    case = f"{WAKE} --mesh.size 33x25"
    long, short = (after(steadfast, case, 0.2, steps, "") for steps in (20, 100))
    assert short["u"] == pytest.approx(long["u"], abs=5e-3)


def test_a_cylinder_sheds_at_the_strouhal_number_that_williamson_measured(steadfast):
    """That is 0.164 at this Reynolds number, and computations agree on an amplitude near 0.33."""
    case = f"{WAKE} --mesh.size 65x49"
    start = steadfast.run(case, "--flow.alpha 20 --time.step 1 --time.steps 10")
    result = steadfast.run(case, "--time.step 0.25 --time.steps 600 --solver.start", start.directory / "solution.h5")
    lift, drag = (result.summary["statistics"][name] for name in ("cl", "cd"))
    assert lift["strouhal"] == pytest.approx(0.164, rel=0.08) and lift["amplitude"] == pytest.approx(0.33, rel=0.25)
    assert result.summary["statistics"]["settled"] and not start.summary["statistics"]["settled"]
    assert abs(lift["mean"]) < 0.01 and drag["frequency"] == pytest.approx(2 * lift["frequency"], rel=0.02)


def test_a_signal_ends_a_step_that_would_take_very_long(steadfast):
    running = steadfast.start("run", "--mesh.shape cylinder --mesh.size 33x25 --flow.mach 0.02 --time.step 50",
                              "--time.steps 2 -pc_type none -ksp_type gmres -ksp_gmres_restart 1",
                              "-ksp_max_it 1000000000 -snes_monitor")
    while "SNES Function norm" not in running.process.stdout.readline():
        assert running.process.poll() is None
    running.process.terminate()
    summary = running.finish(expect=3).summary
    assert summary["interrupted"] and summary["iterations"] == 0


def test_a_step_that_is_too_long_ends_the_run_with_its_last_valid_state(steadfast):
    result = steadfast.run("--mesh.shape cylinder --mesh.size 33x17 --flow.mach 8 --solver.method beam-warming",
                           "--time.step 5 --time.steps 20", expect=4)
    assert "cell (" in result.errors[0] and "time.step" in result.errors[0]
    assert result.solution["pressure"].min() > 0


@pytest.mark.parametrize("options, reason", [
    ("--time.steps 10 --solver.method qmr", "needs time.step"),
    ("--time.step 0.1 --solver.method qmr", "needs time.steps"),
    ("--time.step 0.1 --time.steps 10 --solver.method newton", "only finds steady states"),
    ("--time.step 0.1 --time.steps 10 --solver.method qmr --solver.sequencing true", "solver.sequencing"),
    ("--time.step 0.1 --time.steps 10 --flow.lift 0.1", "flow.lift"),
])
def test_what_cannot_be_time_accurate_is_refused(steadfast, options, reason):
    assert reason in steadfast.run(GAS, options, expect=2).errors[0]
