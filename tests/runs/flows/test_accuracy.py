"""The default answer's accuracy, its error bars, and adaptation to a given accuracy."""
import re

import numpy as np
import pytest
import steadfast as package
from conftest import needs_extension
from grids import cut_up, nodes_of, write_grid
from pytest import approx

# NASA's Turbulence Modeling Resource gives these limits for its far field of 500 chords, without a point vortex.
NASA = ("--mesh.airfoil naca0012 --flow.model spalart-allmaras --flow.mach 0.15 --flow.alpha 10 --flow.reynolds 6e6 "
        "--mesh.farfield 500 --scheme.point-vortex false")
NASA_LIMITS = {"cl": 1.0910, "cd": 0.012272, "cm": 0.00678}
INVISCID = "--mesh.airfoil naca2412 --mesh.size 65x25 --flow.mach 0.4 --flow.alpha 3"
LAMINAR = "--mesh.airfoil naca0012 --mesh.size 97x33 --flow.model laminar --flow.mach 0.5 --flow.reynolds 5000"
WING = "--mesh.airfoil naca2412 --flow.model spalart-allmaras --flow.reynolds 3e6 --flow.alpha 4"


def test_the_default_grid_is_near_nasas_limits_and_its_bars_hold_them(steadfast):
    result = steadfast.run(NASA)
    assert result.forces["cd"] == approx(NASA_LIMITS["cd"], rel=0.012)
    assert result.forces["cl"] == approx(NASA_LIMITS["cl"], rel=0.005)
    for name, limit in NASA_LIMITS.items():
        assert abs(result.forces[name] - limit) < result.summary["error"][name], name
    assert result.summary["error"]["cd"] < 0.041 * result.forces["cd"]


def test_an_adapted_grid_reaches_nasas_limits(steadfast):
    result = steadfast.run(NASA, "--solver.accuracy 0.005")
    assert result.forces["cd"] == approx(NASA_LIMITS["cd"], abs=3e-5)
    assert abs(result.forces["cl"] - NASA_LIMITS["cl"]) < result.summary["error"]["cl"] < 0.005 * NASA_LIMITS["cl"]


@pytest.mark.parametrize("flow", ["naca0012 --flow.mach 0.5 --flow.alpha 1.25",
                                  "naca4415 --flow.mach 0.2 --flow.alpha 8"])
def test_subsonic_inviscid_flow_has_no_drag(steadfast, flow):
    result = steadfast.run("--mesh.airfoil", flow)
    assert abs(result.forces["cd"]) < min(5e-5, result.summary["error"]["cd"])


def test_a_laminar_vortex_is_as_accurate_as_at_third_order(steadfast):
    def error(*more):
        result = steadfast.run("--mesh.shape cavity --mesh.size 65x65 --flow.fluid incompressible --flow.model laminar",
                               "--flow.reynolds 1000", *more)
        return abs(result.solution["u"][:, 31:33].mean(axis=1).min() + 0.38857)  # Botella and Peyret (1998)

    assert error() < 1.1 * error("--scheme.limiter none")


def test_an_o_grid_has_the_lift_of_a_c_grid(steadfast):
    c_grid, o_grid = (steadfast.run(WING, "--flow.mach 0.2 --mesh.topology", topology) for topology in "co")
    assert o_grid.forces["cl"] == approx(c_grid.forces["cl"], rel=0.01)


@pytest.mark.parametrize("mach", [0.15, 0.4, 0.55, 0.75, 0.8, 1])
def test_the_forces_do_not_jump_with_the_mach_number(steadfast, mach):
    case = f"{WING} --mesh.size 97x33 --mesh.farfield 10"
    below, above = (steadfast.run(case, f"--flow.mach {mach + step}") for step in (-1e-6, 1e-6))
    assert above.forces == approx(below.forces, rel=1e-4)


def test_the_bar_holds_the_distance_of_a_near_far_field(steadfast):
    case = "--mesh.shape cylinder --mesh.size 65x81 --flow.fluid incompressible --flow.model laminar --flow.reynolds 20"
    near = steadfast.run(case, "--mesh.farfield 10")
    assert 0.05 < abs(near.forces["cd"] - 2.0001) < near.summary["error"]["cd"]  # Fornberg, J. Fluid Mech. 98 (1980)
    refused = steadfast.run(case, "--mesh.farfield 10 --solver.accuracy 0.02", expect=3)
    assert "far field" in refused.summary["reason"]


