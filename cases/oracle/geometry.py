"""Curves as geometry: composite, gradient and reference curves, and the way to all others."""

from dataclasses import replace

from . import conics, horizontal, parents, polylines, space_axis
from .arithmetic import NOISE, ZERO, Real, mp
from .cant import Cant
from .context import Context
from .frames import Frame, frame_of
from .model import Entity
from .planar import Piece
from .samples import Curve, Stretch, chain
from .track import Track
from .vertical import Level, profile_along


def curve_of(context: Context, curve: Entity) -> Curve:
    """In its own coordinates."""
    if curve.is_a("IfcGradientCurve", "IfcSegmentedReferenceCurve"):
        return track_of(context, curve).curve(raised=True)
    if curve.is_a("IfcCompositeCurve"):
        return chain(curve_of(context, segment) for segment in curve.children("Segments"))
    if curve.is_a("IfcCurveSegment"):
        frame = frame_of(context, curve, "Placement")
        return frame.place(parents.piece_of(context, curve).curve())
    if curve.is_a("IfcCompositeCurveSegment"):
        parent = curve_of(context, curve.child("ParentCurve"))
        return parent if curve.flag("SameSense") else parent.reversed()
    if curve.is_a("IfcTrimmedCurve"):
        return conics.trimmed(context, curve)
    if curve.is_a(*conics.KINDS):
        return conics.whole(context, curve)
    if curve.is_a(*polylines.KINDS):
        return polylines.curve_of(context, curve)
    if curve.is_a(*horizontal.KINDS):
        return horizontal.piece_of(context, curve).curve()
    raise curve.error("not a curve that the oracle can evaluate")


def track_of(context: Context, curve: Entity) -> Track:
    """The curve as the axis of an alignment, by plan distance."""
    if curve.is_a("IfcSegmentedReferenceCurve"):
        return replace(track_of(context, curve.child("BaseCurve")), cant=_cant(context, curve))
    if curve.is_a("IfcGradientCurve"):
        return Track(curve_of(context, curve.child("BaseCurve")), _profile(context, curve))
    plan = curve_of(context, curve)
    if len(plan.at(ZERO).point) == 2:
        return Track(plan)
    reading = context.readings.choose("U16", "plan-distance", "3d-distance")
    return space_axis.track_of(plan, along_slope=reading == "3d-distance")


def _frames(context: Context, curve: Entity) -> list[tuple[Entity, Frame, Frame | None]]:
    """Each segment with its placement and the one that follows."""
    segments = curve.children("Segments")
    frames = [frame_of(context, segment, "Placement") for segment in segments]
    end = frame_of(context, curve, "EndPoint") if curve.has("EndPoint") else None
    return list(zip(segments, frames, [*frames[1:], end], strict=True))


def _profile(context: Context, curve: Entity) -> list[Stretch[Level]]:
    stretches = []
    for segment, frame, following in _frames(context, curve):
        piece = parents.piece_of(context, segment)
        direction = piece.direction * mp.mpc(*frame.x[:2])
        piece = replace(piece, origin=mp.mpc(*frame.origin[:2]), direction=direction)
        if not piece.length:
            end = frame.origin[0]
        elif following:
            end = following.origin[0]
        else:
            end = mp.re(piece.point(piece.parameter(piece.length)))
        stretches.append(Stretch(frame.origin[0], end - frame.origin[0], profile_along(piece)))
    return stretches


def _cant(context: Context, curve: Entity) -> list[Stretch[Cant]]:
    return [
        _cant_stretch(context, parents.piece_of(context, segment), frame, following or frame)
        for segment, frame, following in _frames(context, curve)
    ]


def _cant_stretch(context: Context, piece: Piece, start: Frame, end: Frame) -> Stretch[Cant]:
    """The parent's curvature, not its shape, gives the ramp."""
    reading = context.readings.choose("U15", "normalised", "times-length", "times-length-squared")

    def change(s: Real) -> Real:
        return piece.curvature(piece.parameter(s)) - piece.curvature(piece.start)

    total = change(piece.length)

    def ramp(s: Real) -> Real:
        if abs(total) > NOISE:
            return change(s) / total
        return s / piece.length if piece.length else ZERO

    def rise(s: Real) -> Real:
        if reading == "normalised":
            return start.origin[1] + (end.origin[1] - start.origin[1]) * ramp(s)
        # Curvature times length is a bare number, which is taken in the file's length unit.
        factor = context.units.length if reading == "times-length" else piece.length
        return start.origin[1] + change(s) * piece.length * factor

    def at(s: Real) -> Cant:
        sine = start.z[1] + (end.z[1] - start.z[1]) * ramp(s)
        return Cant(rise(s), mp.diff(rise, s), mp.asin(sine))

    return Stretch(start.origin[0], piece.length, at)
