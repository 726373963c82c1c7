"""The informal propositions of profiles and directrices.

Crossings are sought on a polygon in doubles, so a curve that only grazes itself may pass.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise, product
from typing import TypeAlias

from .arithmetic import PRECISION, ZERO, Real, mp
from .errors import OracleError
from .frames import Vector, cross, dot, minus, norm, spatial
from .parameters import Segment
from .samples import Sample

_Point: TypeAlias = Sequence[float]
_Edge: TypeAlias = tuple[_Point, _Point]

_CHORDS_PER_ARC = 24
#: Keeps a sample on its own side of a joint.
_INSET = mp.mpf("1e-25")


@dataclass(frozen=True)
class Joint:
    gap: Real
    #: The angle between the tangents, in radians.
    turn: Real


def _joint(before: Sample, after: Sample) -> Joint:
    sine, cosine = norm(cross(before.tangent, after.tangent)), dot(before.tangent, after.tangent)
    return Joint(norm(minus(after.point, before.point)), mp.atan2(sine, cosine))


def joint_between(first: Segment, second: Segment) -> Joint:
    before, after = first.by_parameter, second.by_parameter
    return _joint(before.at(before.length - _INSET), after.at(ZERO))


def _runs(segments: Sequence[Segment]) -> list[list[Sample]]:
    """Samples along each line and arc, which must join end to end."""
    runs = []
    for curve in (segment.by_parameter for segment in segments):
        for start, end in pairwise(sorted({ZERO, *curve.joints, curve.length})):
            count = _CHORDS_PER_ARC if curve.at((start + end) / 2).curvature else 1
            step = (end - start - _INSET) / count
            runs.append([curve.at(start + i * step) for i in range(count + 1)])
    for before, after in pairwise(runs):
        if (gap := _joint(before[-1], after[0]).gap) > PRECISION:
            raise OracleError(f"two segments are {float(gap):.3g} m apart")
    return runs


def _edges(runs: Sequence[Sequence[Sample]], origin: Vector) -> list[_Edge]:
    def point(sample: Sample) -> _Point:
        return [float(c) for c in spatial(minus(sample.point, origin))]

    return [edge for run in runs for edge in pairwise(map(point, run))]


def of_profile(bounds: Sequence[Sequence[Segment]]) -> None:
    """The outer curve first, then the inner ones."""
    polygons = []
    origin = bounds[0][0].by_parameter.at(ZERO).point
    for runs in map(_runs, bounds):
        if any(len(run[0].point) != 2 for run in runs):
            raise OracleError("a curve of the profile is not 2D")
        if (gap := _joint(runs[-1][-1], runs[0][0]).gap) > PRECISION:
            raise OracleError(f"a curve of the profile is open by {float(gap):.3g} m")
        polygons.append(_edges(runs, origin))
        if _meets_itself(polygons[-1], 0.0, is_closed=True):
            raise OracleError("a curve of the profile intersects itself")
    for first, second in combinations(polygons, 2):
        if any(_are_within(a, b, float(PRECISION)) for a, b in product(first, second)):
            raise OracleError("two curves of the profile intersect")
    if not all(_encloses(polygons[0], inner[0][0]) for inner in polygons[1:]):
        raise OracleError("an inner curve lies outside the outer curve")


def of_directrix(segments: Sequence[Segment], radius: Real) -> None:
    runs = _runs(segments)
    if any(len(run[0].point) != 3 for run in runs):
        raise OracleError("the directrix is not 3D")
    if any(abs(sample.curvature) * radius >= 1 for run in runs for sample in run):
        raise OracleError("the directrix bends more tightly than the disk's radius")
    seam = _joint(runs[-1][-1], runs[0][0])
    is_closed = bool(seam.gap <= PRECISION)
    end = seam.turn if is_closed else ZERO
    turns = [end, *(_joint(a[-1], b[0]).turn for a, b in pairwise(runs)), end]
    for run, ends in zip(runs, pairwise(turns), strict=True):
        length = mp.fsum(norm(minus(a.point, b.point)) for a, b in pairwise(run))
        if length < radius * mp.fsum(abs(mp.tan(turn / 2)) for turn in ends):
            raise OracleError("a segment of the directrix is too short for its mitres")
    if _meets_itself(_edges(runs, runs[0][0].point), float(radius), is_closed=is_closed):
        raise OracleError("the swept disk runs into itself")


def _meets_itself(edges: Sequence[_Edge], radius: float, *, is_closed: bool) -> bool:
    """Whether two edges come within a diameter that are two diameters apart along the curve."""
    reach = max(2 * radius, float(PRECISION))
    starts = [0.0, *accumulate(math.dist(*edge) for edge in edges)]
    for i, j in combinations(range(len(edges)), 2):
        between = starts[j] - starts[i + 1]
        around = starts[-1] - starts[j + 1] + starts[i] if is_closed else math.inf
        if min(between, around) > 2 * reach and _are_within(edges[i], edges[j], reach):
            return True
    return False


def _are_within(first: _Edge, second: _Edge, reach: float) -> bool:
    if any(
        min(a, b) - max(c, d) > reach or min(c, d) - max(a, b) > reach
        for a, b, c, d in zip(*first, *second, strict=True)
    ):
        return False
    # The nearest points are at an end of one edge, or where the two lines are nearest.
    (a, b), (c, d) = first, second
    normal = cross(minus(b, a), minus(d, c))
    share = dot(cross(minus(c, a), minus(d, c)), normal) / (dot(normal, normal) or 1)
    pairs = [(a, second), (b, second), (c, first), (d, first), (_on(first, share), second)]
    return any(math.dist(point, _nearest(edge, point)) <= reach for point, edge in pairs)


def _on(edge: _Edge, share: Real) -> _Point:
    return [a + min(max(float(share), 0), 1) * (b - a) for a, b in zip(*edge, strict=True)]


def _nearest(edge: _Edge, point: _Point) -> _Point:
    chord = minus(edge[1], edge[0])
    return _on(edge, dot(minus(point, edge[0]), chord) / dot(chord, chord))


def _encloses(polygon: Sequence[_Edge], point: _Point) -> bool:
    """By the winding number."""
    spokes = [(minus(a, point), minus(b, point)) for a, b in polygon]
    return bool(abs(mp.fsum(mp.atan2(cross(a, b)[2], dot(a, b)) for a, b in spokes)) > mp.pi)
