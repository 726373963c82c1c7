//! IfcReferent: a marked place on an alignment, which may say what its station is. It is in every
//! release since IFC4X1, and has RestartDistance until RC4. Its one rule is that of
//! IfcPositioningElement: it needs a placement.

use crate::file::{Entity, Record, Result};
use crate::ifc::kernel::single_values;
use crate::ifc::measure_resource::{LENGTH, Units, unit_size};
use crate::ifc::reader::Reader;

/// Its Pset_Stationing, in metres.
#[derive(Debug, Clone, Copy)]
pub(crate) struct IfcReferent {
    /// S at this place, and from here on.
    pub station: f64,
    /// S on arriving here.
    pub incoming_station: Option<f64>,
    pub has_increasing_station: Option<bool>,
    /// Whether `station` is the RestartDistance.
    pub is_restart: bool,
}

impl IfcReferent {
    /// `None` if it gives no station.
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Option<Self>> {
        let properties = single_values(record, "Pset_Stationing")?;
        let named = |name: &str| {
            let mut given = properties
                .iter()
                .filter(|it| it.get("NominalValue").is_some());
            given.find(|it| {
                it.text("Name")
                    .is_some_and(|it| it.eq_ignore_ascii_case(name))
            })
        };
        let station = |name| named(name).map(|it| length(it, reader.units)).transpose();
        if let Some(here) = station("Station")? {
            let direction = named("HasIncreasingStation").map(|it| it.boolean("NominalValue"));
            return Ok(Some(Self {
                station: here,
                incoming_station: station("IncomingStation")?,
                has_increasing_station: direction.transpose()?,
                is_restart: false,
            }));
        }
        let Some(restart) = record.optional("RestartDistance", Record::number)? else {
            return Ok(None);
        };
        let message = "there is no Pset_Stationing; RestartDistance is read as the station from here on (U29)";
        reader.assume(record, "RestartDistance", message);
        Ok(Some(Self {
            station: reader.units.length(restart),
            incoming_station: None,
            has_increasing_station: None,
            is_restart: true,
        }))
    }

    /// Whether it starts a run of stations, when those before it rise or fall. The rest only mark
    /// a place (U29).
    pub fn is_equation(&self, were_increasing: bool) -> bool {
        self.incoming_station.is_some()
            || self.is_restart
            || self.has_increasing_station == Some(!were_increasing)
    }
}

/// A property may have a unit of its own.
fn length(property: &Record, project: Units) -> Result<f64> {
    let metres = property.optional("Unit", |property, name| {
        unit_size(&property.entity(name, Entity::IfcNamedUnit)?, LENGTH, 0)
    })?;
    let units = metres.map_or(project, |metres| Units { metres, ..project });
    Ok(units.length(property.number("NominalValue")?))
}

/// S(d) = Sᵢ + eᵢ(d − dᵢ), where i is the last equation up to d, or else the first referent, and
/// eᵢ is 1 for rising and −1 for falling stations. No page prints this. `referents` are in order of d.
///
/// The exact form is `Stationing`, which finds the run without a search through all, and goes
/// from S to d too.
pub(crate) fn S(referents: &[(f64, IfcReferent)], d: f64) -> f64 {
    let (mut d_i, mut S_i, mut e_i) = (0.0, 0.0, 1.0);
    for (i, (at, referent)) in referents.iter().enumerate() {
        if i == 0 || (*at <= d && referent.is_equation(e_i > 0.0)) {
            (d_i, S_i) = (*at, referent.station);
            e_i = referent
                .has_increasing_station
                .map_or(e_i, |rising| if rising { 1.0 } else { -1.0 });
        }
    }
    S_i + e_i * (d - d_i)
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::stationed;

    proptest::proptest! {
        #[test]
        fn the_forms_agree(
            later in proptest::collection::vec((1.0..100.0f64, -1e4..1e4f64, "(I)?[RF]?"), 0..5), d in 0.0..100.0f64,
        ) {
            let mut referents = vec![(0.0, 1200.0, None, None)];
            referents.extend(later.iter().map(|(d, S, has)| {
                (*d, *S, has.contains('I').then_some(0.0), has.contains(['R', 'F']).then(|| has.contains('R')))
            }));
            let model = stationed(&referents);
            let station = model.stationing(1).unwrap().station_at(d).unwrap();
            assert!((station - model.printed_station(1, d).unwrap()).abs() < 1e-11);
        }
    }
}
