//! One specimen, asked and judged as a valid case would be, with the kernel in the oracle's place.

use ifc_gauge_kernel::{Curve, Model};

use super::FindingKind;
use crate::cases::{Reading, Verdict};
use crate::fuzzing::generate::{Specimen, to_digits};
use crate::judge::{self, Expectation};
use crate::judgement::Judgement;
use crate::protocol::{Capabilities, Implementation, Point, Request, Sample};

pub(super) struct Examiner<'a> {
    implementation: &'a mut dyn Implementation,
    pub capabilities: Capabilities,
    tolerance: f64,
}

pub(super) struct Trial {
    pub specimen: Specimen,
    pub request: Request,
    pub judgement: Judgement,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(implementation: &'a mut dyn Implementation, tolerance: f64) -> Self {
        Self {
            capabilities: implementation.describe().capabilities,
            implementation,
            tolerance,
        }
    }

    /// The error says why the specimen is no valid file. The implementation is then not asked.
    pub(super) fn examine(&mut self, specimen: Specimen) -> Result<Trial, String> {
        let rendered = specimen.write()?;
        let model = Model::from_bytes("input", rendered.file.clone()).map_err(|e| e.to_string())?;
        let entity = model.entity_name(rendered.curve).unwrap_or_default();
        let mut request = Request::new(
            rendered.file,
            rendered.curve,
            entity,
            specimen.dialect,
            Vec::new(),
        );
        let curve = request.curve_in(&model).map_err(|e| e.to_string())?;
        // A warning of the curve means that the kernel had to choose a reading.
        if let Some(finding) = model.validate().iter().chain(curve.warnings()).next() {
            return Err(finding.message.clone());
        }
        request.distances = distances(&curve);
        let sample = |&distance| {
            let point = Point::of(&curve.at(distance).map_err(|e| e.to_string())?);
            Ok(Sample { distance, point })
        };
        let reading = Reading {
            name: String::new(),
            samples: request
                .distances
                .iter()
                .map(sample)
                .collect::<Result<_, String>>()?,
        };
        let reply = judge::ask(self.implementation, &self.capabilities, &request);
        let judgement = judge::judge(
            expectation(&request, &reading),
            &reply,
            &self.capabilities,
            self.tolerance,
        );
        Ok(Trial {
            specimen,
            request,
            judgement,
        })
    }
}

impl Trial {
    pub(super) fn kind(&self) -> FindingKind {
        FindingKind::of(&self.specimen, &self.judgement)
    }
}

fn expectation<'a>(request: &'a Request, reading: &'a Reading) -> Expectation<'a> {
    Expectation {
        request,
        verdict: Verdict::Valid,
        readings: std::slice::from_ref(reading),
    }
}

/// Both ends and two distances between any two joints, but no joint, where values may jump.
fn distances(curve: &Curve) -> Vec<f64> {
    /// In metres. Rounding decides which segment lies in a shorter stretch.
    const SHORTEST: f64 = 0.001;
    let joints = curve.joints();
    let stretches = joints
        .windows(2)
        .filter(|pair| pair[1] - pair[0] >= SHORTEST);
    let inner = stretches.flat_map(|pair| [0.3, 0.8].map(|t| pair[0] + t * (pair[1] - pair[0])));
    let inner = inner.map(|distance| to_digits(distance, 12));
    [0.0]
        .into_iter()
        .chain(inner)
        .chain([curve.length()])
        .collect()
}
