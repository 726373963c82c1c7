"""Holds the oracle to closed forms and to special functions that it does not use itself."""

import re
import tempfile
import unittest
from pathlib import Path

from . import distances, expected, space_axis, spf, subjects, tables
from .arithmetic import ONE, ZERO, Function, Real, mp, solve
from .errors import OracleError
from .planar import Circle, Piece, polynomial_shape
from .readings import Readings
from .samples import Curve
from .solid_forms import cases_of
from .tables import Row
from .vertical import profile_along


def curve(cells: str, dialect: str = "curve", doubt: str = "", reading: str = "") -> Curve:
    """From cells written as `column=value; column=value`."""
    pairs = (cell.strip().split("=") for cell in cells.split(";"))
    row = Row(Path("test.csv"), 2, {column.lower(): value for column, value in pairs})
    return subjects.in_row(row).curve(Readings(dialect, doubt, reading))


def transition(kind: str) -> Curve:
    return curve(
        "entity=IfcAlignmentHorizontalSegment; StartPoint=0 0; StartDirection=0; SegmentLength=100;"
        f"StartRadiusOfCurvature=0; EndRadiusOfCurvature=300; PredefinedType={kind}",
        "layout",
    )


class Geometry(unittest.TestCase):
    def assert_close(self, actual: list[Real], wanted: list[Real]) -> None:
        for a, w in zip(actual, wanted, strict=True):
            self.assertLess(abs(a - w), 1e-32, f"{a} is not {w}")

    def test_clothoid_of_many_turns_matches_the_fresnel_integrals(self) -> None:
        clothoid = curve(
            "entity=IfcCurveSegment; SegmentStart=0; SegmentLength=200;"
            "ParentCurve=IfcClothoid; ParentCurve.ClothoidConstant=-10"
        )
        scale = 10 * mp.sqrt(mp.pi)
        wanted = [scale * mp.fresnelc(200 / scale), -scale * mp.fresnels(200 / scale)]
        self.assert_close([*clothoid.at(200).point], wanted)

    def test_every_symmetric_law_turns_by_half_the_length_over_the_radius(self) -> None:
        for kind in ("CLOTHOID", "BLOSSCURVE", "COSINECURVE", "SINECURVE", "HELMERTCURVE"):
            end = transition(kind).at(mp.mpf(100))
            self.assert_close([*end.tangent], [*mp.cos_sin(mp.mpf(1) / 6)])

    def test_cubic_lies_on_its_parabola_at_the_arc_length_asked(self) -> None:
        x, y = transition("CUBIC").at(mp.mpf(100)).point
        length = x * mp.hyp2f1(-0.5, 0.25, 1.25, -((x**2 / 60_000) ** 2))
        self.assert_close([y, length], [x**3 / 180_000, 100])

    def test_ellipse_has_the_length_of_the_elliptic_integral(self) -> None:
        ellipse = curve("entity=IfcEllipse; SemiAxis1=400; SemiAxis2=2")
        quarter = 400 * mp.ellipe(1 - mp.mpf(1) / 40_000)
        self.assert_close([ellipse.length, *ellipse.at(quarter).point], [4 * quarter, 0, 2])

    def test_profile_asked_a_rounding_error_from_its_start_gives_the_start(self) -> None:
        # A station converted from millimetres can miss the distance asked by its last digit.
        direction = mp.expj(mp.atan(-0.25))
        for station, start in ((80, 11_237), (80, 0), (10**10, 11_237)):
            origin = mp.mpc(station, 9.5)
            arc = Piece(
                Circle(ONE / 2400), 120, start=mp.mpf(start), origin=origin, direction=direction
            )
            at = profile_along(arc)
            for sign in (-1, 1):
                level = at(sign * station * mp.eps)
                self.assert_close([level.height, level.gradient], [9.5, -0.25])

    def test_curve_that_turns_back_just_short_of_the_distance_is_refused(self) -> None:
        with self.assertRaisesRegex(OracleError, "turns back"):
            solve(lambda u: u**2 + mp.mpf("1e-25"), ZERO, ONE)

    def test_bracketed_root_is_found_however_steep_or_flat_the_function(self) -> None:
        tiny = mp.mpf("1e-300")
        equations: dict[str, tuple[Function, Real]] = {
            "quintic": (lambda u: u**5 - 2, mp.root(2, 5)),
            "steep at the far end": (lambda u: mp.exp(u) - 2, mp.ln2),
            "steep at the start": (lambda u: mp.exp(900 - u) - 2, 900 - mp.ln2),
            "steep at the root": (lambda u: mp.atan((u - mp.pi) / tiny), mp.pi),
            "flat at the root": (lambda u: (u - mp.pi) ** 21, mp.pi),
            "root next to the start": (lambda u: (u / tiny) ** 2 - 2, mp.sqrt(2) * tiny),
        }
        for name, (f, root) in equations.items():
            with self.subTest(name):
                self.assert_close([solve(f, ZERO, mp.mpf(900)) / root], [1])
        self.assert_close([solve(lambda u: u**3, -ONE, mp.pi)], [0])

    def test_steep_polynomial_is_measured_in_both_directions(self) -> None:
        # Along the x axis the arc length is x itself, here u + u^21 / 1000.
        line = [ZERO, ONE, *[ZERO] * 19, ONE / 1000]
        for distance in (900, -900, 2500, -2500):
            shape = polynomial_shape(line)
            self.assert_close([shape.position(shape.advance(ZERO, mp.mpf(distance)))], [distance])

    def test_crest_peaks_above_its_centre_and_the_swapped_reading_is_a_sag(self) -> None:
        cells = (
            "entity=IfcAlignment2DVerSegCircularArc; StartDistAlong=0; HorizontalLength=80;"
            "StartHeight=10; StartGradient=0.75; Radius=100; IsConvex=true"
        )
        top = curve(cells, "legacy").at(mp.mpf(60))
        self.assert_close([top.point[2], top.gradient], [30, 0])
        sag = curve(cells, "legacy", "U1", "swapped").at(mp.mpf(20))
        self.assert_close([sag.point[2], sag.gradient], [30, mp.mpf(4) / 3])

    def test_vertical_clothoid_reaches_its_end_gradient(self) -> None:
        cells = (
            "entity=IfcAlignmentVerticalSegment; StartDistAlong=0; HorizontalLength=100;"
            "StartHeight=0; StartGradient=-0.5; EndGradient=0.25; PredefinedType=CLOTHOID"
        )
        self.assert_close([curve(cells, "layout").at(mp.mpf(100)).gradient], [0.25])

    def test_negative_length_on_a_circle_turns_right(self) -> None:
        arc = curve(
            "entity=IfcCurveSegment; SegmentStart=7; SegmentLength=-40;"
            "ParentCurve=IfcCircle; ParentCurve.Radius=10"
        )
        self.assert_close([*arc.at(5 * mp.pi).point], [10, -10])

    def test_three_point_arc_takes_the_long_way_through_its_middle_point(self) -> None:
        arc = curve(
            "entity=IfcIndexedPolyCurve; Points.CoordList=5 0|-3 -4|0 5;Segments=IfcArcIndex(1 2 3)"
        )
        self.assert_close([arc.length, *arc.at(5 * mp.pi).point], [7.5 * mp.pi, -5, 0])

    def test_tilted_circle_as_an_axis_is_an_ellipse_in_plan(self) -> None:
        # (50 cos u, 40 sin u, 30 sin u), from u = 0 to pi.
        space = curve(
            "entity=IfcIndexedPolyCurve; Points.CoordList=50 0 0|0 40 30|-50 0 0;"
            "Segments=IfcArcIndex(1 2 3)"
        )
        cosine, sine = mp.cos_sin(1)
        speed = mp.hypot(50 * sine, 40 * cosine)
        run = 40 * mp.ellipe(1, 1 - mp.mpf(25) / 16)
        forwards, backwards = (space_axis.track_of(c).curve() for c in (space, space.reversed()))
        for sign, sample in ((1, forwards.at(run)), (-1, backwards.at(backwards.length - run))):
            wanted = [50 * cosine, 40 * sine, 30 * sine, sign * 30 * cosine / speed]
            self.assert_close([*sample.point, sample.gradient], wanted)
            self.assertLess(abs(sample.curvature - sign * 2000 / speed**3), 1e-20)

    def test_crest_in_a_plumb_plane_as_an_axis_is_straight_in_plan(self) -> None:
        space = curve(
            "entity=IfcIndexedPolyCurve; Points.CoordList=0 0 100|45 60 125|66 88 120;"
            "Segments=IfcArcIndex(1 2 3)"
        )
        axis = space_axis.track_of(space).curve()
        sample = axis.at(mp.mpf(40))
        self.assert_close(
            [axis.length, *sample.point, sample.gradient], [110, 24, 32, 120, mp.mpf(7) / 24]
        )
        self.assertEqual(expected.numeral(sample.curvature), "0")

    def test_plumb_part_of_an_axis_is_refused(self) -> None:
        with self.assertRaisesRegex(OracleError, "plumb"):
            space_axis.track_of(curve("entity=IfcPolyline; Points=0 0 0|5 0 0|5 0 3"))

    def test_default_distances_end_inside_the_curve(self) -> None:
        asked = distances.default(curve("entity=IfcCircle; Radius=1"), mp.mpf(0))
        self.assertEqual((len(asked), asked[0], asked[-1]), (7, "0", "6.2831853071"))


