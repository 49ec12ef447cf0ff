"""The command gradient, and the same in Python. tests/analysis/adjoint_test.cpp checks each model."""
import pickle

import h5py
import numpy as np
import pytest
import steadfast as package
from conftest import contents, needs_extension
from grids import cut_up, nodes_of, ring, write_grid
from pytest import approx

WING = "--mesh.airfoil naca2412 --mesh.size 49x17 --mesh.farfield 10"
FLOW = "--flow.mach 0.4 --flow.alpha 3 --flow.model spalart-allmaras --flow.reynolds 1e5"
SMALL = {"mesh.size": "49x17", "flow.mach": 0.4, "flow.alpha": 2}


def slopes_and_nodes(result, name):
    """Both as x + iy, over all blocks."""
    with h5py.File(result.directory / "gradient.h5", "r") as file:
        roots = [file[f"blocks/{number + 1}"] for number in range(len(file.get("blocks", [])))] or [file]
        slopes = [root[name]["x"][()] + 1j * root[name]["y"][()] for root in roots]
    nodes = [block["x"] + 1j * block["y"] for block in result.blocks]
    assert [block.shape for block in slopes] == [block.shape for block in nodes]
    return tuple(np.concatenate([block.ravel() for block in blocks]) for blocks in (slopes, nodes))


def bending(nodes):
    return np.exp(-0.1 * np.abs(nodes)**2 + 2j * nodes.real + 1j * nodes.imag)


def change_by(motion, result, name):
    slopes, nodes = slopes_and_nodes(result, name)
    return (slopes.conj() * motion(nodes)).real.sum()


@pytest.fixture(scope="module")
def wing(module_steadfast):
    return module_steadfast("gradient", WING, FLOW)


@pytest.mark.parametrize("name", ["cd", "cl"])
def test_moving_or_turning_the_grid_with_its_stream_changes_nothing(wing, name):
    gradient = wing.json("gradient.json")[name]
    assert gradient["value"] == approx(wing.forces[name], abs=1e-12)
    assert [change_by(lambda nodes: shift, wing, name) for shift in (1, 1j)] == approx([0, 0], abs=1e-8)
    assert change_by(lambda nodes: 1j * nodes, wing, name) == approx(-np.degrees(gradient["alpha"]), rel=1e-5)


def test_without_the_vortex_a_shift_of_the_grid_cancels_to_round_off(steadfast):
    result = steadfast("gradient", WING, FLOW, "--scheme.point-vortex false")
    changes = [change_by(lambda nodes: shift, result, name) for shift in (1, 1j) for name in ("cd", "cl")]
    assert changes == approx([0] * 4, abs=1e-10)


def test_scaling_the_grid_is_a_change_of_the_reynolds_number(wing):
    drag = wing.json("gradient.json")["cd"]
    assert change_by(lambda nodes: nodes, wing, "cd") == approx(drag["value"] + 1e5 * drag["reynolds"], rel=1e-5)


def test_turned_blocks_on_three_ranks_have_the_gradient_of_one_block(wing, steadfast):
    grid = write_grid(steadfast.folder / "cut.xyz", *cut_up(nodes_of(wing), 5, np.random.default_rng(1)))
    cut = steadfast("gradient", "--mesh.merge false --mesh.file", grid, FLOW, ranks=3)
    for name, whole in wing.json("gradient.json").items():
        for key in ("alpha", "mach", "reynolds"):
            assert cut.json("gradient.json")[name][key] == approx(whole[key], rel=1e-5)
        assert change_by(bending, cut, name) == approx(change_by(bending, wing, name), rel=1e-5)


