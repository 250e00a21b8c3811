//! Sixteen bytes at a time, on x86-64.

use core::arch::x86_64::*;

pub(super) type Bits = u32;
pub(super) const LEN: usize = 16;
/// The distance between the bits of [`stops`].
pub(super) const STRIDE: usize = 1;

/// A bit for each byte that is `inside` the ranges, or else outside them.
#[inline(always)]
pub(super) fn stops(chunk: &[u8; LEN], ranges: &[(u8, u8)], inside: bool) -> Bits {
    members(chunk, ranges) ^ if inside { 0 } else { 0xFFFF }
}

/// One bit for each byte that is in a range.
#[inline(always)]
#[allow(unsafe_code)]
fn members(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u32 {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one access to memory is an
    // unaligned load of sixteen bytes from a reference to sixteen bytes.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut found = _mm_setzero_si128();
        for &(low, high) in ranges {
            let inside = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                let above = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                let width = _mm_set1_epi8(high.wrapping_sub(low) as i8);
                _mm_cmpeq_epi8(_mm_min_epu8(above, width), above)
            };
            found = _mm_or_si128(found, inside);
        }
        _mm_movemask_epi8(found) as u32
    }
}
