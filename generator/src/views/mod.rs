//! Typed views: what the fields of each node hold, and what Rust calls them.

pub(crate) mod docs;
pub(crate) mod names;
