"""Referents, start stations and station equations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .case import Case, Group
from .file import METRE, File, Unit
from .line import ARC, FOOT, GRADE, MILLIMETRE, PLAN, TURNED, Line, Offsets, new
from .placements import Axes
from .route import Route

_GROUP = Group("station", "parameter", "Pset_Stationing", "station")
_OTHER_KINDS = (
    "BOUNDARY", "INTERSECTION", "KILOPOINT", "LANDMARK", "MILEPOINT", "POSITION",
    "SUPERELEVATIONEVENT", "WIDTHEVENT", "NOTDEFINED",
)  # fmt: skip


@dataclass(frozen=True)
class _At:
    """A referent."""

    distance: float
    station: float | None = None
    incoming: float | None = None
    increasing: bool | None = None
    kind: str = ".STATION."
    name: str = ""
    offsets: Offsets = ()

    def write(self, line: Line) -> str:
        return line.referent(self.distance, self.station, self.incoming, increasing=self.increasing,
                             kind=self.kind, name=self.name, offsets=self.offsets)  # fmt: skip


def _file(
    *referents: _At,
    route: Route = PLAN,
    unit: Unit = METRE,
    chain: Sequence[Axes] = (),
    nests: Sequence[slice] = (slice(None),),
    file: File | None = None,
) -> File:
    """`nests` says which of the referents each IfcRelNests holds."""
    line = Line(file or new("layout", unit), route, chain, station=None)
    written = [referent.write(line) for referent in referents]
    for part in nests if written else ():
        line.file.nest(line.alignment, written[part])
    line.file.asked = line.alignment
    return line.file


def _of_every_kind() -> File:
    file = _file(_START)
    alignment, placement = file.asked, file.last("IFCLINEARPLACEMENT")
    values = [f"$,{placement},$,.{kind}." for kind in _OTHER_KINDS]
    values += [f"'Gate',{placement},$,.USERDEFINED.", f"$,{placement},$,$"]
    file.nest(alignment, [file.rooted("IFCREFERENT", it, "9+000") for it in values])
    return file


def _legacy(*restarts: tuple[float, float], start: str = "$", schema: str = "") -> File:
    file = _file(*(_At(distance) for distance, _ in restarts), file=new("legacy", schema=schema))
    referents = [name for name, it in file.instances.items() if it.startswith("IFCREFERENT(")]
    for referent, (_, station) in zip(referents, restarts, strict=True):
        file.rewrite(referent, 8, file.length(station))
    file.rewrite(file.last("IFCALIGNMENT2DHORIZONTAL"), 0, start)
    return file


def _broken(entity: str, position: int, value: str) -> File:
    file = _file(_START)
    file.rewrite(file.last(entity), position, value)
    return file


_START, _GAP, _OVERLAP = _At(0, 1200), _At(40, 1300, 1240), _At(40, 1225, 1240)
_FALLING = _At(0, 1200, increasing=False)
_PLAIN, _AROUND_THE_GAP = "1200 1237 1283.5", "1211 1239 1301 1352"
_UNMARKED = ("referent-not-nested", "no-referent")
_UNITS = "The length unit is not applied to a station, or to a referent's distance."
_ORDER = "The referents are taken in the order of their list, not of their distances."


def _forms() -> Sequence[tuple[str, str, str, File, str]]:
    return (
        ("from-zero", "core", "A Station of 0 is taken for a missing one.", _file(_At(0, 0)),
         "0 37 100"),
        ("start", "core", "The start station is ignored, or added.", _file(_START, route=ARC),
         _PLAIN),
        ("negative-start", "core", "The sign of a station is dropped.", _file(_At(0, -53.1)),
         "-53.1 -20 0 31"),
        ("on-a-grade", "core", "Stations are measured along the slope.", _file(_START, route=GRADE),
         _PLAIN),
        ("alignment-turned", "core", "The alignment's placement is ignored, or applied twice.",
         _file(_START, chain=[TURNED]), _PLAIN),
        ("marks", "core", "A station counts from the last referent, or from a mark's offset place.",
         _file(_START, _At(50, 1250, offsets=[4, 1])), "1211 1250 1283.5"),
        ("marks-out-of-order", "core", _ORDER, _file(_At(50, 1250), _START), "1211 1283.5"),
        ("referents-without-stations", "core", "A referent's Name or type is taken for a station.",
         _of_every_kind(), _PLAIN),
        ("first-referent-later", "edge", "The first referent is taken to stand at the start.",
         _file(_At(30, 1230)), "1200 1211 1283.5"),
        ("gap", "core", "A station equation is ignored.", _file(_START, _GAP), _AROUND_THE_GAP),
        ("within-a-gap", "core", "A station that an equation skips is given a place.",
         _file(_START, _GAP), "1239 1240.5 1270 1299.5 1301"),
        ("at-an-equation", "edge", "Only one of the two stations of an equation is found.",
         _file(_START, _GAP), "1240 1300"),
        ("around-an-overlap", "core", "An equation that steps back is ignored, or taken forwards.",
         _file(_START, _OVERLAP), "1211 1224 1241 1280"),
        ("restart-below", "edge", "The search assumes that a later run has higher stations.",
         _file(_START, _At(40, 0, 1240)), "17 55 1211 1239"),
        ("two-equations-out-of-order", "core", _ORDER,
         _file(_At(70, 2000, 1330), _START, _GAP), "1211 1317 1500 2021"),
        ("equation-nested-apart", "core", "Only one IfcRelNests of referents is read.",
         _file(_START, _GAP, nests=[slice(1), slice(1, 2)]), _AROUND_THE_GAP),
        ("equation-on-a-marker", "edge", "Only a referent of the type STATION can be an equation.",
         _file(_START, _At(40, 1300, 1240, kind=".REFERENCEMARKER.")), _AROUND_THE_GAP),
        ("rising-as-stated", "core", "Any HasIncreasingStation is taken for false.",
         _file(_At(0, 1200, increasing=True)), _PLAIN),
        ("falling", "edge", "HasIncreasingStation is ignored.", _file(_FALLING),
         "1200 1163 1116.5"),
        ("falling-with-a-gap", "edge", "With falling stations a gap is taken for an overlap.",
         _file(_FALLING, _At(40, 1100, 1160, False)), "1189 1130 1099 1048"),
        ("rising-then-falling", "edge", "The first referent gives the direction for all.",
         _file(_START, _At(40, 900, 1240, False)), "1211 899 848"),
        ("millimetres", "core", _UNITS, _file(_START, _GAP, unit=MILLIMETRE), _AROUND_THE_GAP),
        ("feet", "core", _UNITS, _file(_START, _GAP, unit=FOOT), _AROUND_THE_GAP),
        ("second-alignment", "core", "The referents of another alignment are used.",
         _file(_START, route=ARC, file=_file(_At(0, 1190))), _PLAIN),
        ("million-kilometres", "extreme",
         "Stations are held in single precision, or compared relatively.",
         _file(_At(0, 1e9), _At(40, 1e9 + 40.5, 1e9 + 40)),
         "1000000011.125 1000000040.25 1000000083.5"),
        ("within-an-overlap", "U30", "Shows which place is given for a station that occurs twice.",
         _file(_START, _OVERLAP), "1230"),
        ("jump-without-incoming-station", "U29", "Shows whether a jump needs an IncomingStation.",
         _file(_START, _At(40, 1250)), "1211 1283.5"),
        ("direction-not-repeated", "U29", "Shows whether falling stations go on past an equation.",
         _file(_FALLING, _At(40, 500, 1160)), "1189 480 520"),
        ("referent-not-nested", "U29", "Shows whether a referent counts that is not nested.",
         _file(_At(0, 20), nests=()), "37 83.5"),
        ("no-referent", "U29", "Shows whether stations are distances where there is no referent.",
         _file(), "37 83.5"),
        ("legacy-restart-distance", "U29", "Shows whether RestartDistance is an equation.",
         _legacy((0, 0), (40, 50)), "17 83.5"),
        ("legacy-restart-at-the-start", "U29", "Shows whether RestartDistance is a start station.",
         _legacy((0, 20), schema="IFC4X3_RC1"), "37 83.5"),
        ("legacy-start-dist-along", "U29", "Shows whether StartDistAlong is the start station.",
         _legacy(start="20."), "37 83.5"),
        ("referent-without-placement", "missing-placement",
         "A referent that stands nowhere is accepted.", _broken("IFCREFERENT", 5, "$"), "1237"),
        ("referent-type-unknown", "attribute-type", "A type that no referent can have is accepted.",
         _broken("IFCREFERENT", 7, ".CHAINAGE."), "1237"),
        ("referent-without-distance", "required-attribute",
         "A referent with no DistanceAlong is accepted.",
         _broken("IFCPOINTBYDISTANCEEXPRESSION", 0, "$"), "1237"),
    )  # fmt: skip


def cases() -> Iterator[Case]:
    for name, level, catches, file, at in _forms():
        cells = {"bsi": "ALB010: the missing referent is the case"} if name in _UNMARKED else {}
        yield _GROUP.single(name, level, catches, file, at=at, **cells)
