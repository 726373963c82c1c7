"""The file that IfcOpenShell's writers of alignments begin with."""

from typing import Any

import ifcopenshell
import ifcopenshell.api.context
import ifcopenshell.api.root
import ifcopenshell.api.unit


def new_file() -> Any:
    """A project in metres and radians, with a Model context."""
    file = ifcopenshell.file(schema="IFC4X3_ADD2")
    ifcopenshell.api.root.create_entity(file, ifc_class="IfcProject", name="Project")
    kinds = ("LENGTHUNIT", "PLANEANGLEUNIT")
    units = [ifcopenshell.api.unit.add_si_unit(file, unit_type=kind) for kind in kinds]
    ifcopenshell.api.unit.assign_unit(file, units=units)
    ifcopenshell.api.context.add_context(file, context_type="Model")
    return file
