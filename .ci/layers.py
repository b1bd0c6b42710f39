#!/usr/bin/env python3
"""Checks that folders are layers. Run it at the top of the repository, or name that folder."""
import re
import sys
from pathlib import Path
from typing import Dict, Iterator, List, Optional, Set, Tuple

# A layer uses only itself and those before it in its row, and every row may use common/.
LAYERS = {
    "common": "base text fem signals materials members waves case model site planning files",
    "mesher": "draft topology input remesh site structure points checks run",
    "solver": "parallel state algebra kernel domain blocks loads analyses output study run",
    "postproc": "plot job paraview report analysis element run",
    "cli": "base draft new import run",
}

# The installed headers cannot move, so these count as part of a layer whose folder they are not in.
# A program's main.c and its library's header, as mesher/mesher.h, are in the last layer.
INSTALLED = {
    "base": "error.h pool.h unroll.h version.h",
    "text": "document.h expression.h units.h",
    "fem": "basis.h geometry.h shape.h",
    "signals": "signal.h",
    "materials": "constitutive.h",
    "case": "case.h materials/registry.h",
    "model": "model.h",
    "files": "model_file.h",
}

MOST_ENTRIES = 40  # of a folder, so that its listing fits on a screen

INCLUDE = re.compile(r'^\s*#\s*include\s*(?:"([^"]+)"|<([^>]+)>)', re.M)
DEFINITION = re.compile(r"^(?!static|typedef)[a-z][^\n(=]*?\b(rv_\w+)\([^;{]*\{", re.M)
COMMENT_OR_STRING = re.compile(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""")

Layer = Tuple[str, str]  # the row, and the layer's name in it


def layer_of(path: str) -> Optional[Layer]:
    row, _, rest = path.partition("/")
    names = LAYERS.get(row, "").split()
    for name, headers in INSTALLED.items():
        if row == "common" and rest in headers.split():
            return row, name
    if names and rest in ("main.c", f"{row}.h"):
        return row, names[-1]
    folder = rest.partition("/")[0]
    return (row, folder) if folder in names else None


def may_use(user: Layer, used: Optional[Layer]) -> bool:
    if used is None:
        return False
    if user[0] != used[0]:
        return used[0] == "common"
    order = LAYERS[user[0]].split()
    return order.index(used[1]) <= order.index(user[1])


def includes_of(root: Path, text: str) -> List[str]:
    """Those of the project's own headers, however they are quoted."""
    return [
        quoted or angled
        for quoted, angled in INCLUDE.findall(text)
        if quoted or (root / angled).is_file()
    ]


def upward_uses(root: Path, texts: Dict[str, str]) -> Iterator[str]:
    """As case.h and model.h are in layers, this also keeps the whole case from those below."""
    homes: Dict[str, Set[str]] = {}
    for path, text in texts.items():
        for function in DEFINITION.findall(text):
            homes.setdefault(function, set()).add(path)
    for path, text in texts.items():
        layer = layer_of(path)
        if layer is None:
            yield f"{path} is in no layer; move it into one, or add its folder to LAYERS"
            continue
        for header in includes_of(root, text):
            if ".." in header or not may_use(layer, layer_of(header)):
                yield f"{path} includes {header}, which is not in or below {'/'.join(layer)}"
        # A header that declares a later layer's function would hide a circle from the includes.
        names = set(re.findall(r"\brv_\w+", COMMENT_OR_STRING.sub("", text)))
        for name in sorted(names & homes.keys()):
            if not any(may_use(layer, layer_of(home)) for home in homes[name]):
                yield f"{path} names {name} of {min(homes[name])}, above {'/'.join(layer)}"


def circles(root: Path, texts: Dict[str, str]) -> Iterator[str]:
    """Headers of one layer can still include each other."""
    done: Set[str] = set()

    def follow(trail: List[str]) -> Iterator[str]:
        for header in includes_of(root, texts.get(trail[-1], "")):
            if header in trail:
                yield "includes go round: " + " -> ".join(trail[trail.index(header):] + [header])
            elif header not in done:
                yield from follow(trail + [header])
        done.add(trail[-1])

    for path in texts:
        if path not in done:
            yield from follow([path])


def long_listings(root: Path) -> Iterator[str]:
    for row in LAYERS:
        for folder in sorted((root / row).glob("**/")):
            count = len(list(folder.iterdir()))
            if count > MOST_ENTRIES:
                yield f"{folder.relative_to(root)} has {count} entries, over {MOST_ENTRIES}"


def main() -> int:
    root = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    texts = {
        str(path.relative_to(root)): path.read_text(encoding="utf-8")
        for row in LAYERS
        for path in sorted((root / row).rglob("*"))
        if path.suffix in (".c", ".cpp", ".h")
    }
    faults = [*upward_uses(root, texts), *circles(root, texts), *long_listings(root)]
    if not texts:
        faults.append(f"{root} holds no sources; name the top of the repository")
    for fault in faults:
        print(f"layers: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
