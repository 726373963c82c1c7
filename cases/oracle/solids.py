"""IfcExtrudedAreaSolid and IfcSweptDiskSolid, in project coordinates and metres."""

from collections.abc import Sequence
from dataclasses import dataclass

from . import parameters, propositions
from .arithmetic import NOISE, ZERO, Real
from .context import Context
from .errors import located
from .frames import Frame, Vector, frame_of, object_frame, spatial, unit
from .model import Entity
from .parameters import Segment


@dataclass(frozen=True)
class Extrusion:
    outer: Sequence[Segment]
    inner: Sequence[Sequence[Segment]]
    #: From a point of the profile to the same point of the other end.
    sweep: Vector


@dataclass(frozen=True)
class SweptDisk:
    #: Only what lies between StartParam and EndParam.
    directrix: Sequence[Segment]
    radius: Real
    inner_radius: Real = ZERO


def item_of(product: Entity) -> Entity:
    """The one item of the product's body."""
    items = [
        item
        for shape in product.child("Representation").children("Representations")
        if shape.word("RepresentationIdentifier") == "'BODY'"
        for item in shape.children("Items")
    ]
    if len(items) != 1:
        raise product.error(f"its Body has {len(items)} items, not one")
    return items[0]


def solid_of(context: Context, product: Entity) -> Extrusion | SweptDisk:
    """Refuses a solid that breaks an informal proposition, which no validator sees."""
    item, frame = item_of(product), object_frame(context, product.child("ObjectPlacement"))
    frame = Frame(spatial(frame.origin), frame.x, frame.z)
    if item.is_a("IfcExtrudedAreaSolid"):
        return _extrusion(context, item, frame_of(context, item, "Position").within(frame))
    if item.is_a("IfcSweptDiskSolid"):
        return _swept_disk(context, item, frame)
    raise item.error("not a solid that the oracle can evaluate")


def _extrusion(context: Context, solid: Entity, frame: Frame) -> Extrusion:
    profile = solid.child("SweptArea")
    if profile.is_a("IfcCircleProfileDef", "IfcEllipseProfileDef"):
        bounds = [[parameters.whole_conic(context, profile)]]
    else:
        holes = profile.children("InnerCurves") if profile.has("InnerCurves") else []
        bounds = [parameters.segments_of(context, c) for c in (profile.child("OuterCurve"), *holes)]
    with located(profile.label):
        propositions.of_profile(bounds)
    direction = spatial(unit(solid.numbers("ExtrudedDirection")))
    if abs(direction[2]) <= NOISE:
        raise solid.error("ExtrudedDirection lies in the plane of the profile")
    depth = context.extent(solid, "Depth")
    outer, *inner = ([segment.within(frame) for segment in bound] for bound in bounds)
    return Extrusion(outer, inner, [depth * ratio for ratio in frame.direction(direction)])


def _swept_disk(context: Context, solid: Entity, frame: Frame) -> SweptDisk:
    first, last = (solid.number(it) if solid.has(it) else None for it in ("StartParam", "EndParam"))
    directrix = parameters.trimmed(context, solid.child("Directrix"), first, last)
    radius = context.extent(solid, "Radius")
    with located(solid.label):
        propositions.of_directrix(directrix, radius)
    inner_radius = context.extent(solid, "InnerRadius") if solid.has("InnerRadius") else ZERO
    return SweptDisk([segment.within(frame) for segment in directrix], radius, inner_radius)
