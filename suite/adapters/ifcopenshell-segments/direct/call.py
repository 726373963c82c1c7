"""Writes a design segment by segment without the adapter, and evaluates the geometry that results.

Usage: call.py geometry DESIGN.csv DISTANCE... It prints x, y, z and the bank angle line by line.
"""

import csv
import math
import sys
from pathlib import Path

import ifcopenshell.api.alignment as api
import ifcopenshell.geom
import numpy as np
from ifcopenshell import ifcopenshell_wrapper as wrapper
from ifcopenshell.api import context, root, unit

# For each part, its layout and the columns of its segments' attributes after the tags.
PARTS = {
    "cant": ("Cant", "distance length start_left end_left start_right end_right"),
    "plan": ("Horizontal", "direction start_radius end_radius length gravity_centre_height"),
    "profile": ("Vertical", "distance length start_height start_gradient end_gradient radius"),
}


def main(_call: str, design: str, *distances: str) -> None:
    rows = list(csv.DictReader(Path(design).read_text(encoding="utf-8").splitlines()))
    file = ifcopenshell.file(schema="IFC4X3_ADD2")
    root.create_entity(file, ifc_class="IfcProject", name="Project")
    unit.assign_unit(file, units=[unit.add_si_unit(file, unit_type="LENGTHUNIT")])
    context.add_context(file, context_type="Model")
    parts = {row["part"] for row in rows}
    alignment = api.create(file, "Design", "profile" in parts, "cant" in parts)
    for part, (kind, columns) in PARTS.items():
        layout = getattr(api, f"get_{kind.lower()}_layout")(alignment)
        for row in (row for row in rows if row["part"] == part):
            values = [float(row[name]) if row.get(name) else None for name in columns.split()]
            if part == "plan":
                start = float(row["start_easting"]), float(row["start_northing"])
                values.insert(0, file.createIfcCartesianPoint(start))
            if part == "cant":
                layout.RailHeadDistance = float(row["rail_head_distance"])
            entity = f"IfcAlignment{kind}Segment"
            segment = file.create_entity(entity, None, None, *values, row["type"])
            api.create_layout_segment(file, layout, segment)

    settings = ifcopenshell.geom.settings()
    curve = wrapper.map_shape(settings, api.get_curve(alignment))
    evaluator = wrapper.function_item_evaluator(settings, curve)
    for distance in distances:
        ahead, _, up, point = np.transpose(evaluator.evaluate(float(distance)))[:, :3]
        lean = (up[1] * ahead[0] - up[0] * ahead[1]) / math.hypot(ahead[0], ahead[1])
        print(*point, math.asin(lean))


if __name__ == "__main__":
    main(*sys.argv[1:])
