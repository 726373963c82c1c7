"""The adapter for ifcfast."""

import ifcfast
from protocol import Json, mesh, serve

DESCRIPTION = {
    "name": "ifcfast",
    "version": ifcfast.__version__,
    "language": "Rust and Python",
    "notes": [
        "The library gives only meshes. They come from Model.mesh, which it documents as its call "
        "for full precision. Its cache is turned off.",
        "It documents that it draws conics at a larger radius, so that the polygon has the true "
        "area. That is judged like any other answer.",
    ],
    "capabilities": {"dialects": ["ifc2x3", "ifc4", "ifc4x3"], "questions": ["solid"]},
}


def solid(request: Json) -> Json:
    try:
        model = ifcfast.open(request["file"], use_cache=False, write_cache=False)
    except ValueError as error:
        return {"rejected": str(error)}
    guids = [row.guid for row in model.products if row.step_id == request["product"]]
    if not guids:
        return {"unsupported": "the library does not list this product"}
    if (found := model.mesh(guids[0])) is not None:
        return mesh([(found.vertices, found.faces)])
    declined = [tag for tag in model.meshes().stats["by_source"] if "unhandled:" in tag]
    return {"unsupported": ", ".join(declined)} if declined else mesh([])


if __name__ == "__main__":
    serve(DESCRIPTION, solid)
