"""workloads/soil-column.yaml by pyStrata, in layers of 0.5 m. Run by a Python that has pyStrata.

Given a table of time and acceleration in m/s2, and periods, it prints the seconds that the
iteration takes, and then the surface's spectrum.
"""

import sys
import time

import numpy
from pystrata.motion import TimeSeriesMotion
from pystrata.propagation import EquivalentLinearCalculator
from pystrata.site import DarendeliSoilType, Layer, Profile, SoilType

GRAVITY = 9.80665
THICKNESS = 0.5


def layer_at(depth: float) -> Layer:
    sand = depth < 12
    weight = 1850 * min(depth, 12) + 1900 * max(depth - 12, 0) - 1000 * max(depth - 3, 0)
    mean_kpa = GRAVITY * weight / 1000 * (1 + 2 * (0.5 if sand else 0.7)) / 3
    soil = DarendeliSoilType(
        unit_wt=(1.85 if sand else 1.9) * GRAVITY, plas_index=0 if sand else 30,
        ocr=1 if sand else 2, stress_mean=max(mean_kpa, 10), strains=numpy.logspace(-6, -1.5, 80),
    )
    return Layer(soil, THICKNESS, 140 + 25 * depth**0.5 if sand else 300)


def main() -> None:
    times, accelerations = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
    length = 2 ** int(numpy.ceil(numpy.log2(1.25 * len(times))))
    motion = TimeSeriesMotion("", "", times[1] - times[0], accelerations / GRAVITY, length)
    for _ in range(2):  # the first pass compiles
        rock = Layer(SoilType("rock", 2.2 * GRAVITY, None, 0.01), 0, 900)
        profile = Profile([*map(layer_at, numpy.arange(THICKNESS / 2, 30, THICKNESS)), rock])
        solver = EquivalentLinearCalculator(strain_ratio=0.65, tolerance=0.001, max_iterations=100)
        began = time.process_time()
        solver(motion, profile, profile.location("outcrop", index=-1))
        seconds = time.process_time() - began
    transfer = solver.calc_accel_tf(solver.loc_input, profile.location("outcrop", index=0))
    frequencies = [1 / float(period) for period in sys.argv[2:]]
    print(seconds, *GRAVITY * motion.calc_osc_accels(numpy.array(frequencies), 0.05, transfer))


if __name__ == "__main__":
    main()
