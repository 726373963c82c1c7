"""IfcLinearPlacement in every release, and chains of placements that hold one."""

from dataclasses import dataclass, replace

from . import alignments, cant
from .arithmetic import NOISE, PRECISION, ZERO, Real, mp
from .context import Context
from .frames import Frame, Vector, X, Z, along, cross, dot, frame_of, norm, spatial, unit
from .model import Entity
from .offsets import Offsets, bank_of, curve_frame, distance_of, is_legacy, point_beside
from .readings import REJECT
from .samples import Curve, Sample, value_at

KINDS = ("IfcLinearPlacement", "IfcLinearSpanPlacement", "IfcLinearPlacementWithInclination")
_JUST_BEFORE = mp.mpf("1e-25")


@dataclass(frozen=True)
class Place:
    frame: Frame
    #: Along the basis curve of the innermost linear placement.
    distance: Real = ZERO


def place_of(context: Context, placement: Entity) -> Place:
    """Any object placement, in the project's coordinates."""
    parent = placement.child("PlacementRelTo") if placement.has("PlacementRelTo") else None
    if placement.is_a("IfcLocalPlacement"):
        outer = place_of(context, parent) if parent else Place(Frame())
        return replace(
            outer, frame=frame_of(context, placement, "RelativePlacement").within(outer.frame)
        )
    place = relative_place(context, placement)
    owner = _owner(context, basis_of(placement))
    names = ["parent-or-alignment", "parent-or-project", *(["alignment"] if owner else [])]
    reading = context.readings.choose("U26", *names)
    if owner and (reading == "alignment" or (reading == "parent-or-alignment" and not parent)):
        parent = owner.child("ObjectPlacement")
    return (
        replace(place, frame=place.frame.within(place_of(context, parent).frame))
        if parent
        else place
    )


def relative_place(context: Context, placement: Entity) -> Place:
    """In the coordinates of the basis curve, which is what CartesianPosition stores."""
    expression, basis = _expression(placement), basis_of(placement)
    curve = _curve(context, basis)
    distance = distance_of(context, expression, basis, curve)
    sample, legacy = _sample(context, curve, distance), is_legacy(expression)
    bank = bank_of(basis, sample)
    if placement.has("Inclinating"):
        bank = _inclination(context, placement.child("Inclinating"), distance)
    point = point_beside(context, sample, Offsets.of(context, expression), legacy=legacy, bank=bank)
    axes = (_legacy_axes if legacy else _axes)(context, placement, sample, bank)
    return Place(replace(axes, origin=point), distance)


def distance_along(context: Context, placement: Entity) -> Real:
    basis = basis_of(placement)
    return distance_of(context, _expression(placement), basis, _curve(context, basis))


def basis_of(placement: Entity) -> Entity:
    if not placement.is_a(*KINDS):
        raise placement.error("not a placement that the oracle can evaluate")
    if placement.has("PlacementMeasuredAlong"):
        return placement.child("PlacementMeasuredAlong")
    return _expression(placement).child("BasisCurve")


def _curve(context: Context, basis: Entity) -> Curve:
    if basis not in context.curves:
        context.curves[basis] = alignments.curve_of(context, basis)
    return context.curves[basis]


def _expression(placement: Entity) -> Entity:
    if placement.has("Distance"):
        return placement.child("Distance")
    return placement.child("RelativePlacement").child("Location")


def _owner(context: Context, curve: Entity) -> Entity | None:
    for alignment in context.model.all("IfcAlignment"):
        if curve in alignments.curves_of(alignment) and alignment.has("ObjectPlacement"):
            return alignment
    return _owner(context, curve.child("BasisCurve")) if curve.has("OffsetValues") else None


def _sample(context: Context, curve: Curve, distance: Real) -> Sample:
    """Unlike the curve itself, a placement takes the earlier segment's tangent at a joint."""
    inside = min(max(distance, ZERO), curve.length)
    sample = curve.at(inside)
    near = [j for j in curve.joints if j > PRECISION and ZERO <= inside - j + NOISE <= PRECISION]
    if near:
        sample = replace(sample, tangent=curve.at(min(near) - _JUST_BEFORE).tangent)
    if abs(distance - inside) <= PRECISION:
        return sample
    if context.readings.choose("U27", REJECT, "end-point", "tangent") != "tangent":
        return sample
    beyond = (distance - inside) / norm(sample.tangent[:2])
    return replace(sample, point=along(sample.point, beyond, sample.tangent))


def _inclination(context: Context, inclinating: Entity, distance: Real) -> Real:
    gauge = context.extent(inclinating, "RailHeadDistance")
    found = value_at(cant.cant_of(context, inclinating.children("Segments"), gauge), distance)
    return found.bank if found else ZERO


def _square(owner: Entity, direction: Vector, z: Vector) -> Vector:
    rest = along(direction, -dot(direction, z), z)
    if norm(rest) <= NOISE:
        raise owner.error("the two axes are parallel")
    return unit(rest)


def _axes(context: Context, placement: Entity, sample: Sample, bank: Real) -> Frame:
    # RC2 keeps its IfcAxis2PlacementLinear where the legacy releases keep the Orientation.
    axes = placement.child("Orientation" if placement.has("Orientation") else "RelativePlacement")
    frame = curve_frame(sample, bank)

    def given(name: str) -> Vector:
        direction = unit(spatial(axes.numbers(name)))
        is_plain = context.readings.choose("U25", "plain", "relative") == "plain"
        return direction if is_plain else frame.direction(direction)

    if axes.has("Axis"):
        z = given("Axis")
    else:
        defaults = {"curve-up": frame.z, "plumb": Z, "unrolled": curve_frame(sample).z}
        z = defaults[context.readings.choose("U24", *defaults)]
    reference = given("RefDirection") if axes.has("RefDirection") else frame.x
    return Frame(x=_square(axes, reference, z), z=z)


def _legacy_axes(context: Context, placement: Entity, sample: Sample, bank: Real) -> Frame:
    frame = curve_frame(sample, bank)
    if not placement.has("Orientation"):
        upright = frame if bank else Frame(x=spatial(unit(frame.x[:2])))
        defaults = {"plain": upright, "relative": frame, "unturned": Frame(x=X)}
        return defaults[context.readings.choose("U28", *defaults)]
    orientation = placement.child("Orientation")
    reading = context.readings.choose("U28", "plain", "relative", "lateral-as-x")
    z = unit(spatial(orientation.numbers("VerticalAxisDirection")))
    lateral = _square(orientation, spatial(orientation.numbers("LateralAxisDirection")), z)
    axes = Frame(x=lateral if reading == "lateral-as-x" else cross(lateral, z), z=z)
    return axes.within(frame) if reading == "relative" else axes
