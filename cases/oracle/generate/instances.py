"""Instances that are shared, renamed or reordered, and alignments that share a file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from .case import ALIGNMENTS, DIALECTS, Case, Group
from .dialects import Nesting, product, write
from .file import File, listed, shuffled
from .route import Route

_GROUP = Group("instances", "structure", "IfcAlignment")
_NESTS = Group("nesting", "structure", "IfcRelNests")
_ROAD = Route()
_RAILWAY = Route(cant=[(10, 0), (30, 0), (60, 0.12), (50, 0.12)])
_NEIGHBOUR = Route(
    [(30, 0), (70, -400), (50, -400)], [(90, -0.01), (60, 0.02)], [(5, 0), (145, -0.07)],
    start=(-40, 75, 12), rail_head_distance=1.435,
)  # fmt: skip
#: Past the start of the legacy cant.
_AT = "17 46 78 104 133 150"

_NESTINGS: Sequence[tuple[str, Route, Nesting]] = (
    ("vertical-apart", _ROAD, lambda it: [it[:1], it[1:]]),
    ("vertical-apart-and-first", _ROAD, lambda it: [it[1:], it[:1]]),
    ("cant-apart", _RAILWAY, lambda it: [it[:2], it[2:]]),
    ("each-apart", _RAILWAY, lambda it: [[layout] for layout in it]),
    ("each-apart-backwards", _RAILWAY, lambda it: [[layout] for layout in reversed(it)]),
)


def _file(dialect: str, *, shares: bool = False) -> File:
    return File(dialect, schema="IFC4X3_RC1" if dialect == "legacy" else "", shares=shares)


def _route(dialect: str, route: Route = _RAILWAY) -> Route:
    """Cant is open in the geometry layer."""
    return replace(route, cant=()) if dialect == "geometry" else route


def _rewritten(file: File, pattern: str, replacements: Iterator[str]) -> File:
    for reference, instance in file.instances.items():
        file.instances[reference] = re.sub(
            pattern, lambda match: match.expand(next(replacements)), instance
        )
    return file


def _reordered(dialect: str) -> Iterator[Case]:
    file = write(_file(dialect), _route(dialect))
    file.renumber(int(reference[1:]) for reference in shuffled(list(file.instances)))
    file.reorder(sorted(file.instances, key=lambda reference: int(reference[1:])))
    catches = "Segments are taken in the order of the file, or neighbours by their numbers."
    yield _GROUP.written("shuffled", "core", catches, file, at=_at(dialect))
    file = write(_file(dialect), _route(dialect))
    file.reorder(shuffled(list(file.instances)))
    catches = "Instance numbers are taken to rise through the file."
    yield _GROUP.written("lines-shuffled", "core", catches, file, at=_at(dialect))


def _at(dialect: str) -> str:
    return "" if dialect == "curve" else _AT


def _several(dialect: str) -> Iterator[Case]:
    for name, routes, asked, catches in (
        ("first-of-two", (_RAILWAY, _NEIGHBOUR), 0, "The last layout of each kind is used."),
        ("last-of-two", (_NEIGHBOUR, _RAILWAY), 1, "An alignment is found by its name."),
        ("bare-beside-canted", (_NEIGHBOUR, _ROAD, _RAILWAY), 1,
         "An alignment is given the profile or cant of another."),
    ):  # fmt: skip
        file = _file(dialect)
        file.asked = [write(file, _route(dialect, route)).asked for route in routes][asked]
        yield _GROUP.written(name, "core", catches, file, at=_AT)
    file = _file(dialect, shares=True)
    write(file, _route(dialect, replace(_RAILWAY, start=(120, 210, 41))))
    catches = "An instance that is used twice is converted twice, or is skipped the second time."
    yield _GROUP.written("shared", "core", catches, write(file, _route(dialect)), at=_AT)


def _renamed() -> Iterator[Case]:
    catches = "Segments are sorted by their names or tags, or equal ones are merged."
    segment = r"(SEGMENT\('[^']*',\$),\$"
    tags = r"(IFCALIGNMENT\w+SEGMENT|IFCALIGNMENT2D\w+SEG\w+)\((\$,)?\$,\$,(?=[#\d])"
    for name, labels in (("descending", count(90, -1)), ("equal", count(1, 0))):
        for dialect in ("legacy", "layout"):
            file = write(_file(dialect), _RAILWAY)
            _rewritten(file, segment, (rf"\1,'S{label}'" for label in labels))
            _rewritten(file, tags, (rf"\1(\2'T{label}','T{label}'," for label in labels))
            yield _GROUP.written(f"labels-{name}", "core", catches, file, at=_AT)
    file = write(_file("layout"), _RAILWAY, name="")
    layout = r"(IFCALIGNMENT(?:HORIZONTAL|VERTICAL|CANT)\('[^']*',\$),\$"
    _rewritten(file, layout, (rf"\1,'{name}'" for name in ("Vertical", "Cant", "Horizontal")))
    catches = "A layout is recognised by its name, or an alignment needs one."
    yield _GROUP.written("misleading-names", "edge", catches, file, at=_AT)


def _placed_parts() -> Case:
    file = File("layout")
    placement = file.local(file.axes(300, -150, 12, z=(0, 0, 1), x=(0.6, 0.8, 0)))
    part = r"(IFCALIGNMENT(?:HORIZONTAL|VERTICAL|SEGMENT)\('[^']*',\$,\$,\$,\$),\$"
    _rewritten(write(file, _ROAD, placement), part, (rf"\1,{placement}" for _ in count()))
    catches = (
        "A placement that the alignment shares with its layouts and segments is applied twice."
    )
    return _GROUP.written("shared-placement", "core", catches, file)


def _axis_first() -> Case:
    file = write(File("geometry"))
    _rewritten(file, r"(SHAPE\(\$,\$,\()(#\d+),(#\d+)", iter([r"\1\3,\2"]))
    catches = "The last representation is taken for the axis."
    return _GROUP.written("axis-before-footprint", "core", catches, file)


def _closed_polyline() -> Case:
    file = File("curve")
    corners = [file.point(*corner) for corner in ((0, 0), (23, 0), (23, 11), (0, 11))]
    product(file, f"IFCPOLYLINE({listed([*corners, corners[0]])})")
    catches = "A point that is listed again is dropped, and the last side with it."
    return replace(_GROUP, clause="IfcPolyline").written("closed-polyline", "core", catches, file)


def cases() -> Iterator[Case]:
    for name, route, nesting in _NESTINGS:
        file = write(File("layout"), route, nesting=nesting)
        catches = "Only one of the IfcRelNests that give an alignment its layouts is read."
        yield _NESTS.converted(name, "edge", catches, "layout", file)
    file = File("layout")
    marker = file.rooted("IFCREFERENT", f"$,{file.local(file.world)},$,.REFERENCEMARKER.")
    write(file, _RAILWAY, nesting=lambda layouts: [[marker, *layouts]])
    catches = (
        "A layout is recognised by its place in the IfcRelNests, or a referent ends the search."
    )
    yield _NESTS.converted("referent-among-layouts", "edge", catches, "layout", file)
    for dialect in DIALECTS:
        yield from _reordered(dialect)
    for dialect in ALIGNMENTS:
        yield from _several(dialect)
    yield from _renamed()
    yield _placed_parts()
    yield _axis_first()
    yield _closed_polyline()
