"""Every SI prefix, and every way of naming a unit."""

from collections.abc import Iterator
from dataclasses import replace

from ..model import PREFIXES
from .case import DIALECTS, Case, Group
from .dialects import write
from .file import ANGLE, LENGTH, METRE, RADIAN, File, Unit

_PREFIXED = Group("si-prefix", "unit", "IfcSIUnit.Prefix")
_NAMED = Group("unit-name", "unit", "IfcConversionBasedUnit")
_DEGREE, _GON = "0.017453292519943295", "0.015707963267948967"
_SURVEY_FOOT = "0.3048006096012192"
_MILLIMETRE, _MILLIRADIAN = Unit(LENGTH, "MILLI", "1e-3"), Unit(ANGLE, "MILLI", "1e-3")
_FOOT, _IN_DEGREES = METRE.times("0.3048", "foot"), RADIAN.times(_DEGREE, "degree")
_YARD = _MILLIMETRE.times("25.4", "inch").times("12", "foot").times("3", "yard")

_BY_CASE = "A unit's name is compared with one spelling, letter case included."
_BY_LIST = "A unit is looked up by its name in a fixed list."
_BY_PART = "A unit is recognised by a part of its name, and not by its factor."
_BY_NAME = "The name gives the size, so a survey foot is taken for 0.3048 m."
_SUBTYPE = "IfcConversionBasedUnitWithOffset is not known as a conversion-based unit."
_CHAINED = "A chain of conversion-based units is not followed to its end."
_MEASURE = "The factor is read only if it has the measure type of its unit."
_BASE = "The prefix of the unit that a conversion refers to is dropped."
_NAMES = (
    ("upper-case-foot", "core", _BY_CASE, replace(_FOOT, name="FOOT")),
    ("capitalised-inch", "core", _BY_CASE, METRE.times("0.0254", "Inch")),
    ("upper-case-degree", "core", _BY_CASE, replace(_IN_DEGREES, name="DEGREE")),
    ("capitalised-degree", "core", _BY_CASE, replace(_IN_DEGREES, name="Degree")),
    ("yard", "edge", _BY_LIST, METRE.times("0.9144", "yard")),
    ("mile", "edge", _BY_LIST, METRE.times("1609.344", "mile")),
    ("foot-beyond-ascii", "edge", _BY_LIST, replace(_FOOT, name="Fu\\X2\\00DF\\X0\\")),
    ("foot-without-a-name", "edge", _BY_LIST, replace(_FOOT, name="")),
    ("arc-second", "edge", _BY_LIST, RADIAN.times("4.84813681109536e-6", "second")),
    ("survey-foot-named-foot", "edge", _BY_NAME, METRE.times(_SURVEY_FOOT, "foot")),
    ("metric-foot", "edge", _BY_PART, METRE.times("0.3", "metric foot")),
    ("half-metre", "edge", _BY_PART, METRE.times("0.5", "half metre")),
    ("centesimal-degree", "edge", _BY_PART, RADIAN.times(_GON, "centesimal degree")),
    ("foot-with-offset", "edge", _SUBTYPE, replace(_FOOT, has_offset=True)),
    ("degree-with-offset", "edge", _SUBTYPE, replace(_IN_DEGREES, has_offset=True)),
    ("yard-in-three-steps", "edge", _CHAINED, _YARD),
    ("turn-in-three-steps", "edge", _CHAINED, _IN_DEGREES.times("90", "right").times("4", "turn")),
    ("foot-as-a-ratio", "core", _MEASURE, replace(_FOOT, measure="IFCRATIOMEASURE")),
    ("degree-as-a-real", "edge", _MEASURE, replace(_IN_DEGREES, measure="IFCREAL")),
    ("foot-in-centimetres", "edge", _BASE, Unit(LENGTH, "CENTI", "1e-2").times("30.48", "foot")),
    ("degree-in-milliradians", "edge", _BASE, _MILLIRADIAN.times("17.453292519943295", "degree")),
)


def _file(dialect: str, unit: Unit) -> File:
    return write(File(dialect, unit) if unit.kind == LENGTH else File(dialect, angle=unit))


def _dialects(unit: Unit) -> tuple[str, ...]:
    """The geometry layer holds no angle."""
    return DIALECTS if unit.kind == LENGTH else ("legacy", "layout", "curve")


def _unassigned(file: File) -> list[str]:
    for unit in (_IN_DEGREES, _MILLIRADIAN, _FOOT, _MILLIMETRE):
        unit.write(file)
    return []


def _of_other_kinds(file: File) -> list[str]:
    kelvin = file.add("IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.)")
    value = "IFCTHERMODYNAMICTEMPERATUREMEASURE(0.5555555555555556)"
    factor = file.add(f"IFCMEASUREWITHUNIT({value},{kelvin})")
    exponents = file.add("IFCDIMENSIONALEXPONENTS(0,0,0,0,1,0,0)")
    fahrenheit = f"{exponents},.THERMODYNAMICTEMPERATUREUNIT.,'degree Fahrenheit',{factor},-459.67"
    return [
        file.add("IFCMONETARYUNIT('EUR')"),
        file.add(f"IFCCONVERSIONBASEDUNITWITHOFFSET({fahrenheit})"),
        file.add("IFCSIUNIT(*,.SOLIDANGLEUNIT.,.MILLI.,.STERADIAN.)"),
        file.add("IFCSIUNIT(*,.VOLUMEUNIT.,.DECI.,.CUBIC_METRE.)"),
    ]


def cases() -> Iterator[Case]:
    for kind, word in ((LENGTH, "metre"), (ANGLE, "radian")):
        for prefix, power in PREFIXES.items():
            unit, name = Unit(kind, prefix, f"1e{power}"), prefix.lower() + word
            level = "core" if name == "millimetre" else "edge" if abs(power) <= 6 else "extreme"
            catches = f"The prefix {prefix} of the {word} is ignored, or has the wrong size."
            is_everywhere = abs(power) <= 2 and kind == LENGTH or power == -1
            for dialect in _dialects(unit) if is_everywhere else ("layout",):
                yield _PREFIXED.written(name, level, catches, _file(dialect, unit))
    for index, (name, level, catches, unit) in enumerate(_NAMES):
        others = [dialect for dialect in _dialects(unit) if dialect != "layout"]
        for dialect in ("layout", others[index % len(others)]):
            yield _NAMED.written(name, level, catches, _file(dialect, unit))
    for name, catches, others_first in (
        ("unassigned-first", "The first unit in the file is used, assigned or not.", _unassigned),
        ("other-kinds-first", "A unit of another kind is taken for a length or an angle.",
         _of_other_kinds),
    ):  # fmt: skip
        for dialect in ("legacy", "layout", "curve"):
            file = write(File(dialect, other_units=others_first))
            yield _NAMED.written(name, "core", catches, file)
