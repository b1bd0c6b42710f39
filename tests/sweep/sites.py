"""Random sites over the whole range that each template states in its help."""
import math
import random
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from program import Ravine

SECTIONS = ["flat", "canyon", "valley", "ridge", "slope", "terrain", "foundation"]
SOLIDS = ["basin", "building", "hill", "terrain3d"]
SOLID_SHARE, RECORD_SHARE = 0.15, 0.35

# A site is kept if its cautious run has at most this many node-steps.
WORK = {2: 2.5e8, 3: 4e8}
# It is given a frequency at which it spans at most this many of its shortest waves.
WAVELENGTHS = {2: 8.0, 3: 1.5}
LENGTHS = ("width", "length", "depth", "height", "plain")

CAUTIOUS = ["-precision", "double", "-set", "solver.local_stepping=off"]


@dataclass
class Site:
    template: str
    words: dict[str, str] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)

    def create(self, ravine: Ravine, folder: Path) -> bool:
        """Writes folder/case, unless the template's rules refuse the site."""
        for name, text in self.files.items():
            (folder / name).write_text(text)
        words = [f"{name}={value}" for name, value in self.words.items()]
        ending = ravine("new", self.template, "case", *words, folder=folder)
        if ending.status not in (0, 2):
            raise RuntimeError(f"{self}: {ending.output}")
        return ending.status == 0

    def __str__(self) -> str:
        return " ".join([self.template] + [f"{name}={value}" for name, value in self.words.items()])


@cache
def parameters(ravine: Ravine, template: str) -> list[tuple[str, str, str]]:
    """The name, the default and the description of each that a run in time can vary."""
    listed = re.findall(r"^  (\w+)=(\S+) +(.*)$", ravine("new", template, "-help").output, re.M)
    return [row for row in listed if row[0] not in ("analysis", "water")]


def between(rng: random.Random, low: float, high: float) -> float:
    """Even in the logarithm where there is one."""
    return low * (high / low) ** rng.random() if low > 0 else rng.uniform(low, high)


def draw_value(rng: random.Random, name: str, description: str) -> str | None:
    if "|" in description.split()[0]:
        return rng.choice(description.split()[0].split("|"))
    limits = re.match(r"(\S+) to (\S+)", description)
    if not limits:
        return None
    low, high = float(limits[1]), float(limits[2])
    if name.endswith("Q") and low == 0:
        return "0" if rng.random() < 0.3 else f"{between(rng, 5, high):.3g}"
    return f"{between(rng, low, high):.3g}"


def draw_layers(rng: random.Random, rock: float) -> list[tuple[float, float]]:
    """Thicknesses and speeds, which mostly rise with depth."""
    speeds = [between(rng, max(60, rock / 10), rock) for _ in range(rng.choice([1, 1, 2, 2, 3, 5]))]
    if rng.random() < 0.8:
        speeds.sort()
    return [(between(rng, 2, 50), speed) for speed in speeds]


def draw_profile(rng: random.Random, width: float) -> str:
    """Hills, with a body of soil that thins out to nothing."""
    count = rng.randint(6, 12)
    first, last = sorted(rng.sample(range(1, count - 1), 2))
    rows, ground = ["x,elevation,rock"], 100.0
    for i in range(count):
        ground += rng.uniform(-0.4, 0.4) * width / count * (1 < i < count - 1)
        soil = rng.uniform(0.02, 0.12) * width * (first <= i <= last)
        rows.append(f"{i * width / (count - 1):.2f},{ground:.2f},{ground - soil:.2f}")
    return "\n".join(rows) + "\n"


def draw_grid(rng: random.Random, width: float) -> str:
    bumps = [(rng.random(), rng.random(), rng.uniform(-0.12, 0.12) * width) for _ in range(3)]
    rows = ["x,y,elevation"]
    for u, v in ((i / 8, j / 8) for j in range(9) for i in range(9)):
        z = sum(h * math.exp(-12 * ((u - a) ** 2 + (v - b) ** 2)) for a, b, h in bumps)
        rows.append(f"{u * width:.4f},{v * width:.4f},{z:.2f}")
    return "\n".join(rows) + "\n"


