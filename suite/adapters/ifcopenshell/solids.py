"""A product's mesh, from any of IfcOpenShell's kernels."""

import re

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.unit
import numpy as np
from protocol import Json, mesh

# In metres. At the default, the mesh of a long pipe does not fit into a reply.
DEFAULT_DEFLECTION, FACET_DEFLECTION = 0.001, 0.02
SETTING = (
    f"mesher-linear-deflection raised from {DEFAULT_DEFLECTION} to {FACET_DEFLECTION} m, "
    "or for a thin pipe only as far as a fifth of its radius, and never lowered"
)


def deflection(model: ifcopenshell.file) -> float:
    """One near a pipe's radius would allow the library to flatten it."""
    disks = model.by_type("IfcSweptDiskSolid")
    if not disks:
        return FACET_DEFLECTION
    radius = float(disks[0].Radius * ifcopenshell.util.unit.calculate_unit_scale(model))
    return min(max(radius / 5, DEFAULT_DEFLECTION), FACET_DEFLECTION)


def solid(request: Json, kernel: str = "opencascade") -> Json:
    model = ifcopenshell.open(request["file"])
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", deflection(model))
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
