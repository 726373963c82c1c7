"""The adapter for IfcOpenShell's second kernel, which is built on CGAL."""

import ifcopenshell
from protocol import serve
from solids import SETTING, solid

DESCRIPTION = {
    "name": "ifcopenshell-cgal",
    "version": ifcopenshell.version,
    "language": "C++ and Python",
    "notes": [
        'Meshes come from geom.create_shape with geometry_library="cgal", use-world-coords '
        f"and {SETTING}.",
        "This kernel makes only solids. IfcOpenShell's other answers do not depend on the kernel, "
        "or need its default one.",
    ],
    "capabilities": {"dialects": ["ifc2x3", "ifc4", "ifc4x3"], "questions": ["solid"]},
}

if __name__ == "__main__":
    serve(DESCRIPTION, lambda request: solid(request, "cgal"))
