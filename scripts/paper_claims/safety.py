"""Whether an accelerator may be left switched on, away from the papers' grids and conditions."""
from .bench import Bench, print_table

ACCELERATORS = ("dmr", "sbmr", "line-sbmr")
CASES = [
    ("cavity", "33x33 --flow.reynolds 1000"), ("cavity", "57x57 --flow.reynolds 100"),
    ("hiemenz", "41x41 --flow.reynolds 1000"), ("cascade", "56x40 --flow.reynolds 1000 --flow.alpha 5"),
    ("cylinder-viscous", "49x33 --flow.reynolds 30"), ("cylinder-euler", "49x25 --flow.mach 0.3"),
    ("channel-laminar", "41x41 --flow.reynolds 400"), ("bump-transonic", "49x25"), ("bump-supersonic", "40x25"),
    ("naca0012-transonic", "65x17"), ("naca0012-laminar", "65x25 --flow.reynolds 1000"),
    ("shock-boundary-layer", "31x41"),
]


def elsewhere(bench: Bench) -> None:
    def rows(method: str) -> list[list[object]]:
        ratios: dict[str, list[tuple[float, str]]] = {accelerator: [] for accelerator in ACCELERATORS}
        for example, case in CASES:
            options = f"--mesh.size {case} --solver.method {method} --solver.tolerance 1e-8"
            plain, *runs = bench.timed_in_turn(example, [f"{options} --solver.accelerator {accelerator}"
                                                         for accelerator in ("none", *ACCELERATORS)])
            for run, found in zip(runs, ratios.values()):
                found.append((run.seconds / plain.seconds if run.succeeded else float("inf"), example))
        return [[f"`{method}`", f"`{accelerator}`", f"{min(found)[0]:.2f}", f"{max(found)[0]:.2f}",
                 f"`{max(found)[1]}`", sum(ratio > 1.1 for ratio, _ in found)] for accelerator, found in ratios.items()]

    print_table(["Method", "Accelerator", "Best ratio", "Worst ratio", "Worst case", "Flows over 10% slower"],
                (row for method in ("runge-kutta", "beam-warming", "line-gauss-seidel") for row in rows(method)))


STUDIES = [elsewhere]
