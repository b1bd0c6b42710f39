"""What the benchmark needs from a program, and how it measures one."""

import csv
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, Sequence

WORKLOADS = Path(__file__).resolve().parent / "workloads"

# Columns by name: "time", on the case's clock, then "r1_ux" and so on.
Seismograms = dict[str, list[float]]


class BenchError(Exception):
    """A program is missing or failed."""


@dataclass(frozen=True)
class Usage:
    seconds: float  # wall time
    peak_bytes: int
    core_share: float  # CPU time over wall time


@dataclass(frozen=True)
class Timing:
    usage: Usage
    # Of an explicit run:
    loop_seconds: float = 0  # wall time
    elements: int = 0
    steps: int = 0

    @property
    def nanoseconds(self) -> float:
        """For one element and step."""
        return 1e9 * self.loop_seconds / (self.elements * self.steps)

    @property
    def other_seconds(self) -> float:
        """Of the solver's process outside the loop, which is nearly all set-up."""
        return self.usage.seconds - self.loop_seconds


class Contender(Protocol):
    """One program, with a folder of its own to work in."""

    name: str

    def prepare(self) -> None:
        """Makes the inputs and the mesh."""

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
    seconds = time.monotonic() - start
    share = (usage.ru_utime + usage.ru_stime) / seconds
    process.returncode = os.waitstatus_to_exitcode(status)
    text = log.read_text(errors="replace")
    if process.returncode != 0:
        raise BenchError(f"{' '.join(words)} failed:\n{text[-2000:]}")
    return text, Usage(seconds, 1024 * usage.ru_maxrss, share)


def read_columns(path: Path) -> Seismograms:
    with path.open(newline="") as table:
        names, *rows = csv.reader(table)
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}
