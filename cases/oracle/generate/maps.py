"""IfcMapConversion, IfcMapConversionScaled and IfcRigidOperation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .case import Case, Group
from .file import METRE, RADIAN, File, Unit, real
from .line import FOOT, LEVEL, MILLIMETRE, MOVED, TILTED, TURNED, UP, Line, new, post
from .placements import Axes, chain_of

_GROUP = Group("map", "placement", "IfcMapConversion", "map")
_PLAIN, _SCALED, _RIGID = "IFCMAPCONVERSION", "IFCMAPCONVERSIONSCALED", "IFCRIGIDOPERATION"
_SURVEY_FOOT = METRE.times("0.3048006096012192", "US survey foot")
#: A system whose own unit is that of the map: UTM 32N, Arizona East and Long Island.
_SYSTEMS = {METRE: "EPSG:25832", FOOT: "EPSG:2222", _SURVEY_FOOT: "EPSG:2263"}
_UNTURNED: Axes = ((300, -150, 12), (), ())


@dataclass(frozen=True)
class _Map:
    """A product in a project that lies on a map. The shift is in the unit of the map."""

    x_axis: Sequence[float] = ()
    scale: float | None = None
    factors: Sequence[float] = ()
    shift: Sequence[float | None] = (512345.678, 5412345.678, 310.5)
    entity: str = _PLAIN
    unit: Unit = METRE
    map_unit: Unit | None = METRE
    schema: str = ""
    chain: Sequence[Axes] = (TURNED,)

    def file(self) -> File:
        file = new("curve", self.unit, self.schema)
        return self.add_to(post(file, chain_of(file, self.chain)))

    def add_to(self, file: File) -> File:
        unit = self.map_unit.write(file) if self.map_unit else "$"
        name = _SYSTEMS.get(self.map_unit or self.unit, "Site grid")
        target = file.add(f"IFCPROJECTEDCRS('{name}',$,$,$,$,$,{unit})")
        numbers = [*self.shift]
        if self.entity != _RIGID:
            numbers += [*(self.x_axis or (None, None)), self.scale, *self.factors]
        values = ["$" if number is None else real(number) for number in numbers]
        if self.entity == _RIGID:
            values[:2] = [f"IFCLENGTHMEASURE({value})" for value in values[:2]]
        file.add(f"{self.entity}({file.context},{target},{','.join(values)})")
        return file


_TURN = _Map((0.8, 0.6), 1)
_IN_MILLIMETRES = replace(_TURN, scale=0.001, unit=MILLIMETRE)
_FACTORS = replace(_TURN, entity=_SCALED, factors=(0.9996, 0.9996, 1))
_SHIFT = _Map(entity=_RIGID)
_QUADRANT = "The angle is the arctangent of a quotient, which loses the quadrant."
_RELEASE = "The map conversion is read only in another release."
_SCALE = "Scale is ignored, inverted, applied to the shift, or applied on top of the units."

_FORMS: Sequence[tuple[str, str, str, _Map]] = (
    ("shift", "core", "The conversion is ignored, or an omitted Scale is taken for 0.", _Map()),
    ("unturned", "core", "XAxisAbscissa and XAxisOrdinate are exchanged.", _Map((1, 0), 1)),
    ("north-east", "core", "The turn is ignored, reversed, or applied after the shift.", _TURN),
    ("north-west", "core", _QUADRANT, _Map((-0.28, 0.96), 1)),
    ("south-west", "core", _QUADRANT, _Map((-0.8, -0.6), 1)),
    ("south-east", "core", "The angle is an arccosine, which loses its sign.",
     _Map((0.6, -0.8), 1)),
    ("north", "core", "An XAxisAbscissa of 0 is taken for a missing one, or divided by.",
     _Map((0, 1), 1)),
    ("west", "core", "An XAxisOrdinate of 0 is taken for no turn.", _Map((-1, 0), 1)),
    ("long-x-axis", "edge", "The direction of the x axis is not normalised.", _Map((120, -50), 1)),
    ("tiny-x-axis", "extreme", "A short direction is taken for none.", _Map((3e-20, 4e-20), 1)),
    ("turn-alone", "edge", "A conversion with no shift is skipped.",
     replace(_TURN, shift=(0, 0, 0))),
    ("negative-shift", "edge", "The sign of a shift is dropped.",
     replace(_TURN, shift=(-41234.567, -123456.789, -4.25))),
    ("zone-prefix", "edge", "The shift is applied in single precision.",
     replace(_TURN, shift=(32512345.678, 5412345.678, 310.5))),
    ("chained-and-tilted", "edge",
     "The conversion is applied before the placements, or to X alone.",
     replace(_TURN, chain=[MOVED, TILTED])),
    ("millimetres-on-metres", "core", _SCALE, _IN_MILLIMETRES),
    ("feet-on-metres", "core", _SCALE, replace(_TURN, scale=0.3048, unit=FOOT)),
    ("metres-on-feet", "edge", "MapUnit is taken for the metre.",
     replace(_TURN, scale=1 / 0.3048, map_unit=FOOT)),
    ("survey-feet", "core", "A survey foot of the map is taken for 0.3048 m.",
     replace(_TURN, unit=_SURVEY_FOOT, map_unit=_SURVEY_FOOT)),
    ("map-unit-omitted", "core", "An omitted MapUnit is the metre, and not the project's unit.",
     replace(_TURN, unit=FOOT, map_unit=None)),
    ("ifc4", "core", _RELEASE, replace(_IN_MILLIMETRES, schema="IFC4")),
    ("ifc4x2", "edge", _RELEASE, replace(_TURN, schema="IFC4X2")),
    ("ifc4x3-rc1", "edge", _RELEASE, replace(_TURN, schema="IFC4X3_RC1")),
    ("grid-factors", "core", "The factors are ignored, or FactorX is applied to the height.",
     _FACTORS),
    ("unequal-factors", "edge", "The factors are exchanged, or applied after the turn.",
     replace(_FACTORS, factors=(1.0004, 0.9992, 1.002), chain=[_UNTURNED])),
    ("factors-in-millimetres", "core", "The factors replace Scale.",
     replace(_FACTORS, scale=0.001, unit=MILLIMETRE)),
    ("factors-alone", "edge", "The factors are read only if Scale and the x axis are given.",
     replace(_FACTORS, x_axis=(), scale=None, unit=FOOT, map_unit=FOOT)),
    ("rigid", "core", "An IfcRigidOperation is not known as a coordinate operation.", _SHIFT),
    ("rigid-without-height", "edge", "An omitted Height is refused.",
     replace(_SHIFT, shift=(-41234.567, -123456.789, None))),
    ("rigid-in-millimetres", "edge", "The prefix of MapUnit is dropped.",
     replace(_SHIFT, shift=(512345678, 5412345678, 0), unit=MILLIMETRE, map_unit=MILLIMETRE)),
    ("rigid-in-feet", "edge", "The length unit is not applied to the shift.",
     replace(_SHIFT, shift=(712345.678, 912345.678, -12.5), unit=FOOT, map_unit=FOOT)),
    ("grid-scale", "U31", "Shows whether a grid scale factor in Scale applies to heights.",
     replace(_TURN, scale=0.9996, chain=[((300, -150, 500), (), ())])),
    ("scale-omitted-in-millimetres", "U31",
     "Shows what is done if the units differ and Scale is omitted.",
     replace(_IN_MILLIMETRES, scale=None)),
)  # fmt: skip

_INVALID: Sequence[tuple[str, str, str, _Map, int, str]] = (
    ("eastings-missing", "required-attribute", "no Eastings", _TURN, 2, "$"),
    ("height-missing", "required-attribute", "no OrthogonalHeight", _TURN, 4, "$"),
    ("northings-as-text", "attribute-type", "text for its Northings", _TURN, 3, "'5412345.678'"),
    ("target-missing", "required-attribute", "no TargetCRS", _TURN, 1, "$"),
    ("target-dangling", "dangling-reference", "a TargetCRS that is not there", _TURN, 1, "#999"),
    ("factor-missing", "required-attribute", "no FactorZ", _FACTORS, 10, "$"),
    ("rigid-coordinate-missing", "required-attribute", "no SecondCoordinate", _SHIFT, 3, "$"),
    ("rigid-length-and-angle", "attribute-type", "a length and an angle", _SHIFT, 3,
     "IFCPLANEANGLEMEASURE(0.85)"),
)  # fmt: skip


def _among_other_things() -> Iterator[tuple[str, str, str, File]]:
    file = _TURN.file()
    file.rewrite(file.context, 5, file.direction((0.6, 0.8)))
    yield "true-north", "core", "TrueNorth is applied on top of the conversion's turn.", file

    for name, dialect in (("on-a-line", "geometry"), ("legacy-on-a-line", "legacy")):
        line = Line(new(dialect), LEVEL, [] if dialect == "legacy" else [TURNED])
        file = _TURN.add_to(post(line.file, line.linear(line.expression(37, [3, 2.5]))))
        yield name, "core", "The conversion does not reach a product with a linear placement.", file

    file = _TURN.file()
    file.rewrite(file.context, 4, file.axes(100, 200, 5, z=UP, x=(0.96, 0.28, 0)))
    yield "world-moved", "U31", "Shows how a WorldCoordinateSystem that moves is applied.", file

    file = replace(_TURN, map_unit=RADIAN).file()
    yield "map-unit-is-an-angle", "attribute-type", "A MapUnit that is no length is accepted.", file

    file = _TURN.file()
    file.instances[file.last("IFCPROJECTEDCRS")] = "IFCGEOGRAPHICCRS('EPSG:4326',$,$,$,$,$)"
    yield "target-geographic", "attribute-type", "A map conversion to latitudes is accepted.", file

    file = _Map().add_to(_TURN.file())
    yield (
        "two-conversions",
        "inverse-cardinality",
        "A context with two conversions is accepted.",
        file,
    )


def cases() -> Iterator[Case]:
    for name, level, catches, form in _FORMS:
        yield _GROUP.single(name, level, catches, form.file())
    for name, level, catches, file in _among_other_things():
        yield _GROUP.single(name, level, catches, file)
    for name, rule, fault, form, position, value in _INVALID:
        file = form.file()
        file.rewrite(file.last(form.entity), position, value)
        yield _GROUP.single(name, rule, f"A coordinate operation with {fault} is accepted.", file)
