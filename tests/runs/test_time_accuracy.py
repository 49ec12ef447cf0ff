"""Runs with time.step follow the flow in time."""
import math

import numpy as np
import pytest

GAS = "--mesh.shape bump --mesh.size 25x13 --flow.mach 0.5 --scheme.limiter none"
METHODS = ["qmr", "beam-warming"]


def after(steadfast, case, duration, steps, options, **settings):
    result = steadfast.run(case, f"--time.step {duration / steps} --time.steps {steps}", options, **settings)
    assert result.summary["iterations"] == steps and not result.summary["converged"]
    return result.solution


def gap(one, other):
    return np.linalg.norm(one["pressure"] - other["pressure"])


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_the_error_falls_with_the_order_in_time(steadfast, method, order):
    coarse, middle, fine = (after(steadfast, GAS, 0.4, steps, f"--solver.method {method} --time.order {order}")
                            for steps in (40, 80, 160))
    assert np.log2(gap(coarse, middle) / gap(middle, fine)) == pytest.approx(order, abs=0.3)


def test_the_two_methods_differ_in_proportion_to_the_step(steadfast, root):
    case = f"{root / 'options/bump-supersonic.ini'} --mesh.size 40x25"
    long, short = (gap(*(after(steadfast, case, 0.5, steps, f"--solver.method {method}") for method in METHODS))
                   for steps in (50, 200))
    assert short < long / 3.5


def test_beam_warming_takes_the_same_steps_round_a_cylinder_on_three_ranks(steadfast):
    case = "--mesh.shape cylinder --mesh.size 33x17 --flow.mach 0.3 --solver.method beam-warming"
    alone, shared = (after(steadfast, case, 1, 10, "", ranks=ranks) for ranks in (1, 3))
    assert shared["pressure"] == pytest.approx(alone["pressure"], abs=1e-6)  # the lines are in single precision


@pytest.mark.parametrize("method", METHODS)
def test_a_wall_set_in_motion_drags_a_liquid_as_stokes_found(steadfast, method):
    case = ("--mesh.shape channel --mesh.size 5x41 --flow.fluid incompressible --flow.model laminar "
            "--flow.reynolds 100 --boundary.imin periodic --boundary.imax periodic --boundary.jmax 'wall speed=1'")
    flow = after(steadfast, case, 1, 50, f"--solver.method {method} --time.order 2")
    y = 0.5 * (flow["y"][1:, 0] + flow["y"][:-1, 0])
    # The stream starts at the upper wall's speed, so only the lower wall is felt: u = erf(y / sqrt(4 nu t)).
    assert flow["u"][:, 0] == pytest.approx([math.erf(height / 0.2) for height in y], abs=5e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_restart_at_second_order_goes_on_as_if_it_had_not_stopped(steadfast, method):
    case = ("--mesh.shape bump --mesh.thickness 0.1 --mesh.size 41x25 --flow.mach 1.8 --scheme.flux central "
            f"--time.step 0.02 --time.order 2 --solver.method {method}")
    half = steadfast.run(case, "--time.steps 20")
    rest = steadfast.run(case, "--time.steps 20 --solver.start", half.directory / "solution.h5")
    assert gap(rest.solution, steadfast.run(case, "--time.steps 40").solution) < 1e-9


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