@needs_extension
def test_the_gradient_is_right_where_three_cells_meet_at_a_node():
    """A disc of five blocks, in which one quarter of the wall moves."""
    steps = np.linspace(-1, 1, 7)
    square = 0.4 * (steps + 1j * steps[:, None])
    quarter = np.linspace(square[:, -1], np.exp(0.25j * np.pi * steps), 6)
    blocks = [square] + [quarter * 1j**turn for turn in range(4)]
    options = {"flow.fluid": "incompressible", "flow.model": "laminar", "flow.reynolds": 20, "solver.tolerance": 1e-12,
               "boundary.2.jmax": "wall speed=1", "boundary.3.jmax": "wall", "boundary.4.jmax": "wall",
               "boundary.5.jmax": "wall"}

    def solve(step):
        moved = [z + step * bending(z) for z in blocks]
        return package.solve(options=options, grid=[(z.real, z.imag) for z in moved])
    slopes = solve(0).gradient("cm").blocks
    predicted = sum(((part["x"] - 1j * part["y"]) * bending(z)).real.sum() for part, z in zip(slopes, blocks))
    assert predicted == approx((solve(1e-5).cm - solve(-1e-5).cm) / 2e-5, rel=1e-5)


def test_no_gradient_outlives_its_flow(steadfast):
    case = "--mesh.airfoil naca2412 --mesh.size 49x17 --flow.mach 0.4"
    first = steadfast("gradient", case, "--functions cl", out="same")
    assert list(first.json("gradient.json")) == ["cl"]
    assert (steadfast.run(case, out="same").directory / "gradient.h5").exists()
    before = contents(first.directory)
    stopped = steadfast("gradient", case, "--solver.max-iterations 1", out="same", expect=3)
    assert "only a converged flow" in stopped.errors[0] and contents(stopped.directory) == before
    assert not list(steadfast.run(case, "--flow.alpha 1", out="same").directory.glob("gradient.*"))
    rough = steadfast("gradient", case, "-adjoint_ksp_max_it 1 -adjoint_pc_type none", expect=3)
    assert "adjoint of cd did not converge" in rough.errors[0] and not list(rough.directory.glob("gradient.*"))


@pytest.mark.parametrize("words, cause", [("--functions drag", "of cl, cd"), ("-adjoint_pc_type no", "no type"),
                                          ("--time.step 1 --time.steps 2", "time.step"), ("", "did not write")])
def test_what_cannot_be_done_is_refused_before_the_flow_is_solved(steadfast, words, cause):
    (steadfast.folder / "mine").mkdir()
    (steadfast.folder / "mine/gradient.json").write_text("[1]")
    assert cause in steadfast("gradient", WING, FLOW, words, out="mine", expect=2).errors[0]
    assert [path.name for path in (steadfast.folder / "mine").iterdir()] == ["gradient.json"]


@needs_extension
def test_the_picture_shows_that_a_cylinder_has_more_drag_as_it_swells():
    nodes = ring(np.geomspace(0.5, 20, 25), 32)
    result = package.solve(options={"flow.fluid": "incompressible", "flow.model": "laminar", "flow.reynolds": 10},
                           grid=(nodes.real, nodes.imag))
    drag = result.gradient("cd")
    [wall] = result.plot("sensitivity-cd").axes[1].collections
    swelling = ((drag.x * nodes.real + drag.y * nodes.imag) / np.abs(nodes)).sum()
    assert swelling > 0 and np.pi * wall.get_array().mean() == approx(swelling, rel=0.02)


@needs_extension
def test_python_gives_the_gradients_of_the_command_and_only_valid_ones(wing, root, tmp_path):
    words = f"{WING} {FLOW}".split()
    solved = pickle.loads(pickle.dumps(package.solve(options=dict(zip(words[::2], words[1::2])))))
    stored = package.read(wing.directory).gradient("cd")
    assert solved.gradient("cd").alpha == approx(stored.alpha, rel=1e-6)
    assert solved.gradient("cd").y == approx(stored.y, abs=1e-5, rel=1e-4)
    with pytest.raises(ValueError, match="not converged"):
        package.solve(options=SMALL | {"solver.max-iterations": 1}, airfoil="naca0012").gradient("cd")

    file = tmp_path / "section.dat"
    file.write_bytes((root / "meshes/joukowski.dat").read_bytes())
    result = package.solve(options=SMALL, airfoil=file)
    file.write_bytes((root / "meshes/naca4412-lednicer.dat").read_bytes())
    with pytest.raises(ValueError, match="changed"):
        result.gradient("cd")
