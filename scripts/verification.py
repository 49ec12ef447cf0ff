#!/usr/bin/python3
"""Solves the turbulent cases of docs/verification.md, draws their pictures and prints their tables.

The grids and the reference data are public files that are not part of the project. The section "Getting the public
files" of docs/verification.md says where each is published.
"""
import argparse
import csv
import os
import re
import shlex
import sys
from pathlib import Path
from typing import Any, Optional

import numpy as np

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

import own_package  # noqa: E402, F401
from paper_claims.bench import PROGRAM, Bench, Run, print_table  # noqa: E402
from steadfast.plotting.figures import Axes, label, new_figure, use_style  # noqa: E402

Row = dict[str, str]
Table = Any  # a two-dimensional array of numbers
PEERS = {"CFL3D": "s--", "FUN3D": "^--"}

GRID_FILES = [f"{grid}.{kind}" for grid in ["flatplate_35x25", "flatplate_69x49", "flatplate_137x97", "bump_89x41",
                                            "bump_177x81", "n0012_225-65"] for kind in ["p2dfmt", "nmf"]]
GRID_FILES += ["rae2822_257x97.fmt", "sajben_81x53.fmt", "axibump_181x101.fmt"]
REFERENCE_FILES = ["cf_convergence.dat", "drag_convergence.dat", "force_convergence.dat", "n0012clcd_cfl3d_sa.dat",
                   "CLCD_Ladson_expdata.dat", "f8621.txt", "cp.exp.dat", "axibump_cfl3d_cp_sa.dat",
                   "axibump_cfl3d_cf_sa.dat", "sajwpres.data", "sajspres.data"]

# Angle of attack, cl and cd on the 897x257 grid. The Turbulence Modeling Resource has no data file for FUN3D, only
# the table on its page naca0012_val_sa.html.
FUN3D_NACA0012 = np.array([[0, 0, 0.00812], [10, 1.0983, 0.01242], [15, 1.5547, 0.02159]])


def read_rows(path: Path) -> list[Row]:
    with path.open() as stream:
        return list(csv.DictReader(stream))


def column(rows: list[Row], name: str, **wanted: str) -> list[float]:
    return [float(row[name]) for row in rows if wanted.items() <= row.items()]


def read_zones(path: Path) -> dict[str, Table]:
    """The tables of a Tecplot text file, by the titles of their zones. A table outside any zone has the title ""."""
    zones: dict[str, list[list[float]]] = {}
    title = ""
    for line in path.read_text().splitlines():
        if zone := re.match(r'\s*zone\b.*"(.*)"', line, re.IGNORECASE):
            title = zone[1]
        elif re.match(r"\s*[-+.\d]", line):
            zones.setdefault(title, []).append([float(word) for word in line.split()])
    return {title: np.array(rows) for title, rows in zones.items()}


def read_columns(path: Path) -> Table:
    """The columns of a Tecplot text file, with its zones joined end to end."""
    return np.vstack(list(read_zones(path).values())).T


def read_rae_case_9(path: Path) -> Table:
    """The measured x and cp of both surfaces, from the tape image that the file's own preface describes.

    Section 1126 holds case 9. Its columns are x, p and cp on the upper surface, then the same on the lower one. The
    first two lines hold the maximum and the minimum of each column, and the others integers that scale between them.
    """
    width, full_scale, missing = 13, 10000, 20000
    lines = path.read_text(encoding="latin-1").split("FILE NUMBER  1126")[1].splitlines()[1:-1]
    high, low = (np.array([float(line[k:k + width].replace("E ", "E+")) for k in range(0, 6 * width, width)])
                 for line in lines[:2])
    scaled = np.array([line.split() for line in lines[2:]], dtype=float)
    values = np.where(scaled == missing, np.nan, low + (high - low) * scaled / full_scale)
    taps = np.vstack([values[:, [0, 2]], values[:, [3, 5]]])
    return taps[~np.isnan(taps).any(axis=1)].T


def cell_count(size: str) -> int:
    ni, nj = (int(count) for count in size.split("x"))
    return (ni - 1) * (nj - 1)


def friction_at(run: Run, x: float) -> float:
    rows = read_rows(run.directory / "surface.csv")
    xs, cfs = column(rows, "x"), column(rows, "cf")
    k = next(k for k, position in enumerate(xs) if position > x)
    return cfs[k - 1] + (cfs[k] - cfs[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1])


def zeros_of(x: Table, y: Table) -> list[float]:
    return [x[k] + (x[k + 1] - x[k]) * y[k] / (y[k] - y[k + 1]) for k in np.flatnonzero(y[:-1] * y[1:] < 0)]


