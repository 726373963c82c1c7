"""A product's mesh, from any of IfcOpenShell's kernels."""

import re

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from protocol import Json, mesh

# In metres. At the default of 0.001, the mesh of a long pipe does not fit into a reply.
FACET_DEFLECTION = 0.02


def solid(request: Json, kernel: str = "opencascade") -> Json:
    model = ifcopenshell.open(request["file"])
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", FACET_DEFLECTION)
    product = model.by_id(request["product"])
    ifcopenshell.get_log()
    try:
        shape = ifcopenshell.geom.create_shape(settings, product, geometry_library=kernel)
    except RuntimeError as error:
        # Only the log tells what a kernel declines from what it fails at.
        log = ifcopenshell.get_log()
        if declined := re.search(r"[^]\n]*(No support|not supported).*", log):
            return {"unsupported": declined[0].strip()}
        raise RuntimeError(re.sub(r"\[.*\] ", "", log).strip() or error) from error
    vertices, faces = shape.geometry.verts, shape.geometry.faces
    return mesh([(np.reshape(vertices, (-1, 3)), np.reshape(faces, (-1, 3)))])