def draw_record(rng: random.Random, fmax: float) -> str:
    """Noise with a Kanai-Tajimi spectrum under an envelope, as an earthquake has."""
    centre, length, count = fmax * rng.uniform(0.12, 0.3), 40 / fmax, 400
    waves = []
    for _ in range(150):
        frequency = rng.uniform(0.02, 1.2) * fmax
        r = (frequency / centre) ** 2
        size = math.sqrt((1 + 0.64 * r) / ((1 - r) ** 2 + 0.64 * r) / (1 + r / 9))
        waves.append((2 * math.pi * frequency, size, rng.uniform(0, 2 * math.pi)))
    rows = ["time (s),acceleration (m/s2)"]
    for t in (length * i / count for i in range(count + 1)):
        envelope = (5 * t / length) ** 2 * math.exp(2 - 10 * t / length)
        value = 0.1 * envelope * sum(size * math.sin(w * t + phase) for w, size, phase in waves)
        rows.append(f"{t:.9g},{value:.6g}")
    return "\n".join(rows) + "\n"


def draw_once(ravine: Ravine, rng: random.Random, template: str) -> Site | None:
    site = Site(template)
    values = {}
    for name, default, description in parameters(ravine, template):
        drawn = draw_value(rng, name, description) if rng.random() < 0.5 else None
        if drawn and name != "fmax":
            site.words[name] = drawn
        values[name] = site.words.get(name, default)
    lengths = [float(values[name]) for name in LENGTHS if name in values]
    speeds = [float(value) for name, value in values.items() if name.endswith("vs")]
    if template == "flat" or rng.random() < 0.5:
        layers = draw_layers(rng, float(values["vs"]))
        quality = rng.choice(["", f":0.35:1800:{between(rng, 5, 100):.3g}"])
        site.words["layers"] = ",".join(f"{h:.3g}:{vs:.3g}{quality}" for h, vs in layers)
        lengths.append(sum(h for h, _ in layers))
        speeds += [vs for _, vs in layers]
    if template.startswith("terrain"):
        lengths.append(between(rng, 50, 3000))
    if template == "terrain":
        speeds.append(between(rng, 100, float(values["vs"])))
        site.words.update(profile="profile.csv", soils=f"{speeds[-1]:.3g}")
        site.files["profile.csv"] = draw_profile(rng, lengths[-1])
    if template == "terrain3d":
        site.words["grid"] = "grid.csv"
        site.files["grid.csv"] = draw_grid(rng, lengths[-1])
    highest = min(50, WAVELENGTHS[3 if template in SOLIDS else 2] * min(speeds) / max(lengths))
    if highest < 0.5:
        return None
    fmax = between(rng, max(0.5, highest / 12), highest)
    site.words["fmax"] = f"{fmax:.3g}"
    if rng.random() < RECORD_SHARE:
        site.words["record"] = "record.csv"
        site.files["record.csv"] = draw_record(rng, fmax)
    return site


def is_affordable(ravine: Ravine, site: Site, folder: Path) -> bool:
    ending = ravine("check", "case", "-np", 1, *CAUTIOUS, folder=folder, seconds=60)
    nodes = re.search(r"(\d+) nodes", ending.output)
    steps = re.search(r"(\d+) steps of", ending.output)
    if ending.status == 1:
        return True  # so that the crash is counted
    return bool(nodes and steps and
                int(nodes[1]) * int(steps[1]) <= WORK[3 if site.template in SOLIDS else 2])


def draw_site(ravine: Ravine, rng: random.Random, scratch: Path) -> Site:
    template = rng.choice(SOLIDS if rng.random() < SOLID_SHARE else SECTIONS)
    for attempt in range(10000):
        site = draw_once(ravine, rng, template)
        folder = scratch / str(attempt)
        folder.mkdir(parents=True)
        if site and site.create(ravine, folder) and is_affordable(ravine, site, folder):
            return site
    raise RuntimeError(f"no site of the template {template} is small enough")
