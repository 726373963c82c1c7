"""Calls IfcOpenShell's cgal kernel without the adapter, and prints each triangle's corners.

Usage: call.py solid FILE ID
"""

import sys

import ifcopenshell
import ifcopenshell.geom

model = ifcopenshell.open(sys.argv[2])
settings = ifcopenshell.geom.settings()
settings.set("use-world-coords", True)
settings.set("mesher-linear-deflection", 0.02)
product = model.by_id(int(sys.argv[3]))
shape = ifcopenshell.geom.create_shape(settings, product, geometry_library="cgal")
vertices = shape.geometry.verts
for index in shape.geometry.faces:
    print(*vertices[3 * index : 3 * index + 3])
