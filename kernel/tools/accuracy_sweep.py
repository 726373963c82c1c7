"""Holds the kernel to the oracle on random segments from the whole stated range.

Usage: accuracy_sweep.py FOLDER [SEED]. Run from the top of the repository by `just accuracy`.
"""

import csv
import json
import math
import random
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

Row = dict[str, object]

ROWS_PER_FAMILY = 150
POSITION_BOUND = 1e-9
DIRECTION_BOUND = 1e-12
# Beyond this many radians, rounding an IfcSeventhOrderPolynomialSpiral's terms to 64 bits
# already turns it by more than the bound.
SEVENTH_ORDER_TURNING = 30
SPIRALS = ["BLOSSCURVE", "COSINECURVE", "SINECURVE", "HELMERTCURVE", "VIENNESEBEND"]


def decades(low: float, high: float) -> float:
    """Evenly spread over the powers of ten between two bounds, to six digits."""
    return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.6g}")


def signed(low: float, high: float) -> float:
    return random.choice([-1, 1]) * decades(low, high)


def place() -> str:
    return random.choice(["0 0", f"{decades(1e5, 1e7)} {signed(1e5, 1e7)}"])


def horizontal(types: list[str]) -> Row:
    length = decades(1e-3, 1e5)
    radius = signed(max(1e-3, length / 600), random.choice([1e12, 10 * length]))
    kind = random.choice(types)
    other = random.choice([0, radius * (1 + decades(1e-9, 1e-3)), radius * signed(1, 100)])
    radii = [radius, radius if kind == "CIRCULARARC" else other]
    random.shuffle(radii)
    is_in_range = kind != "VIENNESEBEND" or length / abs(radius) <= SEVENTH_ORDER_TURNING
    return {
        "entity": "IfcAlignmentHorizontalSegment",
        "dialects": "layout geometry" if is_in_range else "layout",
        "PredefinedType": kind,
        "StartPoint": place(),
        "StartDirection": round(random.uniform(-6.28, 6.28), 6),
        "SegmentLength": length,
        "StartRadiusOfCurvature": radii[0],
        "EndRadiusOfCurvature": radii[1],
    }


def vertical() -> Row:
    start = signed(1e-6, 10)
    return {
        "entity": "IfcAlignmentVerticalSegment",
        "dialects": "layout geometry",
        "PredefinedType": random.choice(["CIRCULARARC", "PARABOLICARC"]),
        "StartDistAlong": 0,
        "HorizontalLength": decades(1e-3, 1e5),
        "StartHeight": signed(1, 1e4),
        "StartGradient": start,
        "EndGradient": random.choice([signed(1e-6, 10), start + signed(1e-10, 1e-3)]),
    }


def conic() -> Row:
    size = decades(1e-3, 1e5)
    return {
        "entity": "IfcEllipse",
        "dialects": "curve",
        "Position.Location": place(),
        "SemiAxis1": size,
        "SemiAxis2": random.choice([size, size / decades(1, 10)]),
    }


FAMILIES: dict[str, Callable[[], Row]] = {
    "arcs": lambda: horizontal(["CIRCULARARC"]),
    "clothoids": lambda: horizontal(["CLOTHOID"]),
    "other-spirals": lambda: horizontal(SPIRALS),
    "vertical-curves": vertical,
    "conics": conic,
}


def write_tables(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    about: Row = {"verdict": "valid", "catches": "Lost digits.", "mistake": "precision"}
    for family, make in FAMILIES.items():
        rows = [{"id": f"{family}/n{n}", **about, **make()} for n in range(ROWS_PER_FAMILY)]
        with (folder / f"{family}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)


def shares_of_bound(expected: list[dict[str, float]], got: list[dict[str, float]]) -> list[float]:
    """The worst errors in position and direction, as fractions of what is allowed."""
    largest = max(abs(point.get(axis) or 0) for point in expected for axis in "xyz")
    bounds = {"": POSITION_BOUND + 4 * math.ulp(largest), "t": DIRECTION_BOUND}
    return [
        max(
            abs(answer[prefix + axis] - point[prefix + axis]) / bound
            for point, answer in zip(expected, got, strict=True)
            for axis in "xyz"
            if point.get(prefix + axis) is not None
        )
        for prefix, bound in bounds.items()
    ]


def main(folder: Path, seed: int) -> int:
    random.seed(seed)
    write_tables(folder / "cases")
    subprocess.run([sys.executable, "-m", "cases.oracle", folder / "cases"], check=True)
    certify = ["cargo", "run", "--quiet", "--", "certify", "--format", "json"]
    places = ["--cases", str(folder / "cases"), "--out", str(folder / "report")]
    run = subprocess.run(certify + places, stdout=subprocess.PIPE, check=True)
    worst = {family: [0.0, 0.0] for family in FAMILIES}
    for result in json.loads(run.stdout)["results"]:
        shares = shares_of_bound(result["expected"], result["got"])
        if max(shares) > 1:
            print(f"{result['case']} uses {shares} of the bounds")
        family = result["case"].split("/")[0]
        worst[family] = [max(pair) for pair in zip(worst[family], shares, strict=True)]
    print("| Worst share of the bound | Position | Direction |\n|---|---|---|")
    for family, (position, direction) in worst.items():
        print(f"| {family.replace('-', ' ')} | {position:.1%} | {direction:.1%} |")
    return int(max(map(max, worst.values())) > 1)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1))
