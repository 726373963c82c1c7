"""IfcLinearPlacement in IFC 4.3 and in the legacy releases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..arithmetic import mp
from .case import Case, Group
from .file import METRE, File, Unit
from .line import (
    ARC,
    EAST,
    FOOT,
    GRADE,
    LEVEL,
    MILLIMETRE,
    MOVED,
    PLAN,
    TILTED,
    TURNED,
    UP,
    Line,
    Offsets,
    linear,
    new,
    point_on,
    polyline,
    post,
    present,
)
from .offset_curves import offset_curve
from .placements import Axes, chain_of
from .route import Route

_GROUP = Group("placement", "placement", "IfcLinearPlacement", "placement")
_POINT, _AXES = "IFCPOINTBYDISTANCEEXPRESSION", "IFCAXIS2PLACEMENTLINEAR"
_LINEAR, _DISTANCE, _ORIENTATION = (
    "IFCLINEARPLACEMENT",
    "IFCDISTANCEEXPRESSION",
    "IFCORIENTATIONEXPRESSION",
)
_RC1 = "IFC4X3_RC1"
_KINK = replace(PLAN, plan=[(40, 0), (60, 0)], kinks=[0.3])
_CREST = replace(LEVEL, profile=[(30, 0.06), (70, -0.02)])
_CANTED = replace(LEVEL, cant=[(100, 0.12)])
_CORNERS = ((120, 210), (152, 234), (152, 294))


@dataclass(frozen=True)
class _Post:
    """A product beside an alignment."""

    offsets: Offsets = ()
    route: Route = PLAN
    distance: float = 37
    z: Sequence[float] = ()
    other: Sequence[float] = ()
    chain: Sequence[Axes] = ()
    unit: Unit = METRE
    corners: Sequence[Sequence[float]] = ()
    station: float | None = 0
    #: Of a legacy file, with its AlongHorizontal.
    schema: str = ""
    in_plan: str = ".T."
    #: An entity, the position of an attribute in its last instance, and what stands there instead.
    edit: tuple[str, int, str] | None = None

    def line(self) -> Line:
        file = new("legacy" if self.schema else "geometry", self.unit, self.schema)
        return Line(file, self.route, self.chain, corners=self.corners, station=self.station)

    def placement(self, line: Line) -> str:
        expression = line.expression(self.distance, self.offsets, self.in_plan)
        return line.linear(expression, self.z, self.other)

    def file(self) -> File:
        line = self.line()
        file = post(line.file, self.placement(line))
        if self.edit:
            entity, position, value = self.edit
            value = value.format(world=file.world, origin=file.point(0, 0, 0), curve=line.curve,
                                 itself=file.last(entity))  # fmt: skip
            file.rewrite(file.last(entity), position, value)
        return file


_OLD = _Post(schema="IFC4X1")
_SIDE = "A positive OffsetLateral is taken to the right."
_UNITS = "The length unit is not applied to the distance or to an offset."
_LATER = "At a kink the tangent of the later segment is used."
_PARENT = "PlacementRelTo is ignored, or applied on top of the alignment's own placement."

_IN_4X3: Sequence[tuple[str, str, str, _Post]] = (
    ("on-the-line", "core", "The product is not turned to follow the curve.", _Post((), LEVEL)),
    ("left", "core", _SIDE, _Post([3], LEVEL)),
    ("right", "core", "The sign of OffsetLateral is dropped.", _Post([-4.5])),
    ("above", "core", "OffsetVertical is ignored, or taken for a height above datum.",
     _Post([None, 2.5], LEVEL)),
    ("below-a-plan", "core", "A placement on a 2D curve loses its height.", _Post([3, -1.25])),
    ("zero-offsets", "core", "An offset of 0 is treated differently from an omitted one.",
     _Post([0, 0, 0])),
    ("at-the-start", "core", "A DistanceAlong of 0 is taken for a missing one.",
     _Post([3], distance=0)),
    ("at-the-end", "core", "The closing segment, which has no length, gives no tangent.",
     _Post([3], ARC, 100)),
    ("inside-a-left-arc", "core",
     "The offset is square to the start of the segment, or to a chord.", _Post([3, 2.5], ARC, 63)),
    ("outside-a-right-arc", "core", "Left is taken for the side of the centre.",
     _Post([3], replace(PLAN, plan=[(40, 0), (60, -250, -250)]), 83)),
    ("outside-a-hairpin", "core",
     "The tangent is that of a chord, and a wide offset turns that into a position.",
     _Post([8], replace(PLAN, plan=[(15, 0), (61, -23, -23)]), 74)),
    ("on-a-clothoid", "core",
     "The point or the tangent is interpolated between the segment's ends.",
     _Post([-3], replace(PLAN, plan=[(100, 300)]), 71)),
    ("heading-south-west", "core",
     "The heading loses its quadrant, which exchanges left and right.",
     _Post([3], replace(PLAN, direction=mp.atan2(-4, -3)))),
    ("ahead", "edge", "OffsetLongitudinal is added to the distance, or ignored.",
     _Post([None, None, 12], ARC)),
    ("behind-and-beside", "edge", "The lateral offset is taken where the longitudinal one ends.",
     _Post([3, 2.5, -45], ARC)),
    ("on-a-grade", "core", "DistanceAlong is measured along the slope.", _Post((), GRADE, 83)),
    ("beside-a-grade", "core", "A lateral offset on a slope does not stay level.",
     _Post([-6], replace(LEVEL, profile=[(100, -0.06)]), 83)),
    ("on-a-crest", "core", "Distance in a vertical curve is measured along its arc.",
     _Post([3], _CREST, 71)),
    ("on-a-funicular", "edge", "The left normal is not normalised, and shrinks with the slope.",
     _Post([3], replace(LEVEL, profile=[(100, 0.75)]))),
    ("after-a-start-station", "core", "DistanceAlong is taken for a station.",
     _Post([3], station=20)),
    ("millimetres", "core", _UNITS, _Post([3, 2.5, 1.5], LEVEL, unit=MILLIMETRE)),
    ("feet", "core", _UNITS, _Post([-3, 2.5, 1.5], ARC, unit=FOOT)),
    ("national-grid", "core", "The placement is worked out in single precision.",
     _Post([3], replace(PLAN, start=(2683456.789, 1247890.123, 0)))),
    ("at-a-kink", "edge", _LATER, _Post([3], _KINK, 40)),
    ("at-a-rounded-kink", "edge",
     "A distance that rounding puts past a kink takes the later tangent.",
     _Post([3], _KINK, 40.0000000001)),
    ("just-after-a-kink", "edge",
     "The tangent is a difference quotient that reaches across a kink.", _Post([3], _KINK, 40.002)),
    ("at-a-break-of-grade", "edge", _LATER,
     _Post([None, 5], replace(LEVEL, profile=[(40, 0), (60, 0.08, 0.08)]), 40)),
    ("parent-moved", "core", _PARENT, _Post([3], chain=[MOVED])),
    ("parent-turned", "core", "The parent moves the origin, but does not turn the axes.",
     _Post([3, 2.5], chain=[TURNED])),
    ("parent-chained-in-millimetres", "core",
     "Only the nearest parent is applied, or without its unit.",
     _Post([3], chain=[MOVED, TURNED], unit=MILLIMETRE)),
    ("parent-tilted", "edge", "Offsets are applied after the parent, in the project's axes.",
     _Post([3, 2.5], chain=[TILTED])),
    ("parent-omitted", "core", "A placement without PlacementRelTo is refused.",
     _Post([3], edit=(_LINEAR, 0, "$"))),
    ("axis-alone", "core", "With an Axis and no RefDirection, X is (1, 0, 0) and not the tangent.",
     _Post([3], ARC, z=UP)),
    ("axes-turned", "core", "RefDirection is ignored, or the offsets are turned with it.",
     _Post([3, 2.5], EAST, z=UP, other=(-0.6, 0.8, 0))),
    ("axes-on-a-curve", "core", "Given axes move the point.",
     _Post([3, 2.5], ARC, z=UP, other=(0, -1, 0))),
    ("ref-direction-alone", "edge", "A RefDirection without an Axis is ignored or refused.",
     _Post((), EAST, other=(-1, 0, 0))),
    ("axis-leaning", "edge", "Axis is ignored, or the tangent is not made square to it.",
     _Post((), EAST, z=(2 / 7, 3 / 7, 6 / 7))),
    ("axes-long-and-slanted", "edge", "The axes are not normalised, or not made square.",
     _Post((), EAST, z=(0, 0, 2.5), other=(3, 4, 2))),
    ("on-a-polyline", "edge", "Distance on a polyline is taken for the number of a vertex.",
     _Post([3], distance=63, corners=_CORNERS)),
    ("at-a-polyline-corner", "edge", _LATER, _Post([3], distance=40, corners=_CORNERS)),
    ("beyond-the-centre", "extreme",
     "An offset greater than the radius is refused, or turns X round.", _Post([700], ARC)),
    ("thousand-kilometres-along", "extreme",
     "The tangent is a difference of two large coordinates.",
     _Post([250], replace(ARC, plan=[(1e6, 4e5, 4e5)]), 999999.125)),
    ("above-a-grade", "U22", "Shows whether OffsetVertical is plumb or square to the slope.",
     _Post([None, 5], GRADE)),
    ("ahead-on-a-grade", "U22", "Shows whether OffsetLongitudinal follows the slope.",
     _Post([None, None, 5], GRADE)),
    ("beside-a-canted-track", "U23", "Shows whether the offsets roll with the cant.",
     _Post([3, 1], _CANTED)),
    ("default-axis-on-a-grade", "U24", "Shows whether the default Axis is plumb.",
     _Post((), GRADE)),
    ("default-axis-under-cant", "U24", "Shows whether the default Axis rolls with the cant.",
     _Post((), replace(GRADE, cant=[(100, -0.12)]))),
    ("ref-direction-along-x", "U25", "Shows whether RefDirection (1, 0, 0) is x or the tangent.",
     _Post(z=UP, other=(1, 0, 0))),
    ("axis-up-on-a-grade", "U25", "Shows whether Axis (0, 0, 1) is plumb or square to the slope.",
     _Post((), GRADE, z=UP)),
    ("moved-without-a-parent", "U26", "Shows what stands in for an omitted PlacementRelTo.",
     _Post([3], chain=[TURNED], edit=(_LINEAR, 0, "$"))),
    ("before-the-start", "U27", "Shows what lies before the start of a curve.",
     _Post([3], distance=-10)),
    ("beyond-the-end", "U27", "Shows what lies beyond the end of a curve.", _Post([3], ARC, 110)),
    ("parameter-on-an-arc", "U27", "Shows whether a parameter on a composite curve is a length.",
     _Post([3], ARC, edit=(_POINT, 0, "IFCPARAMETERVALUE(0.25)"))),
    ("parameter-on-a-polyline", "U27",
     "Shows whether a parameter on a polyline counts its vertices.",
     _Post([3], corners=_CORNERS, edit=(_POINT, 0, "IFCPARAMETERVALUE(1.5)"))),
    ("on-a-sloping-polyline", "U16", "Shows whether distance on a 3D polyline is measured in plan.",
     _Post(corners=((120, 210, 35), (200, 270, 43)))),
    ("older-measure-type", "U21",
     "Shows whether the measure type of the releases before ADD2 is read.",
     _Post([3], edit=(_POINT, 0, "IFCNONNEGATIVELENGTHMEASURE(37.)"))),
)  # fmt: skip

_LEGACY: Sequence[tuple[str, str, str, _Post]] = (
    ("left", "core", _SIDE, replace(_OLD, offsets=[3, 0, 0], route=LEVEL)),
    ("right-of-an-arc", "core", "An alignment without a profile loses the placement's height.",
     replace(_OLD, offsets=[-3, -1.25], route=ARC)),
    ("at-the-start", "core", "A DistanceAlong of 0 is taken for a missing one.",
     replace(_OLD, offsets=[0], distance=0)),
    ("along-horizontal", "core", "AlongHorizontal true is measured along the slope.",
     replace(_OLD, route=GRADE, distance=83)),
    ("along-the-slope", "core", "AlongHorizontal false is measured in plan.",
     replace(_OLD, route=GRADE, distance=83, in_plan=".F.")),
    ("along-horizontal-omitted", "core", "An omitted AlongHorizontal is taken for true.",
     replace(_OLD, route=GRADE, distance=83, in_plan="$")),
    ("along-a-crest", "edge", "Length along the slope is worked out from one gradient.",
     replace(_OLD, offsets=[3], route=_CREST, distance=83, in_plan=".F.")),
    ("above-a-grade", "core", "OffsetVertical is square to the slope, as in IFC 4.3.",
     replace(_OLD, offsets=[None, 5], route=GRADE)),
    ("ahead", "edge", "OffsetLongitudinal is added to the distance, or ignored.",
     replace(_OLD, offsets=[3, None, 12], route=ARC)),
    ("at-a-kink", "edge", _LATER, replace(_OLD, offsets=[3], route=_KINK, distance=40)),
    ("millimetres", "core", _UNITS,
     replace(_OLD, offsets=[3, 2.5, -1.5], route=LEVEL, unit=MILLIMETRE,
             z=UP, other=(-0.6, 0.8, 0))),
    ("feet", "core", _UNITS,
     replace(_OLD, offsets=[3, 2.5, 1.5], route=ARC, unit=FOOT, z=UP, other=(0, 1, 0))),
    ("ifc4x2", "edge", "The attributes are read in the order of IFC4X1.",
     _Post([3, 2.5], distance=63, corners=_CORNERS, schema="IFC4X2", z=UP, other=(-1, 0, 0))),
    ("parent-turned", "core", _PARENT,
     _Post([3, 2.5], GRADE, chain=[TURNED], schema=_RC1, z=UP, other=(-0.6, 0.8, 0))),
    ("parent-omitted", "core",
     "Without PlacementRelTo the attributes are read one place too early.",
     _Post([3], schema=_RC1, edit=(_LINEAR, 0, "$"))),
    ("ahead-on-a-grade", "U22", "Shows whether OffsetLongitudinal follows the slope.",
     replace(_OLD, offsets=[None, None, 5], route=GRADE)),
    ("alignment-moved", "U26", "Shows whether the alignment's placement applies in IFC4X1.",
     replace(_OLD, offsets=[3], chain=[TURNED])),
    ("before-the-start", "U27", "Shows what lies before the start of a curve.",
     replace(_OLD, distance=-10)),
    ("default-orientation", "U28", "Shows the axes of a placement without an Orientation.",
     replace(_OLD, route=GRADE)),
    ("orientation", "U28", "Shows how LateralAxisDirection is read.",
     replace(_OLD, z=UP, other=(0, 1, 0))),
)  # fmt: skip

_BARE = _Post(corners=_CORNERS[:2])
_TURNED_OLD = replace(_OLD, z=UP, other=(0, 1, 0))
_REQUIRED, _TYPE = "required-attribute", "attribute-type"
_INVALID: Sequence[tuple[str, str, str, _Post, tuple[str, int, str] | None]] = (
    ("relative-placement-missing", _REQUIRED, "no RelativePlacement", _BARE, (_LINEAR, 1, "$")),
    ("relative-placement-not-linear", _TYPE, "an IfcAxis2Placement3D", _BARE,
     (_LINEAR, 1, "{world}")),
    ("parent-is-a-curve", _TYPE, "a curve for its parent", _BARE, (_LINEAR, 0, "{curve}")),
    ("parent-is-itself", "reference-cycle", "itself for its parent", _BARE,
     (_LINEAR, 0, "{itself}")),
    ("parent-dangling", "dangling-reference", "a parent that is not there", _BARE,
     (_LINEAR, 0, "#999")),
    ("attribute-too-many", "attribute-count", "a fourth attribute", _BARE, (_LINEAR, 3, "$")),
    ("location-cartesian", _TYPE, "a Cartesian point for its Location", _BARE,
     (_AXES, 0, "{origin}")),
    ("axes-parallel", "placement-axes", "parallel axes", replace(_BARE, z=UP, other=(0, 0, -2)),
     None),
    ("axis-zero", "zero-direction", "an Axis of no length", replace(_BARE, z=(0, 0, 0)), None),
    ("distance-missing", _REQUIRED, "no DistanceAlong", _BARE, (_POINT, 0, "$")),
    ("distance-is-an-angle", _TYPE, "an angle for its DistanceAlong", _BARE,
     (_POINT, 0, "IFCPLANEANGLEMEASURE(37.)")),
    ("offset-is-text", _TYPE, "text for an offset", _BARE, (_POINT, 1, "'3'")),
    ("basis-curve-missing", _REQUIRED, "no BasisCurve", _BARE, (_POINT, 4, "$")),
    ("basis-curve-is-a-point", _TYPE, "a point for its BasisCurve", _BARE, (_POINT, 4, "{origin}")),
    ("legacy-curve-missing", _REQUIRED, "no curve", _OLD, (_LINEAR, 0, "$")),
    ("legacy-distance-missing", _REQUIRED, "no Distance", _OLD, (_LINEAR, 1, "$")),
    ("legacy-distance-along-missing", _REQUIRED, "no DistanceAlong", _OLD, (_DISTANCE, 0, "$")),
    ("legacy-along-horizontal-unknown", _TYPE, "an unknown AlongHorizontal", _OLD,
     (_DISTANCE, 4, ".U.")),
    ("legacy-lateral-axis-missing", _REQUIRED, "no LateralAxisDirection", _TURNED_OLD,
     (_ORIENTATION, 0, "$")),
    ("legacy-vertical-axis-missing", _REQUIRED, "no VerticalAxisDirection", _TURNED_OLD,
     (_ORIENTATION, 1, "$")),
)  # fmt: skip


def _among_other_things() -> Iterator[tuple[str, str, str, File]]:
    line = _Post(route=LEVEL).line()
    line.curve = line.curves[0]
    catches = "A placement on the plan of an alignment takes the height of its profile."
    yield "on-the-footprint", "edge", catches, post(line.file, _Post([3, 2.5]).placement(line))

    line = _Post().line()
    axes = line.file.axes(2, 1, 0.5, z=UP, x=(0, 1, 0))
    placement = line.file.local(axes, _Post([3]).placement(line))
    catches = "A chain of local placements ends where it meets a linear one."
    yield "local-within-linear", "core", catches, post(line.file, placement)

    first = _Post(chain=[MOVED]).line()
    line = Line(first.file, ARC, [TURNED])
    catches = "The product is put on the first alignment of the file."
    yield "on-the-second-alignment", "core", catches, post(line.file, _Post([3]).placement(line))

    for name, base in (("stored-position", _Post()), ("legacy-stored-position", _OLD)):
        base = replace(base, offsets=[5, 2], distance=40, chain=[] if base.schema else [TURNED])
        file = base.file()
        stored = file.axes(149, 238, 2, z=UP, x=(0.8, 0.6, 0))
        file.rewrite(file.last(_LINEAR), 3 if base.schema else 2, stored)
        yield name, "core", "CartesianPosition is added to the place, or hides the parent.", file

    line = _Post().line()
    line.curve = offset_curve(line, [(0, [4])])
    catches = "A placement on an offset curve is put on that curve's basis."
    yield "on-an-offset-curve", "edge", catches, post(line.file, _Post([3]).placement(line))

    catches = "A layer or a style on a part of the placement stops the reader."
    yield "styled", "edge", catches, present(_Post([3]).file(), _POINT, _AXES)
    yield "legacy-styled", "edge", catches, present(_TURNED_OLD.file(), _DISTANCE, _ORIENTATION)

    file = new("curve")
    circle = file.add(f"IFCCIRCLE({file.axes(12, 21, x=(0.6, 0.8))},25.)")
    catches = "A length on a circle is taken for its angle."
    yield (
        "on-a-circle",
        "edge",
        catches,
        post(file, linear(file, "$", point_on(file, circle, 37, [3]))),
    )

    file = new("curve", schema="IFC4X3")
    point = point_on(file, polyline(file, _CORNERS), 63, [3])
    file.rewrite(point, 0, "IFCNONNEGATIVELENGTHMEASURE(63.)")
    catches = "A DistanceAlong is read only if it has the measure type of ADD2."
    yield "non-negative-measure", "edge", catches, post(file, linear(file, "$", point))

    line = _Post(chain=[MOVED]).line()
    line.placement = chain_of(line.file, [TURNED])
    catches = "Shows which applies if the parent is not the alignment's placement."
    yield "parent-of-its-own", "U26", catches, post(line.file, _Post([3]).placement(line))

    file = _BARE.file()
    inner = file.last(_LINEAR)
    file.rewrite(inner, 0, file.local(file.world, inner))
    yield (
        "parents-in-a-loop",
        "reference-cycle",
        "A loop of parents is accepted, or never ends.",
        file,
    )


def _subtype(entity: str, more: str, base: _Post) -> File:
    file = replace(base, schema=_RC1).file()
    if more == "cant":
        # The rails turn about the profile, so it does not matter whether the centre is raised.
        heights = ",".join(map(file.length, (10, 90, -0.06, -0.06, 0.06, 0.06)))
        segment = file.add(f"IFCALIGNMENT2DCANTSEGLINE($,$,$,{heights})")
        more = file.add(f"IFCALIGNMENT2DCANT(({segment}),{file.length(1.5)})")
        file.add(f"IFCLINEARAXISWITHINCLINATION({file.last('IFCALIGNMENTCURVE')},{more})")
    placement = file.last(_LINEAR)
    file.rewrite(placement, 5, more)
    file.instances[placement] = file.instances[placement].replace(_LINEAR, entity)
    return file


def _subtypes() -> Iterator[tuple[str, str, str, File]]:
    span, inclined = "IFCLINEARSPANPLACEMENT", "IFCLINEARPLACEMENTWITHINCLINATION"
    catches = "A span placement is refused, or put at the middle or the end of its span."
    yield "legacy-span", "edge", catches, _subtype(span, "20.", _Post([3], ARC))
    yield (
        "legacy-span-zero",
        "positive-measure",
        "A Span of 0 is accepted.",
        _subtype(span, "0.", _Post()),
    )
    catches = "A placement with inclination is refused, or leaves its directrix."
    yield "legacy-inclined", "edge", catches, _subtype(inclined, "cant", _Post((), LEVEL))
    catches = "Shows whether the offsets roll with the inclination."
    yield "legacy-beside-inclined", "U23", catches, _subtype(inclined, "cant", _Post([3], LEVEL))
    catches = "A placement with inclination and no Inclinating is accepted."
    yield "legacy-inclinating-missing", _REQUIRED, catches, _subtype(inclined, "$", _Post())


def cases() -> Iterator[Case]:
    for prefix, forms in (("", _IN_4X3), ("legacy-", _LEGACY)):
        for name, level, catches, form in forms:
            yield _GROUP.single(prefix + name, level, catches, form.file())
    for name, level, catches, file in (*_among_other_things(), *_subtypes()):
        yield _GROUP.single(name, level, catches, file)
    for name, rule, fault, form, edit in _INVALID:
        catches = f"A linear placement with {fault} is accepted."
        yield _GROUP.single(name, rule, catches, replace(form, edit=edit).file())
