"""The adapter for slopifc."""

import slopifc
from protocol import Json, mesh, serve

# In metres. It is the value in the library's own example.
CHORD_ERROR = 0.001

DESCRIPTION = {
    "name": "slopifc",
    "version": slopifc.__version__,
    "language": "Zig and Python",
    "notes": [
        "The library gives only meshes, in single precision. They come from prepare_geometry, "
        f"with coordinate_to_origin and a CurveQuality of {CHORD_ERROR} m.",
    ],
    "capabilities": {"dialects": ["ifc2x3", "ifc4", "ifc4x3"], "questions": ["solid"]},
}


def solid(request: Json) -> Json:
    options = slopifc.GeometryOptions(
        express_ids=[request["product"]],
        coordinate_to_origin=True,
        curve_quality=slopifc.CurveQuality(CHORD_ERROR),
        diagnostics="best_effort",
        diagnostic_capacity=8,
    )
    with slopifc.open(request["file"]) as model:
        geometry = model.prepare_geometry(options)
    if not len(geometry.instances) and (records := geometry.report["records"]):
        reason = records[0]["reason"]
        blames_the_file = reason.startswith(("invalid", "missing"))
        return {"rejected" if blames_the_file else "unsupported": reason}
    parts = map(geometry.instance_mesh, range(len(geometry.instances)))
    return mesh((part.vertices, part.triangles) for part in parts)


if __name__ == "__main__":
    serve(DESCRIPTION, solid)
