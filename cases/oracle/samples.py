"""Points of a curve, and curves made of stretches laid end to end."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from .arithmetic import NOISE, PRECISION, ZERO, Real
from .errors import OracleError

T = TypeVar("T")


@dataclass(frozen=True)
class Sample:
    """`point` and `tangent` have a third coordinate only where there is a height."""

    point: Sequence[Real]
    tangent: Sequence[Real]
    #: None on an offset curve.
    curvature: Real
    gradient: Real | None = None
    cant_left: Real | None = None
    cant_right: Real | None = None
    bank: Real | None = None
    #: An arc through three points in space has no side to which it turns.
    unsigned: bool = False

    def columns(self) -> dict[str, Real | None]:
        return {
            **dict(zip(("x", "y", "z"), [*self.point, None], strict=False)),
            **dict(zip(("tx", "ty", "tz"), [*self.tangent, None], strict=False)),
            "curvature": self.curvature,
            "gradient": self.gradient,
            "cant_left": self.cant_left,
            "cant_right": self.cant_right,
            "bank": self.bank,
        }


@dataclass(frozen=True)
class Curve:
    length: Real
    at: Callable[[Real], Sample]
    joints: Sequence[Real] = ()

    def reversed(self) -> "Curve":
        def at(distance: Real) -> Sample:
            sample = self.at(self.length - distance)
            curvature = sample.curvature if sample.unsigned else -sample.curvature
            return replace(sample, tangent=[-t for t in sample.tangent], curvature=curvature)

        return Curve(self.length, at, [self.length - joint for joint in self.joints])

    def between(self, start: Real, end: Real) -> "Curve":
        joints = [joint - start for joint in self.joints if start < joint < end]
        return Curve(end - start, lambda distance: self.at(start + distance), joints)


@dataclass(frozen=True)
class Stretch(Generic[T]):
    """Something that holds from `start` for `length`. `at` counts from `start`."""

    start: Real
    length: Real
    at: Callable[[Real], T]

    @property
    def end(self) -> Real:
        return self.start + self.length


def nearest(stretches: Sequence[Stretch[T]], distance: Real) -> tuple[Stretch[T], Real]:
    """The stretch that applies, and how far outside it the distance lies.

    At a joint the later one applies. One without length applies only if all are so.
    """

    def outside(stretch: Stretch[T]) -> Real:
        gap = max(stretch.start - distance, distance - stretch.end)
        return gap if gap > NOISE else ZERO

    stretch = min(reversed([s for s in stretches if s.length] or stretches[:1]), key=outside)
    return stretch, outside(stretch)


def covering(stretches: Sequence[Stretch[T]], distance: Real) -> Stretch[T] | None:
    if not stretches:
        return None
    stretch, gap = nearest(stretches, distance)
    return stretch if gap <= PRECISION else None


def value_at(stretches: Sequence[Stretch[T]], distance: Real) -> T | None:
    stretch = covering(stretches, distance)
    return stretch.at(distance - stretch.start) if stretch else None


def chain(curves: Iterable[Curve]) -> Curve:
    """The curves one after another. Beyond its ends the first or last one goes on."""
    stretches: list[Stretch[Sample]] = []
    joints: list[Real] = []
    length = ZERO
    for curve in curves:
        stretches.append(Stretch(length, curve.length, curve.at))
        joints += [length, *(length + joint for joint in curve.joints)]
        length += curve.length
    if not stretches:
        raise OracleError("the curve has no segment")

    def at(distance: Real) -> Sample:
        stretch, _ = nearest(stretches, distance)
        return stretch.at(distance - stretch.start)

    return Curve(length, at, joints)