class Verification:
    def __init__(self, bench: Bench, grids: Path, reference: Path):
        self.bench, self.grids, self.reference = bench, grids, reference
        self.table: list[list[str]] = []
        self.findings: list[list[str]] = []

    def solve(self, grid: str, flow: str) -> Run:
        path = self.grids / grid
        files = ["--mesh.file", str(path)]
        if path.with_suffix(".nmf").exists():
            files += ["--mesh.map", str(path.with_suffix(".nmf"))]
        run = self.bench.run("", f"{shlex.join(files)} --flow.model spalart-allmaras {flow}")
        if not run.succeeded:
            raise SystemExit(f"{grid} {flow}: {run.summary['reason']}")
        return run

    def peer_results(self, file: str, position: int = 3) -> dict[str, dict[int, float]]:
        """One column of a published grid study, by code and by the number of cells, which is the first column."""
        zones = read_zones(self.reference / file)
        return {code: {round(row[0]): row[position] for row in zones[code]} for code in PEERS}

    def against_spacing(self, axes: Axes, case: str, name: str, ours: dict[str, float],
                        theirs: dict[str, dict[int, float]]) -> None:
        axes.plot([cell_count(size) ** -0.5 for size in ours], list(ours.values()), "o-", label="steadfast")
        for code, style in PEERS.items():
            axes.plot([cells ** -0.5 for cells in theirs[code]], list(theirs[code].values()), style, label=code)
        axes.set(title=case, xlim=(0, None))
        label(axes, "1 / sqrt(cells)", name)
        size = list(ours)[-1]
        peers = [theirs[code][cell_count(size)] for code in PEERS]
        self.table.append([f"{case}, {size}", name, *(f"{value:.5g}" for value in [ours[size], *peers])])

    def plate(self, friction: Axes, drag: Axes) -> None:
        runs = {size: self.solve(f"flatplate_{size}.p2dfmt", "--flow.mach 0.2 --flow.reynolds 5e6 --reference.length 2")
                for size in ["35x25", "69x49", "137x97"]}
        self.against_spacing(friction, "plate at x = 0.97", "cf",
                             {size: friction_at(run, 0.97008) for size, run in runs.items()},
                             self.peer_results("cf_convergence.dat"))
        self.against_spacing(drag, "plate", "cd",
                             {size: run.summary["forces"]["cd"] for size, run in runs.items()},
                             self.peer_results("drag_convergence.dat"))

    def bump(self, lift: Axes, drag: Axes) -> None:
        runs = {size: self.solve(f"bump_{size}.p2dfmt", "--flow.mach 0.2 --flow.reynolds 3e6 --reference.length 1.5")
                for size in ["89x41", "177x81"]}
        for axes, name, position in [(lift, "cl", 3), (drag, "cd", 4)]:
            self.against_spacing(axes, "bump", name, {size: run.summary["forces"][name] for size, run in runs.items()},
                                 self.peer_results("force_convergence.dat", position))

    def naca(self, axes: Axes) -> None:
        flows = [f"--flow.mach 0.15 --flow.reynolds 6e6 --flow.alpha {alpha}" for alpha in (0, 4, 7, 10, 13, 15)]
        on_nasas = [self.solve("n0012_225-65.p2dfmt", flow) for flow in flows]
        on_ours = [self.bench.run("naca0012-turbulent", f"{flow} --mesh.size 513x193") for flow in flows]
        for runs, style, name in [(on_ours, "o-", "generated 513x193"), (on_nasas, "o:", "NASA's 225x65")]:
            forces = [run.summary["forces"] for run in runs if run.succeeded]
            axes.plot([f["cl"] for f in forces], [f["cd"] for f in forces], style, color="C0",
                      label=f"steadfast, {name}")
        polars = {"CFL3D": read_columns(self.reference / "n0012clcd_cfl3d_sa.dat"), "FUN3D": FUN3D_NACA0012.T}
        for number, (code, style) in enumerate(PEERS.items(), 1):
            _, cl, cd = polars[code]
            axes.plot(cl, cd, style[0], color=f"C{number}", markersize=7, label=f"{code}, 897x257")
        _, cl, cd = read_columns(self.reference / "CLCD_Ladson_expdata.dat")
        axes.plot(cl, cd, "k.", label="Ladson")
        axes.set(title="NACA 0012", xlim=(-0.1, 1.7), ylim=(0, 0.035))
        label(axes, "cl", "cd")
        for position, name in enumerate(["cl", "cd"], 1):
            peers = [dict(zip(polars[code][0], polars[code][position]))[10] for code in PEERS]
            values = [on_ours[3].summary["forces"][name], *peers]
            self.table.append(["NACA 0012 at 10 degrees, fine grids", name, *(f"{value:.5g}" for value in values)])

    def rae(self, axes: Axes) -> None:
        run = self.solve("rae2822_257x97.fmt", "--flow.mach 0.73 --flow.alpha 2.79 --flow.reynolds 6.5e6")
        ours = read_rows(run.directory / "surface.csv")
        axes.plot(column(ours, "x"), column(ours, "cp"), label="steadfast")
        axes.plot(*read_rae_case_9(self.reference / "f8621.txt"), "k.", label="Cook, McDonald and Firmin")
        axes.set(title="RAE 2822, case 9")
        axes.invert_yaxis()
        label(axes, "x", "cp")

    def sajben(self, axes: Axes, shock: str, exit_pressure: float, file: str) -> None:
        total = 1.894  # the inlet's total pressure, divided by the pressure of the sonic reference state
        run = self.solve("sajben_81x53.fmt", "--flow.mach 1 --flow.reynolds 0.937e6 --flow.temperature 242.94 "
                         f"--boundary.imin 'inflow total-pressure={total} total-temperature=1.201' "
                         f"--boundary.imax 'outflow pressure={exit_pressure * total}' "
                         "--boundary.jmin wall --boundary.jmax wall")
        ours, measured = read_rows(run.directory / "surface.csv"), read_columns(self.reference / file)
        for side, wall, colour, (taps, readings) in [("jmin", "bottom", "C0", measured[:2]),
                                                     ("jmax", "top", "C1", measured[2:])]:
            x, pressure = column(ours, "x", side=side), (1 + 0.7 * np.array(column(ours, "cp", side=side))) / total
            axes.plot(x, pressure, "-", color=colour, label=f"steadfast, {wall} wall")
            axes.plot(taps, readings, "o", color=colour, fillstyle="none", label=f"Sajben, {wall} wall")
            gap = np.abs(np.interp(taps, x, pressure) - readings).mean()
            self.findings.append([f"Sajben, {shock} shock, {wall} wall", "mean difference in p / pt", f"{gap:.3f}"])
        axes.set(title=f"Sajben's diffuser, {shock} shock")
        label(axes, "x", "pressure over the inlet's total pressure")

    def round_bump(self, pressure: Axes, friction: Axes) -> None:
        run = self.solve("axibump_181x101.fmt", "--flow.mach 0.875 --flow.reynolds 2.763e6 --boundary.imin farfield "
                         "--boundary.imax outflow --boundary.jmin wall --boundary.jmax farfield")
        ours = read_rows(run.directory / "surface.csv")
        x, cf = np.array(column(ours, "x")), np.array(column(ours, "cf"))
        for axes, name, limits in [(pressure, "cp", (0.3, -0.9)), (friction, "cf", (-0.001, 0.005))]:
            axes.plot(x, column(ours, name), label="steadfast")
            axes.plot(*read_columns(self.reference / f"axibump_cfl3d_{name}_sa.dat"), "--", label="CFL3D, 721x321")
            axes.set(title="axisymmetric bump", xlim=(0.4, 1.6), ylim=limits)
            label(axes, "x", name)
        pressure.plot(*read_columns(self.reference / "cp.exp.dat"), "k.", label="Bachalo, Johnson")
        zeros = zeros_of(x, cf)
        self.findings.append(["axisymmetric bump", "separation, reattachment", ", ".join(f"{z:.3f}" for z in zeros)])


