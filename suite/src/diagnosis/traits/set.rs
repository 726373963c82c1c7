//! A set of traits, and conditions on it.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::text;

/// What it costs to pick a trait, in bits. Those that say what a file means are few, and those of
/// single attributes many, so that one of the latter fits by chance more easily.
const MEANING_BITS: f64 = 7.0;
const ATTRIBUTE_BITS: f64 = 10.0;
const BULK_BITS: f64 = 12.0;

/// By their words.
#[derive(Default, Serialize)]
pub(crate) struct Traits(BTreeMap<String, Trait>);

#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Trait {
    #[serde(skip)]
    pub bits: f64,
    pub size: Option<Size>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(transparent)]
pub(crate) struct Size {
    /// The least and the greatest magnitude other than 0.
    pub range: [f64; 2],
    #[serde(skip)]
    unit: Unit,
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    Metre,
    Radian,
    Ratio,
    /// The trait's words are a plural.
    Count,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Condition {
    pub name: String,
    pub test: Test,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Test {
    With,
    Without,
    AtLeast(f64),
    AtMost(f64),
}

impl Traits {
    pub(super) fn add(&mut self, words: impl Into<String>) {
        self.insert(words.into(), MEANING_BITS, None);
    }

    pub(super) fn add_if(&mut self, holds: bool, words: &str) {
        if holds {
            self.add(words);
        }
    }

    pub(super) fn add_size(&mut self, words: impl Into<String>, size: f64, unit: Unit) {
        self.insert(words.into(), MEANING_BITS, Some((size, unit)));
    }

    /// A size that grows with whatever a file holds, and so fits many a trigger by chance.
    pub(super) fn add_bulk(&mut self, words: &str, size: usize, unit: Unit) {
        self.insert(words.into(), BULK_BITS, Some((size as f64, unit)));
    }

    /// Adds a trait of an attribute twice: by the attribute's name, and by its entity's too.
    pub(super) fn add_of_attribute(
        &mut self,
        [entity, attribute]: [&str; 2],
        pattern: &str,
        size: Option<(f64, Unit)>,
    ) {
        self.insert(pattern.replace("{}", attribute), ATTRIBUTE_BITS, size);
        let qualified = pattern.replace("{}", &format!("{entity}.{attribute}"));
        self.insert(qualified, ATTRIBUTE_BITS + 1.5, size);
    }

    pub(super) fn add_entity(&mut self, entity: &str) {
        self.insert(format!("an {entity}"), ATTRIBUTE_BITS - 1.0, None);
    }

    fn insert(&mut self, words: String, bits: f64, size: Option<(f64, Unit)>) {
        if size.is_some_and(|(size, _)| !size.is_normal()) {
            return;
        }
        let held = self.0.entry(words).or_insert(Trait { bits, size: None });
        if let Some((size, unit)) = size {
            // To twelve digits, so that a change of unit does not set equal sizes apart.
            let size = format!("{:.11e}", size.abs()).parse().unwrap_or(size.abs());
            let [least, most] = held.size.map_or([size; 2], |held| held.range);
            held.size = Some(Size {
                range: [least.min(size), most.max(size)],
                unit,
            });
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Trait)> {
        self.0.iter().map(|(words, held)| (words.as_str(), held))
    }

    /// The least and the greatest size.
    pub(crate) fn range(&self, name: &str) -> Option<[f64; 2]> {
        Some(self.0.get(name)?.size?.range)
    }

    pub(crate) fn meet(&self, condition: &Condition) -> bool {
        let held = self.0.get(&condition.name);
        let range = held.and_then(|held| held.size).map(|size| size.range);
        match condition.test {
            Test::With => held.is_some(),
            Test::Without => held.is_none(),
            Test::AtLeast(bound) => range.is_some_and(|[_, most]| most >= bound),
            Test::AtMost(bound) => range.is_some_and(|[least, _]| least <= bound),
        }
    }

    /// A condition that these traits meet, as "with …" or "without …".
    pub(crate) fn words(&self, Condition { name, test }: &Condition) -> String {
        let unit = self
            .0
            .get(name)
            .and_then(|held| held.size)
            .map(|size| size.unit);
        let (bound, more) = match *test {
            Test::Without => return format!("without {name}"),
            Test::AtLeast(bound) => (bound, true),
            Test::AtMost(bound) => (bound, false),
            Test::With if matches!(unit, Some(Unit::Count) | None) => {
                return format!("with {name}");
            }
            Test::With => return format!("with {name} other than 0"),
        };
        let size = match unit {
            Some(Unit::Count) => {
                return format!(
                    "with {bound:.0} or {} {name}",
                    if more { "more" } else { "fewer" }
                );
            }
            Some(Unit::Metre) => text::length(bound),
            Some(Unit::Radian) => text::angle(bound),
            _ => text::number(format!("{bound:.2e}").parse().unwrap_or(bound)),
        };
        format!(
            "with {name} of {size} or {}",
            if more { "more" } else { "less" }
        )
    }

    /// How many traits only one of the two has, and then how many differ in size.
    pub(crate) fn difference(&self, other: &Self) -> (usize, usize) {
        let range = |held: &Trait| held.size.map(|size| size.range);
        let shared = self
            .0
            .iter()
            .filter_map(|(name, own)| Some(range(own) != range(other.0.get(name)?)));
        let (shared, resized) = shared.fold((0, 0), |(all, n), differs| {
            (all + 1, n + usize::from(differs))
        });
        (self.0.len() + other.0.len() - 2 * shared, resized)
    }
}
