"""Starting from a solution.h5."""
import pytest

WING = "--mesh.airfoil naca2412 --mesh.size 65x25 --mesh.topology c --flow.mach 0.4 --flow.alpha 2"
LAMINAR = f"{WING} --flow.model laminar --flow.reynolds 1000"
TURBULENT = f"{WING} --flow.model spalart-allmaras --flow.reynolds 1e6"
CAVITY = "--mesh.shape cavity --mesh.size 17x17 --flow.fluid incompressible --flow.model laminar --flow.reynolds 100"


@pytest.fixture(scope="module")
def start(module_steadfast):
    return module_steadfast.run(LAMINAR).directory / "solution.h5"


@pytest.mark.parametrize("case, ranks", [(TURBULENT, 3), (CAVITY, 1)], ids=["turbulent", "incompressible"])
def test_a_converged_solution_resumes_in_no_iterations(steadfast, case, ranks):
    first = steadfast.run(case)
    again = steadfast.run(case, "--solver.method newton --solver.start", first.directory / "solution.h5", ranks=ranks)
    assert again.summary["iterations"] == 0
    assert again.forces == pytest.approx(first.forces, abs=1e-12)


@pytest.mark.parametrize("change", [
    "--flow.mach 0.6", "--flow.alpha -1", "--flow.model euler", "--flow.model spalart-allmaras --flow.reynolds 1e5",
    "--mesh.size 97x33", "--mesh.size 33x13"])
def test_a_start_from_a_neighbouring_case_gives_the_cold_answer(steadfast, start, change):
    warm = steadfast.run(LAMINAR, change, "--solver.start", start)
    assert warm.forces == pytest.approx(steadfast.run(LAMINAR, change).forces, abs=1e-7)


def test_resuming_into_the_same_directory_extends_the_history(steadfast):
    first = steadfast.run(WING, "--solver.max-iterations 2", out="wing", expect=3)
    assert first.summary["converged"] is False and len(first.errors) == 1
    rows = (first.directory / "history.csv").read_text()
    resumed = steadfast.run(WING, "--solver.start wing/solution.h5", out="wing")
    assert (resumed.directory / "history.csv").read_text().startswith(rows)
    history = resumed.history
    assert history["iteration"][history["level"] == 0].tolist() == list(range(3 + resumed.summary["iterations"]))
