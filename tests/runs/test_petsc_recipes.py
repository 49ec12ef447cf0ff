"""The table of PETSc recipes in the manual, and the same solvers on other grids and flows."""
import re

import pytest
from conftest import ROOT

BUMP = (ROOT / "options/bump-transonic.ini", "--mesh.size 33x17 --flow.mach 0.5 --solver.method newton-krylov")
C_GRID = "--mesh.airfoil naca2412 --mesh.topology c --flow.alpha 2 --scheme.point-vortex true"
FLOWS = {"inviscid": f"{C_GRID} --mesh.size 67x19 --flow.mach 0.5",
         "turbulent": f"{C_GRID} --mesh.size 81x33 --flow.mach 0.1 --flow.model spalart-allmaras --flow.reynolds 1e6",
         "cavity": "--mesh.shape cavity --mesh.size 21x21 --flow.fluid incompressible --flow.model laminar "
                   "--flow.reynolds 100"}
RECIPES = re.findall(r"^\| (?:`(-.*)`|none) \| (\d+) \| (\d+) \| (\d+) \|", (ROOT / "docs/petsc.md").read_text(),
                     re.MULTILINE)


@pytest.fixture(scope="module")
def drag(module_steadfast):
    return module_steadfast.run(*BUMP).forces["cd"]


def test_the_manual_has_its_recipes():
    assert len(RECIPES) > 15


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("options, steps, iterations, residuals", RECIPES, ids=[recipe[0] for recipe in RECIPES])
def test_a_recipe_converges_as_the_manual_says(steadfast, drag, ranks, options, steps, iterations, residuals):
    result = steadfast.run(*BUMP, options, ranks=ranks, expect=None)
    if result.code == 2 and "this PETSc has no" in result.stderr:
        if ranks > 1 and "umfpack" in options:
            assert "needs one rank" in result.stderr and "residual" not in result.stdout
            return
        pytest.skip(result.errors[0])
    assert (result.code, result.stderr) == (0, "")
    assert result.forces["cd"] == pytest.approx(drag, abs=1e-9)
    work = result.summary["work"]
    counts = (result.summary["iterations"], work["linear_iterations"], work["residuals"])
    if ranks == 1:  # other releases of PETSc differ a little
        assert counts == pytest.approx((int(steps), int(iterations), int(residuals)), rel=0.4)
    if "test_jacobian" in options:
        gaps = [float(gap) for gap in re.findall(r"\|\|J - Jfd\|\|_F/\|\|J\|\|_F = (\S+),", result.stdout)]
        assert len(gaps) == counts[0] and max(gaps) < 1e-6


@pytest.mark.parametrize("flow", FLOWS)
def test_petscs_solvers_work_across_a_cut_and_on_other_flows(steadfast, flow):
    expected = steadfast.run(FLOWS[flow]).solution["u"]
    for options, ranks in [("-pc_type mg -pc_mg_levels 3", 2), ("-pc_type fieldsplit", 2), ("-pc_type gamg", 1),
                           ("-ksp_type bicg", 1), ("-snes_fd_color -pc_type lu", 1)]:
        result = steadfast.run(FLOWS[flow], options, ranks=ranks)
        assert "unused" not in result.stderr
        assert result.solution["u"] == pytest.approx(expected, abs=1e-6), options


def test_the_splits_have_the_names_of_the_unknowns(steadfast):
    splits = " ".join(f"-pc_fieldsplit_{field}_fields {field}" for field in range(4))
    result = steadfast.run(*BUMP, "-pc_type fieldsplit", splits, "-fieldsplit_energy_pc_type lu -ksp_view")
    assert all(f"(fieldsplit_{name}_)" in result.stdout for name in ("density", "momentum_x", "momentum_y", "energy"))
    assert result.stderr == ""


@pytest.mark.parametrize("options, expected", [
    ("-pc_type ilu", "seqbaij"), ("-pc_type ilu -mat_type aij", "seqaij"), ("-pc_type bandlu -mat_type aij", "seqaij"),
    ("-pc_type asm -sub_pc_type sor", "seqaij")])
def test_the_matrix_type_follows_the_need(steadfast, options, expected):
    view = steadfast.run(*BUMP, options, "-ksp_view").stdout
    assert re.search(r"^  Mat Object.*\n    type: (seq\w+)", view, re.MULTILINE)[1] == expected


def test_the_slope_of_a_polar_is_right_or_absent_with_any_krylov_method(steadfast):
    def slopes(options):
        return steadfast("polar", FLOWS["inviscid"], "--alpha=0:2:1", options).table("polar.csv")["dcl_dalpha"]

    found = slopes("-tangent_ksp_type tfqmr")
    is_present = found > 0
    assert is_present.any() and found[is_present] == pytest.approx(slopes("")[is_present], rel=1e-3)
    assert slopes("-tangent_ksp_type preonly") == pytest.approx([float("nan")] * 3, nan_ok=True)
