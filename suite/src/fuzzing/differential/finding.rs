//! A shrunk disagreement: as a file for a bug report, as a case, and as a row of the list.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::kind::FORMAT;
use super::trial::{Examiner, Trial};
use super::{FindingKind, Known};
use crate::cases::Level;
use crate::diagnosis::sole_mistake;
use crate::error::Result;
use crate::fuzzing::generate::Cells;
use crate::protocol::{Dialect, Quantity, Question, Request};
use crate::record::Flaw;
use crate::run::explain;
use crate::{questions, sheet, text};

pub(crate) struct Finding {
    pub kind: FindingKind,
    trial: Trial,
    /// Its deviation in a sentence, or else the known mistake that gives the same answer.
    pub cause: Option<String>,
    /// The number of the input that it was shrunk from.
    pub first_input: usize,
    /// How many inputs were put down to it.
    pub inputs: usize,
}

impl Finding {
    pub(super) fn new(trial: Trial, first_input: usize, examiner: &Examiner) -> Self {
        let cause = match &trial.deviation {
            Some(name) => examiner.deviations.summary(name),
            None => sole_mistake(
                &trial.generated.request,
                &trial.judgement,
                examiner.capabilities,
            ),
        };
        Self {
            kind: trial.kind(),
            cause: cause.map(String::from),
            trial,
            first_input,
            inputs: 0,
        }
    }

    pub(crate) fn level(&self) -> Level {
        self.trial.generated.level
    }

    fn request(&self) -> &Request {
        &self.trial.generated.request
    }

    /// The first line of what the judge said.
    pub(crate) fn summary(&self) -> &str {
        let message = self.trial.judgement.message.as_deref();
        message.and_then(|it| it.lines().next()).unwrap_or_default()
    }

    /// The file that the implementation was given.
    pub(crate) fn file(&self) -> &[u8] {
        &self.request().file
    }

    /// That file with a comment in its header: the `introduction`, then expected and got.
    pub(crate) fn annotated(&self, introduction: &str) -> String {
        let comment = format!("{introduction}\n{}", self.details());
        let lines: String = comment.lines().map(comment_line).collect();
        String::from_utf8_lossy(self.file()).replacen(
            "HEADER;\n",
            &format!("HEADER;\n/*\n{lines}*/\n"),
            1,
        )
    }

    fn details(&self) -> String {
        let (request, judgement) = (self.request(), &self.trial.judgement);
        let form = questions::of(request.question).form();
        let mut details = format!(
            "The {} question, about {} #{}. Distances and values are in metres and radians.\n{}\n",
            request.question.name(),
            request.entity,
            request.curve,
            judgement.message.as_deref().unwrap_or_default()
        );
        if let Some(cause) = &self.cause {
            _ = writeln!(details, "Likely cause: {cause}");
        }
        let quantity = match judgement.flaw {
            Some(Flaw::Off(quantity) | Flaw::Missing(quantity)) => quantity,
            _ => Quantity::Position,
        };
        if let Some(written) = &judgement.written {
            return details
                + "This file is not the writer's, but holds the design:\n"
                + &written.design;
        }
        // The message says all of a mesh.
        if request.question == Question::Solid {
            return details;
        }
        for (position, expected) in judgement.expected.iter().enumerate() {
            if let Some(name) = form.asked_at {
                _ = writeln!(details, "at {name} {}", text::number(expected.distance));
            }
            _ = writeln!(
                details,
                "  expected  {}",
                explain::values(&expected.point, quantity)
            );
            if let Some(got) = judgement.got.get(position) {
                _ = writeln!(
                    details,
                    "  got       {}",
                    explain::values(&got.point, quantity)
                );
            }
        }
        match &judgement.polyline {
            Some(polyline) => {
                _ = writeln!(details, "got {}", explain::outlines(polyline));
                some_vertices(&mut details, "x, y, z", &polyline.space);
                some_vertices(&mut details, "x, y", &polyline.plan);
                some_vertices(&mut details, "distance, z", &polyline.profile);
            }
            None if judgement.got.is_empty() => details.push_str("got no points\n"),
            None => {}
        }
        details
    }

