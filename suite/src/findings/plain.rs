//! Findings as a compiler would print them.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use ifc_gauge_kernel::{Finding, Model, Severity};

use super::{Checked, severity_name};
use crate::excerpt::Excerpt;
use crate::text::{count, printable};

/// How many findings of one rule and severity show their source. The rest take a line each.
const MOST_IN_FULL: usize = 3;

pub(crate) fn write(out: &mut impl Write, model: &Model, file: &Checked) -> io::Result<()> {
    let is_coloured = io::stdout().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if is_coloured {
        Renderer::styled()
    } else {
        Renderer::plain()
    }
    .term_width(usize::from(u16::MAX));
    let (mut counts, mut rest) = (HashMap::new(), Vec::new());
    for finding in file.findings.iter().flatten() {
        let seen = counts
            .entry((finding.rule, severity_name(finding)))
            .or_insert(0);
        *seen += 1;
        if *seen <= MOST_IN_FULL {
            writeln!(out, "{}\n", in_full(&renderer, model, finding))?;
        } else {
            rest.push(finding);
        }
    }
    if !rest.is_empty() {
        writeln!(out, "More of the same:")?;
        rest.iter()
            .try_for_each(|finding| writeln!(out, "{}", in_brief(model.name(), finding)))?;
        writeln!(out)?;
    }
    let tally = tally(file.count(Severity::Error), file.count(Severity::Warning));
    writeln!(
        out,
        "{}: {}, {tally}",
        printable(model.name()),
        count(model.alignments().len(), "alignment")
    )
}

/// The sum over several files.
pub(crate) fn write_total(out: &mut impl Write, files: &[Checked]) -> io::Result<()> {
    let read = files.iter().filter(|file| file.findings.is_ok()).count();
    let total = |severity| files.iter().map(|file| file.count(severity)).sum();
    if read > 1 {
        writeln!(
            out,
            "\n{}: {}",
            count(read, "file"),
            tally(total(Severity::Error), total(Severity::Warning))
        )?;
    }
    Ok(())
}

fn tally(errors: usize, warnings: usize) -> String {
    if errors + warnings == 0 {
        "no findings".into()
    } else {
        format!("{}, {}", count(errors, "error"), count(warnings, "warning"))
    }
}

pub(super) fn in_brief(path: &str, finding: &Finding) -> String {
    let bsi = finding
        .bsi
        .map(|code| format!(" [{code}]"))
        .unwrap_or_default();
    let line = format!(
        "{path}:{}: {}[{}]: {}{bsi}",
        finding.line,
        severity_name(finding),
        finding.rule,
        finding.message
    );
    printable(&line).into_owned()
}

fn in_full(renderer: &Renderer, model: &Model, finding: &Finding) -> String {
    let level = if finding.severity == Severity::Error {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let title = level
        .primary_title(printable(&finding.message))
        .id(finding.rule);
    let (path, line) = (printable(model.name()), finding.line);
    let (group, column) = match Excerpt::of(model, finding) {
        Some(Excerpt { text, marked }) => {
            let column = text
                .starts_with('…')
                .then(|| text[..marked.start].chars().count() + 1);
            let snippet = Snippet::source(text).path(&*path).line_start(line);
            (
                title.element(snippet.annotation(AnnotationKind::Primary.span(marked))),
                column,
            )
        }
        None => (title.element(Origin::path(&*path)), None),
    };
    let bsi = finding
        .bsi
        .map(|code| Level::NOTE.message(format!("this fails buildingSMART's rule {code}")));
    let shown = renderer.render(&[group
        .elements(bsi)
        .element(Level::HELP.message(finding.hint()))]);
    // The renderer counts the column in the excerpt, which is not the file's if the line was clipped.
    match column {
        Some(column) => shown.replacen(
            &format!("{path}:{line}:{column}"),
            &format!("{path}:{line}"),
            1,
        ),
        None => shown,
    }
}
