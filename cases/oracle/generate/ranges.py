"""Real heights and coordinates, and the ends of the core ranges of cases/levels.json."""

from collections.abc import Iterator

from .case import Case, Group
from .dialects import product, write
from .file import File
from .route import Route

_GROUP = Group("range", "range", "IfcAlignment")
_CURVES = Group("range", "range", "IfcTrimmedCurve")
_EVERYWHERE = "layout legacy geometry"
_FAR = "Coordinates lose their sign or their last digits far from the origin."
_HIGH = "A height is clamped, or loses its sign or its last digits."
_STARTS = (
    ("north-east", "core", _FAR, (1653210.987, 8190345.678, 42)),
    ("north-west", "core", _FAR, (-2345678.912, 5456789.123, 42)),
    ("south-west", "core", _FAR, (-743210.987, -1043987.654, 42)),
    ("south-east", "core", _FAR, (87654.321, -3754321.987, 42)),
    ("zone-prefix", "edge", _FAR, (32512345.678, 5812345.678, 42)),
    ("zone-prefix-60", "edge", _FAR, (60412345.678, 7112345.678, 42)),
    ("through-sea-level", "core", _HIGH, (120, 210, -0.9)),
    ("polder", "core", _HIGH, (120, 210, -3.9)),
    ("upland", "core", _HIGH, (120, 210, 871.234)),
    ("dead-sea", "edge", _HIGH, (120, 210, -412.345)),
    ("deep-mine", "edge", _HIGH, (120, 210, -2345.678)),
    ("high-pass", "edge", _HIGH, (120, 210, 5068.123)),
)
_SHORT = "A short segment is dropped, or a sharp curve is cut."
_LONG = "A long or gentle curve is taken for a straight, or is followed in too few steps."
_ROUTES = (
    ("forest-road", _SHORT, Route(
        [(12, 0), (0.03, 0), (8, 10), (24, 10), (8, 0), (7.97, 0)],
        [(20, 0.11), (0.003, 0.11), (20, -0.09), (19.997, -0.09)],
    )),
    ("high-speed-line", _LONG, Route(
        [(3500, 0), (400, 25000), (3000, 25000), (400, 0), (3700, 0), (3000, 0)],
        [(2900, 0.004), (1500, -0.006), (2900, -0.006), (2900, 0.01), (2900, 0.01), (900, 0.01)],
    )),
    ("loop", "A direction is not carried across the half turn at which it is wrapped.", Route(
        [(20, 0), (30, 60), (130, 60), (130, 60), (30, 0), (20, 0)], [(360, 0.04)], direction=2.5
    )),
)  # fmt: skip


def cases() -> Iterator[Case]:
    for name, level, catches, start in _STARTS:
        file = write(File("layout"), Route(start=start))
        yield _GROUP.converted(name, level, catches, _EVERYWHERE, file)
    for name, catches, route in _ROUTES:
        yield _GROUP.converted(name, "core", catches, _EVERYWHERE, write(File("layout"), route))
    route = Route(
        [(45000, 0), (500, 9000), (2000, 9000), (500, 0), (48000, 0), (24000, 0), (500, -7000)],
        [(40000, 0.001), (40000, 0.001), (39000, 0.001), (1500, -0.004)],
    )
    catches = "A distance loses its last digits beyond 100 km."
    yield _GROUP.converted("trunk-line", "edge", catches, _EVERYWHERE, write(File("layout"), route))
    for name, radius, sweep in (("fillet", 0.3, 1.5), ("main-line-arc", 25000, 0.5)):
        file = File("curve")
        circle = file.add(f"IFCCIRCLE({file.axes(0, 0)},{file.length(radius)})")
        trims = f"(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({sweep}))"
        product(file, f"IFCTRIMMEDCURVE({circle},{trims},.T.,.PARAMETER.)")
        catches = "The steps along an arc do not suit its radius."
        yield _CURVES.converted(name, "core", catches, "curve", file)
    cant = [(0.003, 0), (100, 0.16), (2899.997, 0.16)]
    route = Route([(3000, 0)], [(3000, 0)], cant, rail_head_distance=1.435)
    catches = "A very short or very long cant segment is dropped."
    yield _GROUP.converted("cant-lengths", "core", catches, "layout", write(File("layout"), route))
