//! Between UTF-8 and vectors of 16-bit characters, which every conversion but a single-byte page's goes through.

use core::arch::wasm32::*;

use super::shuffles::{ONE_OR_TWO, ONE_TO_THREE};
use super::{Window, load, splats8, splats16, store, store_squeezed};

/// Writes eight characters at a time as UTF-8. It holds the constants, which are made outside the loop.
pub struct UnitWriter([v128; 9]);

impl UnitWriter {
    #[inline(always)]
    pub fn new() -> Self {
        Self(splats16([0, 0xFF80, 0xF800, 0x3F, 0x80C0, 0x80, 0x3F00, 0x4000, 0x80E0]))
    }

    /// For characters below U+0800. Returns the bytes written.
    #[inline(always)]
    pub fn store_up_to_two(&self, to: &mut Window, at: usize, units: v128) -> usize {
        let [zero, above_ascii, _, six_bits, pair_tags, ..] = self.0;
        let is_one = u16x8_eq(v128_and(units, above_ascii), zero);
        let pairs = v128_or(v128_or(u16x8_shr(units, 6), u16x8_shl(v128_and(units, six_bits), 8)), pair_tags);
        store_squeezed(to, at, v128_bitselect(units, pairs, is_one), &ONE_OR_TWO, !u16x8_bitmask(is_one))
    }

    /// For characters from U+0800 on, which take 24 bytes in all.
    #[inline(always)]
    pub fn store_threes(&self, to: &mut Window, units: v128) {
        let [_, _, _, six_bits, _, last_tag, middle_bits, _, triple_tags] = self.0;
        let last = v128_or(v128_and(units, six_bits), last_tag);
        let front = v128_or(v128_or(u16x8_shr(units, 12), v128_and(u16x8_shl(units, 2), middle_bits)), triple_tags);
        store(to, 0, u8x16_shuffle::<0, 1, 16, 2, 3, 18, 4, 5, 20, 6, 7, 22, 8, 9, 24, 10>(front, last));
        store(to, 16, u8x16_shuffle::<11, 26, 12, 13, 28, 14, 15, 30, 0, 0, 0, 0, 0, 0, 0, 0>(front, last));
    }

    /// For anything but surrogates. Returns the bytes written.
    #[inline(always)]
    pub fn store_up_to_three(&self, to: &mut Window, units: v128) -> usize {
        let [zero, above_ascii, above_two_bytes, six_bits, _, last_tag, middle_bits, short_tag, triple_tags] = self.0;
        let [is_one, is_short] = [above_ascii, above_two_bytes].map(|mask| u16x8_eq(v128_and(units, mask), zero));
        let last = v128_bitselect(units, v128_or(v128_and(units, six_bits), last_tag), is_one);
        let middle = v128_or(v128_and(u16x8_shl(units, 2), middle_bits), v128_and(is_short, short_tag));
        let front = v128_or(v128_or(u16x8_shr(units, 12), middle), triple_tags);
        let low = u16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(front, last);
        let high = u16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(front, last);
        // Each lane of 32 bits gives two bits of its key.
        let keys = !u8x16_bitmask(u8x16_shuffle::<0, 16, 2, 18, 4, 20, 6, 22, 8, 24, 10, 26, 12, 28, 14, 30>(
            is_one, is_short,
        ));
        let len = store_squeezed(to, 0, low, &ONE_TO_THREE, keys as u8);
        len + store_squeezed(to, len, high, &ONE_TO_THREE, (keys >> 8) as u8)
    }
}

/// Reads sixteen bytes of valid UTF-8 at a time. Every byte is decoded as if it led a character, and
/// the caller keeps the lanes of true leads. Blocks therefore need not start at a character.
pub struct UnitReader([v128; 6]);

impl UnitReader {
    #[inline(always)]
    pub fn new() -> Self {
        Self(splats8([0x00, 0x0F, 0xC0, 0xE0, 0xEF, 0xF0]))
    }

    /// Whether a character of the block needs more than sixteen bits.
    #[inline(always)]
    pub fn has_four_bytes(&self, block: v128) -> bool {
        let [.., xef, _] = self.0;
        v128_any_true(u8x16_sub_sat(block, xef))
    }

    /// The low and the high bytes of the characters. Only the lanes of leads above ASCII mean anything.
    #[inline(always)]
    pub fn halves(&self, bytes: &[u8; 18]) -> [v128; 2] {
        let [_, x0f, xc0, xe0, _, xf0] = self.0;
        let [block, second, third] = [0, 1, 2].map(|at| load(bytes, at));
        let is_three = u8x16_ge(block, xe0);
        // The last two bytes of a character give its low twelve bits.
        let middle = v128_bitselect(second, block, is_three);
        let last = v128_bitselect(third, second, is_three);
        let top = v128_and(v128_and(u16x8_shl(block, 4), xf0), is_three);
        [v128_bitselect(u16x8_shl(middle, 6), last, xc0), v128_or(top, v128_and(u16x8_shr(middle, 2), x0f))]
    }
}

/// How many of the first bytes end a character that began before them.
#[inline(always)]
pub fn continuations(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count()
}
