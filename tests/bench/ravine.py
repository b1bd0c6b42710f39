"""Ravine in the benchmark. Each case in workloads/ is a workload."""

import csv
import json
from pathlib import Path

from contender import Seismograms, Timing, execute

WORKLOADS = Path(__file__).resolve().parent / "workloads"


class Ravine:
    def __init__(self, program: Path, precision: str, folder: Path) -> None:
        self.name = f"Ravine, {precision}"
        self.program = program
        self.precision = precision
        self.folder = folder

    def prepare(self, workload: str) -> bool:
        case = WORKLOADS / f"{workload}.yaml"
        flags = ["-o", "out", "-precision", self.precision]
        execute([self.program, "mesh", case, *flags], self.folder)
        return True

    def solve(self) -> Timing:
        _, usage = execute([self.program, "solve", "out"], self.folder)
        execute([self.program, "post", "out"], self.folder)
        summary = json.loads((self.folder / "out/summary.json").read_text())
        self.name = f"Ravine, {summary['precision']}, {summary['kernel']}"
        return Timing(summary["loop_seconds"], summary["elements"] * summary["steps"], usage)

    def seismograms(self) -> Seismograms:
        with (self.folder / "out/receivers/displacement.csv").open(newline="") as table:
            names, *rows = csv.reader(table)
        return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}
