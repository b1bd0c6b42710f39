"""The workloads. Each one's docstring heads its table, whose last row is the baseline."""

import math
import shutil
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Callable

from blocks import CUBE, SQUARE, Block
from calculix import Calculix
from contender import WORKLOADS, Contender
from freefem import SOLVERS, FreeFem
from problems import PROBLEMS, Cantilever, generate
from race import ELEMENT_STEP, LOOP, PROCESS, race
from ravine import Ravine
from roofline import print_shares
from session import Session
from site_studies import deep_valley, random_columns, record_suite, soil_column, write_record
from specfem import Specfem2d, Specfem3d
from whole_command import templates
from structures import containment_modes, frame, plant
from yielding import rebalance, yielding_block, yielding_dam, yielding_element, yielding_valley


def on_block(session: Session, label: str, block: Block, ranks: int = 1, **solver: str) -> Ravine:
    settings = block.settings() | {f"solver.{key}": value for key, value in solver.items()}
    return session.ravine(label, block.case, settings, ranks)


def square(session: Session, steps: int = SQUARE.steps) -> Block:
    return replace(SQUARE, steps=steps).coarsened(session.options.coarsen)


def against_specfem(session: Session, block: Block, precision: str, home: Path | None) -> None:
    # Where AVX2 is the best that the processor has, `auto` is that.
    kernels = ["auto", "avx2"] if "avx512f" in Path("/proc/cpuinfo").read_text() else ["auto"]
    ours = [on_block(session, "Ravine", block, precision=precision, kernel=k) for k in kernels]
    peer: type[Specfem2d | Specfem3d] = Specfem2d if block.dimension == 2 else Specfem3d
    peers: list[Contender] = [peer(home, block, session.folder())] if home else []
    if not home:
        print("  no folder was given for the peer, which is left out")
    timings = race([*ours, *peers], ELEMENT_STEP, session.options.rounds)
    for ravine, runs in zip(ours, timings):
        nanoseconds = median(run.nanoseconds for run in runs)
        print_shares(session.options.build / "bench", ravine.summary, nanoseconds)


def speed_2d(session: Session) -> None:
    """A grid of quadrilaterals against SPECFEM2D."""
    against_specfem(session, square(session), "single", session.options.specfem2d)


def double_2d(session: Session) -> None:
    """The grid in double precision against SPECFEM2D."""
    against_specfem(session, square(session, 700), "double", session.options.specfem2d_double)


def speed_3d(session: Session) -> None:
    """A grid of hexahedra against SPECFEM3D."""
    block = CUBE.coarsened(session.options.coarsen)
    against_specfem(session, block, "single", session.options.specfem3d)


def unstructured(session: Session) -> None:
    """Irregular quadrilaterals against the grid."""
    block = square(session, 1000)
    block = replace(block, step=block.step / 4)  # stable on both meshes
    irregular = on_block(session, "Unstructured", block)
    irregular.settings["mesh.file"] = "unstructured.geo"
    contenders = [irregular, on_block(session, "Grid", block)]
    race(contenders, ELEMENT_STEP, session.options.rounds, same_answer=False)


def two_ranks(session: Session) -> None:
    """The grid on two ranks against one."""
    session.use_all_cores()
    block = square(session)
    contenders = [on_block(session, "2 ranks", block, 2), on_block(session, "1 rank", block)]
    race(contenders, ELEMENT_STEP, session.options.rounds)


def ten_times(session: Session) -> None:
    """Ten times the elements against the grid."""
    block = square(session, 1000)
    larger = replace(block.coarsened(1 / math.sqrt(10)), steps=200)
    ours = [on_block(session, "Ten times", larger), on_block(session, "Grid", block)]
    large, small = race(ours, ELEMENT_STEP, session.options.rounds, same_answer=False)
    setting_up = median(a.other_seconds / b.other_seconds for a, b in zip(large, small))
    print(f"  {large[0].elements / small[0].elements:.1f} times the elements take "
          f"{large[0].usage.peak_bytes / small[0].usage.peak_bytes:.1f} times the memory, "
          f"{setting_up:.1f} times the set-up and "
          f"{ours[0].mesh_seconds / ours[1].mesh_seconds:.1f} times the meshing")


