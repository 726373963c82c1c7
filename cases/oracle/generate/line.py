"""An alignment as exporters write it, in both layers, and the things that stand on it."""

from collections.abc import Sequence
from dataclasses import replace

from .. import spf
from ..arithmetic import Real, mp
from ..context import Context
from ..linear_placement import relative_place
from ..readings import Readings
from .dialects import geometry, layouts_of, legacy, shape_of
from .file import LENGTH, METRE, File, Unit, listed
from .placements import Axes, chain_of
from .route import Route

MILLIMETRE, FOOT = Unit(LENGTH, "MILLI", "1e-3"), METRE.times("0.3048", "foot")
UP = (0, 0, 1)
MOVED: Axes = ((1000, 2000, -8), (), ())
TURNED: Axes = ((300, -150, 12), UP, (0.6, 0.8, 0))
TILTED: Axes = ((30, 10, 2), (0, -0.6, 0.8), (1, 0, 0))

#: Each is 100 m long. They are plain, so that a verdict is about what stands on them.
LEVEL = Route([(100, 0)], [(100, 0)], direction=mp.atan2(3, 4))
PLAN = replace(LEVEL, profile=())
EAST = replace(PLAN, direction=0)
GRADE = replace(LEVEL, profile=[(100, 0.04)])
ARC = replace(PLAN, plan=[(100, 250, 250)])

#: Lateral, vertical and longitudinal, as far as they are listed. None is omitted.
Offsets = Sequence[float | None]


class Line:
    """A file with an alignment. `curve` is the one that things are placed on."""

    def __init__(
        self,
        file: File,
        route: Route = LEVEL,
        chain: Sequence[Axes] = (),
        *,
        corners: Sequence[Sequence[float]] = (),
        station: float | None = 0,
    ) -> None:
        """With `corners` the curve is a polyline. IFC 4.3 wants a referent, here at `station`."""
        self.file, self.is_legacy = file, file.dialect == "legacy"
        self.placement = chain_of(file, chain) if chain else file.local(file.world)
        if corners:
            self.curves = [polyline(file, corners)]
        else:
            self.curves = [legacy(file, route)] if self.is_legacy else geometry(file, route)
        if route.cant and not self.is_legacy:
            self.curves.append(_reference_curve(file, route, self.curves[-1]))
        self.curve = self.curves[-1]
        if corners and not self.is_legacy:
            shape = file.shape(("Axis", len(corners[0]), self.curve))
        else:
            shape = "$" if self.is_legacy else shape_of(file, self.curves)
        self.alignment = self.add_alignment(self.curve, shape)
        if not self.is_legacy and not corners:
            file.nest(self.alignment, layouts_of(file, route))
            if station is not None:
                file.nest(self.alignment, [self.referent(0, station)])

    def add_alignment(self, curve: str, shape: str) -> str:
        file, axis = self.file, f"{curve}," if self.is_legacy else ""
        alignment = file.rooted("IFCALIGNMENT", f"$,{self.placement},{shape},{axis}$", "Alignment")
        if self.is_legacy:
            file.contain(alignment)
        else:
            file.rooted("IFCRELAGGREGATES", f"{file.project},({alignment})")
        return alignment

    def expression(self, distance: Real, offsets: Offsets = (), in_plan: str = ".T.") -> str:
        """`in_plan` is the legacy AlongHorizontal."""
        if not self.is_legacy:
            return point_on(self.file, self.curve, distance, offsets)
        values = f"{self.file.length(distance)},{_offsets(self.file, offsets)},{in_plan}"
        return self.file.add(f"IFCDISTANCEEXPRESSION({values})")

    def linear(self, expression: str, z: Sequence[Real] = (), other: Sequence[Real] = ()) -> str:
        """`other` is the RefDirection or, in a legacy file, the LateralAxisDirection."""
        file = self.file
        if not self.is_legacy:
            return linear(file, self.placement, expression, z, other)
        turn = f"IFCORIENTATIONEXPRESSION({file.direction(other)},{file.direction(z)})"
        parent = "" if file.schema == "IFC4X1" else f"{self.placement},"
        values = f"{parent}{self.curve},{expression},{file.add(turn) if z else '$'},$"
        return file.add(f"IFCLINEARPLACEMENT({values})")

    def referent(
        self,
        distance: float,
        station: float | None = None,
        incoming: float | None = None,
        *,
        increasing: bool | None = None,
        kind: str = ".STATION.",
        name: str = "",
        offsets: Offsets = (),
    ) -> str:
        file = self.file
        placement = self.linear(self.expression(distance, offsets))
        if not self.is_legacy:
            store_position(file, placement)
        restart = ",$" if self.is_legacy else ""
        referent = file.rooted("IFCREFERENT", f"$,{placement},$,{kind}{restart}", name)
        stated = {"IncomingStation": incoming, "Station": station}
        values = {
            n: f"IFCLENGTHMEASURE({file.length(s)})" for n, s in stated.items() if s is not None
        }
        if increasing is not None:
            values["HasIncreasingStation"] = f"IFCBOOLEAN(.{'FT'[increasing]}.)"
        if values:
            singles = (
                file.add(f"IFCPROPERTYSINGLEVALUE('{n}',$,{v},$)") for n, v in values.items()
            )
            pset = file.rooted("IFCPROPERTYSET", listed(singles), "Pset_Stationing")
            file.rooted("IFCRELDEFINESBYPROPERTIES", f"({referent}),{pset}")
        return referent


