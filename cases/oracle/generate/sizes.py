"""Lists, lines and strings as long as real ones, asked near their end."""

from collections.abc import Iterator
from itertools import count

from .case import ALIGNMENTS, Case, Group
from .dialects import product, write
from .file import File, listed
from .route import Route, repeated

_GROUP = Group("size", "structure", "IfcAlignment")
_CURVES = Group("size", "structure", "IfcBoundedCurve")
_TEXT = Group("size", "syntax", "ISO 10303-21")
#: Each takes 480 m, and ends as it began.
_BENDS = ((80, 0), (40, 500), (80, 500), (40, 0), (80, 0), (40, -700), (80, -700), (40, 0))
_CANTS = ((80, 0), (40, 0.12), (80, 0.12), (40, 0), (80, 0), (40, -0.09), (80, -0.09), (40, 0))
_GRADES = ((80, 0.015), (40, -0.01), (80, -0.01), (40, 0.015))
_LAST_BEND = ((10, 0, 0), (10, 60, 60), (10, -80, -80))


def _at(length: float, step: float) -> str:
    """The first segment, the middle, and the last three."""
    distances = (3, length // 2 + 0.75, *(length - (n + 0.3) * step for n in (2, 1, 0)), length)
    return " ".join(f"{distance:.9g}" for distance in distances)


def _cut_off(size: int, what: str) -> str:
    return f"Fewer than {size} {what} are kept, or the later ones are not found."


def _alignments() -> Iterator[Case]:
    dialects: tuple[str, ...]
    route = Route(repeated(_BENDS, 104), repeated(_GRADES, 104))
    for dialect in ALIGNMENTS:
        file = write(File(dialect, shares=True), route)
        catches = _cut_off(104, "horizontal or vertical segments")
        yield _GROUP.written("104-segments", "core", catches, file, at=_at(route.length, 50))
    # Longer lists are mostly plain, which keeps their files small.
    for size, dialects in ((264, ("layout",)), (1030, ALIGNMENTS)):
        length = 10 * size
        route = Route([(10, 0)] * (size - 3) + [*_LAST_BEND], [(length, 0.002)], (), (0, 0, 8), 0)
        for dialect in dialects:
            file = write(File(dialect, shares=True), route)
            catches = _cut_off(size, "horizontal segments")
            yield _GROUP.written(f"{size}-horizontal", "edge", catches, file, at=_at(length, 10))
    for size, level, dialects in ((264, "core", ALIGNMENTS), (1030, "edge", ("legacy",))):
        length = 10 * size
        profile = [(10, 0)] * (size - 3) + [(10, 0.01), (10, 0.01), (10, -0.005)]
        for dialect in dialects:
            file = write(File(dialect, shares=True), Route([(length, 0)], profile))
            catches = _cut_off(size, "vertical segments")
            yield _GROUP.written(f"{size}-vertical", level, catches, file, at=_at(length, 10))
    for size, level, dialects in ((72, "core", ("legacy", "layout")), (264, "edge", ("layout",))):
        cant = [(length / 4, height) for length, height in repeated(_CANTS, size)]
        route = Route([(15 * size, 0)], [(15 * size, 0.002)], cant)
        for dialect in dialects:
            file = write(File(dialect, schema="IFC4X3_RC1" if dialect == "legacy" else ""), route)
            at = _at(route.length, 12).partition(" ")[2]
            yield _GROUP.written(
                f"{size}-cant", level, _cut_off(size, "cant segments"), file, at=at
            )


def _zigzag(size: int) -> list[tuple[int, int]]:
    """Each leg is 5 m long."""
    return [(4 * n, 3 * (n % 2)) for n in range(size)]


def _curves() -> Iterator[Case]:
    def case(name: str, size: int, what: str, file: File, curve: str) -> Case:
        legs = size if what == "segments" else size - 1
        level, at = "core" if size < 100 else "edge", _at(5 * legs, 5)
        catches, name = _cut_off(size, what), f"{name}-of-{size}"
        return _CURVES.converted(name, level, catches, "curve", product(file, curve), at=at)

    for size in (72, 264, 1030):
        file = File("curve")
        points = listed(file.point(*point) for point in _zigzag(size))
        yield case("polyline", size, "points", file, f"IFCPOLYLINE({points})")
    for name, size in (("point-list", 72), ("point-list", 5200), ("indices", 264)):
        file = File("curve")
        points = listed(f"({x}.,{y}.)" for x, y in _zigzag(size))
        points = file.add(f"IFCCARTESIANPOINTLIST2D({points},$)")
        lines = listed(f"IFCLINEINDEX(({n},{n + 1}))" for n in range(1, size))
        curve = f"IFCINDEXEDPOLYCURVE({points},{lines if name == 'indices' else '$'},.F.)"
        yield case(name, size, "points", file, curve)
    for size in (72, 264):
        file, segments = File("curve"), []
        corners = [file.point(*point) for point in _zigzag(size + 1)]
        for n in range(size):
            leg = file.add(f"IFCPOLYLINE({listed(corners[n : n + 2])})")
            code = "CONTINUOUS" if n + 1 < size else "DISCONTINUOUS"
            segments.append(file.add(f"IFCCOMPOSITECURVESEGMENT(.{code}.,.T.,{leg})"))
        curve = f"IFCCOMPOSITECURVE({listed(segments)},.F.)"
        yield case("composite", size, "segments", file, curve)


def _text() -> Iterator[Case]:
    for name, level, first, step, catches in (
        ("beyond-16-bits", "core", 65_530, 1, "Instance numbers are kept in 16 bits."),
        ("beyond-24-bits", "edge", 2**24 - 9, 1, "Instance numbers pass through single precision."),
        ("sparse", "edge", 7, 2**16, "Instances are found by the low bits of their number."),
        ("beyond-32-bits", "extreme", 2**32 - 9, 1, "Instance numbers are kept in 32 bits."),
    ):
        for dialect in ("layout", "curve"):
            file = write(File(dialect))
            file.renumber(count(first, step))
            yield _TEXT.written(f"numbers-{name}", level, catches, file)
    for dialect, size in (("legacy", 1100), ("layout", 32_000)):
        file = write(File(dialect))
        words = ("Survey of the line, sheet 12. " * size)[:size]
        named = file.instances[file.asked].replace("'Alignment',$", f"'Alignment','{words}'")
        file.instances[file.asked] = named
        catches = "A string or a line is read into a buffer of fixed size."
        yield _TEXT.written(f"string-of-{size}", "edge", catches, file)


def cases() -> Iterator[Case]:
    yield from _alignments()
    yield from _curves()
    yield from _text()
