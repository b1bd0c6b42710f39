"""FreeFEM in the benchmark. Its matrices are symmetric, and assembled and factorised once."""

import math
import os
from pathlib import Path

from contender import Seismograms, Timing, execute, read_columns
from problems import Cantilever, Mesh, SoilSquare, read_mesh

# Its fastest direct solvers, and the line that loads each.
SOLVERS = {
    "CHOLMOD": ("", 'solver = "CHOLMOD"'),
    "MUMPS": ('load "MUMPS_seq"', "solver = sparsesolver"),
}


def medit(mesh: Mesh) -> str:
    dimension = max(mesh.elements)
    lines = ["MeshVersionFormatted 2", "Dimension", str(dimension)]
    lines += ["Vertices", str(len(mesh.points))]
    lines += [" ".join(map(repr, (*point[:dimension], 0))) for point in mesh.points.values()]
    for own, elements in sorted(mesh.elements.items()):
        lines += [["Edges", "Triangles", "Tetrahedra"][own - 1], str(len(elements))]
        lines += [" ".join(map(str, (*nodes, group))) for group, nodes in elements]
    return "\n".join([*lines, "End", ""])


def cantilever_script(beam: Cantilever, solver: str) -> str:
    return f"""
mesh3 body = readmesh3("body.mesh");
fespace Space(body, [P2, P2, P2]);
macro div(a, b, c) (dx(a) + dy(b) + dz(c)) //
macro stretch(a, b, c) [dx(a), dy(b), dz(c)] //
macro shear(a, b, c) [dy(a) + dx(b), dz(b) + dy(c), dx(c) + dz(a)] //
varf statics([a, b, c], [p, q, r]) =
    int3d(body, qfV = qfV2)({beam.solid.lame} * div(a, b, c) * div(p, q, r)
        + {2 * beam.solid.mu} * (stretch(a, b, c)' * stretch(p, q, r))
        + {beam.solid.mu} * (shear(a, b, c)' * shear(p, q, r)))
    + int2d(body, {beam.loaded})({beam.traction} * q) + on({beam.clamped}, a = 0, b = 0, c = 0);
matrix K = statics(Space, Space, sym = 1, positive = 1, {solver});
real[int] force = statics(0, Space);
Space [ux, uy, uz];
ux[] = K^-1 * force;
ofstream table("motion.csv");
table.precision(12);
table << "time,tip_ux,tip_uy,tip_uz\\n1," << ux{beam.tip} << "," << uy{beam.tip} << ","
    << uz{beam.tip} << endl;
"""


def square_script(square: SoilSquare, solver: str) -> str:
    """Newmark's average acceleration, solved for the acceleration."""
    lame, mu, step = square.solid.lame, square.solid.mu, square.step
    normal, tangent = (math.sqrt(square.rho * modulus) for modulus in (lame + 2 * mu, mu))
    names = "".join(f",{name}_u{axis}" for name in square.receivers for axis in "xy")
    values = "".join(f' << "," << u{axis}{at}' for at in square.receivers.values() for axis in "xy")
    return f"""
mesh body = readmesh("body.mesh");
fespace Space(body, [P1, P1]);
macro elastic() ({lame} * (dx(a) + dy(b)) * (dx(p) + dy(q))
    + {2 * mu} * (dx(a) * dx(p) + dy(b) * dy(q)) + {mu} * (dy(a) + dx(b)) * (dy(p) + dx(q))) //
macro dashpot() ({normal - tangent} * (a * N.x + b * N.y) * (p * N.x + q * N.y)
    + {tangent} * (a * p + b * q)) //
varf stiffness([a, b], [p, q]) = int2d(body, qft = qf1pT)(elastic);
varf damping([a, b], [p, q]) = int1d(body, {square.absorbing})(dashpot);
varf stepping([a, b], [p, q]) =
    int2d(body, qft = qf2pT)({square.rho} * (a * p + b * q) + {step**2 / 4} * elastic)
    + int1d(body, {square.absorbing})({step / 2} * dashpot);
varf traction([a, b], [p, q]) = int1d(body, {square.loaded})({square.traction} * q);
matrix K = stiffness(Space, Space, sym = 1), C = damping(Space, Space, sym = 1);
matrix A = stepping(Space, Space, sym = 1, positive = 1, {solver});
real[int] shape = traction(0, Space), v(Space.ndof), w(Space.ndof), rest(Space.ndof);
Space [ux, uy] = [0, 0];
v = 0;
w = 0;
ofstream table("motion.csv");
table.precision(12);
table << "time{names}" << endl;
for (int n = 1; n <= {square.steps}; n++) {{
    real t = n * {step};
    ux[] += {step} * v;
    ux[] += {step**2 / 4} * w;
    v += {step / 2} * w;
    rest = (-sin(2 * pi * t) * (t <= 1)) * shape;
    rest += K * ux[];
    rest += C * v;
    rest *= -1;
    w = A^-1 * rest;
    ux[] += {step**2 / 4} * w;
    v += {step / 2} * w;
    table << t{values} << endl;
}}
"""


class FreeFem:
    program = "FreeFem++"

    def __init__(
        self, solver: str, problem: Cantilever | SoilSquare, mesh: Path, folder: Path
    ) -> None:
        self.name = f"FreeFEM, {solver}"
        self.solver = solver
        self.problem = problem
        self.mesh = mesh
        # Debian keeps the plugins in a folder that its FreeFEM does not search.
        os.environ.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
        self.folder = folder

    def prepare(self) -> None:
        problem = self.problem
        plugin, solver = SOLVERS[self.solver]
        if isinstance(problem, Cantilever):
            script = cantilever_script(problem, solver)
        else:
            script = square_script(problem, solver)
        (self.folder / "run.edp").write_text(plugin + script)
        (self.folder / "body.mesh").write_text(medit(read_mesh(self.mesh)))

    def solve(self) -> Timing:
        (self.folder / "motion.csv").unlink(missing_ok=True)
        _, usage = execute([self.program, "-nw", "-ns", "-v", "0", "run.edp"], self.folder)
        return Timing(usage)

    def seismograms(self) -> Seismograms:
        return read_columns(self.folder / "motion.csv")
