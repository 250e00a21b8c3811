//! How a generated file refuses a runtime that is too old for it.

/// Stands first in every generated file, with the oldest release of this crate that can run the file.
///
/// A release that gives generated code something new adds an arm with its own version, and the
/// generator writes that version from then on. Older releases have no such arm, and so say what to do.
/// It is a macro so that its message comes before those about missing names.
#[doc(hidden)]
#[macro_export]
macro_rules! __needs_version {
    ("0.1.0") => {};
    ($version:literal) => {
        ::core::compile_error!(::core::concat!(
            "this parser needs landin-runtime ",
            $version,
            " or later: raise the version in Cargo.toml, or run `cargo update landin-runtime`"
        ));
    };
}
