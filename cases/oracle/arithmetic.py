"""50-digit numbers, quadrature and root finding."""

import bisect
import math
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias

import mpmath  # type: ignore[import-untyped, import-not-found, unused-ignore]

from .errors import OracleError

# mpmath has no type stubs.
Real: TypeAlias = Any
Complex: TypeAlias = Any
Function: TypeAlias = Callable[[Real], Real]

mp: Any = mpmath.mp.clone()
mp.dps = 50

ZERO: Real = mp.mpf(0)
ONE: Real = mp.mpf(1)
#: Differences below this are rounding noise of the 50-digit arithmetic.
NOISE: Real = mp.mpf("1e-30")
#: The precision that every case file declares, in metres.
PRECISION: Real = mp.mpf("1e-5")

_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?")
_ORDERS = (6, 12, 24, 48)
_MOST_PANELS = 20_000
_MOST_STEPS = 200


def decimal(text: str) -> Real:
    """The value of a decimal numeral, without passing through a double."""
    if not _DECIMAL.fullmatch(text) or math.isinf(float(text)):
        raise OracleError(f"{text!r} is not a finite number")
    return mp.mpf(re.sub(r"^([-+]?)\.", r"\g<1>0.", text))


@cache
def _gauss_legendre(order: int) -> list[tuple[Real, Real]]:
    """The positive nodes of the rule on [-1, 1], with their weights."""
    rule = []
    for index in range(order // 2):
        x = mp.mpf(math.cos(math.pi * (index + 0.75) / (order + 0.5)))
        for _ in range(6):  # Newton's method: 3 correct digits become more than 50
            previous, value = ONE, x
            for n in range(2, order + 1):
                previous, value = value, ((2 * n - 1) * x * value - (n - 1) * previous) / n
            slope = order * (x * value - previous) / (x * x - 1)
            x -= value / slope
        rule.append((x, 2 / ((1 - x * x) * slope * slope)))
    return rule


def _panel(f: Function, a: Real, b: Real) -> Complex | None:
    """The integral over one panel, if doubling the order leaves 30 digits unchanged."""
    middle, half = (a + b) / 2, (b - a) / 2
    coarse = None
    for order in _ORDERS:
        fine = mp.fdot(
            (weight, f(middle - half * x) + f(middle + half * x))
            for x, weight in _gauss_legendre(order)
        )
        if coarse is not None and abs(fine - coarse) <= NOISE * max(1, abs(fine)):
            return fine * half
        coarse = fine
    return None


def integrate(f: Function, a: Real, b: Real) -> Complex:
    """The integral of a smooth function of magnitude about 1 or more."""
    total, pending = ZERO, [(a, b)]
    for _ in range(_MOST_PANELS):
        left, right = pending.pop()
        value = _panel(f, left, right)
        if value is None:
            pending += [(left, (left + right) / 2), ((left + right) / 2, right)]
            continue
        total += value
        if not pending:
            return total
    raise OracleError("an integral does not converge: the curve has too many turns or a cusp")


class Integral:
    """Integrals of one function, each continued from the nearest point asked before."""

    def __init__(self, f: Function, kinks: Sequence[Real] = ()) -> None:
        self._f = f
        self._kinks = kinks
        self._points: list[Real] = []
        self._values: list[Complex] = []

    def between(self, a: Real, b: Real) -> Complex:
        start = self._antiderivative(a)
        return self._antiderivative(b) - start

    def _antiderivative(self, x: Real) -> Complex:
        index = bisect.bisect_left(self._points, x)
        value = ZERO
        if self._points:
            neighbours = range(max(index - 1, 0), min(index + 1, len(self._points)))
            known = {self._points[i]: self._values[i] for i in neighbours}
            if x in known:
                return known[x]
            # A huge value counts as far away: coming down from it would cancel the digits.
            start = min(known, key=lambda point: abs(point - x) + abs(known[point]) / 10**6)
            value = known[start]
            kinks = (k for k in self._kinks if min(start, x) < k < max(start, x))
            for stop in [*sorted(kinks, reverse=bool(x < start)), x]:
                value += integrate(self._f, start, stop)
                start = stop
        self._points.insert(index, x)
        self._values.insert(index, value)
        return value


def solve(f: Function, start: Real, step: Real) -> Real:
    """The root of `f` that is met first when walking from `start` by about `step` at a time."""
    a, fa = start, f(start)
    if abs(fa) <= NOISE * NOISE or step == 0:
        return a
    for _ in range(_MOST_STEPS):
        b, fb = a + step, f(a + step)
        if fa * fb <= 0:
            return _narrow(f, a, fa, b, fb)
        if abs(fb) >= abs(fa):
            # A step too small to change `a` or `f` makes no progress either: `a` is the root.
            if abs(fa) <= NOISE:
                return a
            raise OracleError("the curve turns back before it reaches the distance asked")
        # Aim a little beyond where the secant meets zero, but never speed up much.
        step *= min(2, mp.mpf("1.01") * fb / (fa - fb))
        a, fa = b, fb
        if abs(step) <= NOISE * mp.mpf("1e-12") * max(1, abs(a)):
            return a
    raise OracleError("an equation does not converge")


def _narrow(f: Function, a: Real, fa: Real, b: Real, fb: Real) -> Real:
    """The root in a bracket, by the Anderson-Bjoerck method with bisection where that stalls."""
    widths: list[Real] = []
    while fb != 0:
        widths.append(abs(b - a))
        c = b - fb * (b - a) / (fb - fa)
        # Relative, as a steep `f` magnifies any error; the floor ends the search for a root at 0.
        tolerance = NOISE * mp.mpf("1e-8") * max(abs(b), mp.mpf("1e-400"))
        if widths[-1] <= 2 * tolerance:
            return c
        if len(widths) > 4 and widths[-1] > widths[-5] / 2:
            c = (a + b) / 2
        elif abs(c - b) < tolerance:
            # A short step proves nothing where `f` is steep at `a`: only a change of sign does.
            c = b + mp.sign(a - b) * tolerance
        fc = f(c)
        if fc * fb < 0:
            a, fa = b, fb
        else:
            shrink = 1 - fc / fb
            fa *= shrink if shrink > 0 else ONE / 2
        b, fb = c, fc
    return b


def polynomial(coefficients: Sequence[Real], x: Real) -> Real:
    """Constant term first."""
    value = ZERO
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value


def derivative(coefficients: Sequence[Real]) -> list[Real]:
    return [n * c for n, c in enumerate(coefficients)][1:]


def antiderivative(coefficients: Sequence[Real]) -> list[Real]:
    return [ZERO, *(c / (n + 1) for n, c in enumerate(coefficients))]
