"""IfcOffsetCurveByDistances."""

import bisect
from collections.abc import Callable, Sequence
from dataclasses import replace

from .arithmetic import ZERO, Integral, Real, mp
from .context import Context
from .errors import OracleError
from .frames import Vector, along, minus, norm, unit
from .model import Entity
from .offsets import Offsets, bank_of, distance_of, is_legacy, point_beside
from .readings import REJECT
from .samples import Curve, Sample

#: Of the difference quotient that gives the tangent, in metres. Its error is below what a double
#: resolves, even where it is taken twice for the offset of an offset.
_STEP = mp.mpf("1e-16")
_NEWTON_STEPS = 30


def curve_of(context: Context, entity: Entity, basis: Curve) -> Curve:
    """`basis` is the evaluated BasisCurve. The curvature is not worked out."""
    basis_entity, values = entity.child("BasisCurve"), entity.children("OffsetValues")
    legacy = is_legacy(values[0])
    stops = [(distance_of(context, v, basis_entity, basis), Offsets.of(context, v)) for v in values]
    ordered = sorted(stops, key=lambda stop: stop[0])
    if ordered != stops or any(
        not legacy and v.child("BasisCurve") is not basis_entity for v in values
    ):
        context.readings.choose("U32", REJECT, "basis-distance")
        reading = "basis-distance"
    else:
        varies = any(offsets != stops[0][1] for _, offsets in stops)
        names = ["basis-distance", "own-length", *(["chords"] if varies else [])]
        names += ["no-longitudinal"] if any(it.longitudinal for _, it in stops) else []
        reading = context.readings.choose("U32", *names)
    distances = [distance for distance, _ in ordered]

    def beside(distance: Real, offsets: Offsets) -> Vector:
        if reading == "no-longitudinal":
            offsets = replace(offsets, longitudinal=ZERO)
        sample = basis.at(distance)
        bank = bank_of(basis_entity, sample)
        return point_beside(context, sample, offsets, legacy=legacy, bank=bank)

    def point(distance: Real) -> Vector:
        index = bisect.bisect_right(distances, distance)
        if index in (0, len(ordered)):
            return beside(distance, ordered[max(index - 1, 0)][1])
        (start, first), (end, last) = ordered[index - 1 : index + 1]
        share = (distance - start) / (end - start)
        if reading == "chords":
            corner = beside(start, first)
            return along(corner, share, minus(beside(end, last), corner))
        return beside(distance, first.towards(last, share))

    joints = [*basis.joints, *distances]
    return _through(point, basis.length, joints, by_own_length=reading == "own-length")


def _through(
    point: Callable[[Real], Vector], end: Real, joints: Sequence[Real], *, by_own_length: bool
) -> Curve:
    def step(distance: Real) -> Vector:
        """Ahead, so that the later side of a joint applies, but never beyond the end."""
        start = min(distance, end - 2 * _STEP)
        return minus(point(start + _STEP), point(start))

    def at(distance: Real) -> Sample:
        return Sample(point(distance), unit(step(distance)), None)

    if not by_own_length:
        return Curve(end, at, joints)
    # Steps are added up before they are divided, since their quotients have too few digits for
    # the quadrature to converge.
    steps = Integral(lambda distance: norm(step(distance)), [*joints, end])

    def run(distance: Real) -> Real:
        return steps.between(ZERO, distance) / _STEP

    def at_length(length: Real) -> Sample:
        distance = length
        for _ in range(_NEWTON_STEPS):
            excess = run(distance) - length
            if abs(excess) < _STEP * 1000:
                return at(distance)
            distance -= excess * _STEP / norm(step(distance))
        raise OracleError("the length of the offset curve does not converge")

    return Curve(run(end), at_length, [run(joint) for joint in joints])
