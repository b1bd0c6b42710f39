"""What a comparison works with: the user's choices, the programs and scratch folders."""

import argparse
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path

from contender import execute
from ravine import Ravine


@dataclass(frozen=True)
class Session:
    options: argparse.Namespace
    scratch: Path
    cores: set[int]  # a comparison starts on one of them

    @property
    def program(self) -> Path:
        return Path(self.options.build, "bin/ravine")

    def use_all_cores(self) -> None:
        os.sched_setaffinity(0, self.cores)

    def folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def ravine(self, label: str, case: Path, settings: dict[str, object], ranks: int = 1) -> Ravine:
        return Ravine(label, self.program, case, settings, self.folder(), ranks)

    def new_case(self, template: str, *parameters: str, program: Path | None = None) -> Path:
        """Another `program` writes the case in its own way."""
        folder = self.folder()
        execute([program or self.program, "new", template, "site", *parameters], folder)
        return folder / "site/case.yaml"
