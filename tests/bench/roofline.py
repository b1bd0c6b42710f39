"""The share of this machine's limits that the kernel reaches on a grid of elastic elements.

The counts follow solver/kernel/ at degree 4 with affine maps, and must change with it.
"""

import tempfile
from pathlib import Path
from typing import Any

from contender import execute

SIDE = 5  # nodes along an element's edge
LINE_FLOPS = 27  # of a derivative along one line of them, split by symmetry
GIGABYTE = 1e9  # beyond the caches


def flops(dimension: int) -> int:
    """For one element and step. A fused multiply-add counts as two."""
    d = dimension
    shears = d * (d - 1) // 2
    derivatives = 2 * d * d * SIDE ** (d - 1) * LINE_FLOPS + d * (d - 1) * SIDE**d
    maps = 2 * d * d * (2 * d - 1) + 1 + d + shears  # there and back, and the weight
    law = 3 * d + 2 * shears
    update = d * SIDE**d + 2 * d * (SIDE - 1) ** d
    return int(derivatives + (maps + law) * SIDE**d + update)


def traffic(dimension: int, real: int) -> tuple[int, int]:
    """The bytes of an element that a step must read, and those that it must write back."""
    nodes = (SIDE - 1) ** dimension
    state = 2 * nodes * (4 if dimension == 3 else 2) * real  # displacement and momentum
    indices = 4 * (SIDE**dimension - (SIDE - 2) ** dimension)
    constants = (nodes + dimension**2 + 3) * real  # inverse masses, the map and the law
    return state + indices + constants, state


def print_shares(tools: Path, summary: dict[str, Any], nanoseconds: float) -> None:
    real = 4 if summary["precision"] == "single" else 8
    read, written = traffic(summary["dimension"], real)
    count = flops(summary["dimension"])
    held = read * summary["elements"]
    with tempfile.TemporaryDirectory() as folder:
        program = tools / f"limits-{summary['kernel']}_{summary['precision']}"
        output, _ = execute([program, held, GIGABYTE], Path(folder))
    peak, near, far = (float(line.split()[0]) for line in output.splitlines())
    rate, flow = count / nanoseconds, (read + written) / nanoseconds
    print(f"  {summary['kernel']}: {count} flops an element-step, {rate:.1f} Gflop/s, "
          f"{rate / peak:.0%} of {peak:.0f}; {read + written} bytes, {flow:.1f} GB/s, "
          f"{flow / near:.0%} of {near:.1f} over {held / 1e6:.1f} MB ({far:.1f} over 1 GB)")
