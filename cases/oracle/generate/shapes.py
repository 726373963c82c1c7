"""Every transition by side, by tightening or easing, and by reversal, in plan and in cant."""

from collections.abc import Iterator

from .case import Case, Group
from .dialects import write
from .file import File
from .route import Route, rails

#: How sharp the curve is at each end; positive to the left.
_SHAPES = {
    "entry-left": (0, 2), "entry-right": (0, -2), "exit-left": (2, 0), "exit-right": (-2, 0),
    "tightening-left": (1, 2), "tightening-right": (-1, -2),
    "easing-left": (2, 1), "easing-right": (-2, -1),
    "reversing-to-left": (-1, 2), "reversing-to-right": (1, -2),
}  # fmt: skip
#: A walk that takes in each of the shapes.
_WALK = (0, 2, 1, 2, 0, -2, -1, -2, 0, 1, -2, -1, 2, 2)
_LAWS = {
    "bloss": "BLOSSCURVE",
    "cosine": "COSINECURVE",
    "sine": "SINECURVE",
    "helmert": "HELMERTCURVE",
    "viennese": "VIENNESEBEND",
}
_PLAN = Group("plan-shape", "sign", "IfcAlignmentHorizontalSegment")
_CANT = Group("cant-shape", "sign", "IfcAlignmentCantSegment")
_PROFILE = Group("profile-shape", "sign", "IfcAlignmentVerticalSegment")


def _cant(law: str, sharpness: int) -> float:
    """A Viennese bend has so little that the readings of U8 agree."""
    heights = (0, 0.012, 0.02) if law == "viennese" else (0, 0.055, 0.14)
    return heights[sharpness] if sharpness >= 0 else -heights[-sharpness]


def _ramp(law: str, ends: tuple[int, int], prefix: str = "") -> dict[str, float]:
    return {
        f"{prefix}{end}Cant{side}": height
        for end, sharpness in zip(("Start", "End"), ends, strict=True)
        for side, height in zip(("Left", "Right"), rails(_cant(law, sharpness)), strict=True)
    }


def _plan(law: str, item: str) -> Iterator[Case]:
    for shape, ends in _SHAPES.items():
        first, last = ((0, 900, 360, -360, -900)[sharpness] for sharpness in ends)
        cells: dict[str, object] = {"PredefinedType": item, "SegmentLength": 90}
        cells |= {"StartPoint": "140 -60", "StartDirection": 0.75}
        cells |= {"StartRadiusOfCurvature": first, "EndRadiusOfCurvature": last}
        dialects = "layout legacy geometry"
        if law == "helmert":
            cells["open_in"] = "legacy:U6"
        if law == "viennese":
            dialects = "layout geometry"
            cells |= {"GravityCenterLineHeight": 1.8, **_ramp(law, ends, "Cant.")}
        catches = f"A {item} segment is wrong in the shape {shape}."
        yield _PLAN.row(f"{law}-{shape}", "core", catches, dialects, entity=_PLAN.clause, **cells)


def _cants(law: str, item: str) -> Iterator[Case]:
    for shape, ends in _SHAPES.items():
        cells = {"PredefinedType": item, "StartDistAlong": 30, "HorizontalLength": 90}
        dialects = "layout legacy" if law == "linear" else "layout"
        catches = f"A {item} cant ramp is wrong in the shape {shape}."
        cells |= {"entity": _CANT.clause, **_ramp(law, ends)}
        yield _CANT.row(f"{law}-{shape}", "core", catches, dialects, **cells)
    # In the other dialects these ramps are open, so one file of each is enough.
    length = 50 * len(_WALK)
    steps = [(50, _cant(law, sharpness)) for sharpness in _WALK]
    route = Route([(length, 0)], [(length, 0)], steps, cant_law=item)
    has_legacy = law != "viennese"
    yield _CANT.converted(
        f"{law}-every-shape",
        "core",
        f"A {item} cant ramp depends on the one before it.",
        "layout legacy geometry" if has_legacy else "layout geometry",
        write(File("layout"), route),
        open_in="legacy:U10 geometry:U15" if has_legacy and law != "linear" else "geometry:U15",
        at=" ".join(str(distance + 17) for distance in range(50, length, 50)),
    )


def _profiles() -> Iterator[Case]:
    """The hand-written tables have the curves that start level, or keep or change their sense."""
    for name, gradient, radius in (("crest", 0.04, -3000), ("sag", -0.04, 3000)):
        cells = {"entity": _PROFILE.clause, "PredefinedType": "PARABOLICARC", "StartDistAlong": 0}
        cells |= {"HorizontalLength": 120, "StartHeight": 64, "RadiusOfCurvature": radius}
        cells |= {"StartGradient": gradient, "EndGradient": 0}
        catches = f"A {name} parabola that ends level is taken to have no end gradient."
        dialects = "layout legacy geometry"
        yield _PROFILE.row(f"parabola-{name}-to-level", "core", catches, dialects, **cells)


def cases() -> Iterator[Case]:
    for law, item in {"clothoid": "CLOTHOID", **_LAWS}.items():
        yield from _plan(law, item)
    for law, item in {"linear": "LINEARTRANSITION", **_LAWS}.items():
        yield from _cants(law, item)
    yield from _profiles()
