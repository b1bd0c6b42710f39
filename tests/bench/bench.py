"""Times the solver's loop on one core, in turn with any peers, and compares their answers.

To add a workload, put a case in workloads/. To add a peer, write a Contender and list it in PEERS.
"""

import argparse
import bisect
import math
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Callable

from contender import BenchError, Contender, Seismograms, Timing
from ravine import WORKLOADS, Ravine
from specfem2d import Specfem2d

# Each is made from the folder of its build and a folder to work in.
PEERS: dict[str, Callable[[Path, Path], Contender]] = {"specfem2d": Specfem2d}

# Beyond this share of the peak, two programs have not solved the same problem.
AGREEMENT = 0.005


def interpolate(times: list[float], values: list[float], time: float) -> float:
    """The cubic through the four nearest samples."""
    first = min(max(bisect.bisect(times, time) - 2, 0), len(times) - 4)
    near = range(first, first + 4)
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
    print(f"  {'':32}{'ns/element-step (range)':>26}{'ratio':>8}{'peak MB':>9}{'difference':>12}")
    reference = contenders[0].seismograms()
    base = statistics.median(run.nanoseconds for run in timings[0])
    for contender, runs in zip(contenders, timings):
        costs = [run.nanoseconds for run in runs]
        cost = statistics.median(costs)
        spread = f"{cost:.1f} ({min(costs):.1f} to {max(costs):.1f})"
        megabytes = max(run.usage.peak_bytes for run in runs) / 2**20
        gap = difference(reference, contender.seismograms())
        print(f"  {contender.name:32}{spread:>26}{cost / base:8.2f}{megabytes:9.0f}{gap:12.1e}")
        share = min(run.usage.core_share for run in runs)
        if share < 0.85:
            print(f"    warning: it had only {share:.0%} of the core; repeat on an idle machine")
        if gap > AGREEMENT:
            raise BenchError(f"{contender.name} computed other seismograms; its time means nothing")


def run_workload(workload: str, options: argparse.Namespace, scratch: str) -> None:
    def new_folder() -> Path:
        return Path(tempfile.mkdtemp(dir=scratch))

    contenders: list[Contender] = [
        Ravine(options.ravine.resolve(), precision, new_folder())
        for precision in options.precision or ["single"]
    ]
    contenders += [PEERS[name](home, new_folder()) for name, home in options.peer]
    contenders = [contender for contender in contenders if contender.prepare(workload)]
    print(f"{workload}: one core, median of {options.repeats} in turn", flush=True)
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
    parser.add_argument("--precision", action="append", choices=["single", "double"])
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    try:
        for workload in options.workload or workloads:
            with tempfile.TemporaryDirectory(prefix="ravine-bench-") as scratch:
                run_workload(workload, options, scratch)
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
