"""Usage: exported.py EXPORT CASES. Reads every exported curve and expects its case's values.

The expected values come from the case as written, so this proves the conversion between dialects.
A solid is expected to hold the curve of the row that it was built from.
"""

import collections
import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from . import solid_forms, subjects, tables
from .arithmetic import decimal
from .context import Context
from .errors import OracleError, located
from .expected import question_of
from .frames import unit
from .readings import Readings
from .samples import Curve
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


def _length_tolerance(points: list[Row]) -> float:
    largest = max(abs(float(point.get(name) or 0)) for point in points for name in _LENGTHS)
    return _LENGTH_TOLERANCE + _ULPS * math.ulp(largest)


def _curve_faults(file: Row, dialect: str, points: list[Row]) -> Iterator[str]:
    path = file.table.parent / file.need("file")
    curve = subjects.in_file(path, file.need("curve"), dialect).curve(Readings(dialect))
    return _faults(curve, points)


def _solid_faults(file: Row, form: str, row: Row, points: list[Row]) -> Iterator[str]:
    path = file.table.parent / file.need("file")
    model, product, units = subjects.instance_in(path, file.need("curve"))
    curve = solid_forms.curve_in(Context(model, units, Readings("curve")), product, form)
    length = subjects.in_row(row).curve(Readings("curve")).length
    if abs(curve.length - length) > _length_tolerance(points):
        yield f"the curve is {float(curve.length)} long, not {float(length)}"
    # A row in the plane lies at z = 0.
    yield from _faults(
        curve, [replace(it, cells={"z": "0", "tz": "0"} | it.cells) for it in points]
    )


def _faults(curve: Curve, points: list[Row]) -> Iterator[str]:
    tolerances = dict.fromkeys(_LENGTHS, _length_tolerance(points))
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
    rows = [row for table in tables.find(cases) for row in tables.read(table)]
    solids = {name: (form, row) for row in rows for name, form in solid_forms.cases_of(row).items()}
    # The files of other questions are never converted.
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
                source = solids[name][1].need("id") if name in solids else name
                points = expected.get((source, dialect)) or expected.get((source, ""))
                if not points:
                    raise OracleError("no expected values; run `just oracle`")
                if name in solids:
                    faults = _solid_faults(file, *solids[name], points)
                else:
                    faults = _curve_faults(file, dialect, points)
                if fault := next(faults, None):
                    raise OracleError(fault)
        except OracleError as error:
            print(error)
            wrong += 1
    print(f"oracle on the exported files: {len(files) - wrong} of {len(files)} as expected")
    return int(wrong > 0 or not files)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
