#!/usr/bin/python3
"""Solves the cases of docs/verification.md that have several blocks, draws their picture and prints their table.

The section "Getting the public files" of docs/verification.md says where the grids and the data are published.
"""
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

import own_package  # noqa: E402, F401
from paper_claims.bench import Run, print_table  # noqa: E402
from steadfast.plotting.figures import Axes, label, new_figure, use_style  # noqa: E402
from verification import Verification, read_columns, read_zones, set_up, zeros_of  # noqa: E402

HIGH_LIFT, HIGH_LIFT_TAPS = "30p30n_L1.p2dfmt", "exp_cp_a5.5_hardwall2013.csv"
GRID_FILES = ["backstep5_3levdn.p3dbin", "shear_3levelsdown.p2dfmt", "arn_3zone_129.p2dfmt"]
GRID_FILES += [str(Path(name).with_suffix(".nmf")) for name in GRID_FILES]
REFERENCE_FILES = ["cf.exp.dat", "backstep_cfl3d_cf_sa.dat", "ARN-jet-lines-expt.dat", "jetsubsonic_wind_sa.dat",
                   HIGH_LIFT_TAPS]

# CFL3D's and FUN3D's results on the same grid, from Shear/SA/convergence.dat of the Turbulence Modeling Resource.
SHEAR_DRAG = (0.0060111, 0.0055304)
SHEAR_SPEEDS = {2.71623: (0.501652, 0.500651), 29.2468: (0.413849, 0.404866), 95.501: (0.327651, 0.324354)}


def cells_of(run: Run, block: int) -> tuple[Any, Any]:
    """x and u in the cells of a block, indexed [j, i]."""
    with h5py.File(run.directory / "solution.h5") as file:
        x, u = file[f"blocks/{block}/mesh/x"][()], file[f"blocks/{block}/flow/u"][()]
    return (x[1:, 1:] + x[1:, :-1] + x[:-1, 1:] + x[:-1, :-1]) / 4, u


