"""Riggins's dissertation of 1988 on direct solvers for compressible flow."""
import itertools
import re
import shlex

from .bench import Bench, Run, example_file, print_table
from .marches import seconds, steps

INCHES_TO_SHOCK = 1.96

# His table 4: full direct iterations on the fine grid, by Mach and Reynolds number.
FACTORISATIONS = {0.8: (2, 2, 3, 4), 0.5: (3, 3, 3, 3), 0.05: (2, 3, "-", "-")}
REYNOLDS_NUMBERS = (5000, 10000, 20000, 40000)
HIS_GRID = "--mesh.shape half-airfoil --mesh.size 81x45"


def tuned_sweeps(bench: Bench, case: str, options: str) -> Run:
    """The fastest line Gauss-Seidel among a range of its settings."""
    choices = [f"{options} --solver.method line-gauss-seidel --line-gauss-seidel.cfl {first} "
               f"--line-gauss-seidel.max-cfl {most} --line-gauss-seidel.reuse {reuse}"
               for first, most, reuse in itertools.product((5, 20, 50), (100, 300, 1000), (11, 40, 200))]
    runs = {choice: bench.run(case, choice) for choice in choices}
    finalists = sorted(runs, key=lambda choice: (not runs[choice].succeeded, runs[choice].seconds))[:3]
    return min((bench.timed(case, choice) for choice in finalists), key=lambda run: (not run.succeeded, run.seconds))


def counts(run: Run) -> list[object]:
    """The steps and the complete LU factorisations."""
    return [steps(run), run.work("factorizations")]


def race(bench: Bench, case: str, columns: dict[str, str]) -> None:
    """Prints a table of times and one of counts. `columns` has the options for each variant of the case."""
    methods = ("line-gauss-seidel", "line-gauss-seidel --line-gauss-seidel.reuse 0", "hybrid",
               "hybrid --newton.reuse 0", "newton", "multigrid", "multigrid --multigrid.coarsest direct", "auto")
    results = {"`line-gauss-seidel`, tuned": [tuned_sweeps(bench, case, options) for options in columns.values()]}
    for method in methods:
        results[f"`{method}`"] = [bench.timed(case, f"{options} --solver.method {method}")
                                  for options in columns.values()]
    print_table(["Method", *columns], ([name, *map(seconds, runs)] for name, runs in results.items()))
    print()
    print_table(["Method", *(title for column in columns for title in (f"Steps, {column}", "LUs"))],
                ([name, *(count for run in runs for count in counts(run))] for name, runs in results.items()))


def channel(bench: Bench) -> None:
    race(bench, "bump-transonic", {"33x17": "--mesh.size 33x17", "85x41, first order": "--scheme.order 1", "85x41": ""})


def shock(bench: Bench) -> None:
    race(bench, "shock-boundary-layer", {"31x57, to 1e-4": "--mesh.size 31x57 --solver.tolerance 1e-4",
                                         "31x57": "--mesh.size 31x57", "61x113": ""})


def quadratic(bench: Bench) -> None:
    def row(law: str) -> list[str]:
        run = bench.run("shock-boundary-layer", f"--mesh.size 31x57 --flow.viscosity {law} --solver.method hybrid "
                                                "--newton.reuse 0 --solver.tolerance 1e-12")
        residuals = run.table("history.csv")["residual"]
        return [law, *(f"{residual:.0e}" for residual in residuals[-4:])]

    print_table(["Viscosity", "Step n - 3", "Step n - 2", "Step n - 1", "Step n"], map(row, ("constant", "sutherland")))


def separation(bench: Bench) -> None:
    run = bench.run("shock-boundary-layer")
    data = [word for path in bench.measurements for word in ("--data", path)]
    if not data:
        print("The plots show the solution alone. Give Hakkinen's measurements with --data; see docs/papers.md.")
    bench.call("plot", run.directory, *data, "--data-length", INCHES_TO_SHOCK)
    print(f"See cp.png and cf.png in {run.directory}.")


def stream(mach: float) -> str:
    """The example's limiter is for slow flow."""
    return f"--flow.mach {mach}" + (" --scheme.limiter van-albada" if mach > 0.55 else "")


def airfoil(bench: Bench) -> None:
    def row(mach: float, reynolds: int, his: object) -> list[object]:
        flow = f"{stream(mach)} --flow.reynolds {reynolds} --solver.method newton"
        half = bench.run("naca0012-laminar", f"{flow} {HIS_GRID}")
        whole = bench.run("naca0012-laminar", f"{flow} --mesh.size 161x45") if reynolds <= 10000 else None
        return [mach, reynolds, his, half.shown(half.work("factorizations")), f"{half.seconds:.2f}",
                whole.shown(whole.work("factorizations")) if whole else "-"]

    print_table(["Mach", "Reynolds", "Riggins's LUs", "Our LUs, H-grid", "Time (s), H-grid", "Our LUs, C-grid"],
                (row(mach, *column) for mach, his_counts in FACTORISATIONS.items()
                 for column in zip(REYNOLDS_NUMBERS, his_counts)))


def starts(bench: Bench) -> None:
    flow = f"{HIS_GRID} {stream(0.8)}"
    earlier = bench.run("naca0012-laminar", flow).directory / "solution.h5"
    choices = {"mesh sequencing": "newton", "line Gauss-Seidel": "hybrid",
               "the solution at Re 5000": f"newton --solver.start {shlex.quote(str(earlier))}"}
    runs = {start: bench.timed("naca0012-laminar", f"{flow} --flow.reynolds 40000 --solver.method {choice}")
            for start, choice in choices.items()}
    print_table(["Start", "Steps", "LUs", "Time (s)"],
                ([start, *counts(run), seconds(run)] for start, run in runs.items()))


def cost(bench: Bench) -> None:
    def row(case: str, size: str) -> list[object]:
        text = bench.call("cost", example_file(case), "--mesh.size", size, "--measure", bench.repeats).stdout
        figures = dict(re.findall(r"^(.+?): (?:order \d+, half width )?([\d.e+-]+)", text, re.MULTILINE))
        predicted, measured = (float(figures[f"{kind} factorisation"]) for kind in ("banded", "measured"))
        return [f"`{case}`", size, figures["matrix"], predicted, measured, f"{predicted / measured - 1:+.0%}",
                figures["line sweep"], figures["critical spectral radius"]]

    grids = [("bump-transonic", size) for size in ("33x17", "85x41", "169x81")] + [("shock-boundary-layer", "31x57")]
    print_table(["Case", "Grid", "Half bandwidth", "Predicted LU (s)", "Measured LU (s)", "Error", "Sweep (s)",
                 "Critical radius"], itertools.starmap(row, grids))


STUDIES = [channel, shock, quadratic, separation, airfoil, starts, cost]
