#!/usr/bin/env python3
"""Runs clang-tidy on the given C++ sources, many at a time.

Most of its time goes into the libraries' headers, so sources that have the same flags are joined into one text, where
it reads those headers once. If a joined text has a finding, its sources are checked alone, and only that counts.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"
MOST_SOURCES = 40
QUIET = ["-Wno-unknown-warning-option", "-Wno-ignored-optimization-argument", "-fno-caret-diagnostics"]


@dataclass
class Batch:
    flags: list[str]
    sources: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    imported: set[str] = field(default_factory=set)
    words: set[str] = field(default_factory=set)

    def take(self, source: Path) -> bool:
        """Refuses a source whose own names would clash here, or whose using-declarations would seem to be used."""
        text = source.read_text()
        private = "".join(re.findall(r"^namespace \{\n(.*?)^\}  // namespace\n", text, re.M | re.S))
        names = set(re.findall(r"^(?:[\w\[][^\n(={]*?[ &*])(\w+) ?[(={;:](?!:)", private, re.M))
        names |= set(re.findall(r"^int (main)\(", text, re.M))
        imported = set(re.findall(r"^using [\w:]+::(\w+);", text, re.M))
        words = set(re.findall(r"\w+", text))
        if len(self.sources) == MOST_SOURCES or names & self.names or imported & self.words or words & self.imported:
            return False
        self.sources.append(source)
        self.names |= names
        self.imported |= imported
        self.words |= words
        return True


def flags_by_source() -> dict[Path, list[str]]:
    """Clang cannot read GCC's precompiled headers."""
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        command = re.sub(r" -Winvalid-pch .*?cmake_pch[.]hxx(?= )| -O\d| -o \S+ -c .*", "", entry["command"])
        flags[Path(entry["file"])] = shlex.split(command)[1:]
    return flags


def tidy(source: Path, flags: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["clang-tidy", "--quiet", f"--config-file={BUILD.parent}/.clang-tidy", source, "--", *flags,
                           *QUIET], capture_output=True, text=True, cwd=BUILD)


def passes_joined(number: int, batch: Batch) -> bool:
    """An #undef ends the stretch in which a repeated #include is a finding."""
    joined = BUILD / f"lint/batch_{number}.cpp"
    joined.parent.mkdir(exist_ok=True)
    joined.write_text("".join(f"#define NEXT\n#undef NEXT\n{source.read_text()}" for source in batch.sources))
    folders = {f"-iquote{source.parent}" for source in batch.sources}
    return len(batch.sources) > 1 and tidy(joined, [*batch.flags, *sorted(folders)]).returncode == 0


def main() -> int:
    known, batches = flags_by_source(), list[Batch]()
    for source in (Path(name).resolve() for name in sys.argv[1:]):
        # One that this build leaves out, as a fuzzer is, has the flags of its nearest neighbour.
        flags = known.get(source) or known[max(known, key=lambda other: len(os.path.commonpath([other, source])))]
        if not any(batch.flags == flags and batch.take(source) for batch in batches):
            batches.append(Batch(flags))
            batches[-1].take(source)
    batches.sort(key=lambda batch: -len(batch.sources))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(passes_joined, range(len(batches)), batches))
        alone = [pool.submit(tidy, source, batch.flags)
                 for batch, has_passed in zip(batches, passed) if not has_passed for source in batch.sources]
        for job in alone:
            print(job.result().stdout + job.result().stderr * bool(job.result().returncode), end="", flush=True)
    print(f"clang-tidy: {len(sys.argv) - 1} sources in {len(batches)} batches; {len(alone)} were checked alone")
    return any(job.result().returncode for job in alone)


if __name__ == "__main__":
    sys.exit(main())
