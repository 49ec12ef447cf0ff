#!/usr/bin/python3
"""Repeats the measurements of docs/papers.md and prints its tables as Markdown. Run it on an idle machine."""
import argparse
import importlib
import os
import pkgutil
import sys
from pathlib import Path

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

import paper_claims  # noqa: E402
from paper_claims.bench import PROGRAM, Bench, Study  # noqa: E402


def all_studies() -> dict[str, Study]:
    """Each module of paper_claims that has a list STUDIES is a paper."""
    studies = {}
    for found in pkgutil.iter_modules(paper_claims.__path__):
        module = importlib.import_module(f"paper_claims.{found.name}")
        studies.update({f"{found.name}.{study.__name__}": study for study in getattr(module, "STUDIES", [])})
    return studies


def main() -> None:
    studies = all_studies()
    parser = argparse.ArgumentParser(description=__doc__, epilog="studies: " + ", ".join(studies))
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="a paper, such as lee, or one of its studies, such as lee.savings (default: all)")
    parser.add_argument("--directory", type=Path, default=Path("results/papers"),
                        help="where the runs and pictures are written (default: %(default)s)")
    parser.add_argument("--program", type=Path, default=os.environ.get("STEADFAST", PROGRAM),
                        help="the steadfast program to run (default: %(default)s)")
    parser.add_argument("--repeats", type=int, default=3,
                        help="each timed run is made this often, and the shortest time is kept (default: %(default)s)")
    parser.add_argument("--data", type=Path, action="append", default=[], metavar="FILE",
                        help="Hakkinen's measurements, for riggins.separation to draw: a table with the columns x_in "
                             "and p_over_pstag, or x_in and cf; may be given more than once")
    settings = parser.parse_args()
    for name in settings.names:
        if not any(name in (study, study.split(".")[0]) for study in studies):
            parser.error(f"'{name}' is no paper or study; there are {', '.join(studies)}")
    if not settings.program.is_file():
        parser.error(f"{settings.program} is missing; build it with scripts/build.sh, or name another with --program")
    for path in settings.data:
        if not path.is_file():
            parser.error(f"--data {path}: there is no such file")
    for name, study in studies.items():
        if not settings.names or {name, name.split(".")[0]} & set(settings.names):
            print(f"\n### {name}\n", flush=True)
            study(Bench(settings.program.resolve(), settings.directory / name, settings.repeats, settings.data,
                        common=["--scheme.point-vortex", "false", "--solver.error-bars", "false"]))
            sys.stdout.flush()


if __name__ == "__main__":
    main()
