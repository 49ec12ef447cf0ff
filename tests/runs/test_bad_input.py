"""Bad input on two ranks: one message that names the cause, exit 2, at once, and earlier results as they were."""
import resource
import shutil

import h5py
import pytest

from conftest import contents

BUMP = "--mesh.shape bump --mesh.size 25x9 --flow.mach 0.5"
WALLS = "--flow.mach 0.5 --boundary.imin inflow --boundary.imax outflow --boundary.jmin wall"

REFUSALS = {
    "unknown key": (f"run {BUMP} --flow.alhpa 2", "'flow.alhpa'; the nearest is 'flow.alpha'"),
    "value out of range": (f"run {BUMP} --flow.mach -1", "flow.mach: -1 is out of range"),
    "ambiguous case file": ("run comma.ini", "comma.ini, line 2"),
    "missing grid": ("run --mesh.file absent.p2dfmt --flow.mach 0.5", "absent.p2dfmt"),
    "short grid": ("run --mesh.file short.p2dfmt --flow.mach 0.5", "short.p2dfmt"),
    "folded cell": (f"run --mesh.file folded.p2dfmt {WALLS} --boundary.jmax wall", "folded"),
    "range outside the grid": (f"run {BUMP} --boundary.jmin 'wall 1:26'", "boundary.jmin"),
    "side without a condition": (f"run --mesh.file box.p2dfmt {WALLS}", "jmax"),
    "too many ranks": (f"run --mesh.file box.p2dfmt {WALLS} --boundary.jmax wall", "ranks"),
    "unknown PETSc type": (f"run {BUMP} -ksp_type nonesuch", "nonesuch"),
    "PETSc type found late": (f"run {BUMP} --mesh.size 85x41 -pc_type bjacobi -sub_pc_type nonesuch", "nonesuch"),
    "missing options file": (f"run {BUMP} -options_file absent.options", "absent.options"),
    "start that is cut short": (f"run {BUMP} --solver.start short.h5", "short.h5 is not a whole solution.h5"),
    "start of a newer format": (f"run {BUMP} --solver.start newer.h5", "format version 2"),
    "start on another body": (f"run {BUMP} --mesh.shape cylinder --solver.start out/solution.h5", "does not fit"),
    "sweep that never ends": (f"polar {BUMP} --alpha 0:4:-1", "--alpha: steps of -1"),
    "supersonic point vortex": (f"polar {BUMP} --scheme.point-vortex true --mach 0.5,1.2", "flow.mach is 1.2"),
    "SNES without our test": (f"run {BUMP} -snes_convergence_test default", "-snes_convergence_test"),
    "unknown type for the slopes": (f"polar {BUMP} --alpha 0 -tangent_ksp_type nonesuch", "nonesuch"),
    "grid written over the start": (f"run {BUMP} --solver.start out/solution.h5 --output.grid out/solution.h5",
                                    "would overwrite"),
    "accelerated Newton": (f"compare {BUMP} --methods newton,newton+dmr", "needs a marching method"),
    "too many levels": (f"refine {BUMP} --levels 9", "--levels 9 is too many"),
    "unknown method": (f"compare {BUMP} --methods newton,newtno", "'newtno' is not one of"),
}


@pytest.fixture(scope="module")
def earlier(module_steadfast):
    """A finished run, with the faulty files beside its directory."""
    result = module_steadfast.run(BUMP, out="out")
    folder, solution = module_steadfast.folder, result.directory / "solution.h5"
    (folder / "comma.ini").write_text("[flow]\nmach = 0,8\n")
    for name, x in {"box": "0 1 2 " * 3, "short": "0 1 2", "folded": "0 1 2  0 4 2  0 1 2"}.items():
        (folder / f"{name}.p2dfmt").write_text(f"1\n3 3\n{x}\n0 0 0 1 1 1 2 2 2\n")
    (folder / "short.h5").write_bytes(solution.read_bytes()[:5000])
    with h5py.File(shutil.copy(solution, folder / "newer.h5"), "r+") as file:
        file.attrs["format"] = 2
    return result


def processor_seconds():
    """Of the finished children. Unlike wall time it does not depend on the load, and a rank that waits uses it."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@pytest.mark.parametrize("kind", REFUSALS)
def test_a_refusal_is_prompt_printed_once_and_touches_nothing(module_steadfast, earlier, kind):
    words, cause = REFUSALS[kind]
    before, began = contents(earlier.directory), processor_seconds()
    result = module_steadfast(*words.split(" ", 1), ranks=2, out="out", expect=2)
    assert processor_seconds() - began < 2
    assert len(result.errors) == 1 and cause in result.errors[0]
    assert contents(earlier.directory) == before


def test_a_refusal_makes_no_directory(steadfast, tmp_path):
    steadfast("polar", BUMP, "--alpha 0 --solver.start absent.h5", out="results/new", expect=2)
    assert not list(tmp_path.iterdir())


def test_an_unwritable_directory_is_found_before_the_solve(steadfast, tmp_path):
    (tmp_path / "file").touch()
    result = steadfast.run(BUMP, out="file/out", expect=2)
    assert "output.directory" in result.errors[0] and "residual" not in result.stdout


def test_an_option_that_fails_in_mid_run_is_no_refusal(steadfast):
    result = steadfast.run(BUMP, "--mesh.size 85x41 --solver.method hybrid",
                           "-pc_type asm -sub_pc_type lu -sub_pc_factor_mat_solver_type nonesuch", expect=1)
    assert result.summary["converged"] is False and "nonesuch" in result.summary["reason"]
