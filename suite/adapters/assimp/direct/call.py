"""Calls Assimp without the adapter, and prints each triangle's corners in metres line by line.

Usage: call.py solid FILE
"""

import sys

import assimp_py

steps = assimp_py.Process_Triangulate | assimp_py.Process_PreTransformVertices
for mesh in assimp_py.import_file(sys.argv[2], steps).meshes:
    for index in mesh.indices:
        x, up, south = mesh.vertices[3 * index : 3 * index + 3]
        print(x, -south, up)
