//! A case's file, as edges look at it.

use std::collections::HashMap;

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Data, Entity, Inverse, Measure, Record, Type, Value};

pub(super) struct CaseFile<'m> {
    /// By ascending number.
    records: Vec<Record<'m>>,
    /// Metres in the length unit.
    pub length_unit: f64,
    /// Radians in the angle unit.
    pub angle_unit: f64,
    /// In the order in which they are asked.
    pub distances: Vec<f64>,
    /// The size of each inverse attribute that is not empty, by instance and name.
    referrers: HashMap<(u64, &'static str), usize>,
}

impl<'m> CaseFile<'m> {
    pub fn new(model: &'m Model, distances: Vec<f64>) -> Self {
        let records: Vec<Record> = model
            .records()
            .filter(|record| record.entity != Entity::Other)
            .collect();
        let mut referrers = HashMap::new();
        for inverse in Inverse::ALL {
            let sources = records
                .iter()
                .filter(|record| record.entity.is_a(inverse.from));
            for value in sources.filter_map(|record| record.get(inverse.attribute)) {
                value.each_reference(&mut |id, _| {
                    *referrers.entry((id, inverse.name)).or_default() += 1
                });
            }
        }
        let (length_unit, angle_unit) = model.project().map_or((f64::NAN, f64::NAN), |project| {
            (project.units.metres, project.units.radians)
        });
        Self {
            records,
            length_unit,
            angle_unit,
            distances,
            referrers,
        }
    }

    pub fn records(&self) -> &[Record<'m>] {
        &self.records
    }

    pub fn follow(&self, value: &Value) -> Option<&Record<'m>> {
        let place = self
            .records
            .binary_search_by_key(&value.reference()?, |record| record.id);
        Some(&self.records[place.ok()?])
    }
}

/// One attribute of one instance.
pub(super) struct Probe<'a> {
    pub file: &'a CaseFile<'a>,
    pub record: &'a Record<'a>,
    pub attribute: &'static str,
    /// Unless the attribute is omitted or not explicit.
    pub value: Option<&'a Value>,
    /// The value in metres or radians, if it is a number.
    pub number: Option<f64>,
}

impl<'a> Probe<'a> {
    pub fn new(file: &'a CaseFile<'a>, record: &'a Record<'a>, attribute: &'static str) -> Self {
        let mut probe = Self {
            file,
            record,
            attribute,
            value: record.get(attribute),
            number: None,
        };
        probe.number = probe.as_written().map(|number| number * probe.unit());
        probe
    }

    /// Another attribute of the same instance.
    pub fn beside(&self, attribute: &'static str) -> Self {
        Self::new(self.file, self.record, attribute)
    }

    /// An attribute of the instance that this one refers to.
    pub fn within(&self, attribute: &'static str) -> Option<Self> {
        Some(Self::new(self.file, self.target()?, attribute))
    }

    pub fn target(&self) -> Option<&'a Record<'a>> {
        self.file.follow(self.value?)
    }

    /// The number in the file's units.
    pub fn as_written(&self) -> Option<f64> {
        self.value?.number()
    }

    /// Whether the numbers of all these attributes are given and satisfy `holds`.
    pub fn numbers<const N: usize>(
        &self,
        attributes: [&'static str; N],
        holds: impl Fn([f64; N]) -> bool,
    ) -> bool {
        let numbers = attributes.map(|attribute| self.beside(attribute).number.unwrap_or(f64::NAN));
        !numbers.iter().any(|number| number.is_nan()) && holds(numbers)
    }

    pub fn is_item(&self, item: &str) -> bool {
        self.value.and_then(Value::enumeration) == Some(item)
    }

    pub fn items(&self) -> &'a [Value] {
        self.value.and_then(Value::items).unwrap_or_default()
    }

    pub fn text(&self) -> &'a str {
        self.value.and_then(Value::text).unwrap_or_default()
    }

    /// The numbers, as written, of the point or direction that the attribute refers to.
    pub fn vector(&self) -> Vec<f64> {
        let list = self
            .target()
            .and_then(|target| target.values.first()?.items());
        list.unwrap_or_default()
            .iter()
            .filter_map(Value::number)
            .collect()
    }

    /// The size of this inverse attribute, if the file's schema has it.
    pub fn referrers(&self) -> Option<usize> {
        let mut inverses = Inverse::ALL
            .iter()
            .filter(|inverse| inverse.name == self.attribute);
        let exists = inverses.any(|inverse| inverse.schemas.contains(self.record.model.schema()));
        exists.then(|| {
            self.file
                .referrers
                .get(&(self.record.id, self.attribute))
                .copied()
                .unwrap_or(0)
        })
    }

    /// Whether the value is of another kind than the schema declares.
    pub fn has_wrong_type(&self) -> bool {
        let (Some(declared), Some(value)) = (self.declared(), self.value) else {
            return false;
        };
        match declared {
            Type::Number(_) => !matches!(value.data, Data::Real(_) | Data::Integer(_)),
            Type::Boolean => !self.is_item("T") && !self.is_item("F"),
            Type::Text(..) => value.text().is_none(),
            _ => value.reference().is_none(),
        }
    }

    /// The derived attribute Dim.
    pub fn dimension(&self) -> Option<usize> {
        self.record.model.dimension(self.record.id)
    }

    fn declared(&self) -> Option<Type> {
        Some(
            self.record
                .attributes
                .iter()
                .find(|attribute| attribute.name == self.attribute)?
                .of,
        )
    }

    fn unit(&self) -> f64 {
        match self.declared() {
            Some(Type::Number(Measure::PlaneAngle)) => self.file.angle_unit,
            Some(Type::Number(
                Measure::Length | Measure::PositiveLength | Measure::NonNegativeLength,
            )) => self.file.length_unit,
            _ if self.value.and_then(Value::type_name) == Some("IFCLENGTHMEASURE") => {
                self.file.length_unit
            }
            _ => 1.0,
        }
    }
}
