#!/usr/bin/python3
"""Makes the pictures and the tables of the turbulent cases in docs/verification.md again.

The grids and the measurements are public and not part of the project; docs/verification.md lists the files.
"""
import argparse
import csv
import shlex
from pathlib import Path

import numpy as np
from paper_claims.bench import ROOT, Bench, Run, print_table
from steadfast_plot.figures import Axes, label, new_figure, use_style

Row = dict[str, str]
PEERS = {"CFL3D": "s--", "FUN3D": "^--"}


def read_rows(path: Path) -> list[Row]:
    with path.open() as stream:
        return list(csv.DictReader(line for line in stream if not line.startswith("#")))


def column(rows: list[Row], name: str, **wanted: str) -> list[float]:
    return [float(row[name]) for row in rows if wanted.items() <= row.items()]


def spacing(size: str) -> float:
    ni, nj = (int(count) for count in size.split("x"))
    return float(((ni - 1) * (nj - 1)) ** -0.5)


def friction_at(run: Run, x: float) -> float:
    rows = read_rows(run.directory / "surface.csv")
    xs, cfs = column(rows, "x"), column(rows, "cf")
    k = next(k for k, position in enumerate(xs) if position > x)
    return cfs[k - 1] + (cfs[k] - cfs[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1])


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

    def against_spacing(self, axes: Axes, case: str, name: str, ours: dict[str, float], rows: list[Row]) -> None:
        axes.plot([spacing(size) for size in ours], list(ours.values()), "o-", label="steadfast")
        for code, style in PEERS.items():
            sizes = [row["grid"] for row in rows if row["code"] == code]
            axes.plot([spacing(size) for size in sizes], column(rows, name, code=code), style, label=code)
        axes.set(title=case, xlim=(0, None))
        label(axes, "1 / sqrt(cells)", name)
        size = list(ours)[-1]
        peers = [column(rows, name, code=code, grid=size)[0] for code in PEERS]
        self.table.append([f"{case}, {size}", name, *(f"{value:.5g}" for value in [ours[size], *peers])])

    def plate(self, friction: Axes, drag: Axes) -> None:
        rows = read_rows(self.reference / "tmr_flatplate_sa.csv")
        runs = {size: self.solve(f"flatplate_{size}.p2dfmt", "--flow.mach 0.2 --flow.reynolds 5e6 --reference.length 2")
                for size in ["35x25", "69x49", "137x97"]}
        self.against_spacing(friction, "plate at x = 0.97", "cf",
                             {size: friction_at(run, 0.97008) for size, run in runs.items()}, rows)
        self.against_spacing(drag, "plate", "cd",
                             {size: run.summary["forces"]["cd"] for size, run in runs.items()}, rows)

    def bump(self, lift: Axes, drag: Axes) -> None:
        rows = read_rows(self.reference / "tmr_bump_sa.csv")
        runs = {size: self.solve(f"bump_{size}.p2dfmt", "--flow.mach 0.2 --flow.reynolds 3e6 --reference.length 1.5")
                for size in ["89x41", "177x81"]}
        for axes, name in [(lift, "cl"), (drag, "cd")]:
            self.against_spacing(axes, "bump", name, {size: run.summary["forces"][name] for size, run in runs.items()},
                                 rows)

    def naca(self, axes: Axes) -> None:
        flows = [f"--flow.mach 0.15 --flow.reynolds 6e6 --flow.alpha {alpha}" for alpha in (0, 4, 7, 10, 13, 15)]
        on_nasas = [self.solve("n0012_225-65.p2dfmt", flow) for flow in flows]
        on_ours = [self.bench.run("naca0012-turbulent", f"{flow} --mesh.size 513x193") for flow in flows]
        for runs, style, name in [(on_ours, "o-", "generated 513x193"), (on_nasas, "o:", "NASA's 225x65")]:
            forces = [run.summary["forces"] for run in runs if run.succeeded]
            axes.plot([f["cl"] for f in forces], [f["cd"] for f in forces], style, color="C0",
                      label=f"steadfast, {name}")
        rows = [row for row in read_rows(self.reference / "tmr_naca0012_sa.csv") if row["set"] == "validation"]
        for number, (code, style) in enumerate(PEERS.items(), 1):
            axes.plot(column(rows, "cl", code=code), column(rows, "cd", code=code), style[0], color=f"C{number}",
                      markersize=7, label=f"{code}, 897x257")
        measured = read_rows(self.reference / "ladson_naca0012.csv")
        axes.plot(column(measured, "cl"), column(measured, "cd"), "k.", label="Ladson")
        axes.set(title="NACA 0012", xlim=(-0.1, 1.7), ylim=(0, 0.035))
        label(axes, "cl", "cd")
        for name in ["cl", "cd"]:
            peers = [column(rows, name, code=code, alpha_deg="10")[0] for code in PEERS]
            values = [on_ours[3].summary["forces"][name], *peers]
            self.table.append(["NACA 0012 at 10 degrees, fine grids", name, *(f"{value:.5g}" for value in values)])

    def rae(self, axes: Axes) -> None:
        run = self.solve("rae2822_257x97.fmt", "--flow.mach 0.73 --flow.alpha 2.79 --flow.reynolds 6.5e6")
        ours, measured = read_rows(run.directory / "surface.csv"), read_rows(self.reference / "rae2822_case9_cp.csv")
        axes.plot(column(ours, "x"), column(ours, "cp"), label="steadfast")
        axes.plot(column(measured, "x_over_c"), column(measured, "cp"), "k.", label="Cook, McDonald and Firmin")
        axes.set(title="RAE 2822, case 9")
        axes.invert_yaxis()
        label(axes, "x", "cp")

    def sajben(self, axes: Axes, shock: str, exit_pressure: float) -> None:
        total = 1.894  # over the pressure of the sonic state, which is the reference
        run = self.solve("sajben_81x53.fmt", "--flow.mach 1 --flow.reynolds 0.937e6 --flow.temperature 242.94 "
                         f"--boundary.imin 'inflow total-pressure={total} total-temperature=1.201' "
                         f"--boundary.imax 'outflow pressure={exit_pressure * total}' "
                         "--boundary.jmin wall --boundary.jmax wall")
        ours, measured = read_rows(run.directory / "surface.csv"), read_rows(self.reference / "sajben_p.csv")
        for side, wall, colour in [("jmin", "bottom", "C0"), ("jmax", "top", "C1")]:
            x, pressure = column(ours, "x", side=side), (1 + 0.7 * np.array(column(ours, "cp", side=side))) / total
            taps, readings = (column(measured, name, case=shock, wall=wall) for name in ("x", "p"))
            axes.plot(x, pressure, "-", color=colour, label=f"steadfast, {wall} wall")
            axes.plot(taps, readings, "o", color=colour, fillstyle="none", label=f"Sajben, {wall} wall")
            gap = np.abs(np.interp(taps, x, pressure) - readings).mean()
            self.findings.append([f"Sajben, {shock} shock, {wall} wall", "mean gap in p / pt", f"{gap:.3f}"])
        axes.set(title=f"Sajben's diffuser, {shock} shock")
        label(axes, "x", "pressure over the inlet's total pressure")

    def round_bump(self, pressure: Axes, friction: Axes) -> None:
        run = self.solve("axibump_181x101.fmt", "--flow.mach 0.875 --flow.reynolds 2.763e6 --boundary.imin farfield "
                         "--boundary.imax outflow --boundary.jmin wall --boundary.jmax farfield")
        ours, rows = read_rows(run.directory / "surface.csv"), read_rows(self.reference / "axibump_wall.csv")
        x, cf = np.array(column(ours, "x")), np.array(column(ours, "cf"))
        for axes, name, limits in [(pressure, "cp", (0.3, -0.9)), (friction, "cf", (-0.001, 0.005))]:
            axes.plot(x, column(ours, name), label="steadfast")
            for source, style, text in [("CFL3D_SA", "--", "CFL3D, 721x321"), ("experiment", "k.", "Bachalo, Johnson")]:
                if xs := column(rows, "x", source=source, quantity=name):
                    axes.plot(xs, column(rows, "value", source=source, quantity=name), style, label=text)
            axes.set(title="axisymmetric bump", xlim=(0.4, 1.6), ylim=limits)
            label(axes, "x", name)
        zeros = [x[k] + (x[k + 1] - x[k]) * cf[k] / (cf[k] - cf[k + 1]) for k in np.flatnonzero(cf[:-1] * cf[1:] < 0)]
        self.findings.append(["axisymmetric bump", "separation, reattachment", ", ".join(f"{z:.3f}" for z in zeros)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grids", type=Path, help="the folder of NASA's grids")
    parser.add_argument("reference", type=Path, help="the folder of published results")
    parser.add_argument("--directory", type=Path, default=Path("results/verification"))
    parser.add_argument("--program", type=Path, default=ROOT / "build/steadfast")
    options = parser.parse_args()
    study = Verification(Bench(options.program, options.directory, 1), options.grids, options.reference)
    use_style()
    figure, panels = new_figure("Spalart-Allmaras", "", (3, 2), (9, 10))
    study.plate(*panels[:2])
    study.bump(*panels[2:4])
    study.naca(panels[4])
    study.rae(panels[5])
    separated, others = new_figure("Shocks that meet a turbulent boundary layer", "", (2, 2), (9, 7))
    study.sajben(others[0], "weak", 0.82)
    study.sajben(others[1], "strong", 0.72)
    study.round_bump(*others[2:])
    for axes in panels + others:
        axes.legend()
    separated.savefig(options.directory / "shocks.png", dpi=90)
    figure.savefig(options.directory / "verification.png", dpi=90)
    print_table(["Case", "Quantity", "steadfast", *PEERS], study.table)
    print()
    print_table(["Case", "Quantity", "steadfast"], study.findings)
    print(f"\nthe pictures are in {options.directory}")


if __name__ == "__main__":
    main()
