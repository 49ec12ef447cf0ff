#!/usr/bin/python3
"""Measures again the tables of docs/papers.md, and prints them as Markdown. Run it on an idle machine."""
import argparse
import importlib
import os
import pkgutil
import sys
from pathlib import Path

import paper_claims
from paper_claims.bench import ROOT, Bench, Study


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
    parser.add_argument("names", nargs="*", help="papers, or single studies; by default all")
    parser.add_argument("--directory", type=Path, default=Path("results/papers"), help="for the runs and pictures")
    parser.add_argument("--program", type=Path, default=os.environ.get("STEADFAST", ROOT / "build/steadfast"))
    parser.add_argument("--repeats", type=int, default=3, help="a time is the least of so many runs")
    settings = parser.parse_args()
    for name in settings.names:
        if not any(name in (study, study.split(".")[0]) for study in studies):
            parser.error(f"'{name}' is no paper or study; there are {', '.join(studies)}")
    if not settings.program.is_file():
        parser.error(f"{settings.program} is missing; scripts/build.sh builds it")
    for name, study in studies.items():
        if not settings.names or {name, name.split(".")[0]} & set(settings.names):
            print(f"\n### {name}\n", flush=True)
            study(Bench(settings.program.resolve(), settings.directory / name, settings.repeats))
            sys.stdout.flush()


if __name__ == "__main__":
    main()
