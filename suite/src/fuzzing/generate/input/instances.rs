//! Changing a file that the suite has written, where each instance has a line and no string a comma or a `#`.

use std::collections::BTreeMap;
use std::fmt::Write;

use ifc_gauge_kernel::internal::{List, Real, Units};

use crate::cases::render::Rendered;
use crate::fuzzing::generate::frame::Frame;
use crate::fuzzing::generate::in_unit;

pub(super) struct Instances {
    header: String,
    /// `NAME(attributes)` by instance number.
    pub by_id: BTreeMap<u64, String>,
    /// The one that is asked about.
    asked: u64,
}

impl Instances {
    pub(super) fn read(rendered: &Rendered) -> Self {
        let text = String::from_utf8_lossy(&rendered.file);
        let (header, data) = text.split_once("DATA;\n").unwrap_or_default();
        let instances = data.lines().filter_map(|line| {
            let (id, instance) = line.strip_suffix(';')?.split_once('=')?;
            Some((id_of(id)?, instance.to_owned()))
        });
        Self {
            header: header.into(),
            by_id: instances.collect(),
            asked: rendered.curve,
        }
    }

    pub(super) fn write(&self) -> Rendered {
        let mut text = format!("{}DATA;\n", self.header);
        for (id, instance) in &self.by_id {
            _ = writeln!(text, "#{id}={instance};");
        }
        Rendered {
            file: (text + "ENDSEC;\nEND-ISO-10303-21;\n").into_bytes(),
            curve: self.asked,
        }
    }

    pub(super) fn next_id(&self) -> u64 {
        self.by_id.last_key_value().map_or(0, |(id, _)| *id) + 1
    }

    pub(super) fn add(&mut self, instance: String) -> u64 {
        let id = self.next_id();
        self.by_id.insert(id, instance);
        id
    }

    /// The instances of exactly that entity, each with its attributes split at every comma.
    pub(super) fn all(&self, entity: &str) -> Vec<(u64, Vec<String>)> {
        let split = |(id, instance): (&u64, &String)| {
            let attributes = instance.strip_prefix(entity)?.strip_prefix('(')?;
            let parts = attributes.split(',').map(|it| it.trim_matches(['(', ')']));
            Some((*id, parts.map(String::from).collect()))
        };
        self.by_id.iter().filter_map(split).collect()
    }

    /// The ObjectPlacement of the alignment, or else of the product.
    pub(super) fn object_placement(&self) -> Option<u64> {
        let products = [
            self.all("IFCALIGNMENT"),
            self.all("IFCBUILDINGELEMENTPROXY"),
        ]
        .concat();
        id_of(products.first()?.1.get(5)?)
    }

    /// Makes the first frame that placement, and each further one the parent of the one before.
    pub(super) fn place(&mut self, frames: &[Frame], units: Units) -> Option<()> {
        let mut parent = "$".to_owned();
        for (position, frame) in frames.iter().enumerate().rev() {
            let location = frame.location.map(|it| in_unit(it, units.metres));
            let [location, axis, direction] = [
                ("IFCCARTESIANPOINT", location),
                ("IFCDIRECTION", frame.axis.unwrap_or([0.0, 0.0, 1.0])),
                ("IFCDIRECTION", frame.ref_direction),
            ]
            .map(|(entity, parts)| self.add(format!("{entity}({})", List(&parts.map(Real)))));
            let axes = self.add(format!(
                "IFCAXIS2PLACEMENT3D(#{location},#{axis},#{direction})"
            ));
            let id = match position {
                0 => self.object_placement()?,
                _ => self.next_id(),
            };
            self.by_id
                .insert(id, format!("IFCLOCALPLACEMENT({parent},#{axes})"));
            parent = format!("#{id}");
        }
        Some(())
    }

    /// Numbers the instances from the last to the first.
    pub(super) fn renumber_backwards(&mut self) {
        let beyond = self.next_id();
        let renumbered = |instance: &str| {
            let mut parts = instance.split('#');
            let mut text = parts.next().unwrap_or_default().to_owned();
            for part in parts {
                let (digits, rest) = part.split_at(part.find([',', ')']).unwrap_or(0));
                _ = write!(text, "#{}{rest}", beyond - digits.parse().unwrap_or(0));
            }
            text
        };
        let instances = self
            .by_id
            .iter()
            .map(|(id, it)| (beyond - id, renumbered(it)));
        (self.by_id, self.asked) = (instances.collect(), beyond - self.asked);
    }
}

pub(super) fn id_of(reference: &str) -> Option<u64> {
    reference.strip_prefix('#')?.parse().ok()
}
