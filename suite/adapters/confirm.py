"""Usage: confirm.py EXPORTED [NAME]. Reproduces the deviations of each library, or of one.

Each `confirm` entry of NAME/deviations.toml goes to the program in NAME/direct, and the answer is
held against the oracle's values: no adapter, judge or kernel takes part.
"""

import csv
import json
import math
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path

import tomllib

ADAPTERS = Path(__file__).resolve().parent
ROOT = ADAPTERS.parents[1]
TOLERANCE = 1e-5
ANGLES = ("bank", "heading")
SOLID = "solid-"
PREFIXES = {"MILLI": 0.001, "KILO": 1000.0}

Row = dict[str, str]
Point = list[float]


def rows(path: Path) -> Iterator[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        yield from csv.DictReader(file)


def program(name: str) -> list[str]:
    """The command that calls the library's pinned release, which is set up first if need be."""
    command = ["cargo", "run", "--quiet", "--", "direct", name]
    return list(json.loads(subprocess.check_output(command, cwd=ROOT)))


@cache
def all_samples() -> list[Row]:
    return [row for table in (ROOT / "cases").rglob("*.expected.csv") for row in rows(table)]


def expected(case: str) -> list[Row]:
    """The oracle's samples of `id@dialect`; for an open case, those of its first reading."""
    name, dialect = case.split("@")
    if name.startswith(SOLID):
        # The solids of the curve a/b are called solid-FORM/a-b.
        curve = name.split("/")[1]
        name = next(row["case"] for row in all_samples() if row["case"].replace("/", "-") == curve)
    samples = [row for row in all_samples() if row["case"] == name]
    own = [row for row in samples if row["dialect"] == dialect]
    samples = own or [row for row in samples if not row["dialect"]]
    return [row for row in samples if row["reading"] == samples[0]["reading"]]


def place(sample: Row) -> Point:
    """The middle of the track, without z where there is none."""
    point = [float(sample[axis]) for axis in "xyz" if sample[axis]]
    if sample["z"] and sample["cant_left"]:
        point[2] += (float(sample["cant_left"]) + float(sample["cant_right"])) / 2
    return point


def gap(wanted: Point, got: Point) -> float:
    return math.dist(wanted, got[: len(wanted)])


def off_chord(point: Point, start: Point, end: Point) -> float:
    chord = [b - a for a, b in zip(start[: len(point)], end, strict=False)]
    along = sum((p - a) * c for p, a, c in zip(point, start, chord, strict=False))
    share = min(max(along / (sum(c * c for c in chord) or 1), 0), 1)
    return gap(point, [a + share * c for a, c in zip(start, chord, strict=False)])


def size(measure: str, samples: list[Row], got: list[Point]) -> float:
    """How far the answer is off: in radians for `bank` and `heading`, and otherwise in metres."""
    if not all(math.isfinite(value) for point in got for value in point):
        return math.inf
    if measure == "stations":
        return max(abs(float(a["distance"]) - b[0]) for a, b in zip(samples, got, strict=True))
    wanted = [place(sample) for sample in samples]
    match measure:
        case "points":
            return max(gap(a, b) for a, b in zip(wanted, got, strict=True))
        case "bank":
            return max(abs(float(a["bank"]) - b[3]) for a, b in zip(samples, got, strict=True))
        case "heading":
            headings = [math.atan2(float(row["ty"]), float(row["tx"])) for row in samples]
            return max(abs(a - b[4]) for a, b in zip(headings, got, strict=True))
        case "start":
            return gap(wanted[0], got[0])
        case "end":
            return gap(wanted[-1], got[-1])
        case "end-before-closing":
            return gap(wanted[-1], got[-2])
        case "radius":
            return off_circle(wanted, got)
        case "chords":
            return max(min(off_chord(point, *chord) for chord in pairwise(got)) for point in wanted)
    raise ValueError(f"no measure is called {measure}")


def subject(case: str, exported: Path) -> list[str]:
    """The case's file and the instance that is asked about, or else the table of its design."""
    for row in rows(exported / "cases.csv"):
        if row["case"] == case:
            return [str(exported / row["file"]), row["curve"]]
    designs = exported / "designs"
    return [
        str(designs / row["table"]) for row in rows(designs / "designs.csv") if row["case"] == case
    ]


def radii(file: Path) -> tuple[float, float]:
    """A swept disk's radius and inner radius, or 0 for what it lacks. Its unit is an SI unit."""
    text = file.read_text(encoding="utf-8")
    metres = next((size for name, size in PREFIXES.items() if f".{name}.,.METRE." in text), 1)
    disk = re.search(r"IFCSWEPTDISKSOLID\(#\d+,([^,]+),([^,]+),", text)
    return (metres * float(disk[1]), metres * float(disk[2].replace("$", "0"))) if disk else (0, 0)


def off_circle(on_it: list[Point], got: list[Point]) -> float:
    """How far in plan the farthest vertex is from the circle through three of the points."""
    first, *others = (complex(*on_it[len(on_it) * third // 3][:2]) for third in range(3))
    a, b = (point - first for point in others)
    centre = a * b * (a - b).conjugate() / (a.conjugate() * b - a * b.conjugate())
    return max(abs(abs(complex(*point[:2]) - first - centre) - abs(centre)) for point in got)


def area(corners: list[Point]) -> float:
    """Of a polygon, in plan."""
    return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(corners + corners[:1]))) / 2


def mesh_size(row: Row, samples: list[Row], got: list[Point], file: Path) -> float:
    """How far a mesh is off, in metres, by a measure that coarse facets do not raise."""
    measure = row["measure"]
    if not got:
        return math.inf if measure == "uncovered" else 0
    if not all(math.isfinite(value) for point in got for value in point):
        return math.inf
    radius, inner_radius = radii(file)
    # An extrusion is measured in plan.
    wanted = [[*place(sample), 0][: 3 if radius else 2] for sample in samples]
    distances = sorted(float(sample["distance"]) for sample in samples)
    triangles = [got[first : first + 3] for first in range(0, len(got), 3)]
    edges = [edge for corners in triangles for edge in pairwise(corners + corners[:1])]
    match measure:
        case "radius":
            return off_circle(wanted, got)
        case "astray":
            reach = max(b - a for a, b in pairwise(distances)) / 2 + radius
            return max(min(gap(point, vertex) for point in wanted) for vertex in got) - reach
        case "uncovered":
            off = max(min(off_chord(point, *edge) for edge in edges) for point in wanted) - radius
            return off if "beyond" in row or off > distances[-1] / 10 else 0
        case "area":
            return math.sqrt(abs(sum(map(area, triangles)) / 2 - area(wanted)))
        case "narrowed":
            reaches = (gap(wanted[-1], vertex) for vertex in got)
            return radius - min(reach for reach in reaches if reach > radius / 2)
        case "twist":
            rise = max(abs(a[2] - b[2]) for a, b in edges if math.dist(a, b) > 3 * radius)
            return rise if rise > 1.5 * radius else 0
        case "wall":
            return max(abs(math.hypot(off_circle(wanted, [at]), at[2]) - radius) for at in got)
        case "tips":
            return max(min(gap(tip, at) for at in got) for tip in (wanted[0], wanted[-1]))
        case "cap":
            nearest = min(max(gap(wanted[0], corner) for corner in each) for each in triangles)
            return radius if nearest > radius + TOLERANCE else 0
        case "bore":
            return min(abs(gap(wanted[0], vertex) - inner_radius) for vertex in got)
    raise ValueError(f"no measure of a mesh is called {measure}")


def confirm(command: list[str], row: Row, exported: Path) -> tuple[bool, str]:
    """Whether the deviation shows, and how."""
    samples = expected(row["case"])
    given = subject(row["case"], exported)
    if not given:
        return False, "no such case"
    arguments = [row["call"], *given]
    distances = [sample.get("station") or sample["distance"] for sample in samples] or ["1"]
    run = subprocess.run(command + arguments + distances, capture_output=True, text=True)
    if row["measure"] == "accepts":
        return run.returncode == 0, "accepted" if run.returncode == 0 else run.stderr.strip()
    if row["measure"] == "crashes":
        # A signal on Unix, or an exception code on Windows.
        return not 0 <= run.returncode < 256, f"exit status {run.returncode}"
    if row["measure"] == "says":
        said = [line.strip() for line in run.stderr.splitlines() if row["words"] in line]
        return bool(said), said[-1][:160] if said else run.stderr.strip()[-300:]
    if run.returncode != 0:
        return False, run.stderr.strip()[-300:]
    got = [[float(word) for word in line.split()] for line in run.stdout.splitlines()]
    if row["case"].startswith(SOLID):
        off = mesh_size(row, samples, got, Path(given[0]))
    else:
        off = size(row["measure"], samples, got)
    shows = off > float(row.get("beyond", TOLERANCE))
    return shows, f"{off:.3g} {'rad' if row['measure'] in ANGLES else 'm'} off"


def main(exported: str, only: str = "") -> int:
    tables = sorted(ADAPTERS.glob(f"{only or '*'}/deviations.toml"))
    if not tables:
        sys.exit(f"no implementation is called {only}")
    results = []
    for table in tables:
        name = table.parent.name
        command = program(name)
        for deviation in tomllib.loads(table.read_text(encoding="utf-8"))["deviation"]:
            for row in deviation["confirm"]:
                shows, how = confirm(command, row, Path(exported).resolve())
                results.append(shows)
                verdict = "confirmed" if shows else "NOT CONFIRMED"
                print(f"{verdict}  {name}  {deviation['name']}  {row['case']}: {how}", flush=True)
    print(f"{sum(results)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
