"""The explicit workloads that peers solve too, and the settings that resize our cases to match."""

from dataclasses import dataclass, replace
from pathlib import Path

from contender import WORKLOADS


@dataclass(frozen=True)
class Block:
    """A uniform square or cube under a free surface, with an upward Ricker force inside.

    Each restates a case; comparing the seismograms keeps them in step.
    """

    dimension: int
    side: float
    cells: int
    step: float
    steps: int
    frequency: float
    source: tuple[float, ...]
    receivers: tuple[tuple[float, ...], ...]
    force: float = 1e10
    rho: float = 2000
    vp: float = 2000
    vs: float = 1000

    @property
    def case(self) -> Path:
        return WORKLOADS / f"speed-{self.dimension}d.yaml"

    @property
    def delay(self) -> float:
        return 1.2 / self.frequency

    def coarsened(self, factor: float) -> "Block":
        """Fewer and larger elements, as many to a wavelength."""
        cells = max(round(self.cells / factor), 4)
        growth = self.cells / cells
        return replace(
            self, cells=cells, step=self.step * growth, frequency=self.frequency / growth,
            steps=max(round(self.steps / growth), 200),
        )

    def settings(self) -> dict[str, object]:
        return {
            "mesh.parameters.cells": self.cells,
            "time.step": self.step, "time.duration": self.step * self.steps,
            "sources.0.signal.frequency": self.frequency, "sources.0.signal.delay": self.delay,
        }


SQUARE = Block(
    dimension=2, side=4000, cells=200, step=0.0008, steps=2000, frequency=12, source=(2000, 3600),
    receivers=tuple((x, 4000) for x in (2200, 2400, 2600, 2800, 3000)),
)
CUBE = Block(
    dimension=3, side=640, cells=32, step=0.0008, steps=200, frequency=20, source=(325, 315, 595),
    receivers=((350, 330, 640), (290, 270, 640)),
)
