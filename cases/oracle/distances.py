"""The distances at which a case is asked."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from .arithmetic import NOISE, PRECISION, Real, decimal, mp
from .errors import OracleError
from .samples import Curve

#: Uneven, so that no symmetry of a curve can hide a mistake.
_FRACTIONS = ("0.113", "0.307", "0.523", "0.691", "0.887")
_NEAR_THE_START = "0.013"
_INTERIOR_DIGITS = 3
_END_DIGITS = 11
#: Any decimal of this many digits survives being read into a double.
_MOST_DIGITS = 15
_CONTINUOUS = ("x", "y", "z", "tx", "ty", "tz", "cant_left", "cant_right", "bank")


def default(curve: Curve, start: Real) -> list[str]:
    """Both ends and five points between, as short decimals that are never beyond an end."""
    span = curve.length - start
    if span <= NOISE:
        return [_rounded(start, start or 1, _END_DIGITS, ROUND_FLOOR)]

    def interior(fraction: str) -> str:
        distance = start + span * decimal(fraction)
        text = _rounded(distance, span, _INTERIOR_DIGITS, ROUND_HALF_EVEN)
        if any(abs(decimal(text) - joint) <= span * PRECISION for joint in curve.joints):
            return _rounded(distance + span / 997, span, _INTERIOR_DIGITS + 3, ROUND_HALF_EVEN)
        return text

    first = _rounded(start, span, _END_DIGITS, ROUND_CEILING)
    if jumps(curve, decimal(first)):
        first = interior(_NEAR_THE_START)
    last = _rounded(curve.length, span, _END_DIGITS, ROUND_FLOOR)
    return list(dict.fromkeys([first, *map(interior, _FRACTIONS), last]))


def stated(curve: Curve, texts: list[str], *, converted: bool) -> list[str]:
    """A conversion can put a kink where there was none; such a distance is left out there."""
    for text in texts:
        if not -PRECISION <= decimal(text) <= curve.length + PRECISION:
            raise OracleError(f"at: {text} is off the curve, 0 to {float(curve.length)} m")
        if not converted and jumps(curve, decimal(text)):
            raise OracleError(f"at: {text} is at a joint where the curve or its cant jumps")
    return [text for text in texts if not jumps(curve, decimal(text))]


def jumps(curve: Curve, distance: Real) -> bool:
    """Whether the answer depends on which side of a joint rounding puts the distance."""
    for joint in curve.joints:
        if abs(distance - joint) < 1e-7 and PRECISION < joint < curve.length - PRECISION:
            before, after = curve.at(joint - 1e-20).columns(), curve.at(joint).columns()
            sides: list[tuple[Real, Real]] = [(before.get(c), after.get(c)) for c in _CONTINUOUS]
            if any(a is not None and b is not None and abs(a - b) > 1e-8 for a, b in sides):
                return True
    return False


def _rounded(value: Real, span: Real, digits: int, rounding: str) -> str:
    """To `digits` significant digits of `span`."""
    exact = Decimal(mp.nstr(value, 35))
    exponent = max(
        Decimal(mp.nstr(span, 35)).adjusted() + 1 - digits, exact.adjusted() + 1 - _MOST_DIGITS
    )
    if not exact:
        return "0"
    rounded = exact.quantize(Decimal(1).scaleb(exponent), rounding, Context(prec=50))
    return f"{rounded.normalize():f}"
