//! Sorting things into groups.

use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The items by key, each group in its first order.
pub(super) fn grouped<T: Copy, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(T) -> K,
) -> BTreeMap<K, Vec<T>> {
    let mut groups: BTreeMap<K, Vec<T>> = BTreeMap::new();
    for item in items {
        groups.entry(key(item)).or_default().push(item);
    }
    groups
}

/// The distinct items, the most frequent first.
pub(super) fn by_frequency<T: Ord + Clone>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let items: Vec<T> = items.into_iter().collect();
    let mut groups: Vec<_> = grouped(&items, |item| item).into_iter().collect();
    groups.sort_by_key(|(_, members)| Reverse(members.len()));
    groups.into_iter().map(|(item, _)| item.clone()).collect()
}
