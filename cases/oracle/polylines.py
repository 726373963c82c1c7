"""IfcPolyline and IfcIndexedPolyCurve."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .arithmetic import NOISE, ONE, ZERO, Real, mp
from .context import Context
from .frames import Frame, Vector, Z, along, cross, dot, minus, norm, spatial, unit
from .model import Entity, Typed, numbers_in
from .planar import Circle, Piece
from .readings import REJECT
from .samples import Curve, Sample, chain

KINDS = ("IfcPolyline", "IfcIndexedPolyCurve")


def straight(start: Vector, end: Vector) -> Curve:
    chord = minus(end, start)

    def at(distance: Real) -> Sample:
        return Sample(along(start, distance, unit(chord)), unit(chord), ZERO)

    return Curve(norm(chord), at)


def curve_of(context: Context, curve: Entity) -> Curve:
    points = points_of(context, curve)
    if curve.is_a("IfcPolyline") and points[0] == points[-1]:
        first, *_, last = curve.items("Points")
        if not isinstance(first, Entity) or first is not last:
            context.readings.choose("U21", "accept", REJECT)
    if not curve.has("Segments"):
        return _through(points)
    parts = []
    for segment in curve.items("Segments"):
        indices = [int(index) for index in numbers_in(segment)]
        if not isinstance(segment, Typed) or not all(1 <= i <= len(points) for i in indices):
            raise curve.error("Segments needs IfcLineIndex or IfcArcIndex items within Points")
        corners = [points[index - 1] for index in indices]
        if segment.kind != "IFCARCINDEX":
            parts.append(_through(corners))
        elif len(corners) == 3:
            parts.append(_arc(context, *corners))
        else:
            raise curve.error("an IfcArcIndex needs three indices")
    return chain(parts)


def points_of(context: Context, curve: Entity) -> list[Vector]:
    if curve.is_a("IfcPolyline"):
        points = [numbers_in(point) for point in curve.items("Points")]
    else:
        holder = curve.child("Points")
        if isinstance(holder.value("CoordList"), list):
            points = [numbers_in(point) for point in holder.items("CoordList")]
        else:  # ifcXML has one flat list
            flat, size = holder.numbers("CoordList"), 3 if holder.kind.endswith("3D") else 2
            points = [flat[i : i + size] for i in range(0, len(flat), size)]
    if {len(point) for point in points} not in ({2}, {3}):
        raise curve.error("the points must be all 2D or all 3D")
    return [[c * context.units.length for c in point] for point in points]


def _through(points: Sequence[Vector]) -> Curve:
    return chain(straight(start, end) for start, end in pairwise(points))


def _arc(context: Context, start: Vector, middle: Vector, end: Vector) -> Curve:
    """By the inscribed angles, so the centre is never needed."""
    first, second, chord = minus(middle, start), minus(end, middle), minus(end, start)
    normal = cross(first, second)
    is_straight = norm(normal) <= NOISE * norm(first) * norm(second)
    shorter, longer = sorted([norm(first), norm(second)])
    if is_straight or longer > 2 * shorter:
        context.readings.choose("U33", "accept", REJECT)
    if is_straight:
        return _through([start, middle, end])
    half_sweep = mp.atan2(norm(normal), dot(first, second))
    curvature = 2 * mp.sin(half_sweep) / norm(chord)
    flat = len(start) == 2
    sign = mp.sign(normal[2]) if flat else ONE
    length = 2 * half_sweep / curvature
    piece = Piece(Circle(sign * curvature), length, ZERO, mp.expj(-sign * half_sweep))
    arc = Frame(start, spatial(unit(chord)), Z if flat else unit(normal)).place(piece.curve())
    return replace(arc, at=lambda distance: replace(arc.at(distance), unsigned=not flat))
