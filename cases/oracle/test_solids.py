"""Holds solids to closed forms, and shows that reading them back finds a wrong file."""

import contextlib
import io
import tempfile
import unittest
from pathlib import Path

from . import expected, exported, solids, spf
from .arithmetic import ZERO, Real, mp
from .context import Context
from .errors import OracleError
from .frames import Vector
from .generate.file import METRE, RADIAN, File, Unit, listed, real
from .generate.line import MILLIMETRE
from .readings import Readings
from .samples import Curve, chain

DEGREE = RADIAN.times("0.017453292519943295", "degree")
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)]


class Body(File):
    """An IFC2X3 file with one product. Lengths are metres, and parameters are as written."""

    def __init__(self, length: Unit = METRE, angle: Unit = DEGREE) -> None:
        super().__init__("curve", length, angle, schema="IFC2X3")

    def polyline(self, *points: tuple[float, ...]) -> str:
        return self.add(f"IFCPOLYLINE({listed(self.point(*point) for point in points)})")

    def circle(self, radius: float, *centre: float) -> str:
        return self.add(f"IFCCIRCLE({self.axes(*centre)},{self.length(radius)})")

    def ellipse(self, a: float, b: float) -> str:
        return self.add(f"IFCELLIPSE({self.world},{self.length(a)},{self.length(b)})")

    def trim(self, basis: str, first: float, last: float, sense: str = "T") -> str:
        trims = ",".join(f"(IFCPARAMETERVALUE({real(it)}))" for it in (first, last))
        return self.add(f"IFCTRIMMEDCURVE({basis},{trims},.{sense}.,.PARAMETER.)")

    def composite(self, *parents: str, senses: str = "TTT") -> str:
        segments = [
            self.add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.{sense}.,{parent})")
            for parent, sense in zip(parents, senses, strict=False)
        ]
        return self.add(f"IFCCOMPOSITECURVE({listed(segments)},.F.)")

    def profile(self, outer: str, *inner: str) -> str:
        if inner:
            return self.add(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},{listed(inner)})")
        return self.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outer})")

    def extrusion(self, profile: str, position: str = "$", *ratios: float) -> str:
        direction = self.direction(ratios or (0, 0, 1))
        return self.add(f"IFCEXTRUDEDAREASOLID({profile},{position},{direction},{self.length(10)})")

    def disk(self, directrix: str, params: str = "$,$", radius: float = 0.1) -> str:
        return self.add(f"IFCSWEPTDISKSOLID({directrix},{self.length(radius)},$,{params})")

    def product(self, item: str, axes: str = "") -> str:
        body = self.add(f"IFCSHAPEREPRESENTATION({self.context},'Body',$,({item}))")
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        place = self.local(axes or self.world)
        return self.rooted("IFCBUILDINGELEMENTPROXY", f"$,{place},{shape},$,$")

    def solid(self, item: str, axes: str = "") -> solids.Extrusion | solids.SweptDisk:
        product = int(self.product(item, axes)[1:])
        model = spf.read(self.text("").encode())
        context = Context(model, model.units(), Readings("curve"))
        return solids.solid_of(context, model.instance(product))

    def swept(self, directrix: str, params: str = "$,$") -> Curve:
        solid = self.solid(self.disk(directrix, params))
        assert isinstance(solid, solids.SweptDisk)
        return chain(segment.by_distance for segment in solid.directrix)


class Closely(unittest.TestCase):
    def holds(self, found: Vector, *wanted: Real) -> None:
        self.assertLess(mp.norm(mp.matrix(found) - mp.matrix(wanted)), 1e-13, found)

    def runs(self, curve: Curve, start: Vector, end: Vector, length: Real) -> None:
        self.holds(curve.at(ZERO).point, *start)
        self.holds(curve.at(curve.length).point, *end)
        self.holds([curve.length], length)

    def refuses(self, file: Body, item: str, words: str) -> None:
        with self.subTest(words), self.assertRaisesRegex(OracleError, words):
            file.solid(item)


