"""IfcCurveSegment and the curves that it trims."""

from .arithmetic import ONE, ZERO, Real, antiderivative, mp, polynomial
from .context import Context
from .model import Entity, Typed
from .planar import Circle, Piece, Shape, Spiral, ellipse, polynomial_shape
from .readings import REJECT

_TRIMS = ("SegmentStart", "SegmentLength")
_TERMS = ("Constant", "Linear", "Quadratic", "Cubic", "Quartic", "Quintic", "Sextic", "Septic")
_SPIRALS = (
    "IfcCosineSpiral",
    "IfcSineSpiral",
    "IfcSecondOrderPolynomialSpiral",
    "IfcThirdOrderPolynomialSpiral",
    "IfcSeventhOrderPolynomialSpiral",
)


def piece_of(context: Context, segment: Entity) -> Piece:
    """The trimmed parent in the coordinates of the segment's Placement."""
    shape, per_parameter = _parent(context, segment)
    by_parameter = [name for name in _TRIMS if _is_parameter(segment, name)]
    if by_parameter:
        names = ["parameter", "length", *(["signed"] if per_parameter < 0 else []), REJECT]
        reading = context.readings.choose("U12", *names)
        per_parameter = per_parameter if reading == "signed" else abs(per_parameter)
        by_parameter = [] if reading == "length" else by_parameter
    if "SegmentStart" in by_parameter:
        start = segment.number("SegmentStart") * per_parameter
    else:
        start = shape.advance(ZERO, context.length(segment, "SegmentStart"))
    if "SegmentLength" in by_parameter:
        length = shape.distance(start, start + segment.number("SegmentLength") * per_parameter)
    else:
        length = context.length(segment, "SegmentLength")
    if length >= 0:
        return Piece(shape, length, ZERO, ONE, start)
    reading = context.readings.choose("U11", "travel", "parent-tangent")
    return Piece(shape, -length, ZERO, ONE if reading == "travel" else -ONE, start, sense=-1)


def _is_parameter(segment: Entity, name: str) -> bool:
    value = segment.items(name)[0]
    return isinstance(value, Typed) and value.kind == "IFCPARAMETERVALUE"


def _parent(context: Context, segment: Entity) -> tuple[Shape, Real]:
    """The parent's shape, and how much of the shape's parameter one IfcParameterValue is."""
    parent = segment.child("ParentCurve")
    if parent.is_a("IfcLine"):
        return Circle(ZERO), context.length(parent.child("Dir"), "Magnitude")
    if parent.is_a("IfcCircle"):
        radius = context.extent(parent, "Radius")
        return Circle(1 / radius), radius * context.units.angle
    if parent.is_a("IfcEllipse"):
        axes = context.extent(parent, "SemiAxis1"), context.extent(parent, "SemiAxis2")
        return ellipse(*axes), context.units.angle
    if parent.is_a("IfcPolynomialCurve"):
        return _polynomial_curve(context, parent), ONE
    if parent.is_a("IfcClothoid"):
        constant = context.length(parent, "ClothoidConstant")
        rate = _coefficient(constant, 1)
        return Spiral(lambda s: rate * s**2 / 2, lambda s: rate * s), constant * mp.sqrt(mp.pi)
    if parent.is_a(*_SPIRALS):
        period = abs(context.length(segment, "SegmentLength"))
        return _spiral(context, parent, period), context.units.length
    raise parent.error("not supported as a ParentCurve")


def _polynomial_curve(context: Context, curve: Entity) -> Shape:
    if curve.has("CoefficientsZ"):
        raise curve.error("CoefficientsZ is not supported")
    xs, ys = curve.numbers("CoefficientsX"), curve.numbers("CoefficientsY")
    size = max(len(xs), len(ys))
    xs, ys = xs + [ZERO] * (size - len(xs)), ys + [ZERO] * (size - len(ys))
    metres = context.units.length
    by_parameter = context.readings.choose("U14", "arc-length", "along-x") == "along-x"
    return polynomial_shape(
        [mp.mpc(x, y) * metres for x, y in zip(xs, ys, strict=True)],
        pace=metres * abs(xs[1]) if by_parameter else None,
    )


def _coefficient(term: Real, power: int) -> Real:
    return mp.sign(term) / abs(term) ** (power + 1) if term else ZERO


def _spiral(context: Context, spiral: Entity, period: Real) -> Shape:
    bend = [
        _coefficient(context.length(spiral, f"{term}Term"), power)
        if spiral.has(f"{term}Term")
        else ZERO
        for power, term in enumerate(_TERMS)
    ]
    heading = antiderivative(bend)
    if not spiral.is_a("IfcCosineSpiral", "IfcSineSpiral"):
        return Spiral(lambda s: polynomial(heading, s), lambda s: polynomial(bend, s))
    cosine = spiral.is_a("IfcCosineSpiral")
    amplitude = context.curvature(spiral, "CosineTerm" if cosine else "SineTerm")
    # A segment without length is asked only at its start, where the period has no effect.
    frequency = (1 if cosine else 2) * mp.pi / (period or ONE)
    phase = ZERO if cosine else mp.pi / 2
    scale = ONE
    if context.readings.choose("U13", "printed-heading", "printed-curvature") != "printed-heading":
        scale = period / context.units.length
    return Spiral(
        lambda s: (
            scale * (polynomial(heading, s) + amplitude * mp.sin(frequency * s - phase) / frequency)
        ),
        lambda s: scale * (polynomial(bend, s) + amplitude * mp.cos(frequency * s - phase)),
    )
