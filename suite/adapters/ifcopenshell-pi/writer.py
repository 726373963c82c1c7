"""The adapter for ifcopenshell.api.alignment.create_by_pi_method."""

import math

import ifcopenshell
import ifcopenshell.api.alignment as api
from project import new_file
from protocol import Json, serve

DESCRIPTION = {
    "name": "ifcopenshell-pi",
    "version": ifcopenshell.version,
    "language": "C++ and Python",
    "notes": [
        "api.alignment.create_by_pi_method gets the points of intersection, with a radius without "
        "sign for each in plan and a parabola's length for each in the profile.",
        "The method has no transitions, no circles in the profile and no cant. It writes a profile "
        "only if that has a point of intersection, so a single gradient is unsupported too.",
        "An arc is unsupported too if rounding its points of intersection would move it by 1 µm.",
        "Station equations are added by add_stationing_referent.",
    ],
    "capabilities": {
        "questions": ["writing"],
        "dialects": ["layout", "geometry"],
        "writes": ["plan", "profile", "stationing"],
    },
}


def beyond_the_method(design: Json) -> str | None:
    plan, profile = design["plan"], design["profile"]
    if any(segment["type"] not in ("LINE", "CIRCULARARC") for segment in plan):
        return "the PI method has no transitions"
    if any(segment["centre"] and not segment["pi"] for segment in plan):
        return "an arc of half a turn or more has no point of intersection"
    if any(segment["type"] == "CIRCULARARC" for segment in profile):
        return "the PI method has only parabolas in the profile"
    if profile and not intersections(profile)[1]:
        return "the PI method needs a point of intersection in the profile"
    if any(shift_by_rounding(segment) > 1e-6 for segment in plan if segment["pi"]):
        return "an arc is so flat that the rounding of its points of intersection would move it"
    return None


def shift_by_rounding(arc: Json) -> float:
    """The method finds an arc's ends from its radius and the angle between its tangents."""
    last_digit = math.ulp(max(map(abs, arc["pi"])))
    angle = last_digit / math.dist(arc["start"], arc["pi"]) + math.ulp(math.pi)
    return float(abs(arc["start_radius"]) * angle)


def intersections(profile: list[Json]) -> tuple[list[list[float]], list[float]]:
    """A change of gradient without a curve is a parabola of no length."""
    points, lengths, gradient = [], [], None
    for segment in profile:
        if gradient is None or abs(segment["start_gradient"] - gradient) > 1e-12:
            points.append([segment["distance"], segment["start_height"]])
            lengths.append(0.0)
        if segment["pvi"]:
            points.append(segment["pvi"])
            lengths.append(segment["length"])
        gradient = segment["end_gradient"]
    points += ([last["distance"] + last["length"], last["end_height"]] for last in profile[-1:])
    return points, lengths[1:]


def reply_to(request: Json) -> Json:
    design = request["design"]
    if why := beyond_the_method(design):
        return {"unsupported": why}
    plan, (start, *equations) = design["plan"], design["stationing"]
    arcs = [segment for segment in plan if segment["pi"]]
    points = [plan[0]["start"], *(arc["pi"] for arc in arcs), plan[-1]["end"]]
    radii = [abs(arc["start_radius"]) for arc in arcs]
    file = new_file()
    alignment = api.create_by_pi_method(
        file, design["name"], points, radii, *intersections(design["profile"]), start["station"]
    )
    for mark in equations:
        where = mark["distance"], mark["station"], mark["incoming_station"]
        api.add_stationing_referent(file, str(mark["station"]), alignment, *where)
    return {"ifc": file.to_string()}


if __name__ == "__main__":
    serve(DESCRIPTION, reply_to)
