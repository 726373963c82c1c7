"""Calls ifcfast without the adapter, and prints each triangle's corners in metres line by line.

Usage: call.py solid FILE ID
"""

import sys

import ifcfast

model = ifcfast.open(sys.argv[2], use_cache=False, write_cache=False)
guid = next(row.guid for row in model.products if row.step_id == int(sys.argv[3]))
if (mesh := model.mesh(guid)) is not None:
    for index in mesh.faces.flat:
        print(*mesh.vertices[index])