class Input(unittest.TestCase):
    def test_part_21_text_hides_nothing_in_strings_and_comments(self) -> None:
        model = spf.read(
            b"ISO-10303-21;DATA;#2=IFCX('a'';#1=/*');/* #1=X(); */#1=IFCCIRCLE(#2,\n5.E-1);"
            b"ENDSEC;END-ISO-10303-21;"
        )
        self.assertEqual(model.instance(1).number("Radius"), 0.5)

    def test_spreadsheet_table_equals_the_plain_one_and_faults_name_their_line(self) -> None:
        plain = "id,verdict,dialects,entity,Radius\nc/a,valid,curve,IfcCircle,2.5\n"
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder, "t.csv")
            table.write_text(plain)
            wanted = expected.text_of(table)
            saved = plain.replace(",", ";").replace("2.5", "2,5").replace("\n", "\r\n")
            table.write_bytes(saved.encode("utf-16"))
            self.assertEqual(expected.text_of(table), wanted)
            table.write_text(plain.replace("Radius", "Radius,Remarks").replace("2.5", "2.5,ask"))
            self.assertEqual(expected.text_of(table), wanted)
            table.write_text(plain.replace("2.5", "ten"))
            with self.assertRaisesRegex(OracleError, r"t\.csv:2: c/a: IfcCircle: Radius: 'ten'"):
                expected.text_of(table)
            table.write_text("My cases\n" + plain.replace("Radius", "Raduis"))
            with self.assertRaisesRegex(OracleError, r"t\.csv:3: c/a: the column 'raduis'"):
                expected.text_of(table)


class Documentation(unittest.TestCase):
    def test_every_doubt_has_an_entry_that_names_its_readings_and_real_cases(self) -> None:
        root = Path(__file__).parents[2]
        page = (root / "docs" / "readings.md").read_text(encoding="utf-8")
        entries = {entry.split()[0]: entry for entry in page.split("\n## ")[1:]}
        cases = [row for table in tables.find(root / "cases") for row in tables.read(table)]
        doubts = {case.get("id"): f"{case.get('doubt')} {case.get('open_in')}" for case in cases}
        # A solid is open by its form, and not by its row.
        by_form = {
            "disk-composite-params": "U35",
            "disk-composite-to-one": "U35",
            "disk-kinked": "U36",
        }
        for case in cases:
            doubts |= {name: by_form.get(form, "") for name, form in cases_of(case).items()}
        for row in tables.read(root / "cases" / "readings.csv"):
            doubt = row.get("doubt")
            self.assertIn(f"`{row.get('reading')}`", entries[doubt])
            cited = re.findall(r"`([\w-]+/[\w/-]+)`", entries[doubt])
            self.assertEqual([name for name in cited if name not in doubts], [])
            self.assertTrue(any(re.search(rf"{doubt}\b", doubts[name]) for name in cited), doubt)
