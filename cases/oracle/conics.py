"""Circles, ellipses and lines, whole or trimmed."""

from collections.abc import Callable

from .arithmetic import NOISE, PRECISION, ZERO, Real, mp
from .context import Context
from .frames import Vector, along, dot, frame_of, minus, unit
from .model import Entity, Typed, numbers_in
from .planar import Piece, ellipse
from .polylines import straight
from .readings import REJECT
from .samples import Curve

KINDS = ("IfcCircle", "IfcEllipse")
#: How far a full turn may be off because 2 pi or a unit's factor was rounded, in radians.
_ROUNDED_TURN = mp.mpf("1e-9")


def whole(context: Context, conic: Entity) -> Curve:
    return arc(context, conic, ZERO, 2 * mp.pi, 1)


def trimmed(context: Context, curve: Entity) -> Curve:
    basis = curve.child("BasisCurve")
    if basis.is_a("IfcLine"):
        result = on_line(context, basis, *line_trims(context, curve))
    elif basis.is_a(*KINDS):
        result = arc(context, basis, *conic_trims(context, curve))
    else:
        raise basis.error("not supported as a BasisCurve")
    if curve.flag("SenseAgreement"):
        return result
    reading = context.readings.choose("U17", "from-trim1", "from-trim2")
    return result if reading == "from-trim1" else result.reversed()


def semi_axes(context: Context, conic: Entity) -> tuple[Real, Real]:
    if conic.is_a("IfcCircle", "IfcCircleProfileDef"):
        return context.extent(conic, "Radius"), context.extent(conic, "Radius")
    return context.extent(conic, "SemiAxis1"), context.extent(conic, "SemiAxis2")


def arc(context: Context, conic: Entity, start: Real, sweep: Real, sense: int) -> Curve:
    shape = ellipse(*semi_axes(context, conic))
    length = abs(shape.distance(start, start + sense * sweep))
    piece = Piece(shape, length, shape.position(start), sense * shape.tangent(start), start, sense)
    return frame_of(context, conic, "Position").place(piece.curve())


def _trims(
    context: Context, curve: Entity, scale: Real, project: Callable[[Vector], Real]
) -> list[Real]:
    """Both trims as parameters of the basis curve."""

    def parameter(name: str) -> Real:
        by_kind = {isinstance(item, Typed): numbers_in(item) for item in curve.items(name)}
        values, point = by_kind.get(True), by_kind.get(False)
        if point and (not values or curve.word("MasterRepresentation") == "CARTESIAN"):
            return project([coordinate * context.units.length for coordinate in point])
        if not values:
            raise curve.error(f"{name} is empty")
        return values[0] * scale

    return [parameter("Trim1"), parameter("Trim2")]


def conic_trims(context: Context, curve: Entity) -> tuple[Real, Real, int]:
    """The start and the sweep in radians, and the sense."""
    conic = curve.child("BasisCurve")
    a, b = semi_axes(context, conic)
    frame = frame_of(context, conic, "Position")

    def project(point: Vector) -> Real:
        x, y = frame.local(point)
        return mp.atan2(y / b, x / a)

    first, last = _trims(context, curve, context.units.angle, project)
    sense = 1 if curve.flag("SenseAgreement") else -1
    turn = 2 * mp.pi
    sweep = (sense * (last - first)) % turn
    slack = max(_ROUNDED_TURN, PRECISION / max(a, b)) if abs(last - first) > mp.pi else NOISE
    if min(sweep, turn - sweep) <= slack:
        context.readings.choose("U17", "from-trim1", REJECT)
        sweep = turn if sweep <= slack else sweep
    return first, sweep, sense


def _ray(context: Context, line: Entity) -> tuple[Vector, Vector]:
    return context.point(line, "Pnt"), unit(line.child("Dir").numbers("Orientation"))


def line_trims(context: Context, curve: Entity) -> list[Real]:
    """In metres from the line's point."""
    line = curve.child("BasisCurve")
    origin, direction = _ray(context, line)
    magnitude = context.length(line.child("Dir"), "Magnitude")
    return _trims(context, curve, magnitude, lambda p: dot(minus(p, origin), direction))


def on_line(context: Context, line: Entity, first: Real, last: Real) -> Curve:
    origin, direction = _ray(context, line)
    return straight(along(origin, first, direction), along(origin, last, direction))
