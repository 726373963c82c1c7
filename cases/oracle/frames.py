"""Vectors and placements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from .arithmetic import NOISE, ONE, ZERO, Real, mp
from .context import Context
from .model import Entity
from .readings import REJECT
from .samples import Curve, Sample

Vector: TypeAlias = Sequence[Real]


def spatial(v: Vector) -> Vector:
    return [*v, ZERO, ZERO, ZERO][:3]


def along(start: Vector, amount: Real, direction: Vector) -> Vector:
    return [s + amount * d for s, d in zip(start, direction, strict=False)]


def minus(a: Vector, b: Vector) -> Vector:
    return along(a, -1, b)


def dot(a: Vector, b: Vector) -> Real:
    return mp.fdot(spatial(a), spatial(b))


def cross(a: Vector, b: Vector) -> Vector:
    a, b = spatial(a), spatial(b)
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def norm(v: Vector) -> Real:
    return mp.sqrt(dot(v, v))


def unit(v: Vector) -> Vector:
    length = norm(v)
    return [component / length for component in v]


X: Vector = (ONE, ZERO, ZERO)
Y: Vector = (ZERO, ONE, ZERO)
Z: Vector = (ZERO, ZERO, ONE)


@dataclass(frozen=True)
class Frame:
    """Its dimension is that of its origin. The axes always have three coordinates."""

    origin: Vector = (ZERO, ZERO)
    x: Vector = X
    z: Vector = Z

    def direction(self, local: Vector) -> Vector:
        u, v, w = spatial(local)
        axes = zip(self.x, cross(self.z, self.x), self.z, strict=True)
        return [u * x + v * y + w * z for x, y, z in axes]

    def point(self, local: Vector) -> Vector:
        return along(spatial(self.origin), 1, self.direction(local))

    def local(self, point: Vector) -> tuple[Real, Real]:
        offset = minus(spatial(point), spatial(self.origin))
        return dot(offset, self.x), dot(offset, cross(self.z, self.x))

    def within(self, outer: "Frame") -> "Frame":
        return Frame(outer.point(self.origin), outer.direction(self.x), outer.direction(self.z))

    def inverse(self) -> "Frame":
        def local(v: Vector) -> Vector:
            return [dot(v, axis) for axis in (self.x, cross(self.z, self.x), self.z)]

        return Frame([-c for c in local(self.origin)], local(X), local(Z))

    def place(self, curve: Curve, *, keep_dimension: bool = False) -> Curve:
        def at(distance: Real) -> Sample:
            sample = curve.at(distance)
            size = len(sample.point if keep_dimension else self.origin)
            point, tangent = self.point(sample.point), self.direction(sample.tangent)
            return replace(sample, point=point[:size], tangent=tangent[:size])

        return replace(curve, at=at)


def frame_of(context: Context, owner: Entity, name: str) -> Frame:
    """An IfcAxis2Placement2D or 3D. A row that says nothing of it means the 2D origin."""
    if not owner.has(name):
        return Frame()
    placement = owner.child(name)
    origin = context.point(placement, "Location")
    z = unit(spatial(placement.numbers("Axis"))) if placement.has("Axis") else Z
    if placement.has("RefDirection"):
        reference = unit(spatial(placement.numbers("RefDirection")))
    elif norm(cross(z, X)) > NOISE:
        reference = X
    else:
        if z[0] < 0:
            context.readings.choose("U19", "y-axis", REJECT)
        reference = Y
    x = along(reference, -dot(reference, z), z)
    if norm(x) <= NOISE:
        raise placement.error("Axis and RefDirection are parallel")
    return Frame(origin, unit(x), z)


def object_frame(context: Context, placement: Entity) -> Frame:
    if not placement.is_a("IfcLocalPlacement"):
        raise placement.error("only IfcLocalPlacement is supported")
    frame = frame_of(context, placement, "RelativePlacement")
    if not placement.has("PlacementRelTo"):
        return frame
    return frame.within(object_frame(context, placement.child("PlacementRelTo")))
