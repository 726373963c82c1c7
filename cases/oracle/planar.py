"""Curves in the complex plane, and pieces of them moved into place."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from .arithmetic import (
    ONE,
    ZERO,
    Complex,
    Function,
    Integral,
    Real,
    derivative,
    mp,
    polynomial,
    solve,
)
from .samples import Curve, Sample


class Shape(ABC):
    """A curve with a parameter u, which is the arc length unless a subclass says otherwise."""

    @abstractmethod
    def chord(self, start: Real, u: Real) -> Complex: ...

    @abstractmethod
    def tangent(self, u: Real) -> Complex: ...

    @abstractmethod
    def curvature(self, u: Real) -> Real: ...

    def speed(self, u: Real) -> Real:
        """About how many metres one unit of the parameter is, from `u` on."""
        return ONE

    def distance(self, start: Real, u: Real) -> Real:
        """Signed, from `start` to `u`."""
        return u - start

    def advance(self, start: Real, distance: Real) -> Real:
        """The parameter at a signed distance from `start`."""
        return start + distance


@dataclass
class Circle(Shape):
    """A straight line if the curvature is zero."""

    bend: Real

    def chord(self, start: Real, u: Real) -> Complex:
        return (u - start) * mp.sinc(self.bend * (u - start) / 2) * self.tangent((start + u) / 2)

    def tangent(self, u: Real) -> Complex:
        return mp.expj(self.bend * u)

    def curvature(self, u: Real) -> Real:
        return self.bend


class Spiral(Shape):
    """A curve given by its heading against arc length."""

    def __init__(self, heading: Function, bend: Function, kinks: Sequence[Real] = ()) -> None:
        self._heading = heading
        self._bend = bend
        self._position = Integral(self.tangent, kinks)

    def chord(self, start: Real, u: Real) -> Complex:
        return self._position.between(start, u)

    def tangent(self, u: Real) -> Complex:
        return mp.expj(self._heading(u))

    def curvature(self, u: Real) -> Real:
        return self._bend(u)


class Parametric(Shape):
    """A curve given by its position and two derivatives.

    With `pace`, a distance is that many metres per unit of u instead of the arc length.
    """

    def __init__(
        self,
        position: Function,
        velocity: Function,
        acceleration: Function,
        pace: Real | None = None,
    ) -> None:
        self.position = position
        self._velocity = velocity
        self._acceleration = acceleration
        self._pace = pace
        self._arc = Integral(lambda u: abs(velocity(u)))

    def chord(self, start: Real, u: Real) -> Complex:
        return self.position(u) - self.position(start)

    def tangent(self, u: Real) -> Complex:
        velocity = self._velocity(u)
        return velocity / abs(velocity)

    def curvature(self, u: Real) -> Real:
        velocity = self._velocity(u)
        return mp.im(mp.conj(velocity) * self._acceleration(u)) / abs(velocity) ** 3

    def speed(self, u: Real) -> Real:
        return max(abs(self._velocity(u)), abs(self._velocity(u + 1)))

    def distance(self, start: Real, u: Real) -> Real:
        return self._arc.between(start, u) if self._pace is None else (u - start) * self._pace

    def advance(self, start: Real, distance: Real) -> Real:
        if self._pace is not None:
            return start + distance / self._pace
        step = distance / self.speed(start)
        return solve(lambda u: self.distance(start, u) - distance, start, step)


def polynomial_shape(coefficients: Sequence[Complex], pace: Real | None = None) -> Parametric:
    first = derivative(coefficients)
    second = derivative(first)
    return Parametric(
        lambda u: polynomial(coefficients, u),
        lambda u: polynomial(first, u),
        lambda u: polynomial(second, u),
        pace,
    )


def ellipse(a: Real, b: Real) -> Parametric:
    def position(u: Real) -> Complex:
        cosine, sine = mp.cos_sin(u)
        return mp.mpc(a * cosine, b * sine)

    return Parametric(
        position,
        lambda u: position(u + mp.pi / 2),
        lambda u: -position(u),
        pace=a if a == b else None,
    )


@dataclass(frozen=True)
class Piece:
    """A shape walked from `start` in the direction `sense`, leaving `origin` along `direction`."""

    shape: Shape
    length: Real
    origin: Complex
    direction: Complex
    start: Real = ZERO
    sense: int = 1

    def parameter(self, distance: Real) -> Real:
        return self.shape.advance(self.start, self.sense * distance)

    def point(self, u: Real) -> Complex:
        turn = self.direction / self.shape.tangent(self.start)
        return self.origin + turn * self.sense * self.shape.chord(self.start, u)

    def tangent(self, u: Real) -> Complex:
        return self.direction * self.shape.tangent(u) / self.shape.tangent(self.start)

    def curvature(self, u: Real) -> Real:
        return self.sense * self.shape.curvature(u)

    def curve(self) -> Curve:
        def at(distance: Real) -> Sample:
            u = self.parameter(distance)
            return Sample(parts(self.point(u)), parts(self.tangent(u)), self.curvature(u))

        return Curve(self.length, at)


def parts(number: Complex) -> list[Real]:
    return [mp.re(number), mp.im(number)]
