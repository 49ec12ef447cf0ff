"""Lee and Dulikravich's papers of 1989 and 1991 on the distributed minimal residual method."""
import itertools
from typing import NamedTuple

import numpy as np

from .bench import Bench, Run, example_file, print_table
from .marches import BEAM_WARMING, DMR, RUNGE_KUTTA, saving, seconds, steps, time_and_savings, vectors_held

TOLERANCE = "--solver.tolerance 1e-8"


class Claim(NamedTuple):
    example: str
    method: str
    flow: str
    saving: str
    period: int
    depth: int

    @property
    def name(self) -> str:
        return f"`{self.example}`" + (f", {self.flow.removeprefix('--flow.')}" if self.flow else "")

    @property
    def options(self) -> str:
        return f"{self.method} {self.flow} {TOLERANCE}"

    @property
    def papers_dmr(self) -> str:
        return f"{DMR} --dmr.consecutive true --dmr.period {self.period} --dmr.depth {self.depth}"


# The inviscid cylinder has no period or depth in its paper, and takes those of the viscous one.
CLAIMS = [Claim("hiemenz", RUNGE_KUTTA, "", "60%", 10, 3), Claim("hiemenz", BEAM_WARMING, "", "60%", 5, 5),
          Claim("cylinder-euler", RUNGE_KUTTA, "", "60%", 30, 2), Claim("cascade", RUNGE_KUTTA, "", "70%", 30, 2),
          Claim("cascade", RUNGE_KUTTA, "--flow.alpha 10", "35%", 30, 2), Claim("cavity", RUNGE_KUTTA, "", "-", 30, 2),
          *(Claim("cylinder-viscous", method, f"--flow.reynolds {reynolds}", "-", period, 2)
            for reynolds in (20, 40) for method, period in ((RUNGE_KUTTA, 30), (BEAM_WARMING, 10)))]


def savings(bench: Bench) -> None:
    def runs(claim: Claim) -> list[Run]:
        accelerators = ("", DMR, claim.papers_dmr, "--solver.accelerator sbmr")
        return bench.timed_in_turn(claim.example, [f"{claim.options} {accelerator}" for accelerator in accelerators])

    def label(claim: Claim) -> list[str]:
        return [claim.name, f"`{claim.method.split()[1]}`"]

    results = {claim: runs(claim) for claim in CLAIMS}
    names = ["Our DMR", "Papers' DMR", "SBMR"]
    print_table(["Case", "Method", "Plain (s)", *names, "Claimed"],
                ([*label(claim), *time_and_savings(found), claim.saving] for claim, found in results.items()))
    print()
    print_table(["Case", "Method", "Plain", *names],
                ([*label(claim), *map(steps, found)] for claim, found in results.items()))


def cascades(bench: Bench) -> None:
    """The paper gives neither the pitch nor the length of the passage."""
    def row(mesh: str) -> list[object]:
        options = f"{RUNGE_KUTTA} {TOLERANCE} --mesh.{mesh}"
        plain, dmr = bench.timed("cascade", options), bench.timed("cascade", f"{options} {DMR}")
        return [f"`--mesh.{mesh}`", steps(plain), seconds(plain), steps(dmr), saving(dmr, plain)]

    print_table(["Geometry", "Plain steps", "Plain (s)", "DMR steps", "DMR saving"],
                map(row, ("length 3", "length 5", "pitch 0.5", "pitch 2")))


