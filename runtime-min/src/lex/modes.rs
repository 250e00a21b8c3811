//! The stack of lexer modes.

use super::ModeChange;

/// A stack of fixed size that stores repeats as counts, so nested comments have no limit.
#[derive(Clone)]
pub(super) struct Modes<const RUNS: usize> {
    pub(super) top: u8,
    /// The modes below the top: a count in the high bits, a mode in the low eight.
    runs: [u32; RUNS],
    len: usize,
    pub(super) depth: usize,
}

const ONE: u32 = 1 << 8;

impl<const RUNS: usize> Modes<RUNS> {
    pub(super) fn new() -> Self {
        Self { top: 0, runs: [0; RUNS], len: 0, depth: 0 }
    }

    /// Returns `false` if the stack is full. A pop at the bottom does nothing: the parser will object.
    pub(super) fn change(&mut self, change: ModeChange) -> bool {
        let last = self.runs.get_mut(self.len.wrapping_sub(1));
        match (change, last) {
            (ModeChange::Switch(mode), _) => self.top = mode,
            (ModeChange::Pop, None) => {}
            (ModeChange::Pop, Some(run)) => {
                self.top = *run as u8;
                *run -= ONE;
                self.len -= usize::from(*run < ONE);
                self.depth -= 1;
            }
            (ModeChange::Push(mode), Some(run)) if *run as u8 == self.top && *run < u32::MAX - ONE => {
                *run += ONE;
                self.top = mode;
                self.depth += 1;
            }
            (ModeChange::Push(mode), _) => {
                let Some(run) = self.runs.get_mut(self.len) else {
                    return false;
                };
                *run = ONE | u32::from(self.top);
                self.len += 1;
                self.top = mode;
                self.depth += 1;
            }
        }
        true
    }
}
