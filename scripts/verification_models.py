#!/usr/bin/python3
"""Solves the SST and free-transition cases of docs/verification.md, draws their picture and prints their tables.

The section "Getting the public files" of docs/verification.md says where the grids and the airfoils are published.
The comparison with XFOIL needs `xfoil` and a C compiler, and is left out without them.
"""
import math
import shlex
import shutil
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

import numpy as np

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

import own_package  # noqa: E402, F401
from paper_claims.bench import Bench, Run, print_table  # noqa: E402
from steadfast.plotting.figures import Axes, label, new_figure, use_style  # noqa: E402
from transition_sections import Flow, Xfoil  # noqa: E402
from verification import friction_at, set_up  # noqa: E402

Curve = dict[float, float]  # ordinates by abscissa, in rising order of the abscissa
Polar = dict[str, Any]  # an array for each of POLAR_COLUMNS
SIDES = ("upper", "lower")
POLAR_COLUMNS = ("alpha", "cl", "cd", *SIDES)  # a side's column holds its x/c of transition

# CFL3D's and FUN3D's results by grid, from NASA's Turbulence Modeling Resource: FlatPlate/SST/cf_convergence_sstv.dat,
# Bump/SST/force_convergence_sst.dat and the page naca0012_val_sst.html.
SST_PEERS = {
    ("plate", "cf"): {"35x25": (0.0025518, 0.0025156), "69x49": (0.0026262, 0.0026095),
                      "137x97": (0.0026648, 0.0026585), "545x385": (0.0026909, 0.0026905)},
    ("bump", "cl"): {"89x41": (0.023519, 0.025143), "177x81": (0.024507, 0.025119), "1409x641": (0.025047, 0.025080)},
    ("bump", "cd"): {"89x41": (0.0045619, 0.0040563), "177x81": (0.0037071, 0.0036106),
                     "1409x641": (0.0036045, 0.0035926)},
    ("NACA 0012", "cl"): {"897x257": (1.0778, 1.0840)},
    ("NACA 0012", "cd"): {"897x257": (0.012362, 0.01253)},
}
SST_CASES = {  # the name of the grids, their sizes and the flow
    "plate": ("flatplate", ["35x25", "69x49", "137x97"],
              "--flow.mach 0.2 --flow.reynolds 5e6 --reference.length 2 --sst.production vorticity"),
    "bump": ("bump", ["89x41", "177x81"], "--flow.mach 0.2 --flow.reynolds 3e6 --reference.length 1.5"),
    "NACA 0012": ("n0012", ["225-65"], "--flow.mach 0.15 --flow.reynolds 6e6 --flow.alpha 10"),
}


def polar_of(*rows: tuple[float, ...]) -> Polar:
    return dict(zip(POLAR_COLUMNS, np.array(rows).T))


@dataclass
class Section:
    title: str
    file: str
    mach: float
    reynolds: float
    intensity: float  # percent
    angles: range
    drag: Curve  # measured, against the angle of attack
    transition: dict[str, Curve] = field(default_factory=dict)  # measured x/c on each side, against `abscissa`
    abscissa: str = "alpha"
    peers: dict[str, Polar] = field(default_factory=dict)


CODER, PIOTROWSKI = "Coder, early AFT", "Piotrowski and Zingg"
STYLES = {"steadfast": ("o-", "C0"), "XFOIL": ("--", "C1"), CODER: ("s:", "C2"), PIOTROWSKI: ("^:", "C3")}

