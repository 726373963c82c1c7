"""Writes the first straight of a design without the adapter, and shows the alignment's placement.

Usage: call.py placement DESIGN.csv
"""

import csv
import sys
from pathlib import Path

from ifckit import AlignmentSegment, IfcModel, IfcSchema, PendingAlignment
from ifckit.builders.bridge import AlignmentBuilder
from ifckit.geometry import Line, Vec


def main(_call: str, design: str, *_distances: str) -> None:
    row = next(csv.DictReader(Path(design).read_text(encoding="utf-8").splitlines()))
    start, end = (
        Vec(float(row[f"{name}_easting"]), float(row[f"{name}_northing"]), 0)
        for name in ("start", "end")
    )
    model = IfcModel(name="Design", schema=IfcSchema.IFC4X3)
    alignment = model.add_alignment(model.add_site("Site"), "Design").entity
    pending = PendingAlignment([AlignmentSegment(Line(start, end))])
    AlignmentBuilder().build(model.ifc_file, pending, alignment, None)
    print(f"The IfcAlignment's ObjectPlacement is {alignment.ObjectPlacement}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
