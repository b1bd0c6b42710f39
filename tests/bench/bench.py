"""Times Ravine in turn with its peers or with a baseline of its own, and compares the answers.

To add a workload, write a function in comparisons.py and list it there.
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

from comparisons import COMPARISONS, ON_REQUEST
from contender import BenchError
from session import Session


def folder(text: str) -> Path:
    return Path(text).expanduser().resolve()


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=folder, required=True, metavar="FOLDER")
    for peer in "specfem2d", "specfem2d-double", "specfem3d":
        parser.add_argument(f"--{peer}", type=folder, metavar="FOLDER")
    for peer in "pystrata", "opensees":
        parser.add_argument(f"--{peer}", type=lambda text: Path(text).absolute(), metavar="PYTHON")
    parser.add_argument("--baseline", type=folder, metavar="PROGRAM", help="an older `ravine`")
    parser.add_argument("--record", type=folder, metavar="FILE", help="in place of a made one")
    parser.add_argument("--workload", action="append", choices=list(COMPARISONS))
    parser.add_argument("--template", action="append", help="of `templates`; by default all")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument(
        "--coarsen", type=float, default=1, metavar="FACTOR",
        help="multiplies the element size, for a quick trial",
    )
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not options.coarsen > 0:
        parser.error("--coarsen must be positive")
    return options


def main() -> None:
    options = parse()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    # Ravine names OpenBLAS's kernels, which it may not find by itself. The peers get the same.
    flags = Path("/proc/cpuinfo").read_text().split()
    if "avx2" in flags:
        os.environ.setdefault("OPENBLAS_CORETYPE", "SkylakeX" if "avx512bw" in flags else "Haswell")
    cores = os.sched_getaffinity(0)
    failed = []
    for name in options.workload or [name for name in COMPARISONS if name not in ON_REQUEST]:
        comparison = COMPARISONS[name]
        print(f"{name}: {comparison.__doc__} Median of {options.rounds} in turn.", flush=True)
        began = time.monotonic()
        os.sched_setaffinity(0, {max(cores)})
        try:
            with tempfile.TemporaryDirectory(prefix="ravine-bench-") as scratch:
                comparison(Session(options, Path(scratch), cores))
        except (BenchError, OSError) as error:
            print(f"  failed: {error}")
            failed.append(name)
        print(f"  ({time.monotonic() - began:.0f} s)\n", flush=True)
    if failed:
        sys.exit(f"bench: {', '.join(failed)} failed")


if __name__ == "__main__":
    main()
