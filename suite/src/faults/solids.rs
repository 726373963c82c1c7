//! Mistakes with extrusions and swept disks, against the solids and their judge.
//!
//! They name no cause, since a record keeps too little of a mesh to be held against them.

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Real, Record};

use super::{Mistake, Original, Rewrite, SeededFault};
use crate::protocol::Mesh;
use crate::questions::solid::{self, Division};

const EXTRUSION: &str = "IFCEXTRUDEDAREASOLID";
const DISK: &str = "IFCSWEPTDISKSOLID";

const FAULTS: &[SeededFault] = &[
    SeededFault::in_file(
        "Ignores the StartParam and EndParam of a swept disk",
        |file| {
            each(file, DISK, |file, disk| {
                [3, 4]
                    .into_iter()
                    .try_for_each(|at| file.set_at(disk, at, "$"))
            });
        },
    ),
    SeededFault::in_file(
        "Reads the StartParam and EndParam of a swept disk as degrees, whatever the file's unit",
        |file| {
            each(file, DISK, |file, disk| {
                let factor = 1_f64.to_radians() / file.units().radians;
                [3, 4]
                    .into_iter()
                    .try_for_each(|at| scale(file, disk, at, factor))
            });
        },
    ),
    SeededFault::in_file(
        "Takes the Radius of a swept disk for its diameter",
        |file| {
            each(file, DISK, |file, disk| {
                [1, 2]
                    .into_iter()
                    .try_for_each(|at| scale(file, disk, at, 0.5))
            });
        },
    ),
    SeededFault::in_file("Ignores the InnerRadius of a swept disk", |file| {
        each(file, DISK, |file, disk| file.set_at(disk, 2, "$"));
    }),
    SeededFault::in_file("Ignores the voids of a profile", |file| {
        each(file, "IFCARBITRARYPROFILEDEFWITHVOIDS", |file, profile| {
            file.set_at(profile, 3, "()")
        });
    }),
    SeededFault::in_file("Ignores the Position of a parametric profile", |file| {
        for entity in ["IFCCIRCLEPROFILEDEF", "IFCELLIPSEPROFILEDEF"] {
            each(file, entity, |file, profile| file.set_at(profile, 2, "$"));
        }
    }),
    SeededFault::in_file("Swaps the semi-axes of an elliptical profile", |file| {
        each(file, "IFCELLIPSEPROFILEDEF", |file, profile| {
            file.set_at(profile, 3, profile.values.get(4)?)?;
            file.set_at(profile, 4, profile.values.get(3)?)
        });
    }),
    SeededFault::in_file("Ignores the Position of an extrusion", |file| {
        each(file, EXTRUSION, |file, solid| file.set_at(solid, 1, "$"));
    }),
];

/// The kernel has no table of these entities, so their attributes go by position.
fn each<'m>(
    file: &mut Rewrite<'m>,
    entity: &str,
    misread: impl Fn(&mut Rewrite<'m>, &Record<'m>) -> Option<()>,
) {
    let model = file.model;
    for record in model
        .records()
        .filter(|record| model.entity_name(record.id).as_deref() == Some(entity))
    {
        misread(file, &record);
    }
}

fn scale(file: &mut Rewrite, record: &Record, position: usize, factor: f64) -> Option<()> {
    file.set_at(
        record,
        position,
        Real(record.values.get(position)?.number()? * factor),
    )
}

impl SeededFault {
    pub(crate) fn of_solids() -> impl Iterator<Item = &'static Self> {
        FAULTS.iter()
    }

    /// The solid as this fault has it. `None` if the mistake plays no part, or leaves no solid.
    pub(crate) fn mesh(&self, original: &Original) -> Option<Mesh> {
        let Mistake::File(misread) = self.mistake else {
            return None;
        };
        let mut rewrite = Rewrite::new(&original.model);
        misread(&mut rewrite);
        let model = Model::from_bytes("case", rewrite.text()?).ok()?;
        solid::mesh(&model, original.request.curve, Division::USUAL)
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::judged;
    use super::super::{conics, units};
    use super::*;
    use crate::cases::{Case, Suite, Verdict};
    use crate::protocol::{Answer, Dialect};
    use crate::record::Outcome;

    #[test]
    fn the_solids_catch_their_own_faults_and_those_with_conics_and_units() {
        let mut cases = Suite::embedded().unwrap().cases;
        cases.retain(|case| case.verdict == Verdict::Valid && case.dialect == Dialect::Ifc4);
        let requests: Vec<_> = cases.iter().map(|case| case.request().unwrap()).collect();
        let originals: Vec<_> = requests
            .iter()
            .map(|it| Original::read(it).unwrap())
            .collect();
        let outcomes = |fault| {
            let outcome = move |(case, original): (&Case, &Original)| {
                Some(
                    judged(
                        case,
                        original,
                        Answer::Mesh(SeededFault::mesh(fault, original)?),
                    )
                    .outcome,
                )
            };
            cases.iter().zip(&originals).filter_map(outcome)
        };
        // No solid is trimmed to a full turn, which is open.
        let of_conics = conics::FAULTS
            .iter()
            .filter(|fault| !fault.cause.contains("full turn"));
        let all = FAULTS.iter().chain(of_conics).chain(&units::FAULTS[..4]);
        let uncaught =
            all.filter(|fault| !outcomes(*fault).any(|outcome| outcome == Outcome::Fail));
        assert_eq!(
            uncaught.map(|fault| fault.cause).collect::<Vec<_>>(),
            [""; 0]
        );

        static HARMLESS: SeededFault = SeededFault::in_file("respells a depth", |file| {
            each(file, EXTRUSION, |file, solid| {
                file.set_at(solid, 3, format_args!(" {}", solid.values[3]))
            });
        });
        assert_eq!(
            outcomes(&HARMLESS).take(10).collect::<Vec<_>>(),
            [Outcome::Pass; 10]
        );
    }
}
