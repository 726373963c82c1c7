//! The page of one run: its causes, and then its results.

use std::slice;

use askama::Template;

use super::accuracy::Chart;
use super::context::{Context, SCRIPT, STYLE};
use super::parts::{CaseFile, OutcomeCell};
use crate::cases::{Level, Subject, Verdict};
use crate::error::Result;
use crate::record::{CaseResult, Evidence};
use crate::report::bar::{self, Bar};
use crate::report::causes::Explained;
use crate::report::contents::RunResult;
use crate::report::error_size::ErrorSize;
use crate::report::figures::Figures;
use crate::report::grouping::grouped;
use crate::report::run::Run;
use crate::report::subject_table::SubjectTable;
use crate::report::unsupported::{self, Unsupported};
use crate::report::words;
use crate::report::writer_table::WriterTable;
use crate::text;

/// How many causes are unfolded, and how many have their plots and file on this page.
const UNFOLDED: usize = 3;
const ILLUSTRATED: usize = 60;

#[derive(Template)]
#[template(path = "implementation.html")]
struct Page<'s> {
    context: Context<'s>,
    run: &'s Run<'s>,
    tables: Vec<SubjectTable<'s>>,
    writers: WriterTable<'s>,
    chords: Vec<Chords<'s>>,
    unsupported: Vec<Unsupported<'s>>,
    accuracy: Chart,
}

/// The polylines or meshes of one subject and level that have the right shape.
struct Chords<'s> {
    level: Level,
    subject: Subject,
    cases: usize,
    /// How many stray beyond the tolerance.
    coarse: usize,
    median: ErrorSize,
    worst: ErrorSize,
    worst_case: &'s CaseResult,
}

pub(super) fn page<'s>(context: Context<'s>, run: &'s Run<'s>) -> Result<String> {
    let page = Page {
        context,
        run,
        tables: SubjectTable::by_level(slice::from_ref(run)),
        writers: WriterTable::new(slice::from_ref(run)),
        chords: chords(&run.record.results),
        unsupported: unsupported::by_reason(run.record),
        accuracy: Chart::new(run),
    };
    Ok(page.render()?)
}

impl<'s> Page<'s> {
    fn figures(&self, result: &CaseResult) -> Option<Figures> {
        Figures::new(&[RunResult {
            run: self.run,
            result,
        }])
    }

    fn twin(&self, found: &Explained) -> Option<&'s CaseResult> {
        let name = found.cause.twin.as_ref()?;
        self.run.record.results.iter().find(|r| r.case == *name)
    }
}

fn chords(results: &[CaseResult]) -> Vec<Chords<'_>> {
    let strays = results
        .iter()
        .filter_map(|r| Some((r.level?, r.chord_stray?, r)));
    let lines = grouped(strays, |(level, _, result)| (level, result.subject)).into_iter();
    let lines = lines.map(|((level, subject), mut strays)| {
        strays.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (_, worst, worst_case) = strays[strays.len() - 1];
        Chords {
            level,
            subject,
            cases: strays.len(),
            coarse: strays
                .iter()
                .filter(|(.., r)| r.has_coarse_chords())
                .count(),
            median: ErrorSize::length(strays[(strays.len() - 1) / 2].1),
            worst: ErrorSize::length(worst),
            worst_case,
        }
    });
    lines.collect()
}

fn evidence_meaning(evidence: &Evidence) -> &'static str {
    match evidence {
        Evidence::Confirmed => "It was confirmed by calling the code directly.",
        Evidence::Reproduced => "Making this mistake on purpose gives the same wrong answers.",
        Evidence::Measured => "The answers themselves show this.",
        Evidence::Trigger => {
            "This is what the failing cases share and the passing ones lack. It tells where to look, not what the mistake is."
        }
    }
}
