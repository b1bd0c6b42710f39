"""The workloads of structures: a containment's modes, a frame under a record, and the plant."""

import json
import shutil
from statistics import median

from containment import InCalculix, InRavine, Shell
from contender import execute
from race import PROCESS, race
from session import Session
from site_studies import chosen_record

# Elements in a quarter of the way round. The last has about 100,000 unknowns.
CONTAINMENTS = [4, 6, 8, 12, 24]
BARE: dict[str, object] = {
    "mesh.parameters.built": 0, "materials.columns": "null", "materials.girders": "null",
    "materials.mat": "null", "masses": "null", "modes": "null", "output.storeys": "null",
    "receivers": "{ground: [12.5, 0]}",
}


def containment_modes(session: Session) -> None:
    """20 modes of a containment against CalculiX, on meshes that each is given alike."""
    print(f"  {'':12}{'unknowns':>10}{'error':>9}{'seconds':>9}{'MB':>6}{'as fast':>9}")
    for count in CONTAINMENTS[:max(round(len(CONTAINMENTS) / session.options.coarsen), 1)]:
        shell = Shell(count)
        programs: list[InRavine | InCalculix] = [InRavine(shell, session.program, session.folder())]
        if shutil.which("ccx"):
            programs.append(InCalculix(shell, session.folder()))
        rounds = [[program.solve() for program in programs] for _ in range(session.options.rounds)]
        for k, program in enumerate(programs):
            usage, error = rounds[0][k]
            ratio = median(turn[-1][0].seconds / turn[k][0].seconds for turn in rounds)
            print(f"  {program.name:12}{program.unknowns:10}{error:9.2%}"
                  f"{median(turn[k][0].seconds for turn in rounds):9.2f}"
                  f"{usage.peak_bytes / 1e6:6.0f}{ratio:9.2f}", flush=True)


def frame(session: Session) -> None:
    """The `frame` template under a record, against the same ground without the frame."""
    case = session.new_case("frame", f"record={chosen_record(session)}")
    shorter: dict[str, object] = {"time.duration": 5} if session.options.coarsen > 1 else {}
    race([session.ravine("With it", case, shorter), session.ravine("Bare", case, shorter | BARE)],
         PROCESS, session.options.rounds, same_answer=False)


def plant(session: Session) -> None:
    """The whole command on the `plant` template, with yielding soil, for 10 s of a record."""
    session.use_all_cores()
    case = session.new_case("plant", f"record={chosen_record(session)}")
    for _ in range(session.options.rounds):
        _, usage = execute([session.program, "run", case, "-set=time.duration=10"], case.parent)
        facts = json.loads((case.parent / "results/summary.json").read_text())
        print(f"  {facts['elements']} elements, {facts['members']} shells, {facts['unknowns']} "
              f"unknowns and {facts['steps']} steps on {facts['ranks']} ranks: "
              f"{usage.seconds:.0f} s, of which the shaking takes {facts['loop_seconds']:.0f}, and "
              f"{facts['memory_megabytes']} MB", flush=True)
