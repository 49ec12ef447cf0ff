"""What makes the solvers fast. Costs are counted in iterations, which do not vary from run to run as times do."""
import pytest
from pytest import approx

# Laminar, since round-off can change the number of Newton steps that a turbulent flow takes.
AIRFOIL = "--mesh.airfoil naca0012 --mesh.size 129x49 --flow.model laminar --flow.mach 0.2 --flow.reynolds 1000"


def iterations(result):
    return result.summary["work"]["linear_iterations"]


@pytest.fixture(scope="module")
def airfoil(module_steadfast):
    return module_steadfast.run(AIRFOIL)


def test_a_sharpened_preconditioner_saves_iterations_and_changes_no_force(steadfast, airfoil):
    plain = steadfast.run(AIRFOIL, "-pc_linemg_sharpening 0")
    assert iterations(airfoil) < 0.8 * iterations(plain)
    assert airfoil.forces == approx(plain.forces, abs=1e-8)


def test_halved_factors_cost_few_iterations(steadfast, airfoil):
    whole = steadfast.run(AIRFOIL, "-pc_linemg_halved false")
    assert iterations(airfoil) < 1.15 * iterations(whole)


def test_the_iterations_hardly_grow_on_ranks_of_few_lines(steadfast, airfoil):
    shared = steadfast.run(AIRFOIL, ranks=8)
    assert iterations(shared) < 1.3 * iterations(airfoil)
    assert shared.forces == approx(airfoil.forces, abs=1e-8)


def test_an_inviscid_flow_on_thin_cells_keeps_whole_factors(steadfast):
    steadfast("mesh", "--mesh.airfoil naca0012 --mesh.size 97x33 --flow.model spalart-allmaras --flow.mach 0.3",
              "--flow.reynolds 6e6 --output.grid viscous.p2dfmt")
    case = "--mesh.file viscous.p2dfmt --flow.mach 0.3 --flow.alpha 5"
    assert iterations(steadfast.run(case)) == iterations(steadfast.run(case, "-pc_linemg_halved false"))


def test_richardsons_iteration_gets_a_preconditioner_that_is_not_sharpened(steadfast):
    case = "--mesh.shape bump --mesh.size 33x17 --flow.mach 0.5 -ksp_type richardson"
    assert iterations(steadfast.run(case)) == iterations(steadfast.run(case, "-pc_linemg_sharpening 0"))


def test_a_sharpening_beyond_its_range_is_refused(steadfast):
    result = steadfast.run("--mesh.shape bump --flow.mach 0.5 -pc_linemg_sharpening 1.5", expect=2)
    assert "-pc_linemg_sharpening" in result.stderr


def test_automatic_dmr_costs_less_than_the_papers_with_an_implicit_march(steadfast, root):
    def cost(options):
        """In residuals, of which a step is worth 15, and a probe with its gathering 2."""
        summary = steadfast.run(root / "options/hiemenz.ini", "--solver.method beam-warming --solver.tolerance 1e-8",
                                "--solver.accelerator dmr", options).summary
        return 15 * summary["iterations"] + 2 * (summary["work"]["residuals"] - summary["iterations"])

    assert cost("") < cost("--dmr.consecutive true --dmr.period 5 --dmr.depth 5")


def test_dmr_recovers_from_a_transient_that_overflows_its_corrections(steadfast, root):
    march = (root / "options/hiemenz.ini", "--mesh.size 41x41 --flow.reynolds 1000 --solver.method runge-kutta",
             "--solver.tolerance 1e-5")
    plain, accelerated = steadfast.run(*march), steadfast.run(*march, "--solver.accelerator dmr")
    assert accelerated.summary["iterations"] < 0.5 * plain.summary["iterations"]
