//! Runs of bytes, sixteen at a time where the target can: the loops of generated lexers.
//!
//! The ranges are constants at each call, so the loops over them unroll.

/// The first place from `at` whose byte is in none of the inclusive ranges, or the end.
#[inline(always)]
pub fn skip_while(bytes: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    find(bytes, at, ranges, false)
}

/// The first place from `at` whose byte is in one of the inclusive ranges, or the end.
#[inline(always)]
pub fn skip_until(bytes: &[u8], at: usize, ranges: &[(u8, u8)]) -> usize {
    find(bytes, at, ranges, true)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use find_bytewise as find;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2::find;

#[inline(always)]
fn find_bytewise(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_member(byte, ranges) != inside) {
        at += 1;
    }
    at
}

#[inline(always)]
fn is_member(byte: u8, ranges: &[(u8, u8)]) -> bool {
    let mut is_member = false;
    for &(low, high) in ranges {
        is_member |= low <= byte && byte <= high;
    }
    is_member
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    #[inline(always)]
    pub(super) fn find(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
        // Most runs end in their first chunk, and so need not pay for setting up a loop.
        if let Some(found @ 1..) = stops(bytes, at, ranges, inside) {
            return at + found.trailing_zeros() as usize;
        }
        crate::lex::seldom();
        while let Some(found) = stops(bytes, at, ranges, inside) {
            if found != 0 {
                return at + found.trailing_zeros() as usize;
            }
            at += 16;
        }
        find_near_end(bytes, at, ranges, inside)
    }

    /// One copy serves all scans, as only a text's last fifteen bytes come here.
    #[cold]
    #[inline(never)]
    fn find_near_end(bytes: &[u8], at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
        super::find_bytewise(bytes, at, ranges, inside)
    }

    /// One bit for each of sixteen bytes that ends a run, if there are as many from `at`.
    #[inline(always)]
    fn stops(bytes: &[u8], at: usize, ranges: &[(u8, u8)], inside: bool) -> Option<u32> {
        let chunk = bytes.get(at..)?.first_chunk()?;
        Some(members(chunk, ranges) ^ if inside { 0 } else { 0xFFFF })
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_found_at_every_place() {
        let ranges = [(b'0', b'9'), (b'_', b'_'), (0x7E, 0x81), (0xF0, 0xFF)];
        for byte in 0..=u8::MAX {
            for place in 0..40 {
                let member = is_member(byte, &ranges);
                let (mut inside, mut outside) = ([b'_'; 40], [b' '; 40]);
                (inside[place], outside[place]) = (byte, byte);
                assert_eq!(skip_while(&inside, 0, &ranges), if member { 40 } else { place });
                assert_eq!(skip_until(&outside, 0, &ranges), if member { place } else { 40 });
            }
        }
    }
}
