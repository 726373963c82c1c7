"""The answers to a case about a placement, map coordinates or stations, under each reading."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from . import alignments, linear_placement, map_conversion, stationing
from .arithmetic import NOISE, Real, decimal
from .context import Context
from .errors import OracleError, located
from .frames import norm, unit
from .model import Entity
from .readings import REJECT, Readings, names_of

#: One row of expected values, by column. What is missing is not judged.
Answer: TypeAlias = dict[str, Real]
Asking: TypeAlias = Callable[[Readings], list[Answer]]

KINDS = ("placement", "map", "station")
_POINT, _X_AXIS, _Z_AXIS = ("x", "y", "z"), ("tx", "ty", "tz"), ("zx", "zy", "zz")
#: A case is scored only in what all the readings of these doubts agree on.
_OPEN_DOUBTS = ("U16", *(f"U{number}" for number in range(22, 33)))
#: Readings that are closer than this agree: a tenth of the tolerance, in metres.
_SAME_PLACE = 1e-6
_SAME_DIRECTION = 1e-12


def answers(context: Context, question: str, entity: Entity, at: Sequence[str]) -> list[Answer]:
    if question == "station":
        if not at:
            raise OracleError("a station case needs its stations in the column at")
        return [_station(context, entity, decimal(station)) for station in at]
    place = linear_placement.place_of(context, entity.child("ObjectPlacement"))
    frame = map_conversion.on_the_map(context, place.frame) if question == "map" else place.frame
    answer = {"distance": place.distance, **dict(zip(_POINT, frame.origin, strict=True))}
    # No page gives the axes of a legacy placement, so no list of readings can settle them.
    if "U28" not in context.readings.offered or context.readings.case_doubt == "U28":
        answer |= zip((*_X_AXIS, *_Z_AXIS), (*frame.x, *frame.z), strict=True)
    return [answer]


def _station(context: Context, alignment: Entity, station: Real) -> Answer:
    curve = alignments.curve_of(context, alignment)
    distance = stationing.distance_at(context, alignment, curve.length, station)
    if distance is None:
        return {"station": station}
    point = zip(_POINT, curve.at(distance).point, strict=False)
    return {"station": station, "distance": distance, **dict(point)}


def by_reading(ask: Asking, dialect: str, doubt: str) -> dict[str, list[Answer]]:
    """Under the empty name for a scored case. A reading that changes nothing is left out."""
    readings = Readings(dialect, doubt, case_doubt=doubt)
    first = ask(readings)
    unjudged: set[tuple[int, str]] = set()
    for other in (it for it in _OPEN_DOUBTS if it != doubt):
        for name in readings.offered.get(other, []):
            if name == REJECT:
                raise OracleError(f"a reading of {other} refuses the file, so the case is open")
            with located(f"{other}, reading {name}"):
                unjudged |= _differences(
                    first, ask(Readings(dialect, other, name, case_doubt=doubt))
                )
    found: dict[str, list[Answer]] = {}
    for name in _names(readings):
        rows = [] if name == REJECT else ask(Readings(dialect, doubt, name, case_doubt=doubt))
        rows = [_without(row, {c for i, c in unjudged if i == n}) for n, row in enumerate(rows)]
        if not any(_are_same(rows, earlier) for earlier in found.values()):
            found[name] = rows
    if doubt and len(found) < 2:
        raise OracleError(f"the case is open under {doubt}, but that doubt does not touch it")
    return found


def _names(readings: Readings) -> list[str]:
    if readings.doubt and names_of(readings.doubt) == ["accept", REJECT]:
        return names_of(readings.doubt)
    return readings.offered.get(readings.doubt, [""])


def _differ(first: Answer, second: Answer, columns: Sequence[str], limit: float) -> bool:
    return any(
        (c in first) != (c in second) or (c in first and abs(first[c] - second[c]) > limit)
        for c in columns
    )


def _are_same(first: list[Answer], second: list[Answer]) -> bool:
    return len(first) == len(second) and not any(
        _differ(a, b, [*a, *b], _SAME_DIRECTION) for a, b in zip(first, second, strict=True)
    )


def _differences(first: list[Answer], second: list[Answer]) -> set[tuple[int, str]]:
    """The cells that cannot be judged, by row and column. The place has to agree."""
    cells: set[tuple[int, str]] = set()
    for index, (a, b) in enumerate(zip(first, second, strict=True)):
        if _differ(a, b, _POINT, _SAME_PLACE):
            raise OracleError("it gives another place, so the case is open under that doubt")
        if _differ(a, b, _Z_AXIS, _SAME_DIRECTION):
            cells |= {(index, column) for column in _Z_AXIS}
        if _differ(a, b, _X_AXIS, _SAME_DIRECTION):
            in_plan = _without(a, {"tz"}), _without(b, {"tz"})
            columns = _X_AXIS if _differ(*in_plan, _X_AXIS, _SAME_DIRECTION) else ["tz"]
            cells |= {(index, column) for column in columns}
    return cells


def _without(answer: Answer, columns: set[str]) -> Answer:
    """Without tz, tx and ty are the heading in plan and have unit length."""
    rest = {column: value for column, value in answer.items() if column not in columns}
    if "tz" in columns and "tx" in rest:
        heading = [rest.pop("tx"), rest.pop("ty")]
        if norm(heading) > NOISE:
            rest["tx"], rest["ty"] = unit(heading)
    return rest
