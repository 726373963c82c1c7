"""A curve in space as the axis of an alignment."""

from functools import cache
from itertools import pairwise

from .arithmetic import NOISE, ZERO, Integral, Real, mp, solve
from .errors import OracleError
from .frames import cross, dot, norm, unit
from .samples import Curve, Sample, Stretch
from .track import Track
from .vertical import Level

#: Of the difference quotients, in metres. Their error is below what a double resolves, and their
#: rounding below NOISE.
_STEP = mp.mpf("1e-18")


def track_of(space: Curve, *, along_slope: bool = False) -> Track:
    """Its plan and profile. Distance is measured in plan, unless `along_slope`.

    s is the arc length in space, of which the plan takes the share |(tx, ty)|.
    """
    run = Integral(lambda s: norm(space.at(s).tangent[:2]), space.joints)
    for start, end in pairwise(sorted([ZERO, *space.joints, space.length])):
        if end - start > NOISE and run.between(start, end) <= NOISE:
            raise OracleError("a part of the axis is plumb, so it has no direction in plan")

    def distance_at(s: Real) -> Real:
        return s if along_slope else run.between(ZERO, s)

    @cache
    def views(distance: Real) -> tuple[Sample, Level]:
        return _views(space, solve(lambda s: distance_at(s) - distance, ZERO, distance))

    length = distance_at(space.length)
    plan = Curve(length, lambda d: views(d)[0], [distance_at(joint) for joint in space.joints])
    return Track(plan, [Stretch(ZERO, length, lambda d: views(d)[1])])


def _views(space: Curve, s: Real) -> tuple[Sample, Level]:
    """The point at arc length `s`, seen from above and in profile."""
    sample = space.at(s)
    share = norm(sample.tangent[:2])
    # Both lie ahead, so that at a joint they are on the same, later segment.
    near, far = space.at(s + _STEP).tangent, space.at(s + 2 * _STEP).tangent
    turn = mp.atan2(cross(near, far)[2], dot(near[:2], far[:2]))
    pitch = mp.asin(far[2]) - mp.asin(near[2])
    return (
        Sample(sample.point[:2], unit(sample.tangent[:2]), turn / (_STEP * share)),
        Level(sample.point[2], sample.tangent[2] / share, pitch / _STEP),
    )
