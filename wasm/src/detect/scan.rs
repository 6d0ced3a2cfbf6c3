//! Finds the next place in a stream that needs a closer look, a block at a time.

use crate::codec::Wide;

/// The most that is scanned in one go, and so the longest line that is held.
pub const LONGEST_SCAN: usize = 32 * 1024;

/// A set of the bytes from 0x80 up: by a byte's low four bits, one bit for each value of the high four.
#[derive(Clone, Copy, PartialEq)]
pub struct HighBytes(u128);

impl HighBytes {
    /// Every byte.
    pub const ALL: Self = Self(u128::MAX);
    /// No byte.
    pub const NONE: Self = Self(0);

    /// The bytes that pass `test`.
    pub fn such_that(test: impl Fn(u8) -> bool) -> Self {
        let mut columns = [0; 16];
        for byte in (0x80..=0xFF).filter(|&byte| test(byte)) {
            columns[usize::from(byte & 15)] |= 1 << (byte >> 4 & 7);
        }
        Self(u128::from_le_bytes(columns))
    }

    /// Whether it has `byte`, which is not ASCII.
    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0.to_le_bytes()[usize::from(byte & 15)] >> (byte >> 4 & 7) & 1 == 1
    }

    /// These and `others`.
    pub fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    /// These but `others`.
    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }
}

/// One bit for each byte of a block.
#[derive(PartialEq, Debug)]
pub struct Block {
    /// Set if it is not ASCII.
    pub high: u64,
    /// Set if it is a line feed.
    pub line_feeds: u64,
    /// Set if it is neither ASCII nor one of the plain bytes.
    pub odd: u64,
}

impl Block {
    /// How many bytes it has.
    pub const LEN: usize = 64;

    /// Gives the function that describes the first `LEN` bytes of its argument.
    #[inline(always)]
    pub fn scanner<const N: usize>(plain: HighBytes) -> impl Fn(&[u8; N]) -> Self {
        #[cfg(target_feature = "simd128")]
        return blocks::scanner(plain);
        #[cfg(not(target_feature = "simd128"))]
        move |bytes| Self::byte_by_byte(bytes, plain)
    }

    #[cfg(any(test, not(target_feature = "simd128")))]
    fn byte_by_byte(bytes: &[u8], plain: HighBytes) -> Self {
        let bits =
            |test: &dyn Fn(u8) -> bool| (0..Self::LEN).fold(0, |bits, at| bits | u64::from(test(bytes[at])) << at);
        let high = bits(&|byte| !byte.is_ascii());
        Self { high, line_feeds: bits(&|byte| byte == b'\n'), odd: high & !bits(&|byte| plain.has(byte)) }
    }
}

/// The length of what comes before the first NUL, or ESC followed by one of `shifts`.
pub fn ordinary_len(bytes: &[u8], shifts: [u8; 2]) -> usize {
    #[cfg(target_feature = "simd128")]
    let start = blocks::ordinary_len(bytes, shifts);
    #[cfg(not(target_feature = "simd128"))]
    let start = 0;
    start + plain_ordinary_len(&bytes[start..], shifts)
}

fn plain_ordinary_len(bytes: &[u8], shifts: [u8; 2]) -> usize {
    let stops = |at: usize| match bytes[at..] {
        [0x1B, next, ..] => shifts.contains(&next),
        _ => bytes[at] == 0,
    };
    (0..bytes.len()).find(|&at| stops(at)).unwrap_or(bytes.len())
}

/// The length of the leading units that give no reason to doubt the width. It stops at a NUL, a BOM,
/// a number that is no code point, and a character that has the byte of an 8-bit line end in it.
pub fn usual_wide_len(bytes: &[u8], wide: Wide) -> usize {
    #[cfg(target_feature = "simd128")]
    let start = if wide.unit_len() == 2 { blocks::usual_utf16_len(bytes, wide.is_big_endian()) } else { 0 };
    #[cfg(not(target_feature = "simd128"))]
    let start = 0;
    start + plain_usual_wide_len(&bytes[start..], wide)
}

fn plain_usual_wide_len(bytes: &[u8], wide: Wide) -> usize {
    let is_usual = |unit: u32| {
        unit == 0x0A || !(unit == 0 || unit == 0xFEFF || unit > 0x10FFFF || unit.to_le_bytes().contains(&0x0A))
    };
    let mut len = 0;
    while wide.first_unit(&bytes[len..]).is_some_and(is_usual) {
        len += wide.unit_len();
    }
    len
}

/// Each kernel stops at the exact place, or within one round of the end.
#[cfg(target_feature = "simd128")]
mod blocks {
    use core::arch::wasm32::*;
    use std::hint::black_box;

    use super::{Block, HighBytes};
    use crate::codec::{load, splats8, splats16};

    /// Where `stops` first gives a lane that is not zero. It may look one byte past the lanes.
    #[inline(always)]
    fn first_stop(bytes: &[u8], stops: impl Fn(&[u8; 65], usize) -> v128) -> usize {
        let mut len = 0;
        while let Some(round) = bytes[len..].first_chunk() {
            let [a, b, c, d] = [stops(round, 0), stops(round, 16), stops(round, 32), stops(round, 48)];
            if v128_any_true(v128_or(v128_or(a, b), v128_or(c, d))) {
                let bits = |lanes| u64::from(u8x16_bitmask(u8x16_ne(lanes, u8x16_splat(0))));
                return len + (bits(a) | bits(b) << 16 | bits(c) << 32 | bits(d) << 48).trailing_zeros() as usize;
            }
            len += 64;
        }
        len
    }

