"""IfcOffsetCurveByDistances."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .case import Case, Group
from .file import METRE, File, Unit, listed
from .line import (
    ARC,
    FOOT,
    GRADE,
    LEVEL,
    MILLIMETRE,
    PLAN,
    TURNED,
    Line,
    Offsets,
    new,
    polyline,
    present,
)
from .route import Route

_GROUP = Group("offset-curve", "placement", "IfcOffsetCurveByDistances")
_ENTITY = "IFCOFFSETCURVEBYDISTANCES"
#: Each is a distance with its offsets.
_Values = Sequence[tuple[float, Offsets]]
#: It turns back as far as it turned, so beyond the arcs a parallel is as long as the curve itself.
_REVERSE = replace(PLAN, plan=[(20, 0), (30, 100, 100), (30, -100, -100), (20, 0, 0)])
#: A clothoid and an arc, over a crest.
_CLIMB = replace(LEVEL, plan=[(60, 100), (40, 100, 100)], profile=[(30, 0.06), (70, -0.02)])
_CANTED = replace(ARC, profile=[(100, 0.06, -0.02)], cant=[(100, 0.12)])
_CORNERS = ((120, 210), (200, 270))
_SIDE = "A positive OffsetLateral is taken to the right."
_UNITS = "The length unit is not applied to the offsets."
_AT = "0 11 31 52 69 89"


def offset_curve(line: Line, values: _Values, tag: str = "$") -> str:
    points = listed(line.expression(distance, offsets) for distance, offsets in values)
    return line.file.add(f"{_ENTITY}({line.curve},{points},{tag})")


def _asked(line: Line, curve: str, *, as_alignment: bool = False) -> File:
    """The curve is the axis of an alignment of its own, which a legacy reader is asked about."""
    file = line.file
    alignment = line.add_alignment(curve, "$" if line.is_legacy else file.shape(("Axis", 3, curve)))
    file.asked = alignment if as_alignment or line.is_legacy else curve
    return file


def _file(
    values: _Values, route: Route = PLAN, unit: Unit = METRE, schema: str = "", tag: str = "$"
) -> File:
    file = new("legacy" if schema else "geometry", unit, schema)
    line = Line(file, route, corners=_CORNERS if schema == "IFC4X2" else ())
    return _asked(line, offset_curve(line, values, tag))


def _forms() -> Iterator[tuple[str, str, str, File, str]]:
    """Each with the distances to ask, unless those are the usual ones."""
    yield from (
        ("left", "core", _SIDE, _file([(0, [3]), (100, [3])], tag="'Kerb'"), ""),
        ("right-and-above", "core", "OffsetVertical is ignored, or the sign of OffsetLateral.",
         _file([(0, [-4.5, 0.25]), (100, [-4.5, 0.25])], LEVEL), ""),
        ("one-value", "core", "One value gives no curve, or one that starts at that value.",
         _file([(37, [3, -1])]), ""),
        ("values-short-of-the-ends", "core",
         "The curve runs only from the first value to the last.",
         _file([(30, [3]), (50, [3]), (60, [3])]), ""),
        ("slight-taper", "core", "Only the first value is used.",
         _file([(0, [3]), (100, [3.012])]), _AT),
        ("round-a-reverse-curve", "core", "The values are joined by a chord.",
         _file([(0, [3]), (100, [3])], _REVERSE), "0 11 19 83 91 100"),
        ("millimetres", "core", _UNITS, _file([(0, [3, 0.25])], unit=MILLIMETRE), ""),
        ("feet", "core", _UNITS, _file([(0, [3, 0.25])], unit=FOOT), ""),
        ("far-away", "extreme", "The offset is applied in single precision.",
         _file([(0, [123456.789])]), ""),
        ("legacy-left", "core", _SIDE, _file([(0, [3]), (100, [3])], schema="IFC4X1"), ""),
        ("legacy-millimetres", "core", _UNITS,
         _file([(37, [-4.5, 0.25])], LEVEL, MILLIMETRE, "IFC4X3_RC1"), ""),
        ("legacy-ifc4x2", "edge", "A polyline is refused as the basis curve.",
         _file([(0, [3])], schema="IFC4X2"), ""),
        ("legacy-above-a-grade", "core", "OffsetVertical is square to the slope, as in IFC 4.3.",
         _file([(0, [3, 5])], GRADE, schema="IFC4X1"), "0"),
        ("above-a-grade", "U22", "Shows whether OffsetVertical is plumb or square to the slope.",
         _file([(0, [3, 5])], GRADE), "0"),
        ("inside-an-arc", "U32", "Shows whether distance is that of the basis curve.",
         _file([(0, [5])], ARC), _AT),
        ("widening-on-an-arc", "U32", "Shows whether the offsets or the points are interpolated.",
         _file([(0, [3]), (100, [8])], ARC), _AT),
        ("over-a-crest", "U32", "Shows whether the curve keeps the heights of its basis curve.",
         _file([(0, [3]), (100, [8])], _CLIMB), _AT),
        ("legacy-rising", "U32", "Shows whether a plumb offset changes linearly.",
         _file([(20, [3, 0.5]), (80, [3, 2])], _CLIMB, schema="IFC4X1"), _AT),
        ("beside-a-canted-track", "U23", "Shows whether the offset rolls with the cant.",
         _file([(0, [3])], _CANTED), "0"),
        ("lay-by", "U32", "Shows how the curve runs between and beyond values that differ.",
         _file([(20, [3, 0]), (40, [6, -0.5]), (60, [6, -0.5]), (80, [3, 0])]), _AT),
        ("longitudinal", "U32", "Shows whether OffsetLongitudinal is applied.",
         _file([(0, [3, None, 2])]), _AT),
        ("values-out-of-order", "U32", "Shows whether values that are out of order are sorted.",
         _file([(100, [6]), (0, [3])]), _AT),
    )  # fmt: skip

    line = Line(new("geometry"), PLAN, [TURNED])
    file = _asked(line, offset_curve(line, [(0, [3])]), as_alignment=True)
    catches = "An alignment that is only an offset curve is refused, or is not placed."
    yield "as-an-alignment", "core", catches, file, ""

    line = Line(new("geometry"), PLAN)
    line.curve = offset_curve(line, [(0, [3, 1])])
    file = _asked(line, offset_curve(line, [(0, [-7.5, 0.5])]))
    yield "of-an-offset-curve", "edge", "Only the outer offset is applied.", file, ""

    line = Line(new("geometry"), _CLIMB)
    line.curve = offset_curve(line, [(0, [3]), (100, [6])])
    file = _asked(line, offset_curve(line, [(0, [-7.5])]))
    catches = "Shows whether an offset is square to the offset curve that it is measured from."
    yield "of-a-widening", "U32", catches, file, _AT

    catches = "A layer or a style on the curve stops the reader."
    yield "styled", "edge", catches, present(_file([(0, [3])]), _ENTITY), ""

    file = _file([(0, [3])])
    file.rewrite(file.last("IFCPOINTBYDISTANCEEXPRESSION"), 4, polyline(file, _CORNERS))
    catches = "Shows whether a value that names another curve is accepted."
    yield "value-on-another-curve", "U32", catches, file, _AT


def cases() -> Iterator[Case]:
    for name, level, catches, file, at in _forms():
        yield _GROUP.single(name, level, catches, file, at=at)
    for name, rule, fault, position, value in (
        ("basis-curve-missing", "required-attribute", "no BasisCurve", 0, "$"),
        ("basis-curve-is-itself", "reference-cycle", "itself for its BasisCurve", 0, "{itself}"),
        ("no-values", "list-size", "an empty list of OffsetValues", 1, "()"),
        ("value-is-cartesian", "attribute-type", "a Cartesian point for a value", 1, "({point})"),
    ):
        line = Line(new("geometry"), corners=_CORNERS)
        curve = offset_curve(line, [(0, [3])])
        file = _asked(line, curve)
        file.rewrite(curve, position, value.format(itself=curve, point=file.point(0, 0, 0)))
        yield _GROUP.single(name, rule, f"An offset curve with {fault} is accepted.", file)
