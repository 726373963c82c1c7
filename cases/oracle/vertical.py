"""Vertical segments, legacy and IFC 4.3."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from . import laws
from .arithmetic import ZERO, Integral, Real, mp, solve
from .context import Context
from .horizontal import transition
from .model import Entity
from .planar import Piece, Spiral
from .readings import REJECT
from .samples import Stretch

KINDS = (
    "IfcAlignment2DVerSegLine",
    "IfcAlignment2DVerSegCircularArc",
    "IfcAlignment2DVerSegParabolicArc",
    "IfcAlignment2DVerSegTransition",
    "IfcAlignmentVerticalSegment",
)


@dataclass(frozen=True)
class Level:
    height: Real
    gradient: Real
    #: Positive in a sag.
    curvature: Real


Profile: TypeAlias = Callable[[Real], Level]


def profile_of(context: Context, segments: Sequence[Entity]) -> list[Stretch[Level]]:
    stretches: list[Stretch[Level]] = []

    def last_curvature() -> Real:
        earlier = [stretch for stretch in stretches if stretch.length]
        return earlier[-1].at(earlier[-1].length).curvature if earlier else ZERO

    for segment in segments:
        run = context.extent(segment, "HorizontalLength")
        start = _Start(context.length(segment, "StartHeight"), segment.number("StartGradient"), run)
        if not run:
            profile = _parabola(start, ZERO)
        elif segment.is_a("IfcAlignmentVerticalSegment"):
            profile = _layout_profile(context, segment, start, last_curvature)
        else:
            profile = _legacy_profile(context, segment, start)
        stretches.append(Stretch(context.length(segment, "StartDistAlong"), run, profile))
    return stretches


def profile_along(piece: Piece) -> Profile:
    """A piece in the (station, height) plane, by its run from the piece's origin."""

    def at(run: Real) -> Level:
        station = mp.re(piece.origin) + run
        step = piece.sense * run / piece.shape.speed(piece.start)
        u = solve(lambda u: mp.re(piece.point(u)) - station, piece.start, step)
        tangent = piece.tangent(u)
        return Level(mp.im(piece.point(u)), mp.im(tangent) / mp.re(tangent), piece.curvature(u))

    return at


@dataclass(frozen=True)
class _Start:
    height: Real
    gradient: Real
    run: Real

    @property
    def angle(self) -> Real:
        return mp.atan(self.gradient)


def _legacy_profile(context: Context, segment: Entity, start: _Start) -> Profile:
    if segment.is_a("IfcAlignment2DVerSegLine"):
        return _parabola(start, ZERO)
    if segment.is_a("IfcAlignment2DVerSegTransition"):
        first, last = context.transition_curvatures(segment)
        reading = context.readings.choose("U7", "arc-length", "plan-length", within=("legacy",))
        if reading == "plan-length":
            return _by_second_derivative(start, laws.law_of(segment), first, last)
        return _fitted(start, lambda length: transition(context, segment, first, last, length))
    sign = -1 if segment.flag("IsConvex") else 1
    if segment.is_a("IfcAlignment2DVerSegParabolicArc"):
        return _parabola(start, sign / context.extent(segment, "ParabolaConstant"))
    if context.readings.choose("U1", "convex-crest", "swapped", within=("legacy",)) == "swapped":
        sign = -sign
    return _circle(segment, start, sign / context.extent(segment, "Radius"))


def _layout_profile(
    context: Context, segment: Entity, start: _Start, last_curvature: Callable[[], Real]
) -> Profile:
    kind = segment.word("PredefinedType")
    if kind == "CONSTANTGRADIENT":
        return _parabola(start, ZERO)
    end_gradient = segment.number("EndGradient")
    if kind == "CLOTHOID":
        return _clothoid(context, start, mp.atan(end_gradient), last_curvature())
    stated = context.curvature(segment, "RadiusOfCurvature")
    names = ["gradients", "signed-radius"] if stated else ["gradients"]
    by_radius = context.readings.choose("U4", *names, within=("layout",)) == "signed-radius"
    if kind == "PARABOLICARC":
        if not stated:
            context.readings.choose("U34", "accept", REJECT, within=("layout",))
        implied = (end_gradient - start.gradient) / start.run
        return _parabola(start, stated if by_radius else implied)
    if kind == "CIRCULARARC":
        implied = (mp.sin(mp.atan(end_gradient)) - mp.sin(start.angle)) / start.run
        return _circle(segment, start, stated if by_radius else implied)
    raise segment.error(f"the type {kind} is not known")


def _graph(height: Real, gradient: Real, second_derivative: Real) -> Level:
    return Level(height, gradient, second_derivative / mp.hypot(1, gradient) ** 3)


def _parabola(start: _Start, rate: Real) -> Profile:
    return lambda x: _graph(
        start.height + start.gradient * x + rate * x**2 / 2, start.gradient + rate * x, rate
    )


def _circle(segment: Entity, start: _Start, curvature: Real) -> Profile:
    """The printed form, about the centre: 50 digits can afford its cancellation."""
    if not curvature:
        return _parabola(start, ZERO)
    radius, sign = abs(1 / curvature), mp.sign(curvature)
    secant = mp.hypot(1, start.gradient)

    def at(x: Real) -> Level:
        from_centre = x + sign * start.gradient * radius / secant
        if abs(from_centre) >= radius:
            raise segment.error("the arc passes the vertical")
        depth = mp.sqrt(radius**2 - from_centre**2)
        rise = sign * (radius / secant - depth) if x else ZERO
        return Level(start.height + rise, sign * from_centre / depth, curvature)

    return at


def _clothoid(context: Context, start: _Start, end_angle: Real, previous: Real) -> Profile:
    names = ["previous-curvature", "straight-end", *(["straight-start"] if previous else [])]
    reading = context.readings.choose("U7", *names, within=("layout",))
    turn = end_angle - start.angle

    def piece(length: Real) -> Piece:
        first = {"previous-curvature": previous, "straight-end": 2 * turn / length}.get(reading, 0)
        rate = 2 * (turn - first * length) / length**2
        spiral = Spiral(lambda s: first * s + rate * s**2 / 2, lambda s: first + rate * s)
        return Piece(spiral, length, origin=ZERO, direction=mp.mpc(1))

    return _fitted(start, piece)


def _fitted(start: _Start, piece_of_length: Callable[[Real], Piece]) -> Profile:
    """Finds the arc length at which a transition spans the run."""

    def placed(length: Real) -> Piece:
        origin, direction = mp.mpc(0, start.height), mp.expj(start.angle)
        return replace(piece_of_length(length), origin=origin, direction=direction)

    def excess(length: Real) -> Real:
        if not length:
            return -start.run
        piece = placed(length)
        return mp.re(piece.point(piece.parameter(length))) - start.run

    return profile_along(placed(solve(excess, ZERO, start.run)))


def _by_second_derivative(start: _Start, law: laws.Law, first: Real, last: Real) -> Profile:
    def gradient(x: Real) -> Real:
        return start.gradient + first * x + (last - first) * start.run * law.integral(x / start.run)

    rise = Integral(gradient, [kink * start.run for kink in law.kinks])
    return lambda x: _graph(
        start.height + rise.between(ZERO, x),
        gradient(x),
        first + (last - first) * law.ramp(x / start.run),
    )
