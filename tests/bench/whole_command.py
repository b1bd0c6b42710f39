"""The whole of `ravine run` on each template, from what -timelog prints."""

import json
import re
from statistics import median

from contender import WORKLOADS, execute
from session import Session

TEMPLATES = WORKLOADS.parents[2] / "templates"
PHASES = ["meshing", "solving", "post-processing", "total"]


def run_once(session: Session, template: str) -> dict[str, float]:
    """In a new folder, so that no mesh is reused."""
    coarsen = session.options.coarsen
    case = session.new_case(template)
    fmax = re.findall(r"^  fmax: ([\d.]+)", case.read_text(), re.MULTILINE)
    if coarsen != 1 and fmax:
        case = session.new_case(template, f"fmax={max(float(fmax[0]) / coarsen, 0.5)}")
    output, _ = execute([session.program, "run", case, "-timelog"], case.parent)
    logged = dict(re.findall(r"^  (\S+) +([\d.]+) s", output, re.MULTILINE))
    summary = json.loads((case.parent / "results/summary.json").read_text())
    figures = {key: summary[key] for key in ("loop_seconds", "ranks", "memory_megabytes")}
    return figures | {phase: float(logged[phase]) for phase in PHASES}


def templates(session: Session) -> None:
    """Seconds of `ravine run` on each template but the plant, and all else against the loop."""
    session.use_all_cores()
    print(f"  {'':12}{'meshing':>9}{'set-up':>9}{'loop':>9}{'post':>9}{'total':>9}"
          f"{'else/loop':>11}{'ranks':>7}{'MB':>7}")
    usual = sorted(path.stem for path in TEMPLATES.glob("*.yaml") if path.stem != "plant")
    for name in session.options.template or usual:
        runs = [run_once(session, name) for _ in range(session.options.rounds)]
        middle = {key: median(run[key] for run in runs) for key in runs[0]}
        meshing, solving, post, total = (middle[phase] for phase in PHASES)
        loop = middle["loop_seconds"]
        print(f"  {name:12}{meshing:9.2f}{solving - loop:9.2f}{loop:9.2f}{post:9.2f}{total:9.2f}"
              f"{(total - loop) / loop:11.2f}{middle['ranks']:7.0f}"
              f"{middle['memory_megabytes']:7.0f}", flush=True)
