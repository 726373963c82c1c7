"""The standard's parametrisation of curves, by which StartParam and EndParam count."""

from collections.abc import Sequence
from dataclasses import dataclass

from . import conics, polylines
from .arithmetic import ZERO, Function, Real, mp
from .context import Context
from .frames import Frame, frame_of
from .model import Entity
from .planar import ellipse, parts
from .samples import Curve, Sample

#: The share by which a parameter may pass the end of its range because it was rounded.
_ROUNDING = mp.mpf("1e-14")


@dataclass(frozen=True)
class Segment:
    """One curve of a composite curve, or a curve on its own. Its parameter starts at 0."""

    by_distance: Curve
    #: Its length is the parametric length, and its joints are parameters.
    by_parameter: Curve
    distance_at: Function

    def reversed(self) -> "Segment":
        length, last = self.by_distance.length, self.by_parameter.length
        return Segment(
            self.by_distance.reversed(),
            self.by_parameter.reversed(),
            lambda u: length - self.distance_at(last - u),
        )

    def between(self, first: Real, last: Real) -> "Segment":
        start = self.distance_at(first)
        return Segment(
            self.by_distance.between(start, self.distance_at(last)),
            self.by_parameter.between(first, last),
            lambda u: self.distance_at(first + u) - start,
        )

    def within(self, frame: Frame) -> "Segment":
        return Segment(
            frame.place(self.by_distance), frame.place(self.by_parameter), self.distance_at
        )


def segments_of(context: Context, curve: Entity) -> list[Segment]:
    """Of a bounded or closed curve, in its own coordinates."""
    if curve.is_a("IfcCompositeCurve"):
        return [it for item in curve.children("Segments") for it in segments_of(context, item)]
    if curve.is_a("IfcCompositeCurveSegment"):
        parent = segments_of(context, curve.child("ParentCurve"))
        return parent if curve.flag("SameSense") else [it.reversed() for it in reversed(parent)]
    if curve.is_a(*conics.KINDS):
        return [whole_conic(context, curve)]
    if curve.is_a("IfcTrimmedCurve"):
        basis = curve.child("BasisCurve")
        if basis.is_a("IfcLine"):
            return [_line(context, basis, *conics.line_trims(context, curve))]
        return [_conic(context, basis, *conics.conic_trims(context, curve))]
    if curve.is_a("IfcPolyline"):
        return [_polyline(polylines.curve_of(context, curve))]
    if curve.is_a("IfcIndexedPolyCurve"):
        # It has no parameter, so `trimmed` refuses it. Distance serves to walk along it.
        whole = polylines.curve_of(context, curve)
        return [Segment(whole, whole, lambda u: u)]
    raise curve.error("not a bounded or closed curve that the oracle can sweep")


def trimmed(
    context: Context, curve: Entity, first: Real | None, last: Real | None
) -> list[Segment]:
    """What lies between two parameters. None is the curve's own start or end."""
    if first is None and last is None:
        return segments_of(context, curve)
    if _holds_indexed_curve(curve):
        raise curve.error("the standard gives an IfcIndexedPolyCurve no parameter")
    if curve.is_a("IfcLine") and first is not None and last is not None and first < last:
        magnitude = context.length(curve.child("Dir"), "Magnitude")
        return [_line(context, curve, first * magnitude, last * magnitude)]
    segments = segments_of(context, curve)
    total = mp.fsum(segment.by_parameter.length for segment in segments)
    first, last = ZERO if first is None else first, total if last is None else last
    if not 0 <= first < last <= total * (1 + _ROUNDING):
        raise curve.error(
            f"{float(first)} to {float(last)} does not run forwards within 0 to {float(total)}"
        )
    return _between(segments, first, last, total * _ROUNDING)


def _between(segments: Sequence[Segment], first: Real, last: Real, slack: Real) -> list[Segment]:
    kept = []
    for segment in segments:
        length = segment.by_parameter.length
        start, end = max(first, ZERO), min(last, length)
        if end - start > slack:
            kept.append(segment.between(start, end))
        first, last = first - length, last - length
    return kept


def _holds_indexed_curve(curve: Entity) -> bool:
    if curve.is_a("IfcCompositeCurve"):
        parents = (segment.child("ParentCurve") for segment in curve.children("Segments"))
        return any(map(_holds_indexed_curve, parents))
    return curve.is_a("IfcIndexedPolyCurve")


def whole_conic(context: Context, conic: Entity) -> Segment:
    """Also of a circular or elliptical profile, which has the same attributes."""
    return _conic(context, conic, ZERO, 2 * mp.pi, 1)


def _conic(context: Context, conic: Entity, start: Real, sweep: Real, sense: int) -> Segment:
    """The parameter is an angle, in the file's unit."""
    shape = ellipse(*conics.semi_axes(context, conic))

    def angle(u: Real) -> Real:
        return start + sense * u * context.units.angle

    def at(u: Real) -> Sample:
        t = angle(u)
        tangent, curvature = sense * shape.tangent(t), sense * shape.curvature(t)
        return Sample(parts(shape.position(t)), parts(tangent), curvature)

    return Segment(
        conics.arc(context, conic, start, sweep, sense),
        frame_of(context, conic, "Position").place(Curve(sweep / context.units.angle, at)),
        lambda u: abs(shape.distance(start, angle(u))),
    )


def _line(context: Context, line: Entity, first: Real, last: Real) -> Segment:
    """The parameter counts in multiples of the vector's magnitude."""
    straight = conics.on_line(context, line, first, last)
    magnitude = context.length(line.child("Dir"), "Magnitude")
    by_parameter = Curve(straight.length / magnitude, lambda u: straight.at(u * magnitude))
    return Segment(straight, by_parameter, lambda u: u * magnitude)


def _polyline(polyline: Curve) -> Segment:
    """Each edge takes one unit of the parameter, however long it is."""
    corners = [*polyline.joints, polyline.length]
    edges = len(corners) - 1

    def distance_at(u: Real) -> Real:
        edge = min(int(u), edges - 1)
        return corners[edge] + (u - edge) * (corners[edge + 1] - corners[edge])

    by_parameter = Curve(mp.mpf(edges), lambda u: polyline.at(distance_at(u)), range(edges))
    return Segment(polyline, by_parameter, distance_at)
