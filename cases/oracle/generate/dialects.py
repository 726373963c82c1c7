"""Writes a route in each dialect."""

from collections.abc import Callable, Sequence
from itertools import starmap, zip_longest

from ..arithmetic import ZERO, Real, mp
from .file import File, listed, real
from .route import Cant, Horizontal, Route, Vertical, curvature, rails

#: Given the horizontal, vertical and cant, says which of them each IfcRelNests holds.
Nesting = Callable[[list[str]], Sequence[Sequence[str]]]


def write(
    file: File,
    route: Route | None = None,
    placement: str = "",
    *,
    name: str = "Alignment",
    nesting: Nesting = lambda layouts: [layouts],
) -> File:
    """Adds the route, and makes it the one asked about. In `curve` it stands for a circular arc."""
    route = route or Route()
    if file.dialect == "curve":
        circle = file.add(f"IFCCIRCLE({file.heading(12, 21, 0.5)},{file.length(25)})")
        first, last = (f"(IFCPARAMETERVALUE({file.angle(trim)}))" for trim in (0.25, 1.75))
        return product(file, f"IFCTRIMMEDCURVE({circle},{first},{last},.T.,.PARAMETER.)")
    head = f"$,{placement or file.local(file.world)}"
    if file.dialect == "legacy":
        file.asked = file.rooted("IFCALIGNMENT", f"{head},$,{legacy(file, route)},$", name)
        file.contain(file.asked)
        return file
    shape = shape_of(file, geometry(file, route)) if file.dialect == "geometry" else "$"
    file.asked = file.rooted("IFCALIGNMENT", f"{head},{shape},$", name)
    file.rooted("IFCRELAGGREGATES", f"{file.project},({file.asked})")
    if file.dialect == "layout":
        nests = nesting(layouts_of(file, route))
        for layouts in nests:
            file.nest(file.asked, layouts)
        if not any(file.instances[part].startswith("IFCREFERENT") for part in nests[0]):
            _mark_start(file, route, placement or "$")
    return file


def _mark_start(file: File, route: Route, within: str) -> None:
    """buildingSMART's rule ALB010 asks for a referent. A layout has no curve to place it on."""
    start = next(iter(route.horizontal())).point
    axes = file.instances[within].rpartition(",")[2][:-1] if within != "$" else file.world
    height = [0] if file.instances[axes].startswith("IFCAXIS2PLACEMENT3D") else []
    place = file.local(file.axes(start.real, start.imag, *height), within)
    values = f"$,{place},$,.REFERENCEMARKER."
    file.nest(file.asked, [file.rooted("IFCREFERENT", values, "Start")])


def product(file: File, curve: str) -> File:
    file.asked = file.add(curve)
    values = f"$,{file.local(file.world)},{file.shape(('Axis', 2, file.asked))},$,$"
    file.contain(file.rooted("IFCBUILDINGELEMENTPROXY", values, "Curve"))
    return file


def _flag(value: bool) -> str:
    return ".T." if value else ".F."


def _start(file: File, segment: Horizontal) -> str:
    return f"{file.point(segment.point.real, segment.point.imag)},{file.angle(segment.direction)}"


def _span(file: File, segment: Vertical) -> str:
    lengths = map(file.length, (segment.distance, segment.length, segment.height))
    return ",".join([*lengths, real(segment.start_gradient)])


def _ramp(file: File, cant: Cant) -> str:
    left, right = zip(rails(cant.start), rails(cant.end), strict=True)
    return ",".join(map(file.length, (cant.distance, cant.length, *left, *right)))


def legacy(file: File, route: Route) -> str:
    def horizontal(segment: Horizontal) -> str:
        values = f"{_start(file, segment)},{file.length(segment.length)}"
        radii = segment.start_radius, segment.end_radius
        sizes = [file.length(abs(radius)) if radius else "$" for radius in radii]
        senses = [_flag((radius or sum(radii)) > 0) for radius in radii]
        if radii[0] != radii[1]:
            values = ",".join([values, *sizes, *senses, ".CLOTHOIDCURVE."])
            curve = f"IFCTRANSITIONCURVESEGMENT2D({values})"
        elif radii[0]:
            curve = f"IFCCIRCULARARCSEGMENT2D({values},{sizes[0]},{senses[0]})"
        else:
            curve = f"IFCLINESEGMENT2D({values})"
        return file.add(f"IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,{file.add(curve)})")

    def vertical(segment: Vertical) -> str:
        if not segment.radius:
            return file.add(f"IFCALIGNMENT2DVERSEGLINE($,$,$,{_span(file, segment)})")
        arc = f"{file.length(abs(segment.radius))},{_flag(segment.radius < 0)}"
        return file.add(f"IFCALIGNMENT2DVERSEGCIRCULARARC($,$,$,{_span(file, segment)},{arc})")

    plan = listed(horizontal(segment) for segment in route.horizontal() if segment.length)
    profile = [vertical(segment) for segment in route.vertical() if segment.length]
    plan = file.add(f"IFCALIGNMENT2DHORIZONTAL($,{plan})")
    heights = file.add(f"IFCALIGNMENT2DVERTICAL({listed(profile)})") if profile else "$"
    axis = file.add(f"IFCALIGNMENTCURVE({plan},{heights},$)")
    if route.cant:
        # Legacy cant cannot start at 0.
        cants = [cant for cant in route.cants() if cant.distance and cant.length]
        ramps = listed(
            file.add(f"IFCALIGNMENT2DCANTSEGLINE($,$,$,{_ramp(file, c)})") for c in cants
        )
        cant = file.add(f"IFCALIGNMENT2DCANT({ramps},{file.length(route.rail_head_distance)})")
        file.add(f"IFCLINEARAXISWITHINCLINATION({axis},{cant})")
    return axis