# Measured by Somers, NASA TP-1861 (1981). The measurements and Coder's results were digitized from the plots of Coder's
# dissertation by github.com/qiqi/aft-sa. The other results are from Fig. 6 of Piotrowski and Zingg, AIAA J. (2020),
# doi 10.2514/1.J059784.
NLF0416 = Section(
    "NLF(1)-0416", "nlf0416.dat", mach=0.1, reynolds=4e6, intensity=0.15, angles=range(-4, 11, 2), abscissa="cl",
    drag={-4.087: 0.00701, -3.118: 0.00628, -2.012: 0.00595, -1.044: 0.00588, -0.006: 0.00567, 1.031: 0.00574,
          1.999: 0.00587, 3.037: 0.00594, 4.143: 0.00646, 5.042: 0.00733, 6.079: 0.00839, 7.117: 0.00932,
          8.292: 0.01025, 9.122: 0.01118, 10.229: 0.0127},
    transition={"upper": {-0.1413: 0.48, -0.0238: 0.459, 0.094: 0.443, 0.2115: 0.424, 0.3361: 0.406, 0.4538: 0.384,
                          0.5645: 0.368, 0.6682: 0.35},
                "lower": {0.4538: 0.524, 0.5645: 0.578, 0.6682: 0.604, 0.7928: 0.61, 0.9035: 0.615, 1.0142: 0.621,
                          1.1111: 0.626, 1.215: 0.629, 1.3187: 0.635, 1.4156: 0.643, 1.5125: 0.645, 1.5955: 0.651,
                          1.6717: 0.654}},
    peers={CODER: polar_of((-4, 0, 0.00695, 0.453, 0.127), (-2, 0.2446, 0.006, 0.419, 0.326),
                           (0, 0.4892, 0.00552, 0.389, 0.530), (2, 0.7264, 0.006, 0.333, 0.614),
                           (4, 0.9537, 0.00725, 0.240, 0.625), (6, 1.1785, 0.00869, 0.176, 0.636),
                           (8, 1.391, 0.01074, 0.110, 0.641)),
           PIOTROWSKI: polar_of((-4, 0.0066, 0.006570, 0.477, 0.148), (-2, 0.2478, 0.005497, 0.441, 0.394),
                                (0, 0.4882, 0.005092, 0.409, 0.600), (2, 0.7233, 0.005532, 0.367, 0.629),
                                (4, 0.9516, 0.006441, 0.301, 0.636), (6, 1.1716, 0.007847, 0.213, 0.646))})

# Measured by Somers, NREL/SR-440-6918. All values are from Fig. 8 of Piotrowski and Zingg.
S809 = Section(
    "S809", "s809.dat", mach=0.1, reynolds=2e6, intensity=0.07, angles=range(1, 8),
    drag={0.99: 0.00716, 2.04: 0.00713, 3.04: 0.00707, 4.09: 0.00693, 4.57: 0.00687, 4.83: 0.00687, 5.09: 0.00700,
          5.36: 0.00711, 5.62: 0.00770, 6.13: 0.00963, 7.13: 0.01290},
    transition={"upper": {0.97: 0.551, 1.99: 0.551, 3.01: 0.540, 3.98: 0.530, 5.00: 0.509, 5.23: 0.460, 5.51: 0.400,
                          5.74: 0.340, 5.97: 0.279, 6.99: 0.130, 8.01: 0.070},
                "lower": {0: 0.500, 1.02: 0.500, 1.99: 0.502, 3.01: 0.507, 3.98: 0.512, 5.00: 0.519, 5.97: 0.523,
                          6.99: 0.523, 8.01: 0.523}},
    peers={PIOTROWSKI: polar_of((1, 0.2849, 0.006244, 0.556, 0.516), (2, 0.4058, 0.006285, 0.554, 0.518),
                                (3, 0.5265, 0.006338, 0.550, 0.524), (4, 0.6475, 0.006322, 0.536, 0.527),
                                (5, 0.7656, 0.006520, 0.499, 0.529), (6, 0.8611, 0.008526, 0.289, 0.528),
                                (7, 0.9596, 0.010212, 0.179, 0.538))})

# Measured by McGhee, Walker and Millard, NASA TM 4062 (1988), as transcribed by github.com/Saivinay24/flightloop (drag
# and oil flow) and github.com/qiqi/aft-sa (pressure).
E387 = Section(
    "E387", "e387.dat", mach=0.06, reynolds=2e5, intensity=0.1, angles=range(-1, 8, 2),
    drag={-1.99: 0.0133, -0.99: 0.0105, 0.01: 0.0105, 1.04: 0.0113, 2.04: 0.0118, 2.99: 0.0127, 3.99: 0.0133,
          5.00: 0.0138, 6.03: 0.0141, 6.51: 0.0143, 7.02: 0.0145})
E387_BUBBLE: dict[str, Curve] = {"separation": {-2: 0.53, 0: 0.48, 2: 0.43, 4: 0.40, 5: 0.38, 6: 0.37, 7: 0.33},
                                 "reattachment": {-2: 0.80, 0: 0.74, 2: 0.67, 4: 0.62, 5: 0.59, 6: 0.55, 7: 0.48}}
E387_TAPS = np.linspace(0.05, 0.95, 19)  # x/c on the upper surface
E387_PRESSURE = {  # cp at the taps, by the angle of attack
    2.04: [-0.6109, -0.7169, -0.7451, -0.7527, -0.7524, -0.746, -0.7201, -0.6603, -0.5986, -0.5595, -0.5414, -0.534,
           -0.5295, -0.2535, -0.1064, -0.0905, -0.0579, -0.0169, 0.042],
    5.05: [-1.2778, -1.1882, -1.116, -1.061, -1.0129, -0.9646, -0.9099, -0.8407, -0.7977, -0.7779, -0.773, -0.5617,
           -0.2864, -0.2549, -0.207, -0.1534, -0.0983, -0.0423, 0.0242]}
