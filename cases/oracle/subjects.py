"""What a case asks about: one segment in its surroundings, or an instance of a file."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import alignments, cant, geometry, horizontal, ifcxml, questions, spf, vertical
from .alignments import Layout
from .arithmetic import ZERO, Real, decimal, mp
from .attributes import ATTRIBUTES
from .context import Context
from .errors import OracleError, located
from .model import Entity, Model, Typed, Units, Value
from .readings import Readings
from .samples import Curve
from .tables import Row

_LENGTH_UNITS = {
    "metre": "1",
    "millimetre": "0.001",
    "centimetre": "0.01",
    "kilometre": "1000",
    "foot": "0.3048",
    "inch": "0.0254",
    "us-survey-foot": "0.3048006096012192",
}
_ANGLE_UNITS = {"radian": "1", "degree": "0.017453292519943295", "gon": "0.015707963267948967"}
_CASE_COLUMNS = (
    "id verdict catches mistake clause tags rule bsi doubt dialects open_in at format entity schema"
    " length_unit angle_unit cant taglist level question solids"
)
_KNOWN_NAMES = {*_CASE_COLUMNS.split(), *(name for names in ATTRIBUTES.values() for name in names)}
_LISTS = ("trim1", "trim2", "points", "coordlist", "segments")


@dataclass(frozen=True)
class Subject:
    #: Builds the curve under the given readings, in the dialect that they name.
    curve: Callable[[Readings], Curve]
    #: Where the part that is judged begins.
    start: Real = ZERO


def read_model(path: Path) -> Model:
    data = path.read_bytes()
    return ifcxml.read(data) if path.suffix.lower() == ".ifcxml" else spf.read(data)


def instance_in(path: Path, number: str) -> tuple[Model, Entity, Units]:
    if not number.removeprefix("#").isdecimal():
        raise OracleError(f"the curve {number!r} is not an instance number")
    with located(str(path)):
        model = read_model(path)
        return model, model.instance(int(number.removeprefix("#"))), model.units()


def asking(path: Path, number: str, question: str, at: Sequence[str]) -> questions.Asking:
    """For any question but a curve."""
    if question not in questions.KINDS:
        raise OracleError(f"the question is {question!r}; use curve, {', '.join(questions.KINDS)}")
    model, entity, units = instance_in(path, number)

    def ask(readings: Readings) -> list[questions.Answer]:
        with located(str(path)):
            return questions.answers(Context(model, units, readings), question, entity, at)

    return ask


def in_file(path: Path, number: str, dialect: str) -> Subject:
    """`dialect` is the one that the file is written in."""
    model, entity, units = instance_in(path, number)

    def curve(readings: Readings) -> Curve:
        as_geometry = readings.dialect == "geometry" != dialect
        with located(str(path)):
            context = Context(model, units, readings)
            return alignments.curve_of(context, entity, as_geometry=as_geometry)

    return Subject(curve)


def in_row(row: Row) -> Subject:
    for column in row.cells:
        if not _KNOWN_NAMES.issuperset(column.split(".")):
            raise OracleError(f"the column {column!r} is no IFC attribute that a case can have")
    units = Units(_unit(row, "length_unit", _LENGTH_UNITS), _unit(row, "angle_unit", _ANGLE_UNITS))
    entity = _entity(row.need("entity"), row.need("entity"), row.cells)

    def curve(readings: Readings) -> Curve:
        context = Context(Model({}), units, readings)
        if entity.is_a(*horizontal.KINDS):
            # Cant shapes a Viennese bend, but only the plan is judged.
            return _around_horizontal(context, entity).track(context).plan
        if entity.is_a(*vertical.KINDS, *cant.KINDS):
            track = _along_a_straight(context, entity).track(context)
            return track.curve(raised=readings.dialect == "geometry")
        return geometry.curve_of(context, entity)

    if entity.is_a(*vertical.KINDS, *cant.KINDS):
        return Subject(curve, max(ZERO, entity.number("StartDistAlong") * units.length))
    return Subject(curve)


def _unit(row: Row, column: str, factors: Mapping[str, str]) -> Real:
    name = row.get(column).lower() or next(iter(factors))
    if name not in factors:
        raise OracleError(f"{column} is {name!r}; use one of {', '.join(factors)}")
    return decimal(factors[name])


def _entity(kind: str, label: str, cells: Mapping[str, str]) -> Entity:
    entity = Entity(kind.upper(), label)
    for name in dict.fromkeys(column.partition(".")[0] for column in cells):
        prefix = f"{name}."
        inner = {c.removeprefix(prefix): cell for c, cell in cells.items() if c.startswith(prefix)}
        if inner:
            entity.values[name] = _entity(cells.get(name, ""), f"{label}.{name}", inner)
        elif name in _LISTS and not cells[name].startswith("!"):
            entity.values[name] = [_item(name, item.strip()) for item in cells[name].split("|")]
        else:
            entity.values[name] = _item(name, cells[name])
    return entity


def _item(name: str, text: str) -> Value:
    if text.startswith("!"):
        return spf.read_value(text[1:])
    if typed := re.fullmatch(r"(Ifc\w+)\((.*)\)", text, re.IGNORECASE):
        return Typed(typed[1].upper(), typed[2])
    if name.startswith("trim") and len(text.split()) == 1:
        return Typed("IFCPARAMETERVALUE", text)
    return text


def _made(kind: str, **values: Value) -> Entity:
    return Entity(kind.upper(), kind, {name.lower(): value for name, value in values.items()})


def _rail_head_distance(context: Context, *holders: Entity) -> Real:
    for holder in holders:
        if holder.has("RailHeadDistance"):
            return context.extent(holder, "RailHeadDistance")
    return decimal("1.5")


def _around_horizontal(context: Context, segment: Entity) -> Layout:
    if not segment.has("Cant"):
        return Layout([segment])
    ramp = _made(
        "IfcAlignmentCantSegment",
        StartDistAlong="0",
        HorizontalLength=segment.value("SegmentLength"),
        PredefinedType="VIENNESEBEND",
    )
    ramp.values.update(segment.child("Cant").values)
    return Layout([segment], (), [ramp], _rail_head_distance(context, ramp, segment))


def _along_a_straight(context: Context, segment: Entity) -> Layout:
    start = segment.number("StartDistAlong")
    end = mp.nstr(start + segment.number("HorizontalLength"), mp.dps)
    plan = [_made("IfcLineSegment2D", StartPoint="0 0", StartDirection="0", SegmentLength=end)]
    if segment.is_a(*vertical.KINDS):
        return Layout(plan, [segment])
    level = _made(
        "IfcAlignment2DVerSegLine",
        StartDistAlong="0",
        HorizontalLength=end,
        StartHeight="0",
        StartGradient="0",
    )
    cants = [segment]
    if start > 0 and context.readings.dialect != "legacy":
        lead_in = _made(
            "IfcAlignmentCantSegment",
            StartDistAlong="0",
            HorizontalLength=segment.value("StartDistAlong"),
            StartCantLeft=segment.value("StartCantLeft"),
            StartCantRight=segment.value("StartCantRight"),
            PredefinedType="CONSTANTCANT",
        )
        cants.insert(0, lead_in)
    return Layout(plan, [level], cants, _rail_head_distance(context, segment))
