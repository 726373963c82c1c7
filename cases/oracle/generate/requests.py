"""Distances asked in any order."""

from collections.abc import Iterator
from itertools import accumulate

from .case import Case, Group
from .dialects import product, write
from .file import File, listed
from .route import Route

_GROUP = Group("request-order", "joint", "IfcAlignment")
_CURVES = Group("request-order", "joint", "IfcBoundedCurve")
_ORDERS = (
    ("descending", "300 262 197 151 118 73 41",
     "The search for a distance's segment goes on from the last one and never back."),
    ("shuffled", "262 41 300 118 197 73 151 143",
     "The answers are sorted by distance, or the search steps back only once."),
    ("repeated", "73 73 197 300 73 197 197",
     "A distance that is asked again is answered only once."),
)  # fmt: skip


def cases() -> Iterator[Case]:
    catches = "Only the first distances of a long request are answered."
    at = " ".join(str(distance) for distance in range(0, 151, 2))
    file = write(File("layout"), Route(direction=1.25))
    yield _GROUP.converted("regular-stations", "edge", catches, "layout", file, at=at)
    for index, (name, at, catches) in enumerate(_ORDERS):
        # Each order has a curve of its own, since no two cases may have the same file.
        radius = 300 + 50 * index
        route = Route(
            [(50, 0), (60, radius), (60, radius), (60, 0), (70, 0)],
            [(60, 0.02), (70, -0.015), (60, -0.015), (110, 0.01)],
            [(20, 0), (30, 0), (60, 0.11), (60, 0.11), (60, 0), (70, 0)],
            direction=-0.4,
        )
        file = write(File("layout"), route)
        yield _GROUP.converted(f"{name}-with-cant", "core", catches, "layout legacy", file, at=at)
        file = write(File("layout"), Route(route.plan, route.profile))
        yield _GROUP.converted(name, "core", catches, "layout legacy geometry", file, at=at)
        file = File("curve")
        corners = enumerate(accumulate((0, 30, -25, 40 + index, -10, 35, -20)))
        points = listed(file.point(45 * n, y) for n, y in corners)
        product(file, f"IFCPOLYLINE({points})")
        yield _CURVES.converted(f"{name}-polyline", "core", catches, "curve", file, at=at)
        file = File("curve")
        product(file, f"IFCELLIPSE({file.axes(0, 0)},{70 + index}.,40.)")
        catches = f"Arc length is carried on from the last distance, when they are {name}."
        yield _CURVES.converted(f"{name}-ellipse", "core", catches, "curve", file, at=at)