SECTIONS = (NLF0416, S809, E387)


def interpolate(curve: Curve, abscissae: Any) -> Any:
    """Linear interpolation, which gives NaN outside the curve."""
    return np.interp(abscissae, list(curve), list(curve.values()), left=np.nan, right=np.nan)


def solve(bench: Bench, example: str, options: str) -> Run:
    run = bench.run(example, options)
    if not run.succeeded:
        raise SystemExit(f"{example} {options}: {run.summary['reason']}")
    return run


def compare_sst(bench: Bench, grids: Path) -> None:
    runs: dict[str, dict[str, Run]] = {case: {} for case in SST_CASES}
    for case, (name, sizes, flow) in SST_CASES.items():
        for size in sizes:
            files = shlex.join([f"--mesh.file={grids}/{name}_{size}.p2dfmt", f"--mesh.map={grids}/{name}_{size}.nmf"])
            runs[case][size.replace("-", "x")] = solve(bench, "", f"{files} --flow.model sst {flow}")
    for size in ["257x97", "513x193"]:
        runs["NACA 0012"][f"generated {size}"] = solve(bench, "naca0012-sst", f"--mesh.size {size}")
    rows = []
    for (case, quantity), peers in SST_PEERS.items():
        ours = {size: friction_at(run, 0.97008) if quantity == "cf" else run.summary["forces"][quantity]
                for size, run in runs[case].items()}
        for size in {**ours, **peers}:
            values = [ours.get(size), *peers.get(size, (None, None))]
            rows.append([case, quantity, size, *("" if value is None else f"{value:.5g}" for value in values)])
    print_table(["Case", "Quantity", "Grid", "steadfast", "CFL3D", "FUN3D"], rows)


def xfoil_polar(section: Section, airfoils: Path) -> Optional[Polar]:
    """The points at which XFOIL converges. None if there are none, or if XFOIL cannot be run."""
    if not (shutil.which("xfoil") and shutil.which("cc")):
        return None
    critical_amplification = -8.43 - 2.4 * math.log(section.intensity / 100)  # Mack's relation
    with tempfile.TemporaryDirectory() as scratch:
        xfoil = Xfoil(Path(scratch))
        points = {alpha: xfoil.solve(airfoils / section.file,
                                     Flow(section.mach, alpha, section.reynolds, critical_amplification))
                  for alpha in section.angles}
    rows = [(alpha, point.cl, point.cd, point.upper, point.lower) for alpha, point in points.items() if point]
    return polar_of(*rows) if rows else None


def upper_surface(run: Run) -> Any:
    """The rows of surface.csv from the nose to the trailing edge. A generated grid lists the lower surface first."""
    surface = run.table("surface.csv")
    return surface[int(np.argmin(surface["x"])):]


def bubble_of(run: Run) -> tuple[float, float]:
    """x/c of the first separation and the last reattachment on the upper surface, or NaN if there is no bubble."""
    surface = upper_surface(run)
    surface = surface[surface["x"] > 0.05]  # cf also changes sign at the stagnation point
    x, cf = surface["x"], surface["cf"]
    before = np.flatnonzero(cf[:-1] * cf[1:] < 0)
    zeros = x[before] + (x[before + 1] - x[before]) * cf[before] / (cf[before] - cf[before + 1])
    reattachments = zeros[cf[before] < 0]
    return (zeros[0], reattachments[-1]) if len(reattachments) > 0 else (np.nan, np.nan)


