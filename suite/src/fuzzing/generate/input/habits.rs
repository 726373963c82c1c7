//! Ways of writing a file, or of asking about it, that change no answer.

use ifc_gauge_kernel::internal::Real;

use super::instances::{Instances, id_of};
use crate::fuzzing::generate::in_unit;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Habit {
    /// A converted unit is defined in millimetres or milliradians.
    ChainedUnit,
    /// A length unit that is not assigned comes before the one that is.
    SpareUnit,
    /// Each layout has an IfcRelNests of its own.
    NestedApart,
    NumberedBackwards,
    AskedBackwards,
}

impl Habit {
    /// In the order in which they are applied.
    pub(super) const ALL: [Self; 5] = [
        Self::ChainedUnit,
        Self::SpareUnit,
        Self::NestedApart,
        Self::NumberedBackwards,
        Self::AskedBackwards,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::ChainedUnit => "chained-unit",
            Self::SpareUnit => "spare-unit",
            Self::NestedApart => "nested-apart",
            Self::NumberedBackwards => "numbered-backwards",
            Self::AskedBackwards => "asked-backwards",
        }
    }

    pub(super) fn apply(self, file: &mut Instances) -> Option<()> {
        match self {
            Self::ChainedUnit => chain_units(file)?,
            Self::SpareUnit => add_spare_unit(file)?,
            Self::NestedApart => nest_apart(file)?,
            Self::NumberedBackwards => file.renumber_backwards(),
            Self::AskedBackwards => {}
        }
        Some(())
    }
}

fn chain_units(file: &mut Instances) -> Option<()> {
    for (id, attributes) in file.all("IFCMEASUREWITHUNIT") {
        let (measure, size) = attributes.first()?.split_once('(')?;
        let (size, base) = (size.parse().ok()?, id_of(attributes.get(1)?)?);
        let size = Real(in_unit(size, 0.001));
        file.by_id
            .insert(id, format!("IFCMEASUREWITHUNIT({measure}({size}),#{base})"));
        let unit = file.by_id.get_mut(&base)?;
        *unit = unit.replace('$', ".MILLI.");
    }
    Some(())
}

fn add_spare_unit(file: &mut Instances) -> Option<()> {
    let (assignment, units) = file.all("IFCUNITASSIGNMENT").pop()?;
    let spare = "IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.)".to_owned();
    let assigned = file.by_id.insert(id_of(units.first()?)?, spare)?;
    let (length, others) = (file.add(assigned), units[1..].join(","));
    file.by_id.insert(
        assignment,
        format!("IFCUNITASSIGNMENT((#{length},{others}))"),
    );
    Some(())
}

fn nest_apart(file: &mut Instances) -> Option<()> {
    let Some((plan, _)) = file.all("IFCALIGNMENTHORIZONTAL").pop() else {
        return Some(());
    };
    let mut nests = file.all("IFCRELNESTS").into_iter();
    let (mut id, attributes) =
        nests.find(|(_, it)| it.get(5).and_then(|it| id_of(it)) == Some(plan))?;
    let alignment = &attributes[4];
    for layout in &attributes[5..] {
        let nest = format!("IFCRELNESTS('0ifcgauge{id:013}',$,$,$,{alignment},({layout}))");
        file.by_id.insert(id, nest);
        id = file.next_id();
    }
    Some(())
}
