//! Finding what failing cases share and passing ones lack.
//!
//! A trigger is a few conditions on traits. It is chosen by minimum description length: it must
//! tell more about which cases fail, in bits, than it takes to pick it from all possible ones.

use std::collections::BTreeMap;

use super::mistakes::shared_mistake;
use super::observation::{Explanation, Observation};
use super::traits::{Condition, Test};
use crate::record::Evidence;
use crate::text;

const MOST_CONDITIONS: usize = 3;

/// How many of the best triggers get a further condition.
const BEAM: usize = 6;

/// What a negation or a threshold costs beyond its trait, and what each further condition does, in bits.
const NEGATION_BITS: f64 = 4.0;
const THRESHOLD_BITS: f64 = 5.0;
const CONJUNCTION_BITS: f64 = 4.0;

/// A dearer condition stands alone or not at all: beside others it mostly fits by chance.
const MOST_BITS_IN_A_CONJUNCTION: f64 = 12.0;

/// This share of the cases with a trigger must fail…
const FAILING_SHARE: f64 = 0.75;

/// …or this share, if no case fails without it.
const FAILING_SHARE_IF_NECESSARY: f64 = 0.25;

/// A trigger of which this share fails is not refined.
const GOOD_ENOUGH: f64 = 0.9;

/// Fewer failures than this get a trigger only if they are all that there are.
const LEAST_FAILURES: usize = 3;

type Cases<'o> = Vec<&'o Observation<'o>>;

/// Finds triggers one after the other, each among the failures that the others leave.
/// `all_failures` also has those that are explained already.
pub(super) fn explain<'o>(
    mut failures: Cases<'o>,
    passes: &[&'o Observation<'o>],
    all_failures: &[&Observation],
) -> Vec<Explanation<'o>> {
    let mut explanations = Vec::new();
    while !failures.is_empty() {
        let whole = Trigger::whole(&failures, passes);
        let Some(trigger) = best(&whole, failures.len() == all_failures.len()) else {
            break;
        };
        // Among cases that mostly fail for other reasons, the few that are left need have nothing in common.
        if all_failures
            .iter()
            .filter(|case| trigger.holds(case))
            .count()
            > 2 * trigger.tally.failures
        {
            break;
        }
        let cases: Cases = failures
            .extract_if(.., |case| trigger.holds(case))
            .collect();
        let summary = trigger.summary(&whole, &cases);
        explanations.extend(Explanation::new(Evidence::Trigger, summary, cases).map(
            |mut found| {
                found.cause.twin = twin(&found, &trigger, passes);
                found
            },
        ));
    }
    explanations
}

/// The failures that the best trigger takes in, if it leaves next to no doubt.
pub(super) fn plainly_triggered<'o>(
    failures: &Cases<'o>,
    passes: &[&'o Observation<'o>],
) -> Cases<'o> {
    let trigger = best(&Trigger::whole(failures, passes), false);
    let plain = trigger.filter(|t| !t.conditions.is_empty() && t.tally.share() >= GOOD_ENOUGH);
    let mut cases = plain.map(|trigger| trigger.cases).unwrap_or_default();
    cases.retain(|case| case.symptom.is_some());
    cases
}

fn best<'o>(whole: &Trigger<'o>, is_first: bool) -> Option<Trigger<'o>> {
    let is_sound = |trigger: &Trigger| {
        let Tally { failures, .. } = trigger.tally;
        let is_necessary = is_first && failures == whole.tally.failures;
        let is_plain = trigger.conditions.len() == 1 && trigger.bits <= MOST_BITS_IN_A_CONJUNCTION;
        let share = if is_necessary && is_plain {
            FAILING_SHARE_IF_NECESSARY
        } else {
            FAILING_SHARE
        };
        (is_necessary || failures >= LEAST_FAILURES) && trigger.tally.share() >= share
    };
    let gain = |trigger: &Trigger| whole.tally.gain(trigger.tally) - trigger.bits;
    let (mut beam, mut found) = (vec![whole.clone()], Vec::new());
    for _ in 0..MOST_CONDITIONS {
        let open = beam.iter().filter(|t| match t.conditions.len() {
            0 => true,
            1 if t.bits > MOST_BITS_IN_A_CONJUNCTION => false,
            _ => t.tally.share() < GOOD_ENOUGH,
        });
        beam = open
            .flat_map(|trigger| trigger.refinements(whole.tally, BEAM))
            .collect();
        beam.sort_by(|a, b| gain(b).total_cmp(&gain(a)));
        beam.truncate(BEAM);
        found.extend(
            beam.iter()
                .filter(|t| gain(t) > 0.0 && is_sound(t))
                .cloned(),
        );
    }
    let fails_everywhere =
        whole.tally.share() >= GOOD_ENOUGH && whole.tally.failures >= LEAST_FAILURES;
    let best = found.into_iter().min_by(|a, b| gain(b).total_cmp(&gain(a)));
    fails_everywhere.then(|| whole.clone()).or(best)
}