class FreeTransition:
    def __init__(self, bench: Bench, airfoils: Path):
        self.bench, self.airfoils = bench, airfoils
        self.drag_errors: list[list[str]] = []
        self.distances: list[list[str]] = []

    def solve(self, section: Section, alpha: float) -> Run:
        return solve(self.bench, "", f"--mesh.airfoil {shlex.quote(str(self.airfoils / section.file))} "
                     f"--flow.model spalart-allmaras --flow.transition free --transition.intensity {section.intensity} "
                     f"--flow.mach {section.mach} --flow.reynolds {section.reynolds} --flow.alpha={alpha}")

    def compare(self, section: Section, drag: Axes, positions: Axes) -> None:
        runs = [self.solve(section, alpha) for alpha in section.angles]
        polars = {"steadfast": polar_of(*((alpha, run.summary["forces"]["cl"], run.summary["forces"]["cd"],
                                           *(run.summary["transition"][side] for side in SIDES))
                                          for alpha, run in zip(section.angles, runs)))}
        if xfoil := xfoil_polar(section, self.airfoils):
            polars["XFOIL"] = xfoil
        polars.update(section.peers)
        self.drag(drag, section, polars)
        if section is E387:
            self.bubble(positions, runs)
        else:
            self.transition(positions, section, polars)

    def drag(self, axes: Axes, section: Section, polars: dict[str, Polar]) -> None:
        for code, polar in polars.items():
            style, colour = STYLES[code]
            axes.plot(polar["alpha"], polar["cd"], style, color=colour, label=code)
            errors = polar["cd"] / interpolate(section.drag, polar["alpha"]) - 1
            self.drag_errors.append([section.title, code, str(len(errors)), f"{np.abs(errors).mean():.1%}",
                                     f"{errors.min():+.1%} to {errors.max():+.1%}"])
        axes.plot(list(section.drag), list(section.drag.values()), "ko", fillstyle="none", label="measured")
        axes.set(title=f"{section.title}, drag")
        label(axes, "alpha", "cd")
        axes.legend()

    def record_distances(self, what: str, angles: Any, distances: Any) -> None:
        listed = [f"{alpha:g}: {gap:+.3f}" for alpha, gap in zip(angles, distances) if not np.isnan(gap)]
        self.distances.append([what, ", ".join(listed)])

    def transition(self, axes: Axes, section: Section, polars: dict[str, Polar]) -> None:
        for side, measured in section.transition.items():
            for code, polar in polars.items():
                style, colour = STYLES[code]
                axes.plot(polar[section.abscissa], polar[side], style, color=colour)
                self.record_distances(f"{section.title}, {side} transition, {code}", polar["alpha"],
                                      polar[side] - interpolate(measured, polar[section.abscissa]))
            axes.plot(list(measured), list(measured.values()), "ko", fillstyle="none")
            ours = polars["steadfast"]
            axes.annotate(side, (ours[section.abscissa][-1], ours[side][-1]), (0, -14), textcoords="offset points",
                          horizontalalignment="center")
        axes.set(title=f"{section.title}, transition", ylim=(-0.05, 0.7))
        label(axes, section.abscissa, "transition")

    def bubble(self, axes: Axes, runs: list[Run]) -> None:
        for (name, measured), ours in zip(E387_BUBBLE.items(), np.array([bubble_of(run) for run in runs]).T):
            axes.plot(E387.angles, ours, "o-", color="C0")
            axes.plot(list(measured), list(measured.values()), "ko", fillstyle="none")
            axes.annotate(name, (E387.angles[1], ours[1]), (6, 6), textcoords="offset points")
            self.record_distances(f"E387, {name}, steadfast", E387.angles, ours - interpolate(measured, E387.angles))
        axes.set(title="E387, bubble on the upper surface")
        label(axes, "alpha", "x/c")

    def pressure(self, axes: Axes, alpha: float) -> None:
        surface = upper_surface(self.solve(E387, alpha))
        axes.plot(surface["x"], surface["cp"], label="steadfast")
        axes.plot(E387_TAPS, E387_PRESSURE[alpha], "ko", fillstyle="none", label="measured")
        axes.set(title=f"E387 at {alpha} degrees, upper surface", ylim=(0.3, -1.5))
        label(axes, "x/c", "cp")
        axes.legend()


def compare_transition(bench: Bench, airfoils: Path) -> None:
    study = FreeTransition(bench, airfoils)
    use_style()
    figure, panels = new_figure("Free transition", "", (4, 2), (9, 12))
    for row, section in enumerate(SECTIONS):
        study.compare(section, *panels[2 * row:2 * row + 2])
    for axes, alpha in zip(panels[-2:], E387_PRESSURE):
        study.pressure(axes, alpha)
    figure.savefig(bench.directory / "transition.png", dpi=90)
    print_table(["Section", "Code", "Angles", "Mean magnitude of the error in cd", "Range"], study.drag_errors)
    print()
    print_table(["Position", "Computed minus measured x/c, by angle of attack"], study.distances)


def main() -> None:
    grid_files = [f"{name}_{size}.{kind}" for name, sizes, _ in SST_CASES.values() for size in sizes
                  for kind in ["p2dfmt", "nmf"]]
    bench, grids, airfoils = set_up(__doc__, "results/verification-models", grid_files,
                                    [section.file for section in SECTIONS],
                                    ("airfoils", "the coordinates of the three sections"))
    compare_sst(bench, grids)
    print()
    compare_transition(bench, airfoils)
    print(f"\nthe picture is in {bench.directory}")


if __name__ == "__main__":
    main()
