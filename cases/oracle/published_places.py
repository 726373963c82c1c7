"""Holds the oracle against the positions and stations that published files store."""

import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from . import alignments, linear_placement, stationing, subjects
from .arithmetic import Real, decimal
from .context import Context
from .errors import OracleError, located
from .frames import frame_of, minus, norm, spatial
from .model import Entity
from .readings import Readings

#: Easting, northing and height of the two signals, as the test STN01 of buildingSMART has them.
_SIGNALS = ("452600.86146 4539527.81761 7.5", "453043.98351 4539754.92864 4.5")
#: Their layout stands in for their curves, which trim clothoids by a parameter in metres (U12).
#: The reference curve of the second also has the Axis (0, 1, 0) for an upright track.
_BY_LAYOUT = ("STN01_SierraSoft.ifc", "UT_LP_3_GeometryGym.ifc")


def _stored(context: Context) -> Iterator[tuple[Entity, linear_placement.Place]]:
    for placement in context.model.all(*linear_placement.KINDS):
        if placement.has("CartesianPosition"):
            yield placement, linear_placement.relative_place(context, placement)


def _positions(context: Context) -> Iterator[Real]:
    for placement, place in _stored(context):
        stored = frame_of(context, placement, "CartesianPosition")
        yield norm(minus(place.frame.origin, spatial(stored.origin)))


def _axes(context: Context) -> Iterator[Real]:
    for placement, place in _stored(context):
        stored = frame_of(context, placement, "CartesianPosition")
        yield max(norm(minus(place.frame.x, stored.x)), norm(minus(place.frame.z, stored.z)))


def _signals(context: Context) -> Iterator[Real]:
    for signal, text in zip(context.model.all("IfcSignal"), _SIGNALS, strict=True):
        place = linear_placement.place_of(context, signal.child("ObjectPlacement"))
        yield norm(minus(place.frame.origin, [decimal(word) for word in text.split()]))


def _stations(context: Context) -> Iterator[Real]:
    """Each referent that only marks a place stands where its station is found."""
    for alignment in context.model.all("IfcAlignment"):
        length = alignments.curve_of(context, alignment).length
        for mark in sorted(stationing.referents_of(context, alignment), key=lambda r: r.distance)[
            1:
        ]:
            found = stationing.distance_at(context, alignment, length, mark.station)
            if found is None:
                raise OracleError(f"the station {float(mark.station)} is not found")
            yield abs(found - mark.distance)


#: A file, what is compared, and the limit in metres or radians that the file's digits allow.
_CHECKS: tuple[tuple[str, Callable[[Context], Iterator[Real]], float], ...] = (
    ("placement/STN01_SierraSoft.ifc", _positions, 1e-7),
    ("placement/STN01_SierraSoft.ifc", _axes, 1e-6),
    ("placement/STN01_SierraSoft.ifc", _signals, 1e-5),
    ("placement/STN01_SierraSoft.ifc", _stations, 1e-6),
    ("placement/pass-lip002-metric.ifc", _positions, 1.4e-5),
    ("placement/pass-lip002-metric.ifc", _axes, 1e-6),
    ("placement/UT_LP_3_GeometryGym.ifc", _positions, 1.3e-5),
    ("ifc4x3/STN01_ACCA.ifc", _stations, 1e-6),
    ("ifc4x3/Quadri_Railway_STN01.ifc", _stations, 1e-6),
)


@cache
def _context(path: Path) -> Context:
    model = subjects.read_model(path)
    context = Context(model, model.units(), Readings("layout"))
    if path.name in _BY_LAYOUT:
        (alignment,) = model.all("IfcAlignment")
        for basis in set(map(linear_placement.basis_of, model.all(*linear_placement.KINDS))):
            is_raised = basis.is_a("IfcSegmentedReferenceCurve")
            context.curves[basis] = alignments.curve_of(context, alignment, as_geometry=is_raised)
    return context


def main(folder: Path) -> int:
    failed = False
    for name, compare, limit in _CHECKS:
        with located(str(folder / name)):
            errors = [float(error) for error in compare(_context(folder / name))]
            if not errors:
                raise OracleError("it holds nothing to compare")
        what = compare.__name__.strip("_")
        print(
            f"oracle, {name}: {len(errors)} {what}, worst {max(errors):.2e} of {limit:.1e} allowed"
        )
        failed |= max(errors) > limit
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main(Path(sys.argv[1])))
    except OracleError as fault:
        print(fault, file=sys.stderr)
        sys.exit(2)
