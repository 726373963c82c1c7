"""The adapter for ifckit."""

import ifckit
from ifckit import AlignmentSegment, IfcModel, IfcSchema, PendingAlignment
from ifckit.builders import set_precision
from ifckit.builders.bridge import AlignmentBuilder
from ifckit.geometry import Arc, Line, Vec
from protocol import Json, serve

DESCRIPTION = {
    "name": "ifckit",
    "version": ifckit.__version__,
    "language": "Python",
    "notes": [
        "IfcModel.add_alignment makes the alignment, and AlignmentBuilder.build adds lines and "
        "arcs to it, as its documentation shows. It writes the horizontal layout alone.",
        "Coordinates are rounded to 0.1 mm by default; set_precision raises that to 10 decimals.",
        "An arc has its normal upwards and a negative angle to the right, as the builder expects.",
        "The builder does not write a segment's station_start, so stationing is not judged.",
    ],
    "capabilities": {"questions": ["writing"], "dialects": ["layout"], "writes": ["plan"]},
}


def geometry(segment: Json) -> Line | Arc:
    start = Vec(*segment["start"], 0)
    if segment["type"] == "LINE":
        return Line(start, Vec(*segment["end"], 0))
    turn = segment["length"] / segment["start_radius"]
    return Arc(Vec(*segment["centre"], 0), Vec(0, 0, 1), start, turn)


def reply_to(request: Json) -> Json:
    name, plan = request["design"]["name"], request["design"]["plan"]
    if any(segment["type"] not in ("LINE", "CIRCULARARC") for segment in plan):
        return {"unsupported": "an AlignmentSegment is a Line or an Arc"}
    model = IfcModel(name=name, schema=IfcSchema.IFC4X3)
    handle = model.add_alignment(model.add_site("Site"), name)
    pending = PendingAlignment([AlignmentSegment(geometry(segment)) for segment in plan], name)
    AlignmentBuilder().build(model.ifc_file, pending, handle.entity, None)
    return {"ifc": model.to_string()}


if __name__ == "__main__":
    set_precision(10)
    serve(DESCRIPTION, reply_to)