def test_the_terminal_shows_the_bar_and_no_more_digits_than_it_supports(steadfast):
    result = steadfast.run(INVISCID)
    for name in ("cl", "cd", "cm"):
        value, bar = re.search(rf"^  {name} +(\S+) \+/- (\S+)", result.stdout, re.MULTILINE).groups()
        assert 1 <= float(bar) / result.summary["error"][name] < 1.5
        assert len(value.split(".")[1]) == len(bar.split(".")[1]) and len(bar.lstrip("0.")) <= 2


@pytest.mark.parametrize("words, ranks", [("--solver.method line-gauss-seidel --solver.tolerance 1e-8", 1), ("", 3)])
def test_the_bar_depends_neither_on_the_method_nor_on_the_ranks(steadfast, words, ranks):
    plain = steadfast.run(LAMINAR).summary["error"]["cd"]
    assert steadfast.run(LAMINAR, words, ranks=ranks).summary["error"]["cd"] == approx(plain, rel=0.02)


@pytest.mark.parametrize("words, code", [
    ("--solver.max-iterations 1", 3), ("--time.step 0.1 --time.steps 1", 0), ("--solver.error-bars false", 0)])
def test_only_a_steady_state_has_bars(steadfast, words, code):
    assert set(steadfast.run(INVISCID, words, expect=code).summary["error"].values()) == {None}


def test_a_run_says_why_it_has_no_bars(steadfast):
    result = steadfast.run("--mesh.shape bump --mesh.size 13x5 --flow.mach 0.5")
    assert result.summary["error"]["cd"] is None and "no error bars, since the grid cannot be" in result.stdout


@pytest.mark.parametrize("asked", ["", "--solver.accuracy 0.001", "--solver.accuracy 0.001 --solver.tolerance 1e-6"])
def test_the_bars_hold_poiseuilles_flow_on_very_thin_cells(steadfast, asked):
    result = steadfast.run("--mesh.shape channel --mesh.aspect-ratio 1e4 --flow.fluid incompressible",
                           "--flow.model laminar --flow.reynolds 500 --boundary.imin 'inflow profile=parabolic'", asked)
    for name, exact in {"cl": 0, "cd": 0.24, "cm": 0.12}.items():
        assert abs(result.forces[name] - exact) < result.summary["error"][name] < (2.4e-4 if asked else 0.01), name


def test_a_given_lift_has_its_bar_on_the_angle(steadfast):
    case = INVISCID.replace("--flow.alpha 3", "--flow.lift 0.6")
    coarse, fine = steadfast.run(case).summary, steadfast.run(case, "--mesh.size 257x97").summary
    assert coarse["error"]["cl"] < 1e-6
    assert abs(coarse["options"]["flow.alpha"] - fine["options"]["flow.alpha"]) < coarse["error"]["alpha"] < 1


def test_a_polar_has_the_bars_of_single_runs(steadfast):
    table = steadfast("polar", INVISCID, "--alpha 2,3").table("polar.csv")
    single = steadfast.run(INVISCID).summary["error"]
    assert (table["error_cl"][1], table["error_cd"][1]) == approx((single["cl"], single["cd"]), rel=0.02)


