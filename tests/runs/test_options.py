"""The command line: who has the last word, what goes to PETSc, and the reference made from the table."""
import pytest

BUMP = "--mesh.shape bump --mesh.size 25x9 --flow.mach 0.5"


def test_the_command_line_wins_and_paths_are_relative_to_the_case_file(steadfast, tmp_path):
    (tmp_path / "cases").mkdir()
    steadfast("mesh", "--mesh.airfoil naca0012 --mesh.size 33x9 --output.grid cases/wing.p2dfmt")
    (tmp_path / "cases/wing.ini").write_text("[mesh]\nfile = wing.p2dfmt\n[flow]\nmach = 0.5\nalpha = 3\n")
    assert steadfast.run("cases/wing.ini --flow.alpha -2").forces["cl"] < 0


@pytest.mark.parametrize("method", ["auto", "newton", "newton-krylov"])
def test_petsc_options_win_over_the_preset_of_a_method(steadfast, method):
    result = steadfast.run(BUMP, "--solver.method", method, "-ksp_type bcgs -pc_type ilu -ksp_view -snes_monitor")
    assert "type: bcgs" in result.stdout and "type: ilu" in result.stdout and "SNES Function norm" in result.stdout
    assert result.stderr == ""


def test_an_options_file_is_read_and_the_log_is_a_profile(steadfast, tmp_path):
    (tmp_path / "petsc.options").write_text("-ksp_converged_reason\n-log_view\n")
    result = steadfast.run(BUMP, "-options_file petsc.options")
    assert "Linear solve" in result.stdout and "KSPSolve" in result.stdout
    assert result.stderr == ""


def test_what_has_no_effect_is_reported_once(steadfast):
    result = steadfast.run(BUMP, "-ksp_tpye bcgs --flow.model euler --flow.reynolds 100", ranks=2)
    assert len(result.summary["warnings"]) == 2
    assert result.stderr.count("unused PETSc option -ksp_tpye") == 1
    assert result.stderr.count("flow.reynolds has no effect") == 1


def test_the_help_lists_every_key(steadfast):
    keys, text = steadfast("options", "--keys").stdout.split(), steadfast("--help").stdout
    assert "flow.mach" in keys and all(f"--{key}" in text for key in keys)


def test_the_reference_page_is_current(steadfast, root):
    assert (root / "docs/options.md").read_text() == steadfast("options", "--markdown").stdout, (
        "run: build/steadfast options --markdown > docs/options.md")


def test_the_page_of_quantities_is_that_of_the_program(steadfast, root):
    assert steadfast("options", "--quantities").stdout == (root / "docs/quantities.md").read_text()
