"""The course: a few whole alignments, for a person to import into a closed program.

Every segment is longer than `_INTERVAL`, so that a station report has a row in each. The number
in an id is in the name that users' reports hold, so it never changes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from .. import alignments, spf
from ..arithmetic import mp
from ..context import Context
from ..readings import Readings
from .case import ALIGNMENTS, Case, Group
from .course_curves import Pen, indexed
from .course_route import VariedRoute
from .dialects import write
from .file import METRE, RADIAN, File, real
from .line import FOOT, MILLIMETRE, MOVED, TURNED, UP, Line, Offsets, post
from .placements import Axes, chain_of
from .route import Route, repeated

_GROUP = Group("course", "structure", "IfcAlignment")
_INTERVAL = 100
_DEGREE = RADIAN.times("0.017453292519943295", "degree")
_SURVEY_FOOT = METRE.times("0.3048006096012192", "US survey foot")
_INCH = MILLIMETRE.times("25.4", "inch")

_MOTORWAY = VariedRoute(
    [(130, 0), (140, 900), (180, 900), (120, 450), (150, 450), (130, 0), (150, -700), (170, -700),
     (150, 0), (110, 0)],
    [(160, 0.05), (330, -0.045), (140, -0.045), (280, 0.04), (520, 0.04)],
    start=(512340.25, 5412870.5, 310.5), direction=0.5, has_parabolas=True,
)  # fmt: skip
_LOOP = Route(
    [(110, 0), (150, -45), (105, -45), (140, 0), (115, 0), (120, 160, 160)],
    [(125, -0.055), (190, 0.06), (115, 0.06), (200, -0.05), (110, -0.05)],
    start=(-240.5, 380.25, 5), direction=2.4,
)  # fmt: skip
_HIGHWAY = VariedRoute(
    [(170, 0), (220, -520, -520), (140, 0, 0), (130, 0), (125, 380), (165, 380), (125, 0)],
    [(135, -0.03), (240, 0.045), (150, 0.045), (270, -0.02), (160, -0.02)],
    start=(305210.75, 1265480.5, 142), direction=-2.1, has_parabolas=True, profile_start=120,
    kinks=[0, 0, 0.012],
)  # fmt: skip
#: Each step of a railway is a length, with the radius and the cant that are reached at its end.
_CURVES = ((1100, 0.11), (-900, -0.13), (1400, 0.09), (-750, -0.15), (600, 0.15))
_STEPS = [
    (120, 0, 0),
    *(step for end in _CURVES for step in ((150, *end), (110, *end), (140, 0, 0), (105, 0, 0))),
]


def _railway(curves: int, *transitions: str) -> VariedRoute:
    steps = _STEPS[: 1 + 4 * curves]
    rest = sum(step[0] for step in steps) - 620
    return VariedRoute(
        [(length, radius) for length, radius, _ in steps],
        [(380, 0.012), (240, -0.008), (rest, -0.008)],
        [(length, cant) for length, _, cant in steps],
        start=(2683456.75, 1247890.25, 408), direction=-0.7,
        transitions=[kind for kind in transitions for _ in "io"],
    )  # fmt: skip


_BENDS = ((110, 0), (105, 800), (120, 800), (105, 0), (110, 0), (105, -650), (105, -650), (105, 0))
_GRADES = ((320, 0.015), (112.5, -0.01), (320, -0.01), (112.5, 0.015))
_LONG = Route(repeated(_BENDS, 72), repeated(_GRADES, 36), start=(4100, -2600, 62), direction=3)
#: It begins level and along x, where the standard leaves no doubt about a post's offsets and axes.
_ACCESS = Route(
    [(120, 0), (210, 240, 240), (130, 0, 0), (160, -300, -300), (120, 0, 0)],
    [(300, 0), (140, 0.06), (300, 0.06)],
    start=(35, -20, 12),
    direction=0,
)
_SITE: Sequence[Axes] = (MOVED, TURNED, ((-7, 3, 1), UP, (0.96, -0.28, 0)))


def _stations(length: float) -> str:
    ends = [*range(0, int(length), _INTERVAL), mp.floor(length * 1000 + 1e-6) / 1000]
    return " ".join(dict.fromkeys(f"{float(distance):.10g}" for distance in ends))


def _alignment(name: str, catches: str, file: File, dialects: str = "", **cells: str) -> Case:
    """Without `dialects` the file is for its own alone, which the id then ends in."""
    model = spf.read(file.text("").encode())
    context = Context(model, model.units(), Readings(file.dialect))
    at = _stations(alignments.curve_of(context, model.instance(int(file.asked[1:]))).length)
    if dialects:
        return _GROUP.converted(name, "core", catches, dialects, file, at=at, **cells)
    return _GROUP.written(name, "core", catches, file, at=at, **cells)


def _designs() -> Iterator[Case]:
    catches = (
        "A clothoid, an arc or a vertical parabola is wrong on one side, or on a national grid."
    )
    yield _alignment("1-motorway", catches, write(File("layout"), _MOTORWAY), "layout legacy")
    catches = "A tight clothoid or a vertical arc is approximated, or millimetres are misread."
    file = write(File("layout", MILLIMETRE, _DEGREE), _LOOP)
    yield _alignment("2-loop-ramp", catches, file, "layout legacy geometry")
    catches = "Survey feet, degrees, an angle point or a profile that begins late are misread."
    file = write(File("layout", _SURVEY_FOOT, _DEGREE, other_units=_unassigned), _HIGHWAY)
    yield _alignment("3-highway", catches, file, "layout legacy geometry", doubt="U14")
    catches = "A transition or its cant ramp follows another law."
    route = _railway(5, "BLOSSCURVE", "COSINECURVE", "SINECURVE", "HELMERTCURVE", "VIENNESEBEND")
    file = write(File("layout"), route)
    for reference, instance in list(file.instances.items()):
        if instance.endswith(".CONSTANTCANT.)"):
            file.rewrite(reference, 5, "$")
            file.rewrite(reference, 7, "$")
    yield _alignment("4-fast-railway", catches, file, doubt="U8")
    for dialect, schema in (("layout", ""), ("legacy", "IFC4X3_RC1")):
        file = write(File(dialect, MILLIMETRE, schema=schema), _railway(2))
        yield _alignment("5-railway", "Cant is on the wrong rail, or in the wrong unit.", file)
    route = replace(_railway(3, "BLOSSCURVE", "COSINECURVE", "SINECURVE"), cant=())
    catches = "A transition follows another law, or a conversion-based unit is misread."
    yield _alignment(
        "6-metro", catches, write(File("layout", _INCH), route), "layout legacy geometry"
    )
    for dialect in ALIGNMENTS:
        file = write(File(dialect, shares=True), _LONG, nesting=lambda all: [[it] for it in all])
        file.renumber(count(len(file.instances), -1))
        catches = "Later segments are lost, or segments are taken in the order of their numbers."
        yield _alignment("7-long-road", catches, file)


def _unassigned(file: File) -> list[str]:
    MILLIMETRE.write(file)
    return []


def _post(line: Line, number: int, placement: str) -> str:
    product = post(line.file, placement).asked
    line.file.rewrite(product, 2, f"'Post-{number}'")
    line.file.asked = line.alignment
    return product


def _posts(line: Line, *places: tuple[int, float, Offsets], in_plan: str = ".T.") -> dict[int, str]:
    """Each is given by its number, distance and offsets."""
    return {
        number: _post(line, number, line.linear(line.expression(distance, offsets, in_plan)))
        for number, distance, offsets in places
    }


def _with_posts(alignment: Case, question: str, posts: dict[int, str]) -> Iterator[Case]:
    yield alignment
    group = replace(_GROUP, mistake="placement", clause="IfcLinearPlacement", question=question)
    catches = "A post's distance, offsets or parent placement, or the map conversion, is misread."
    same = {
        column: alignment.cells[column] for column in ("file", "bsi") if column in alignment.cells
    }
    for number, product in posts.items():
        dialect = alignment.cells["dialects"]
        yield group.row(f"post-{number}", "core", catches, dialect, curve=product, **same)


def _placed() -> Iterator[Case]:
    catches = "A chain of placements is not followed, or a station equation is ignored."
    line = Line(File("layout"), _ACCESS, _SITE, station=None)
    referents = [line.referent(0, 250), line.referent(390, 1000, 640)]
    line.file.nest(line.alignment, referents)
    line.file.asked = line.alignment
    alignment = _alignment("8-site-road", catches, line.file)
    yield alignment
    yield replace(_GROUP, mistake="parameter", clause="Pset_Stationing", question="station").row(
        "8-stations", "core", "The start station or the station equation is ignored.", "layout",
        file=alignment.cells["file"], curve=line.alignment, at="400 1100",
    )  # fmt: skip

    catches = "A chain of placements is not followed, or not in the file's unit."
    line = Line(File("geometry", FOOT), _ACCESS, _SITE)
    posts = _posts(line, (1, 230, [4.5, 2.5, 12]), (2, 650, [-6]))
    # This one stands on an arm, so that its foot shows the axes of the linear placement.
    turned = line.linear(line.expression(60, [3]), UP, (-0.6, 0.8, 0))
    posts[7] = _post(line, 7, line.file.local(line.file.axes(2.5, 0, 0), turned))
    yield from _with_posts(_alignment("8-site-road", catches, line.file), "placement", posts)
    file = File("legacy", FOOT)
    yield _alignment("8-site-road", catches, write(file, _ACCESS, chain_of(file, _SITE)))

    line = Line(File("legacy"), _ACCESS)
    posts = _posts(line, (3, 230, [4.5, 2.5])) | _posts(line, (4, 650, [-6]), in_plan=".F.")
    catches = "An arc that follows a straight without a transition is misplaced."
    yield from _with_posts(_alignment("9-access-road", catches, line.file), "placement", posts)

    catches = "The map conversion is turned, scaled or shifted wrongly."
    for name, number, unit, entity, values in (
        ("9-access-road", 5, MILLIMETRE, "IFCMAPCONVERSION", (-0.28, 0.96, 0.001)),
        ("10-access-road", 6, METRE, "IFCMAPCONVERSIONSCALED", (0.6, -0.8, 1, 0.9996, 0.9996, 1)),
    ):
        line = Line(File("geometry", unit), _ACCESS)
        file, posts = line.file, _posts(line, (number, 230, [-4.5]))
        target = file.add(f"IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,{METRE.write(file)})")
        numbers = ",".join(map(real, (512345.678, 5412345.678, 310.5, *values)))
        file.add(f"{entity}({file.context},{target},{numbers})")
        yield from _with_posts(_alignment(name, catches, file), "map", posts)


def _axis(name: str, catches: str, file: File, curve: str) -> Case:
    file.asked = curve
    file.contain(
        file.rooted("IFCALIGNMENT", f"$,{file.local(file.world)},$,{curve},$", "Alignment")
    )
    return _alignment(name, catches, file, "curve")


def _curves() -> Iterator[Case]:
    file = File("curve", schema="IFC4X1")
    pen = Pen(file, 1200, 850, 20).line(120).conic([150], 330, 75).polyline(110, backwards=True)
    pen.conic([60], 250, -200).polyline(115).conic([180], 40, 55, by_points=True)
    catches = (
        "The trims, the sense or the turn of a circle, or the sense of a segment, are misread."
    )
    yield _axis("1-ring-road", catches, file, pen.composite())

    file = File("curve", MILLIMETRE, _DEGREE, schema="IFC4X1")
    pen = Pen(file, -300, 140, 110).polyline(105).conic([140, 80], 20, 110).line(110)
    pen.conic([70, 120], 160, -125, by_points=True).conic([1300], 1, 5)
    catches = "The parameter or the axes of an ellipse, or trims in degrees, are misread."
    yield _axis("2-park-drive", catches, file, pen.composite())

    file = File("curve", FOOT, schema="IFC4X1")
    curve = indexed(file, 640, -210, [(130, 0), (150, 120), (110, 0), (170, -90), (120, 0)])
    yield _axis("3-cycle-path", "Arcs through three points are drawn as chords.", file, curve)

    file = File("curve", schema="IFC4X1")
    pen = Pen(file, 90, 45, -65, height=18).polyline(110).conic([130], 10, 60).polyline(105)
    pen.conic([95], 200, -80)
    catches = "A level axis loses its height, or the Axis of a circle is ignored."
    yield _axis("4-quay", catches, file, pen.composite())


def cases() -> Iterator[Case]:
    yield from _designs()
    yield from _placed()
    yield from _curves()
