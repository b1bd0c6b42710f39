"""Ravine in the benchmark: one case, with the settings of one variant."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from contender import Seismograms, Timing, execute, read_columns


@dataclass
class Ravine:
    label: str
    program: Path
    case: Path
    settings: dict[str, object]
    folder: Path
    ranks: int = 1
    name: str = ""
    mesh_seconds: float = 0
    summary: dict[str, Any] = field(default_factory=dict)  # of the last run

    def prepare(self) -> None:
        flags = [f"-set={key}={value}" for key, value in self.settings.items()]
        command = [self.program, "mesh", self.case, "-o", "out", "-np", self.ranks, *flags]
        self.mesh_seconds = execute(command, self.folder)[1].seconds

    def solve(self) -> Timing:
        _, usage = execute([self.program, "solve", "out", "-np", self.ranks], self.folder)
        execute([self.program, "post", "out"], self.folder)
        summary = self.summary = json.loads((self.folder / "out/summary.json").read_text())
        if summary["scheme"] != "central-difference":
            self.name = self.label
            return Timing(usage)
        self.name = f"{self.label}, {summary['precision']}, {summary['kernel']}"
        if self.ranks > 1:  # the system tells only of the largest process
            usage = replace(usage, peak_bytes=round(1e6 * summary["memory_megabytes"]),
                            core_share=usage.core_share / self.ranks)
        return Timing(usage, summary["loop_seconds"], summary["elements"], summary["steps"])

    def seismograms(self) -> Seismograms:
        return read_columns(self.folder / "out/receivers/displacement.csv")
