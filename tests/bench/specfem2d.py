"""SPECFEM2D in the benchmark. Its inputs are its own DATA files, edited for each workload."""

import re
from dataclasses import dataclass
from pathlib import Path

from contender import BenchError, Seismograms, Timing, Workload, execute


@dataclass(frozen=True)
class Square:
    """A uniform square under a free surface, with a vertical Ricker force inside."""

    side: float
    cells: int
    rho: float
    vp: float
    vs: float
    step: float
    steps: int
    source: tuple[float, float]
    force: float
    frequency: float
    delay: float
    receivers: tuple[float, ...]


# Each restates the case of the same name; comparing the seismograms keeps them in step.
WORKLOADS = {
    "speed-2d": Square(
        side=4000, cells=200, rho=2000, vp=2000, vs=1000, step=0.0008, steps=2000,
        source=(2000, 3600), force=1e10, frequency=12, delay=0.1,
        receivers=(2200, 2400, 2600, 2800, 3000),
    ),
}


def edit(path: Path, values: dict[str, object]) -> str:
    """Sets `KEY = value` lines, and drops comments and the rows of tables."""
    lines = [line.split("#")[0] for line in path.read_text(errors="replace").splitlines()]
    pairs = [line.split("=", 1) for line in lines if "=" in line]
    # Keys repeat for each set of receivers; one set is kept.
    settings: dict[str, object] = {key.strip(): value.strip() for key, value in pairs}
    missing = values.keys() - settings.keys()
    if missing:
        raise BenchError(f"{path} lacks {', '.join(sorted(missing))}; use SPECFEM2D 8")
    return "".join(f"{key} = {value}\n" for key, value in (settings | values).items())


def parameters(square: Square) -> dict[str, object]:
    material = f"1 1 {square.rho} {square.vp} {square.vs} 0 0 9999 9999 0 0 0 0 0 0"
    return {
        "NPROC": 1, "NSTEP": square.steps, "DT": square.step, "NGNOD": 4,
        "PML_BOUNDARY_CONDITIONS": ".false.", "STACEY_ABSORBING_CONDITIONS": ".true.",
        "use_existing_STATIONS": ".true.", "nreceiversets": 1, "seismotype": 1,
        "nbmodels": f"1\n{material}",
        "nbregions": f"1\n1 {square.cells} 1 {square.cells} 1",
        "interfacesfile": "interfaces.dat", "xmin": 0, "xmax": square.side, "nx": square.cells,
        # The time loop is to do no more than ours does.
        "NTSTEP_BETWEEN_OUTPUT_INFO": square.steps,
        "NTSTEP_BETWEEN_OUTPUT_IMAGES": 10 * square.steps,
        "output_color_image": ".false.", "output_postscript_snapshot": ".false.",
    }


def source(square: Square) -> dict[str, object]:
    return {
        "xs": square.source[0], "zs": square.source[1], "source_type": 1, "anglesource": 0,
        "time_function_type": 1, "f0": square.frequency, "factor": square.force,
    }


class Specfem2d:
    def __init__(self, home: Path, folder: Path) -> None:
        if not (home / "bin/xspecfem2D").exists():
            raise BenchError(f"{home} has no bin/xspecfem2D; give the folder of a built SPECFEM2D")
        self.name = f"SPECFEM2D in {home.name}"
        self.home = home
        self.folder = folder
        self.square: Square

    def prepare(self, workload: Workload) -> bool:
        if workload.name not in WORKLOADS:
            return False
        square = self.square = WORKLOADS[workload.name]
        data = self.folder / "DATA"
        data.mkdir()
        (self.folder / "OUTPUT_FILES").mkdir()
        (data / "Par_file").write_text(edit(self.home / "DATA/Par_file", parameters(square)))
        (data / "SOURCE").write_text(edit(self.home / "DATA/SOURCE", source(square)))
        levels = "".join(f"2\n0 {z}\n{square.side} {z}\n" for z in (0, square.side))
        (data / "interfaces.dat").write_text(f"2\n{levels}{square.cells}\n")
        (data / "STATIONS").write_text(
            "".join(f"r{i} AA {x} {square.side} 0 0\n" for i, x in enumerate(square.receivers, 1))
        )
        execute([self.home / "bin/xmeshfem2D"], self.folder)
        return True

    def solve(self) -> Timing:
        output, usage = execute([self.home / "bin/xspecfem2D"], self.folder)
        # The last step's progress line has wall time, like ours; the closing total is CPU time.
        seconds = re.findall(r"Elapsed time in seconds =\s*(\S+)", output)
        if not seconds or "duration of the time loop" not in output:
            raise BenchError(f"{self.name} did not finish its time loop:\n{output[-2000:]}")
        return Timing(usage, float(seconds[-1]), self.square.cells**2 * self.square.steps)

    def seismograms(self) -> Seismograms:
        columns: Seismograms = {}
        for path in sorted((self.folder / "OUTPUT_FILES").glob("AA.*.semd")):
            _, station, channel, _ = path.name.split(".")
            rows = [line.split() for line in path.read_text().splitlines()]
            # Its clock is zero at the wavelet's peak.
            columns["time"] = [float(row[0]) + self.square.delay for row in rows]
            columns[f"{station}_u{'x' if channel[-1] == 'X' else 'y'}"] = [
                float(row[1]) for row in rows
            ]
        return columns
