"""Holds placements, stations, map coordinates and offset curves to closed forms."""

import unittest
from collections.abc import Sequence
from dataclasses import replace

from . import alignments, questions, spf
from .arithmetic import Real, mp
from .context import Context
from .errors import OracleError
from .generate.file import File
from .generate.line import EAST, MILLIMETRE, Line, new, polyline, post
from .generate.offset_curves import offset_curve
from .generate.route import Route
from .questions import Answer
from .readings import Readings

#: From the origin along x, about the centre (0, 64), and on a grade whose sine is 0.6.
STRAIGHT = replace(EAST, start=(0, 0, 0))
ARC = replace(STRAIGHT, plan=[(100, 64, 64)])
SLOPE = replace(STRAIGHT, profile=[(100, 0.75)])


def context_of(file: File, readings: Readings | None = None) -> Context:
    model = spf.read(file.text("").encode())
    return Context(model, model.units(), readings or Readings(file.dialect))


def asking(file: File, question: str = "placement", at: str = "") -> questions.Asking:
    def ask(readings: Readings) -> list[Answer]:
        context = context_of(file, readings)
        entity = context.model.instance(int(file.asked[1:]))
        return questions.answers(context, question, entity, at.split())

    return ask


def answer(file: File, question: str = "placement") -> Answer:
    return asking(file, question)(Readings(file.dialect))[0]


def placed(route: Route, distance: float, *offsets: float, legacy: str = "") -> File:
    line = Line(new("legacy" if legacy else "geometry"), route)
    return post(line.file, line.linear(line.expression(distance, offsets, legacy)))


class Closely(unittest.TestCase):
    def holds(self, found: Answer, columns: str, *wanted: Real) -> None:
        for column, value in zip(columns.split(), wanted, strict=True):
            self.assertLess(abs(found[column] - value), 1e-13, f"{column} is {found[column]}")


class Placement(Closely):
    def test_offsets_on_an_arc_are_radial_and_tangential(self) -> None:
        cosine, sine = mp.cos_sin(0.5)
        found = answer(placed(ARC, 32, 4, 2, 8))
        self.holds(found, "x y z", 60 * sine + 8 * cosine, 64 - 60 * cosine + 8 * sine, 2)
        self.holds(found, "tx ty tz zz", cosine, sine, 0, 1)

    def test_on_a_slope_ifc_4_3_measures_in_plan_and_offsets_squarely(self) -> None:
        found = answer(placed(SLOPE, 40, 1, 5, 10))
        self.holds(found, "x y z", 40 - 3 + 8, 1, 30 + 4 + 6)
        self.holds(found, "tx tz zx zz", 0.8, 0.6, -0.6, 0.8)

    def test_a_legacy_file_measures_along_the_slope_and_offsets_plumb(self) -> None:
        self.holds(answer(placed(SLOPE, 50, 0, 5, legacy="$")), "distance x z", 40, 40, 35)
        self.holds(answer(placed(SLOPE, 50, 0, 5, legacy=".T.")), "x z", 50, 42.5)

    def test_length_along_a_vertical_circle_is_its_angle_times_the_radius(self) -> None:
        sag = replace(STRAIGHT, profile=[(60, 0, 0.75)])
        found = answer(placed(sag, 50, legacy=".F."))
        self.holds(found, "x z", 100 * mp.sin(0.5), 100 * (1 - mp.cos(0.5)))

    def test_the_earlier_segment_applies_at_a_kink(self) -> None:
        corner = replace(STRAIGHT, plan=[(40, 0), (60, 0)], kinks=[mp.pi / 2])
        self.holds(answer(placed(corner, 40, 3)), "x y tx", 40, 3, 1)
        self.holds(answer(placed(corner, 41, 3)), "x y ty", 37, 1, 1)

    def test_the_parent_applies_once_and_lengths_are_in_the_projects_unit(self) -> None:
        line = Line(new("geometry", MILLIMETRE), STRAIGHT, [((100, 200, 5), (0, 0, 1), (0, 1, 0))])
        file = post(line.file, line.linear(line.expression(40, [3, 2])))
        self.holds(answer(file), "x y z tx ty", 97, 240, 7, 0, 1)

    def test_rc2_has_both_a_distance_and_axes(self) -> None:
        file = new("curve", schema="IFC4X3_RC2")
        curve = polyline(file, [(0, 0), (0, 50)])
        point = file.add(
            f"IFCPOINTBYDISTANCEEXPRESSION(IFCNONNEGATIVELENGTHMEASURE(7.),2.,$,$,{curve})"
        )
        axes = file.add(f"IFCAXIS2PLACEMENTLINEAR({point},$,{file.direction((-2, 0, 0))})")
        post(file, file.add(f"IFCLINEARPLACEMENT($,{curve},{point},{axes},$)"))
        self.holds(answer(file), "x y tx zz", -2, 7, -1, 1)


