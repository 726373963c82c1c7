"""Cant segments, legacy and IFC 4.3."""

from collections.abc import Sequence
from dataclasses import dataclass

from . import laws
from .arithmetic import ONE, ZERO, Function, Integral, Real, mp
from .context import Context
from .model import Entity
from .readings import REJECT
from .samples import Stretch, covering

KINDS = ("IfcAlignment2DCantSegLine", "IfcAlignment2DCantSegTransition", "IfcAlignmentCantSegment")
_WITH_SEGMENTS = ("legacy", "layout")


@dataclass(frozen=True)
class Cant:
    #: Of the track centre above the profile, and its derivative along the plan.
    rise: Real
    rise_gradient: Real
    bank: Real
    left: Real | None = None
    right: Real | None = None
    #: The angle that stands for the bank in the curvature of a Viennese bend.
    viennese_bank: Real | None = None


def cant_of(context: Context, segments: Sequence[Entity], gauge: Real) -> list[Stretch[Cant]]:
    """`gauge` is the RailHeadDistance."""
    following = [*segments[1:], None]
    return [_stretch(context, *pair, gauge) for pair in zip(segments, following, strict=False)]


def bank_change(cants: Sequence[Stretch[Cant]], start: Real, length: Real) -> Real | None:
    """Over a Viennese bend, from the cant segment on the same stretch."""
    stretch = covering(cants, start + length / 2)
    if stretch is None:
        return None
    first: Real = stretch.at(start - stretch.start).viennese_bank
    last: Real = stretch.at(start + length - stretch.start).viennese_bank
    return last - first


def _stretch(
    context: Context, segment: Entity, following: Entity | None, gauge: Real
) -> Stretch[Cant]:
    start = context.length(segment, "StartDistAlong")
    length = context.extent(segment, "HorizontalLength")
    if start <= 0:
        context.readings.choose("U2", "accept", REJECT, within=("legacy",))
    ramp = _ramp(context, segment)
    left0, left1 = _ends(context, segment, following, "Left")
    right0, right1 = _ends(context, segment, following, "Right")
    if max(abs(right0 - left0), abs(right1 - left1)) > gauge:
        raise segment.error("the cant is greater than RailHeadDistance")
    reading = context.readings.choose("U8", "asin", "ratio", "atan", "asin-ramp")
    angle: Function = {"ratio": mp.mpf, "atan": mp.atan}.get(reading, mp.asin)
    rise_change = (left1 + right1 - left0 - right0) / 2

    def at(x: Real) -> Cant:
        t = min(max(x / length, ZERO), ONE) if length else ZERO
        w = ramp(t)
        rise = (left0 + right0) / 2 + rise_change * w
        ratio = (right0 - left0 + (right1 - left1 - right0 + left0) * w) / gauge
        if reading == "asin-ramp":
            first, last = angle((right0 - left0) / gauge), angle((right1 - left1) / gauge)
            ratio = mp.sin(first + (last - first) * w)
        bank = mp.re(angle(ratio))
        return Cant(
            rise,
            rise_change * mp.diff(ramp, t) / length if length else ZERO,
            bank,
            left=rise - ratio * gauge / 2,
            right=rise + ratio * gauge / 2,
            viennese_bank=ratio if reading == "asin" else bank,
        )

    return Stretch(start, length, at)


def _is_constant(segment: Entity) -> bool:
    return segment.is_a("IfcAlignmentCantSegment") and laws.law_of(segment) is laws.CONSTANT


def _ends(
    context: Context, segment: Entity, following: Entity | None, rail: str
) -> tuple[Real, Real]:
    start = context.length(segment, f"StartCant{rail}")
    others = {}
    if segment.has(f"EndCant{rail}"):
        end = context.length(segment, f"EndCant{rail}")
        if end == start or not _is_constant(segment):
            return start, end
        others["stated-end"] = end
    elif not _is_constant(segment):
        others["zero"] = ZERO
        if following:
            others["next-start"] = context.length(following, f"StartCant{rail}")
    reading = context.readings.choose("U9", "unchanged", *others, within=_WITH_SEGMENTS)
    return start, others.get(reading, start)


def _ramp(context: Context, segment: Entity) -> Function:
    if segment.is_a("IfcAlignment2DCantSegLine") or _is_constant(segment):
        return laws.LINEAR.ramp
    law = laws.law_of(segment)
    if laws.type_of(segment) == "LINEARTRANSITION":
        return law.ramp
    if context.readings.choose("U10", "ramp-law", "spiral", within=("legacy",)) == "ramp-law":
        return law.ramp
    # The offset of a flat spiral from its start tangent, scaled to meet the end cant.
    first, last = context.transition_curvatures(segment)
    if first == last == 0:
        last = ONE
    offset = Integral(lambda t: first * t + (last - first) * law.integral(t), law.kinks)
    return lambda t: offset.between(ZERO, t) / offset.between(ZERO, ONE)