class ManyBlocks(Verification):
    def record(self, case: str, quantity: str, ours: Any, others: str) -> None:
        self.table.append([case, quantity, f"{ours:.4g}", others])

    def high_lift(self, axes: Axes) -> None:
        chord = 0.4572
        run = self.solve(HIGH_LIFT, f"--flow.mach 0.17 --flow.alpha 5.5 --flow.reynolds {1.71e6 / chord} "
                                    f"--reference.length {chord}")
        surface, first = run.table("surface.csv"), 0
        for wall in run.summary["boundaries"]:
            if wall["condition"] == "wall":
                rows = surface[first:first + wall["last"] - wall["first"]]
                axes.plot(rows["x"] / chord, rows["cp"], "C0.-", markersize=2, label=None if first else "steadfast")
                first += len(rows)
        lines = [line.split(",") for line in (self.reference / HIGH_LIFT_TAPS).read_text().splitlines()]
        taps = np.array([line[1:] for line in lines if line[0] in ("slat", "main", "flap")], dtype=float)
        axes.plot(*taps.T, "k.", label="Murayama et al.")
        axes.set(title="30P30N at 5.5 degrees")
        axes.invert_yaxis()
        label(axes, "x/c", "cp")
        self.record("30P30N", "cl", run.summary["forces"]["cl"], "SU2: 2.828")
        self.record("30P30N", "cd", run.summary["forces"]["cd"], "SU2: 0.0509")

    def step(self, axes: Axes) -> None:
        run = self.solve("backstep5_3levdn.p3dbin",
                         "--flow.mach 0.128 --flow.reynolds 36000 --boundary.4.imax 'outflow pressure=1.011'")
        x, u = cells_of(run, 2)
        middle = len(x) // 2
        reference_speed = np.interp(-4, x[middle], u[middle]) / 0.128
        surface = run.table("surface.csv")
        floor = np.sort(surface[(surface["y"] < 1.5) & (surface["x"] != 0)], order="x")
        axes.plot(floor["x"], floor["cf"] / reference_speed ** 2, label="steadfast")
        peer = read_columns(self.reference / "backstep_cfl3d_cf_sa.dat")
        axes.plot(*peer, "--", label="CFL3D, finer grid")
        axes.plot(*read_columns(self.reference / "cf.exp.dat")[:2], "k.", label="Driver, Seegmiller")
        axes.set(title="backward step", xlim=(-5, 30), ylim=(-0.002, 0.004))
        label(axes, "x", "cf")
        self.record("backward step", "x of reattachment", zeros_of(floor["x"], floor["cf"])[-1],
                    f"CFL3D: {zeros_of(*peer)[-1]:.3g}")
        self.record("backward step", "speed ahead of the step, over the free stream's", reference_speed, "")

    def shear_layer(self) -> None:
        run = self.solve("shear_3levelsdown.p2dfmt",
                         "--flow.mach 0.5 --flow.reynolds 5e4 --flow.temperature 300 --reference.length 10 "
                         "--boundary.1.imin 'inflow total-pressure=1.1862 total-temperature=1.05' "
                         "--boundary.2.imin 'inflow total-pressure=1.046 total-temperature=1'")
        peers = "CFL3D: {:.4g}; FUN3D: {:.4g}"
        self.record("shear layer", "cd of the plate", run.summary["forces"]["cd"], peers.format(*SHEAR_DRAG))
        x, u = cells_of(run, 3)
        for station, speeds in SHEAR_SPEEDS.items():
            self.record("shear layer", f"u / a on the centre line at x = {station:.3g}", np.interp(station, x[0], u[0]),
                        peers.format(*speeds))

    def jet(self, axes: Axes) -> None:
        total = 1.19671  # the nozzle's total pressure over the ambient pressure
        run = self.solve("arn_3zone_129.p2dfmt",
                         "--flow.geometry axisymmetric --flow.mach 0.01 --flow.reynolds 5601 --flow.temperature 294.44 "
                         f"--boundary.1.imin 'inflow total-pressure={total} total-temperature=1'")
        x, u = cells_of(run, 3)
        isentropic_speed = np.sqrt(5 * (1 - total ** (-2 / 7)))
        curves = {"steadfast": (x[0] / 2, u[0] / isentropic_speed)}
        for name, file in [("WIND", "jetsubsonic_wind_sa.dat"), ("measured", "ARN-jet-lines-expt.dat")]:
            [axis] = [zone for title, zone in read_zones(self.reference / file).items() if title.startswith("y/Dj=0")]
            curves[name] = (axis[:, 0], axis[:, 2])
        for (name, curve), style in zip(curves.items(), ["-", "--", "k:"]):
            axes.plot(*curve, style, label=name)
        axes.set(title="axisymmetric jet", xlim=(0, 22), ylim=(0, 1.05))
        label(axes, "x in diameters", "u on the axis, over that in the exit")
        for station in (5, 10, 20):
            ours, wind, measured = (np.interp(station, *curve) for curve in curves.values())
            self.record("jet", f"u on the axis at {station} diameters, over that in the exit", ours,
                        f"WIND: {wind:.3f}; measured: {measured:.3f}")


def main() -> None:
    study = ManyBlocks(*set_up(__doc__, "results/verification-blocks", GRID_FILES, REFERENCE_FILES))
    use_style()
    figure, panels = new_figure("Grids of several blocks", "", (3, 1), (8, 10))
    if (study.grids / HIGH_LIFT).is_file():
        study.high_lift(panels[0])
    else:
        print(f"the 30P30N is left out, since {study.grids} lacks {HIGH_LIFT}\n")
        panels.pop(0).remove()
    study.step(panels[-2])
    study.shear_layer()
    study.jet(panels[-1])
    for axes in panels:
        axes.legend()
    figure.savefig(study.bench.directory / "blocks.png", dpi=90)
    print_table(["Case", "Quantity", "steadfast", "Others"], study.table)
    print(f"\nthe picture is in {study.bench.directory}")


if __name__ == "__main__":
    main()