/// The passing case that lacks the trigger and otherwise differs least from the example.
fn twin(found: &Explanation, trigger: &Trigger, passes: &[&Observation]) -> Option<String> {
    let example = found
        .cases
        .iter()
        .find(|case| case.result.case == found.cause.example)?;
    let without = passes.iter().filter(|case| !trigger.holds(case));
    let nearest = without.min_by_key(|case| example.traits().difference(case.traits()))?;
    Some(nearest.result.case.clone())
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Tally {
    failures: usize,
    all: usize,
}

impl Tally {
    fn add(&mut self, fails: bool) {
        self.failures += usize::from(fails);
        self.all += 1;
    }

    fn without(self, part: Self) -> Self {
        Self {
            failures: self.failures - part.failures,
            all: self.all - part.all,
        }
    }

    fn share(self) -> f64 {
        self.failures as f64 / self.all as f64
    }

    /// The bits that it takes to say which of the cases fail.
    fn entropy(self) -> f64 {
        let bits = |count: usize| match count {
            0 => 0.0,
            _ => count as f64 * (self.all as f64 / count as f64).log2(),
        };
        bits(self.failures) + bits(self.all - self.failures)
    }

    /// The bits that are saved by knowing a part.
    fn gain(self, part: Self) -> f64 {
        self.entropy() - part.entropy() - self.without(part).entropy()
    }
}

#[derive(Clone)]
struct Trigger<'o> {
    conditions: Vec<Condition>,
    /// The cases that meet the conditions.
    cases: Cases<'o>,
    tally: Tally,
    bits: f64,
}

/// A trait among some cases.
#[derive(Default)]
struct Occurrences {
    bits: f64,
    tally: Tally,
    /// The least and the greatest size in each case, and whether that case fails.
    sizes: Vec<([f64; 2], bool)>,
}

impl<'o> Trigger<'o> {
    /// Every case, with no condition.
    fn whole(failures: &[&'o Observation<'o>], passes: &[&'o Observation<'o>]) -> Self {
        let cases = [failures, passes].concat();
        let tally = Tally {
            failures: failures.len(),
            all: cases.len(),
        };
        Self {
            conditions: Vec::new(),
            cases,
            tally,
            bits: 0.0,
        }
    }

    fn holds(&self, case: &Observation) -> bool {
        self.conditions
            .iter()
            .all(|condition| case.traits().meet(condition))
    }

