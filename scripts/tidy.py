#!/usr/bin/env python3
"""Runs clang-tidy on the given C++ sources, many at a time.

Most of its time goes into the libraries' headers, so sources that have the same flags are joined into one text, where
it reads those headers once. A joined text that fails is halved until it passes or is one source, whose findings count.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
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
        names = set(re.findall(r"^(?!namespace|template|using namespace)\w[^\n(={]*?[ &*]([\w:]+) ?[(={;]", text, re.M))
        imported = set(re.findall(r"^using [\w:]+::(\w+);", text, re.M))
        words = set(re.findall(r"\w+", text))
        if len(self.sources) == MOST_SOURCES or names & self.names or imported & self.words or words & self.imported:
            return False
        self.sources.append(source)
        self.names |= names
        self.imported |= imported
        self.words |= words
        return True


def types_in(path: Path) -> set[str]:
    return set(re.findall(r"^(?:struct|class|using|enum class) (?:\w+::(?=\w+;))?(\w+)\b(?!:)", path.read_text(), re.M))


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


def findings_in(sources: list[Path], flags: list[str]) -> str:
    if len(sources) == 1:
        result = tidy(sources[0], flags)
        return f"{result.stdout}{result.stderr}clang-tidy failed on {sources[0]}\n" if result.returncode else ""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        # An #undef ends the stretch in which a repeated #include is a finding.
        joined.writelines(f"#define NEXT\n#undef NEXT\n{source.read_text()}" for source in sources)
        joined.flush()
        # A name in one source may shadow another source's. The build warns of true shadowing.
        more = ["-Wno-shadow", *sorted({f"-iquote{source.parent}" for source in sources})]
        if tidy(Path(joined.name), flags + more).returncode == 0:
            return ""
    return findings_in(sources[:len(sources) // 2], flags) + findings_in(sources[len(sources) // 2:], flags)


def main() -> int:
    known, batches, alone = flags_by_source(), list[Batch](), list[Batch]()
    shared_types = {name for header in BUILD.parent.glob("lib/**/*.hpp") for name in types_in(header)}
    for source in (Path(name).resolve() for name in sys.argv[1:]):
        # One that this build leaves out, as a fuzzer is, has the flags of its nearest neighbour.
        flags = known.get(source) or known[max(known, key=lambda other: len(os.path.commonpath([other, source])))]
        if types_in(source) & shared_types:  # they would clash with a header that another source includes
            alone.append(Batch(flags, [source]))
        elif not any(batch.flags == flags and batch.take(source) for batch in batches):
            batches.append(Batch(flags))
            batches[-1].take(source)
    batches = sorted(batches + alone, key=lambda batch: -len(batch.sources))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(lambda batch: findings_in(batch.sources, batch.flags), batches))
    print(findings, end="")
    return bool(findings)


if __name__ == "__main__":
    sys.exit(main())