class Scoring(Closely):
    def test_on_a_slope_only_the_heading_is_scored(self) -> None:
        (found,) = questions.by_reading(asking(placed(SLOPE, 40, 1)), "geometry", "")[""]
        self.assertEqual(sorted(found), ["distance", "tx", "ty", "x", "y", "z"])
        self.holds(found, "tx ty", 1, 0)

    def test_a_case_cannot_be_scored_where_a_reading_moves_the_point(self) -> None:
        with self.assertRaisesRegex(OracleError, "U22, reading plumb: it gives another place"):
            questions.by_reading(asking(placed(SLOPE, 40, 0, 5)), "geometry", "")
        with self.assertRaisesRegex(OracleError, "U27 refuses"):
            questions.by_reading(asking(placed(STRAIGHT, 101)), "geometry", "")


class Stations(unittest.TestCase):
    def distances(self, at: str, *referents: Sequence[float], rising: bool = True) -> list[Real]:
        line = Line(new("layout"), STRAIGHT, station=None)
        line.file.nest(line.alignment, [line.referent(*it, increasing=rising) for it in referents])
        line.file.asked = line.alignment
        return [it.get("distance") for it in asking(line.file, "station", at)(Readings("layout"))]

    def test_a_gap_skips_stations_and_both_of_its_ends_name_one_place(self) -> None:
        found = self.distances("-10 30 50 70 75", (40, 70, 30), (5, -5))
        self.assertEqual(found, [0, 40, None, 40, 45])

    def test_an_overlap_is_refused_only_where_stations_repeat(self) -> None:
        self.assertEqual(self.distances("29 35 41", (0, 0), (40, 30, 40)), [29, None, 51])

    def test_falling_stations_count_down(self) -> None:
        found = self.distances("490 450 390", (0, 500), (40, 400, 460), rising=False)
        self.assertEqual(found, [10, None, 50])

    def test_a_station_beyond_an_end_is_no_gap(self) -> None:
        with self.assertRaisesRegex(OracleError, "beyond an end"):
            self.distances("101", (0, 0))


class Map(Closely):
    def converted(self, entity: str, values: str) -> Answer:
        """The point (1 m, 2 m, 3 m) of a project in millimetres, on a map in metres."""
        file = new("curve", MILLIMETRE)
        post(file, file.local(file.axes(1, 2, 3)))
        metre = file.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
        target = file.add(f"IFCPROJECTEDCRS('Grid',$,$,$,$,$,{metre})")
        file.add(f"{entity}({file.context},{target},{values})")
        return answer(file, "map")

    def test_the_turn_keeps_its_quadrant_and_scale_changes_the_unit(self) -> None:
        found = self.converted("IFCMAPCONVERSION", "100.,200.,300.,-3.,-4.,0.001")
        self.holds(found, "x y z tx ty", 100 - 0.6 + 1.6, 200 - 0.8 - 1.2, 303, -0.6, -0.8)

    def test_factors_apply_before_the_turn_in_both_forms(self) -> None:
        for entity, scales in (
            ("IFCMAPCONVERSIONSCALED", "0.001,2.,3.,4."),
            ("IFCMAPCONVERSION", "0.002,0.003,0.004"),
        ):
            found = self.converted(entity, f"100.,200.,300.,0.,1.,{scales}")
            self.holds(found, "x y z", 100 - 6, 200 + 2, 300 + 12)

    def test_a_rigid_operation_to_latitudes_is_refused(self) -> None:
        with self.assertRaisesRegex(OracleError, "not lengths"):
            self.converted(
                "IFCRIGIDOPERATION", "IFCPLANEANGLEMEASURE(0.2),IFCPLANEANGLEMEASURE(0.8),$"
            )


class OffsetCurve(Closely):
    def at(self, distance: float, *values: tuple[float, float], reading: str = "") -> Answer:
        line = Line(new("geometry"), ARC)
        curve = offset_curve(line, [(along, [lateral]) for along, lateral in values])
        context = context_of(line.file, Readings("geometry", "U32", reading))
        entity = context.model.instance(int(curve[1:]))
        return alignments.curve_of(context, entity).at(mp.mpf(distance)).columns()

    def test_an_offset_that_grows_evenly_on_an_arc_is_an_archimedean_spiral(self) -> None:
        found = self.at(32, (16, 2), (48, 6))
        self.holds(found, "x y", 60 * mp.sin(0.5), 64 - 60 * mp.cos(0.5))
        self.holds(found, "tx ty", *mp.cos_sin(0.5 + mp.atan2(1 / 8, 60 / 64)))

    def test_the_last_offset_holds_to_the_end(self) -> None:
        self.holds(self.at(64, (16, 2), (48, 6)), "x tx", 58 * mp.sin(1), mp.cos(1))

    def test_its_own_length_is_that_of_the_smaller_circle(self) -> None:
        self.holds(self.at(30, (0, 4), reading="own-length"), "x", 60 * mp.sin(0.5))
