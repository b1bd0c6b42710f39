"""The workload level-block in OpenSees, for a Python that can import it.

    opensees_block.py OUTCROP.csv SIZE STEP DURATION

OUTCROP.csv has the time and the rock's velocity. Prints the ground's velocity at each step, and
then the time loop's seconds.
"""

import csv
import sys
import time
from math import pi

import opensees as ops  # type: ignore[import]

WIDTH, HEIGHT, NU = 20, 30, 0.35
IMPEDANCE = 800 * 2200 * WIDTH
# From the base: the top's height, vs, the density and the reference strain.
LAYERS = [(20, 300, 1900, 1e-3), (30, 180, 1800, 5e-4)]


def add_soils() -> None:
    for tag, (_, speed, density, reference) in enumerate(LAYERS, 1):
        shear = density * speed**2
        multiples = [0.02 * 5000 ** (k / 19) for k in range(20)]
        curve = [value for x in multiples for value in (x * reference, 1 / (1 + x))]
        ops.nDMaterial("PressureIndependMultiYield", tag, 2, density, shear,
                       shear * 2 * (1 + NU) / (3 - 6 * NU), shear * reference, 0.1, 0.0, 1e5, 0.0,
                       -20, *curve)


def add_block(size: float) -> int:
    """Node 1 is on the base, which moves as one. Returns a node on the ground."""
    across, rows = round(WIDTH / size) + 1, round(HEIGHT / size)
    for node in range(across * (rows + 1)):
        row, column = divmod(node, across)
        ops.node(node + 1, column * size, row * size)
        if row == 0:
            ops.fix(node + 1, 0, 1)
        if row == 0 and column:
            ops.equalDOF(1, node + 1, 1)
        if row and column == across - 1:
            ops.equalDOF(node + 1 - column, node + 1, 1, 2)
        if row and column:
            soil = 1 + ((row - 0.5) * size > LAYERS[0][0])
            ops.element("quad", node, node - across, node + 1 - across, node + 1, node, 1.0,
                        "PlaneStrain", soil)
    return across * rows + 1


def add_rock(path: str, spare: int) -> None:
    """A dashpot, and the force that the outcrop's velocity would give it."""
    with open(path, newline="") as table:
        times, speeds = zip(*([float(cell) for cell in row] for row in csv.reader(table)))
    ops.node(spare, 0.0, 0.0)
    ops.fix(spare, 1, 1)
    ops.uniaxialMaterial("Viscous", 9, float(IMPEDANCE), 1.0)
    ops.element("zeroLength", spare, spare, 1, "-mat", 9, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", times[1] - times[0], "-values", *speeds, "-factor", IMPEDANCE)
    ops.pattern("Plain", 1, 1)
    ops.load(1, 1.0, 0.0)


def main() -> None:
    size, step, duration = map(float, sys.argv[2:])
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    add_soils()
    ground = add_block(size)
    add_rock(sys.argv[1], 10**6)
    for tag in range(1, len(LAYERS) + 1):
        ops.updateMaterialStage("-material", tag, "-stage", 1)
    low, high = 2 * pi, 20 * pi
    ops.rayleigh(0.02 * low * high / (low + high), 0.0, 0.02 / (low + high), 0.0)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("ProfileSPD")  # the fastest of its solvers on this block
    ops.test("NormDispIncr", 1e-6, 50)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    began, speeds = time.monotonic(), [0.0]
    for _ in range(round(duration / step)):
        if ops.analyze(1, step):
            sys.exit(f"no convergence at {ops.getTime()}")
        speeds.append(ops.nodeVel(ground, 1))
    print("answer", *speeds, time.monotonic() - began)


if __name__ == "__main__":
    main()