def new(dialect: str, unit: Unit = METRE, schema: str = "") -> File:
    return File(dialect, unit, schema=schema, shares=True)


def polyline(file: File, corners: Sequence[Sequence[float]]) -> str:
    return file.add(f"IFCPOLYLINE({listed(file.point(*corner) for corner in corners)})")


def point_on(file: File, curve: str, distance: Real, offsets: Offsets = ()) -> str:
    values = f"IFCLENGTHMEASURE({file.length(distance)}),{_offsets(file, offsets)},{curve}"
    return file.add(f"IFCPOINTBYDISTANCEEXPRESSION({values})")


def linear(
    file: File, parent: str, point: str, z: Sequence[Real] = (), x: Sequence[Real] = ()
) -> str:
    axes = file.add(f"IFCAXIS2PLACEMENTLINEAR({point},{file.direction(z)},{file.direction(x)})")
    return file.add(f"IFCLINEARPLACEMENT({parent},{axes},$)")


def store_position(file: File, placement: str) -> None:
    """Fills in the CartesianPosition of IFC 4.3, which buildingSMART's rule LIP002 asks for."""
    model = spf.read(file.text("").encode())
    context = Context(model, model.units(), Readings(file.dialect))
    frame = relative_place(context, model.instance(int(placement[1:]))).frame
    file.rewrite(placement, 2, file.axes(*frame.origin, z=frame.z, x=frame.x))


def post(file: File, placement: str) -> File:
    """Adds the product that is asked about. It has a body, so that a viewer shows it."""
    section = f"IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{file.length(0.4)},{file.length(0.2)})"
    values = f"{file.add(section)},{file.world},{file.direction(UP)},{file.length(2)}"
    solid = file.add(f"IFCEXTRUDEDAREASOLID({values})")
    body = file.add(f"IFCSHAPEREPRESENTATION({file.context},'Body','SweptSolid',({solid}))")
    shape = file.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
    file.asked = file.rooted("IFCBUILDINGELEMENTPROXY", f"$,{placement},{shape},$,$", "Post")
    file.contain(file.asked)
    return file


def present(file: File, *entities: str) -> File:
    """Gives the last instance of each entity a layer and a style."""
    items = [file.last(entity) for entity in entities]
    file.add(f"IFCPRESENTATIONLAYERASSIGNMENT('Layer',$,{listed(items)},$)")
    style = file.add(f"IFCCURVESTYLE('Red',$,$,{file.add('IFCCOLOURRGB($,1.,0.,0.)')},$)")
    for item in items:
        file.add(f"IFCSTYLEDITEM({item},({style}),$)")
    return file


def _offsets(file: File, offsets: Offsets) -> str:
    return ",".join(
        "$" if it is None else file.length(it) for it in [*offsets, None, None, None][:3]
    )


def _reference_curve(file: File, route: Route, base: str) -> str:
    """For a cant that is the same throughout."""
    segments = []
    for cant in route.cants():
        bank = mp.asin(mp.mpf(cant.start) / route.rail_head_distance)
        up = (0, mp.sin(bank), mp.cos(bank))
        placement = file.axes(cant.distance, abs(cant.start) / 2, 0, z=up, x=(1, 0, 0))
        code = ".CONTSAMEGRADIENT." if cant.length else ".DISCONTINUOUS."
        trims = f"IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({file.length(cant.length)})"
        values = f"{code},{placement},{trims},{file.last('IFCLINE')}"
        segments.append(file.add(f"IFCCURVESEGMENT({values})"))
    return file.add(f"IFCSEGMENTEDREFERENCECURVE({listed(segments)},.F.,{base},$)")
