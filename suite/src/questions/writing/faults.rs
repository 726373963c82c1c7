//! A faithful writer, and mistakes to seed in it.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ifc_gauge_kernel::internal::{
    Design, DesignedAlignment, Dialect, FileBuilder, HorizontalSegment, Id, Law, PlanShape,
    ProfileShape, Real, Schema, TransitionType,
};

use crate::protocol::design::Entries;
use crate::record::Criterion::{self, *};

/// What the writer is about to write.
#[derive(Clone, PartialEq)]
pub(super) struct Draft {
    pub layout: Option<Design>,
    pub geometry: Option<Design>,
    /// Distance, station and incoming station, in metres.
    pub stations: Vec<(f64, f64, Option<f64>)>,
    /// Easting, northing, height and rotation of a map conversion.
    pub map: Option<[f64; 4]>,
    /// A piece of the finished text, and what replaces it.
    pub typo: Option<[&'static str; 2]>,
}

impl Draft {
    pub(super) fn faithful(alignment: &DesignedAlignment) -> Self {
        let stations = Entries::of(alignment).stationing.into_iter();
        Self {
            layout: Some(alignment.design.clone()),
            geometry: Some(alignment.design.clone()),
            stations: (stations.map(|it| (it.distance, it.station, it.incoming_station))).collect(),
            map: None,
            typo: None,
        }
    }

    /// Changes each layer alike.
    pub(super) fn layers(&mut self, change: impl Fn(&mut Design)) {
        let layers = [&mut self.layout, &mut self.geometry];
        layers.into_iter().flatten().for_each(change);
    }

    pub(super) fn plan(&mut self, change: impl Fn(&mut HorizontalSegment)) {
        self.layers(|design| design.horizontal.iter_mut().for_each(&change));
    }

    fn geometry(&mut self, change: impl Fn(&mut Design)) {
        self.geometry.iter_mut().for_each(change);
    }

    pub(super) fn write(&self) -> String {
        let any = self.layout.as_ref().or(self.geometry.as_ref()).unwrap();
        let mut file = FileBuilder::new(Schema::Ifc4x3, any.units);
        let mut add = |design: &Option<Design>, dialect| {
            Some(
                design
                    .as_ref()?
                    .write_into(&mut file, dialect, None)
                    .unwrap(),
            )
        };
        let layout = add(&self.layout, Dialect::Layout);
        let geometry = add(&self.geometry, Dialect::Geometry);
        if let Some(geometry) = geometry {
            self.add_stations(&mut file, geometry.alignment, geometry.plan);
        }
        self.add_map(&mut file);
        let mut text = file.text();
        // Each layer came with an alignment of its own.
        if let Some((spare, kept)) = layout
            .zip(geometry)
            .map(|(a, b)| (a.alignment, b.alignment))
        {
            let is_of_spare = |line: &&str| {
                line.starts_with(&format!("{spare}=")) || line.contains(&format!("({spare})"))
            };
            let joined = text.replace(&format!(",{spare},("), &format!(",{kept},("));
            text = joined
                .split_inclusive('\n')
                .filter(|it| !is_of_spare(it))
                .collect();
        }
        self.typo
            .map_or(text.clone(), |[from, to]| text.replacen(from, to, 1))
    }

    fn add_stations(&self, file: &mut FileBuilder, alignment: Id, curve: Id) {
        let metres = file.units.metres;
        let length = |value: f64| format!("IFCLENGTHMEASURE({})", Real(value / metres));
        for &(distance, station, incoming) in &self.stations {
            let along = length(distance);
            let point = file.add(format!(
                "IFCPOINTBYDISTANCEEXPRESSION({along},$,$,$,{curve})"
            ));
            let axes = file.add(format!("IFCAXIS2PLACEMENTLINEAR({point},$,$)"));
            let place = file.add(format!("IFCLINEARPLACEMENT($,{axes},$)"));
            let referent = file.rooted("IFCREFERENT", format!("$,$,$,{place},$,.STATION."));
            let values = [("Station", Some(station)), ("IncomingStation", incoming)];
            let properties = values.into_iter().filter_map(|(name, value)| {
                let property = format!("IFCPROPERTYSINGLEVALUE('{name}',$,{},$)", length(value?));
                Some(file.add(property).to_string())
            });
            let properties = Vec::from_iter(properties).join(",");
            let set = file.rooted(
                "IFCPROPERTYSET",
                format!("'Pset_Stationing',$,({properties})"),
            );
            file.rooted(
                "IFCRELDEFINESBYPROPERTIES",
                format!("$,$,({referent}),{set}"),
            );
            file.rooted("IFCRELNESTS", format!("$,$,{alignment},({referent})"));
        }
    }

    fn add_map(&self, file: &mut FileBuilder) {
        let Some([east, north, up, turn]) = self.map else {
            return;
        };
        let text = file.text();
        let mut lines = text.lines();
        let context = lines.find_map(|it| it.split_once("=IFCGEOMETRICREPRESENTATIONCONTEXT"));
        let crs = file.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$)");
        let numbers = [east, north, up, turn.cos(), turn.sin(), 1.0].map(|it| Real(it).to_string());
        let (context, numbers) = (context.unwrap().0, numbers.join(","));
        file.add(format!("IFCMAPCONVERSION({context},{crs},{numbers})"));
    }
}

