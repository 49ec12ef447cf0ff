"""Grids as complex arrays x + iy, indexed [j, i]."""
import numpy as np


def write_grid(path, *blocks):
    with open(path, "w") as stream:
        print(len(blocks), file=stream)
        for nodes in blocks:
            print(*nodes.shape[::-1], file=stream)
        for nodes in blocks:
            np.savetxt(stream, np.concatenate([nodes.real, nodes.imag]))
    return path


def cut_up(nodes, count, random):
    """Cuts a grid into blocks, most of which meet on parts of their sides, and turns, mirrors and shuffles them."""
    blocks = [nodes]
    while len(blocks) < count:
        whole = np.rot90(blocks.pop(random.integers(len(blocks))), random.integers(4))
        cut = random.integers(1, len(whole) - 1) if len(whole) > 2 else None
        blocks += [whole[:cut + 1], whole[cut:]] if cut else [whole]
    return [np.rot90(blocks[k], random.integers(4))[::random.choice([-1, 1])] for k in random.permutation(count)]


def nodes_of(result):
    solution = result.solution
    return solution["x"] + 1j * solution["y"]


def centres_of(result):
    nodes = nodes_of(result)
    return (nodes[1:, 1:] + nodes[1:, :-1] + nodes[:-1, 1:] + nodes[:-1, :-1]) / 4


def ring(radii, cells):
    """Circles, with i running anticlockwise from the x axis."""
    return np.outer(radii, np.exp(2j * np.pi * np.arange(cells + 1) / cells))


def joukowski(centre, cells, farthest):
    """The conformal O-grid round the image of the circle through 1 about `centre`; its chord is about 4."""
    circles = centre + (1 - centre) * ring(np.geomspace(1, farthest, cells // 2 + 1), cells)
    return circles + 1 / circles
