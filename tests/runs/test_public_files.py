"""The public grids and airfoil coordinates in ../shared run as they are."""
from pytest import approx

TURBULENT = "--flow.model spalart-allmaras --flow.mach 0.2 --flow.reynolds 3e6"
FLOWS = {"cyl_129x81": "--flow.model laminar --flow.mach 0.2 --flow.reynolds 20",
         "naca0012_laminar_257x97": "--flow.model laminar --flow.mach 0.5 --flow.reynolds 5000",
         "naca0012_o_257x129": "--flow.mach 0.5"}
# The other grids there have several blocks, or need conditions that their files do not hold.
SINGLE_BLOCK = ("bump", "cyl", "flatplate", "n0012", "n4412", "N4412", "naca0012", "nak", "rae2822_257")


def test_every_single_block_grid_converges_and_its_forms_agree(steadfast, shared):
    forces = {}
    for grid in sorted((shared / "grids").iterdir()):
        if grid.suffix == ".nmf" or not grid.stem.startswith(SINGLE_BLOCK):
            continue
        conditions = ["--mesh.map", grid.with_suffix(".nmf")] if grid.with_suffix(".nmf").exists() else []
        found = steadfast.run("--mesh.file", grid, *conditions, FLOWS.get(grid.stem, TURBULENT)).forces
        assert found == approx(forces.setdefault(grid.stem, found), abs=1e-7)
    assert forces


def test_nasas_step_reattaches_where_nasas_codes_do(steadfast, shared):
    """CFL3D, FUN3D and WIND give 6.1 step heights on finer grids (Turbulence Modeling Resource)."""
    grid = shared / "grids/backstep5_3levdn.p3dbin"
    result = steadfast.run("--mesh.file", grid, "--mesh.map", grid.with_suffix(".nmf"), "--flow.model spalart-allmaras",
                           "--flow.mach 0.128 --flow.reynolds 36000 --boundary.4.imax 'outflow pressure=1.011'")
    assert 5.8 < result.surface["x"][result.surface["cf"] < 0].max() < 6.4
    assert not any("units" in warning for warning in result.summary["warnings"])


def test_three_elements_converge_with_their_stored_conditions(steadfast, shared):
    result = steadfast.run("--mesh.file", shared / "grids/three_element_4block.cgns.gz",
                           "--flow.model spalart-allmaras --flow.mach 0.197 --flow.reynolds 3.52e6 --flow.alpha 20.18")
    walls = [entry for entry in result.summary["boundaries"] if entry["condition"] == "wall"]
    assert {wall["body"] for wall in walls} == {1, 2, 3}
    assert sum(wall["cl"] for wall in walls) == approx(result.forces["cl"], abs=1e-10)
    assert len(result.table("history.csv")["level"]) < 85  # coarse grids with calm coves take far more steps


def test_every_whole_airfoil_converges_and_the_two_clark_y_files_agree(steadfast, shared):
    forces = {file.stem: steadfast.run("--mesh.airfoil", file, TURBULENT, "--flow.alpha 2 --mesh.size 161x49").forces
              for file in sorted((shared / "airfoils").glob("*.dat")) if file.stem != "mh112"}
    assert forces["clarky"] == approx(forces["clarky_lednicer"], abs=1e-7)
