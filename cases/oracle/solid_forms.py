"""Finds a row's curve in a solid that the suite built from it."""

from collections.abc import Sequence
from itertools import pairwise

from . import parameters
from .arithmetic import ZERO, mp
from .context import Context
from .errors import OracleError
from .model import Entity
from .parameters import Segment
from .propositions import joint_between
from .samples import Curve
from .solids import Extrusion, item_of, solid_of
from .tables import Row

_PROFILES = {
    "extruded": ("IfcArbitraryClosedProfileDef",),
    "void": ("IfcArbitraryProfileDefWithVoids",),
    "parametric": ("IfcCircleProfileDef", "IfcEllipseProfileDef"),
}
_SINGLE = ("disk", "disk-params", "disk-trimmed", "disk-hollow", "disk-kinked")
_COMPOSITE = ("disk-composite", "disk-composite-params", "disk-composite-to-one")
#: Of a joint that is meant to be tangent, in radians. Its points are rounded to doubles.
_LARGEST_TURN = mp.mpf("1e-8")


def cases_of(row: Row) -> dict[str, str]:
    """The form of each solid case that is built from the row, by the case's name."""
    name = row.get("id").replace("/", "-")
    return {f"solid-{form}/{name}": form for form in row.get("solids").lower().split()}


def curve_in(context: Context, product: Entity, form: str) -> Curve:
    """In project coordinates."""
    item = item_of(product)
    if form == "disk-composite-to-one":
        # Its parameters are not the standard's, and the whole directrix is meant.
        item.values.update(startparam=None, endparam=None)
    solid = solid_of(context, product)
    if form not in (_PROFILES if isinstance(solid, Extrusion) else (*_SINGLE, *_COMPOSITE)):
        raise item.error(f"not a solid of the form {form}")
    if isinstance(solid, Extrusion):
        if not item.child("SweptArea").is_a(*_PROFILES[form]):
            raise item.error(f"its profile is not that of the form {form}")
        return _in_profile(solid, form).by_distance
    if (form == "disk-hollow") != (solid.inner_radius > 0):
        raise item.error(f"its InnerRadius does not fit the form {form}")
    if form in _SINGLE:
        return _only(solid.directrix, "segments").by_distance
    _span_the_whole(context, item, solid.directrix)
    if any(joint_between(a, b).turn > _LARGEST_TURN for a, b in pairwise(solid.directrix)):
        raise item.error("its directrix has a kink between two segments")
    return _only(solid.directrix[1:-1], "segments between the straights").by_distance


def _in_profile(solid: Extrusion, form: str) -> Segment:
    if form == "void" and len(solid.inner) != 1:
        raise OracleError(f"there are {len(solid.inner)} inner curves, not one")
    bound = solid.inner[0] if form == "void" else solid.outer
    if len(bound) == 2 and bound[1].by_parameter.at(ZERO).curvature == 0:
        return bound[0]
    return _only(bound, "segments, apart from a closing chord")


def _span_the_whole(context: Context, disk: Entity, swept: Sequence[Segment]) -> None:
    whole = parameters.segments_of(context, disk.child("Directrix"))
    lengths = [mp.fsum(it.by_distance.length for it in segments) for segments in (swept, whole)]
    if not mp.almosteq(*lengths, rel_eps=1e-12):
        raise disk.error("StartParam and EndParam leave out a part of the directrix")


def _only(segments: Sequence[Segment], what: str) -> Segment:
    if len(segments) != 1:
        raise OracleError(f"there are {len(segments)} {what}, not one")
    return segments[0]
