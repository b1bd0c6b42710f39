"""What the benchmark needs from a program, and how it measures one."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, Sequence

# Columns by name: "time", on the case's clock, then "r1_ux" and so on.
Seismograms = dict[str, list[float]]


class BenchError(Exception):
    """A program is missing or failed."""


@dataclass(frozen=True)
class Usage:
    peak_bytes: int
    core_share: float  # CPU time over wall time


@dataclass(frozen=True)
class Timing:
    loop_seconds: float  # wall time
    element_steps: int
    usage: Usage

    @property
    def nanoseconds(self) -> float:
        """The cost of one element for one step."""
        return 1e9 * self.loop_seconds / self.element_steps


class Contender(Protocol):
    """One program, with a folder of its own to work in."""

    name: str

    def prepare(self, workload: str) -> bool:
        """Makes the inputs and the mesh; false if it has no such workload."""

    def solve(self) -> Timing:
        """Runs the solver alone."""

    def seismograms(self) -> Seismograms:
        """The displacements of the last run."""


def execute(command: Sequence[object], folder: Path) -> tuple[str, Usage]:
    """Returns the output, and what the process used."""
    words = [str(word) for word in command]
    log = folder / "log.txt"
    start = time.monotonic()
    with log.open("w") as output:
        process = subprocess.Popen(words, cwd=folder, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
    share = (usage.ru_utime + usage.ru_stime) / (time.monotonic() - start)
    process.returncode = os.waitstatus_to_exitcode(status)
    text = log.read_text(errors="replace")
    if process.returncode != 0:
        raise BenchError(f"{' '.join(words)} failed:\n{text[-2000:]}")
    return text, Usage(1024 * usage.ru_maxrss, share)