def valley(session: Session) -> None:
    """The valley template with a record, PML and Q, against the same site with none of them."""
    record = write_record(session.folder() / "record.csv", 10)
    fmax = f"fmax={10 / session.options.coarsen}"
    full = session.new_case("valley", fmax, f"record={record}")
    single_step: dict[str, object] = {"solver.local_stepping": "off"}
    single = single_step | {"solver.precision": "single"}
    bare = single | {
        "wave": "", "absorbing.type": "paraxial", "output.snapshots": 0, "time.duration": 10,
        "sources": "{at: [0, -30], force: [0, 1e9], signal: {type: ricker, frequency: 1}}",
    }
    contenders = [
        session.ravine("As it comes", full, {}),
        session.ravine("One step for all", full, single_step),
        session.ravine("One step for all", full, single),
        session.ravine("Bare", session.new_case("valley", fmax, "soil_Q=0"), bare),
    ]
    race(contenders, ELEMENT_STEP, session.options.rounds, same_answer=False)


def local_steps(session: Session) -> None:
    """Local stepping against the single step, where 2 % of the elements need an eighth of it."""
    case = WORKLOADS / "local-steps.yaml"
    size: dict[str, object] = {}
    if session.options.coarsen > 1:  # the least mesh with that share
        size = {"mesh.parameters.cells": 50, "mesh.parameters.narrow": 1, "time.duration": 1,
                "receivers": "{before: [300, 0], beyond: [550, 0]}"}
    local = session.ravine("Local steps", case, size)
    single = session.ravine("Single step", case, size | {"solver.local_stepping": "off"})
    race([local, single], LOOP, session.options.rounds)
    print(f"  {local.summary.get('local_stepping', 'local stepping did not start')}")


def on_matrix(session: Session, name: str) -> None:
    problem = PROBLEMS[name]
    mesh = generate(name, session.options.coarsen, session.folder())
    peers: list[FreeFem | Calculix] = [
        FreeFem(solver, problem, mesh, session.folder()) for solver in SOLVERS
    ]
    if isinstance(problem, Cantilever):
        peers.append(Calculix(problem, mesh, session.folder()))
    missing = {peer.program for peer in peers if not shutil.which(peer.program)}
    for program in sorted(missing):
        print(f"  {program} is not on the PATH, and is left out")
    present: list[Contender] = [peer for peer in peers if peer.program not in missing]
    ours = session.ravine("Ravine", WORKLOADS / f"{name}.yaml", {"mesh.file": mesh})
    race([*present, ours], PROCESS, session.options.rounds)


def static_beam(session: Session) -> None:
    """FreeFEM and CalculiX against Ravine, on a cantilever of quadratic tetrahedra."""
    on_matrix(session, "static-beam-3d")


def implicit_square(session: Session) -> None:
    """FreeFEM against Ravine, in 400 Newmark steps on triangles."""
    on_matrix(session, "implicit-square")


COMPARISONS: dict[str, Callable[[Session], None]] = {
    "speed-2d": speed_2d,
    "double-2d": double_2d,
    "unstructured": unstructured,
    "speed-3d": speed_3d,
    "two-ranks": two_ranks,
    "ten-times": ten_times,
    "valley": valley,
    "local-steps": local_steps,
    "templates": templates,
    "soil-column": soil_column,
    "random-columns": random_columns,
    "record-suite": record_suite,
    "deep-valley": deep_valley,
    "yielding-element": yielding_element,
    "yielding-block": yielding_block,
    "yielding-dam": yielding_dam,
    "yielding-valley": yielding_valley,
    "containment-modes": containment_modes,
    "frame": frame,
    "plant": plant,
    "rebalance": rebalance,
    "static-beam-3d": static_beam,
    "implicit-square": implicit_square,
}
# These take minutes.
ON_REQUEST = {"deep-valley", "yielding-valley", "static-beam-3d", "implicit-square", "plant"}
