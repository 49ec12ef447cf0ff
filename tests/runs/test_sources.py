"""Rules of the source tree that the compiler does not check."""
import re
from collections import Counter, defaultdict

DEFINITION = re.compile(r"^(?:struct|class|union|enum(?: class)?) (\w+)(?: final)?(?: : [^;{]+)? \{", re.MULTILINE)
PRIVATE = re.compile(r"^namespace \{$.*?^\}  // namespace$", re.MULTILINE | re.DOTALL)


def sources(root):
    return {path.relative_to(root): path.read_text() for folder in ("lib", "app", "python")
            for path in (root / folder).rglob("*.[ch]pp")}


def test_each_type_has_one_definition(root):
    """Two that share a name share their inline members too, and the linker keeps those of either."""
    places = defaultdict(list)
    for path, text in sources(root).items():
        for space, body in re.findall(r"^namespace ([\w:]+) \{$(.*?)(?=^namespace [\w:]+ \{$|\Z)",
                                      PRIVATE.sub("", text), re.MULTILINE | re.DOTALL):
            for name in DEFINITION.findall(body):
                places[space, name].append(str(path))
    assert len(places) > 200 and not {name: paths for name, paths in places.items() if len(paths) > 1}


def test_a_room_includes_only_those_before_it_in_the_architecture(root):
    rooms = re.findall(r"^\| `(\w+)` \|", (root / "docs/architecture.md").read_text(), re.MULTILINE)
    assert sorted(rooms) == sorted(path.name for path in (root / "lib").iterdir() if path.is_dir())
    upward = [(str(path), room) for path, text in sources(root).items() if path.parts[0] == "lib"
              for room in re.findall(r'#include "(\w+)/', text)
              if room in rooms and rooms.index(room) > rooms.index(path.parts[1])]
    assert not upward


def test_the_architecture_names_only_files_that_exist(root):
    files = [str(path) for folder in ("lib", "app", "python", "tests") for path in (root / folder).rglob("*")]
    named = re.findall(r"`([\w/]+\.(?:[ch]pp|py))`", (root / "docs/architecture.md").read_text())
    assert not [name for name in named if not any(file.endswith("/" + name) for file in files)]


def test_no_folder_is_crowded(root):
    assert max(Counter(path.parent for path in sources(root)).values()) <= 28