    #[inline(always)]
    pub fn scanner<const N: usize>(plain: HighBytes) -> impl Fn(&[u8; N]) -> Block {
        let [low_bits, line_feed, zero] = splats8([15, b'\n', 0]);
        let [columns, rows] =
            black_box([load(&plain.0.to_le_bytes(), 0), u8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128)]);
        #[inline(always)]
        move |bytes| {
            let blocks = [load(bytes, 0), load(bytes, 16), load(bytes, 32), load(bytes, 48)];
            let bits = |[a, b, c, d]: [v128; 4]| {
                let half = |low, high| u64::from(u32::from(u8x16_bitmask(low)) | u32::from(u8x16_bitmask(high)) << 16);
                half(a, b) | half(c, d) << 32
            };
            let odd = blocks.map(|block| {
                let row = u8x16_swizzle(rows, v128_and(u16x8_shr(block, 4), low_bits));
                v128_andnot(row, u8x16_swizzle(columns, v128_and(block, low_bits)))
            });
            let has_odd = v128_any_true(v128_or(v128_or(odd[0], odd[1]), v128_or(odd[2], odd[3])));
            Block {
                high: bits(blocks),
                line_feeds: bits(blocks.map(|block| u8x16_eq(block, line_feed))),
                odd: if has_odd { !bits(odd.map(|lanes| u8x16_eq(lanes, zero))) } else { 0 },
            }
        }
    }

    /// Most rounds have no NUL or ESC, and that is quicker to see than where one is.
    #[inline(never)]
    pub fn ordinary_len(bytes: &[u8], shifts: [u8; 2]) -> usize {
        let [nul, escape] = splats8([0, 0x1B]);
        let mut len = 0;
        while let Some(round) = bytes[len..].first_chunk::<65>() {
            let [a, b, c, d] = [load(round, 0), load(round, 16), load(round, 32), load(round, 48)];
            let least = |block| u8x16_min(block, v128_xor(block, escape));
            let controls = u8x16_eq(u8x16_min(u8x16_min(least(a), least(b)), u8x16_min(least(c), least(d))), nul);
            if v128_any_true(controls) {
                let stop = first_stop(round, |round, at| {
                    let (block, next) = (load(round, at), load(round, at + 1));
                    let is_mark =
                        v128_or(u8x16_eq(next, u8x16_splat(shifts[0])), u8x16_eq(next, u8x16_splat(shifts[1])));
                    v128_or(u8x16_eq(block, nul), v128_and(u8x16_eq(block, escape), is_mark))
                });
                if stop < 64 {
                    return len + stop;
                }
            }
            len += 64;
        }
        len
    }

    #[inline(never)]
    pub fn usual_utf16_len(bytes: &[u8], is_big_endian: bool) -> usize {
        let unit = |unit: u16| if is_big_endian { unit.swap_bytes() } else { unit };
        let [lf_bytes, lf, nul, bom] = splats16([0x0A0A, 0x0A, 0, 0xFEFF].map(unit));
        let len = first_stop(bytes, |round, at| {
            let block = load(round, at);
            let stray = v128_andnot(u8x16_eq(block, lf_bytes), u16x8_eq(block, lf));
            v128_or(stray, v128_or(u16x8_eq(block, nul), u16x8_eq(block, bom)))
        });
        len & !1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Mostly letters, with a few of the bytes that the scans stop at.
    fn samples() -> impl Iterator<Item = Vec<u8>> {
        let mut state = 1_u32;
        let mut next = move || {
            state = state.wrapping_mul(1664525).wrapping_add(1013904223);
            (state >> 16) as usize
        };
        let pieces: [&[u8]; 9] =
            [b"\0", b"\0\0", b"\n", b"\n\0", b"\x1B$", b"\x1B(", b"\x1B[", b"\xFF\xFE", b"\xFE\xFF"];
        (0..3000).map(move |_| {
            let mut bytes = Vec::new();
            for _ in 0..next() % 300 {
                match next() % 100 {
                    0 => bytes.extend(pieces[next() % pieces.len()]),
                    1 => bytes.push(next() as u8),
                    _ => bytes.push(b"ab\xE4\x94"[next() % 4]),
                }
            }
            bytes
        })
    }

    #[test]
    fn the_kernels_stop_where_their_plain_twins_do() {
        let plain = HighBytes::such_that(|byte| b"\xE4\xFE\x80".contains(&byte));
        for bytes in samples() {
            for shifts in [*b"$(", *b"$$"] {
                assert_eq!(ordinary_len(&bytes, shifts), plain_ordinary_len(&bytes, shifts));
            }
            let block = bytes.first_chunk::<{ Block::LEN }>();
            assert_eq!(block.map(Block::scanner(plain)), block.map(|bytes| Block::byte_by_byte(bytes, plain)));
            for wide in Wide::ALL {
                assert_eq!(usual_wide_len(&bytes, wide), plain_usual_wide_len(&bytes, wide));
            }
        }
    }

    #[test]
    fn colours_are_ordinary_and_a_shift_to_kanji_is_not() {
        assert_eq!(ordinary_len(b"\x1B[1mok\x1B(B \x1B$B", *b"$$"), 10);
    }
}
