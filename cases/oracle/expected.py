"""Computes NAME.expected.csv from a case table."""

import csv
import io
from pathlib import Path

from . import designs, distances, questions, subjects, tables
from .arithmetic import NOISE, ZERO, Real, decimal
from .errors import OracleError, located
from .readings import REJECT, Readings, names_of
from .samples import Curve
from .subjects import Subject
from .tables import Row

QUANTITIES = (
    "x", "y", "z", "tx", "ty", "tz", "curvature", "gradient", "cant_left", "cant_right", "bank",
)  # fmt: skip
#: A table has these too if it asks about anything but curves.
_FURTHER = ("station", "zx", "zy", "zz")
_COLUMNS = ("case", "dialect", "reading", "distance", *QUANTITIES)
_DIALECTS = ("legacy", "layout", "geometry", "curve")


def text_of(table: Path) -> str:
    """Raises one error that lists every faulty row."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    rows = tables.read(table)
    columns = [*_COLUMNS, *(_FURTHER if any(map(question_of, rows)) else ())]
    writer.writerow(columns)
    faults = []
    for row in rows:
        try:
            with located(f"{row.place}: {row.get('id')}"):
                for record in _case_records(row):
                    writer.writerow([*record, *("" for _ in columns)][: len(columns)])
        except OracleError as error:
            faults.append(str(error))
    if faults:
        raise OracleError("\n".join(faults))
    return output.getvalue()


def question_of(row: Row) -> str:
    """Empty for a curve."""
    question = row.get("question").lower()
    return "" if question == "curve" else question


def numeral(value: Real | None) -> str:
    """The shortest text that reads back as the nearest double."""
    if value is None:
        return ""
    return "0" if abs(value) < NOISE else repr(float(value)).removesuffix(".0")


def _case_records(row: Row) -> list[list[str]]:
    name, verdict = row.need("id"), row.need("verdict").lower()
    if row.get("format") not in ("", "1"):
        raise OracleError(f"the table has format {row.get('format')}; this oracle knows only 1")
    if verdict == "invalid":
        return []
    if verdict not in ("valid", "open"):
        raise OracleError(f"the verdict is {verdict!r}; use valid, invalid or open")
    doubts = _doubts(row, verdict)
    written = next(iter(doubts))
    if question_of(row) == "writing":
        curve = designs.curve_of(row, Readings(written))
        return [
            [name, "", *record] for record in _records("", curve, distances.default(curve, ZERO))
        ]
    if question := question_of(row):
        if len(doubts) > 1:
            raise OracleError(f"a {question} case has one dialect")
        path, at = row.table.parent / row.need("file"), row.get("at").split()
        ask = subjects.asking(path, row.need("curve"), question, at)
        return [[name, "", *record] for record in _agreed_records(ask, written, doubts[written])]
    if row.get("file"):
        subject = subjects.in_file(row.table.parent / row.get("file"), row.need("curve"), written)
    else:
        subject = subjects.in_row(row)
    by_dialect = {
        dialect: _dialect_records(row, subject, Readings(dialect, doubt), dialect != written)
        for dialect, doubt in doubts.items()
    }
    common = by_dialect[next((d for d, doubt in doubts.items() if not doubt), written)]
    records = [[name, "", *record] for record in common]
    for dialect, own in by_dialect.items():
        if own != common:
            records += [[name, dialect, *record] for record in own]
    return records


def _doubts(row: Row, verdict: str) -> dict[str, str]:
    """For each dialect the doubt under which it is open; empty where it is scored."""
    everywhere = row.need("doubt").upper() if verdict == "open" else ""
    doubts = dict.fromkeys(row.need("dialects").lower().split(), everywhere)
    for dialect in doubts:
        if dialect not in _DIALECTS:
            raise OracleError(f"{dialect!r} is not a dialect; use {', '.join(_DIALECTS)}")
    for item in row.get("open_in").split():
        dialect, _, doubt = item.partition(":")
        if dialect.lower() not in doubts or not doubt:
            raise OracleError(f"open_in: {item!r} is not DIALECT:DOUBT for one of the dialects")
        doubts[dialect.lower()] = doubt.upper()
    return doubts


def _dialect_records(
    row: Row, subject: Subject, readings: Readings, converted: bool
) -> list[list[str]]:
    curve = subject.curve(readings)
    if row.get("at"):
        asked = distances.stated(curve, row.get("at").split(), converted=converted)
    else:
        asked = distances.default(curve, subject.start)
    doubt = readings.doubt
    if "U32" in readings.offered:
        return _agreed_records(_along(subject, asked), readings.dialect, doubt)
    if not doubt:
        return _records("", curve, asked)
    # Whether to accept a form of file is no matter of geometry, so no formula offers that choice.
    about_the_file = row.get("file") and not converted and names_of(doubt) == ["accept", REJECT]
    first, *others = readings.offered.get(doubt) or names_of(doubt)[: 2 if about_the_file else 1]
    if not others and not converted and len(names_of(doubt)) > 1:
        raise OracleError(f"the case is open under {doubt}, but that doubt does not touch it")
    records = _records(first, curve, asked)
    for name in others:
        if name != REJECT:
            with located(f"reading {name}"):
                other = subject.curve(Readings(readings.dialect, doubt, name))
                records += _records(name, other, asked)
    if REJECT in others:
        records.append([REJECT, "", *("" for _ in QUANTITIES)])
    return records


def _along(subject: Subject, asked: list[str]) -> questions.Asking:
    def ask(readings: Readings) -> list[questions.Answer]:
        curve = subject.curve(readings)
        rows = ({"distance": d, **curve.at(d).columns()} for d in map(decimal, asked))
        return [{name: it for name, it in row.items() if it is not None} for row in rows]

    return ask


def _agreed_records(ask: questions.Asking, dialect: str, doubt: str) -> list[list[str]]:
    return [
        [reading, *(numeral(answer.get(name)) for name in ("distance", *QUANTITIES, *_FURTHER))]
        for reading, answers in questions.by_reading(ask, dialect, doubt).items()
        for answer in answers or [{}]
    ]


def _records(reading: str, curve: Curve, asked: list[str]) -> list[list[str]]:
    records = []
    for distance in asked:
        values = curve.at(decimal(distance)).columns()
        records.append([reading, distance, *(numeral(values.get(name)) for name in QUANTITIES)])
    return records
