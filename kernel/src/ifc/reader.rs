//! The state of reading one curve.

use super::measure_resource::Units;
use crate::file::{
    Error, ErrorKind, Finding, Model, Record, Result, code, limits::REFERENCE_DEPTH,
};
use crate::geometry::{Degenerate, limits};

#[derive(Default)]
pub(crate) struct Reader {
    pub units: Units,
    /// In metres.
    pub precision: f64,
    pub warnings: Vec<Finding>,
    /// Why parts of the curve were left out.
    pub left_out: Vec<Error>,
    /// The first of those errors that cost a part of the plan.
    pub plan_error: Option<Error>,
    /// The curves being read, outermost first.
    pub open: Vec<u64>,
    /// The work done so far.
    pub pieces: usize,
    /// Whether any point or placement so far was 3D.
    pub is_3d: bool,
    pub has_told_of_clothoid_parameter: bool,
    /// Takes the reading of U12 that the release does not suggest, in silence, as a trial.
    pub reads_other_clothoid_parameter: bool,
    /// Horizontals and curves in plan to be read as a straight of that many metres, by a caller
    /// that wants only the profile and the cant over them.
    pub straightened: Vec<(u64, f64)>,
    pub has_told_of_draft_terms: bool,
}

impl Degenerate {
    pub(crate) fn at(self, record: &Record) -> Error {
        let kind = match self {
            Self::Vertical | Self::NoDirection => ErrorKind::Invalid,
            Self::TooManyTurns | Self::TooManyPieces | Self::Overflow => ErrorKind::Limit,
            Self::Tilted => ErrorKind::Unsupported,
        };
        record.error(kind, "", self.to_string())
    }
}

impl Reader {
    pub fn new(model: &Model) -> Result<Self> {
        let project = model.project()?;
        Ok(Self {
            units: project.units,
            precision: project.precision,
            warnings: project.warnings.clone(),
            ..Self::default()
        })
    }

    pub fn straight_length(&self, id: u64) -> Option<f64> {
        let found = self.straightened.iter().find(|(known, _)| *known == id);
        found.map(|(_, length)| *length)
    }

    /// Notes how something doubtful was read.
    pub fn assume(&mut self, record: &Record, attribute: &str, message: impl Into<String>) {
        self.warnings.push(record.assumption(attribute, message));
    }

    /// Notes that a broken part of `owner` is left out.
    pub fn leave_out(&mut self, owner: &Record, error: Error) {
        let culprit = error.entity().and_then(|id| owner.model.record(id).ok());
        let message = format!(
            "{}; this part of #{} is left out",
            error.message(),
            owner.id
        );
        let mut finding =
            culprit
                .as_ref()
                .unwrap_or(owner)
                .finding(code::NOT_EVALUATED, "", message);
        finding.entity = error.entity().or(finding.entity);
        finding.line = error.line().unwrap_or(finding.line);
        self.warnings.push(finding.into_warning());
        self.left_out.push(error);
    }

    /// The part of `owner`, or `None` if it is broken. A limit on work stops the whole curve.
    pub fn or_leave_out<T>(&mut self, owner: &Record, part: Result<T>) -> Result<Option<T>> {
        match part {
            Err(error) if error.kind() != ErrorKind::Limit => {
                self.leave_out(owner, error);
                Ok(None)
            }
            part => part.map(Some),
        }
    }

    /// As [`Self::or_leave_out`], for a segment in plan.
    pub fn or_leave_out_of_plan<T>(
        &mut self,
        owner: &Record,
        part: Result<T>,
    ) -> Result<Option<T>> {
        if let Err(error) = &part {
            self.plan_error.get_or_insert_with(|| error.clone());
        }
        self.or_leave_out(owner, part)
    }

    /// Runs `read` within `curve`, refusing cycles and nesting beyond the limit.
    pub fn within<T>(
        &mut self,
        curve: &Record,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.open.contains(&curve.id) {
            let message = "the curve is defined in terms of itself: its references form a cycle";
            return Err(curve.error(ErrorKind::Invalid, "", message));
        }
        if self.open.len() == REFERENCE_DEPTH {
            let message = format!("curves are nested more than {REFERENCE_DEPTH} deep");
            return Err(curve.error(ErrorKind::Limit, "", message));
        }
        self.open.push(curve.id);
        let result = read(self);
        self.open.pop();
        result
    }

    /// Counts work towards the limit for one curve.
    pub fn spend(&mut self, pieces: usize, record: &Record) -> Result<()> {
        self.pieces += pieces;
        if self.pieces > limits::PIECES_PER_CURVE {
            return Err(Degenerate::TooManyPieces.at(record));
        }
        Ok(())
    }
}
