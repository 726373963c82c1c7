"""IfcMapConversion, IfcMapConversionScaled and IfcRigidOperation."""

from .arithmetic import ONE, ZERO, Real, mp
from .context import Context
from .errors import OracleError
from .frames import Frame, along, frame_of
from .model import Entity, Typed, size_of

_KINDS = ("IfcMapConversion", "IfcMapConversionScaled", "IfcRigidOperation")


def on_the_map(context: Context, frame: Frame) -> Frame:
    """From the project's coordinates to easting, northing and height, all in metres."""
    operation = _operation(context)
    world = frame_of(context, operation.child("SourceCRS"), "WorldCoordinateSystem")
    views = {"as-written": world.inverse(), "world-added": world, "world-ignored": Frame()}
    frame = frame.within(views[context.readings.choose("U31", *views)])

    def number(name: str, default: Real) -> Real:
        return operation.number(name) if operation.has(name) else default

    target = operation.child("TargetCRS")
    map_unit = size_of(target.child("MapUnit")) if target.has("MapUnit") else context.units.length
    ratio, scale = context.units.length / map_unit, number("Scale", ONE)
    scales = [scale, number("ScaleY", scale), number("ScaleZ", scale)]
    if abs(scale / ratio - 1) > 0.01:
        reading = context.readings.choose("U31", "as-written", "units-first", "project-unit")
        scales = [s * ratio / scale for s in scales] if reading == "units-first" else scales
        map_unit = context.units.length if reading == "project-unit" else map_unit
    elif context.readings.choose("U31", "as-written", "plan-only") == "plan-only":
        scales[2] *= ratio / scale
    scaled = [
        coordinate / context.units.length * m * number(f"Factor{axis}", ONE)
        for coordinate, m, axis in zip(frame.origin, scales, "XYZ", strict=True)
    ]
    angle = mp.atan2(number("XAxisOrdinate", ZERO), number("XAxisAbscissa", ONE))
    turn = Frame(x=(mp.cos(angle), mp.sin(angle), ZERO))
    shift = [number(name, ZERO) for name in _shift_names(operation)]
    origin = [map_unit * it for it in along(shift, ONE, turn.direction(scaled))]
    return Frame(origin, turn.direction(frame.x), turn.direction(frame.z))


def _operation(context: Context) -> Entity:
    for operation in context.model.all(*_KINDS):
        if operation.child("SourceCRS").is_a("IfcGeometricRepresentationContext"):
            return operation
    raise OracleError("the file has no map conversion")


def _shift_names(operation: Entity) -> tuple[str, str, str]:
    if not operation.is_a("IfcRigidOperation"):
        return "Eastings", "Northings", "OrthogonalHeight"
    first = operation.value("FirstCoordinate")
    if not isinstance(first, Typed) or first.kind != "IFCLENGTHMEASURE":
        raise operation.error("its coordinates are not lengths, so no easting follows")
    return "FirstCoordinate", "SecondCoordinate", "Height"
