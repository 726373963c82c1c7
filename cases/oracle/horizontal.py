"""Horizontal segments, legacy and IFC 4.3."""

from collections.abc import Callable
from dataclasses import replace

from . import laws
from .arithmetic import ONE, ZERO, Complex, Real, mp
from .context import Context
from .model import Entity
from .planar import Circle, Parametric, Piece, Shape, Spiral, polynomial_shape
from .readings import REJECT

KINDS = (
    "IfcLineSegment2D",
    "IfcCircularArcSegment2D",
    "IfcTransitionCurveSegment2D",
    "IfcAlignmentHorizontalSegment",
)
_LEGACY_DIALECTS = ("legacy", "curve")


def piece_of(
    context: Context, segment: Entity, bank_change: Callable[[], Real | None] = lambda: None
) -> Piece:
    """`bank_change` gives the change of bank over the segment, which a Viennese bend needs."""
    length = context.extent(segment, "SegmentLength")
    if segment.is_a("IfcLineSegment2D"):
        piece = _from_origin(Circle(ZERO), length)
    elif segment.is_a("IfcCircularArcSegment2D"):
        sign = 1 if segment.flag("IsCCW") else -1
        piece = _from_origin(Circle(sign / context.extent(segment, "Radius")), length)
    elif segment.is_a("IfcTransitionCurveSegment2D"):
        piece = transition(context, segment, *context.transition_curvatures(segment), length)
    elif laws.type_of(segment) == "LINE":
        piece = _from_origin(Circle(ZERO), length)
    else:
        start = context.curvature(segment, "StartRadiusOfCurvature")
        end = context.curvature(segment, "EndRadiusOfCurvature")
        if laws.law_of(segment) is laws.VIENNESE and length:
            swing = _swing(context, segment, bank_change())
            piece = _from_origin(_viennese(start, end, length, swing), length)
        else:
            piece = transition(context, segment, start, end, length)
    origin = mp.mpc(*context.point(segment, "StartPoint")[:2])
    return replace(piece, origin=origin, direction=mp.expj(_start_direction(context, segment)))


def transition(context: Context, segment: Entity, start: Real, end: Real, length: Real) -> Piece:
    """From curvature `start` to `end` by the segment's law, leaving the origin along +x."""
    law = laws.law_of(segment)
    if law is laws.CONSTANT or start == end or not length:
        return _from_origin(Circle(start), length)
    if laws.type_of(segment) in laws.CUBICS:
        names = ["arc-length", "along-x"]
        if context.readings.dialect in _LEGACY_DIALECTS:
            names.reverse()
        reading = context.readings.choose("U5", *names, "clothoid")
        if reading != "clothoid":
            return _cubic(start, end, length, along_x=reading == "along-x")
    if law is laws.HELMERT:
        # The legacy page draws only the case that leaves a straight.
        names = ["helmert"] if start else ["helmert", "printed-parabolas"]
        if context.readings.choose("U6", *names, within=_LEGACY_DIALECTS) != "helmert":
            return _from_origin(_printed_biquadratic(1 / end, length), length)
    spiral = Spiral(
        lambda s: start * s + (end - start) * length * law.integral(s / length),
        lambda s: start + (end - start) * law.ramp(s / length),
        [kink * length for kink in law.kinks],
    )
    return _from_origin(spiral, length)


def _from_origin(shape: Shape, length: Real) -> Piece:
    return Piece(shape, length, origin=ZERO, direction=ONE)


def _start_direction(context: Context, segment: Entity) -> Real:
    angle = segment.number("StartDirection") * context.units.angle
    if abs(angle) <= 2 * mp.pi:
        return angle
    dialects = (*_LEGACY_DIALECTS, "layout")
    reading = context.readings.choose("U3", "wrap", "clamp", REJECT, within=dialects)
    return angle if reading == "wrap" else ZERO


def _swing(context: Context, segment: Entity, bank_change: Real | None) -> Real:
    """How far the centre of gravity moves sideways over a Viennese bend."""
    if bank_change is None or not segment.has("GravityCenterLineHeight"):
        context.readings.choose("U8", "asin", REJECT, within=("layout",))
        return ZERO
    return context.length(segment, "GravityCenterLineHeight") * bank_change


def _viennese(start: Real, end: Real, length: Real, swing: Real) -> Spiral:
    def heading(s: Real) -> Real:
        t = s / length
        ramp = start * s + (end - start) * length * laws.VIENNESE.integral(t)
        return ramp - swing / length * 140 * (t * (1 - t)) ** 3

    def curvature(s: Real) -> Real:
        t = s / length
        ramp = start + (end - start) * laws.VIENNESE.ramp(t)
        return ramp - swing / length**2 * 420 * (t * (1 - t)) ** 2 * (1 - 2 * t)

    return Spiral(heading, curvature)


def _cubic(start: Real, end: Real, length: Real, *, along_x: bool) -> Piece:
    cubic_term = mp.mpc(0, (end - start) / (6 * length))
    shape = polynomial_shape([ZERO, ONE, ZERO, cubic_term], pace=ONE if along_x else None)
    from_inflection = start * length / (end - start)
    return replace(_from_origin(shape, length), start=shape.advance(ZERO, from_inflection))


def _printed_biquadratic(radius: Real, length: Real) -> Parametric:
    def position(x: Real) -> Complex:
        if x <= length / 2:
            return mp.mpc(x, x**4 / (6 * radius * length**2))
        y = -(x**4) / (6 * length**2) + 2 * x**3 / (3 * length) - x**2 / 2
        return mp.mpc(x, (y + length * x / 6 - length**2 / 48) / radius)

    return Parametric(
        position, lambda x: mp.diff(position, x), lambda x: mp.diff(position, x, 2), pace=ONE
    )
