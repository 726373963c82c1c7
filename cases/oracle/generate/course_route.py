"""A route with every kind of transition and vertical curve, as a layout can hold them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .. import horizontal, laws
from ..arithmetic import Real, mp
from ..context import Context
from ..model import Entity, Model, Units
from ..planar import Piece, Spiral
from ..readings import Readings
from .route import Cant, Horizontal, Route, Vertical, curvature

_GRAVITY_CENTER_LINE_HEIGHT = 1.8


@dataclass(frozen=True)
class VariedRoute(Route):
    #: The type of each transition in turn, as far as they are listed. Its cant ramp has the same.
    transitions: Sequence[str] = ()
    has_parabolas: bool = False
    #: The distance at which the profile begins.
    profile_start: float = 0

    def horizontal(self) -> Iterator[Horizontal]:
        plain, types = list(super().horizontal()), iter(self.transitions)
        point, direction = plain[0].point, plain[0].direction
        for number, segment in enumerate(plain):
            if segment.start_radius != segment.end_radius:
                segment = replace(segment, transition=next(types, segment.transition))
            if segment.transition == "VIENNESEBEND":
                segment = replace(segment, gravity_center_line_height=_GRAVITY_CENTER_LINE_HEIGHT)
            yield replace(segment, point=point, direction=direction)
            piece = self._piece(number, segment)
            end = piece.parameter(piece.length)
            point += mp.expj(direction) * piece.point(end)
            direction += mp.arg(piece.tangent(end)) + [*self.kinks[number:], 0][0]
            direction -= 2 * mp.pi * mp.nint(direction / (2 * mp.pi))

    def _piece(self, number: int, segment: Horizontal) -> Piece:
        """From the origin along +x, as the oracle has it."""
        context = Context(Model({}), Units(mp.mpf(1), mp.mpf(1)), Readings("layout"))
        values = {"predefinedtype": segment.transition}
        entity = Entity("IFCALIGNMENTHORIZONTALSEGMENT", segment.transition, {**values})
        first, last = curvature(segment.start_radius), curvature(segment.end_radius)
        piece = horizontal.transition(context, entity, first, last, mp.mpf(segment.length))
        if not segment.gravity_center_line_height:
            return piece
        cant, length = list(self.cants())[number], piece.length
        swing = segment.gravity_center_line_height * mp.mpf(cant.end - cant.start)

        def heading(s: Real) -> Real:
            t = s / length
            ramp = first * s + (last - first) * length * laws.VIENNESE.integral(t)
            return ramp - swing / self.rail_head_distance / length * 140 * (t * (1 - t)) ** 3

        return replace(piece, shape=Spiral(heading, piece.shape.curvature))

    def vertical(self) -> Iterator[Vertical]:
        height = mp.mpf(self.start[2])
        for segment in super().vertical():
            distance = segment.distance + self.profile_start
            yield replace(segment, distance=distance, height=height, is_parabola=self.has_parabolas)
            mean = (mp.mpf(segment.start_gradient) + segment.end_gradient) / 2
            height += segment.length * (
                mean if self.has_parabolas else mp.tan(sum(segment.angles) / 2)
            )

    def cants(self) -> Iterator[Cant]:
        types = iter(self.transitions)
        for cant in super().cants():
            law = next(types, "CLOTHOID") if cant.start != cant.end else cant.law
            yield replace(cant, law=self.cant_law if law == "CLOTHOID" else law)
