"""Writes a plan by the PI method without the adapter, and evaluates the geometry that results.

Usage: call.py geometry DESIGN.csv DISTANCE... It prints x, y and z line by line.
"""

import csv
import sys
from pathlib import Path

import ifcopenshell.api.alignment as api
import ifcopenshell.geom
from ifcopenshell.api import context, root, unit


def point(row: dict[str, str], name: str) -> tuple[float, float]:
    return float(row[f"{name}_easting"]), float(row[f"{name}_northing"])


def main(_call: str, design: str, *distances: str) -> None:
    rows = csv.DictReader(Path(design).read_text(encoding="utf-8").splitlines())
    plan = [row for row in rows if row["part"] == "plan"]
    arcs = [row for row in plan if row["type"] == "CIRCULARARC"]
    points = [point(plan[0], "start"), *(point(arc, "pi") for arc in arcs), point(plan[-1], "end")]
    radii = [abs(float(arc["start_radius"])) for arc in arcs]

    file = ifcopenshell.file(schema="IFC4X3_ADD2")
    root.create_entity(file, ifc_class="IfcProject", name="Project")
    unit.assign_unit(file, units=[unit.add_si_unit(file, unit_type="LENGTHUNIT")])
    context.add_context(file, context_type="Model")
    curve = api.get_curve(api.create_by_pi_method(file, "Design", points, radii))
    for distance in distances:
        print(*api.evaluate_representation(curve, float(distance))[3, :3])


if __name__ == "__main__":
    main(*sys.argv[1:])
