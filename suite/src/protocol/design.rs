//! A design as a writer is given it: one entry for each segment and each station, in metres and radians.

use std::f64::consts::PI;

use glam::DVec2;
use ifc_gauge_kernel::internal::{
    Design, DesignedAlignment, HorizontalSegment, Law, PlanShape, ProfileShape, TransitionType,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::Result;
use crate::{sheet, text};

/// A part of a design that a writer can offer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Part {
    /// The horizontal segments.
    Plan,
    /// The vertical segments.
    Profile,
    /// The cant segments.
    Cant,
    /// The start station and the station equations.
    Stationing,
}

impl Part {
    pub(crate) const ALL: [Self; 4] = [Self::Plan, Self::Profile, Self::Cant, Self::Stationing];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Plan => "plan",
            Self::Profile => "profile",
            Self::Cant => "cant",
            Self::Stationing => "stationing",
        }
    }

    pub(crate) fn is_in(self, alignment: &DesignedAlignment) -> bool {
        match self {
            Self::Plan => true,
            Self::Profile => !alignment.design.vertical.is_empty(),
            Self::Cant => !alignment.design.cant.is_empty(),
            Self::Stationing => alignment.start_station != 0.0 || !alignment.equations.is_empty(),
        }
    }
}

/// The laws that have the same PredefinedType in plan and in cant.
const LAWS: [(&str, Law); 5] = [
    ("BLOSSCURVE", Law::Bloss),
    ("COSINECURVE", Law::Cosine),
    ("SINECURVE", Law::Sine),
    ("HELMERTCURVE", Law::Helmert),
    ("VIENNESEBEND", Law::Viennese),
];

/// `linear` is what the linear law is called in that part.
pub(crate) fn law_named(name: &str, linear: &str) -> Option<Law> {
    let mut laws = LAWS.into_iter().chain([(linear, Law::Linear)]);
    laws.find(|(known, _)| *known == name).map(|(_, law)| law)
}