def set_up(description: Optional[str], directory: str, grid_files: list[str], reference_files: list[str],
           second: tuple[str, str] = ("reference", "the published reference data")) -> tuple[Bench, Path, Path]:
    """Reads the command line, which names the folder of the grids and a second one, and checks their files."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("grids", type=Path, help="the folder that holds the public grids")
    parser.add_argument("second", metavar=second[0], type=Path, help=f"the folder that holds {second[1]}")
    parser.add_argument("--directory", type=Path, default=Path(directory),
                        help="where the runs and pictures are written (default: %(default)s)")
    parser.add_argument("--program", type=Path, default=os.environ.get("STEADFAST", PROGRAM),
                        help="the steadfast program to run (default: %(default)s)")
    options = parser.parse_args()
    for folder, names in [(options.grids, grid_files), (options.second, reference_files)]:
        if missing := [name for name in names if not (folder / name).is_file()]:
            parser.error(f"{folder} lacks {', '.join(missing)}; docs/verification.md says where to get them")
    return Bench(options.program, options.directory, 1), options.grids, options.second


def main() -> None:
    study = Verification(*set_up(__doc__, "results/verification", GRID_FILES, REFERENCE_FILES))
    use_style()
    figure, panels = new_figure("Spalart-Allmaras", "", (3, 2), (9, 10))
    study.plate(*panels[:2])
    study.bump(*panels[2:4])
    study.naca(panels[4])
    study.rae(panels[5])
    separated, others = new_figure("Shocks that meet a turbulent boundary layer", "", (2, 2), (9, 7))
    study.sajben(others[0], "weak", 0.82, "sajwpres.data")
    study.sajben(others[1], "strong", 0.72, "sajspres.data")
    study.round_bump(*others[2:])
    for axes in panels + others:
        axes.legend()
    separated.savefig(study.bench.directory / "shocks.png", dpi=90)
    figure.savefig(study.bench.directory / "verification.png", dpi=90)
    print_table(["Case", "Quantity", "steadfast", *PEERS], study.table)
    print()
    print_table(["Case", "Quantity", "steadfast"], study.findings)
    print(f"\nthe pictures are in {study.bench.directory}")


if __name__ == "__main__":
    main()
