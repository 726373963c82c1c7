"""An alignment whose segments meet, whatever the dialect that it is written in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import cycle, islice, zip_longest

from ..arithmetic import ZERO, Complex, Real, integrate, mp


@dataclass(frozen=True)
class Horizontal:
    point: Complex
    direction: Real
    length: float
    #: Signed, and 0 for a straight. Radii that differ make a clothoid.
    start_radius: float
    end_radius: float
    #: What radii that differ make in place of a clothoid. Only a layout can hold it.
    transition: str = "CLOTHOID"
    gravity_center_line_height: float = 0


@dataclass(frozen=True)
class Vertical:
    distance: float
    height: Real
    length: float
    #: Gradients that differ make a circular arc.
    start_gradient: float
    end_gradient: float
    #: In place of the circular arc. Only a layout can hold it.
    is_parabola: bool = False

    @property
    def angles(self) -> tuple[Real, Real]:
        return mp.atan(self.start_gradient), mp.atan(self.end_gradient)

    @property
    def radius(self) -> Real:
        """Positive in a sag, and 0 on a constant gradient."""
        change = mp.sin(self.angles[1]) - mp.sin(self.angles[0])
        if self.is_parabola:
            change = mp.mpf(self.end_gradient) - self.start_gradient
        return self.length / change if change else ZERO


@dataclass(frozen=True)
class Cant:
    distance: float
    length: float
    #: The height of the right rail if positive, and of the left if negative.
    start: float
    end: float
    law: str


def rails(cant: float) -> tuple[float, float]:
    """The left and the right, with the lower on the profile."""
    return max(0, -cant), max(0, cant)


def curvature(radius: float) -> Real:
    return 1 / mp.mpf(radius) if radius else ZERO


@cache
def _chord(length: float, start_radius: float, end_radius: float) -> Complex:
    first, last = curvature(start_radius), curvature(end_radius)
    if not first and not last:
        return mp.mpc(length)
    rate = (last - first) / length
    return integrate(lambda s: mp.expj(first * s + rate * s * s / 2), ZERO, mp.mpf(length))


def repeated(steps: Sequence[tuple[float, float]], count: int) -> list[tuple[float, float]]:
    return list(islice(cycle(steps), count))


@dataclass(frozen=True)
class Route:
    """Each step is a length, with the radius, gradient or cant that is reached at its end.

    A step starts with the value that the last one reached, unless it has another between the two.
    Every layout that is listed ends with a segment of no length.
    """

    plan: Sequence[tuple[float, ...]] = ((40, 0), (60, 250), (50, 250))
    profile: Sequence[tuple[float, ...]] = ((70, 0.02), (80, -0.01))
    cant: Sequence[tuple[float, ...]] = ()
    start: tuple[float, float, float] = (120, 210, 35)
    direction: Real = 0.5
    cant_law: str = "LINEARTRANSITION"
    rail_head_distance: float = 1.5
    #: By how much the direction jumps after each step of the plan, as far as they are listed.
    kinks: Sequence[Real] = ()

    @property
    def length(self) -> float:
        return sum(step[0] for step in self.plan)

    def horizontal(self) -> Iterator[Horizontal]:
        point, direction, radius = mp.mpc(*self.start[:2]), mp.mpf(self.direction), 0.0
        for (length, *radii), kink in zip_longest([*self.plan, (0, 0, 0)], self.kinks):
            first, radius = (radius, *radii)[-2:]
            yield Horizontal(point, direction, length, first, radius)
            point += mp.expj(direction) * _chord(length, first, radius)
            direction += (curvature(first) + curvature(radius)) * length / 2 + (kink or 0)
            direction -= 2 * mp.pi * mp.nint(direction / (2 * mp.pi))

    def vertical(self) -> Iterator[Vertical]:
        if not self.profile:
            return
        distance, height, gradient = 0.0, mp.mpf(self.start[2]), self.profile[0][1]
        for length, *gradients in [*self.profile, (0, self.profile[-1][-1])]:
            gradient, end = (gradient, *gradients)[-2:]
            segment = Vertical(distance, height, length, gradient, end)
            yield segment
            height += length * mp.tan(sum(segment.angles) / 2)
            distance, gradient = distance + length, end

    def cants(self) -> Iterator[Cant]:
        distance, cant = 0.0, self.cant[0][1]
        for length, *heights in [*self.cant, (0, self.cant[-1][-1])]:
            cant, end = (cant, *heights)[-2:]
            yield Cant(
                distance, length, cant, end, "CONSTANTCANT" if end == cant else self.cant_law
            )
            distance, cant = distance + length, end