pub(crate) fn name_of(law: Law, linear: &'static str) -> &'static str {
    let found = LAWS.into_iter().find(|(_, known)| *known == law);
    found.map_or(linear, |(name, _)| name)
}

/// The design with all that follows from it, so that no writer has to compute a point.
#[derive(Serialize)]
pub(crate) struct Entries {
    pub name: String,
    pub plan: Vec<PlanEntry>,
    pub profile: Vec<ProfileEntry>,
    pub cant: Vec<CantEntry>,
    pub stationing: Vec<StationEntry>,
}

#[derive(Serialize)]
pub(crate) struct PlanEntry {
    pub r#type: &'static str,
    pub distance: f64,
    pub length: f64,
    pub start: [f64; 2],
    pub direction: f64,
    pub start_radius: f64,
    pub end_radius: f64,
    pub end: [f64; 2],
    /// Where the end tangents meet, on a curve that turns to one side and by less than half a turn.
    pub pi: Option<[f64; 2]>,
    pub centre: Option<[f64; 2]>,
    pub gravity_centre_height: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct ProfileEntry {
    pub r#type: &'static str,
    pub distance: f64,
    pub length: f64,
    pub start_height: f64,
    pub end_height: f64,
    pub start_gradient: f64,
    pub end_gradient: f64,
    pub radius: Option<f64>,
    /// Where the end tangents meet, as distance and height.
    pub pvi: Option<[f64; 2]>,
}

#[derive(Serialize)]
pub(crate) struct CantEntry {
    pub r#type: &'static str,
    pub distance: f64,
    pub length: f64,
    pub start_left: f64,
    pub start_right: f64,
    pub end_left: f64,
    pub end_right: f64,
    pub rail_head_distance: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct StationEntry {
    pub distance: f64,
    pub station: f64,
    /// Only at an equation.
    pub incoming_station: Option<f64>,
}

/// The columns of the plain table after `part`, each with where an entry has its value.
const COLUMNS: [(&str, &str); 30] = [
    ("type", "/type"),
    ("distance", "/distance"),
    ("length", "/length"),
    ("start_easting", "/start/0"),
    ("start_northing", "/start/1"),
    ("direction", "/direction"),
    ("bearing", "/bearing"),
    ("start_radius", "/start_radius"),
    ("end_radius", "/end_radius"),
    ("end_easting", "/end/0"),
    ("end_northing", "/end/1"),
    ("pi_easting", "/pi/0"),
    ("pi_northing", "/pi/1"),
    ("centre_easting", "/centre/0"),
    ("centre_northing", "/centre/1"),
    ("gravity_centre_height", "/gravity_centre_height"),
    ("start_height", "/start_height"),
    ("end_height", "/end_height"),
    ("start_gradient", "/start_gradient"),
    ("end_gradient", "/end_gradient"),
    ("radius", "/radius"),
    ("pvi_distance", "/pvi/0"),
    ("pvi_height", "/pvi/1"),
    ("start_left", "/start_left"),
    ("start_right", "/start_right"),
    ("end_left", "/end_left"),
    ("end_right", "/end_right"),
    ("rail_head_distance", "/rail_head_distance"),
    ("station", "/station"),
    ("incoming_station", "/incoming_station"),
];

impl Entries {
    /// The design is that of a case, which has been built before.
    pub(crate) fn of(alignment: &DesignedAlignment) -> Self {
        let design = &alignment.design;
        let (plan, profile) = segments(design).unwrap_or_default();
        let cant = design.cant.iter().map(|segment| CantEntry {
            r#type: (segment.law).map_or("CONSTANTCANT", |law| name_of(law, "LINEARTRANSITION")),
            distance: segment.start_dist_along,
            length: segment.horizontal_length,
            start_left: segment.start_cant[0],
            start_right: segment.start_cant[1],
            end_left: segment.reached_cant()[0],
            end_right: segment.reached_cant()[1],
            rail_head_distance: design.rail_head_distance,
        });
        let mut stationing = vec![StationEntry {
            distance: 0.0,
            station: alignment.start_station,
            incoming_station: None,
        }];
        for equation in &alignment.equations {
            let last = stationing.last();
            stationing.push(StationEntry {
                distance: equation.distance,
                station: equation.station,
                incoming_station: last.map(|it| it.station + equation.distance - it.distance),
            });
        }
        Self {
            name: alignment.name.clone(),
            plan,
            profile,
            cant: cant.collect(),
            stationing,
        }
    }

    pub(crate) fn to_json(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    /// The plain table, with a row for each entry and the columns that any of them fills.
    pub(crate) fn to_csv(&self) -> Result<Vec<u8>> {
        let mut json = self.to_json();
        for (index, entry) in self.plan.iter().enumerate() {
            let bearing = text::without_noise(90.0 - entry.direction.to_degrees());
            json["plan"][index]["bearing"] = bearing.rem_euclid(360.0).into();
        }
        let entries = |part: Part| {
            let entries = json[part.name()].as_array().into_iter().flatten();
            entries.map(move |entry| (part, entry))
        };
        let entries: Vec<(Part, &Value)> = Part::ALL.into_iter().flat_map(entries).collect();
        let cell = |entry: &Value, pointer| match entry.pointer(pointer)? {
            Value::String(word) => Some(word.clone()),
            other => Some(text::without_noise(other.as_f64()?).to_string()),
        };
        let mut columns = COLUMNS.to_vec();
        columns.retain(|(_, pointer)| entries.iter().any(|(_, it)| cell(it, pointer).is_some()));
        let rows = entries.iter().map(|(part, entry)| {
            let cells = columns.iter().map(|(_, pointer)| cell(entry, pointer));
            let cells = cells.map(Option::unwrap_or_default);
            [part.name().to_owned()].into_iter().chain(cells)
        });
        let titles = columns.iter().map(|(title, _)| *title);
        sheet::write(["part"].into_iter().chain(titles), rows)
    }
}

fn segments(design: &Design) -> Option<(Vec<PlanEntry>, Vec<ProfileEntry>)> {
    let centreline = design.centreline().ok()?;
    let plan = design.horizontal.iter().zip(centreline.path.segments());
    let plan = plan.map(|(segment, built)| {
        let end = built.geometry.at(built.length);
        plan_entry(segment, built.start, end.point, end.tangent)
    });
    let profile = design.vertical.iter().zip(centreline.profile.segments());
    let profile = profile.map(|(segment, built)| {
        let (length, end) = (built.length, built.geometry.at(built.length));
        let (gradient, change) = (
            segment.start_gradient,
            end.gradient - segment.start_gradient,
        );
        let (kind, radius) = match segment.shape {
            ProfileShape::Parabola(_) => ("PARABOLICARC", Some(length / change)),
            ProfileShape::Circle(_) => ("CIRCULARARC", Some(1.0 / built.geometry.curvature(0.0))),
            _ => ("CONSTANTGRADIENT", None),
        };
        let run = (segment.start_height + end.gradient * length - end.height) / change;
        ProfileEntry {
            r#type: kind,
            distance: built.start,
            length,
            start_height: segment.start_height,
            end_height: end.height,
            start_gradient: gradient,
            end_gradient: end.gradient,
            radius,
            pvi: radius.map(|_| [built.start + run, segment.start_height + gradient * run]),
        }
    });
    Some((plan.collect(), profile.collect()))
}

fn plan_entry(segment: &HorizontalSegment, distance: f64, end: DVec2, onward: DVec2) -> PlanEntry {
    let start = DVec2::from(segment.start_point);
    let (ahead, length) = (
        DVec2::from_angle(segment.start_direction),
        segment.segment_length,
    );
    let (kind, radii, centre) = match segment.shape {
        PlanShape::Line => ("LINE", [0.0; 2], None),
        PlanShape::Arc { radius } => (
            "CIRCULARARC",
            [radius; 2],
            Some(start + ahead.perp() * radius),
        ),
        PlanShape::Transition(it) => {
            let kind = match it.transition_type {
                TransitionType::Spiral(law) => name_of(law, "CLOTHOID"),
                _ => "CUBIC",
            };
            (kind, [it.start_radius, it.end_radius], None)
        }
    };
    let curved = radii.iter().filter(|radius| **radius != 0.0);
    let turn: f64 = curved.map(|radius| length / (2.0 * radius)).sum();
    let has_pi = radii[0] * radii[1] >= 0.0 && turn != 0.0 && turn.abs() < PI;
    let tangent = (end - start).perp_dot(onward) / ahead.perp_dot(onward);
    PlanEntry {
        r#type: kind,
        distance,
        length,
        start: segment.start_point,
        direction: segment.start_direction,
        start_radius: radii[0],
        end_radius: radii[1],
        end: end.into(),
        pi: has_pi.then(|| (start + ahead * tangent).into()),
        centre: centre.map(Into::into),
        gravity_centre_height: segment.gravity_center_line_height,
    }
}
