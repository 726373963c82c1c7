"""The design in a row of the writing question: segments that each start where the last one ends."""

from collections.abc import Iterator
from dataclasses import replace

from .alignments import Layout
from .arithmetic import ZERO, Real, decimal, mp
from .context import Context
from .errors import OracleError
from .model import Entity, Model, Units, Value
from .readings import Readings
from .samples import Curve
from .tables import Row
from .vertical import profile_of

_RAIL_HEAD_DISTANCE = "1.5"


def curve_of(row: Row, readings: Readings) -> Curve:
    context = Context(Model({}), Units(), readings)
    layout = Layout(
        [], list(_profile(row, context)), list(_cant(row)), decimal(_RAIL_HEAD_DISTANCE)
    )
    point = [decimal(word) for word in row.need("start").split()]
    direction = mp.radians(decimal(row.need("direction")))
    for kind, length, *numbers in _steps(row.need("plan")):
        radii = (numbers * 2 or ["0", "0"])[:2]
        segment = _segment(
            "IfcAlignmentHorizontalSegment",
            kind,
            StartPoint=" ".join(map(_text, point)),
            StartDirection=_text(direction),
            StartRadiusOfCurvature=radii[0],
            EndRadiusOfCurvature=radii[1],
            SegmentLength=length,
            GravityCenterLineHeight=numbers[2] if numbers[2:] else None,
        )
        layout = replace(layout, horizontal=[*layout.horizontal, segment])
        plan = layout.track(context).plan
        end = plan.at(plan.length)
        point, direction = list(end.point), mp.atan2(end.tangent[1], end.tangent[0])
    return layout.track(context).curve()


def _profile(row: Row, context: Context) -> Iterator[Entity]:
    distance, height, gradient = ZERO, row.get("height"), row.get("gradient")
    for kind, length, *numbers in _steps(row.get("profile")):
        reached = numbers[0] if numbers else gradient
        segment = _segment(
            "IfcAlignmentVerticalSegment",
            kind,
            StartDistAlong=_text(distance),
            HorizontalLength=length,
            StartHeight=height,
            StartGradient=reached if kind == "CONSTANTGRADIENT" else gradient,
            EndGradient=reached,
        )
        yield segment
        (stretch,) = profile_of(context, [segment])
        distance, height, gradient = stretch.end, _text(stretch.at(stretch.length).height), reached


def _cant(row: Row) -> Iterator[Entity]:
    def rails(cant: Real) -> list[str]:
        if row.get("rotation").lower() == "centre":
            return [_text(-cant / 2), _text(cant / 2)]
        return [_text(max(-cant, ZERO)), _text(max(cant, ZERO))]

    distance, cant = ZERO, ZERO
    for kind, length, *numbers in _steps(row.get("cant")):
        reached = decimal(numbers[0]) if numbers else cant
        start, end = rails(reached if kind == "CONSTANTCANT" else cant), rails(reached)
        yield _segment(
            "IfcAlignmentCantSegment",
            kind,
            StartDistAlong=_text(distance),
            HorizontalLength=length,
            StartCantLeft=start[0],
            StartCantRight=start[1],
            EndCantLeft=end[0],
            EndCantRight=end[1],
        )
        distance, cant = distance + decimal(length), reached


def _steps(cell: str) -> Iterator[list[str]]:
    for step in cell.upper().replace(",", ".").split("|") if cell else ():
        if len(step.split()) < 2:
            raise OracleError(f"{step.strip()!r} is not a segment's type and its length")
        yield step.split()


def _segment(entity: str, kind: str, **values: Value) -> Entity:
    named = {name.lower(): value for name, value in values.items()}
    return Entity(entity.upper(), entity, {"predefinedtype": kind, **named})


def _text(number: Real) -> str:
    return str(mp.nstr(number, mp.dps))
