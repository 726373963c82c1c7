"""Usage: exported.py EXPORT CASES. Reads every exported curve and expects its case's values.

The expected values come from the case as written, so this proves the conversion between dialects.
"""

import collections
import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from . import subjects, tables
from .arithmetic import decimal
from .errors import OracleError, located
from .expected import question_of
from .frames import unit
from .readings import Readings
from .tables import Row

_LENGTHS = ("x", "y", "z", "cant_left", "cant_right")
_DIRECTIONS = ("tx", "ty", "tz", "bank")
_LENGTH_TOLERANCE = 1e-9
_ULPS = 4
_DIRECTION_TOLERANCE = 1e-12


def _expected(cases: Path) -> dict[tuple[str, str], list[Row]]:
    """By case and dialect; of an open case only the first reading that has points."""
    points: dict[tuple[str, str], list[Row]] = collections.defaultdict(list)
    for table in tables.find(cases):
        for row in tables.read(tables.expected_path(table)):
            if not row.get("distance"):
                continue
            known = points[row.get("case"), row.get("dialect")]
            if not known or known[0].get("reading") == row.get("reading"):
                known.append(row)
    return points


def _faults(file: Row, dialect: str, points: list[Row]) -> Iterator[str]:
    path = file.table.parent / file.need("file")
    curve = subjects.in_file(path, file.need("curve"), dialect).curve(Readings(dialect))
    largest = max(abs(float(point.get(name) or 0)) for point in points for name in _LENGTHS)
    tolerances = dict.fromkeys(_LENGTHS, _LENGTH_TOLERANCE + _ULPS * math.ulp(largest))
    tolerances |= dict.fromkeys(_DIRECTIONS, _DIRECTION_TOLERANCE)
    for point in points:
        distance = decimal(point.need("distance"))
        if distance > curve.length + tolerances["x"]:
            yield f"the curve ends at {float(curve.length)}, before {point.get('distance')}"
        sample = curve.at(distance)
        if not point.get("tz"):
            sample = replace(sample, tangent=unit(sample.tangent[:2]))
        values = sample.columns()
        for name, tolerance in tolerances.items():
            value, wanted = values.get(name), point.get(name)
            if wanted and (value is None or abs(value - decimal(wanted)) > tolerance):
                found = "missing" if value is None else float(value)
                yield f"{name} at {point.get('distance')} is {found}, not {wanted}"


def main(export: Path, cases: Path) -> int:
    expected = _expected(cases)
    # The files of other questions are never converted.
    rows = (row for table in tables.find(cases) for row in tables.read(table))
    others = {row.get("id") for row in rows if question_of(row)}
    files = [
        row
        for row in tables.read(export / "cases.csv")
        if row.get("verdict") != "invalid" and row.get("case").partition("@")[0] not in others
    ]
    wrong = 0
    for file in files:
        name, _, dialect = file.need("case").partition("@")
        try:
            with located(file.need("case")):
                points = expected.get((name, dialect)) or expected.get((name, ""))
                if not points:
                    raise OracleError("no expected values; run `just oracle`")
                if fault := next(_faults(file, dialect, points), None):
                    raise OracleError(fault)
        except OracleError as error:
            print(error)
            wrong += 1
    print(f"oracle on the exported files: {len(files) - wrong} of {len(files)} as expected")
    return int(wrong > 0 or not files)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
