"""The adapter for ifcopenshell.api.alignment, called segment by segment."""

from collections.abc import Iterator
from typing import Any

import ifcopenshell
import ifcopenshell.api.alignment as api
from project import new_file
from protocol import Json, serve

DESCRIPTION = {
    "name": "ifcopenshell-segments",
    "version": ifcopenshell.version,
    "language": "C++ and Python",
    "notes": [
        "Each segment's design parameters go to api.alignment.create_layout_segment, which writes "
        "the layout and the geometry. Cant comes first, as its documentation asks.",
        "Each segment starts where the design says, and not on the frame that the last call gave.",
        "Stations are added by add_stationing_referent.",
    ],
    "capabilities": {
        "questions": ["writing"],
        "dialects": ["layout", "geometry"],
        "writes": ["plan", "profile", "cant", "stationing"],
    },
}


def plan(file: Any, design: Json) -> Iterator[Any]:
    for segment in design["plan"]:
        yield file.createIfcAlignmentHorizontalSegment(
            StartPoint=file.createIfcCartesianPoint(segment["start"]),
            StartDirection=segment["direction"],
            StartRadiusOfCurvature=segment["start_radius"],
            EndRadiusOfCurvature=segment["end_radius"],
            SegmentLength=segment["length"],
            GravityCenterLineHeight=segment["gravity_centre_height"],
            PredefinedType=segment["type"],
        )


def profile(file: Any, design: Json) -> Iterator[Any]:
    for segment in design["profile"]:
        yield file.createIfcAlignmentVerticalSegment(
            StartDistAlong=segment["distance"],
            HorizontalLength=segment["length"],
            StartHeight=segment["start_height"],
            StartGradient=segment["start_gradient"],
            EndGradient=segment["end_gradient"],
            RadiusOfCurvature=segment["radius"],
            PredefinedType=segment["type"],
        )


def cant(file: Any, design: Json) -> Iterator[Any]:
    for segment in design["cant"]:
        yield file.createIfcAlignmentCantSegment(
            StartDistAlong=segment["distance"],
            HorizontalLength=segment["length"],
            StartCantLeft=segment["start_left"],
            EndCantLeft=segment["end_left"],
            StartCantRight=segment["start_right"],
            EndCantRight=segment["end_right"],
            PredefinedType=segment["type"],
        )


def reply_to(request: Json) -> Json:
    design, file = request["design"], new_file()
    alignment = api.create(file, design["name"], bool(design["profile"]), bool(design["cant"]))
    if design["cant"]:
        api.get_cant_layout(alignment).RailHeadDistance = design["cant"][0]["rail_head_distance"]
    for get_layout, segments in (
        (api.get_cant_layout, cant),
        (api.get_horizontal_layout, plan),
        (api.get_vertical_layout, profile),
    ):
        for parameters in segments(file, design):
            api.create_layout_segment(file, get_layout(alignment), parameters)
    for mark in design["stationing"]:
        where = mark["distance"], mark["station"], mark["incoming_station"]
        api.add_stationing_referent(file, str(mark["station"]), alignment, *where)
    return {"ifc": file.to_string()}


if __name__ == "__main__":
    serve(DESCRIPTION, reply_to)
