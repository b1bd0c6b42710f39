"""The modes of a containment, a cylinder under a dome, in Ravine and in CalculiX on one mesh."""

import math
from pathlib import Path

from contender import BenchError, Usage, execute, read_columns

RADIUS, HEIGHT, THICKNESS, YOUNG, POISSON, DENSITY = 20, 40, 1.6, 20e9, 0.21, 2400
MODES = 20
# Of 3D elasticity, by a Fourier series round the axis. Other modes lie among these.
REFERENCES = [4.064, 6.827, 7.077, 9.338, 11.438, 12.107]
# The nodes of a quadratic quadrilateral, in half elements. CalculiX has all but the last.
LATTICE = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]

Point = tuple[float, float, float]


def on_dome(x: float, y: float, z: float) -> Point:
    """From a point of the upper half of the cube from -1 to 1."""
    x, y, z = (math.tan(math.pi / 4 * c) for c in (x, y, z))
    scale = RADIUS / math.hypot(x, y, z)
    return scale * x, scale * y, HEIGHT + scale * z


class Shell:
    """With `count` elements, an even number, in a quarter of the way round."""

    def __init__(self, count: int) -> None:
        self.nodes: dict[Point, int] = {}
        self.elements: list[list[int]] = []
        rows = round(count * HEIGHT / (math.pi / 2 * RADIUS))
        for i in range(count):
            for j in range(count):
                self.add([on_dome((2 * i + a) / count - 1, (2 * j + b) / count - 1, 1)
                          for a, b in LATTICE])
            for j in range(-rows, count // 2):
                side = []
                for a, b in LATTICE:
                    x, y, z = on_dome(1, (2 * i + a) / count - 1, max(2 * j + b, 0) / count)
                    side.append((x, y, z + HEIGHT * min(j + b / 2, 0) / rows))
                for _ in range(4):
                    self.add(side)
                    side = [(-y, x, z) for x, y, z in side]

    def add(self, points: list[Point]) -> None:
        keys = [(round(x, 9) + 0, round(y, 9) + 0, round(z, 9) + 0) for x, y, z in points]
        self.elements.append([self.nodes.setdefault(key, len(self.nodes) + 1) for key in keys])

    def foot(self) -> set[int]:
        return {node for (_, _, z), node in self.nodes.items() if z == 0}


def error(frequencies: list[float]) -> float:
    if len(frequencies) != MODES:
        raise BenchError(f"{len(frequencies)} modes were found, not {MODES}")
    return max(min(abs(found / exact - 1) for found in frequencies) for exact in REFERENCES)


class InRavine:
    name = "Ravine"

    def __init__(self, shell: Shell, program: Path, folder: Path) -> None:
        self.program, self.folder, self.unknowns = program, folder, 6 * len(shell.nodes)
        foot = shell.foot()
        cells = [f"10 2 1 1 {' '.join(map(str, nodes))}" for nodes in shell.elements]
        cells += [f"8 2 2 2 {n[0]} {n[1]} {n[4]}" for n in shell.elements if n[4] in foot]
        (folder / "shell.msh").write_text("\n".join([
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes", str(len(shell.nodes)),
            *(f"{node} {x} {y} {z}" for (x, y, z), node in shell.nodes.items()),
            "$EndNodes\n$Elements", str(len(cells)),
            *(f"{tag} {cell}" for tag, cell in enumerate(cells, 1)), "$EndElements\n"]))
        (folder / "case.yaml").write_text(
            f"problem: modal\nmesh: {{file: shell.msh, order: 2}}\nmodes: {{count: {MODES}}}\n"
            f"materials: {{1: {{E: {YOUNG}, nu: {POISSON}, rho: {DENSITY}, "
            f"shell: {{thickness: {THICKNESS}}}}}}}\noutput: {{snapshots: 0}}\n"
            "dirichlet: {group: 2, ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0}\n")

    def solve(self) -> tuple[Usage, float]:
        """From the mesh file to the frequencies, as CalculiX goes."""
        _, meshing = execute([self.program, "mesh", "case.yaml", "-o", "out", "-np=1"], self.folder)
        _, usage = execute([self.program, "solve", "out", "-np", 1], self.folder)
        execute([self.program, "post", "out"], self.folder)
        return (Usage(meshing.seconds + usage.seconds, usage.peak_bytes, usage.core_share),
                error(read_columns(self.folder / "out/modes.csv")["frequency"]))


class InCalculix:
    """Its S8R elements, which it expands into bricks of 20 nodes, with SPOOLES and ARPACK."""

    name = "CalculiX"

    def __init__(self, shell: Shell, folder: Path) -> None:
        self.folder = folder
        self.unknowns = 3 * 7 * len(shell.elements)
        used = {node for nodes in shell.elements for node in nodes[:8]}
        (folder / "run.inp").write_text("\n".join([
            "*NODE", *(f"{n},{x},{y},{z}" for (x, y, z), n in shell.nodes.items() if n in used),
            "*ELEMENT,TYPE=S8R,ELSET=WALL",
            *(",".join(map(str, [n, *nodes[:8]])) for n, nodes in enumerate(shell.elements, 1)),
            "*NSET,NSET=FOOT", *map(str, sorted(shell.foot())),
            f"*MATERIAL,NAME=CONCRETE\n*ELASTIC\n{YOUNG},{POISSON}\n*DENSITY\n{DENSITY}",
            f"*SHELL SECTION,ELSET=WALL,MATERIAL=CONCRETE\n{THICKNESS}\n*BOUNDARY\nFOOT,1,6",
            f"*STEP\n*FREQUENCY,SOLVER=SPOOLES\n{MODES}\n*END STEP\n"]))

    def solve(self) -> tuple[Usage, float]:
        _, usage = execute(["ccx", "run"], self.folder)
        table = (self.folder / "run.dat").read_text().split("P A R T I C I P A T I O N")[0]
        rows = [line.split() for line in table.splitlines()]
        return usage, error([float(row[3]) for row in rows if row and row[0].isdigit()])