def cylinder(bench: Bench) -> None:
    def row(reynolds: int, method: str) -> list[object]:
        run = bench.run("cylinder-viscous", f"--flow.reynolds {reynolds} {method} {DMR} {TOLERANCE}")
        wall = run.table("surface.csv")
        upper = wall[wall["y"] > 0]
        upper = upper[np.argsort(-upper["x"])]
        angle = np.degrees(np.arctan2(upper["y"], upper["x"]))
        vorticity = upper["cf"] * reynolds / 2
        after = int(np.argmax(vorticity > 0))
        separation = np.interp(0, vorticity[after - 1:after + 1], angle[after - 1:after + 1])
        pressures = (upper["cp"][-1], upper["cp"].min(), upper["cp"][0])
        return [reynolds, f"`{method.split()[1]}`", *(f"{cp:.3f}" for cp in pressures),
                f"{vorticity.max():.2f}", f"{angle[vorticity.argmax()]:.0f}", f"{separation:.1f}"]

    print_table(["Re", "Method", "Front Cp", "Lowest Cp", "Rear Cp", "Peak vorticity", "Angle of peak",
                 "Angle of separation"],
                itertools.starmap(row, itertools.product((20, 40), (RUNGE_KUTTA, BEAM_WARMING))))


def smoothing(bench: Bench) -> None:
    claim = CLAIMS[0]
    smoothed = "--runge-kutta.smoothing 1 --runge-kutta.cfl 5.6 --runge-kutta.von-neumann 0.8"

    def row(name: str, accelerator: str) -> list[object]:
        without, with_smoothing = (bench.timed(claim.example, f"{claim.options} {march} {accelerator}")
                                   for march in ("", smoothed))
        return [name, steps(without), seconds(without), steps(with_smoothing), seconds(with_smoothing)]

    print_table(["Accelerator", "Steps", "Time (s)", "Steps with smoothing", "Time with smoothing (s)"],
                itertools.starmap(row, (("none", ""), ("our DMR", DMR), ("papers' DMR", claim.papers_dmr))))


def transonic(bench: Bench) -> None:
    variables = ("conserved", "characteristic", "flow-aligned")

    def runs(example: str, case: str) -> list[Run]:
        accelerators = ("", *(f"{DMR} --dmr.variables {choice}" for choice in variables))
        return [bench.timed(example, f"{case} {RUNGE_KUTTA} {TOLERANCE} {accelerator}") for accelerator in accelerators]

    cases = [("`cylinder-euler`, M 0.05", "cylinder-euler", ""),
             ("NACA 0012, 129x33, M 0.8", "naca0012-transonic", "--mesh.size 129x33"),
             ("bump, 49x25, M 0.85", "", "--mesh.shape bump --mesh.size 49x25 --flow.mach 0.85"),
             ("bump, 85x41, M 0.85", "", "--mesh.shape bump --flow.mach 0.85")]
    results = {name: runs(example, case) for name, example, case in cases}
    names = [f"`{choice}`" for choice in variables]
    print_table(["Case", "Plain (s)", *names], ([name, *time_and_savings(found)] for name, found in results.items()))
    print()
    print_table(["Case", "Plain", *names], ([name, *map(steps, found)] for name, found in results.items()))


def anderson(bench: Bench) -> None:
    """PETSc's method keeps two vectors for each unit of depth, and gets the best of four periods."""
    def row(claim: Claim) -> list[object]:
        plain = bench.timed(claim.example, claim.options)
        vectors = float(vectors_held(bench, example_file(claim.example), *f"{claim.options} {DMR}".split()))
        mixing = (f"{claim.options} --solver.accelerator anderson --anderson.depth {round(vectors / 2)} "
                  f"--solver.max-iterations {plain.iterations} --anderson.period")
        runs = {period: bench.timed(claim.example, f"{mixing} {period}") for period in (10, 20, 40, 80)}
        best = min(runs, key=lambda period: (not runs[period].succeeded, runs[period].seconds))
        dmr = bench.timed(claim.example, f"{claim.options} {DMR}")
        return [claim.name, vectors, steps(dmr), saving(dmr, plain), steps(runs[best]), saving(runs[best], plain), best]

    print_table(["Case", "Vectors", "DMR steps", "DMR saving", "Anderson steps", "Anderson saving", "Anderson period"],
                (row(claim) for claim in CLAIMS[:7] if claim.method == RUNGE_KUTTA))


STUDIES = [savings, cascades, cylinder, smoothing, transonic, anderson]
