"""The transition laws f(t), rising from 0 to 1, and their integrals F(t) from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

from .arithmetic import ONE, Function, Real, antiderivative, mp, polynomial
from .model import Entity


@dataclass(frozen=True)
class Law:
    ramp: Function
    integral: Function
    #: Values of t at which the formula changes.
    kinks: Sequence[Real] = ()


def _polynomial_law(*coefficients: int) -> Law:
    ramp = [mp.mpf(c) for c in coefficients]
    integral = antiderivative(ramp)
    return Law(lambda t: polynomial(ramp, t), lambda t: polynomial(integral, t))


_HALF = ONE / 2

CONSTANT = _polynomial_law(0)
LINEAR = _polynomial_law(0, 1)
BLOSS = _polynomial_law(0, 0, 3, -2)
VIENNESE = _polynomial_law(0, 0, 0, 0, 35, -84, 70, -20)
COSINE = Law(lambda t: (1 - mp.cospi(t)) / 2, lambda t: t / 2 - mp.sinpi(t) / (2 * mp.pi))
SINE = Law(
    lambda t: t - mp.sinpi(2 * t) / (2 * mp.pi),
    lambda t: t**2 / 2 + (mp.cospi(2 * t) - 1) / (4 * mp.pi**2),
)
HELMERT = Law(
    lambda t: 2 * t**2 if t <= _HALF else 1 - 2 * (1 - t) ** 2,
    lambda t: 2 * t**3 / 3 if t <= _HALF else t - _HALF + 2 * (1 - t) ** 3 / 3,
    kinks=[_HALF],
)

CUBICS = ("CUBIC", "CUBICPARABOLA")
_BY_TYPE = {
    **dict.fromkeys(("LINE", "CIRCULARARC", "CONSTANTCANT"), CONSTANT),
    **dict.fromkeys(("CLOTHOID", "CLOTHOIDCURVE", "LINEARTRANSITION", *CUBICS), LINEAR),
    **dict.fromkeys(("HELMERTCURVE", "BIQUADRATICPARABOLA"), HELMERT),
    "BLOSSCURVE": BLOSS,
    "COSINECURVE": COSINE,
    "SINECURVE": SINE,
    "VIENNESEBEND": VIENNESE,
}


def type_of(segment: Entity) -> str:
    legacy = "TRANSITION" in segment.kind
    return segment.word("TransitionCurveType" if legacy else "PredefinedType")


def law_of(segment: Entity) -> Law:
    if type_of(segment) not in _BY_TYPE:
        raise segment.error(f"the type {type_of(segment)} is not known")
    return _BY_TYPE[type_of(segment)]
