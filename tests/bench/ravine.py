"""Ravine in the benchmark. Each case in workloads/ is a workload."""

import json
from pathlib import Path

from contender import WORKLOADS, Seismograms, Timing, Workload, execute, read_columns


class Ravine:
    def __init__(self, program: Path, precision: str | None, folder: Path) -> None:
        self.name = "Ravine"
        self.program = program
        self.flags = ["-precision", precision] if precision else []
        self.folder = folder
        self.explicit = False

    def prepare(self, workload: Workload) -> bool:
        case = WORKLOADS / f"{workload.name}.yaml"
        self.explicit = workload.mesh is None
        flags = self.flags if self.explicit else ["-set", f"mesh.file={workload.mesh}"]
        execute([self.program, "mesh", case, "-o", "out", *flags], self.folder)
        return True

    def solve(self) -> Timing:
        _, usage = execute([self.program, "solve", "out"], self.folder)
        execute([self.program, "post", "out"], self.folder)
        if not self.explicit:
            return Timing(usage)
        summary = json.loads((self.folder / "out/summary.json").read_text())
        self.name = f"Ravine, {summary['precision']}, {summary['kernel']}"
        return Timing(usage, summary["loop_seconds"], summary["elements"] * summary["steps"])

    def seismograms(self) -> Seismograms:
        return read_columns(self.folder / "out/receivers/displacement.csv")