class Extrusions(Closely):
    def test_profile_position_solid_position_and_placement_apply_in_turn(self) -> None:
        file = Body(MILLIMETRE)
        turned = file.axes(1, 2, x=(0, 1))
        profile = file.add(f"IFCELLIPSEPROFILEDEF(.AREA.,$,{turned},3000.,2000.)")
        upright = file.axes(10, 0, 0, z=(1, 0, 0), x=(0, 1, 0))
        solid = file.solid(file.extrusion(profile, upright, 0, 3, 4), file.axes(0, 0, 100))
        assert isinstance(solid, solids.Extrusion)
        outline = solid.outer[0].by_distance
        self.runs(outline, (10, 1, 105), (10, 1, 105), 12 * mp.ellipe(mp.mpf(5) / 9))
        self.holds(outline.at(outline.length / 4).point, 10, -1, 102)
        self.holds(solid.sweep, 8, 0, 6)

    def test_a_circular_profile_needs_no_position(self) -> None:
        file = Body()
        solid = file.solid(file.extrusion(file.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,2.)")))
        assert isinstance(solid, solids.Extrusion)
        self.runs(solid.outer[0].by_distance, (2, 0, 0), (2, 0, 0), 4 * mp.pi)

    def test_a_void_is_an_inner_curve(self) -> None:
        file = Body()
        profile = file.profile(file.polyline(*SQUARE), file.circle(1, 2, 2))
        solid = file.solid(file.extrusion(profile))
        assert isinstance(solid, solids.Extrusion)
        self.runs(solid.outer[0].by_distance, (0, 0, 0), (0, 0, 0), 16)
        self.runs(solid.inner[0][0].by_distance, (3, 2, 0), (3, 2, 0), 2 * mp.pi)

    def test_a_profile_that_bounds_no_area_is_refused(self) -> None:
        file = Body()
        square, arc = file.polyline(*SQUARE), file.trim(file.circle(1, 0, 0), 0, 90)
        for words, curves in {
            "open by 4 m": [file.polyline(*SQUARE[:-1])],
            "1.41 m apart": [file.composite(arc, file.polyline((-1, 0), (1, 0)))],
            "intersects itself": [file.polyline((0, 0), (4, 4), (4, 0), (0, 4), (0, 0))],
            "not 2D": [file.circle(1, 0, 0, 0)],
            "two curves of the profile intersect": [square, file.circle(1, 2, 3.5)],
            "outside": [square, file.circle(1, 9, 2)],
        }.items():
            self.refuses(file, file.extrusion(file.profile(*curves)), words)
        self.refuses(file, file.extrusion(file.profile(square), "$", 1, 0, 0), "in the plane")


class SweptDisks(Closely):
    def test_a_conic_counts_in_the_angle_unit(self) -> None:
        for file, params in (Body(), "90.,180."), (Body(angle=RADIAN), f"{mp.pi / 2},{+mp.pi}"):
            curve = file.swept(file.ellipse(5, 3), params)
            self.runs(curve, (0, 3, 0), (-5, 0, 0), 5 * mp.ellipe(mp.mpf(16) / 25))

    def test_an_ellipse_counts_its_eccentric_angle(self) -> None:
        file = Body()
        self.holds(file.swept(file.ellipse(4, 2), "60.,$").at(ZERO).point, 2, mp.sqrt(3), 0)

    def test_a_line_counts_in_its_magnitude(self) -> None:
        file = Body(MILLIMETRE)
        vector = file.add(f"IFCVECTOR({file.direction((0, 3, 4))},5000.)")
        line = file.add(f"IFCLINE({file.point(1, 0, 0)},{vector})")
        self.runs(file.swept(line, "-1.,2."), (1, -3, -4), (1, 6, 8), 15)
        self.runs(file.swept(file.trim(line, 1, 4), "1.,2."), (1, 6, 8), (1, 9, 12), 5)

    def test_a_polyline_counts_its_edges(self) -> None:
        file = Body()
        polyline = file.polyline((0, 0, 0), (2, 0, 0), (2, 8, 0))
        self.runs(file.swept(polyline, "0.5,1.25"), (1, 0, 0), (2, 2, 0), 3)
        self.runs(file.swept(polyline, "$,1."), (0, 0, 0), (2, 0, 0), 2)

    def test_a_trimmed_curve_counts_from_its_first_trim(self) -> None:
        file = Body()
        circle = file.circle(2, 0, 0, 0)
        self.runs(file.swept(file.trim(circle, 270, 90), "90.,180."), (2, 0, 0), (0, 2, 0), mp.pi)
        backwards = file.trim(circle, 90, 180, "F")
        self.runs(file.swept(backwards, "0.,90."), (0, 2, 0), (2, 0, 0), mp.pi)

    def test_a_composite_curve_adds_up_as_on_its_page(self) -> None:
        """A line and a quarter circle against its sense run from 0 to 91."""
        file = Body()
        arc = file.trim(file.circle(2, 2, 1, 0), 90, 180)
        curve = file.composite(file.polyline((0, 0, 0), (0, 1, 0)), arc, senses="TF")
        self.runs(file.swept(curve, "0.,91."), (0, 0, 0), (2, 3, 0), 1 + mp.pi)
        self.runs(file.swept(curve, "0.,1."), (0, 0, 0), (0, 1, 0), 1)
        end = (1, 1 + mp.sqrt(3), 0)
        self.runs(file.swept(curve, "0.5,61."), (0, 0.5, 0), end, 0.5 + 2 * mp.pi / 3)

    def test_what_the_standard_does_not_define_is_refused(self) -> None:
        file = Body()
        circle = file.circle(1, 0, 0, 0)
        points = file.add("IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.)))")
        indexed = file.add(f"IFCINDEXEDPOLYCURVE({points},$,.F.)")
        stub = file.polyline((0, 0, 0), (5, 0, 0), (5, 0.05, 0))
        loop = file.polyline((0, 0, 0), (5, 0, 0), (5, 5, 0), (2, 5, 0), (2, -5, 0.3))
        for words, disk in {
            "90.0 to 10.0 does not run forwards": file.disk(circle, "90.,10."),
            "within 0 to 360": file.disk(circle, "300.,370."),
            "no parameter": file.disk(file.composite(indexed), "0.,1."),
            "not 3D": file.disk(file.circle(1, 0, 0)),
            "more tightly": file.disk(file.ellipse(10, 2), radius=0.5),
            "too short": file.disk(stub),
            "runs into itself": file.disk(loop),
        }.items():
            self.refuses(file, disk, words)


class ReadingBack(unittest.TestCase):
    TABLE = (
        "id,verdict,dialects,solids,entity,angle_unit,BasisCurve,BasisCurve.Radius,"
        "Trim1,Trim2,SenseAgreement\n"
        "arc/quarter,valid,curve,extruded disk-params disk-composite-params,"
        "IfcTrimmedCurve,degree,IfcCircle,2,0,90,true\n"
    )

    def verdict(self, form: str, file: Body, item: str) -> str:
        product = file.product(item)
        with tempfile.TemporaryDirectory() as name:
            cases, export = Path(name, "cases"), Path(name)
            cases.mkdir()
            (cases / "arc.csv").write_text(self.TABLE)
            (cases / "arc.expected.csv").write_text(expected.text_of(cases / "arc.csv"))
            (export / "solid.ifc").write_text(file.text(""))
            index = f"case,file,curve\nsolid-{form}/arc-quarter@ifc2x3,solid.ifc,{product}\n"
            (export / "cases.csv").write_text(index)
            with contextlib.redirect_stdout(io.StringIO()) as output:
                status = exported.main(export, cases)
        return output.getvalue() if status else "as expected"

    def test_a_disk_must_cover_the_row_and_no_more(self) -> None:
        file = Body()
        for params, z, words in [
            ("0.,90.", 0, "^as expected"),
            ("0.,91.", 0, "long, not 3.14"),
            ("1.,91.", 0, "x at 0 is"),
            ("0.,90.", 1, "z at 0 is"),
        ]:
            disk = file.disk(file.circle(2, 0, 0, z), params)
            self.assertRegex(self.verdict("disk-params", file, disk), words)
        self.assertRegex(self.verdict("extruded", file, disk), "not a solid of the form")

    def test_an_extrusion_must_hold_the_right_arc(self) -> None:
        file = Body()
        for sense, words in ("T", "^as expected"), ("F", "long, not 3.14"):
            arc = file.trim(file.circle(2, 0, 0), 0, 90, sense)
            profile = file.profile(file.composite(arc, file.polyline((0, 2), (2, 0))))
            self.assertRegex(self.verdict("extruded", file, file.extrusion(profile)), words)

    def test_a_composite_directrix_must_be_smooth_and_whole(self) -> None:
        file = Body()
        arc = file.trim(file.circle(2, 0, 0, 0), 0, 90)
        for x, params, words in [
            (2, "0.,92.", "^as expected"),
            (2, "0.,91.5", "leave out"),
            (3, "0.,92.", "kink"),
        ]:
            lead, tail = file.polyline((x, -3, 0), (2, 0, 0)), file.polyline((0, 2, 0), (-3, 2, 0))
            disk = file.disk(file.composite(lead, arc, tail), params)
            self.assertRegex(self.verdict("disk-composite-params", file, disk), words)
