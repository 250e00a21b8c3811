//! The fixed parts of what Landin writes. This crate is private to the generator.

#![no_std]
#![doc(hidden)]

/// The standard macros, in the grammar language.
pub const STANDARD: &str = include_str!("standard.landin");

/// The style sheet of the HTML report.
pub const REPORT_STYLE: &str = include_str!("report.css");

/// The script of the HTML report.
pub const REPORT_SCRIPT: &str = include_str!("report.js");
