"""The workloads of measured soil: columns, suites of records and a deep valley."""

import json
import math
import random
import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from contender import WORKLOADS, BenchError, Seismograms, Timing, Usage, execute, read_columns
from race import PROCESS, race
from session import Session

COLUMN = WORKLOADS / "soil-column.yaml"
VALLEY = WORKLOADS / "deep-valley"
# Two programs' spectra of one column may differ by this share of the peak.
AGREEMENT = 0.02


def write_record(path: Path, duration: float, seed: int = 1) -> Path:
    """Sines of 0.5 to 8 Hz in seeded phases, under an envelope that rises and falls."""
    chance = random.Random(seed)
    waves = [(chance.uniform(0.5, 8), chance.uniform(0, math.tau)) for _ in range(40)]
    rows = ["time (s),acceleration (m/s2)"]
    for time in (0.01 * i for i in range(round(100 * duration) + 1)):
        shaking = sum(math.sin(math.tau * hertz * time + phase) for hertz, phase in waves)
        rows.append(f"{time:.2f},{0.2 * math.sin(math.pi * time / duration) ** 2 * shaking:.6f}")
    path.write_text("\n".join([*rows, ""]))
    return path


def chosen_record(session: Session) -> Path:
    record: Path | None = session.options.record
    return record or write_record(session.folder() / "record.csv", 40 / session.options.coarsen)


@dataclass
class Command:
    """The whole of `ravine run`, from the mesh to the report."""

    name: str
    program: Path
    case: Path
    settings: dict[str, object]
    folder: Path
    ranks: int = 1
    rounds: int = 0

    @property
    def results(self) -> Path:
        return self.folder / f"round{self.rounds}"

    def prepare(self) -> None:
        """Nothing is made beforehand."""

    def solve(self) -> Timing:
        shutil.rmtree(self.results, ignore_errors=True)
        self.rounds += 1  # so that no mesh is reused
        flags = [f"-set={key}={value}" for key, value in self.settings.items()]
        command = [self.program, "run", self.case, "-o", self.results, "-np", self.ranks, *flags]
        usage = execute(command, self.folder)[1]
        summary = json.loads((self.results / "summary.json").read_text())
        return Timing(Usage(usage.seconds, round(1e6 * summary["memory_megabytes"]), 1))

    def seismograms(self) -> Seismograms:
        return read_columns(self.results / "receivers/displacement.csv")

    def spectra(self) -> Seismograms:
        return read_columns(self.results / "spectra/response.csv")


def on_column(session: Session, name: str, record: Path, **more: object) -> Command:
    return Command(name, session.program, COLUMN, {"wave.signal.file": record, **more},
                   session.folder())


def iteration_seconds(session: Session, column: Command) -> float:
    tool = session.options.build / "bench/iteration"
    return float(execute([tool, column.results / "model.h5"], column.folder)[0])


def write_rock_motion(session: Session, record: Path) -> Path:
    """The record as Ravine applies it, which is the motion of a column with no soil."""
    bare = on_column(session, "", record, column="[{material: rock}]")
    bare.solve()
    motion = read_columns(bare.results / "receivers/acceleration.csv")
    rows = (f"{time},{value}\n" for time, value in zip(motion["time"], motion["site_ax"]))
    (bare.folder / "rock.csv").write_text("".join(["time,acceleration\n", *rows]))
    return bare.folder / "rock.csv"


def soil_column(session: Session) -> None:
    """The equivalent-linear iteration of a column against pyStrata's."""
    record = chosen_record(session)
    ours = on_column(session, "Ravine", record)
    ours.solve()
    if not session.options.pystrata:
        print(f"  Ravine {1e3 * iteration_seconds(session, ours):.3g} ms; no Python was given "
              "for pyStrata, which is left out")
        return
    spectra = ours.spectra()
    peer = [session.options.pystrata, Path(__file__).with_name("pystrata_column.py"),
            write_rock_motion(session, record), *spectra["period"]]
    rounds = []
    for _ in range(session.options.rounds):
        seconds, *theirs = map(float, execute(peer, ours.folder)[0].splitlines()[-1].split())
        rounds.append((iteration_seconds(session, ours), seconds))
    gap = max(abs(a - b) for a, b in zip(spectra["site_ax"], theirs)) / max(theirs)
    print(f"  Ravine {1e3 * median(a for a, _ in rounds):.3g} ms, pyStrata "
          f"{1e3 * median(b for _, b in rounds):.4g} ms: {median(b / a for a, b in rounds):.0f} "
          f"times as fast; the spectra differ by {gap:.2%} of the peak")
    if gap > AGREEMENT:
        raise BenchError("pyStrata computed another answer; its time means nothing")


def random_columns(session: Session) -> None:
    """A study of 1000 random columns against one of 250."""
    record = chosen_record(session)
    counts = [max(round(count / session.options.coarsen**2), 2) for count in (1000, 250)]
    studies = [on_column(session, f"{count} columns", record,
                         study=f"{{profiles: {{count: {count}}}}}") for count in counts]
    runs = race(studies, PROCESS, session.options.rounds, same_answer=False)[0]
    alone = counts[0] * iteration_seconds(session, studies[0])
    print(f"  the iterations of {counts[0]} take {alone:.3g} s by themselves, and the whole "
          f"command {runs[-1].usage.seconds / alone:.2f} times that")


def record_suite(session: Session) -> None:
    """A linear valley under 12 records against the same under one, in the frequency domain."""
    session.use_all_cores()
    folder = session.folder()
    records = [write_record(folder / f"{seed}.csv", 20, seed) for seed in range(1, 13)]
    fmax = f"fmax={10 / session.options.coarsen}"
    contenders = [
        Command(name, session.program,
                session.new_case("valley", fmax, f"record={source}", "analysis=frequency-domain"),
                {}, session.folder(), len(session.cores))
        for name, source in (("12 records", folder), ("One record", records[0]))
    ]
    race(contenders, PROCESS, session.options.rounds, same_answer=False)


def deep_valley(session: Session) -> None:
    """A valley 1 km wide, linear and equivalent-linear, against its linear run in time."""
    session.use_all_cores()
    words = [f"profile={VALLEY}/profile.csv", f"fmax={15 / session.options.coarsen}",
             f"record={chosen_record(session)}"]
    linear = session.new_case("terrain", *words, f"soils={VALLEY}/linear.csv")
    soft = session.new_case("terrain", *words, f"soils={VALLEY}/curves.csv", "water=6.5")
    runs: list[tuple[str, Path, Path, dict[str, object]]] = [
        # A template would refine the mesh for soil that softens.
        ("Equivalent-linear", session.program, soft, {"mesh.fmax": 15 / session.options.coarsen}),
        ("Frequency domain", session.program, linear, {"analysis": "frequency-domain"}),
        ("Time domain", session.program, linear, {}),
    ]
    if baseline := session.options.baseline:
        old = session.new_case("terrain", *words, f"soils={VALLEY}/linear.csv", program=baseline)
        runs.append(("Baseline, time domain", baseline, old, {}))
    contenders = [Command(*run, session.folder(), len(session.cores)) for run in runs]
    race(contenders, PROCESS, session.options.rounds, same_answer=False)
    ours, theirs = contenders[1].spectra(), contenders[2].spectra()
    gap = max(abs(a - b) / max(theirs[name]) for name in theirs if name.endswith("_ax")
              for a, b in zip(ours[name], theirs[name]))
    print(f"  the linear runs' horizontal spectra differ by {gap:.2%} of their peaks")
