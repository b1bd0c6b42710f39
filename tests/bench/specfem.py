"""SPECFEM2D and SPECFEM3D in the benchmark. Their inputs are their own files, edited."""

import re
from abc import ABC, abstractmethod
from pathlib import Path

from blocks import Block
from contender import BenchError, Seismograms, Timing, execute


def edit(path: Path, values: dict[str, object]) -> str:
    """Sets `KEY = value` lines, and drops comments and the rows of tables."""
    lines = [line.split("#")[0] for line in path.read_text(errors="replace").splitlines()]
    pairs = [line.split("=", 1) for line in lines if "=" in line]
    # Keys repeat for each set of receivers; one set is kept.
    settings: dict[str, object] = {key.strip(): value.strip() for key, value in pairs}
    missing = values.keys() - settings.keys()
    if missing:
        raise BenchError(f"{path} lacks {', '.join(sorted(missing))}; use SPECFEM2D 8 or 3D 4")
    return "".join(f"{key} = {value}\n" for key, value in (settings | values).items())


class Specfem(ABC):
    """What the two programs share."""

    def __init__(self, home: Path, block: Block, folder: Path) -> None:
        self.name = f"SPECFEM{block.dimension}D in {home.name}"
        self.solver = home / f"bin/xspecfem{block.dimension}D"
        if not self.solver.exists():
            raise BenchError(f"there is no {self.solver}; give the folder in which it was built")
        self.home = home
        self.block = block
        self.folder = folder

    @abstractmethod
    def prepare(self) -> None:
        """Writes the inputs, and runs the programs that come before the solver."""

    def write(self, name: str, text: str) -> None:
        path = self.folder / "DATA" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        (self.folder / "OUTPUT_FILES/DATABASES_MPI").mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def write_parameters(self, values: dict[str, object]) -> None:
        block = self.block
        shared: dict[str, object] = {
            "NPROC": 1, "NSTEP": block.steps, "DT": block.step,
            "STACEY_ABSORBING_CONDITIONS": ".true.",
            # The time loop is to do no more than ours does.
            "NTSTEP_BETWEEN_OUTPUT_INFO": block.steps,
        }
        self.write("Par_file", edit(self.home / "DATA/Par_file", shared | values))

    def solve(self) -> Timing:
        output, usage = execute([self.solver], self.folder)
        log = self.folder / "OUTPUT_FILES/output_solver.txt"
        output += log.read_text(errors="replace") if log.exists() else ""
        # The last step's progress line has wall time, like ours; the closing total may be CPU time.
        seconds = re.findall(r"Elapsed time in seconds =\s*(\S+)", output)
        if not seconds or not re.search("duration of the time loop|End of the simulation", output):
            raise BenchError(f"{self.name} did not finish its time loop:\n{output[-2000:]}")
        block = self.block
        return Timing(usage, float(seconds[-1]), block.cells**block.dimension, block.steps)

    def seismograms(self) -> Seismograms:
        axes = {"X": "x", "Y": "y", "Z": "xyz"[self.block.dimension - 1]}
        columns: Seismograms = {}
        for path in sorted((self.folder / "OUTPUT_FILES").glob("AA.*.semd")):
            _, station, channel, _ = path.name.split(".")
            rows = [line.split() for line in path.read_text().splitlines()]
            # Its clock is zero at the wavelet's peak.
            columns["time"] = [float(row[0]) + self.block.delay for row in rows]
            columns[f"{station}_u{axes[channel[-1]]}"] = [float(row[1]) for row in rows]
        return columns


class Specfem2d(Specfem):
    def prepare(self) -> None:
        block = self.block
        material = f"1 1 {block.rho} {block.vp} {block.vs} 0 0 9999 9999 0 0 0 0 0 0"
        self.write_parameters({
            "NGNOD": 4, "PML_BOUNDARY_CONDITIONS": ".false.",
            "use_existing_STATIONS": ".true.", "nreceiversets": 1, "seismotype": 1,
            "nbmodels": f"1\n{material}", "nbregions": f"1\n1 {block.cells} 1 {block.cells} 1",
            "interfacesfile": "interfaces.dat", "xmin": 0, "xmax": block.side, "nx": block.cells,
            "NTSTEP_BETWEEN_OUTPUT_IMAGES": 10 * block.steps,
            "output_color_image": ".false.", "output_postscript_snapshot": ".false.",
        })
        self.write("SOURCE", edit(self.home / "DATA/SOURCE", {
            "xs": block.source[0], "zs": block.source[1], "source_type": 1, "anglesource": 0,
            "time_function_type": 1, "f0": block.frequency, "factor": block.force,
        }))
        levels = "".join(f"2\n0 {z}\n{block.side} {z}\n" for z in (0, block.side))
        self.write("interfaces.dat", f"2\n{levels}{block.cells}\n")
        rows = (f"r{i} AA {x} {z} 0 0\n" for i, (x, z) in enumerate(block.receivers, 1))
        self.write("STATIONS", "".join(rows))
        execute([self.home / "bin/xmeshfem2D"], self.folder)


class Specfem3d(Specfem):
    """Its ground is at z = 0, its latitude is y and its longitude x."""

    MESH = "EXAMPLES/applications/homogeneous_halfspace/meshfem3D_files/Mesh_Par_file"

    def write_mesh(self) -> None:
        block = self.block
        self.write("meshfem3D_files/Mesh_Par_file", edit(self.home / self.MESH, {
            "LATITUDE_MAX": block.side, "LONGITUDE_MAX": block.side,
            "DEPTH_BLOCK_KM": block.side / 1000, "NEX_XI": block.cells, "NEX_ETA": block.cells,
            "NPROC_XI": 1, "NPROC_ETA": 1, "CREATE_VTK_FILES": ".false.",
            "NMATERIALS": f"1\n1 {block.rho} {block.vp} {block.vs} 9999 9999 0 2",
            "NREGIONS": "1\n" + 3 * f"1 {block.cells} " + "1",
        }))
        self.write("meshfem3D_files/interfaces.txt",
                   f"1\n.true. 2 2 0 0 {block.side} {block.side}\nground.txt\n{block.cells}\n")
        self.write("meshfem3D_files/ground.txt", 4 * "0\n")

    def prepare(self) -> None:
        block = self.block
        self.write_mesh()
        self.write_parameters({"USE_FORCE_POINT_SOURCE": ".true.", "SAVE_MESH_FILES": ".false."})
        x, y, z = block.source
        # By line: time shift, frequency, place, Ricker's number, size and direction.
        values = [0, block.frequency, y, x, (block.side - z) / 1000, 1, block.force, 0, 0, 1]
        heading, *lines = (self.home / "DATA/FORCESOLUTION").read_text().splitlines()
        rows = [f"{line.split(':')[0]}: {value}" for line, value in zip(lines, values)]
        self.write("FORCESOLUTION", "\n".join([heading, *rows, ""]))
        rows = [f"r{i} AA {at[1]} {at[0]} 0 0\n" for i, at in enumerate(block.receivers, 1)]
        self.write("STATIONS", "".join(rows))
        for program in "xmeshfem3D", "xgenerate_databases":
            execute([self.home / "bin" / program], self.folder)
