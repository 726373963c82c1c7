//! The curves that placements are measured along, each built once, and the alignments that own them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::exact;
use super::geometry_resource::Basis;
use super::kernel::{own_values, representations};
use super::product_extension::{Layer, placed_alignment};
use super::reader::Reader;
use crate::file::{Entity, Finding, Model, Record, Result, Value, limits::REFERENCE_DEPTH};
use crate::geometry::{Cant, Centreline, limits::PIECES_PER_CURVE};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Owner {
    pub alignment: u64,
    /// The alignment's ObjectPlacement.
    pub placement: Option<u64>,
}

pub(crate) struct OwnedBasis {
    pub basis: Basis,
    pub owners: Vec<Owner>,
    /// What holds for the placements on the curve, and not for the curve itself.
    pub warning: Option<Finding>,
}

impl OwnedBasis {
    fn read(record: &Record, cant: Option<u64>) -> Result<Self> {
        let mut basis = exact::basis(record, cant, &mut Reader::new(record.model)?)?;
        let owners = record.model.owners(record.id).to_vec();
        let mut warning = None;
        let is_reference_curve = record.entity == Entity::IfcSegmentedReferenceCurve;
        if is_reference_curve
            && is_tipped(&basis.geometry.curve.basis)
            && let Some(layout) = owners
                .first()
                .and_then(|owner| canted_layout(record.model, owner.alignment))
        {
            let banked = Centreline {
                cant: layout.cant,
                rail_head_distance: layout.rail_head_distance,
                ..basis.geometry.curve.basis
            };
            basis = Basis::new(record, banked.into(), true)?;
            let message = "the curve lays the track on its side, so placements on it take the cant of the alignment's layout (U23)";
            warning = Some(record.assumption("", message));
        }
        Ok(Self {
            basis,
            owners,
            warning,
        })
    }
}

/// Whether it banks by more than 45°. Some exporters give an upright track the Axis (0,1,0).
fn is_tipped(reference_curve: &Centreline) -> bool {
    let mut rails = reference_curve
        .cant
        .segments()
        .iter()
        .map(|it| it.geometry.at(0.0).0);
    rails.any(|rails| Cant::bank_sine(rails, 1.0).abs() > std::f64::consts::FRAC_1_SQRT_2)
}

fn canted_layout(model: &Model, alignment: u64) -> Option<Centreline> {
    let (alignment, mut reader) = (model.record(alignment).ok()?, Reader::new(model).ok()?);
    let layout = exact::any_curve(&alignment, Some(Layer::Layout), &mut reader)
        .ok()?
        .basis;
    (!layout.cant.segments().is_empty()).then_some(layout)
}

/// By curve and the cant that inclines it.
#[derive(Default)]
struct Built {
    curves: HashMap<(u64, Option<u64>), Result<Arc<OwnedBasis>>>,
    weight: usize,
}

/// The curve in the attribute of `user`, and the alignments that own it.
pub(crate) fn basis(user: &Record, attribute: &str, cant: Option<u64>) -> Result<Arc<OwnedBasis>> {
    let cache = user.model.cache.get_or_init(Mutex::<Built>::default);
    let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    let id = user.required(attribute)?.reference();
    if let Some(built) = id.and_then(|id| lock().curves.get(&(id, cant)).cloned()) {
        return built;
    }
    let record = user.entity(attribute, Entity::IfcCurve)?;
    let built = OwnedBasis::read(&record, cant).map(Arc::new);
    let mut cache = lock();
    // Curves that share a long base would otherwise hold a copy of it each.
    if cache.weight > PIECES_PER_CURVE {
        *cache = Built::default();
    }
    cache.weight += built.as_ref().map_or(0, |it| it.basis.geometry.weight());
    cache.curves.insert((record.id, cant), built.clone());
    built
}

struct Owners(HashMap<u64, Vec<Owner>>);

impl Owners {
    /// A curve belongs to the alignments that it represents. Failing that, it belongs to those of
    /// a curve that is built on it.
    fn read(model: &Model) -> Self {
        let mut owners: HashMap<u64, Vec<Owner>> = HashMap::new();
        let mut curves = Vec::new();
        let alignments = model.ids_of(Entity::IfcLinearPositioningElement);
        for alignment in alignments.filter_map(|id| model.record(id).ok()) {
            let placed = placed_alignment(&alignment).ok();
            let owner = Owner {
                alignment: alignment.id,
                placement: placed.and_then(|it| it.get("ObjectPlacement")?.reference()),
            };
            for curve in curves_of(&alignment) {
                owners.entry(curve).or_default().push(owner);
                curves.push((curve, owner));
            }
        }
        let mut seen = std::collections::HashSet::new();
        for (mut curve, owner) in curves {
            while let Some(base) = seen.insert(curve).then(|| base_of(model, curve)).flatten() {
                owners.entry(base).or_insert_with(|| vec![owner]);
                curve = base;
            }
        }
        Self(owners)
    }
}

/// The legacy Axis, and what represents the alignment and its layouts.
fn curves_of(alignment: &Record) -> Vec<u64> {
    let model = alignment.model;
    let children = model.children(alignment.id).into_iter().flatten();
    let layouts = children.filter(|(_, entity)| entity.is_a(Entity::IfcLinearElement));
    let products = layouts.filter_map(|(id, _)| model.record(id).ok());
    let mut curves: Vec<u64> = own_values(alignment)
        .iter()
        .filter_map(Value::reference)
        .collect();
    for product in products.chain([alignment.clone()]) {
        for representation in representations(&product) {
            let items = representation.items("Items").unwrap_or_default();
            curves.extend(items.iter().filter_map(Value::reference));
        }
    }
    curves
}

/// The curve that another is built on.
fn base_of(model: &Model, curve: u64) -> Option<u64> {
    let attribute = match model.entity_of(curve)? {
        Entity::IfcGradientCurve | Entity::IfcSegmentedReferenceCurve => "BaseCurve",
        Entity::IfcOffsetCurveByDistances => "BasisCurve",
        Entity::IfcLinearAxisWithInclination => "Directrix",
        Entity::IfcAlignmentCurve => "Horizontal",
        _ => return None,
    };
    model.record(curve).ok()?.get(attribute)?.reference()
}

impl Model {
    /// The alignments that own a curve or, if none does, a curve that it is built on (U26).
    pub(crate) fn owners(&self, curve: u64) -> &[Owner] {
        let owners = self.cache.get_or_init(|| Owners::read(self));
        let curves = std::iter::successors(Some(curve), |curve| base_of(self, *curve));
        let found = curves
            .take(REFERENCE_DEPTH)
            .find_map(|curve| owners.0.get(&curve));
        found.map_or(&[], Vec::as_slice)
    }
}
