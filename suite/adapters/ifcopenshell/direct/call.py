"""Calls IfcOpenShell without the adapter, and prints x, y and z in metres line by line.

Usage: call.py layout|geometry|placement|polyline|product|solid|station|validate FILE ID DISTANCE...

A frame's line goes on with its bank angle and its heading in plan. `station` takes stations,
and prints their distances along. `solid` prints the corners of each triangle.
"""

import math
import sys

import ifcopenshell
import ifcopenshell.api.alignment
import ifcopenshell.geom
import ifcopenshell.util.placement
import ifcopenshell.validate
import numpy as np
from ifcopenshell import ifcopenshell_wrapper as wrapper


def main(call: str, file: str, instance: str, *distances: str) -> None:
    if call == "validate":
        log = ifcopenshell.validate.json_logger()
        ifcopenshell.validate.validate(file, log, express_rules=True)
        sys.exit(" ".join(log.statements[0]["message"].split()) if log.statements else 0)

    model = ifcopenshell.open(file)
    curve = model.by_id(int(instance))
    if call == "station":
        for station in distances:
            find = ifcopenshell.api.alignment.distance_along_from_station
            found = find(model, curve, float(station))
            print(math.nan if found is None else found)
        return
    if call == "product":
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), curve.ObjectPlacement)
        print(*shape.matrix[12:15])
        return
    if call == "solid":
        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        settings.set("mesher-linear-deflection", 0.02)
        shape = ifcopenshell.geom.create_shape(settings, curve)
        for corner in np.reshape(shape.geometry.verts, (-1, 3))[list(shape.geometry.faces)]:
            print(*corner)
        return
    if call == "polyline":
        settings = ifcopenshell.geom.settings()
        settings.set("dimensionality", wrapper.CURVES_SURFACES_AND_SOLIDS)
        shape = ifcopenshell.geom.create_shape(settings, curve)
        for index in shape.edges:
            print(*shape.verts[3 * index : 3 * index + 3])
        return

    placement = None
    if call == "placement":
        placement = ifcopenshell.util.placement.get_local_placement(curve.ObjectPlacement)
    if call in ("layout", "placement"):
        ifcopenshell.api.alignment.create_representation(model, curve)
    if curve.is_a("IfcAlignment"):
        curve = ifcopenshell.api.alignment.get_curve(curve)
    settings = ifcopenshell.geom.settings()
    evaluator = wrapper.function_item_evaluator(settings, wrapper.map_shape(settings, curve))
    for distance in distances:
        frame = np.transpose(evaluator.evaluate(float(distance)))
        if placement is not None:
            frame = frame @ placement.T
        ahead, _, up, point = frame[:, :3]
        lean = (up[1] * ahead[0] - up[0] * ahead[1]) / math.hypot(ahead[0], ahead[1])
        print(*point, math.asin(lean), math.atan2(ahead[1], ahead[0]))


if __name__ == "__main__":
    main(*sys.argv[1:])
