"""Measures the error of each named row of a page's tables, and writes it into the page.

The tests do the measuring: a row's name is one that a test gives to assert_figure.
"""
import argparse
import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
HEADING = "| Case | Name | Reference | Error |"
ROW = re.compile(r"(\|[^|]*\| `([^`|]+)` \|([^|]*)\|)[^|]*\|")
FIGURE = re.compile(r"^Figure (\S+): (\S+), allowed (\S+)$", re.MULTILINE)
RANKS = ("1", "2")
ROUNDING = 1e-9  # a smaller error is published as rounding, and its tolerance may be this large
SLACK = 3  # any other tolerance is at most this many times its error

Command = tuple[str, ...]


class TableError(Exception):
    pass


@dataclass(frozen=True)
class Row:
    line: int
    name: str
    start: str  # all but the last cell
    commands: list[Command]  # none if the row needs what is not here


def find_commands(name: str, needs_more: bool) -> list[Command]:
    case, _, variant = name.partition("/")
    folder = TESTS / "cases" / case
    if (folder / "check.json").exists():
        checks = [check for check in json.loads((folder / "check.json").read_text())
                  if check.get("variant", "") == variant]
        if checks and all((folder / check["expected"]).exists() for check in checks):
            return [("system/test_references", case, ranks) for ranks in RANKS]
        if checks and needs_more:
            return []
    for source in sorted(TESTS.glob("*/test_*.c")):
        if re.search(rf'assert_figure\(\s*"{re.escape(name)}"', source.read_text()):
            return [(f"{source.parent.name}/{source.stem}",)]
    if needs_more and (TESTS / f"bench/workloads/{name}.yaml").exists():
        return []
    raise TableError(f"nothing in tests/ measures {name}; add its case, or if that needs another "
                     "program or other data, say so under Reference with 'Needs'")


def read_rows(lines: list[str]) -> list[Row]:
    rows = []
    in_table = False
    for number, line in enumerate(lines):
        if in_table and line.startswith("| "):
            cells = ROW.fullmatch(line)
            if not cells:
                raise TableError(f"line {number + 1} names no case")
            start, name, reference = cells.groups()
            rows.append(Row(number, name, start, find_commands(name, "Needs" in reference)))
        in_table = line == HEADING or in_table and line.startswith("|")
    if not rows:
        raise TableError(f"no table has the heading {HEADING}")
    return rows


def measure(programs: Path, commands: list[Command]) -> dict[str, tuple[float, float]]:
    """The largest error and tolerance under each name. A test fails on a NaN, so none gets here."""
    environment = dict(os.environ, OPENBLAS_NUM_THREADS="1", OMPI_MCA_mpi_yield_when_idle="1")
    figures: dict[str, tuple[float, float]] = {}
    for program, *words in commands:
        run = subprocess.run([str(programs.resolve() / program), *words], env=environment,
                             text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if run.returncode:
            raise TableError(f"{' '.join([program, *words])} failed:\n{run.stdout}")
        for name, error, tolerance in FIGURE.findall(run.stdout):
            print(f"{name}: {error} from {' '.join([program, *words])}", flush=True)
            before = figures.get(name, (0, 0))
            figures[name] = max(before[0], float(error)), max(before[1], float(tolerance))
    return figures


def describe(error: float) -> str:
    return "Rounding" if error < ROUNDING else f"{Decimal(f'{100 * error:.2g}'):f} %"


def rewrite(programs: Path, page: Path, dry_run: bool) -> None:
    lines = page.read_text(encoding="utf-8").split("\n")
    rows = read_rows(lines)
    commands = list(dict.fromkeys(command for row in rows for command in row.commands))
    if dry_run:
        print("\n".join(" ".join(command) for command in commands))
        return
    figures = measure(programs, commands)
    loose = []
    for row in rows:
        if not row.commands:
            print(f"{row.name}: left as it is, since it needs what is not in the repository")
        elif row.name not in figures:
            raise TableError(f"{row.commands[0][0]} did not measure {row.name}")
        else:
            error, tolerance = figures[row.name]
            lines[row.line] = f"{row.start} {describe(error)} |"
            if tolerance > max(SLACK * error, ROUNDING):
                loose.append(f"{row.name} has an error of {error:.2g} and allows {tolerance:g}")
    page.write_text("\n".join(lines), encoding="utf-8")
    if loose:
        raise TableError(f"it is rewritten, but tighten these tests to {SLACK} times their errors:"
                         + "".join(f"\n  {text}" for text in loose))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of the built tests")
    parser.add_argument("page", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="only list the tests to run")
    options = parser.parse_args()
    try:
        rewrite(options.programs, options.page, options.dry_run)
    except (TableError, OSError) as problem:
        print(f"{options.page}: {problem}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
