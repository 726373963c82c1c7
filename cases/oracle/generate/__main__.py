"""Writes cases/generated and cases/course. `just oracle` adds their expected values."""

import argparse
import csv
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from . import (
    course,
    instances,
    joints,
    linear_placements,
    maps,
    offset_curves,
    placements,
    ranges,
    requests,
    shapes,
    sizes,
    stations,
    units,
)
from .case import Case

_FOLDER = Path(__file__).parents[2] / "generated"
_COURSE = _FOLDER.with_name("course")
_DIMENSIONS = (
    instances, joints, linear_placements, maps, offset_curves, placements, ranges, requests, shapes,
    sizes, stations, units,
)  # fmt: skip


def _outputs(name: str, cases: list[Case]) -> Iterator[tuple[str, str]]:
    table = io.StringIO()
    columns = dict.fromkeys(column for case in cases for column in case.cells)
    writer = csv.DictWriter(table, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(case.cells for case in cases)
    yield f"{name}.csv", table.getvalue()
    yield from ((case.cells["file"], case.text) for case in cases if case.text)


def main() -> int:
    parser = argparse.ArgumentParser(prog="just generate-cases", description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare only, and write nothing")
    check = parser.parse_args().check
    wanted: dict[Path, bytes] = {}
    for module in (*_DIMENSIONS, course):
        outputs = _outputs(
            module.__name__.rpartition(".")[2].replace("_", "-"), list(module.cases())
        )
        folder = _COURSE if module is course else _FOLDER
        wanted |= {folder / name: text.encode() for name, text in outputs}
    found = {path: path.read_bytes() for path in [*_FOLDER.glob("*"), *_COURSE.glob("*")]}
    for path in sorted({*found, *wanted}):
        if found.get(path) == wanted.get(path) or path.name.endswith(".expected.csv"):
            continue
        if check or path not in wanted:
            advice = "run `just generate-cases`" if path in wanted else "nothing generates it"
            print(f"{path}: out of date; {advice}", file=sys.stderr)
            return 1
        path.write_bytes(wanted[path])
    return 0


if __name__ == "__main__":
    sys.exit(main())
