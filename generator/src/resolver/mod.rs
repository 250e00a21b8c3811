//! Layout as tokens.

use crate::diagnostic::Diagnostics;
use crate::syntax::{File, Layout};

pub(crate) const SETTINGS: &[&str] = &[];

#[derive(Debug, Default)]
pub(crate) struct Declarations {}

pub(crate) fn declare(_: &[&Layout], _: &File, _: &mut crate::check::Declarations, _: &mut Diagnostics) {}
