//! Groups equal things.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The positions of equal items, in order of first appearance.
pub(crate) fn grouped<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> Vec<Vec<usize>> {
    let mut numbers = FxHashMap::default();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (position, item) in items.into_iter().enumerate() {
        let number = *numbers.entry(item).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(position);
    }
    groups
}
