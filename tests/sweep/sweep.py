"""Runs random sites with the defaults and again with caution, and counts where they differ."""
import argparse
import json
import random
import shutil
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import judge
from program import Ravine, read_columns, read_summary
from sites import CAUTIOUS, Site, draw_site

TOLERANCE, WARNED_SHARE = 0.01, 0.05
OUTCOMES = ("right", "warned", "off", "grew", "crashed")
QUIET = ["-set", "output.snapshots=0"]


def site_numbered(ravine: Ravine, seed: int, number: int, store: Path) -> Site:
    """Sites are kept, so that another build can be tried on the same ones."""
    path = store / f"{seed}-{number}.json"
    if not path.exists():
        scratch = path.with_suffix("")
        shutil.rmtree(scratch, ignore_errors=True)
        site = draw_site(ravine, random.Random(f"{seed}-{number}"), scratch)
        path.write_text(json.dumps(asdict(site)))
        shutil.rmtree(scratch)
    return Site(**json.loads(path.read_text()))


def try_site(ravine: Ravine, site: Site, number: int, folder: Path) -> tuple[str, str]:
    """The outcome, and what is behind it. The site's number picks the further trials."""
    if not site.create(ravine, folder):
        return "crashed", "ravine new refused it"
    ranks = 2 if number % 4 == 3 else 1
    # A higher degree would let more of a record in.
    higher = number % 8 == 2 and "record" not in site.words
    runs: dict[str, list[object]] = {"default": ["-np", ranks], "cautious": ["-np", 1, *CAUTIOUS]}
    for name in ("default", "cautious", "long")[:3 if number % 10 == 5 else 2]:
        if name == "cautious" and higher:
            runs[name] += ["-lagrange", int(read_summary(folder / "default")["degree"]) + 1]
        if name == "long":
            duration = read_columns(folder / "default/receivers/velocity.csv")["time"][-1]
            runs[name] = ["-np", 1, "-set", f"time.duration={10 * duration}"]
        ending = ravine("run", "case", "-o", name, *QUIET, *runs[name], folder=folder)
        if ending.status:
            grew = "grows" in ending.output or "no longer finite" in ending.output
            return "grew" if grew else "crashed", f"{name}: {ending.output.splitlines()[-1]}"
    error, measure = judge.greatest_error(folder / "default", folder / "cautious",
                                          judge.MESH_FLOOR if higher else judge.FLOOR)
    detail = f"{100 * error:.2g} % in {measure}" + " against a higher degree" * higher
    if error > 1000 or ("long" in runs and judge.grows(folder / "long")):
        return "grew", detail
    if judge.warns_of_accuracy(folder / "default"):
        return "warned", detail
    return "off" if error > TOLERANCE else "right", detail


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path, help="keeps the runs of the sites that are not right")
    parser.add_argument("--sites", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of the sites to run")
    parser.add_argument("--store", type=Path, help="of drawn sites; by default in the folder")
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def main() -> int:
    options = read_options()
    ravine = Ravine(options.program)
    store = options.store or options.folder / "sites"
    store.mkdir(parents=True, exist_ok=True)

    def run(number: int) -> str:
        site = site_numbered(ravine, options.seed, number, store)
        folder = options.folder / f"{options.seed}-{number}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        outcome, detail = try_site(ravine, site, number, folder)
        print(f"{number:4} {outcome:8} {detail}; {site}", flush=True)
        if outcome == "right":
            shutil.rmtree(folder)
        return outcome

    with ThreadPoolExecutor(options.jobs) as workers:
        counts = Counter(workers.map(run, options.only or range(options.sites)))
    print(f"{counts.total()} sites: " + ", ".join(f"{counts[name]} {name}" for name in OUTCOMES))
    wrong = counts["off"] + counts["grew"] + counts["crashed"]
    return int(wrong > 0 or counts["warned"] > WARNED_SHARE * counts.total())


if __name__ == "__main__":
    sys.exit(main())
