"""Steady two-dimensional flow on structured grids.

    result = steadfast.solve(options={"flow.mach": 0.5, "flow.alpha": 2}, airfoil="naca2412")
    if result.converged:
        print(result.cl)
        result.plot("cp").savefig("cp.png")

`solve`, `polar` and `refine` do what the program's commands do, and a `Solver` is kept from one condition to the next.
`result.gradient("cd")` solves an adjoint, and `read` opens a directory of results. No file is written unless a call is
given `directory=`.
"""
from .arguments import Step
from .gradient import Gradient
from .reading import plot, read
from .result import Result
from .solving import Solver, mesh, polar, refine, solve
from .studies import Estimate, Polar, Refinement, Study

__all__ = ["Estimate", "Gradient", "Polar", "Refinement", "Result", "Solver", "Step", "Study", "mesh", "plot", "polar",
           "read", "refine", "solve"]
