//! The fixed parts of what Landin writes. This crate is private to the generator.

#![no_std]
#![doc(hidden)]

/// The standard macros, in the grammar language.
pub const STANDARD: &str = include_str!("standard.landin");
