//! The two sides of a comparison, as curves on the map.

use std::rc::Rc;

use super::designed::{DesignedAlignment, Quantity};
use super::trace::{Trace, Work};
use crate::file::{Entity, Error, ErrorKind, Model, Result, excerpt};
use crate::geometry::Centreline;
use crate::ifc::{Curve, Layer, MapConversion, Stationing};

pub(super) struct Designed<'a> {
    pub source: &'a DesignedAlignment,
    /// The position of the first design that has the same plan, of which this is an alternative.
    pub plan: usize,
    /// `None` if it has no length.
    pub trace: Option<Trace<'a>>,
    /// For each quantity, where it is not known.
    pub unknown: [Vec<[f64; 2]>; 4],
}

impl<'a> Designed<'a> {
    pub fn new(source: &'a DesignedAlignment, plan: usize, work: &'a Work) -> Result<Self> {
        let mut centreline = source.design.centreline().map_err(|cause| {
            Error::in_file(
                ErrorKind::Invalid,
                &excerpt(&source.name),
                cause.to_string(),
            )
        })?;
        spend_on(&centreline, work);
        // Without one, a sample has no rail heights. Their difference does not depend on it.
        centreline.rail_head_distance.get_or_insert(1.5);
        let mut joints = centreline.joints();
        let equations = source.equations.iter().map(|it| it.distance);
        let more = equations.chain(source.unknown.iter().flat_map(|it| it.stretch));
        joints.extend(more.filter(|it| (0.0..centreline.length()).contains(it)));
        let unknown = Quantity::ALL.map(|quantity| {
            let own = source.unknown.iter().filter(|it| it.quantity == quantity);
            merged(own.map(|it| it.stretch).collect(), 0.0)
        });
        Ok(Self {
            source,
            plan,
            trace: Trace::new(move |distance| centreline.at(distance), joints, 1.0, work),
            unknown,
        })
    }

    pub fn is_unknown(&self, quantity: Quantity, distance: f64) -> bool {
        let stretches = &self.unknown[quantity as usize];
        let started = stretches.partition_point(|[from, _]| *from <= distance);
        stretches[..started]
            .last()
            .is_some_and(|[_, to]| distance <= *to)
    }
}

/// The stretches in order, with those joined that come within `reach` of each other.
pub(super) fn merged(mut stretches: Vec<[f64; 2]>, reach: f64) -> Vec<[f64; 2]> {
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    stretches.dedup_by(|later, earlier| {
        let meets = later[0] <= earlier[1] + reach;
        if meets {
            earlier[1] = earlier[1].max(later[1]);
        }
        meets
    });
    stretches
}

fn spend_on(centreline: &Centreline, work: &Work) {
    let segments = centreline.path.segments().iter();
    work.spend(20 * segments.map(|it| it.geometry.shape.weight()).sum::<usize>());
}

/// An alignment of the file.
pub(super) struct Export<'a> {
    pub id: u64,
    /// Those that it has.
    pub layers: Vec<(Layer, Result<ExportLayer<'a>>)>,
    /// `None` if the file states no station, and an error if they cannot be read.
    pub stationing: Result<Option<Stationing>>,
}

pub(super) struct ExportLayer<'a> {
    pub trace: Trace<'a>,
    curve: Rc<Curve>,
    pub is_polyline: bool,
}

impl<'a> Export<'a> {
    pub fn new(model: &Model, id: u64, map: Option<&'a MapConversion>, work: &'a Work) -> Self {
        let stationing = model.stationing(id).map(|it| {
            let is_stated = !it.referents.is_empty() || it.station_at(0.0) != Ok(0.0);
            is_stated.then_some(it)
        });
        let referents = stationing.iter().flatten().flat_map(|it| &it.referents);
        let equations = referents.filter(|it| it.is_equation).map(|it| it.distance);
        let read = |layer, holder: u64| {
            let curve = Rc::new(model.curve(id, Some(layer))?);
            spend_on(curve.centreline(), work);
            let mut joints = curve.joints();
            joints.extend(
                equations
                    .clone()
                    .filter(|it| (0.0..curve.length()).contains(it)),
            );
            let shared = Rc::clone(&curve);
            let sample = move |distance| {
                let sample = shared.at(distance).ok()?;
                Some(map.map_or(sample, |map| map.sample(sample)))
            };
            let scale = map.map_or(1.0, |map| map.points.matrix3.x_axis.length());
            let trace = Trace::new(sample, joints, scale, work).filter(|_| scale.is_normal());
            let empty = || Error::in_file(ErrorKind::Invalid, model.name(), "it has no length");
            let kind = model.entity_of(holder);
            Ok(ExportLayer {
                trace: trace.ok_or_else(empty)?,
                curve,
                is_polyline: matches!(
                    kind,
                    Some(Entity::IfcPolyline | Entity::IfcIndexedPolyCurve)
                ),
            })
        };
        let parts = model.parts(id).unwrap_or_default();
        let holders = [
            (Layer::Layout, parts.horizontal),
            (Layer::Geometry, parts.geometry),
        ];
        let layers = holders.into_iter();
        let layers = layers.filter_map(|(layer, holder)| Some((layer, read(layer, holder?))));
        Self {
            id,
            layers: layers.collect(),
            stationing,
        }
    }

    fn readable(&self) -> impl Iterator<Item = &ExportLayer<'a>> {
        self.layers.iter().filter_map(|(_, it)| it.as_ref().ok())
    }

    pub fn traces(&self) -> impl Iterator<Item = &Trace<'a>> {
        self.readable().map(|it| &it.trace)
    }

    pub fn has_height(&self) -> bool {
        self.readable()
            .any(|it| !it.curve.centreline().profile.segments().is_empty())
    }
}

impl ExportLayer<'_> {
    /// Why the first of its broken segments is left out.
    pub fn left_out(&self) -> Option<&Error> {
        self.curve.left_out.first()
    }

    /// The lengths of the holes that broken segments leave in its plan.
    pub fn holes(&self) -> impl Iterator<Item = f64> {
        let between = self.trace.pieces.windows(2).map(|it| it[1][0] - it[0][1]);
        let all = between.chain([self.trace.ends()[0]]);
        all.filter(|length| *length > 1e-6)
    }

    /// The instance that gives a quantity at a distance.
    pub fn segment(&self, quantity: Quantity, distance: f64) -> Option<u64> {
        let centreline = self.curve.centreline();
        let tolerance = centreline.tolerance;
        match quantity {
            Quantity::Plan => centreline.path.find(distance, tolerance)?.0.instance,
            Quantity::Height => centreline.profile.find(distance, tolerance)?.0.instance,
            Quantity::Cant => centreline.cant.find(distance, tolerance)?.0.instance,
            Quantity::Station => None,
        }
    }
}
