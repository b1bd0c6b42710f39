"""The workloads that are solved on a matrix, and the Gmsh mesh that all programs share.

Each restates the case of the same name; comparing the answers keeps them in step.
"""

from dataclasses import dataclass
from pathlib import Path

from contender import WORKLOADS, execute

Point = tuple[float, ...]


@dataclass(frozen=True)
class Solid:
    young: float
    poisson: float

    @property
    def mu(self) -> float:
        return self.young / (2 * (1 + self.poisson))

    @property
    def lame(self) -> float:
        return 2 * self.mu * self.poisson / (1 - 2 * self.poisson)


@dataclass(frozen=True)
class Cantilever:
    """Clamped at one end, with a traction along y on the other, which is normal to x."""

    geometry: str
    solid: Solid
    clamped: int
    loaded: int
    traction: float
    tip: Point


@dataclass(frozen=True)
class SoilSquare:
    """Paraxial sides, and one period of a sine of 1 Hz as a traction along y."""

    geometry: str
    solid: Solid
    rho: float
    absorbing: int
    loaded: int
    traction: float
    step: float
    steps: int
    receivers: dict[str, Point]


PROBLEMS: dict[str, Cantilever | SoilSquare] = {
    "static-beam-3d": Cantilever(
        "beam.geo", Solid(200e9, 0.3), clamped=1, loaded=2, traction=-1e6, tip=(5, 0.5, 0.5),
    ),
    "implicit-square": SoilSquare(
        "square.geo", Solid(6.62e6, 0.45), rho=2500, absorbing=1, loaded=3, traction=250551.1,
        step=0.01, steps=400, receivers={"top": (25, 50), "bottom": (25, 0)},
    ),
}


@dataclass(frozen=True)
class Mesh:
    """Linear simplices. Nodes count from 1."""

    points: dict[int, Point]
    # By dimension: each element's group and nodes.
    elements: dict[int, list[tuple[int, tuple[int, ...]]]]


def generate(workload: str, coarsening: float, folder: Path) -> Path:
    geometry = WORKLOADS / PROBLEMS[workload].geometry
    path = folder / "shared.msh"
    execute(["gmsh", geometry, "-3", "-clscale", coarsening, "-format", "msh2", "-o", path], folder)
    return path


def read_mesh(path: Path) -> Mesh:
    """Reads the text format 2.2."""
    text = path.read_text()

    def rows(section: str) -> list[str]:
        return text.split(f"${section}\n")[1].split("$End")[0].splitlines()[1:]

    mesh = Mesh({}, {})
    numbers = {}
    for number, row in enumerate(rows("Nodes"), 1):
        tag, *point = row.split()
        numbers[int(tag)] = number
        mesh.points[number] = tuple(map(float, point))
    for row in rows("Elements"):
        _, _, tag_count, *rest = map(int, row.split())
        nodes = tuple(numbers[tag] for tag in rest[tag_count:])
        mesh.elements.setdefault(len(nodes) - 1, []).append((rest[0], nodes))
    return mesh
