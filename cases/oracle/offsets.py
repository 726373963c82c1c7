"""A place beside a curve: IfcPointByDistanceExpression and the legacy IfcDistanceExpression."""

from dataclasses import dataclass

from .arithmetic import NOISE, ONE, ZERO, Integral, Real, mp, solve
from .context import Context
from .frames import Frame, Vector, Z, along, cross, norm, spatial, unit
from .model import Entity, Typed
from .samples import Curve, Sample

_COMPOSITES = ("IfcCompositeCurve", "IfcGradientCurve", "IfcSegmentedReferenceCurve")
#: On these a distance is not the arc length, but that of the curve beneath.
_BY_PLAN = (*_COMPOSITES[1:], "IfcAlignmentCurve", "IfcOffsetCurveByDistances")


@dataclass(frozen=True)
class Offsets:
    lateral: Real
    vertical: Real
    longitudinal: Real

    @staticmethod
    def of(context: Context, expression: Entity) -> "Offsets":
        names = ("OffsetLateral", "OffsetVertical", "OffsetLongitudinal")
        return Offsets(
            *(context.length(expression, n) if expression.has(n) else ZERO for n in names)
        )

    def towards(self, other: "Offsets", share: Real) -> "Offsets":
        return Offsets(
            self.lateral + share * (other.lateral - self.lateral),
            self.vertical + share * (other.vertical - self.vertical),
            self.longitudinal + share * (other.longitudinal - self.longitudinal),
        )


def is_legacy(expression: Entity) -> bool:
    return expression.is_a("IfcDistanceExpression")


def curve_frame(sample: Sample, bank: Real = ZERO) -> Frame:
    """X is the tangent, Y points to the left and Z upwards, both rolled by `bank`."""
    tangent = spatial(sample.tangent)
    left = unit(cross(Z, tangent))
    up = [mp.cos(bank) * u for u in cross(tangent, left)]
    return Frame(spatial(sample.point), tangent, along(up, mp.sin(bank), left))


def point_beside(
    context: Context, sample: Sample, offsets: Offsets, *, legacy: bool, bank: Real = ZERO
) -> Vector:
    slope = context.readings.choose("U22", "tangent", "plumb", "level")
    if bank and context.readings.choose("U23", "rolled", "unrolled") == "unrolled":
        bank = ZERO
    frame = curve_frame(sample, bank)
    up = frame.z if bank or (slope == "tangent" and not legacy) else Z
    ahead = spatial(unit(frame.x[:2])) if slope == "level" else frame.x
    point = along(frame.origin, offsets.lateral, cross(frame.z, frame.x))
    return along(along(point, offsets.vertical, up), offsets.longitudinal, ahead)


def bank_of(basis: Entity, sample: Sample) -> Real:
    """Only a reference curve carries the roll itself."""
    return (sample.bank or ZERO) if basis.is_a("IfcSegmentedReferenceCurve") else ZERO


def distance_of(context: Context, expression: Entity, basis: Entity, curve: Curve) -> Real:
    """DistanceAlong as a distance on `curve`, which is the evaluated `basis`."""
    stated = expression.value("DistanceAlong")
    if isinstance(stated, Typed) and stated.kind == "IFCPARAMETERVALUE":
        return _from_parameter(context, expression.number("DistanceAlong"), basis, curve)
    length = context.length(expression, "DistanceAlong")
    curve_in_plan = basis.is_a(*_BY_PLAN)
    if is_legacy(expression):
        in_plan = expression.has("AlongHorizontal") and expression.flag("AlongHorizontal")
    elif curve_in_plan or len(curve.at(ZERO).point) == 2:
        return length
    else:
        in_plan = context.readings.choose("U16", "3d-distance", "plan-distance") == "plan-distance"
    if in_plan == curve_in_plan:
        return length
    # The plan takes the share |(tx, ty)| of a length on the slope.
    power = 1 if in_plan else -1
    measured = Integral(lambda d: norm(curve.at(d).tangent[:2]) ** power, curve.joints)
    return solve(lambda d: measured.between(ZERO, d) - length, ZERO, length)


def _from_parameter(context: Context, parameter: Real, basis: Entity, curve: Curve) -> Real:
    names = ("length", "parameter") if basis.is_a(*_COMPOSITES) else ("parameter", "length")
    if context.readings.choose("U27", *names) == "length":
        return parameter * context.units.length
    if basis.is_a("IfcCircle"):
        return parameter * _pace(context, basis)
    while basis.has("BaseCurve"):
        basis = basis.child("BaseCurve")
    if basis.is_a("IfcPolyline"):
        ends = [*curve.joints[1:], curve.length]
        parts = [(end - start, ONE) for start, end in zip(curve.joints, ends, strict=True)]
    elif basis.is_a("IfcCompositeCurve"):
        segments = basis.children("Segments")
        lengths = [abs(context.length(segment, "SegmentLength")) for segment in segments]
        paces = [_pace(context, segment.child("ParentCurve")) for segment in segments]
        parts = [(length, length / pace) for length, pace in zip(lengths, paces, strict=True)]
    else:
        raise basis.error("a parameter on this curve is not supported")
    distance = ZERO
    for length, span in parts:
        if span and parameter <= span + NOISE:
            return distance + length * parameter / span
        distance, parameter = distance + length, parameter - span
    raise basis.error("the parameter is beyond its end")


def _pace(context: Context, curve: Entity) -> Real:
    """Metres per unit of the parameter."""
    if curve.is_a("IfcCircle"):
        return context.extent(curve, "Radius") * context.units.angle
    if curve.is_a("IfcLine"):
        return context.length(curve.child("Dir"), "Magnitude")
    raise curve.error("a parameter on this curve is not supported")
