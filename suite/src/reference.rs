//! The kernel as an implementation like any other.

use ifc_gauge_kernel::{Error, ErrorKind, Model, Severity};

use crate::protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Implementation, Quantity, Question,
    Reply, Request,
};
use crate::questions;

/// The suite's own kernel. Each violation begins with the code of its rule and a colon.
#[derive(Debug, Clone, Copy)]
pub struct Reference;

impl Reference {
    pub(crate) const NAME: &str = "reference";
}

impl Implementation for Reference {
    fn describe(&self) -> Description {
        let capabilities = Capabilities {
            questions: Question::ALL.into(),
            validates: true,
            formats: vec![FileFormat::Spf, FileFormat::Xml],
            ..Capabilities::new(Dialect::ALL, Quantity::ALL)
        };
        Description {
            language: Some("Rust".into()),
            notes: vec![
                "The suite's own kernel. The expected values come from a separate oracle.".into(),
            ],
            ..Description::new(Self::NAME, env!("CARGO_PKG_VERSION"), capabilities)
        }
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let model = match Model::from_bytes("case", request.file.clone()) {
            Ok(model) => model,
            Err(error) => {
                let malformed = error.kind() == ErrorKind::Malformed;
                let violations = malformed.then(|| format!("syntax: {error}"));
                return Reply {
                    violations: violations.into_iter().collect(),
                    ..refusal(&error).into()
                };
            }
        };
        let errors = model
            .validate()
            .into_iter()
            .filter(|f| f.severity == Severity::Error);
        let answer = questions::of(request.question).answer(&model, request);
        Reply {
            violations: errors
                .map(|f| format!("{}: {}", f.rule, f.message))
                .collect(),
            ..answer.unwrap_or_else(|error| refusal(&error)).into()
        }
    }
}

pub(crate) fn refusal(error: &Error) -> Answer {
    match error.kind() {
        ErrorKind::Malformed | ErrorKind::Invalid | ErrorKind::OutOfRange => {
            Answer::Rejected(error.to_string())
        }
        ErrorKind::Unsupported | ErrorKind::Limit => Answer::Unsupported(error.to_string()),
        _ => Answer::Error(error.to_string()),
    }
}
