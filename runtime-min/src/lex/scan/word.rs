//! Eight bytes at a time, in an ordinary integer.

pub(super) type Bits = u64;
pub(super) const LEN: usize = 8;
/// The distance between the bits of [`stops`].
pub(super) const STRIDE: usize = 8;

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = 0x80 * ONES;

/// A bit for each byte that is `inside` the ranges, or else outside them.
#[inline(always)]
pub(super) fn stops(chunk: &[u8; LEN], ranges: &[(u8, u8)], inside: bool) -> Bits {
    let members = members(u64::from_le_bytes(*chunk), ranges);
    TOPS & if inside { members } else { !members }
}

/// Sets the top bit of each byte that is in a range. The other bits mean nothing.
#[inline(always)]
fn members(word: u64, ranges: &[(u8, u8)]) -> u64 {
    // Seven bits of each byte are compared at once, by a sum that cannot carry into the next byte.
    let at_least = |bound: u8| (word & !TOPS) + u64::from(0x80 - bound) * ONES;
    let between = |low: u8, high: u8| at_least(low) ^ at_least(high + 1);
    let (mut if_ascii, mut if_not) = (0, 0);
    for &(low, high) in ranges {
        if low < 0x80 {
            if_ascii |= between(low, high.min(0x7F));
        }
        if high >= 0x80 {
            if_not |= between(low.saturating_sub(0x80), high - 0x80);
        }
    }
    if_ascii & !word | if_not & word
}