    /// The best `count` triggers that have one more condition.
    fn refinements(&self, whole: Tally, count: usize) -> Vec<Self> {
        let mut by_trait: BTreeMap<&str, Occurrences> = BTreeMap::new();
        for case in &self.cases {
            for (name, held) in case.traits().iter() {
                let occurrences = by_trait.entry(name).or_default();
                occurrences.bits = held.bits;
                occurrences.tally.add(case.symptom.is_some());
                occurrences
                    .sizes
                    .extend(held.size.map(|size| (size.range, case.symptom.is_some())));
            }
        }
        let passes = |tally: Tally| tally.all - tally.failures;
        // A further condition has to earn its words by ruling out most of the passes.
        let narrows = |tally: Tally, bits: f64| {
            let is_first = self.conditions.is_empty();
            tally.share() > self.tally.share()
                && (is_first
                    || (bits <= MOST_BITS_IN_A_CONJUNCTION
                        && 2 * passes(tally) <= passes(self.tally)))
        };
        let mut candidates = Vec::new();
        for (name, occurrences) in by_trait {
            let tests = occurrences
                .tests(self.tally)
                .filter(|(_, tally, bits)| narrows(*tally, *bits));
            let scored = tests
                .map(|(test, tally, bits)| (whole.gain(tally) - bits, name, test, tally, bits));
            candidates.extend(scored.max_by(|a, b| a.0.total_cmp(&b.0)));
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let joining = if self.conditions.is_empty() {
            0.0
        } else {
            CONJUNCTION_BITS
        };
        let refined = |(_, name, test, tally, bits): (f64, &str, Test, Tally, f64)| {
            let condition = Condition {
                name: name.into(),
                test,
            };
            let cases = self
                .cases
                .iter()
                .filter(|case| case.traits().meet(&condition));
            Self {
                cases: cases.copied().collect(),
                conditions: [&self.conditions[..], &[condition]].concat(),
                tally,
                bits: self.bits + joining + bits,
            }
        };
        candidates.into_iter().take(count).map(refined).collect()
    }

    fn words(&self) -> String {
        let Some(example) = self.cases.first() else {
            return String::new();
        };
        let words = self.conditions.iter().map(|c| example.traits().words(c));
        words.collect::<Vec<_>>().join(", and ")
    }

    fn summary(&self, whole: &Self, failures: &[&Observation]) -> String {
        let symptom = failures[0].symptom.filter(|_| {
            failures
                .iter()
                .all(|case| case.symptom == failures[0].symptom)
        });
        let how_many = match (self.tally.failures, self.tally.all) {
            (_, 1) => "the one case".into(),
            (failures, all) if failures == all => format!("all {}", text::count(all, "case")),
            (failures, all) => format!("{failures} of the {all} cases"),
        };
        let verb = symptom.map_or("Fails", |symptom| symptom.words());
        if self.conditions.is_empty() {
            return format!("{verb} in {how_many}, whatever they hold");
        }
        let mut summary = format!("{verb} in {how_many} {}", self.words());
        // The run cannot tell these from the trigger, so it must not hide them.
        let is_equal = |other: &Self| {
            other.tally == self.tally
                && other.conditions != self.conditions
                && other.bits <= self.bits + 1.0
                && other.cases.iter().all(|case| self.holds(case))
        };
        let equals = whole
            .refinements(whole.tally, 3)
            .into_iter()
            .filter(is_equal);
        let equals: Vec<String> = equals.map(|other| other.words()).collect();
        if !equals.is_empty() {
            summary += &format!(
                " (or, for all that the run shows, {})",
                equals.join(", or ")
            );
        }
        if let Some(mistake) = shared_mistake(failures) {
            let (first, rest) = mistake.split_at(1);
            summary += &format!(
                ". There it answers like a reader that {}{rest}",
                first.to_lowercase()
            );
        }
        summary
    }
}

impl Occurrences {
    /// Each test on the trait, with the cases among `all` that meet it and its cost in bits.
    fn tests(mut self, all: Tally) -> impl Iterator<Item = (Test, Tally, f64)> {
        let mut tests = vec![
            (Test::With, self.tally, self.bits),
            (
                Test::Without,
                all.without(self.tally),
                self.bits + NEGATION_BITS,
            ),
        ];
        let thresholds = [
            (0, 1.0, Test::AtMost as fn(f64) -> Test),
            (1, -1.0, Test::AtLeast),
        ];
        for (end, order, test) in thresholds {
            self.sizes
                .sort_by(|a, b| (order * a.0[end]).total_cmp(&(order * b.0[end])));
            let mut tally = Tally::default();
            for equal in self.sizes.chunk_by(|a, b| a.0[end] == b.0[end]) {
                equal.iter().for_each(|(_, fails)| tally.add(*fails));
                if equal.iter().any(|(_, fails)| *fails) {
                    tests.push((test(equal[0].0[end]), tally, self.bits + THRESHOLD_BITS));
                }
            }
        }
        tests.into_iter()
    }
}
