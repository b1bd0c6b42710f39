"""The workloads of soil that yields: one element, a block, two sites and a travelling front."""

import json
import shutil
from pathlib import Path
from statistics import median

from contender import WORKLOADS, Seismograms, execute, read_columns
from race import ELEMENT_STEP, LOOP, difference, race
from ravine import Ravine
from session import Session
from site_studies import Command, chosen_record

BLOCK = WORKLOADS / "level-block.yaml"
# The baseline takes hours over the valley, so it is timed over this much of the record, in seconds.
BASELINE_PART = 0.25


def yielding_element(session: Session) -> None:
    """A step of an element in which every point yields, against a linear one."""
    laws: dict[str, dict[str, object]] = {
        "Iwan, all 20 springs": {"materials.1.iwan.reference_strain": 1e-4},
        "Mohr-Coulomb": {"materials.1.plasticity":
                         "{yield: mohr-coulomb, friction: 30, cohesion: 1e4, dilation: 0}"},
        "Von Mises": {"materials.1.plasticity": "{yield: von-mises, cohesion: 1e4}"},
        "Linear": {},
    }
    for name, cells in ("sheared-2d", 60), ("sheared-3d", 16):
        mesh = {"mesh.parameters.cells": max(round(cells / session.options.coarsen), 2)}
        contenders = [session.ravine(label, WORKLOADS / f"{name}.yaml", mesh | law)
                      for label, law in laws.items()]
        race(contenders, ELEMENT_STEP, session.options.rounds, same_answer=False)


def ground_velocity(block: Ravine) -> Seismograms:
    columns = read_columns(block.folder / "out/receivers/velocity.csv")
    return {name: columns[name] for name in ("time", "ground_vx")}


def write_outcrop(session: Session, settings: dict[str, object]) -> Path:
    """The velocity of the record as Ravine applies it, which is that of bare rock."""
    bare = Command("", session.program, WORKLOADS / "soil-column.yaml",
                   settings | {"column": "[{material: rock}]", "wave.signal.peak": "null",
                               "time.step": 0.001}, session.folder())
    bare.solve()
    motion = read_columns(bare.results / "receivers/velocity.csv")
    rows = (f"{time},{value}\n" for time, value in zip(motion["time"], motion["site_vx"])
            if time >= 0)
    (bare.folder / "outcrop.csv").write_text("".join(rows))
    return bare.folder / "outcrop.csv"


def yielding_block(session: Session) -> None:
    """A block of level ground 20 m wide against OpenSees, with each one's error."""
    duration = 16 / session.options.coarsen
    settings: dict[str, object] = {"wave.signal.file": chosen_record(session),
                                   "time.duration": duration}
    ours = session.ravine("Ravine", BLOCK, settings)
    exact = session.ravine("", BLOCK, settings | {
        "mesh.parameters.size": 0.625, "mesh.parameters.width": 0.625, "solver.precision": "double",
        "materials.soft.iwan.surfaces": 100, "materials.stiff.iwan.surfaces": 100})
    for block in ours, exact:
        block.prepare()
        block.solve()
    error = difference(ground_velocity(exact), ground_velocity(ours))
    print(f"  Ravine's loop takes {ours.summary['loop_seconds']:.3g} s, with an error of "
          f"{error:.2%}")
    if not session.options.opensees:
        print("  no Python was given for OpenSees, which is left out")
        return
    size, step = 1, 0.0025
    peer = [session.options.opensees, Path(__file__).with_name("opensees_block.py"),
            write_outcrop(session, settings), size, step, duration]
    rounds = []
    for _ in range(session.options.rounds):
        *speeds, seconds = map(float, execute(peer, ours.folder)[0].split("answer")[1]
                               .splitlines()[0].split())
        rounds.append((ours.solve().loop_seconds, seconds))
    theirs = {"time": [step * i for i in range(len(speeds))], "ground_vx": speeds}
    print(f"  OpenSees' takes {median(b for _, b in rounds):.3g} s, with an error of "
          f"{difference(ground_velocity(exact), theirs):.2%}: Ravine is "
          f"{median(b / a for a, b in rounds):.0f} times as fast")


def new_site(session: Session, program: Path, name: str, soils: str, *words: str) -> Path:
    """Each program writes the site's geometry in its own way."""
    folder, source = session.folder(), WORKLOADS / name
    record = folder / "record" / chosen_record(session).name
    record.parent.mkdir()
    shutil.copy(chosen_record(session), record)
    execute([program, "new", "terrain", "site", f"profile={source}/profile.csv",
             f"soils={source}/{soils}", f"record={record}", *words], folder)
    case = (source / "yielding.yaml").read_text().replace("RECORD", record.name)
    (folder / "site/yielding.yaml").write_text(case)
    return folder / "site/yielding.yaml"


def yielding_dam(session: Session) -> None:
    """The time loop of a dam with a yielding core and shells, against the baseline's."""
    programs = [session.program, *filter(None, [session.options.baseline])]
    contenders = [
        Ravine(label, program, new_site(session, program, "dam", "soils.csv", "fmax=10", "vs=900"),
               {}, session.folder())
        for label, program in zip(("Ravine", "Baseline"), programs)
    ]
    race(contenders, LOOP, session.options.rounds, same_answer=False)


def yielding_valley(session: Session) -> None:
    """The whole command on a valley 1 km wide with six yielding soils, against the baseline's."""
    site = ("deep-valley", "linear.csv", "fmax=15")
    ours = Command("Ravine", session.program, new_site(session, session.program, *site), {},
                   session.folder())
    baseline = session.options.baseline
    part = baseline and Ravine("", baseline, new_site(session, baseline, *site),
                               {"time.duration": BASELINE_PART, "output.snapshots": 0},
                               session.folder())
    if part:
        part.prepare()
    for _ in range(session.options.rounds):
        usage = ours.solve().usage
        print(f"  Ravine takes {usage.seconds:.0f} s and {usage.peak_bytes / 1e6:.0f} MB", end="")
        if part:
            summary = json.loads((ours.results / "summary.json").read_text())
            run = part.solve()
            whole = run.other_seconds + run.loop_seconds / run.steps * (
                summary["steps"] * summary["dt"] / part.summary["dt"])
            print(f"; the baseline would take {whole:.0f} s and {run.usage.peak_bytes / 1e6:.0f} "
                  f"MB: {whole / usage.seconds:.0f} times as fast", end="")
        print(flush=True)


def rebalance(session: Session) -> None:
    """A front of yielding that travels, on two ranks, with and without moving elements."""
    session.use_all_cores()
    case, duration = WORKLOADS / "travelling.yaml", 24 / session.options.coarsen**2
    contenders = [session.ravine(f"Rebalance {choice}", case,
                                 {"solver.rebalance": choice, "time.duration": duration}, 2)
                  for choice in ("on", "off")]
    race(contenders, LOOP, session.options.rounds)
    print(f"  elements were moved {contenders[0].summary['rebalances']} times in the last run")
