"""CalculiX in the benchmark: C3D10 elements and SPOOLES, the direct solver of Debian's build."""

from pathlib import Path

from contender import BenchError, Seismograms, Timing, execute
from problems import Cantilever, Mesh, Point, read_mesh

# The corners between which the middle nodes stand; a triangle has the first three.
EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]

Element = tuple[int, ...]


class QuadraticMesh:
    def __init__(self, mesh: Mesh) -> None:
        self.points = dict(mesh.points)
        self.middles: dict[frozenset[int], int] = {}
        self.cells = [self.complete(corners) for _, corners in mesh.elements[3]]
        self.faces: dict[int, list[Element]] = {}
        for group, corners in mesh.elements[2]:
            self.faces.setdefault(group, []).append(self.complete(corners))

    def complete(self, corners: Element) -> Element:
        edges = [(corners[i], corners[j]) for i, j in EDGES if max(i, j) < len(corners)]
        return (*corners, *(self.middle(*edge) for edge in edges))

    def middle(self, first: int, second: int) -> int:
        node = self.middles.setdefault(frozenset((first, second)), len(self.points) + 1)
        ends = zip(self.points[first], self.points[second])
        self.points[node] = tuple((a + b) / 2 for a, b in ends)
        return node

    def nodes(self, group: int) -> list[int]:
        return sorted({node for face in self.faces[group] for node in face})


def area(a: Point, b: Point, c: Point) -> float:
    """Signed, of a triangle that is normal to x."""
    return ((b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])) / 2


def nodal_forces(mesh: QuadraticMesh, beam: Cantilever) -> dict[int, float]:
    """A uniform traction loads a 6-node triangle at its middle nodes only, by a third each."""
    forces: dict[int, float] = {}
    for face in mesh.faces[beam.loaded]:
        share = beam.traction * abs(area(*(mesh.points[node] for node in face[:3]))) / 3
        for node in face[3:]:
            forces[node] = forces.get(node, 0) + share
    return forces


def tip_weights(mesh: QuadraticMesh, beam: Cantilever) -> dict[int, float]:
    """The shape functions at the tip."""
    for face in mesh.faces[beam.loaded]:
        a, b, c = (mesh.points[node] for node in face[:3])
        parts = [area(beam.tip, *side) / area(a, b, c) for side in ((b, c), (c, a), (a, b))]
        if min(parts) > -1e-9:
            weights = [part * (2 * part - 1) for part in parts]
            return dict(zip(face, weights + [4 * parts[i] * parts[j] for i, j in EDGES[:3]]))
    raise BenchError("the tip is not on the loaded end")


def deck(mesh: QuadraticMesh, beam: Cantilever, printed: list[int]) -> str:
    # A field holds 20 characters.
    lines = ["*NODE"]
    lines += [f"{n}," + ",".join(f"{x:.12e}" for x in at) for n, at in mesh.points.items()]
    lines += ["*ELEMENT,TYPE=C3D10,ELSET=BODY"]
    lines += [",".join(map(str, (n, *cell))) for n, cell in enumerate(mesh.cells, 1)]
    lines += ["*NSET,NSET=CLAMPED", *map(str, mesh.nodes(beam.clamped))]
    lines += ["*NSET,NSET=TIP", *map(str, printed)]
    lines += ["*MATERIAL,NAME=SOLID", "*ELASTIC", f"{beam.solid.young},{beam.solid.poisson}"]
    lines += ["*SOLID SECTION,ELSET=BODY,MATERIAL=SOLID", "*STEP", "*STATIC,SOLVER=SPOOLES"]
    lines += ["*BOUNDARY", "CLAMPED,1,3", "*CLOAD"]
    lines += [f"{node},2,{force:.12e}" for node, force in nodal_forces(mesh, beam).items()]
    return "\n".join([*lines, "*NODE PRINT,NSET=TIP", "U", "*END STEP", ""])


class Calculix:
    program = "ccx"

    def __init__(self, beam: Cantilever, mesh: Path, folder: Path) -> None:
        self.name = "CalculiX, SPOOLES"
        self.beam = beam
        self.mesh = mesh
        self.folder = folder
        self.weights: dict[int, float] = {}

    def prepare(self) -> None:
        beam = self.beam
        mesh = QuadraticMesh(read_mesh(self.mesh))
        self.weights = tip_weights(mesh, beam)
        (self.folder / "run.inp").write_text(deck(mesh, beam, list(self.weights)))

    def solve(self) -> Timing:
        output, usage = execute([self.program, "run"], self.folder)
        if "Job finished" not in output:
            raise BenchError(f"{self.name} did not finish:\n{output[-2000:]}")
        return Timing(usage)

    def seismograms(self) -> Seismograms:
        rows = [line.split() for line in (self.folder / "run.dat").read_text().splitlines()]
        motion = {int(row[0]): row[1:] for row in rows if row and row[0].isdigit()}
        columns = {"time": [1.0]}
        for a, axis in enumerate("xyz"):
            terms = (weight * float(motion[node][a]) for node, weight in self.weights.items())
            columns[f"tip_u{axis}"] = [sum(terms)]
        return columns
