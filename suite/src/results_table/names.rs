//! What an exported alignment is called, and finding a case by what a table calls it.

use std::collections::HashMap;

use crate::cases::{Case, Verdict};
use crate::output::stable_hash;
use crate::protocol::Question;

/// No vowels, so that no name is a word, and nothing that is easily mistyped for a digit.
const LETTERS: &[u8] = b"23456789BCDFGHJKMNPQRSTVWXZ";

/// The most words of a name, and of a text in which one is looked for.
const NAME_WORDS: usize = 16;
const TEXT_WORDS: usize = 64;

/// The name of the case's alignment in its exported file, or in the course that of its post.
///
/// Users' reports hold these names, so they never change.
pub(crate) fn name(case: &Case) -> String {
    if case.is_of_course {
        let number = case
            .row
            .id
            .split(['/', '-'])
            .find(|it| it.parse::<u32>().is_ok());
        let (dialect, number) = (case.dialect.name(), number.unwrap_or_default());
        let dialect = dialect[..1].to_uppercase() + &dialect[1..];
        return match case.row.question {
            Question::Curve => format!("Course-{dialect}-{number}"),
            Question::Station => format!("Course-{dialect}-{number}-Stations"),
            _ => format!("Post-{number}"),
        };
    }
    let mut hash = mixed(&case.name);
    let letter = |_| {
        let letter = LETTERS[(hash % LETTERS.len() as u64) as usize];
        hash /= LETTERS.len() as u64;
        char::from(letter)
    };
    format!("AL-{}", String::from_iter((0..7).map(letter)))
}

/// A hash in which every bit depends on the whole text.
pub(crate) fn mixed(text: &str) -> u64 {
    stable_hash(stable_hash(text.bytes()).to_be_bytes().into_iter())
}

/// The cases that a table can answer.
pub(super) struct Names<'c>(HashMap<String, &'c Case>);

impl<'c> Names<'c> {
    pub(super) fn of(cases: &'c [Case]) -> Self {
        // A case that was valid when the table was exported may be open now.
        let answerable = cases.iter().filter(|case| case.verdict != Verdict::Invalid);
        let mut names = HashMap::new();
        let mut stems: HashMap<String, Vec<&Case>> = HashMap::new();
        for case in answerable {
            names.insert(case.name.clone(), case);
            names.insert(words(&name(case)).join(" "), case);
            let last = case.name.rsplit('/').next().unwrap_or_default();
            for stem in [&case.name, last] {
                stems.entry(words(stem).join(" ")).or_default().push(case);
            }
        }
        for (stem, cases) in stems {
            if cases.iter().all(|case| case.name == cases[0].name) {
                names.entry(stem).or_insert(cases[0]);
            }
        }
        Self(names)
    }

    /// The case of just that `id@dialect` or name.
    pub(super) fn exactly(&self, text: &str) -> Option<&'c Case> {
        let text = text.to_lowercase();
        let key = if text.contains('@') {
            text
        } else {
            words(&text).join(" ")
        };
        self.0.get(&key).copied()
    }

    /// The case that a title or a path names, by the longest name in it.
    pub(super) fn within(&self, text: &str) -> Option<&'c Case> {
        let words = words(text);
        let words = &words[words.len().saturating_sub(TEXT_WORDS)..];
        let (joined, mut end) = (words.join(" "), 0);
        let spans = words.iter().map(|word| {
            end += word.len() + 1;
            (end - word.len() - 1, end - 1)
        });
        let spans: Vec<(usize, usize)> = spans.collect();
        let named = |run: &[(usize, usize)]| self.0.get(&joined[run.first()?.0..run.last()?.1]);
        let mut lengths = (2..=words.len().min(NAME_WORDS)).rev();
        let found = lengths.find_map(|length| spans.windows(length).rev().find_map(named));
        found.copied()
    }
}

/// Programs and file systems change the case of a name, and what stands between its words.
fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