def layouts_of(file: File, route: Route) -> list[str]:
    def horizontal(segment: Horizontal) -> str:
        first, last = segment.start_radius, segment.end_radius
        kind = segment.transition if first != last else "CIRCULARARC" if first else "LINE"
        lengths = ",".join(map(file.length, (first, last, segment.length)))
        height = segment.gravity_center_line_height
        return (
            f"{_start(file, segment)},{lengths},{file.length(height) if height else '$'},.{kind}."
        )

    def vertical(segment: Vertical) -> str:
        radius = segment.radius
        arc = "PARABOLICARC" if segment.is_parabola else "CIRCULARARC"
        kind = f"{file.length(radius)},.{arc}." if radius else "$,.CONSTANTGRADIENT."
        return f"{_span(file, segment)},{real(segment.end_gradient)},{kind}"

    def layout(kind: str, parameters: Sequence[str], more: str = "") -> str:
        whole = file.rooted(f"IFCALIGNMENT{kind}", f"$,$,${more}")
        added = (file.share(f"IFCALIGNMENT{kind}SEGMENT($,$,{values})") for values in parameters)
        file.nest(whole, [file.rooted("IFCALIGNMENTSEGMENT", f"$,$,$,{it}") for it in added])
        return whole

    layouts = [layout("HORIZONTAL", [horizontal(segment) for segment in route.horizontal()])]
    if route.profile:
        layouts.append(layout("VERTICAL", [vertical(segment) for segment in route.vertical()]))
    if route.cant:
        ramps = [f"{_ramp(file, cant)},.{cant.law}." for cant in route.cants()]
        layouts.append(layout("CANT", ramps, f",{file.length(route.rail_head_distance)}"))
    return layouts


def geometry(file: File, route: Route) -> list[str]:
    """The composite curve and, if there is a profile, the gradient curve."""

    def segment(placement: str, length: Real, first: Real, last: Real, *, kinks: bool) -> str:
        """`first` and `last` are its curvatures. With `kinks` the next leaves at an angle."""
        start = ZERO
        if first != last:
            rate = (last - first) / length
            constant = file.length(mp.sign(rate) / mp.sqrt(abs(rate)))
            parent, start = f"IFCCLOTHOID({file.axes(0, 0)},{constant})", first / rate
        elif first:
            parent = f"IFCCIRCLE({file.axes(0, 0)},{file.length(abs(1 / first))})"
            length *= mp.sign(first)
        else:
            vector = file.share(f"IFCVECTOR({file.direction((1, 0))},1.)")
            parent = f"IFCLINE({file.point(0, 0)},{vector})"
        trims = ",".join(f"IFCLENGTHMEASURE({file.length(trim)})" for trim in (start, length))
        code = ".CONTINUOUS." if kinks else ".CONTSAMEGRADIENT." if length else ".DISCONTINUOUS."
        return file.add(f"IFCCURVESEGMENT({code},{placement},{trims},{file.share(parent)})")

    def horizontal(part: Horizontal, kink: Real) -> str:
        placement = file.heading(part.point.real, part.point.imag, part.direction)
        first, last = curvature(part.start_radius), curvature(part.end_radius)
        return segment(placement, part.length, first, last, kinks=bool(kink))

    def vertical(part: Vertical, following: Vertical) -> str:
        first, last = part.angles
        length = (last - first) * part.radius if part.radius else part.length / mp.cos(first)
        placement, bend = file.heading(part.distance, part.height, first), curvature(part.radius)
        return segment(
            placement, length, bend, bend, kinks=following.start_gradient != part.end_gradient
        )

    segments = starmap(horizontal, zip_longest(route.horizontal(), route.kinks))
    plan = file.add(f"IFCCOMPOSITECURVE({listed(segments)},.F.)")
    if not route.profile:
        return [plan]
    parts = list(route.vertical())
    profile = listed(map(vertical, parts, [*parts[1:], parts[-1]]))
    return [plan, file.add(f"IFCGRADIENTCURVE({profile},.F.,{plan},$)")]


def shape_of(file: File, curves: Sequence[str]) -> str:
    """From the plan up to the curve that is the Axis."""
    if len(curves) == 1:
        return file.shape(("Axis", 2, curves[0]))
    return file.shape(("FootPrint", 2, curves[0]), ("Axis", 3, curves[-1]))
