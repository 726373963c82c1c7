"""Finds the segments of an alignment, and evaluates whatever a case asks about."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from . import cant, geometry, horizontal, offset_curve, vertical
from .arithmetic import ZERO, Real
from .context import Context
from .frames import object_frame
from .model import Entity, Model
from .samples import Curve, chain
from .track import Track

_BY_COMPLETENESS = ("IfcSegmentedReferenceCurve", "IfcGradientCurve")
_OFFSET = "IfcOffsetCurveByDistances"


@dataclass(frozen=True)
class Layout:
    horizontal: Sequence[Entity]
    vertical: Sequence[Entity] = ()
    cant: Sequence[Entity] = ()
    rail_head_distance: Real = ZERO
    #: The legacy horizontal's own StartDistAlong.
    station: Real = ZERO

    def track(self, context: Context) -> Track:
        profile = vertical.profile_of(context, self.vertical)
        cants = cant.cant_of(context, self.cant, self.rail_head_distance)
        if self.station and self._counts_from_station(context):
            profile = [replace(s, start=s.start - self.station) for s in profile]
            cants = [replace(s, start=s.start - self.station) for s in cants]
        curves, start = [], ZERO
        for segment in self.horizontal:
            length = context.extent(segment, "SegmentLength")
            bank_change = partial(cant.bank_change, cants, start, length)
            curves.append(horizontal.piece_of(context, segment, bank_change).curve())
            start += length
        return Track(chain(curves), profile, cants)

    @staticmethod
    def _counts_from_station(context: Context) -> bool:
        names = ("from-start", "from-station")
        return context.readings.choose("U16", *names, within=("legacy",)) == "from-station"


def curve_of(context: Context, entity: Entity, *, as_geometry: bool = False) -> Curve:
    """An alignment or a curve.

    `as_geometry` gives what the outermost curve would be if the layout were written as geometry.
    """
    if entity.is_a("IfcAlignmentCurve"):
        return _axis_track(context, entity).curve(raised=as_geometry)
    if entity.is_a(_OFFSET):
        return offset_curve.curve_of(context, entity, curve_of(context, entity.child("BasisCurve")))
    if not entity.is_a("IfcAlignment"):
        return geometry.curve_of(context, entity)
    own = curves_of(entity)
    if own and own[0].is_a(_OFFSET) and not _nested_layout(context, entity).horizontal:
        curve = curve_of(context, own[0])
    else:
        curve = _track(context, entity).curve(raised=as_geometry)
    if as_geometry or not entity.has("ObjectPlacement"):
        return curve
    return object_frame(context, entity.child("ObjectPlacement")).place(curve, keep_dimension=True)


def curves_of(alignment: Entity) -> list[Entity]:
    """Its Axis or the items of its representations, and then the curves that those rest on."""
    if isinstance(alignment.values.get("axis"), Entity):
        curves = [alignment.child("Axis")]
    else:
        curves = _items(alignment) if alignment.has("Representation") else []
    for curve in curves:
        if curve.has("BaseCurve") and curve.child("BaseCurve") not in curves:
            curves.append(curve.child("BaseCurve"))
    return curves


def _items(alignment: Entity) -> list[Entity]:
    shapes = alignment.child("Representation").children("Representations")
    return [item for shape in shapes for item in shape.children("Items")]


def represented(context: Context, alignment: Entity) -> Track:
    """The geometry layer of an IFC 4.3 alignment."""
    items = _items(alignment)
    preferred = [item for kind in _BY_COMPLETENESS for item in items if item.is_a(kind)]
    return geometry.track_of(context, (preferred or items)[0])


def _track(context: Context, alignment: Entity) -> Track:
    if isinstance(alignment.values.get("axis"), Entity):
        return _axis_track(context, alignment.child("Axis"))
    layout = _nested_layout(context, alignment)
    return layout.track(context) if layout.horizontal else represented(context, alignment)


def _axis_track(context: Context, axis: Entity) -> Track:
    cants: Sequence[Entity] = ()
    gauge = ZERO
    # Cant is not reached from the alignment: it points at the alignment's axis.
    for inclined in context.model.all("IfcLinearAxisWithInclination"):
        if inclined.child("Directrix") is axis:
            cants = inclined.child("Inclinating").children("Segments")
            gauge = context.extent(inclined.child("Inclinating"), "RailHeadDistance")
    if not axis.is_a("IfcAlignmentCurve"):
        return replace(geometry.track_of(context, axis), cant=cant.cant_of(context, cants, gauge))
    plan = axis.child("Horizontal")
    return Layout(
        [segment.child("CurveGeometry") for segment in plan.children("Segments")],
        axis.child("Vertical").children("Segments") if axis.has("Vertical") else (),
        cants,
        gauge,
        context.length(plan, "StartDistAlong") if plan.has("StartDistAlong") else ZERO,
    ).track(context)


def parts_of(model: Model, whole: Entity, kind: str) -> list[Entity]:
    return [
        part
        for relation in model.all("IfcRelNests", "IfcRelAggregates")
        if relation.child("RelatingObject") is whole
        for part in relation.children("RelatedObjects")
        if part.is_a(kind)
    ]


def _nested_layout(context: Context, alignment: Entity) -> Layout:
    model = context.model

    def segments(layouts: Sequence[Entity]) -> list[Entity]:
        if len(layouts) > 1:
            raise alignment.error(f"it has more than one {layouts[0].kind}")
        nested = parts_of(model, layouts[0], "IfcAlignmentSegment") if layouts else []
        return [segment.child("DesignParameters") for segment in nested]

    plans = parts_of(model, alignment, "IfcAlignmentHorizontal") or [
        plan
        for parent in model.all("IfcAlignment")
        if alignment in parts_of(model, parent, "IfcAlignment")
        for plan in parts_of(model, parent, "IfcAlignmentHorizontal")
    ]
    cants = parts_of(model, alignment, "IfcAlignmentCant")
    return Layout(
        segments(plans),
        segments(parts_of(model, alignment, "IfcAlignmentVertical")),
        segments(cants),
        context.extent(cants[0], "RailHeadDistance") if cants else ZERO,
    )
