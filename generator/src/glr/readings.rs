//! The trees of an ambiguous input, as text.

use landin_runtime::Forest;
use landin_runtime::tooling::Raw;
use rustc_hash::FxHashSet;

use crate::interpreter::Parsed;

/// A forest with the names of its nodes.
pub(crate) struct Readings<'a> {
    pub(crate) forest: Forest<'a, Raw>,
    pub(crate) names: &'a [String],
}

impl Readings<'_> {
    /// Readings that differ only in hidden rules give one tree, and there may be exponentially
    /// many. So only this many are tried for each tree that is asked for.
    const TRIES: usize = 20;

    /// Up to `limit` different trees, sorted, and whether there are certainly no others.
    pub(crate) fn texts(&self, limit: usize, show: impl Fn(&Parsed<'_>) -> String) -> (Vec<String>, bool) {
        let (mut found, mut is_all) = (FxHashSet::default(), true);
        for (tried, tree) in self.forest.trees().enumerate() {
            let text = show(&Parsed { tree, names: self.names });
            if (found.len() == limit && !found.contains(&text)) || tried / Self::TRIES > limit {
                is_all = false;
                break;
            }
            found.insert(text);
        }
        let mut texts = Vec::from_iter(found);
        texts.sort_unstable();
        (texts, is_all)
    }
}
