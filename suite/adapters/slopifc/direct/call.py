"""Calls slopifc without the adapter, and prints each triangle's corners in metres line by line.

Usage: call.py solid FILE ID
"""

import sys

import slopifc

options = slopifc.GeometryOptions(
    express_ids=[int(sys.argv[3])],
    coordinate_to_origin=True,
    curve_quality=slopifc.CurveQuality(0.001),
)
with slopifc.open(sys.argv[2]) as model:
    geometry = model.prepare_geometry(options)
for mesh in map(geometry.instance_mesh, range(len(geometry.instances))):
    for index in mesh.triangles.flat:
        print(*mesh.vertices[index])
