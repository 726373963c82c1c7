"""Every form of an alignment's ObjectPlacement."""

from collections.abc import Iterator, Sequence

from .case import ALIGNMENTS, Case, Group
from .dialects import write
from .file import LENGTH, File, Unit
from .route import Route

_GROUP = Group("object-placement", "placement", "IfcLocalPlacement")
#: Location, Axis and RefDirection.
Axes = tuple[Sequence[float], Sequence[float], Sequence[float]]
_UP = (0, 0, 1)
_TURNED: Axes = ((300, -150, 12), _UP, (0.6, 0.8, 0))
_TILTED: Axes = ((30, 10, 2), (0, -0.6, 0.8), (1, 0, 0))
_OBLIQUE: Axes = ((-70, 40, 55), (2 / 7, 3 / 7, 6 / 7), (3 / 7, -6 / 7, 2 / 7))
_MOVED: Axes = ((1000, 2000, -8), (), ())
_FLAT: Axes = ((300, -150), (), (-0.8, 0.6))
_LEVEL_ONLY = "The placement is taken for a shift and a turn about z."

#: Each chain runs from the outermost placement inwards.
_FORMS: Sequence[tuple[str, str, str, Sequence[Axes]]] = (
    ("tilted", "edge", _LEVEL_ONLY, [_TILTED]),
    ("oblique", "edge", "The axes are used as rows instead of columns.", [_OBLIQUE]),
    ("barely-tilted", "edge", "An Axis close to z is taken for z.",
     [((0, 0, 0), (0.0004, 0, 1), (1, 0, 0))]),
    ("upside-down", "edge", "An Axis parallel to z is taken for z, whatever its sense.",
     [((5, 7, 90), (0, 0, -1), (1, 0, 0))]),
    ("turned-in-place", "core", "A placement at the origin is taken to change nothing.",
     [((0, 0, 0), _UP, (-0.28, -0.96, 0))]),
    ("half-turn", "core", "A RefDirection parallel to x is taken for x, whatever its sense.",
     [((40, 60, 0), _UP, (-1, 0, 0))]),
    ("raised", "core", "A placement that moves nothing in plan is skipped.",
     [((0, 0, 410), (), ())]),
    ("national-grid", "core", "The placement is applied in single precision.",
     [((2683456.789, 1247890.123, 408.25), _UP, (0.6, 0.8, 0))]),
    ("long-axes", "edge", "Axis and RefDirection are not normalised.",
     [((300, -150, 12), (0, 0, 2.5), (3, 4, 0))]),
    ("slanted-ref-direction", "edge", "RefDirection is not made square to Axis.",
     [((300, -150, 12), _UP, (0.48, 0.64, 0.6))]),
    ("two-dimensional", "edge", "An IfcAxis2Placement2D is skipped, or read as if 3D.", [_FLAT]),
    ("two-dimensional-within-three", "edge",
     "A 2D placement without RefDirection ends the chain, or loses the height.",
     [_TURNED, ((25, -40), (), ())]),
    ("identity-within-turned", "core", "The chain ends at a placement that changes nothing.",
     [_TURNED, ((0, 0, 0), (), ())]),
    ("turned-within-tilted", "edge", "Only the innermost Axis is used, or turns are added up.",
     [_TILTED, _TURNED]),
    ("twelve-deep", "edge", "The chain of placements is cut off after a few steps.",
     [_MOVED, _TURNED, ((-7, 3, 1), _UP, (0.96, -0.28, 0))] * 4),
)  # fmt: skip


def chain_of(file: File, chain: Sequence[Axes]) -> str:
    placement = "$"
    for origin, z, x in chain:
        placement = file.local(file.axes(*origin, z=z, x=x), placement)
    return placement


def cases() -> Iterator[Case]:
    for dialect, schema in (("legacy", "IFC4X3_RC1"), ("layout", "")):
        file = File(dialect, schema=schema)
        write(file, Route(cant=[(10, 0), (90, 0.12), (50, 0.12)]), chain_of(file, [_TURNED]))
        catches = "The cant is raised with the placement, or its upward axis is not turned."
        yield _GROUP.written("turned-with-cant", "core", catches, file, at="17 46 78 104 133 150")
    for dialect in ALIGNMENTS:
        for name, level, catches, chain in _FORMS:
            file = File(dialect)
            yield _GROUP.written(name, level, catches, write(file, None, chain_of(file, chain)))
        file = File(dialect, Unit(LENGTH, "MILLI", "1e-3"))
        write(file, None, chain_of(file, [_MOVED, _TURNED]))
        catches = "The length unit is not applied to an outer placement."
        yield _GROUP.written("chained-in-millimetres", "core", catches, file)
        file = write(File(dialect))
        north = file.direction((-0.6, 0.8))
        file.instances[file.context] = file.instances[file.context].replace(",$)", f",{north})")
        catches = "TrueNorth is applied as a turn of the project's coordinates."
        yield _GROUP.written("true-north", "core", catches, file)
        file = File(dialect)
        site = file.rooted("IFCSITE", f"$,{chain_of(file, [_TURNED])},$,$,.ELEMENT.,$,$,$,$,$")
        file.rooted("IFCRELAGGREGATES", f"{file.project},({site})")
        catches = "A site's placement is applied to an alignment that is not placed relative to it."
        yield _GROUP.written("beside-a-moved-site", "core", catches, write(file))
