"""Times the solver on one core, in turn with any peers, and compares their answers.

Explicit workloads compare the time loop; the others the whole solver process, on one Gmsh mesh.
To add a workload, put a case in workloads/. To add a peer, write a Contender and list it below.
"""

import argparse
import bisect
import math
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Callable

from calculix import Calculix
from contender import WORKLOADS, BenchError, Contender, Seismograms, Timing, Workload
from freefem import SOLVERS, FreeFem
from problems import PROBLEMS, generate
from ravine import Ravine
from specfem2d import Specfem2d

# Each is made from the folder of its build and a folder to work in.
PEERS: dict[str, Callable[[Path, Path], Contender]] = {"specfem2d": Specfem2d}

# Beyond this share of the peak, two programs have not solved the same problem.
AGREEMENT = 0.005


def interpolate(times: list[float], values: list[float], time: float) -> float:
    """The cubic through the four nearest samples, or through all if they are fewer."""
    first = max(min(bisect.bisect(times, time) - 2, len(times) - 4), 0)
    near = range(first, min(first + 4, len(times)))
    return sum(
        values[i] * math.prod((time - times[j]) / (times[i] - times[j]) for j in near if j != i)
        for i in near
    )


def difference(ours: Seismograms, theirs: Seismograms) -> float:
    """The largest difference at any receiver, as a share of the peak."""
    if ours.keys() != theirs.keys():
        raise BenchError(f"the receivers differ: {sorted(ours)} and {sorted(theirs)}")
    names = ours.keys() - {"time"}
    errors = [
        abs(interpolate(ours["time"], ours[name], time) - value)
        for name in names
        for time, value in zip(theirs["time"], theirs[name])
    ]
    if not all(map(math.isfinite, errors)):
        return math.inf
    return max(errors) / max(abs(value) for name in names for value in ours[name])


def report(contenders: list[Contender], timings: list[list[Timing]]) -> None:
    """The first contender is the one that the others are compared with."""
    unit = "ns/element-step" if timings[0][0].element_steps else "seconds"
    print(f"  {'':32}{unit + ' (range)':>26}{'ratio':>8}{'peak MB':>9}{'difference':>12}")
    reference = contenders[0].seismograms()
    base = statistics.median(run.cost for run in timings[0])
    for contender, runs in zip(contenders, timings):
        costs = [run.cost for run in runs]
        cost = statistics.median(costs)
        spread = f"{cost:.2f} ({min(costs):.2f} to {max(costs):.2f})"
        megabytes = max(run.usage.peak_bytes for run in runs) / 2**20
        gap = difference(reference, contender.seismograms())
        print(f"  {contender.name:32}{spread:>26}{cost / base:8.2f}{megabytes:9.0f}{gap:12.1e}")
        share = min(run.usage.core_share for run in runs)
        if share < 0.85:
            print(f"    warning: it had only {share:.0%} of the core; repeat on an idle machine")
        if gap > AGREEMENT:
            raise BenchError(f"{contender.name} computed another answer; its time means nothing")


def installed_peers(new_folder: Callable[[], Path]) -> list[Contender]:
    peers: list[FreeFem | Calculix] = [FreeFem(solver, new_folder()) for solver in SOLVERS]
    peers.append(Calculix(new_folder()))
    missing = {peer.program for peer in peers if not shutil.which(peer.program)}
    for program in sorted(missing):
        print(f"  {program} is not on the PATH, and is left out")
    return [peer for peer in peers if peer.program not in missing]


def run_workload(name: str, options: argparse.Namespace, scratch: str) -> None:
    def new_folder() -> Path:
        return Path(tempfile.mkdtemp(dir=scratch))

    print(f"{name}: one core, median of {options.repeats} in turn", flush=True)
    program = options.ravine.resolve()
    contenders: list[Contender]
    if name in PROBLEMS:
        workload = Workload(name, generate(name, options.coarsen, new_folder()))
        contenders = [Ravine(program, None, new_folder()), *installed_peers(new_folder)]
    else:
        workload = Workload(name, None)
        precisions = options.precision or ["single"]
        contenders = [Ravine(program, precision, new_folder()) for precision in precisions]
    contenders += [PEERS[kind](home, new_folder()) for kind, home in options.peer]
    contenders = [contender for contender in contenders if contender.prepare(workload)]
    timings: list[list[Timing]] = [[] for _ in contenders]
    for _ in range(options.repeats):
        for contender, runs in zip(contenders, timings):
            runs.append(contender.solve())
    report(contenders, timings)


def peer(text: str) -> tuple[str, Path]:
    name, _, home = text.partition("=")
    if name not in PEERS:
        raise argparse.ArgumentTypeError(f"the peers are {', '.join(PEERS)}")
    return name, Path(home).expanduser().resolve()


def main() -> None:
    workloads = sorted(path.stem for path in WORKLOADS.glob("*.yaml"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ravine", type=Path, required=True, metavar="PROGRAM")
    parser.add_argument("--peer", type=peer, action="append", default=[], metavar="NAME=FOLDER")
    parser.add_argument("--workload", action="append", choices=workloads)
    parser.add_argument(
        "--precision", action="append", choices=["single", "double"], help="of explicit workloads"
    )
    parser.add_argument(
        "--coarsen", type=float, default=1, metavar="FACTOR",
        help="multiplies the element size of static and implicit workloads",
    )
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not options.coarsen > 0:
        parser.error("--coarsen must be positive")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    try:
        for workload in options.workload or workloads:
            with tempfile.TemporaryDirectory(prefix="ravine-bench-") as scratch:
                run_workload(workload, options, scratch)
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
