"""A grid that is cut into blocks, which are turned, mirrored and left unmerged, gives the answer of one block."""
import os
from itertools import groupby

import numpy as np
import pytest
from grids import cut_up, nodes_of, write_grid
from pytest import approx

WING = "--mesh.airfoil naca2412 --mesh.size 46x20 --mesh.farfield 10 --mesh.topology"
# The generator of each grid, and the flow.
CASES = {
    "o-euler": (f"{WING} o", "--flow.mach 0.7 --flow.alpha 2 --scheme.point-vortex true"),
    "o-laminar": (f"{WING} o", "--flow.fluid incompressible --flow.model laminar --flow.reynolds 300 --flow.alpha 3"),
    "c-spalart-allmaras": (f"{WING} c", "--flow.mach 0.3 --flow.model spalart-allmaras --flow.reynolds 1e5 "
                                        "--flow.alpha 2"),
    "c-sst": (f"{WING} c", "--flow.mach 0.3 --flow.model sst --flow.reynolds 1e5 --flow.alpha 2"),
    "h-laminar": ("--mesh.shape bump --mesh.size 36x15", "--flow.mach 0.5 --flow.model laminar --flow.reynolds 200"),
    "h-axisymmetric": ("--mesh.shape nozzle --mesh.size 36x15", "--flow.mach 0.1 --flow.geometry axisymmetric"),
    "h-periodic": ("--mesh.shape cascade --mesh.size 40x15", "--flow.mach 0.3 --flow.alpha 5"),
}
FIRST_SEED = int(os.environ.get("STEADFAST_SEED", 0))  # set it to try other cuts
SIDES = {"imin": np.s_[:, 0], "imax": np.s_[:, -1], "jmin": np.s_[0], "jmax": np.s_[-1]}


def faces_of(line):
    return (line[1:] + line[:-1]) / 2


def keys_of_blocks(original, blocks):
    """The conditions of an H-grid for each of its blocks. A face that has none in the summary is periodic."""
    nodes = nodes_of(original)
    conditions = {face: "periodic" for side in SIDES.values() for face in faces_of(nodes[side])}
    for entry in original.summary["boundaries"]:
        line = nodes[SIDES[entry["side"]]][entry["first"] - 1:entry["last"]]
        conditions |= dict.fromkeys(faces_of(line), entry["condition"])
    for number, block in enumerate(blocks, 1):
        for name, side in SIDES.items():
            ranges = []
            for condition, run in groupby(enumerate(faces_of(block[side]), 1), lambda face: conditions.get(face[1])):
                firsts = [first for first, _ in run]
                ranges += [f"{condition} {firsts[0]}:{firsts[-1] + 1}"] if condition else []
            if ranges:
                yield f"'--boundary.{number}.{name}={', '.join(ranges)}'"


@pytest.mark.parametrize("seed, case", list(enumerate(CASES)))
def test_blocks_give_the_forces_of_one_block_on_one_to_four_ranks(steadfast, seed, case):
    random = np.random.default_rng(seed + FIRST_SEED)
    generator, flow = CASES[case]
    original = steadfast.run(generator, flow, "--solver.tolerance 1e-11")
    for ranks in (1, 2 + seed % 3):
        blocks = cut_up(nodes_of(original), random.integers(2, 10), random)
        keys = keys_of_blocks(original, blocks) if case.startswith("h") else []
        result = steadfast.run("--mesh.file", write_grid(steadfast.folder / "cut.xyz", *blocks), "--mesh.merge false",
                               *keys, flow, "--solver.tolerance 1e-11", ranks=ranks)
        assert result.summary["blocks"] == [[block.shape[1] - 1, block.shape[0] - 1] for block in blocks]
        assert result.forces == approx(original.forces, abs=1e-7)
        assert np.sort(result.surface["cp"]) == approx(np.sort(original.surface["cp"]), abs=1e-6)