fn rounded(value: &mut f64, decimals: i32) {
    *value = (*value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals);
}

fn flip_turn(segment: &mut HorizontalSegment) {
    if let PlanShape::Arc { radius } = &mut segment.shape {
        *radius = radius.abs();
    }
}

fn scale_cant(design: &mut Design, factor: f64) {
    for segment in &mut design.cant {
        segment.start_cant = segment.start_cant.map(|rail| rail * factor);
        segment.end_cant = segment.end_cant.map(|rail| Some(rail? * factor));
    }
}

/// A mistake, the criterion that must show it, and how it is made.
pub(super) type Fault = (&'static str, Criterion, fn(&mut Draft));

pub(super) const FAULTS: &[Fault] = &[
    ("exchanges easting and northing", LayoutPlan, |it| {
        it.plan(|segment| segment.start_point.reverse());
    }),
    ("writes bearings as directions", LayoutPlan, |it| {
        it.plan(|segment| segment.start_direction = FRAC_PI_2 - segment.start_direction);
    }),
    (
        "takes a direction from atan in place of atan2",
        LayoutPlan,
        |it| {
            it.plan(|segment| segment.start_direction = segment.start_direction.tan().atan());
        },
    ),
    ("drops the sign of a radius", LayoutPlan, |it| {
        it.plan(flip_turn)
    }),
    (
        "turns the long way round across due west",
        LayoutPlan,
        |it| {
            it.plan(|segment| match &mut segment.shape {
                PlanShape::Arc { radius }
                    if (segment.start_direction + segment.segment_length / *radius).abs() > PI =>
                {
                    segment.segment_length = TAU * radius.abs() - segment.segment_length;
                    *radius = -*radius;
                }
                _ => {}
            });
        },
    ),
    ("rounds coordinates to the millimetre", LayoutPlan, |it| {
        it.plan(|segment| segment.start_point.iter_mut().for_each(|it| rounded(it, 3)));
    }),
    ("writes every transition as a clothoid", LayoutPlan, |it| {
        it.plan(|segment| {
            if let PlanShape::Transition(transition) = &mut segment.shape {
                transition.transition_type = TransitionType::Spiral(Law::Linear);
            }
        });
    }),
    ("loses the last segment", LayoutPlan, |it| {
        it.layers(|design| design.horizontal.truncate(2));
    }),
    ("runs on beyond the end", LayoutPlan, |it| {
        it.layers(|design| design.horizontal.last_mut().unwrap().segment_length += 0.02);
    }),
    ("declares millimetres and writes metres", LayoutPlan, |it| {
        it.typo = Some(["$,.METRE.", ".MILLI.,.METRE."]);
    }),
    ("applies a map conversion twice", LayoutPlan, |it| {
        it.map = Some([1200.0, 3400.0, 0.0, 0.0]);
    }),
    ("shifts the geometry alone by 2 cm", GeometryPlan, |it| {
        it.geometry(|design| {
            design
                .horizontal
                .iter_mut()
                .for_each(|it| it.start_point[1] += 0.02)
        });
    }),
    (
        "drops the sign of a radius in the geometry alone",
        LayersAgree,
        |it| {
            it.geometry(|design| design.horizontal.iter_mut().for_each(flip_turn));
        },
    ),
    (
        "writes a vertical circle as a parabola",
        LayoutHeight,
        |it| {
            it.layers(|design| {
                for segment in &mut design.vertical {
                    if let ProfileShape::Circle(end) = segment.shape {
                        segment.shape = ProfileShape::Parabola(end);
                    }
                }
            });
        },
    ),
    ("places the profile by station", LayoutHeight, |it| {
        let start = it.stations[0].1;
        it.layers(|design| {
            design
                .vertical
                .iter_mut()
                .for_each(|it| it.start_dist_along += start)
        });
    }),
    ("loses the profile", LayoutHeight, |it| {
        it.layers(|design| design.vertical.clear());
    }),
    ("raises the geometry alone by 1 mm", GeometryHeight, |it| {
        it.geometry(|design| {
            design
                .vertical
                .iter_mut()
                .for_each(|it| it.start_height += 0.001)
        });
    }),
    ("raises the inner rail", LayoutCant, |it| {
        it.layers(|design| scale_cant(design, -1.0));
    }),
    ("ramps every cant linearly", LayoutCant, |it| {
        it.layers(|design| {
            design
                .cant
                .iter_mut()
                .for_each(|it| it.law = it.law.and(Some(Law::Linear)))
        });
    }),
    ("loses the cant", LayoutCant, |it| {
        it.layers(|design| design.cant.clear())
    }),
    (
        "halves the cant in the geometry alone",
        GeometryCant,
        |it| {
            it.geometry(|design| scale_cant(design, 0.5));
        },
    ),
    ("loses the start station", Stationing, |it| {
        it.stations[0].1 = 0.0
    }),
    ("invents a start station", Stationing, |it| {
        it.stations[0].1 = 1000.0
    }),
    ("loses the station equations", Stationing, |it| {
        it.stations.truncate(1)
    }),
    ("leaves out a required attribute", Valid, |it| {
        it.typo = Some([",.LINE.)", ",$)"]);
    }),
    ("refers to an instance that is not there", Valid, |it| {
        it.typo = Some(["'Start',$,$,#", "'Start',$,$,#999"]);
    }),
];