    /// Whether its case names its file. If not, its row holds all that it takes.
    pub(crate) fn is_file_case(&self) -> bool {
        self.trial.generated.input.row().is_none()
    }

    fn case_row(&self) -> Cells {
        let (request, slug) = (self.request(), self.kind.slug());
        let (question, dialect) = match request.question {
            // The row of its curve names a solid.
            Question::Solid => (Question::Curve, Dialect::Curve),
            question => (question, request.dialect),
        };
        let mut row = self.trial.generated.input.row().unwrap_or_else(|| {
            let cells = [
                ("file", format!("{slug}.ifc")),
                ("curve", request.curve.to_string()),
            ];
            cells.map(|(column, cell)| (column.to_owned(), cell)).into()
        });
        let mut asked = request.distances.clone();
        asked.retain(|_| !request.question.is_about_a_product());
        let asked: Vec<String> = asked.into_iter().map(text::number).collect();
        let about = [
            ("id", format!("fuzz/{slug}")),
            ("verdict", "valid".into()),
            ("catches", self.cause.clone().unwrap_or_default()),
            ("clause", request.entity.clone()),
            ("dialects", dialect.to_string()),
            ("at", asked.join(" ")),
            ("question", question.name().into()),
            ("level", self.level().name().into()),
        ];
        row.extend(about.map(|(column, cell)| (column.to_owned(), cell)));
        row
    }

    /// A case table whose files lie beside it.
    pub(crate) fn case_table(all: &[Self]) -> Result<Vec<u8>> {
        const FIRST: [&str; 10] = [
            "id", "verdict", "catches", "clause", "dialects", "at", "file", "curve", "question",
            "level",
        ];
        let rows: Vec<Cells> = all.iter().map(Self::case_row).collect();
        let filled = rows.iter().flat_map(|row| row.keys().map(String::as_str));
        let others: BTreeSet<&str> = filled.filter(|it| !FIRST.contains(it)).collect();
        let columns: Vec<&str> = FIRST.into_iter().chain(others).collect();
        let cells = |row: &Cells| {
            let cells = columns
                .iter()
                .map(|it| row.get(*it).cloned().unwrap_or_default());
            cells.collect::<Vec<_>>()
        };
        sheet::write(columns.iter().copied(), rows.iter().map(cells))
    }

    pub(crate) const LIST_COLUMNS: [&str; 10] = [
        "kind",
        "known",
        "inputs",
        "file",
        "seed",
        "first_input",
        "format",
        "note",
        "level",
        "deviation",
    ];

    /// `findings.csv`, which [`Known`] can read.
    pub(crate) fn list(all: &[Self], seed: u64, known: &Known) -> Result<Vec<u8>> {
        let rows = all.iter().map(|finding| {
            let kind = &finding.kind;
            [
                kind.to_string(),
                known.covers(kind).to_string(),
                finding.inputs.to_string(),
                format!("{}.ifc", kind.slug()),
                seed.to_string(),
                finding.first_input.to_string(),
                FORMAT.to_string(),
                text::csv_safe(&text::printable(finding.summary())).into_owned(),
                finding.level().name().into(),
                kind.deviation.clone().unwrap_or_default(),
            ]
        });
        sheet::write(Self::LIST_COLUMNS, rows)
    }
}

fn some_vertices<const N: usize>(details: &mut String, names: &str, vertices: &[[f64; N]]) {
    const MOST: usize = 12;
    for vertex in vertices.iter().step_by(vertices.len() / MOST + 1) {
        _ = writeln!(
            details,
            "  through {names} = {}",
            vertex.map(text::number).join(", ")
        );
    }
}

/// The text may quote the implementation. It must not end the comment, and should not mislead a
/// reader that looks for strings and instances without regard to comments.
fn comment_line(line: &str) -> String {
    let plain = line
        .replace('µ', "u")
        .replace("*/", "* /")
        .replace("/*", "/ *");
    let harmless = |c| match c {
        '\'' => '"',
        ';' => ',',
        ' '..='~' => c,
        _ => '?',
    };
    format!("  {}\n", plain.chars().map(harmless).collect::<String>())
}