@pytest.mark.parametrize("blocks, ranks", [(1, 1), (5, 2)])
def test_a_users_grid_is_adapted_and_written(steadfast, tmp_path, blocks, ranks):
    nodes = nodes_of(steadfast.run(LAMINAR))
    write_grid(tmp_path / "wing.xyz", *cut_up(nodes, blocks, np.random.default_rng(1)))
    flow = "--flow.model laminar --flow.mach 0.5 --flow.reynolds 5000 --mesh.merge false"
    result = steadfast.run(flow, "--solver.accuracy 0.005 --mesh.file", tmp_path / "wing.xyz", ranks=ranks)
    assert result.summary["adapted"] and result.summary["error"]["cd"] < 0.005 * result.forces["cd"]
    assert result.forces["cd"] == approx(0.05557 * 0.9955, rel=0.005)  # Swanson and Langer's, for our thinner section
    x, y = (np.concatenate([block[axis].ravel() for block in result.blocks]) * 1.00893 for axis in "xy")
    x, y = x[(x > 0.05) & (x < 1)], y[(x > 0.05) & (x < 1)]
    half = 0.6 * (0.2969 * np.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    assert (abs(y) - half).min() == approx(0, abs=3e-5)  # nodes on the old faces would lie 3e-4 inside the section
    again = steadfast.run(flow, "--mesh.file", result.directory / "adapted.p2dfmt")
    assert again.forces["cd"] == approx(result.forces["cd"], rel=1e-4)


def test_a_limit_leaves_the_best_answer_with_its_bar(steadfast):
    result = steadfast.run(INVISCID, "--solver.accuracy 0.001 --solver.max-cells 5000", expect=3)
    summary = result.summary
    assert not summary["converged"] and "solver.max-cells" in summary["reason"] and "NOT AS ACCURATE" in result.stdout
    assert 64 * 24 < np.prod(summary["cells"]) <= 5000
    assert abs(result.forces["cd"]) < summary["error"]["cd"] < steadfast.run(INVISCID).summary["error"]["cd"]


def test_a_loose_tolerance_is_lowered_and_costs_no_finer_grid(steadfast):
    usual, loose = (steadfast.run(LAMINAR, "--solver.accuracy 0.005", more) for more in ("", "--solver.tolerance 1e-3"))
    assert np.prod(loose.summary["cells"]) < 1.2 * np.prod(usual.summary["cells"])
    assert loose.forces["cd"] == approx(usual.forces["cd"], rel=1e-3) and "lower residual" in loose.stdout


def test_a_polar_keeps_the_answers_that_miss_the_accuracy(steadfast):
    polar = steadfast("polar", INVISCID, "--alpha 0,2 --solver.accuracy 0.001 --solver.max-cells 3000", expect=3)
    table = polar.table("polar.csv")
    assert list(table["converged"]) == ["false"] * 2 and (abs(table["cd"]) < table["error_cd"]).all()


def test_a_force_without_a_limit_ends_the_adaptation(steadfast, root):
    result = steadfast.run(root / "options/cavity.ini", "--mesh.size 17x17 --solver.accuracy 0.02", expect=3)
    assert "do not narrow" in result.summary["reason"]


def test_a_generated_wall_of_too_few_nodes_is_taken_from_the_section_again(steadfast):
    result = steadfast.run(INVISCID.replace("2412", "0012"), "--mesh.size 17x9 --solver.accuracy 0.1")
    x, y = (nodes[0] * 1.00893 for nodes in (result.blocks[0]["x"], result.blocks[0]["y"]))
    half = 0.6 * (0.2969 * np.sqrt(abs(x)) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    assert abs(y) == approx(half, abs=5e-5) and not result.summary["warnings"]


def test_a_users_wall_of_too_few_nodes_is_adapted_with_a_warning(steadfast, tmp_path):
    write_grid(tmp_path / "wing.xyz", nodes_of(steadfast.run(INVISCID, "--mesh.size 17x9")))
    result = steadfast.run("--flow.mach 0.4 --flow.alpha 3 --solver.accuracy 0.1 --mesh.file", tmp_path / "wing.xyz")
    assert "too few nodes" in " ".join(result.summary["warnings"])


def test_a_shock_finds_its_place_on_the_coarse_levels_of_an_adapted_grid(steadfast):
    result = steadfast.run("--mesh.airfoil naca0012 --flow.mach 0.8 --flow.alpha 1.25 --solver.accuracy 0.011")
    assert result.summary["adapted"] and result.summary["iterations"] < 35  # without those levels it takes 48


def test_an_adapted_solution_is_a_near_start_on_the_grid_that_it_came_from(steadfast):
    adapted = steadfast.run(LAMINAR, "--solver.accuracy 0.005")
    again = steadfast.run(LAMINAR, "--solver.start", adapted.directory / "solution.h5")
    assert again.summary["iterations"] < 8


@needs_extension
def test_python_has_the_bars_and_the_gradient_of_an_adapted_flow():
    flow = {"mesh.size": "65x25", "flow.mach": 0.4, "flow.alpha": 3, "solver.accuracy": 0.1}
    result = package.solve(options=flow, airfoil="naca2412")
    assert abs(result.cd) < result.error["cd"] < 0.1 * 0.005 and "+/-" in repr(result)
    assert result.gradient("cl").x.shape == result.field["x"].shape != (25, 65)
