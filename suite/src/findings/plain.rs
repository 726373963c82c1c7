//! Findings as a compiler would print them.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use ifc_gauge_kernel::{Finding, Model, Severity, internal};

use super::comparison::{Against, COLUMNS};
use super::{Checked, severity_name};
use crate::excerpt::Excerpt;
use crate::ranking::{Rule, by_rule, is_error};
use crate::text::{count, printable, shorten};

/// How many findings of a rule are shown, unless all are asked for.
const FEW: usize = 3;
/// Beyond the worst finding of each rule, more is shown only within this many lines for a file.
const MOST_LINES: usize = 130;

/// How much of a rule is printed.
#[derive(Clone, Copy)]
struct Extent {
    findings: usize,
    /// How many of those show their source. The others take a line each.
    in_full: usize,
}

struct Printer<'a> {
    model: &'a Model,
    renderer: Renderer,
    is_all: bool,
}

pub(crate) fn write(
    out: &mut impl Write,
    model: &Model,
    file: &Checked,
    is_all: bool,
) -> io::Result<()> {
    let is_coloured = io::stdout().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if is_coloured {
        Renderer::styled()
    } else {
        Renderer::plain()
    }
    .term_width(usize::from(u16::MAX));
    let printer = Printer {
        model,
        renderer,
        is_all,
    };
    let rules = by_rule(file.findings.as_deref().unwrap_or_default());
    let mut left_out = 0;
    for (rule, (extent, text)) in rules.iter().zip(printer.rules(&rules)) {
        writeln!(out, "{text}")?;
        left_out += rule.findings.len().saturating_sub(extent.findings);
    }
    if left_out > 0 {
        writeln!(
            out,
            "`--all` also prints the {} left out above.",
            count(left_out, "finding")
        )?;
    }
    if let Some(suggestion) = &file.suggestion {
        writeln!(out, "{suggestion}")?;
    }
    if left_out > 0 || file.suggestion.is_some() {
        writeln!(out)?;
    }
    if let Some(against) = &file.against {
        write_comparison(out, against)?;
    }
    let tally = tally(file.count(Severity::Error), file.count(Severity::Warning));
    let alignments = count(model.alignments().len(), "alignment");
    writeln!(out, "{}: {alignments}, {tally}", printable(model.name()))?;
    write_summary(out, &rules)
}

impl Printer<'_> {
    /// Starts from one line for each rule, and gives the room that is left to errors first.
    fn rules(&self, rules: &[Rule]) -> Vec<(Extent, String)> {
        let extent = |findings, in_full| Extent { findings, in_full };
        let least = if self.is_all {
            extent(usize::MAX, 1)
        } else {
            extent(1, 0)
        };
        let mut printed = Vec::from_iter(rules.iter().map(|it| (least, self.rule(it, least))));
        if self.is_all {
            return printed;
        }
        let height = |text: &str| text.lines().count();
        let mut lines: usize = printed.iter().map(|(_, text)| height(text) + 2).sum();
        for (is_for_errors, wider) in [
            (true, extent(FEW, 0)),
            (false, extent(FEW, 0)),
            (true, extent(FEW, 1)),
            (false, extent(FEW, 1)),
        ] {
            for (rule, so_far) in rules.iter().zip(&mut printed) {
                let shows_more = wider.in_full > 0 || rule.findings.len() > 1;
                if shows_more && is_error(rule.worst()) == is_for_errors {
                    let text = self.rule(rule, wider);
                    let widened = lines + height(&text) - height(&so_far.1);
                    if widened <= MOST_LINES {
                        (lines, *so_far) = (widened, (wider, text));
                    }
                }
            }
        }
        printed
    }

    fn rule(&self, rule: &Rule, extent: Extent) -> String {
        let (path, mut text) = (self.model.name(), Vec::new());
        let shown = &rule.findings[..extent.findings.min(rule.findings.len())];
        let (full, brief) = shown.split_at(extent.in_full.min(shown.len()));
        for finding in full {
            text.push(in_full(&self.renderer, self.model, finding));
            if self.is_all {
                text.extend(occurrences(path, finding));
            }
        }
        text.extend(lines(path, brief, self.is_all));
        // The hint of the last one in full is still in sight.
        if let Some(last) = full.last()
            && !brief.is_empty()
            && brief.iter().all(|finding| finding.hint() == last.hint())
        {
            text.pop();
        }
        text.join("\n") + "\n"
    }
}

/// A line for each rule, in columns. Once the errors may have scrolled away, each is told again.
fn write_summary(out: &mut impl Write, rules: &[Rule]) -> io::Result<()> {
    let cells = |rule: &Rule| {
        let (worst, size) = (rule.worst(), rule.worst_size());
        let is_retold = is_error(worst) && rules.len() > FEW;
        let gist = worst.message.split("; ").next().filter(|_| is_retold);
        [
            severity_name(worst).to_owned(),
            worst.rule.to_owned(),
            rule.tally(),
            if size.is_empty() {
                size
            } else {
                format!("worst {size}")
            },
            format!("line {}", worst.line),
            printable(&shorten(gist.unwrap_or_default(), 160)).into_owned(),
        ]
    };
    write_columns(out, &rules.iter().map(cells).collect::<Vec<_>>())
}

fn write_comparison(out: &mut impl Write, against: &Against) -> io::Result<()> {
    let name = printable(against.design.name());
    let tolerance = internal::length(against.tolerance);
    writeln!(
        out,
        "The worst departures from {name}, where {tolerance} is allowed:"
    )?;
    let rows = [vec![COLUMNS.map(String::from)], against.rows()].concat();
    let shown = |row: [String; 7]| row.map(|cell| printable(&cell).into_owned());
    write_columns(out, &rows.into_iter().map(shown).collect::<Vec<_>>())?;
    writeln!(out)
}

fn write_columns<const N: usize>(out: &mut impl Write, rows: &[[String; N]]) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    for row in rows {
        let filled = row
            .iter()
            .enumerate()
            .filter(|(column, _)| widths[*column] > 0);
        let line: String = filled
            .map(|(column, cell)| format!("  {cell:0$}", widths[column]))
            .collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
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

/// A line for each finding, and its hint after the last of those in a row that share it.
pub(super) fn lines(path: &str, findings: &[&Finding], has_occurrences: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for alike in findings.chunk_by(|a, b| a.hint() == b.hint()) {
        for finding in alike {
            lines.push(in_brief(path, finding));
            if has_occurrences {
                lines.extend(occurrences(path, finding));
            }
        }
        lines.push(format!("  = help: {}", alike[0].hint()));
    }
    lines
}

fn occurrences(path: &str, finding: &Finding) -> impl Iterator<Item = String> {
    finding.occurrences.iter().map(move |place| {
        let distance = place
            .distance
            .map(|distance| format!(" at {distance:.3} m"));
        let size = place
            .size
            .map(|size| format!(", {}", internal::length(size)));
        let (distance, size) = (distance.unwrap_or_default(), size.unwrap_or_default());
        format!(
            "    {}:{}: #{}{distance}{size}",
            printable(path),
            place.line,
            place.entity
        )
    })
}

fn in_brief(path: &str, finding: &Finding) -> String {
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
